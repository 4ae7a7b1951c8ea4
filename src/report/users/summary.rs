//! What the list of users adds up to, and what its words mean.

use std::collections::BTreeSet;

use crate::access::Subject;
use crate::analysis::expect::Verdict;
use crate::analysis::privilege::Privilege;
use crate::analysis::users::{AccountStatus, Compared, UserChange, UserFlag, UserList, UserRow};
use crate::report::about::LegendTerm;
use crate::support::text;
use crate::support::word::Word;

/// A sentence names this many users. The rows have them all.
const MOST_NAMED: usize = 6;

/// The list of users, with what it was held against.
pub(crate) struct UserReview<'a> {
    pub(crate) list: &'a UserList,
    /// The verdicts on a policy's expectations, if one was given.
    pub(crate) verdicts: &'a [Verdict],
}

impl UserReview<'_> {
    /// The sentences that a reviewer should read first.
    pub(crate) fn verdict(&self) -> Vec<String> {
        let mut sentences = vec![self.headcount()];
        sentences.extend(self.privileged());
        sentences.extend(self.changes());
        sentences.extend(self.policy());
        sentences.extend(self.unknown());
        sentences.extend(self.list.gaps.iter().map(ToString::to_string));
        sentences
    }

    /// What the three numbers of a row count.
    pub(crate) fn counting(&self) -> String {
        if self.list.forms == 0 {
            return "No form is loaded, so what these users can reach is unknown.".to_owned();
        }
        format!(
            "Counted over {} with {}: what a user gets on at least some existing request, with \
             any client.",
            text::count(self.list.forms, "loaded form"),
            text::count(self.list.stored_fields, "stored field"),
        )
    }

    fn headcount(&self) -> String {
        let rows = &self.list.rows;
        let accounts = rows.iter().filter(|row| row.subject.user().is_some());
        let accounts = text::count(accounts.count(), "account");
        let disabled = rows
            .iter()
            .filter(|row| row.status == AccountStatus::Disabled)
            .count();

        let mut sentence = match disabled {
            0 if self.list.lacks_status => format!("{accounts}, none known to be disabled"),
            0 => format!("{accounts}, none disabled"),
            _ => format!("{accounts}, {} disabled", text::number(disabled)),
        };
        if rows.iter().any(|row| row.subject == Subject::Guest) {
            sentence += "; guests are allowed too";
        }
        sentence + "."
    }

    fn privileged(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for &privilege in Privilege::ALL {
            let logins = self.list.logins_where(|row| {
                let is_undecided = privilege == Privilege::Dormant && row.may_be_administrator();
                row.status == AccountStatus::Current
                    && row.privileges.contains(&privilege)
                    && !is_undecided
            });
            let noun = match privilege {
                Privilege::Dormant => "dormant administrator",
                _ => privilege.label(),
            };
            sentences.extend(naming(&text::count(logins.len(), noun), &logins));
        }

        let undecided = self
            .list
            .logins_where(|row| row.status == AccountStatus::Current && row.may_be_administrator());
        let lead = "In an administrator group with a Bundled licence, which may be enough";
        sentences.extend(naming(lead, &undecided));
        if sentences.is_empty() {
            sentences.push("No current account is in an administrator group.".to_owned());
        }

        let disabled = self.list.logins_where(|row| {
            row.status == AccountStatus::Disabled && !row.privileges.is_empty()
        });
        sentences.extend(naming(
            "Disabled, but still in an administrator group",
            &disabled,
        ));
        sentences
    }

    fn changes(&self) -> Vec<String> {
        let Some(compared) = &self.list.compared else {
            return Vec::new();
        };

        let mut sentences = Vec::new();
        for (change, lead) in [
            (UserChange::Joined, "Joined"),
            (UserChange::Left, "Left"),
            (UserChange::Disabled, "Newly disabled"),
            (UserChange::Enabled, "Enabled again"),
            (UserChange::Gained, "Gained access"),
            (UserChange::MayHaveGained, "May have gained access"),
        ] {
            let logins = self.list.logins_where(|row| row.changes.contains(&change));
            sentences.extend(naming(lead, &logins));
        }
        let promoted = self.list.logins_where(UserRow::is_newly_privileged);
        sentences.extend(naming("Newly privileged", &promoted));

        match compared {
            Compared::AccountsAlone => sentences.push(
                "Only the accounts were compared. Gains and losses are unknown, since one side \
                 has no form."
                    .to_owned(),
            ),
            Compared::Access { doubts } => {
                if sentences.is_empty() {
                    sentences.push("Nobody joined, left or gained on a loaded form.".to_owned());
                }
                for doubt in doubts {
                    sentences.push(format!("Not shown in the rows: {doubt}."));
                }
            }
        }
        sentences
    }

    fn policy(&self) -> Option<String> {
        let total = text::count(self.verdicts.len(), "expectation");
        match self.failures().count() {
            0 if self.verdicts.is_empty() => None,
            0 => Some(format!("The policy is met, with {total}.")),
            failed => Some(format!(
                "The policy is not met: {failed} of {total} failed."
            )),
        }
    }

    fn unknown(&self) -> Option<String> {
        let logins = self.list.logins_where(|row| row.extent.has_unknown());
        if logins.is_empty() {
            return None;
        }
        Some(format!(
            "{} may get more than is counted, since some answers rest on what is not loaded.",
            text::capitalize(&text::count(logins.len(), "user")),
        ))
    }

    fn failures(&self) -> impl Iterator<Item = &Verdict> {
        let verdicts = self.verdicts.iter();
        verdicts.filter(|verdict| verdict.failure.is_some())
    }

    /// The meaning of each flag in the rows, and of each failed expectation that flags nobody.
    pub(crate) fn flag_meanings(&self) -> Vec<LegendTerm> {
        let mut meanings = Vec::new();
        for verdict in self.failures() {
            let flag = UserFlag::Expectation { line: verdict.line };
            let mut meaning = format!("Failed: {}", verdict.statement);
            if let Some(why) = &verdict.why {
                meaning += &format!(" ({why})");
            }
            meanings.push(LegendTerm::new(flag.to_string(), meaning));
        }

        let mut flags = BTreeSet::new();
        for row in &self.list.rows {
            flags.extend(&row.flags);
        }
        for flag in flags {
            if let &UserFlag::Finding(rule) = flag {
                meanings.push(LegendTerm::new(rule.word(), rule.label()));
            }
        }
        meanings
    }

    /// What the columns and their words mean, for somebody who has only the sheet.
    pub(super) fn legend(&self) -> Vec<LegendTerm> {
        let mut legend = vec![
            LegendTerm::new("Forms, Can view, Can change", self.counting()),
            LegendTerm::new(
                "Groups, Roles",
                "Listed and computed groups, and the roles that follow from them. A question mark \
                 means that the membership is unknown.",
            ),
        ];
        for &privilege in Privilege::ALL {
            if self.any_row(|row| row.privileges.contains(&privilege)) {
                legend.push(LegendTerm::new(privilege.word(), privilege.meaning()));
            }
        }
        if self.any_row(|row| row.subject == Subject::Guest) {
            let meaning = "Anybody who logs in with a name that has no account.";
            legend.push(LegendTerm::new(Subject::Guest.label(), meaning));
        }
        if self.list.compared.is_some() {
            legend.push(LegendTerm::new(
                "gained, lost, view +3",
                "On any request, view or client, in submitting, in workflow, or on a web service. \
                 The numbers are net, so they can hide a gain. `fieldlens diff` has the details.",
            ));
        }
        if self.any_row(|row| row.extent.has_unknown()) {
            let meaning = "How much more the user may get, depending on what is not loaded.";
            legend.push(LegendTerm::new("Unknown", meaning));
        }
        legend.extend(self.flag_meanings());
        legend
    }

    fn any_row(&self, test: impl Fn(&UserRow) -> bool) -> bool {
        self.list.rows.iter().any(test)
    }
}

/// A sentence that names `logins` after `lead`, unless there are none.
fn naming(lead: &str, logins: &[&str]) -> Option<String> {
    if logins.is_empty() {
        return None;
    }
    Some(format!("{lead}: {}.", text::some(logins, MOST_NAMED)))
}

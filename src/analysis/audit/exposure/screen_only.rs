//! Finds stored fields that only a view or a link hides or locks, so that any API client gets them.
//!
//! A guard that depends on who the user is was surely meant as access control, and has rules of
//! its own. One that binds everybody counts only on a labelled field that is not one of BMC's.

use super::filter_guards::MAY_MASK;
use super::link_changes::Restriction;
use super::plumbing::{has_label, holds_user_data, is_built_in, labels_are_usual};
use super::screen_guards::{GuardSearch, ScreenGuard};
use super::user_conditions::UserConditions;
use crate::access::{FormAccess, SubjectSet};
use crate::analysis::audit::finding::{AffectedFields, FindingList};
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::wording::{MAX_NAMED, field_names};
use crate::model::{Form, Name};
use crate::support::text;

/// The rule for guards that depend on the user, and then the one for those that do not.
pub(super) fn rules(restriction: Restriction) -> [Rule; 2] {
    match restriction {
        Restriction::Hidden => [Rule::HiddenByUserOnScreen, Rule::HiddenOnlyOnScreen],
        Restriction::Locked => [Rule::LockedByUserOnScreen, Rule::LockedOnlyOnScreen],
    }
}

pub(super) fn find<'a>(
    access: &FormAccess<'a>,
    conditions: &UserConditions<'a>,
    restrictions: &[Restriction],
    findings: &mut FindingList,
) {
    if access.form().no_save.is_empty() {
        find_guards(access, conditions, restrictions, findings);
        return;
    }

    // A view without Save is as a rule a dialog, whose own buttons store what is typed into it. So
    // that alone locks no field.
    let mut with_save = access.form().clone();
    with_save.no_save.clear();
    let access = FormAccess::any_request(access.population(), &with_save);
    find_guards(
        &access,
        &UserConditions::on(&access),
        restrictions,
        findings,
    );
}

fn find_guards<'a>(
    access: &FormAccess<'a>,
    conditions: &UserConditions<'a>,
    restrictions: &[Restriction],
    findings: &mut FindingList,
) {
    let form = access.form();
    let search = GuardSearch::new(access, conditions);
    let needs_label = labels_are_usual(form);

    for &restriction in restrictions {
        let mut by_user = Vec::new();
        let mut for_everybody = Vec::new();
        for field in form.fields() {
            if !holds_user_data(form, field) {
                continue;
            }
            let Some(guard) = search.guard(field, restriction) else {
                continue;
            };
            if guard.depends_on_user {
                by_user.push(guard);
            } else if !is_built_in(field) && (!needs_label || has_label(form, field)) {
                for_everybody.push(guard);
            }
        }

        let report = GuardReport {
            form,
            search: &search,
            restriction,
        };
        let [rule_by_user, rule_for_everybody] = rules(restriction);
        report.add(rule_by_user, &by_user, findings);
        report.add(rule_for_everybody, &for_everybody, findings);
    }
}

/// Fields with the subjects who are kept from any of them.
#[derive(Default)]
struct GuardedFields<'a> {
    affected: AffectedFields<'a>,
    /// Whether some of the subjects are kept from only some of the fields.
    is_uneven: bool,
}

impl<'a> GuardedFields<'a> {
    fn add(&mut self, guard: &ScreenGuard<'a>, subjects: &SubjectSet) {
        if subjects.is_empty() {
            return;
        }
        if !self.affected.is_empty() && !self.is_uneven {
            self.is_uneven = *subjects != self.affected.subjects;
        }
        self.affected.fields.push(guard.field);
        self.affected.subjects.add(subjects);
    }
}

/// Words the findings about one restriction on one form.
struct GuardReport<'r, 'a> {
    form: &'a Form,
    search: &'r GuardSearch<'r, 'a>,
    restriction: Restriction,
}

impl<'a> GuardReport<'_, 'a> {
    fn add(&self, rule: Rule, guards: &[ScreenGuard<'a>], findings: &mut FindingList) {
        if guards.is_empty() {
            return;
        }

        let mut surely = GuardedFields::default();
        let mut perhaps = GuardedFields::default();
        let mut affected = AffectedFields::default();
        for guard in guards {
            surely.add(guard, &guard.surely);
            perhaps.add(guard, &guard.perhaps);
            affected.fields.push(guard.field);
        }
        affected.subjects =
            SubjectSet::union([&surely.affected.subjects, &perhaps.affected.subjects]);
        let links = self
            .search
            .links
            .links_behind(&affected.fields, self.restriction);

        let [does, may_do] = match self.restriction {
            Restriction::Hidden => ["hides", "may hide"],
            Restriction::Locked => ["locks", "may lock"],
        };
        let mut clauses = Vec::new();
        if !surely.affected.is_empty() {
            clauses.push(format!("{does} {}", self.what_and_whom(&surely, findings)));
        }
        if !perhaps.affected.is_empty() {
            let what = self.what_and_whom(&perhaps, findings);
            clauses.push(format!("{may_do} {what}"));
        }

        let message = format!(
            "On {}, the screen {}. {}{}{}",
            self.form.name,
            clauses.join(", and "),
            self.consequence(guards),
            self.filter_doubts(guards),
            links_sentence(&links),
        );
        let finding =
            findings.add_on_fields(rule, FindingObject::Form(self.form), &affected, message);
        finding.links = links;
        finding.name_subjects();
    }

    /// `Pay from amy and bob`.
    fn what_and_whom(&self, guarded: &GuardedFields, findings: &FindingList) -> String {
        let preposition = match self.restriction {
            Restriction::Hidden => "from",
            Restriction::Locked => "for",
        };
        let fields = field_names(&guarded.affected.fields);
        let subjects = findings.names(&guarded.affected.subjects);
        if guarded.is_uneven {
            return format!("{fields}, each {preposition} one or more of {subjects}");
        }
        format!("{fields} {preposition} {subjects}")
    }

    /// What the subjects can do all the same.
    fn consequence(&self, guards: &[ScreenGuard<'a>]) -> String {
        let fields = text::agree(guards.len(), "the field", "the fields");
        let verbs = match self.restriction {
            Restriction::Hidden => self.verbs_for_hidden(guards),
            Restriction::Locked => "change",
        };
        let requests = if guards.iter().all(|guard| guard.is_open_on_every_request) {
            ""
        } else {
            ", on at least some requests"
        };
        format!("Their permissions let them {verbs} {fields} with any API client{requests}.")
    }

    /// Further sentences, if filters may stop some of what the permissions allow.
    fn filter_doubts(&self, guards: &[ScreenGuard<'a>]) -> String {
        let mut may_mask = false;
        let mut may_refuse = false;
        let mut may_overwrite = false;
        for guard in guards {
            let filters = self.search.filters_on(guard.field);
            let subjects = guard.surely.clone().or(&guard.perhaps);
            may_mask |= subjects.overlaps(&filters.perhaps_masked);

            let changing = subjects.and(&self.search.changing_by_api(guard.field).on_some);
            may_refuse |= changing.overlaps(&filters.perhaps_refused);
            may_overwrite |= changing.overlaps(&filters.perhaps_overwritten);
        }

        let mut doubts = String::new();
        if may_mask && self.restriction == Restriction::Hidden {
            doubts += MAY_MASK;
        }
        if may_refuse {
            doubts += " A filter may refuse some changes.";
        }
        if may_overwrite {
            doubts += " A filter may overwrite some changes.";
        }
        doubts
    }

    fn verbs_for_hidden(&self, guards: &[ScreenGuard<'a>]) -> &'static str {
        let mut is_any_changed = false;
        let mut is_all_changed = true;
        for guard in guards {
            let subjects = guard.surely.clone().or(&guard.perhaps);
            let changing = self.search.changing_by_api(guard.field);
            is_any_changed |= subjects.overlaps(&changing.on_some);
            is_all_changed &= subjects.without(&changing.always).is_empty();
            if is_any_changed && !is_all_changed {
                return "read, and in some cases change,";
            }
        }
        if is_any_changed {
            "read and change"
        } else {
            "read"
        }
    }
}

/// It starts with a space, unless it is empty.
fn links_sentence(links: &[Name]) -> String {
    if links.is_empty() {
        return String::new();
    }
    let noun = text::agree(links.len(), "link", "links");
    format!(" See the {noun} {}.", text::some(links, MAX_NAMED))
}

#[cfg(test)]
mod tests;

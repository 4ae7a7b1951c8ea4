//! What the list says about one user.

use std::fmt;

use crate::access::Subject;
use crate::analysis::audit::Rule;
use crate::analysis::extent::Extent;
use crate::analysis::privilege::Privilege;
use crate::model::{License, Name};
use crate::support::word::{Word, words};

words! {
    AccountStatus, "status" {
        Current = "current" "current",
        Disabled = "disabled" "disabled",
        /// Only the earlier sources have the account.
        Absent = "absent" "absent",
    }
}

/// One user, or the guest.
#[derive(Clone, Debug)]
pub(crate) struct UserRow {
    pub(crate) subject: Subject,
    /// The user's full name.
    pub(crate) name: Option<Name>,
    pub(crate) status: AccountStatus,
    /// An absent account has none.
    pub(crate) license: Option<License>,
    pub(crate) privileges: Vec<Privilege>,
    /// For a subadministrator who is no administrator, the forms that they administer.
    pub(super) administered_forms: Vec<Name>,
    /// The groups of the Group List, and then the computed ones. Public is left out.
    pub(crate) groups: Vec<Name>,
    pub(crate) roles: Vec<Name>,
    pub(crate) extent: Extent,
    pub(crate) flags: Vec<UserFlag>,
    pub(crate) changes: Vec<UserChange>,
    /// The extent in the earlier sources, if those have the user and a form.
    pub(crate) extent_before: Option<Extent>,
}

impl UserRow {
    /// The row of somebody whom the sources no longer have.
    pub(super) fn of_leaver(earlier: &Self) -> Self {
        let mut changes = vec![UserChange::Left];
        let privileges = earlier.privileges.iter().copied();
        changes.extend(privileges.map(UserChange::EndedPrivilege));

        Self {
            subject: Subject::Absent(earlier.login().into()),
            name: earlier.name.clone(),
            status: AccountStatus::Absent,
            license: None,
            privileges: Vec::new(),
            administered_forms: Vec::new(),
            groups: Vec::new(),
            roles: Vec::new(),
            extent: Extent::default(),
            flags: Vec::new(),
            changes,
            extent_before: None,
        }
    }

    pub(crate) fn login(&self) -> &str {
        self.subject.label()
    }

    /// Whether the user is listed as dormant only because nobody knows what a Bundled licence holds.
    pub(crate) fn may_be_administrator(&self) -> bool {
        self.privileges.contains(&Privilege::Dormant) && self.license == Some(License::Bundled)
    }

    /// Whether the account can use a privilege that it could not use in the earlier sources.
    pub(crate) fn is_newly_privileged(&self) -> bool {
        if self.status != AccountStatus::Current || self.privileges.is_empty() {
            return false;
        }
        self.changes.iter().any(|change| {
            matches!(
                change,
                UserChange::Joined
                    | UserChange::Enabled
                    | UserChange::NewPrivilege(_)
                    | UserChange::NowAdministers(_)
            )
        })
    }
}

/// A reason for a reviewer to look twice at a user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UserFlag {
    /// The expectation that starts on this line of the policy fails because of them.
    Expectation { line: usize },
    /// At least one finding of this rule names them.
    Finding(Rule),
}

impl fmt::Display for UserFlag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expectation { line } => write!(f, "policy-line-{line}"),
            Self::Finding(rule) => f.write_str(rule.word()),
        }
    }
}

/// One way in which a user differs from the earlier sources.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum UserChange {
    Joined,
    Left,
    /// They get something that they did not, in any of the aspects that `diff` compares.
    Gained,
    /// Whether they gained rests on something that is not loaded.
    MayHaveGained,
    Lost,
    MayHaveLost,
    Disabled,
    Enabled,
    NewPrivilege(Privilege),
    EndedPrivilege(Privilege),
    /// They are now a subadministrator of this form.
    NowAdministers(Name),
    /// The full name differs, as it does when a login is given to somebody else.
    NameWas(Name),
    LicenseWas(License),
    /// Their Group List now names this group.
    AddedTo(Name),
    RemovedFrom(Name),
}

impl fmt::Display for UserChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Joined => f.write_str("joined"),
            Self::Left => f.write_str("left"),
            Self::Gained => f.write_str("gained"),
            Self::MayHaveGained => f.write_str("may have gained"),
            Self::Lost => f.write_str("lost"),
            Self::MayHaveLost => f.write_str("may have lost"),
            Self::Disabled => f.write_str("disabled"),
            Self::Enabled => f.write_str("enabled again"),
            Self::NewPrivilege(privilege) => write!(f, "now {}", privilege.word()),
            Self::EndedPrivilege(privilege) => write!(f, "no longer {}", privilege.word()),
            Self::NowAdministers(form) => write!(f, "now administers {form}"),
            Self::NameWas(name) => write!(f, "name was {name}"),
            Self::LicenseWas(license) => write!(f, "licence was {license}"),
            Self::AddedTo(group) => write!(f, "added to {group}"),
            Self::RemovedFrom(group) => write!(f, "removed from {group}"),
        }
    }
}

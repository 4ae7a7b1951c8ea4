//! What differs for each user from earlier sources.

use super::holdings::{group_name, listing_counts};
use super::list::{Compared, UserList};
use super::row::{AccountStatus, UserChange, UserRow};
use crate::analysis::diff::{Comparison, Impact};
use crate::analysis::privilege::Privilege;
use crate::model::{Model, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::{OrderedMap, Set};

/// Fills in the changes of `list`, which is that of `new`, and adds a row for each leaver.
pub(super) fn add(
    list: &mut UserList,
    old: &Model,
    new: &Model,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let old_list = UserList::new(old, progress)?;
    let mut unmatched: OrderedMap<&str, Option<&UserRow>> = OrderedMap::default();
    for row in &old_list.rows {
        unmatched.insert(row.login(), Some(row));
    }

    let mut compared = Compared::AccountsAlone;
    let mut access = AccessChanges::default();
    if can_compare_access(old, new) {
        let comparison = Comparison::new(old, new);
        let impact = comparison.impact(progress)?;
        access = AccessChanges::of(&impact);
        compared = Compared::Access {
            doubts: comparison.doubts(&impact),
        };
    }

    for row in &mut list.rows {
        let Some(before) = unmatched.get_mut(row.login()).and_then(Option::take) else {
            row.changes.push(UserChange::Joined);
            continue;
        };
        row.changes = access.of_login(row.login());
        row.changes.extend(account_changes(before, row));
        row.changes.extend(group_changes(old, before, new, row));
        if !old.forms.is_empty() {
            row.extent_before = Some(before.extent);
            row.changes.extend(newly_administered(before, row));
        }
    }

    let leavers = unmatched.into_values().flatten();
    list.rows.extend(leavers.map(UserRow::of_leaver));
    list.compared = Some(compared);
    Ok(())
}

/// Against a side that has only accounts, everything would read as gained or lost.
fn can_compare_access(old: &Model, new: &Model) -> bool {
    if old.forms.is_empty() && new.forms.is_empty() {
        return !old.web_services.is_empty() && !new.web_services.is_empty();
    }
    !old.forms.is_empty() && !new.forms.is_empty()
}

/// The logins of those who gained or lost something.
#[derive(Default)]
struct AccessChanges {
    gained: Set<Name>,
    may_have_gained: Set<Name>,
    lost: Set<Name>,
    may_have_lost: Set<Name>,
}

impl AccessChanges {
    fn of(impact: &Impact) -> Self {
        let mut changes = Self::default();
        for part in &impact.parts {
            let logins = if part.kind.is_gain() {
                if part.kind.is_unknown() {
                    &mut changes.may_have_gained
                } else {
                    &mut changes.gained
                }
            } else if part.kind.is_unknown() {
                &mut changes.may_have_lost
            } else {
                &mut changes.lost
            };
            logins.extend(part.subjects.iter().cloned());
        }
        changes
    }

    fn of_login(&self, login: &str) -> Vec<UserChange> {
        let mut changes = Vec::new();
        if self.gained.contains(login) {
            changes.push(UserChange::Gained);
        } else if self.may_have_gained.contains(login) {
            changes.push(UserChange::MayHaveGained);
        }
        if self.lost.contains(login) {
            changes.push(UserChange::Lost);
        } else if self.may_have_lost.contains(login) {
            changes.push(UserChange::MayHaveLost);
        }
        changes
    }
}

fn account_changes(before: &UserRow, now: &UserRow) -> Vec<UserChange> {
    let mut changes = Vec::new();
    if before.status != now.status {
        changes.push(match now.status {
            AccountStatus::Current => UserChange::Enabled,
            AccountStatus::Disabled | AccountStatus::Absent => UserChange::Disabled,
        });
    }

    for &privilege in &now.privileges {
        if !before.privileges.contains(&privilege) {
            changes.push(UserChange::NewPrivilege(privilege));
        }
    }
    for &privilege in &before.privileges {
        if !now.privileges.contains(&privilege) {
            changes.push(UserChange::EndedPrivilege(privilege));
        }
    }

    // An export may lack the column, which changes nobody's name.
    if let (Some(old_name), Some(new_name)) = (&before.name, &now.name)
        && old_name != new_name
    {
        changes.push(UserChange::NameWas(old_name.clone()));
    }
    if before.license != now.license {
        changes.extend(before.license.map(UserChange::LicenseWas));
    }
    changes
}

/// This is a gain even if the user had all of the form's data, since they can now change its definition.
fn newly_administered(before: &UserRow, now: &UserRow) -> Vec<UserChange> {
    let mut changes = Vec::new();
    if before.privileges.contains(&Privilege::Administrator) {
        return changes;
    }
    for form in &now.administered_forms {
        if !before.administered_forms.contains(form) {
            changes.push(UserChange::NowAdministers(form.clone()));
        }
    }
    changes
}

/// Group Lists are compared by ID, so that renaming a group changes nobody.
fn group_changes(old: &Model, before: &UserRow, new: &Model, now: &UserRow) -> Vec<UserChange> {
    let listed_before = before.subject.listed_groups();
    let listed_now = now.subject.listed_groups();

    let mut changes = Vec::new();
    for &group in listed_now {
        if !listed_before.contains(&group) && listing_counts(new, group) {
            changes.push(UserChange::AddedTo(group_name(new, group)));
        }
    }
    for &group in listed_before {
        let describing = if old.groups.exists(group) { old } else { new };
        if !listed_now.contains(&group) && listing_counts(describing, group) {
            changes.push(UserChange::RemovedFrom(group_name(describing, group)));
        }
    }
    changes
}

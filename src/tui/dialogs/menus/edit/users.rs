//! The menus that edit a user.

use super::lists::{self, EditOption};
use crate::edit::Edit;
use crate::model::{GroupId, License, Model, User};
use crate::support::OrderedSet;
use crate::support::word::Word;
use crate::tui::dialogs::picker::Picker;

pub(super) fn groups(user: &User, model: &Model) -> Picker {
    let mut candidates: OrderedSet<GroupId> = user.groups.iter().copied().collect();
    for group in model.groups.iter() {
        if model.groups.is_joinable(group.id) {
            candidates.insert(group.id);
        }
    }

    let mut options = Vec::new();
    for group in candidates {
        options.push(membership(model.groups.describe(group), user, group));
    }
    lists::some_of(format!("Groups of {}", user.login), options)
}

/// The option that puts `user` into `group`, or takes them out if they are in it.
pub(super) fn membership(label: String, user: &User, group: GroupId) -> EditOption {
    let is_member = user.groups.contains(&group);
    EditOption {
        label,
        is_current: is_member,
        edit: Edit::Membership {
            login: user.login.clone(),
            group,
            member: !is_member,
        },
    }
}

pub(super) fn license(user: &User) -> Picker {
    let mut options = Vec::new();
    for &license in License::ALL {
        options.push(EditOption {
            label: license.label().to_owned(),
            is_current: license == user.license,
            edit: Edit::License {
                login: user.login.clone(),
                license,
            },
        });
    }
    lists::one_of(format!("Licence of {}", user.login), options)
}

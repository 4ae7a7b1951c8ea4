//! The menus that edit a group.

use super::lists::{self, EditOption};
use super::users;
use crate::edit::Edit;
use crate::model::{GroupId, Level, Model};
use crate::support::word::Word;
use crate::tui::dialogs::choice::EditMenu;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;

pub(super) fn any(model: &Model) -> Picker {
    let mut items = Vec::new();
    for group in model.groups.iter() {
        let menu = EditMenu::Group(group.id);
        items.push(PickerItem::submenu(&group.name, group.id, menu));
    }
    Picker::new("Which group", items)
}

/// What can be changed about one group.
pub(super) fn one(id: GroupId, model: &Model) -> Option<Picker> {
    let groups = &model.groups;
    let parent = match groups.get(id)?.parent {
        Some(parent) => groups.describe(parent),
        None => "none".to_owned(),
    };

    let mut items = vec![
        PickerItem::submenu("Parent…", parent, EditMenu::Parent(id)),
        PickerItem::submenu("Maximum…", groups.maximum(id), EditMenu::Maximum(id)),
    ];
    if groups.is_joinable(id) && !model.users.is_empty() {
        items.push(PickerItem::submenu("Members…", "", EditMenu::Members(id)));
    }
    Some(Picker::new(format!("Edit {}", groups.describe(id)), items))
}

pub(super) fn parent(group: GroupId, model: &Model) -> Option<Picker> {
    let groups = &model.groups;
    let current = groups.get(group)?.parent;

    let mut options = vec![EditOption {
        label: "(none)".to_owned(),
        is_current: current.is_none(),
        edit: Edit::Parent {
            group,
            parent: None,
        },
    }];
    for other in groups.iter() {
        if other.id == group || !groups.is_joinable(other.id) {
            continue;
        }
        let parent = Some(other.id);
        options.push(EditOption {
            label: other.name.to_string(),
            is_current: parent == current,
            edit: Edit::Parent { group, parent },
        });
    }
    let title = format!("Parent of {}", groups.describe(group));
    Some(lists::one_of(title, options))
}

pub(super) fn maximum(group: GroupId, model: &Model) -> Picker {
    let mut options = Vec::new();
    for &max in Level::ALL {
        options.push(EditOption {
            label: max.label().to_owned(),
            is_current: max == model.groups.maximum(group),
            edit: Edit::Maximum { group, max },
        });
    }
    let title = format!("Maximum of {}", model.groups.describe(group));
    lists::one_of(title, options)
}

pub(super) fn members(group: GroupId, model: &Model) -> Picker {
    let mut options = Vec::with_capacity(model.users.len());
    for user in model.users.iter() {
        options.push(users::membership(user.login.to_string(), user, group));
    }
    let title = format!("Members of {}", model.groups.describe(group));
    lists::some_of(title, options)
}

//! The two shapes of a menu that ends in an edit: one value of several, and the members of a set.

use crate::edit::Edit;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;

/// A value that can be chosen, or a member that can be added or removed.
pub(super) struct EditOption {
    pub(super) label: String,
    /// Whether this is the value in force, or is in the set.
    pub(super) is_current: bool,
    pub(super) edit: Edit,
}

/// A choice of one value, which starts at the one in force.
pub(super) fn one_of(title: String, options: Vec<EditOption>) -> Picker {
    let current = options.iter().position(|option| option.is_current);
    Picker::new(title, items(options, "now")).starting_at(current)
}

/// A set to add to or remove from, with its members first.
pub(super) fn some_of(title: String, mut options: Vec<EditOption>) -> Picker {
    options.sort_by_key(|option| !option.is_current);
    Picker::new(title, items(options, "✓ enter removes it"))
}

/// An item for each option. Those that are current say `note`.
pub(super) fn items(options: Vec<EditOption>, note: &str) -> Vec<PickerItem> {
    let mut items = Vec::with_capacity(options.len());
    for option in options {
        let detail = if option.is_current { note } else { "" };
        items.push(PickerItem::new(option.label, detail, option.edit.into()));
    }
    items
}

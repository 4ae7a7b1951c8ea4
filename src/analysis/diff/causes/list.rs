//! The list in which causes are collected, and the comparisons that many kinds of object share.

use std::fmt::Display;

use crate::edit::Edit;
use crate::model::{Catalog, ItemChange, Keyed};
use crate::support::text;

/// One difference between the definitions in two models.
pub(super) enum Cause {
    Edit(Edit),
    /// A difference that no edit can make, in words.
    Other(String),
}

/// The causes that were found so far, in the order in which they are reported.
#[derive(Default)]
pub(super) struct CauseList {
    causes: Vec<Cause>,
}

impl CauseList {
    pub(super) fn into_vec(self) -> Vec<Cause> {
        self.causes
    }

    pub(super) fn edit(&mut self, edit: Edit) {
        self.causes.push(Cause::Edit(edit));
    }

    pub(super) fn other(&mut self, words: String) {
        self.causes.push(Cause::Other(words));
    }

    pub(super) fn added(&mut self, kind: &str, name: impl Display) {
        self.other(format!("new {kind} {name}"));
    }

    pub(super) fn removed(&mut self, kind: &str, name: impl Display) {
        self.other(format!("{kind} {name} removed"));
    }

    /// Adds one cause for all of the changed properties of `object`, if there are any:
    /// `Ticket: type and views changed`. Each property is given by its name and whether it changed.
    pub(super) fn properties(&mut self, object: impl Display, properties: &[(&str, bool)]) {
        let mut changed = Vec::new();
        for &(name, has_changed) in properties {
            if has_changed {
                changed.push(name);
            }
        }

        if !changed.is_empty() {
            self.other(format!("{object}: {} changed", text::join(changed, "and")));
        }
    }

    /// Notes the items that were added or removed, and calls `compare` for each one that changed.
    pub(super) fn compare_catalogs<T: Keyed<Key: Display>>(
        &mut self,
        kind: &str,
        old: &Catalog<T>,
        new: &Catalog<T>,
        compare: fn(&mut Self, &T, &T),
    ) {
        for change in old.changes_to(new) {
            match change {
                ItemChange::Added(item) => self.added(kind, item.key()),
                ItemChange::Removed(item) => self.removed(kind, item.key()),
                ItemChange::Changed { old, new } => compare(self, old, new),
            }
        }
    }
}

/// An item that only one of two lists has.
pub(super) struct ListChange<T> {
    pub(super) item: T,
    /// Whether it is the new list that has it.
    pub(super) is_added: bool,
}

/// Compares two lists whose order has no meaning. What was removed comes before what was added.
pub(super) fn list_changes<T: Copy + PartialEq>(old: &[T], new: &[T]) -> Vec<ListChange<T>> {
    let mut changes = Vec::new();
    for &item in old {
        if !new.contains(&item) {
            changes.push(ListChange {
                item,
                is_added: false,
            });
        }
    }
    for &item in new {
        if !old.contains(&item) {
            changes.push(ListChange {
                item,
                is_added: true,
            });
        }
    }
    changes
}

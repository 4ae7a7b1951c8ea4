//! What is folded: containers, and the fields that a view never shows. Lines and boxes count among
//! those, since they show nothing to read. Every grid of a form shares the folds, and they outlast
//! a reload.

use crate::model::{FieldId, Form, GridRow, Name, ViewIndex};
use crate::support::{Map, Set};

/// The folds of all forms, by the form's name.
#[derive(Default)]
pub(crate) struct Folds {
    containers: Map<Name, Set<FieldId>>,
    /// The user has asked for the never-shown fields, on every form.
    lists_never_shown: bool,
    /// The never-shown fields that keep a row because the cursor was sent to them.
    revealed: Map<Name, Set<FieldId>>,
}

impl Folds {
    pub(crate) fn of(&mut self, form: &Name) -> &mut Set<FieldId> {
        self.containers.entry(form.clone()).or_default()
    }

    pub(crate) fn lists_never_shown(&self) -> bool {
        self.lists_never_shown
    }

    pub(crate) fn revealed_on(&mut self, form: &Name) -> &mut Set<FieldId> {
        self.revealed.entry(form.clone()).or_default()
    }

    pub(crate) fn list_never_shown(&mut self) {
        self.lists_never_shown = true;
    }

    pub(crate) fn fold_never_shown(&mut self) {
        self.lists_never_shown = false;
        self.revealed.clear();
    }

    pub(crate) fn toggle(&mut self, form: &Name, container: FieldId) {
        let folded = self.of(form);
        if !folded.remove(&container) {
            folded.insert(container);
        }
    }

    pub(crate) fn fold_all(&mut self, form: &Form) {
        let folded = self.of(&form.name);
        folded.clear();
        for field in form.fields() {
            if field.kind.is_container() {
                folded.insert(field.id);
            }
        }
    }

    pub(crate) fn unfold_all(&mut self, form: &Name) {
        self.of(form).clear();
    }

    /// Unfolds every container around `row`.
    pub(crate) fn reveal(&mut self, form: &Form, view: ViewIndex, row: GridRow) {
        let Some(field) = row.field(form) else {
            return;
        };
        let folded = self.of(&form.name);
        for container in form.ancestors(field, view) {
            folded.remove(&container.id);
        }
    }
}

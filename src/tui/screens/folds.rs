//! What is folded: containers, and the background fields, which are those that a view never shows
//! and its lines and boxes. Every grid of a form shares the folds, and they outlast a reload.

use crate::model::{FieldId, Form, GridRow, Name, ViewIndex};
use crate::support::{Map, Set};

/// The folds of all forms, by the form's name.
#[derive(Default)]
pub(crate) struct Folds {
    containers: Map<Name, Set<FieldId>>,
    /// The user has asked for the background fields, on every form.
    lists_background: bool,
    /// The background fields that keep a row because the cursor was sent to them.
    revealed: Map<Name, Set<FieldId>>,
}

impl Folds {
    pub(crate) fn of(&mut self, form: &Name) -> &mut Set<FieldId> {
        self.containers.entry(form.clone()).or_default()
    }

    pub(crate) fn lists_background(&self) -> bool {
        self.lists_background
    }

    pub(crate) fn revealed_on(&mut self, form: &Name) -> &mut Set<FieldId> {
        self.revealed.entry(form.clone()).or_default()
    }

    pub(crate) fn list_background(&mut self) {
        self.lists_background = true;
    }

    pub(crate) fn fold_background(&mut self) {
        self.lists_background = false;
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

//! Which containers are folded. Every grid of a form shares them, and they outlast a reload.

use crate::model::{FieldId, Form, GridRow, Name, ViewIndex};
use crate::support::{Map, Set};

/// The folded containers of each form, by the form's name.
#[derive(Default)]
pub(crate) struct Folds(Map<Name, Set<FieldId>>);

impl Folds {
    pub(crate) fn of(&mut self, form: &Name) -> &mut Set<FieldId> {
        self.0.entry(form.clone()).or_default()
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

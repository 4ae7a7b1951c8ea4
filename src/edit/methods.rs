//! The functions of `apply` and `defaults`, offered as methods of [`Edit`].

#[cfg(test)]
use super::apply::apply;
use super::defaults::reset_to_defaults;
use super::kinds::Edit;
use super::refusal::Refusal;
use crate::model::{FieldId, Form, GridRow, Model};

impl Edit {
    /// See [`apply`].
    #[cfg(test)]
    pub(crate) fn apply(&self, model: &mut Model) -> Result<(), Refusal> {
        apply(model, self)
    }

    /// See [`reset_to_defaults`].
    pub(crate) fn defaults(
        model: &Model,
        form: &Form,
        field: Option<FieldId>,
    ) -> Result<Vec<Self>, Refusal> {
        reset_to_defaults(model, form, GridRow::field_or_form(field))
    }
}

//! What one row of a form's grid is about.

use super::field::Field;
use super::form::Form;
use super::ids::FieldId;

/// A row of the grid: the form itself, or one of its fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum GridRow {
    /// Opening the form or, for a new request, submitting it.
    #[default]
    Form,
    Field(FieldId),
}

impl GridRow {
    /// The row of the field if one is given, and otherwise that of the form.
    pub(crate) fn field_or_form(field: Option<FieldId>) -> Self {
        match field {
            Some(id) => Self::Field(id),
            None => Self::Form,
        }
    }

    pub(crate) fn field_id(self) -> Option<FieldId> {
        match self {
            Self::Form => None,
            Self::Field(id) => Some(id),
        }
    }

    /// The row's field, if it is about one and `form` has it.
    pub(crate) fn field(self, form: &Form) -> Option<&Field> {
        form.field(self.field_id()?)
    }
}

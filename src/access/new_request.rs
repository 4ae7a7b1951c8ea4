//! Who can submit a form: those who can open it, and can supply every required field.

use super::context::FormContext;
use super::gates::gate::{Gates, lowest};
use super::gates::order;
use super::gates::required_field::RequiredFieldGate;
use super::sets::SubjectBounds;
use crate::model::{Field, FieldMode, Form};

/// Whether the form has anything to submit.
pub(super) fn takes_requests(form: &Form) -> bool {
    form.fields().iter().any(|field| form.stores(field))
}

/// The fields that a new request needs a value for.
pub(super) fn required_fields(form: &Form) -> impl Iterator<Item = &Field> {
    form.fields().iter().filter(|field| {
        form.stores(field) && field.mode == FieldMode::Required && field.default.is_none()
    })
}

/// The gates to submitting the form.
pub(super) fn gates(form: &Form) -> Gates<'_> {
    let mut gates = order::to_open();
    for field in required_fields(form) {
        gates.push(Box::new(RequiredFieldGate { field }));
    }
    gates
}

pub(super) fn can_submit(context: &FormContext) -> SubjectBounds {
    if !takes_requests(context.form()) {
        return SubjectBounds::NOBODY;
    }
    lowest(context, &gates(context.form())).change
}

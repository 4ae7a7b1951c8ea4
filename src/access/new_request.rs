//! Who can submit a form: those who can open it, and can supply every required field.

use super::context::FormContext;
use super::gates::gate::lowest;
use super::gates::order;
use super::sets::SubjectBounds;
use crate::model::Form;

/// Whether the form has anything to submit.
pub(super) fn takes_requests(form: &Form) -> bool {
    form.fields().iter().any(|field| form.stores(field))
}

pub(super) fn can_submit(context: &FormContext) -> SubjectBounds {
    if !takes_requests(context.form()) {
        return SubjectBounds::NOBODY;
    }
    lowest(context, &order::to_submit(context.form())).change
}

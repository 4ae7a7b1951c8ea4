//! Who can submit a form: those who can open it, and can supply every required field.

use super::context::FormContext;
use super::gates::gate::{allowed_by, lowest};
use super::gates::order;
use super::gates::submit::SubmitGate;
use super::sets::{SubjectBounds, SubjectSet};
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

/// The subjects who can supply this required field. If it may have a default, everybody possibly can.
pub(super) fn can_supply<'a>(context: &FormContext<'a>, field: &'a Field) -> SubjectBounds {
    let can_set = allowed_by(context, &SubmitGate { field }).change;
    if field.default_unknown {
        can_set.or(&SubjectBounds::perhaps(&SubjectSet::Everybody))
    } else {
        can_set
    }
}

pub(super) fn can_submit(context: &FormContext) -> SubjectBounds {
    let form = context.form();
    if !takes_requests(form) {
        return SubjectBounds::NOBODY;
    }
    let mut able = lowest(context, &order::to_open()).view;
    for field in required_fields(form) {
        able = able.and(&can_supply(context, field));
    }
    able
}

//! Access to a form's requests as a whole: View is to see them, and Change is to change some field.

use crate::access::{Answers, Certainty, FormAccess, Operation};
use crate::model::{Field, Form};

/// The fields that a request of `form` holds. A form without any has no requests.
pub(crate) fn stored_fields(form: &Form) -> impl Iterator<Item = &Field> {
    form.fields().iter().filter(|field| form.stores(field))
}

/// Everybody's access to the requests of `form`. For a new request, Change is to submit it.
///
/// `access` is to `form`, or to a copy of it that lacks some row-level fields.
pub(crate) fn answers<'a>(access: &FormAccess<'a>, form: &'a Form) -> Answers {
    if access.operation() == Operation::Submit {
        return Answers::open_to(&access.can_submit());
    }

    let mut answers = Answers {
        view: access.sees_requests(),
        ..Answers::NONE
    };
    for field in stored_fields(form) {
        answers.change = answers.change.or(&access.answers(field).change);
    }
    answers.view = answers.view.or(&answers.change);
    answers
}

/// The stored field that the subject at this position most surely changes, if they may change any.
pub(crate) fn best_changed<'a>(access: &FormAccess<'a>, subject: usize) -> Option<&'a Field> {
    let mut best = None;
    let mut best_certainty = Certainty::Never;
    for field in stored_fields(access.form()) {
        let certainty = access.answers(field).change.of(subject);
        if certainty > best_certainty {
            best = Some(field);
            best_certainty = certainty;
        }
    }
    best
}

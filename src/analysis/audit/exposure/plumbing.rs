//! Tells a field that somebody chose to hide or lock from one that is merely kept out of the way.

use crate::analysis::audit::scratch::{is_core, is_scratch};
use crate::model::{Field, FieldId, FieldMode, Form, ViewIndex};

/// BMC's field for a request's unique ID, which the server fills.
const INSTANCE_ID: FieldId = FieldId(179);

/// A form without named views still has its default one.
pub(super) fn views_of(form: &Form) -> impl Iterator<Item = ViewIndex> + use<> {
    (0..form.views.len().max(1)).map(ViewIndex)
}

/// Whether `field` holds users' data and is on some view. No other is worth a finding, whoever it
/// is kept from.
pub(super) fn holds_user_data(form: &Form, field: &Field) -> bool {
    form.stores(field)
        && field.mode != FieldMode::System
        && !is_scratch(field)
        && views_of(form).any(|view| field.display.on(view).is_some())
}

/// Whether the field is one of BMC's own, which developers hide or lock as a matter of course.
pub(super) fn is_built_in(field: &Field) -> bool {
    is_core(field) || field.id == INSTANCE_ID || field.id.drives_a_group()
}

pub(super) fn has_label(form: &Form, field: &Field) -> bool {
    views_of(form).any(|view| field.label_on(view).is_some_and(|label| !label.is_empty()))
}

/// Whether most of the form's data has labels. Only then does it mean something to lack one, since
/// a typed model seldom gives any.
pub(super) fn labels_are_usual(form: &Form) -> bool {
    let mut labelled = 0;
    let mut unlabelled = 0;
    for field in form.fields() {
        if !holds_user_data(form, field) {
            continue;
        }
        if has_label(form, field) {
            labelled += 1;
        } else {
            unlabelled += 1;
        }
    }
    labelled > unlabelled
}

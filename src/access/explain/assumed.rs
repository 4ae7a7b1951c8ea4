//! The assumptions that show only once all of a field's gates are known.

use super::explanation::Explanation;
use crate::access::column_source::ColumnSource;
use crate::access::context::SubjectContext;
use crate::access::gates;
use crate::access::gates::gate::{GateName, allowed_by};
use crate::access::gates::license::{self, LicenseGate};
use crate::access::gates::request_id::RequestIdGate;
use crate::access::membership::{ListOwner, ONLY_SUBJECT};
use crate::access::reasons::Assumption;
use crate::access::scenario::Operation;
use crate::access::sets::Certainty;
use crate::model::{Field, FieldId, FieldKind, Level};

pub(super) fn for_field(
    context: &SubjectContext,
    field: &Field,
    explanation: &Explanation,
) -> Vec<Assumption> {
    let form = context.form();
    let up_to = explanation.answer.up_to;
    let mut assumed = Vec::new();

    if form.stores(field) {
        if up_to == Level::None && up_to_without(explanation, gates::container::NAME) > Level::None
        {
            assumed.push(Assumption::ContainersOnlyHide);
        }
        if context.model().settings.submitter_mode.is_none()
            && submitter_mode_matters(context, field, explanation)
        {
            assumed.push(Assumption::SubmitterModeNotGiven);
        }
    } else if gains_by_not_being_stored(context, up_to) {
        assumed.push(Assumption::NotStoredIsNotGated);
    }
    if up_to > Level::None && is_outside_application_list(context) {
        assumed.push(Assumption::ApplicationListIsNoGate);
    }
    if field.kind == FieldKind::Column
        && let ColumnSource::Form(source_form, _) = ColumnSource::of(context.model(), form, field)
    {
        assumed.extend(Assumption::doubts_about(source_form));
    }
    assumed
}

/// The most that the subject could have if the gates with this name were not there.
pub(super) fn up_to_without(explanation: &Explanation, gate: GateName) -> Level {
    let mut up_to = Level::Change;
    for check in &explanation.checks {
        if check.gate != gate {
            up_to = up_to.min(check.allowed().up_to);
        }
    }
    up_to
}

/// Whether Locked mode would give another answer. It makes Submitter read-only, and it lets a Read
/// licence change the requests that its user submitted.
fn submitter_mode_matters(
    context: &SubjectContext,
    field: &Field,
    explanation: &Explanation,
) -> bool {
    if context.form_context().operation != Operation::Existing
        || up_to_without(explanation, gates::license::NAME) < Level::Change
    {
        return false;
    }
    field.id == FieldId::SUBMITTER || license::depends_on_submitter_mode(context)
}

/// Whether Request ID or the licence would cut `up_to` down if the field were stored.
fn gains_by_not_being_stored(context: &SubjectContext, up_to: Level) -> bool {
    if up_to == Level::Change && !context.subject().license().can_write() {
        return true;
    }
    // Both gates treat all stored fields alike, so any one of them shows what they would do.
    let form = context.form();
    let Some(field) = form.fields().iter().find(|field| form.stores(field)) else {
        return false;
    };
    let request_id = allowed_by(context.form_context(), &RequestIdGate { field });
    let license = allowed_by(context.form_context(), &LicenseGate { field });
    request_id.lowest(&license).of(ONLY_SUBJECT).access < up_to
}

/// Whether the form's application has a permission list, and that list surely misses the subject.
fn is_outside_application_list(context: &SubjectContext) -> bool {
    let Some(application) = context
        .model()
        .application(context.form().application.as_ref())
    else {
        return false;
    };
    if application.permissions.is_empty() {
        return false;
    }
    let grantees = application.permissions.grantees();
    let listed = context
        .membership()
        .holding(grantees, ListOwner::application(application));
    listed.or(&context.form_context().admins).of(ONLY_SUBJECT) == Certainty::Never
}

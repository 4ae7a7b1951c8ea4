//! What dynamic inheritance has to do with the chosen request.

use crate::access::context::SubjectContext;
use crate::access::membership::{ONLY_SUBJECT, StaleTarget, stale_targets};
use crate::access::reasons::Assumption;
use crate::access::sets::Certainty;
use crate::model::{FieldId, Form, GroupId};
use crate::support::text;

/// A sentence for each target that is out of date.
pub(super) fn stale(context: &SubjectContext) -> Vec<String> {
    let Some(request) = context.membership().request() else {
        return Vec::new();
    };
    let form = context.form();
    let mut sentences = Vec::new();
    for StaleTarget {
        pair,
        missing,
        extra,
    } in stale_targets(context.model(), form, request)
    {
        let mut faults = Vec::new();
        if !missing.is_empty() {
            faults.push(format!("lacks {}", group_names(context, &missing)));
        }
        if !extra.is_empty() {
            faults.push(format!("still holds {}", group_names(context, &extra)));
        }
        sentences.push(format!(
            "This request's {} is out of date: going by the ancestors of {}, it {}. The stored value decides.",
            field_words(form, pair.target),
            field_words(form, pair.source),
            faults.join(", and "),
        ));
    }
    sentences
}

/// The targets that the request does not give, and that put the subject in their group once derived.
pub(super) fn assumptions(context: &SubjectContext) -> Vec<Assumption> {
    let Some(request) = context.membership().request() else {
        return Vec::new();
    };
    let mut assumptions = Vec::new();
    for pair in &context.form().dynamic_inheritance {
        if request.given(pair.target).is_none()
            && let Some(group) = pair.target.driven_group()
            && context.membership().members(group).of(ONLY_SUBJECT) > Certainty::Never
        {
            assumptions.push(Assumption::TargetDerived {
                source: pair.source,
                target: pair.target,
            });
        }
    }
    assumptions
}

fn group_names(context: &SubjectContext, groups: &[GroupId]) -> String {
    text::join(
        groups.iter().map(|&group| context.names().group(group)),
        "and",
    )
}

fn field_words(form: &Form, id: FieldId) -> String {
    match form.field(id) {
        Some(field) => format!("{} (field {id})", field.name),
        None => format!("field {id}"),
    }
}

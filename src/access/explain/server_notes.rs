//! Where a server does less with a yes than the permission lists promise.

use super::explanation::Explanation;
use crate::access::context::SubjectContext;
use crate::access::scenario::Operation;
use crate::model::{FormType, Level};
use crate::support::{OrderedSet, text};

/// Says which grants the answer rests on that a form of a deployable application cannot keep.
pub(super) fn stripped_grants(explanation: &Explanation) -> Option<String> {
    let mut grants = OrderedSet::default();
    for check in &explanation.checks {
        if let Some(grant) = &check.stripped
            && grant.level_without < explanation.answer.up_to
        {
            grants.insert(format!("to {}", grant.words));
        }
    }
    if grants.is_empty() {
        return None;
    }

    let noun = text::agree(grants.len(), "grant", "grants");
    Some(format!(
        "This rests on the {noun} {}. In a deployable application, a server strips a grant to a \
         regular or computed group (warning 8984).",
        text::join(grants, "and")
    ))
}

/// A submit to a join form can succeed and leave no request behind.
pub(super) fn submit_to_join(
    context: &SubjectContext,
    explanation: &Explanation,
) -> Option<String> {
    let form = context.form();
    let is_submit = context.form_context().operation == Operation::Submit;
    if !is_submit || form.form_type != FormType::Join || explanation.answer.up_to == Level::None {
        return None;
    }
    Some(format!(
        "{} is a join form, and a join stores nothing by itself: a filter has to push the values \
         on to its members.",
        form.name
    ))
}

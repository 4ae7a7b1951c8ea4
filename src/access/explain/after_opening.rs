//! What a subject finds in a form that they can open. Opening it is no use to someone who then
//! sees no request, so the summary of the form always goes on to say this.

use super::explanation::Explanation;
use crate::access::form_access::FormAccess;
use crate::access::gates::check::Check;
use crate::access::gates::{order, request_id};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::sets::{Answers, Certainty};
use crate::model::{Field, Level};

/// The sentence that follows the summary of `opening`, unless the form is closed to the subject.
pub(super) fn sentence(access: &FormAccess, opening: &Explanation) -> Option<String> {
    if opening.answer.up_to == Level::None {
        return None;
    }
    let Some(gates) = order::to_see_requests(access.form()) else {
        return Some("It stores no field, so it has no requests.".to_owned());
    };

    let context = access.subject_context();
    let gate = gates.iter().find(|gate| gate.name() == request_id::NAME)?;
    let check = Check::of(&context, gate.as_ref());
    let sees = access.sees_requests().of(ONLY_SUBJECT);
    // Where opening the form decides, the sentence before this one has said why.
    let why = if check.allowed().reaches(Level::View) == sees {
        format!(": {}", check.cause)
    } else {
        String::new()
    };

    let who = context.names().who();
    let chosen = context.membership().request();
    Some(match (sees, chosen) {
        (Certainty::Never, None) => {
            format!("But {who} sees no request in it, and so can change none{why}.")
        }
        (Certainty::Never, Some(request)) => {
            format!(
                "But {who} does not see request {}, and so cannot change it{why}.",
                request.id
            )
        }
        (Certainty::Unknown, None) => {
            let changes = changes(access, sees);
            format!("Whether {who} sees any request is unknown{why}. They {changes}.")
        }
        (Certainty::Unknown, Some(request)) => {
            let changes = changes(access, sees);
            let id = &request.id;
            format!("Whether {who} sees request {id} is unknown{why}. They {changes}.")
        }
        (Certainty::OnSomeRequests, _) => {
            format!(
                "They see only some requests, and {}.",
                changes(access, sees)
            )
        }
        (Certainty::Always, None) => {
            format!("They see all requests, and {}.", changes(access, sees))
        }
        (Certainty::Always, Some(request)) => {
            let through = match &check.through {
                Some(through) => format!(" {through}"),
                None => String::new(),
            };
            let changes = changes(access, sees);
            format!("They see request {}{through}, and {changes}.", request.id)
        }
    })
}

/// Whether the subject can change anything, as what follows `They`. The screen may still lock a
/// field, so a yes speaks of permission.
fn changes(access: &FormAccess, sees: Certainty) -> &'static str {
    let by_any_client = best_change(access, sees, |field| {
        access.answers_ignoring_containers(field)
    });
    if by_any_client == Certainty::Never {
        return "can change nothing";
    }

    match best_change(access, by_any_client, |field| access.answers(field)) {
        Certainty::Always => "have permission to change some fields",
        Certainty::OnSomeRequests => "have permission to change fields on some",
        Certainty::Unknown => "may have permission to change fields",
        Certainty::Never => "can change nothing on this view, though another client might",
    }
}

/// How surely the subject can change some stored field. The search ends once it finds `at_most`.
fn best_change<'a>(
    access: &FormAccess<'a>,
    at_most: Certainty,
    answers: impl Fn(&'a Field) -> Answers,
) -> Certainty {
    let form = access.form();
    let is_admin = access.admins().possibly.contains(ONLY_SUBJECT);

    let mut best = Certainty::Never;
    for field in form.fields().iter().filter(|field| form.stores(field)) {
        // A field's own list is much quicker to judge than all its gates.
        if is_admin || access.delivered(&field.permissions).change.of(ONLY_SUBJECT) > best {
            best = best.max(answers(field).change.of(ONLY_SUBJECT));
        }
        if best >= at_most {
            break;
        }
    }
    best
}

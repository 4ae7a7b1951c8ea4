//! Buttons, containers and display-only fields on a new request. They take no value, so their answer
//! is always none. They are on the screen all the same, or are missing from it for a reason.

use super::explanation::Explanation;
use super::on_screen::{OnScreen, labelled};
use super::{errors, leads};
use crate::access::appearance::Presence;
use crate::access::form_access::FormAccess;
use crate::access::gates::check::{Check, causes};
use crate::access::gates::{order, screen_order};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::scenario::Perspective;
use crate::access::sets::Certainty;
use crate::model::{Field, Level};

/// Adds the screen's part to `explanation`, and returns the sentence for it.
pub(super) fn on_new_request<'a>(
    access: &FormAccess<'a>,
    field: &'a Field,
    explanation: &mut Explanation,
) -> String {
    let context = access.subject_context();
    let screen = access.screen();
    let mut gates = order::to_open();
    gates.extend(screen_order::to_use_on_new_request(screen, field));
    let checks = Check::of_each(&context, &gates);

    let who = context.names().who();
    let name = labelled(&context, field);
    let presence = access.appearance(field).of(ONLY_SUBJECT).presence;
    let outcome = match presence {
        Presence::Shown => format!("{who} sees {name} on a new request"),
        Presence::MayBeShown => format!("{who} may not see {name} on a new request"),
        Presence::Later => format!("{who} finds {name} hidden at first on a new request"),
        Presence::Missing => format!("{who} never sees {name} on a new request"),
    };
    let worst = checks
        .iter()
        .map(|check| check.allowed().reaches(Level::View))
        .min();
    let why = match worst {
        Some(certainty) if certainty < Certainty::Always => {
            format!(": {}", causes(&checks, Level::View, certainty))
        }
        _ => String::new(),
    };

    explanation.on_screen = OnScreen::unchanged(explanation.answer);
    if access.perspective() == Perspective::Screen && presence != Presence::Missing {
        explanation.refusals = errors::of_field(&context, screen, field);
        explanation.warnings = errors::warnings(&explanation.refusals, Level::View);
        explanation
            .warnings
            .extend(leads::of_links(&context, screen, |link| {
                errors::fires_from(link, field)
            }));
    }
    format!("{outcome}{why}. It is not stored, so the request takes no value for it.")
}

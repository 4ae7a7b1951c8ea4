//! What is being asked of a form, in words for a pane's title.

use super::rich::{Rich, strong, toned};
use crate::access::{Operation, Perspective, Scenario};
use crate::model::Form;
use crate::report::Tone;

/// What the header and the footer call `perspective`.
pub(crate) fn perspective_name(perspective: Perspective) -> &'static str {
    match perspective {
        Perspective::Permissions => "permissions",
        Perspective::Screen => "screen",
        Perspective::Api => "API",
    }
}

/// As in `existing requests` or `request 101 · view Mobile`.
pub(crate) fn describe(scenario: &Scenario, form: &Form) -> Rich {
    let mut words = if scenario.operation == Operation::Submit {
        toned(Tone::Caution, "submitting new requests")
    } else if let Some(request) = &scenario.request {
        toned(Tone::Caution, format!("request {}", request.id))
    } else {
        strong(scenario.operation.to_string())
    };

    if form.views.len() > 1
        && let Some(view) = form.views.get(scenario.view.0)
    {
        words.push(Tone::Muted, format!(" · view {view}"));
    }
    words
}

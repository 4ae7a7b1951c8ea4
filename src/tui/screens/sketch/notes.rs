//! What holds for a whole sketch: how far the subject gets, and whether they can save.

use super::looks::FormLooks;
use crate::access::explain::{Explainer, ONLY_SUBJECT, Refused};
use crate::access::{Certainty, FormAccess, Operation, Perspective, Scenario};
use crate::model::{FieldId, Form, GridRow};
use crate::report::Tone;
use crate::tui::widgets::rich::{Rich, toned};

/// How far the subject gets before any one field is considered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Admission {
    #[default]
    Admitted,
    FormClosed,
    NoRequest,
    SomeRequests,
    NoField,
}

impl Admission {
    pub(super) fn of(looks: &FormLooks) -> Self {
        if looks.access.can_open().of(ONLY_SUBJECT) == Certainty::Never {
            return Self::FormClosed;
        }
        let sees_requests = sees_requests(&looks.access);
        if sees_requests == Certainty::Never {
            Self::NoRequest
        } else if !(0..looks.outline.fields.len()).any(|index| looks.is_present(index)) {
            Self::NoField
        } else if sees_requests == Certainty::OnSomeRequests {
            Self::SomeRequests
        } else {
            Self::Admitted
        }
    }

    /// The row whose explanation says why there is nothing to draw, if that is so.
    pub(super) fn obstacle(self) -> Option<GridRow> {
        match self {
            Self::FormClosed | Self::NoField => Some(GridRow::Form),
            Self::NoRequest => Some(GridRow::Field(FieldId::REQUEST_ID)),
            Self::Admitted | Self::SomeRequests => None,
        }
    }

    pub(super) fn note(self, who: &str, scenario: &Scenario) -> Option<Rich> {
        let words = match self {
            Self::Admitted => return None,
            Self::SomeRequests => {
                let words = format!("{who} sees some requests only.");
                return Some(toned(Tone::Caution, words));
            }
            Self::FormClosed => "cannot open this form",
            Self::NoRequest if scenario.request.is_some() => "cannot see this request",
            Self::NoRequest => "sees no request here",
            Self::NoField => "gets no field as this view opens",
        };
        Some(toned(Tone::Bad, format!("{who} {words}.")))
    }
}

/// A new request, and a form that stores none, need no access to the Request ID.
fn sees_requests(access: &FormAccess) -> Certainty {
    let form = access.form();
    match form.field(FieldId::REQUEST_ID) {
        Some(request_id)
            if access.operation() == Operation::Existing && form.stores(request_id) =>
        {
            let answers = access.answers_ignoring_containers(request_id);
            answers.view.of(ONLY_SUBJECT)
        }
        _ => Certainty::Always,
    }
}

/// The views of a record definition are not read, so its sketch has only the permissions to go by.
pub(super) fn on_unknown_screen(form: &Form) -> Option<Rich> {
    let words = "The screen is unknown; this shows permissions only.";
    form.record_definition.then(|| toned(Tone::Caution, words))
}

/// Why what the subject types cannot be saved, if that is so. The boxes are drawn all the same, as
/// a browser draws them.
pub(super) fn on_saving(access: &FormAccess, who: &str) -> Option<Rich> {
    let form = access.form();
    let stored = form.fields().iter().find(|field| form.stores(field))?;
    let is_new = access.operation() == Operation::Submit;

    if access.appearance(stored).of(ONLY_SUBJECT).is_save_refused {
        let verb = if is_new { "submit" } else { "save" };
        let words = format!("{who} cannot {verb}: {}.", refusal(access));
        return Some(toned(Tone::Bad, words));
    }
    if is_new {
        on_submitting(access, who)
    } else {
        None
    }
}

fn refusal(access: &FormAccess) -> String {
    if access.form().no_save.contains(&access.view()) {
        return "this view has Save turned off".to_owned();
    }
    let refusals = Explainer::new(access).row(GridRow::Form).refusals;
    let mut certain = refusals.iter().filter(|refusal| refusal.is_certain);
    match certain.find(|refusal| refusal.refuses == Refused::Save) {
        Some(refusal) => format!("every save is refused (error {})", refusal.error.number),
        None => "every save is refused".to_owned(),
    }
}

fn on_submitting(access: &FormAccess, who: &str) -> Option<Rich> {
    let certainty = access.seen_from(Perspective::Permissions).can_submit();
    let certainty = certainty.of(ONLY_SUBJECT);
    let (tone, verb) = match certainty {
        Certainty::Always => return None,
        Certainty::Never => (Tone::Bad, "cannot"),
        Certainty::OnSomeRequests | Certainty::Unknown => (Tone::Caution, "may not be able to"),
    };

    let mut required = access.required_fields();
    let words = match required.find(|field| access.can_supply(field).of(ONLY_SUBJECT) == certainty)
    {
        Some(field) => format!(
            "{who} {verb} submit: {} is required, and they {verb} set it.",
            field.name
        ),
        None => format!("{who} {verb} submit this form."),
    };
    Some(toned(tone, words))
}

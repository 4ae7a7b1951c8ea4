//! What in an explanation raises a reported error.

use super::error_text::ReportedError;
use super::known_errors::{Attempt, Raiser};
use super::lead::ErrorLead;
use crate::access::explain::{Check, Explanation, GateName};
use crate::access::{Certainty, gates};
use crate::model::{ErrorNumber, Level, Model, Trigger};
use crate::support::text;

const MOST_NAMED: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Diagnosis {
    pub(crate) number: ErrorNumber,
    /// Whether something in the model raises the error for the subject, or may.
    pub(crate) is_found: bool,
    /// The gate that does, if it is one.
    pub(crate) gate: Option<GateName>,
    pub(crate) sentence: String,
    /// What else on a server gives this very error.
    pub(crate) other_cause: Option<String>,
}

impl Diagnosis {
    /// `explanation` is the answer to `lead`.
    pub(crate) fn new(
        model: &Model,
        error: &ReportedError,
        lead: ErrorLead,
        explanation: &Explanation,
    ) -> Self {
        let number = error.number;
        let mut found = Self {
            number,
            is_found: true,
            gate: None,
            sentence: String::new(),
            other_cause: None,
        };

        let mut refusals = explanation.refusals.iter();
        if let Some(refusal) = refusals.find(|refusal| refusal.error.number == number) {
            let verb = if refusal.is_certain {
                "comes"
            } else {
                "can come"
            };
            found.sentence = format!(
                "Error {number} {verb} from workflow: {}",
                refusal.with_text()
            );
            return found;
        }
        if let Some(need) = lead.need
            && let Some(check) = deciding_check(explanation, number, need)
        {
            found.gate = Some(check.gate);
            found.sentence = of_gate(explanation, check, number, need);
            return found;
        }
        Self::not_found(model, error, &explanation.subject)
    }

    /// For an error that nothing in the model raises for the subject `who`.
    pub(crate) fn not_found(model: &Model, error: &ReportedError, who: &str) -> Self {
        let number = error.number;
        let mut sentence = format!("Nothing in the model raises error {number} for {who}.");
        let raisers = Raiser::all(model, number, &error.text);
        for raiser in raisers.iter().take(MOST_NAMED) {
            sentence += &format!(
                " {} has that error, but {}.",
                text::capitalize(&raiser.describe()),
                why_not(model, *raiser, who)
            );
        }

        let other_cause = match Attempt::behind(number) {
            Some(attempt) => attempt.other_cause(),
            None if raisers.is_empty() => Some(
                "a link or filter that is not loaded, or a part of the server that has nothing to do with permissions",
            ),
            None => None,
        };
        Self {
            number,
            is_found: false,
            gate: None,
            sentence,
            other_cause: other_cause.map(str::to_owned),
        }
    }

    /// Whether the number is neither one of the server's that a gate gives, nor any loaded workflow's.
    pub(crate) fn is_unknown_to(model: &Model, error: &ReportedError) -> bool {
        let raisers = Raiser::all(model, error.number, &error.text);
        let mut forms = raisers.iter().flat_map(|raiser| raiser.forms());
        Attempt::behind(error.number).is_none()
            && !forms.any(|name| model.forms.get(name).is_some())
    }
}

/// The gate that gives this number. Which one a server gives when several apply is not documented, so
/// failing that, it is the gate that allows the least.
fn deciding_check(explanation: &Explanation, number: ErrorNumber, need: Level) -> Option<&Check> {
    if let Some(check) = explanation.checks_raising(number).first() {
        return Some(check);
    }
    // These have one cause each, and no other gate can stand in for it.
    let own_gate = match number.0 {
        623 => Some(gates::account::NAME),
        371 => Some(gates::read_only::NAME),
        8932 => Some(gates::license::NAME),
        9850 => Some(gates::application_license::NAME),
        _ => None,
    };
    if let Some(gate) = own_gate {
        let check = explanation.checks.iter().find(|check| check.gate == gate)?;
        let may_raise =
            number != ErrorNumber(371) && check.allowed().reaches(need) < Certainty::Always;
        return may_raise.then_some(check);
    }
    let least = explanation
        .checks
        .iter()
        .min_by_key(|check| check.allowed().reaches(need))?;
    (least.allowed().reaches(need) < Certainty::Always).then_some(least)
}

fn of_gate(explanation: &Explanation, check: &Check, number: ErrorNumber, need: Level) -> String {
    let gate = check.gate.label;
    let cause = &check.cause;
    if !explanation.checks_raising(number).is_empty() {
        return format!("Error {number} most likely comes from the {gate} gate: {cause}.");
    }
    match check.allowed().reaches(need) {
        Certainty::OnSomeRequests => {
            format!("Error {number} can come from the {gate} gate, on some requests: {cause}.")
        }
        Certainty::Unknown => {
            format!("Whether the {gate} gate raises error {number} is unknown: {cause}.")
        }
        Certainty::Never | Certainty::Always => {
            format!(
                "Error {number} may come from the {gate} gate, though that usually gives another number: {cause}."
            )
        }
    }
}

/// Why the error of `raiser` is in no explanation for `who`.
fn why_not(model: &Model, raiser: Raiser, who: &str) -> String {
    let execution = raiser.execution();
    if !raiser.is_enabled() {
        return "it is disabled".to_owned();
    }
    if raiser
        .forms()
        .iter()
        .all(|name| model.forms.get(name).is_none())
    {
        return format!(
            "its form {} is not loaded",
            text::some(raiser.forms(), MOST_NAMED)
        );
    }
    let is_on_save = execution.fires_on(Trigger::Modify) || execution.fires_on(Trigger::Submit);
    let is_on_field = matches!(raiser, Raiser::Link(link) if !link.fields.is_empty());
    if !is_on_save && !is_on_field && !execution.triggers.is_empty() {
        let triggers = text::join(&execution.triggers, "or");
        return format!("it fires on {triggers}, and that was not found to happen to {who}");
    }
    match &execution.run_if {
        Some(run_if) => format!("{who} does not get to it, or its Run If rules it out ({run_if})"),
        None => format!("{who} does not get to it"),
    }
}

//! The report of `explain` as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::content::ExplainReport;
use crate::access::explain::{
    Check, Explained, ExplainedRefusal, Explanation, Outcome, RefusalKind, Refused,
};
use crate::access::{Certainty, Perspective};
use crate::analysis::complaint::Diagnosis;
use crate::analysis::fixes::Fix;
use crate::model::{ErrorNumber, FieldId, Level};
use crate::report::formats::json::close_with_not_modelled;
use crate::support::json::JsonObjectWriter;

/// The question and its answer in the JSON, without the lists that follow them.
#[derive(Serialize)]
pub(crate) struct ExplanationJson<'a> {
    user: &'a str,
    form: &'a str,
    field_id: Option<FieldId>,
    field: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<&'a str>,
    access: Level,
    up_to: Level,
    /// Only a form or a link has this, since the question about those is yes or no.
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Certainty>,
    summary: String,
    perspective: Perspective,
    screen: ScreenJson,
}

/// The screen answer in the JSON.
#[derive(Serialize)]
struct ScreenJson {
    access: Level,
    up_to: Level,
    summary: String,
}

impl<'a> ExplanationJson<'a> {
    pub(crate) fn of(explanation: &'a Explanation) -> Self {
        let answer = explanation.answer;
        let about_form = Self {
            user: &explanation.subject,
            form: &explanation.form,
            field_id: None,
            field: None,
            link: None,
            access: answer.access,
            up_to: answer.up_to,
            verdict: Some(answer.reaches(Level::View)),
            summary: if explanation.perspective == Perspective::Screen {
                explanation.screen_summary()
            } else {
                explanation.summary.clone()
            },
            perspective: explanation.perspective,
            screen: ScreenJson {
                access: explanation.on_screen.answer.access,
                up_to: explanation.on_screen.answer.up_to,
                summary: explanation.screen_summary(),
            },
        };

        match &explanation.topic {
            Explained::Form => about_form,
            Explained::Field(id, name) => Self {
                field_id: Some(*id),
                field: Some(name),
                verdict: None,
                ..about_form
            },
            Explained::Link(name) | Explained::Guide(name) => Self {
                link: Some(name),
                ..about_form
            },
        }
    }
}

/// An item of `checks` in the JSON.
#[derive(Serialize)]
pub(super) struct CheckJson<'a> {
    gate: &'static str,
    object: &'a str,
    outcome: Outcome,
    detail: &'a str,
    assumed: bool,
}

impl<'a> CheckJson<'a> {
    pub(super) fn of(check: &'a Check) -> Self {
        Self {
            gate: check.gate.key,
            object: &check.object,
            outcome: check.outcome(),
            detail: &check.detail,
            assumed: !check.assumptions.is_empty(),
        }
    }
}

/// An item of `refusals` in the JSON.
#[derive(Serialize)]
struct RefusalJson<'a> {
    name: &'a str,
    kind: RefusalKind,
    refuses: Refused,
    error: ErrorNumber,
    text: &'a str,
    condition: &'a str,
    certain: bool,
    depends_on_user: bool,
}

impl<'a> RefusalJson<'a> {
    fn of(refusal: &'a ExplainedRefusal) -> Self {
        Self {
            name: &refusal.name,
            kind: refusal.kind,
            refuses: refusal.refuses,
            error: refusal.error.number,
            text: &refusal.error.text,
            condition: &refusal.condition,
            certain: refusal.is_certain,
            depends_on_user: refusal.depends_on_user,
        }
    }
}

/// An item of `set_fields` in the JSON.
#[derive(Serialize)]
struct AssignmentJson<'a> {
    target_id: Option<FieldId>,
    target: &'a str,
    sources: &'a [String],
    outcome: Outcome,
    detail: &'a str,
}

/// An item of `fixes` in the JSON.
#[derive(Serialize)]
struct FixJson<'a> {
    summary: String,
    edits: &'a [String],
    field_id: Option<FieldId>,
    gives: Level,
    effect: &'a str,
    opens_every_request: bool,
    other_users: usize,
    other_cells: usize,
    other_changes: usize,
}

impl<'a> FixJson<'a> {
    fn of(fix: &'a Fix) -> Self {
        Self {
            summary: fix.summary(),
            edits: &fix.steps,
            field_id: fix.row.field_id(),
            gives: fix.gives,
            effect: &fix.effect,
            opens_every_request: fix.opens_every_request,
            other_users: fix.other_subjects,
            other_cells: fix.other_cells,
            other_changes: fix.other_changes,
        }
    }
}

/// The `error` in the JSON.
#[derive(Serialize)]
struct DiagnosisJson<'a> {
    number: ErrorNumber,
    found: bool,
    gate: Option<&'static str>,
    summary: &'a str,
    other_cause: Option<&'a str>,
}

impl<'a> DiagnosisJson<'a> {
    fn of(diagnosis: &'a Diagnosis) -> Self {
        Self {
            number: diagnosis.number,
            found: diagnosis.is_found,
            gate: diagnosis.gate.map(|gate| gate.key),
            summary: &diagnosis.sentence,
            other_cause: diagnosis.other_cause.as_deref(),
        }
    }
}

/// All of the JSON that is no list.
#[derive(Serialize)]
struct HeadJson<'a> {
    #[serde(flatten)]
    explanation: ExplanationJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<DiagnosisJson<'a>>,
}

pub(super) fn write(out: &mut dyn Write, full: &ExplainReport) -> io::Result<()> {
    let ExplainReport {
        explanation,
        diagnosis,
        notes,
        fixes,
        advice,
        other_causes,
        is_about_taking_away: _,
    } = full;
    let head = HeadJson {
        explanation: ExplanationJson::of(explanation),
        error: diagnosis.as_ref().map(DiagnosisJson::of),
    };
    let mut report = JsonObjectWriter::open(out, &head)?;

    report.list("checks", explanation.checks.iter().map(CheckJson::of))?;

    if let Explained::Link(_) = explanation.topic {
        let assignments = explanation.assignments.iter();
        let set_fields = assignments.map(|assignment| AssignmentJson {
            target_id: assignment.target_id,
            target: &assignment.target,
            sources: &assignment.sources,
            outcome: assignment.arrives.into(),
            detail: &assignment.detail,
        });
        report.list("set_fields", set_fields)?;
    }

    report.list("refusals", explanation.refusals.iter().map(RefusalJson::of))?;
    report.list("warnings", notes.iter().chain(&explanation.warnings))?;

    let assumptions = explanation.assumptions();
    report.list("assumptions", assumptions.iter().map(ToString::to_string))?;
    report.list("fixes", fixes.iter().map(FixJson::of))?;
    report.list("advice", advice.iter())?;
    report.list("other_causes", other_causes.iter())?;
    report.close()
}

pub(super) fn write_diagnosis_alone(
    out: &mut dyn Write,
    user: &str,
    diagnosis: &Diagnosis,
) -> io::Result<()> {
    let head = json!({
        "user": user,
        "form": null,
        "summary": diagnosis.sentence,
        "error": DiagnosisJson::of(diagnosis),
        "checks": [],
        "refusals": [],
        "fixes": [],
    });
    close_with_not_modelled(JsonObjectWriter::open(out, &head)?)
}

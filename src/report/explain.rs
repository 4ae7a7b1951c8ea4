//! An explanation, with its fixes.

use std::io::{self, Write};

use serde::Serialize;

use super::formats::csv;
use super::formats::table::{TableLayout, TableValue};
use super::formats::text::widest;
use super::{Format, Output, Result, TextStyle, Tone};
use crate::access::Certainty;
use crate::access::explain::{Explained, Explanation, GateName, Outcome};
use crate::analysis::fixes::Fix;
use crate::model::{FieldId, Level};
use crate::support::json::Object;
use crate::support::word::Word;

pub(crate) fn write(explanation: &Explanation, fixes: &[Fix], output: Output) -> Result {
    match output.format {
        Format::Json => Ok(json(explanation, fixes, output.out)?),
        Format::Csv => csv::write(output.out, |tables| {
            tables.begin(&TableLayout {
                title: "",
                headers: &["gate", "object", "outcome", "detail"],
                frozen_columns: 0,
                expected_rows: 0,
            })?;
            explanation.checks.iter().try_for_each(|check| {
                tables.row(
                    &[
                        check.gate.word(),
                        &check.object,
                        check.outcome().word(),
                        &check.detail,
                    ]
                    .map(TableValue::text),
                )
            })
        }),
        _ => Ok(text(explanation, fixes, output.screen, output.out)?),
    }
}

/// As it goes to the clipboard.
pub(crate) fn plain_text(explanation: &Explanation, fixes: &[Fix]) -> String {
    let mut bytes = Vec::new();
    text(explanation, fixes, TextStyle::default(), &mut bytes)
        .expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

pub(super) fn text(
    explanation: &Explanation,
    fixes: &[Fix],
    screen: TextStyle,
    out: &mut dyn Write,
) -> io::Result<()> {
    const OUTCOME: usize = "conditional".len();
    screen.paragraph(out, Tone::Strong, &explanation.summary)?;
    writeln!(out)?;
    let titles = widest(explanation.checks.iter().map(|check| check.title.as_str())).min(28);
    for check in &explanation.checks {
        let outcome = check.outcome_for(explanation.ceiling);
        let lead = format!(
            "  {}  {}  ",
            screen.padded(outcome.into(), outcome.word(), OUTCOME),
            screen.padded(Tone::Plain, &check.title, titles)
        );
        let assumed = if check.assumptions.is_empty() {
            ""
        } else {
            " (assumed)"
        };
        let tone = if outcome == Outcome::Skipped {
            Tone::Muted
        } else {
            Tone::Plain
        };
        screen.beside(
            out,
            &lead,
            OUTCOME + titles + 6,
            tone,
            &format!("{}{assumed}", check.detail),
        )?;
    }
    if !explanation.assignments.is_empty() {
        screen.heading(out, "Set Fields, when the link runs")?;
    }
    for assignment in &explanation.assignments {
        let outcome = Outcome::from(assignment.arrives);
        let lead = format!(
            "  {}  ",
            screen.padded(outcome.into(), outcome.word(), OUTCOME)
        );
        screen.beside(
            out,
            &lead,
            OUTCOME + 4,
            Tone::Plain,
            &format!("{}: {}", assignment.heading(), assignment.detail),
        )?;
    }
    let assumptions = explanation.assumptions();
    if !assumptions.is_empty() {
        screen.heading(out, "Assumed")?;
    }
    assumptions
        .iter()
        .try_for_each(|assumption| screen.bullet(out, "-", Tone::Muted, &assumption.to_string()))?;
    if let Some(first) = fixes.first() {
        screen.heading(
            out,
            &format!("Fixes that {}, the narrowest first", first.goal),
        )?;
    }
    fixes.iter().zip(1..).try_for_each(|(fix, number)| {
        screen.bullet(
            out,
            &format!("{number}."),
            Tone::Good,
            &format!("{} ({})", fix.summary(), fix.effect),
        )
    })
}

#[derive(Serialize)]
pub(super) struct Head<'a> {
    user: &'a str,
    form: &'a str,
    field_id: Option<FieldId>,
    field: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<&'a str>,
    access: Level,
    up_to: Level,
    /// For a form or a link, where the question is yes or no.
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Certainty>,
    summary: &'a str,
}

impl<'a> Head<'a> {
    pub(super) fn of(explanation: &'a Explanation) -> Self {
        let (field_id, field, link) = match &explanation.topic {
            Explained::Field(id, name) => (Some(*id), Some(name.as_str()), None),
            Explained::Link(name) | Explained::Guide(name) => (None, None, Some(name.as_str())),
            Explained::Form => (None, None, None),
        };
        let Explanation {
            subject,
            form,
            answer,
            summary,
            ..
        } = explanation;
        let verdict = field.is_none().then(|| answer.reaches(Level::View));
        Self {
            user: subject,
            form,
            field_id,
            field,
            link,
            access: answer.access,
            up_to: answer.up_to,
            verdict,
            summary,
        }
    }
}

#[derive(Serialize)]
struct CheckRecord<'a> {
    gate: GateName,
    object: &'a str,
    outcome: Outcome,
    detail: &'a str,
    assumed: bool,
}

#[derive(Serialize)]
struct AssignmentRecord<'a> {
    target_id: Option<FieldId>,
    target: &'a str,
    sources: &'a [String],
    outcome: Outcome,
    detail: &'a str,
}

#[derive(Serialize)]
struct FixRecord<'a> {
    summary: String,
    edits: &'a [String],
    field_id: Option<FieldId>,
    gives: Level,
    effect: &'a str,
    other_users: usize,
    other_cells: usize,
}

fn json(explanation: &Explanation, fixes: &[Fix], out: &mut dyn Write) -> io::Result<()> {
    let mut top = Object::open(out, &Head::of(explanation))?;
    let checks = explanation.checks.iter().map(|check| CheckRecord {
        gate: check.gate,
        object: &check.object,
        outcome: check.outcome(),
        detail: &check.detail,
        assumed: !check.assumptions.is_empty(),
    });
    top.list("checks", checks)?;
    if matches!(explanation.topic, Explained::Link(_)) {
        let assignments = explanation.assignments.iter().map(|it| AssignmentRecord {
            target_id: it.target_id,
            target: &it.target,
            sources: &it.sources,
            outcome: it.arrives.into(),
            detail: &it.detail,
        });
        top.list("set_fields", assignments)?;
    }
    top.list(
        "assumptions",
        explanation.assumptions().iter().map(ToString::to_string),
    )?;
    let fixes = fixes.iter().map(|fix| FixRecord {
        summary: fix.summary(),
        edits: &fix.steps,
        field_id: fix.row.field_id(),
        gives: fix.gives,
        effect: &fix.effect,
        other_users: fix.other_subjects,
        other_cells: fix.other_cells,
    });
    top.list("fixes", fixes)?;
    top.close()
}

//! The report of `explain`: an answer, the gates that led to it, and its fixes.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::close_with_not_modelled;
use super::formats::text::{TextStyle, TextWriter, widest};
use super::not_modelled::{CAN_RAISE_ERRORS, Caveat};
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::explain::{
    Check, Explained, ExplainedRefusal, Explanation, Outcome, RefusalKind, Refused,
};
use crate::access::{Certainty, Perspective};
use crate::analysis::complaint::{Diagnosis, OtherCause};
use crate::analysis::fixes::Fix;
use crate::model::{ErrorNumber, FieldId, Level};
use crate::support::json::JsonObjectWriter;
use crate::support::word::Word;

/// The width of the longest word for an outcome.
const OUTCOME_WIDTH: usize = "conditional".len();
/// A longer title pushes its own detail to the right, rather than that of every check.
const MAX_TITLE_WIDTH: usize = 28;

const CSV_COLUMNS: [&str; 4] = ["gate", "object", "outcome", "detail"];

/// Large forms have hundreds of filters that validate data.
const MOST_REFUSALS: usize = 10;

/// An explanation, with all that `explain` says around it.
pub(crate) struct ExplainReport {
    pub(crate) explanation: Explanation,
    /// What raises the error that was reported, if one was.
    pub(crate) diagnosis: Option<Diagnosis>,
    /// Where what was typed could mean another user or field.
    pub(crate) notes: Vec<String>,
    pub(crate) fixes: Vec<Fix>,
    /// What would help, but is no edit that can be tried here.
    pub(crate) advice: Vec<String>,
    pub(crate) other_causes: Vec<OtherCause>,
    /// The user has too much, rather than too little.
    pub(crate) is_about_taking_away: bool,
}

impl ExplainReport {
    pub(crate) fn of(explanation: Explanation) -> Self {
        Self {
            explanation,
            diagnosis: None,
            notes: Vec::new(),
            fixes: Vec::new(),
            advice: Vec::new(),
            other_causes: Vec::new(),
            is_about_taking_away: false,
        }
    }
}

/// Writes an explanation. It has no HTML or Excel, and gets text there.
pub(crate) fn write(report: &ExplainReport, output: Output) -> Result {
    match output.format {
        OutputFormat::Csv => write_csv(output.out, &report.explanation)?,
        OutputFormat::Json => write_json(output.out, report)?,
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            write_report_text(&mut TextWriter::new(output.out, output.style), report)?;
        }
    }
    Ok(())
}

fn write_report_text(writer: &mut TextWriter, report: &ExplainReport) -> io::Result<()> {
    let explanation = &report.explanation;
    if let Some(diagnosis) = &report.diagnosis {
        writer.title(&diagnosis.sentence)?;
        writer.blank_line()?;
    }
    write_text(writer, explanation, &report.notes, &report.fixes)?;

    if !report.advice.is_empty() {
        writer.heading("Advice")?;
    }
    for advice in &report.advice {
        writer.bullet("-", Tone::Plain, advice)?;
    }

    if !report.other_causes.is_empty() {
        writer.heading("What else can stop the user, the likeliest first")?;
    }
    if let Some(cause) = report
        .diagnosis
        .as_ref()
        .and_then(|diagnosis| diagnosis.other_cause.as_ref())
    {
        writer.bullet("-", Tone::Muted, cause)?;
    }
    for OtherCause {
        cause,
        where_to_look,
    } in &report.other_causes
    {
        writer.bullet(
            "-",
            Tone::Muted,
            &format!("{cause} (check: {where_to_look})"),
        )?;
    }

    let caveat = if report.is_about_taking_away {
        Caveat::OthersMaySee
    } else {
        caveat(explanation)
    };
    writer.not_modelled(caveat.seen_from(explanation.perspective))
}

/// For an error that leads to no form, so that there is no explanation.
pub(crate) fn write_diagnosis_alone(user: &str, diagnosis: &Diagnosis, output: Output) -> Result {
    match output.format {
        OutputFormat::Csv => {
            CsvWriter::begin(output.out, &CSV_COLUMNS)?;
        }
        OutputFormat::Json => {
            let head = json!({ "user": user, "form": null, "summary": diagnosis.sentence, "error": DiagnosisJson::of(diagnosis), "checks": [], "refusals": [], "fixes": [] });
            close_with_not_modelled(JsonObjectWriter::open(output.out, &head)?)?;
        }
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            let mut writer = TextWriter::new(output.out, output.style);
            writer.title(&diagnosis.sentence)?;
            writer.heading("Not modelled, and so a possible cause")?;
            for cause in diagnosis
                .other_cause
                .as_deref()
                .into_iter()
                .chain(CAN_RAISE_ERRORS)
            {
                writer.bullet("-", Tone::Muted, cause)?;
            }
        }
    }
    Ok(())
}

/// A no reassures as much as a yes does: that this user cannot see the data.
fn caveat(explanation: &Explanation) -> Caveat {
    if explanation.answer.up_to == Level::None {
        Caveat::OthersMaySee
    } else {
        Caveat::MayStillBeStopped
    }
}

/// The text without colour or wrapping, as it goes to the clipboard.
pub(crate) fn plain_text(explanation: &Explanation, fixes: &[Fix]) -> String {
    styled_text(explanation, fixes, TextStyle::default())
}

/// The text as a string, for a report that quotes it.
pub(super) fn styled_text(explanation: &Explanation, fixes: &[Fix], style: TextStyle) -> String {
    let mut bytes = Vec::new();
    let mut writer = TextWriter::new(&mut bytes, style);
    write_text(&mut writer, explanation, &[], fixes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

fn write_text(
    writer: &mut TextWriter,
    explanation: &Explanation,
    notes: &[String],
    fixes: &[Fix],
) -> io::Result<()> {
    writer.title(&explanation.summary)?;
    for note in notes {
        writer.paragraph(Tone::Odd, note)?;
    }
    for remark in explanation.remarks() {
        writer.paragraph(Tone::Odd, remark)?;
    }
    writer.blank_line()?;
    write_checks(writer, explanation, &explanation.checks)?;
    if !explanation.further_checks().is_empty() {
        writer.heading("On the screen")?;
        write_checks(writer, explanation, explanation.further_checks())?;
    }
    write_refusals(writer, explanation)?;
    write_limits(writer, explanation)?;
    write_assignments(writer, explanation)?;
    write_assumptions(writer, explanation)?;
    write_fixes(writer, fixes)
}

/// Writes the checks in three columns: outcome, title and detail.
fn write_checks(
    writer: &mut TextWriter,
    explanation: &Explanation,
    checks: &[Check],
) -> io::Result<()> {
    let titles = explanation.checks.iter().map(|check| check.title.as_str());
    let title_width = widest(titles).min(MAX_TITLE_WIDTH);
    let indent = 2 + OUTCOME_WIDTH + 2 + title_width + 2;

    for check in checks {
        let outcome = check.outcome_for(explanation.ceiling);
        let title = writer.style.padded(Tone::Plain, &check.title, title_width);
        let lead = format!("  {}  {title}  ", outcome_column(writer.style, outcome));

        let mut detail = check.detail.clone();
        if !check.assumptions.is_empty() {
            detail.push_str(" (assumed)");
        }
        let tone = if outcome == Outcome::Skipped {
            Tone::Muted
        } else {
            Tone::Plain
        };
        writer.beside(&lead, indent, tone, &detail)?;
    }
    Ok(())
}

fn write_refusals(writer: &mut TextWriter, explanation: &Explanation) -> io::Result<()> {
    for (heading, refusals) in explanation.open_refusals() {
        writer.heading(heading)?;
        for refusal in refusals.iter().take(MOST_REFUSALS) {
            writer.bullet("-", Tone::Muted, &refusal.with_text())?;
        }
        if refusals.len() > MOST_REFUSALS {
            let more = format!(
                "and {} more, which --format json lists",
                refusals.len() - MOST_REFUSALS
            );
            writer.bullet("-", Tone::Muted, &more)?;
        }
    }
    Ok(())
}

fn write_limits(writer: &mut TextWriter, explanation: &Explanation) -> io::Result<()> {
    let limits = explanation.screen_limits();
    if !limits.is_empty() {
        writer.heading("Not considered")?;
    }
    for limit in limits {
        writer.bullet("-", Tone::Muted, limit)?;
    }
    Ok(())
}

/// Writes whether each value that an active link sets will arrive.
fn write_assignments(writer: &mut TextWriter, explanation: &Explanation) -> io::Result<()> {
    if explanation.assignments.is_empty() {
        return Ok(());
    }

    writer.heading("Set Fields, when the link runs")?;
    for assignment in &explanation.assignments {
        let outcome = Outcome::from(assignment.arrives);
        let lead = format!("  {}  ", outcome_column(writer.style, outcome));
        let words = format!("{}: {}", assignment.heading(), assignment.detail);
        writer.beside(&lead, 2 + OUTCOME_WIDTH + 2, Tone::Plain, &words)?;
    }
    Ok(())
}

fn outcome_column(style: TextStyle, outcome: Outcome) -> String {
    style.padded(outcome.into(), outcome.word(), OUTCOME_WIDTH)
}

fn write_assumptions(writer: &mut TextWriter, explanation: &Explanation) -> io::Result<()> {
    let assumptions = explanation.assumptions();
    if assumptions.is_empty() {
        return Ok(());
    }

    writer.heading("Assumed")?;
    for assumption in assumptions {
        writer.bullet("-", Tone::Muted, &assumption.to_string())?;
    }
    Ok(())
}

fn write_fixes(writer: &mut TextWriter, fixes: &[Fix]) -> io::Result<()> {
    let Some(first) = fixes.first() else {
        return Ok(());
    };

    writer.heading(&format!("Fixes that {}, the narrowest first", first.goal))?;
    for (number, fix) in (1..).zip(fixes) {
        let words = format!("{} ({})", fix.summary(), fix.effect);
        writer.bullet(&format!("{number}."), Tone::Good, &words)?;
    }
    Ok(())
}

fn write_csv(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_COLUMNS)?;
    for check in &explanation.checks {
        csv.text_row(&[
            check.gate.key,
            &check.object,
            check.outcome().word(),
            &check.detail,
        ])?;
    }
    Ok(())
}

/// The question and its answer in the JSON, without the lists that follow them.
#[derive(Serialize)]
pub(super) struct ExplanationJson<'a> {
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
    pub(super) fn of(explanation: &'a Explanation) -> Self {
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
struct CheckJson<'a> {
    gate: &'static str,
    object: &'a str,
    outcome: Outcome,
    detail: &'a str,
    assumed: bool,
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

fn write_json(out: &mut dyn Write, full: &ExplainReport) -> io::Result<()> {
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

    let checks = explanation.checks.iter().map(|check| CheckJson {
        gate: check.gate.key,
        object: &check.object,
        outcome: check.outcome(),
        detail: &check.detail,
        assumed: !check.assumptions.is_empty(),
    });
    report.list("checks", checks)?;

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

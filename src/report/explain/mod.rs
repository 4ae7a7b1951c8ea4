//! The report of `explain`: an answer, the gates that led to it, and its fixes.

mod content;
mod json;
mod lines;
pub(crate) mod web_service;

pub(crate) use content::ExplainReport;
pub(super) use json::ExplanationJson;

use std::io;

use lines::{
    CSV_COLUMNS, OUTCOME_WIDTH, outcome_column, write_assumptions, write_checks, write_csv,
};

use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::text::{TextStyle, TextWriter};
use super::not_modelled::{CAN_RAISE_ERRORS, Caveat};
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::explain::{Explanation, Outcome};
use crate::analysis::complaint::{Diagnosis, OtherCause};
use crate::analysis::fixes::Fix;
use crate::model::Level;

/// Large forms have hundreds of filters that validate data.
const MOST_REFUSALS: usize = 10;

/// Writes an explanation. It has no HTML or Excel, and gets text there.
pub(crate) fn write(report: &ExplainReport, output: Output) -> Result {
    match output.format {
        OutputFormat::Csv => write_csv(output.out, &report.explanation.checks)?,
        OutputFormat::Json => json::write(output.out, report)?,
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
            json::write_diagnosis_alone(output.out, user, diagnosis)?;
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
    let checks = &explanation.checks;
    write_checks(writer, checks, checks, explanation.ceiling)?;
    if !explanation.further_checks().is_empty() {
        writer.heading("On the screen")?;
        write_checks(
            writer,
            explanation.further_checks(),
            checks,
            explanation.ceiling,
        )?;
    }
    write_refusals(writer, explanation)?;
    write_limits(writer, explanation)?;
    write_assignments(writer, explanation)?;
    write_assumptions(writer, &explanation.assumptions())?;
    write_fixes(writer, fixes)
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

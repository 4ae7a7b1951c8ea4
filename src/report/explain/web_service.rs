//! The report of `explain` on a web service.

use std::io::{self, Write};

use serde_json::json;

use super::json::CheckJson;
use super::lines::{write_assumptions, write_checks, write_csv};
use crate::access::ServiceExplanation;
use crate::model::Level;
use crate::report::error::Result;
use crate::report::formats::json::close_with_not_modelled;
use crate::report::formats::text::TextWriter;
use crate::report::not_modelled::Caveat;
use crate::report::output::{Output, OutputFormat};
use crate::report::tone::Tone;
use crate::support::json::JsonObjectWriter;

/// `notes` follow the summary. This report has no HTML or Excel, and gets text there.
pub(crate) fn write(explanation: &ServiceExplanation, notes: &[String], output: Output) -> Result {
    match output.format {
        OutputFormat::Csv => write_csv(output.out, &explanation.checks)?,
        OutputFormat::Json => write_json(output.out, explanation, notes)?,
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            write_text(
                &mut TextWriter::new(output.out, output.style),
                explanation,
                notes,
            )?;
        }
    }
    Ok(())
}

fn write_text(
    writer: &mut TextWriter,
    explanation: &ServiceExplanation,
    notes: &[String],
) -> io::Result<()> {
    writer.title(&explanation.summary())?;
    for note in notes {
        writer.paragraph(Tone::Odd, note)?;
    }
    writer.blank_line()?;

    let checks = &explanation.checks;
    write_checks(writer, checks, checks, Level::View)?;
    write_assumptions(writer, &explanation.assumptions)?;
    writer.not_modelled(Caveat::WebService)
}

fn write_json(
    out: &mut dyn Write,
    explanation: &ServiceExplanation,
    notes: &[String],
) -> io::Result<()> {
    let head = json!({
        "user": explanation.subject,
        "form": null,
        "web_service": explanation.service,
        "access": explanation.answer.access,
        "up_to": explanation.answer.up_to,
        "verdict": explanation.verdict(),
        "summary": explanation.summary(),
    });
    let mut report = JsonObjectWriter::open(out, &head)?;
    report.list("checks", explanation.checks.iter().map(CheckJson::of))?;

    let notes = notes.iter().map(String::as_str);
    report.list("warnings", notes.chain([Caveat::WebService.line()]))?;
    let assumptions = explanation.assumptions.iter();
    report.list("assumptions", assumptions.map(ToString::to_string))?;
    close_with_not_modelled(report)
}

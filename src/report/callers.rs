//! The report of `who` on a web service: its stored list, and who may call it.

use std::io::{self, Write};

use serde_json::json;

use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::close_with_not_modelled;
use super::formats::text::{TextWriter, widest};
use super::not_modelled::Caveat;
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::Certainty;
use crate::access::explain::Outcome;
use crate::analysis::callers::{CallerList, ServiceCaller};
use crate::support::json::JsonObjectWriter;
use crate::support::text;
use crate::support::word::Word;

const CSV_HEADERS: [&str; 4] = ["web_service", "user", "verdict", "through"];

/// The width of the longest word for a caller's verdict.
const VERDICT_WIDTH: usize = "unknown".len();

/// Lists the callers whose verdict is at least `least`. The summary counts the others too.
///
/// This report has no HTML or Excel, and gets text there.
pub(crate) fn write(list: &CallerList, least: Certainty, output: Output) -> Result {
    let mut listed: Vec<&ServiceCaller> = list.callers.iter().collect();
    listed.retain(|caller| caller.verdict >= least);

    match output.format {
        OutputFormat::Csv => write_csv(output.out, list, &listed)?,
        OutputFormat::Json => write_json(output.out, list, &listed)?,
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            write_text(
                &mut TextWriter::new(output.out, output.style),
                list,
                &listed,
            )?;
        }
    }
    Ok(())
}

fn summary(list: &CallerList) -> String {
    let sure = text::number(list.count(Certainty::Always));
    let total = text::count(list.total, &list.kind.to_string());
    let mut words = format!(
        "{sure} of {total} can call the web service {}",
        list.service.name
    );

    let unknown = list.count(Certainty::Unknown);
    if unknown > 0 {
        words += &format!(", and for {} more it is unknown", text::number(unknown));
    }
    words + "."
}

fn write_text(
    writer: &mut TextWriter,
    list: &CallerList,
    listed: &[&ServiceCaller],
) -> io::Result<()> {
    writer.title(&summary(list))?;

    let service = list.service;
    let mut entries = Vec::new();
    for (grantee, visibility) in service.permissions.iter() {
        let name = list.model.describe(grantee, service.application.as_ref());
        entries.push(format!("{name} ({visibility})"));
    }
    if entries.is_empty() {
        writer.paragraph(
            Tone::Plain,
            "Its list is empty, so only administrators can.",
        )?;
    } else {
        writer.paragraph(Tone::Plain, &format!("Its list: {}.", entries.join(", ")))?;
    }

    if !listed.is_empty() {
        writer.blank_line()?;
    }
    let width = widest(listed.iter().map(|caller| caller.label.as_str()));
    for caller in listed {
        let tone = Outcome::from(caller.verdict).into();
        let verdict = writer
            .style
            .padded(tone, caller.verdict.word(), VERDICT_WIDTH);
        let label = writer.style.padded(Tone::Plain, &caller.label, width);
        let indent = 2 + VERDICT_WIDTH + 2 + width + 2;
        writer.beside(
            &format!("  {verdict}  {label}  "),
            indent,
            Tone::Muted,
            &caller.through,
        )?;
    }

    if !list.assumptions.is_empty() {
        writer.heading("Assumed")?;
    }
    for assumption in &list.assumptions {
        writer.bullet("-", Tone::Muted, &assumption.to_string())?;
    }
    writer.not_modelled(Caveat::WebService)
}

fn write_csv(out: &mut dyn Write, list: &CallerList, listed: &[&ServiceCaller]) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    for caller in listed {
        csv.text_row(&[
            &list.service.name,
            &caller.label,
            caller.verdict.word(),
            &caller.through,
        ])?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, list: &CallerList, listed: &[&ServiceCaller]) -> io::Result<()> {
    let service = list.service;
    let head = json!({ "web_service": service.name, "summary": summary(list) });
    let mut report = JsonObjectWriter::open(out, &head)?;

    report.begin_list("permissions")?;
    for (grantee, visibility) in service.permissions.iter() {
        let name = list.model.describe(grantee, service.application.as_ref());
        report.item(&json!({ "id": grantee.number(), "name": name, "level": visibility }))?;
    }
    report.end_list()?;

    report.begin_list("users")?;
    for caller in listed {
        report.item(&json!({
            "user": caller.label,
            "verdict": caller.verdict,
            "through": caller.through,
        }))?;
    }
    report.end_list()?;

    report.list("warnings", [Caveat::WebService.line()])?;
    report.list(
        "assumptions",
        list.assumptions.iter().map(ToString::to_string),
    )?;
    close_with_not_modelled(report)
}

//! The audit as text: the first few findings of each rule, and what to do about them.

use std::io;

use super::content::{AuditReport, by_rule, reach};
use crate::analysis::acceptance::AcceptedFinding;
use crate::analysis::audit::{Finding, Rule};
use crate::report::about::About;
use crate::report::formats::text::TextWriter;
use crate::report::not_modelled::Caveat;
use crate::report::output::ListLength;
use crate::report::tone::Tone;
use crate::support::text;
use crate::support::word::Word;

/// How many findings the text shows for each rule, unless all are asked for.
const SHOWN_PER_RULE: usize = 3;

/// What lines up a further line with the words of a bullet.
const UNDER_BULLET: &str = "    ";

pub(super) fn write(
    writer: &mut TextWriter,
    report: &AuditReport,
    about: &About,
) -> io::Result<()> {
    let forms = report.audited_forms(about.model);
    writer.title(&format!("Audit of {forms}: {}", report.tally()))?;

    for (rule, of_rule) in by_rule(&report.findings.open) {
        write_rule_heading(writer, rule)?;
        write_open_findings(writer, report, of_rule)?;
        writer.bullet("To do:", Tone::Calm, rule.advice())?;
    }
    write_accepted(writer, &report.findings.accepted)?;
    write_not_found(writer, report)?;

    if !about.scope.is_empty() {
        writer.blank_line()?;
        writer.paragraph(Tone::Muted, &format!("{}.", about.scope.join(". ")))?;
    }
    writer.cautions(&about.gaps)?;
    writer.not_modelled(Caveat::Audit)
}

fn write_rule_heading(writer: &mut TextWriter, rule: Rule) -> io::Result<()> {
    let severity = rule.severity();
    let label = format!("{severity}:");
    let lead = format!("{} ", writer.style.paint(severity.into(), &label));
    let indent = severity.word().len() + ": ".len();
    let words = format!("{rule} [{}]", rule.word());

    writer.blank_line()?;
    writer.beside(&lead, indent, Tone::Strong, &words)
}

/// Writes the findings of one rule. One that counts in spite of an acceptance is never left out.
fn write_open_findings(
    writer: &mut TextWriter,
    report: &AuditReport,
    of_rule: &[Finding],
) -> io::Result<()> {
    let is_whole = report.length == ListLength::Whole;
    // The line "and 1 more" would take the room of the one finding that it hides.
    let shows_all = is_whole || of_rule.len() <= SHOWN_PER_RULE + 1;

    let mut hidden = 0;
    for (position, finding) in of_rule.iter().enumerate() {
        let reopening = report.reopening_words(finding);
        if !shows_all && position >= SHOWN_PER_RULE && reopening.is_none() {
            hidden += 1;
            continue;
        }

        write_message(writer, finding)?;
        if let Some(words) = reopening {
            write_under_bullet(writer, Tone::Caution, &words)?;
        }
        if is_whole || report.policy.is_some() {
            write_id(writer, finding)?;
        }
    }

    if hidden > 0 {
        let words = format!("and {} more; --all lists them", text::number(hidden));
        writer.bullet("-", Tone::Muted, &words)?;
    }
    Ok(())
}

fn write_accepted(writer: &mut TextWriter, accepted: &[AcceptedFinding]) -> io::Result<()> {
    if !accepted.is_empty() {
        writer.heading("Accepted")?;
    }
    for AcceptedFinding {
        finding,
        acceptance,
    } in accepted
    {
        write_message(writer, finding)?;
        let words = format!("Accepted until {}: {}", acceptance.until, acceptance.why);
        write_under_bullet(writer, Tone::Calm, &words)?;
        write_id(writer, finding)?;
    }
    Ok(())
}

fn write_not_found(writer: &mut TextWriter, report: &AuditReport) -> io::Result<()> {
    let sentences = report.not_found_sentences();
    if !sentences.is_empty() {
        writer.heading("No longer found")?;
    }
    for sentence in sentences {
        writer.bullet("-", Tone::Muted, &sentence)?;
    }
    Ok(())
}

fn write_message(writer: &mut TextWriter, finding: &Finding) -> io::Result<()> {
    let words = format!("{}{}", finding.message, reach(finding));
    writer.bullet("-", Tone::Muted, &words)
}

fn write_under_bullet(writer: &mut TextWriter, tone: Tone, words: &str) -> io::Result<()> {
    writer.beside(UNDER_BULLET, UNDER_BULLET.len(), tone, words)
}

/// An ID is there to be copied, so it is never wrapped.
fn write_id(writer: &mut TextWriter, finding: &Finding) -> io::Result<()> {
    let width = writer.style.width.take();
    let result = write_under_bullet(writer, Tone::Muted, &format!("id: {}", finding.id));
    writer.style.width = width;
    result
}

//! The verdicts as text, with the explanations and the fixes of each failure.

use std::io;

use super::tally;
use crate::access::Perspective;
use crate::access::explain::Explanation;
use crate::analysis::expect::{Excess, ExpectedBound, SubjectFixes, Verdict};
use crate::report::about::About;
use crate::report::explain;
use crate::report::formats::text::TextWriter;
use crate::report::not_modelled::Caveat;
use crate::report::tone::Tone;
use crate::support::text;
use crate::support::word::Word;

/// The text keeps this margin for the words "ok" and "FAILED".
const MARGIN: &str = "       ";

/// How many of the objects that a pattern fails on get a line of their own.
const MAX_FAILING_SHOWN: usize = 10;

pub(super) fn write(
    writer: &mut TextWriter,
    file: &str,
    verdicts: &[Verdict],
    about: &About,
) -> io::Result<()> {
    for verdict in verdicts {
        write_verdict(writer, file, verdict)?;
    }
    writer.heading(&tally::summary(verdicts))?;
    writer.cautions(&about.gaps)?;
    writer.cautions(&about.screen_gaps)?;
    write_caveats(writer, verdicts)
}

/// Ends with a line for each perspective that some expectation has.
fn write_caveats(writer: &mut TextWriter, verdicts: &[Verdict]) -> io::Result<()> {
    let mut written = Vec::new();
    for &perspective in Perspective::ALL {
        let own: Vec<&Verdict> = verdicts
            .iter()
            .filter(|verdict| verdict.perspective == perspective)
            .collect();
        let caveat = caveat(&own).seen_from(perspective);
        if !own.is_empty() && !written.contains(&caveat) {
            writer.not_modelled(caveat)?;
            written.push(caveat);
        }
    }
    Ok(())
}

fn caveat(verdicts: &[&Verdict]) -> Caveat {
    if verdicts
        .iter()
        .all(|verdict| verdict.bound == ExpectedBound::Ceiling)
    {
        Caveat::OthersMaySee
    } else if verdicts
        .iter()
        .all(|verdict| verdict.bound == ExpectedBound::Floor)
    {
        Caveat::MayStillBeStopped
    } else {
        Caveat::Both
    }
}

fn write_verdict(writer: &mut TextWriter, file: &str, verdict: &Verdict) -> io::Result<()> {
    let Some(failure) = &verdict.failure else {
        let lead = writer.style.padded(Tone::Good, "ok", MARGIN.len());
        writer.beside(&lead, MARGIN.len(), Tone::Plain, &verdict.statement)?;
        if let Some(elsewhere) = &verdict.elsewhere {
            let words = format!("It would fail elsewhere: {elsewhere}");
            writer.beside(MARGIN, MARGIN.len(), Tone::Caution, &words)?;
        }
        return write_notes(writer, verdict);
    };

    let lead = writer.style.padded(Tone::Bad, "FAILED", MARGIN.len());
    let words = format!("{} ({file}:{}): {failure}", verdict.statement, verdict.line);
    writer.beside(&lead, MARGIN.len(), Tone::Strong, &words)?;

    if let Some(why) = &verdict.why {
        writer.beside(MARGIN, MARGIN.len(), Tone::Muted, why)?;
    }
    write_notes(writer, verdict)?;
    if verdict.is_pattern {
        write_failing(writer, verdict)?;
    }
    for explanation in &verdict.explanations {
        write_explanation(writer, explanation)?;
    }
    match &verdict.excess {
        Some(excess) => write_excess(writer, verdict, excess),
        None => Ok(()),
    }
}

fn write_notes(writer: &mut TextWriter, verdict: &Verdict) -> io::Result<()> {
    for note in &verdict.notes {
        writer.beside(MARGIN, MARGIN.len(), Tone::Muted, note)?;
    }
    Ok(())
}

fn write_failing(writer: &mut TextWriter, verdict: &Verdict) -> io::Result<()> {
    let lead = format!("{MARGIN}- ");
    for object in verdict.failing.iter().take(MAX_FAILING_SHOWN) {
        let words = format!("{}: {}", object.description, object.found);
        writer.beside(&lead, lead.len(), Tone::Plain, &words)?;
    }
    if verdict.failing.len() <= MAX_FAILING_SHOWN {
        return Ok(());
    }

    let rest = text::number(verdict.failing.len() - MAX_FAILING_SHOWN);
    let words = format!("and {rest} more, which --format json, html and xlsx list");
    writer.beside(&lead, lead.len(), Tone::Muted, &words)
}

fn write_excess(writer: &mut TextWriter, verdict: &Verdict, excess: &Excess) -> io::Result<()> {
    if verdict.failing.len() > 1 && !excess.tried.is_empty() {
        let words = format!("Fixes were sought for {} alone.", excess.object);
        writer.beside(MARGIN, MARGIN.len(), Tone::Muted, &words)?;
    }
    for tried in &excess.tried {
        write_fixes(writer, tried)?;
    }
    if excess.tried.len() == excess.count {
        return Ok(());
    }

    let words = format!(
        "Fixes were sought for {} of {} with too much access. For any other, run explain with --at-most.",
        excess.tried.len(),
        text::number(excess.count)
    );
    writer.beside(MARGIN, MARGIN.len(), Tone::Muted, &words)
}

/// Writes the fixes for one subject, or the advice if there are none.
fn write_fixes(writer: &mut TextWriter, tried: &SubjectFixes) -> io::Result<()> {
    let Some(first) = tried.fixes.first() else {
        let advice = tried.advice.join(" ");
        let words = format!("No fix is offered for {}. {advice}", tried.subject);
        return writer.beside(MARGIN, MARGIN.len(), Tone::Caution, &words);
    };

    let heading = format!(
        "Fixes for {} that {}, the narrowest first",
        tried.subject, first.goal
    );
    writer.beside(MARGIN, MARGIN.len(), Tone::Strong, &heading)?;
    for (number, fix) in (1..).zip(&tried.fixes) {
        let mark = format!("  {number}. ");
        let lead = format!("{MARGIN}{}", writer.style.paint(Tone::Good, &mark));
        let words = format!("{} ({})", fix.summary(), fix.effect);
        writer.beside(&lead, MARGIN.len() + mark.len(), Tone::Plain, &words)?;
    }
    Ok(())
}

/// Writes an explanation beside the margin, and without its blank lines.
fn write_explanation(writer: &mut TextWriter, explanation: &Explanation) -> io::Result<()> {
    let style = writer.style.indented(MARGIN.len());
    for line in explain::styled_text(explanation, &[], style).lines() {
        if !line.is_empty() {
            writeln!(writer.out, "{MARGIN}{line}")?;
        }
    }
    Ok(())
}

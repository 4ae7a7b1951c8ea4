//! The lines on checks and assumptions, which every kind of explanation has.

use std::io::{self, Write};

use crate::access::explain::{Assumption, Check, Outcome};
use crate::model::Level;
use crate::report::formats::csv::CsvWriter;
use crate::report::formats::text::{TextStyle, TextWriter, widest};
use crate::report::tone::Tone;
use crate::support::word::Word;

/// The width of the longest word for an outcome.
pub(super) const OUTCOME_WIDTH: usize = "conditional".len();
/// A longer title pushes its own detail to the right, rather than that of every check.
const MAX_TITLE_WIDTH: usize = 28;

pub(super) const CSV_COLUMNS: [&str; 4] = ["gate", "object", "outcome", "detail"];

/// Writes the checks in three columns: outcome, title and detail. The titles of `aligned_with` set
/// the width, and `ceiling` is the most that anybody can have.
pub(super) fn write_checks(
    writer: &mut TextWriter,
    checks: &[Check],
    aligned_with: &[Check],
    ceiling: Level,
) -> io::Result<()> {
    let titles = aligned_with.iter().map(|check| check.title.as_str());
    let title_width = widest(titles).min(MAX_TITLE_WIDTH);
    let indent = 2 + OUTCOME_WIDTH + 2 + title_width + 2;

    for check in checks {
        let outcome = check.outcome_for(ceiling);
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

pub(super) fn outcome_column(style: TextStyle, outcome: Outcome) -> String {
    style.padded(outcome.into(), outcome.word(), OUTCOME_WIDTH)
}

pub(super) fn write_assumptions(
    writer: &mut TextWriter,
    assumptions: &[Assumption],
) -> io::Result<()> {
    if assumptions.is_empty() {
        return Ok(());
    }

    writer.heading("Assumed")?;
    for assumption in assumptions {
        writer.bullet("-", Tone::Muted, &assumption.to_string())?;
    }
    Ok(())
}

pub(super) fn write_csv(out: &mut dyn Write, checks: &[Check]) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_COLUMNS)?;
    for check in checks {
        csv.text_row(&[
            check.gate.key,
            &check.object,
            check.outcome().word(),
            &check.detail,
        ])?;
    }
    Ok(())
}

//! The report of `check`: the verdict on each expectation in a file.
//!
//! `text`, `json` and `tables` write one format each, and `tally` counts for them.

mod json;
mod tables;
mod tally;
mod text;

use std::io::{self, Write};

use super::about::About;
use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::text::TextWriter;
use super::formats::{excel, html};
use super::not_modelled;
use super::output::{Output, OutputFormat};
use crate::access::{ObjectDoubt, Perspective};
use crate::analysis::expect::Verdict;
use crate::model::Model;
use crate::source::Loaded;
use crate::support::OrderedSet;

const CSV_HEADERS: [&str; 9] = [
    "line",
    "result",
    "expectation",
    "found",
    "why",
    "elsewhere",
    "matched",
    "at_fault",
    "notes",
];

/// What the expectations about the screen could not consider.
pub(crate) fn screen_gaps(model: &Model, verdicts: &[Verdict]) -> Vec<String> {
    let mut names = OrderedSet::default();
    for verdict in verdicts {
        if verdict.perspective == Perspective::Screen {
            names.extend(&verdict.forms);
        }
    }
    if names.is_empty() {
        return Vec::new();
    }

    let forms = names.into_iter().filter_map(|name| model.forms.get(name));
    not_modelled::screen_gaps(Perspective::Screen, model, forms)
}

/// What the sources lack, and what is in doubt about the forms that were judged.
fn gaps(model: &Model, verdicts: &[Verdict]) -> Vec<String> {
    let names: OrderedSet<_> = verdicts.iter().flat_map(|verdict| &verdict.forms).collect();
    let forms = names.into_iter().filter_map(|name| model.forms.get(name));
    not_modelled::gap_sentences(model, &ObjectDoubt::bearing_on(model, forms))
}

/// Writes the verdicts on the expectations in `file`.
pub(crate) fn write(
    file: &str,
    loaded: &Loaded,
    verdicts: &[Verdict],
    screen_gaps: &[String],
    output: Output,
) -> Result {
    let about = about(file, loaded, verdicts, screen_gaps);
    match output.format {
        OutputFormat::Text => {
            let mut writer = TextWriter::new(output.out, output.style);
            text::write(&mut writer, file, verdicts, &about)?;
        }
        OutputFormat::Csv => write_csv(output.out, verdicts)?,
        OutputFormat::Json => json::write(output.out, verdicts, &about)?,
        OutputFormat::Html => html::write(output.out, &about, |out| tables::write(out, verdicts))?,
        OutputFormat::Excel => {
            excel::write(output.out, &about, |out| tables::write(out, verdicts))?
        }
    }
    Ok(())
}

fn about<'a>(
    file: &str,
    loaded: &'a Loaded,
    verdicts: &[Verdict],
    screen_gaps: &[String],
) -> About<'a> {
    let gaps = gaps(&loaded.model, verdicts);
    let result = match tally::count_failed(verdicts) {
        0 if !gaps.is_empty() => "Policy met, but the sources have gaps",
        0 => "Policy met",
        _ => "Policy not met",
    };
    let mut about = About::new(&format!("{result}: {}", tally::summary(verdicts)), loaded);
    about.verdict = tally::failures(verdicts);
    about.scope = vec![
        format!("The expectations in {file}"),
        "Each says which requests and clients it is about, and whether it is about the screen"
            .to_owned(),
        "An answer that is unknown never meets an expectation".to_owned(),
    ];
    about.gaps = gaps;
    about.screen_gaps = screen_gaps.to_vec();
    about
}

fn write_csv(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    for verdict in verdicts {
        let result = match verdict.failure {
            Some(_) => "failed",
            None => "passed",
        };
        let at_fault = verdict
            .at_fault
            .iter()
            .map(|subject| subject.label.as_str());
        let at_fault: Vec<&str> = at_fault.collect();

        csv.text_row(&[
            &verdict.line.to_string(),
            result,
            &verdict.statement,
            verdict.failure.as_deref().unwrap_or_default(),
            verdict.why.as_deref().unwrap_or_default(),
            verdict.elsewhere.as_deref().unwrap_or_default(),
            &verdict.matched.to_string(),
            &at_fault.join("; "),
            &verdict.notes.join(" "),
        ])?;
    }
    Ok(())
}

//! The verdicts on a file of expectations.

use serde::Serialize;

use super::explain::{self, Head};
use super::formats::csv;
use super::formats::table::{TableLayout, TableValue};
use super::{Format, Output, Result, TextStyle, Tone};
use crate::analysis::expect::Verdict;
use crate::support::json::Object;
use crate::support::text;

pub(crate) fn write(
    file: &str,
    verdicts: &[Verdict],
    Output {
        out,
        format,
        screen,
        ..
    }: Output,
) -> Result {
    let failed = verdicts
        .iter()
        .filter(|verdict| verdict.failure.is_some())
        .count();
    match format {
        Format::Csv => csv::write(out, |tables| {
            tables.begin(&TableLayout {
                title: "",
                headers: &["line", "result", "expectation", "found", "why"],
                frozen_columns: 0,
                expected_rows: 0,
            })?;
            verdicts.iter().try_for_each(|it| {
                let result = if it.failure.is_some() {
                    "failed"
                } else {
                    "passed"
                };
                let [found, why] =
                    [&it.failure, &it.why].map(|words| words.as_deref().unwrap_or_default());
                tables.row(
                    &[&it.line.to_string(), result, &it.statement, found, why]
                        .map(TableValue::text),
                )
            })
        }),
        Format::Json => {
            #[derive(Serialize)]
            struct Record<'a> {
                line: usize,
                passed: bool,
                expectation: &'a str,
                why: Option<&'a str>,
                found: Option<&'a str>,
                explanations: Vec<Head<'a>>,
            }
            let records = verdicts.iter().map(|it| Record {
                line: it.line,
                passed: it.failure.is_none(),
                expectation: &it.statement,
                why: it.why.as_deref(),
                found: it.failure.as_deref(),
                explanations: it.explanations.iter().map(Head::of).collect(),
            });
            let mut top = Object::open(
                out,
                &serde_json::json!({ "passed": verdicts.len() - failed, "failed": failed }),
            )?;
            top.list("expectations", records)?;
            Ok(top.close()?)
        }
        _ => {
            for verdict in verdicts {
                let Some(failure) = &verdict.failure else {
                    screen.beside(
                        out,
                        &screen.padded(Tone::Good, "ok", 7),
                        7,
                        Tone::Plain,
                        &verdict.statement,
                    )?;
                    continue;
                };
                let words = format!("{} ({file}:{}): {failure}", verdict.statement, verdict.line);
                screen.beside(
                    out,
                    &screen.padded(Tone::Bad, "FAILED", 7),
                    7,
                    Tone::Strong,
                    &words,
                )?;
                verdict
                    .why
                    .iter()
                    .try_for_each(|why| screen.beside(out, "       ", 7, Tone::Muted, why))?;
                for explanation in &verdict.explanations {
                    let mut lines = Vec::new();
                    explain::text(
                        explanation,
                        &[],
                        TextStyle {
                            width: screen.width.map(|it| it.saturating_sub(7)),
                            ..screen
                        },
                        &mut lines,
                    )?;
                    let lines = String::from_utf8_lossy(&lines);
                    lines
                        .lines()
                        .filter(|line| !line.is_empty())
                        .try_for_each(|line| writeln!(out, "       {line}"))?;
                }
            }
            Ok(screen.heading(
                out,
                &format!(
                    "{} checked, {failed} failed",
                    text::count(verdicts.len(), "expectation")
                ),
            )?)
        }
    }
}

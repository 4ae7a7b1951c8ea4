//! The report of `check`: the verdict on each expectation in a file.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::error::Result;
use super::explain::{self, ExplanationJson};
use super::formats::csv::CsvWriter;
use super::formats::json::{close_with_not_modelled, list_screen_gaps};
use super::formats::text::TextWriter;
use super::not_modelled::{self, Caveat};
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::Perspective;
use crate::access::explain::Explanation;
use crate::analysis::expect::{Excess, ExpectedBound, SubjectFixes, Verdict};
use crate::analysis::fixes::Fix;
use crate::model::{Level, Model};
use crate::support::json::JsonObjectWriter;
use crate::support::word::Word;
use crate::support::{OrderedSet, text};

/// The text keeps this margin for the words "ok" and "FAILED".
const MARGIN: &str = "       ";

const CSV_HEADERS: [&str; 6] = ["line", "result", "expectation", "found", "why", "elsewhere"];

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

/// Writes the verdicts on the expectations in `file`. They have no HTML or Excel, and get text
/// there.
pub(crate) fn write(
    file: &str,
    verdicts: &[Verdict],
    screen_gaps: &[String],
    output: Output,
) -> Result {
    match output.format {
        OutputFormat::Csv => write_csv(output.out, verdicts)?,
        OutputFormat::Json => write_json(output.out, verdicts, screen_gaps)?,
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            let mut writer = TextWriter::new(output.out, output.style);
            write_text(&mut writer, file, verdicts)?;
            writer.screen_gaps(screen_gaps)?;
            write_caveats(&mut writer, verdicts)?;
        }
    }
    Ok(())
}

fn count_failed(verdicts: &[Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|verdict| verdict.failure.is_some())
        .count()
}

fn count_failing_elsewhere(verdicts: &[Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|verdict| verdict.elsewhere.is_some())
        .count()
}

fn write_text(writer: &mut TextWriter, file: &str, verdicts: &[Verdict]) -> io::Result<()> {
    for verdict in verdicts {
        write_verdict(writer, file, verdict)?;
    }

    let checked = text::count(verdicts.len(), "expectation");
    let failed = count_failed(verdicts);
    let mut summary = format!("{checked} checked, {failed} failed");
    let fail_elsewhere = count_failing_elsewhere(verdicts);
    if fail_elsewhere > 0 {
        summary.push_str(&format!(", {fail_elsewhere} would fail elsewhere"));
    }
    writer.heading(&summary)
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
        return Ok(());
    };

    let lead = writer.style.padded(Tone::Bad, "FAILED", MARGIN.len());
    let words = format!("{} ({file}:{}): {failure}", verdict.statement, verdict.line);
    writer.beside(&lead, MARGIN.len(), Tone::Strong, &words)?;

    if let Some(why) = &verdict.why {
        writer.beside(MARGIN, MARGIN.len(), Tone::Muted, why)?;
    }
    for explanation in &verdict.explanations {
        write_explanation(writer, explanation)?;
    }
    match &verdict.excess {
        Some(excess) => write_excess(writer, excess),
        None => Ok(()),
    }
}

fn write_excess(writer: &mut TextWriter, excess: &Excess) -> io::Result<()> {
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

fn write_csv(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    for verdict in verdicts {
        let result = match verdict.failure {
            Some(_) => "failed",
            None => "passed",
        };
        csv.text_row(&[
            &verdict.line.to_string(),
            result,
            &verdict.statement,
            verdict.failure.as_deref().unwrap_or_default(),
            verdict.why.as_deref().unwrap_or_default(),
            verdict.elsewhere.as_deref().unwrap_or_default(),
        ])?;
    }
    Ok(())
}

/// An item of `expectations` in the JSON.
#[derive(Serialize)]
struct VerdictJson<'a> {
    line: usize,
    passed: bool,
    expectation: &'a str,
    perspective: Perspective,
    why: Option<&'a str>,
    found: Option<&'a str>,
    elsewhere: Option<&'a str>,
    explanations: Vec<ExplanationJson<'a>>,
    /// How many subjects have too much.
    too_much: usize,
    /// Those of them for whom fixes were sought.
    tried: Vec<SubjectFixesJson<'a>>,
}

impl<'a> VerdictJson<'a> {
    fn of(verdict: &'a Verdict) -> Self {
        let explanations = verdict.explanations.iter().map(ExplanationJson::of);
        let excess = verdict.excess.as_ref();
        let tried = excess.map_or(&[][..], |excess| &excess.tried);
        Self {
            line: verdict.line,
            passed: verdict.failure.is_none(),
            expectation: &verdict.statement,
            perspective: verdict.perspective,
            why: verdict.why.as_deref(),
            found: verdict.failure.as_deref(),
            elsewhere: verdict.elsewhere.as_deref(),
            explanations: explanations.collect(),
            too_much: excess.map_or(0, |excess| excess.count),
            tried: tried.iter().map(SubjectFixesJson::of).collect(),
        }
    }
}

/// An item of `tried` in the JSON.
#[derive(Serialize)]
struct SubjectFixesJson<'a> {
    subject: &'a str,
    fixes: Vec<RevocationJson<'a>>,
    advice: &'a [String],
}

impl<'a> SubjectFixesJson<'a> {
    fn of(tried: &'a SubjectFixes) -> Self {
        Self {
            subject: &tried.subject,
            fixes: tried.fixes.iter().map(RevocationJson::of).collect(),
            advice: &tried.advice,
        }
    }
}

/// An item of `fixes` in the JSON. Its keys are among those that `explain` gives a fix.
#[derive(Serialize)]
struct RevocationJson<'a> {
    summary: String,
    edits: &'a [String],
    gives: Level,
    effect: &'a str,
    other_users: usize,
}

impl<'a> RevocationJson<'a> {
    fn of(fix: &'a Fix) -> Self {
        Self {
            summary: fix.summary(),
            edits: &fix.steps,
            gives: fix.gives,
            effect: &fix.effect,
            other_users: fix.other_subjects,
        }
    }
}

fn write_json(out: &mut dyn Write, verdicts: &[Verdict], screen_gaps: &[String]) -> io::Result<()> {
    let failed = count_failed(verdicts);
    let totals = json!({ "passed": verdicts.len() - failed, "failed": failed });

    let mut report = JsonObjectWriter::open(out, &totals)?;
    report.list("expectations", verdicts.iter().map(VerdictJson::of))?;
    list_screen_gaps(&mut report, screen_gaps)?;
    close_with_not_modelled(report)
}

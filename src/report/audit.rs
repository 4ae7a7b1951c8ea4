//! The report of an audit: its findings, grouped by rule.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::about::About;
use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::close_with_not_modelled;
use super::formats::table::{TableLayout, TableValue, TableWriter};
use super::formats::text::TextWriter;
use super::formats::{excel, html};
use super::not_modelled::Caveat;
use super::output::{ListLength, Output, OutputFormat};
use super::tone::Tone;
use crate::analysis::audit::{Finding, Rule, Severity};
use crate::model::{FieldId, Form, Model, Name};
use crate::support::json::JsonObjectWriter;
use crate::support::text;
use crate::support::word::Word;

/// How many findings the text shows for each rule, unless all are asked for.
const SHOWN_PER_RULE: usize = 3;

/// Each severity with the noun that counts it, the worst first.
const SEVERITY_NOUNS: [(Severity, &str); 3] = [
    (Severity::Error, "error"),
    (Severity::Warning, "warning"),
    (Severity::Info, "note"),
];

const CSV_HEADERS: [&str; 7] = [
    "rule", "severity", "message", "form", "field_id", "users", "advice",
];
const EXCEL_HEADERS: [&str; 7] = [
    "Rule",
    "Severity",
    "Finding",
    "Form",
    "Field ID",
    "Users",
    "What to do",
];

/// Writes the findings of an audit of all forms.
pub(crate) fn write(
    findings: &[Finding],
    length: ListLength,
    output: Output,
    about: &About,
) -> Result {
    write_for(None, findings, length, output, about)
}

/// Writes the findings of an audit of `only_form`, or else of all forms.
pub(crate) fn write_for(
    only_form: Option<&Form>,
    findings: &[Finding],
    length: ListLength,
    output: Output,
    about: &About,
) -> Result {
    match output.format {
        OutputFormat::Text => {
            let mut writer = TextWriter::new(output.out, output.style);
            write_text(&mut writer, only_form, findings, length, about)?;
        }
        OutputFormat::Csv => write_csv(output.out, findings)?,
        OutputFormat::Json => write_json(output.out, findings, about)?,
        OutputFormat::Html => html::write(output.out, about, |tables| {
            write_summary_table(tables, findings)?;
            write_table_per_rule(tables, findings)
        })?,
        OutputFormat::Excel => excel::write(output.out, about, |tables| {
            write_summary_table(tables, findings)?;
            write_findings_table(tables, findings)
        })?,
    }
    Ok(())
}

/// The lines of scope that hold for any audit of `model`, whatever was asked.
pub(crate) fn standing_scope(model: &Model) -> Vec<String> {
    let mut scope = vec!["Containers are judged on each form's default view".to_owned()];
    if model.users.is_empty() {
        scope.push("Each group or role is judged as held alone".to_owned());
    }
    scope
}

/// Counts findings by severity, as in `1 error, 12 warnings and 3 notes`.
pub(crate) fn tally(findings: &[Finding]) -> String {
    if findings.is_empty() {
        return "no findings".to_owned();
    }

    let mut counts = Vec::new();
    for (severity, noun) in SEVERITY_NOUNS {
        let count = findings
            .iter()
            .filter(|finding| finding.rule.severity() == severity)
            .count();
        if count > 0 {
            counts.push(text::count(count, noun));
        }
    }
    text::join(counts, "and")
}

/// Each rule with its findings. An audit returns the findings of one rule next to each other.
pub(crate) fn by_rule(findings: &[Finding]) -> impl Iterator<Item = (Rule, &[Finding])> {
    findings
        .chunk_by(|first, second| first.rule == second.rule)
        .map(|of_rule| (of_rule[0].rule, of_rule))
}

/// What follows a finding's message if it touches any users, as in ` (4 users)`.
pub(crate) fn reach(finding: &Finding) -> String {
    match finding.users {
        None | Some(0) => String::new(),
        Some(users) => format!(" ({})", text::count(users, "user")),
    }
}

fn write_text(
    writer: &mut TextWriter,
    only_form: Option<&Form>,
    findings: &[Finding],
    length: ListLength,
    about: &About,
) -> io::Result<()> {
    let forms = match only_form {
        Some(form) => format!("the form {}", form.name),
        None => text::count(about.model.forms.len(), "form"),
    };
    writer.title(&format!("Audit of {forms}: {}", tally(findings)))?;

    for (rule, of_rule) in by_rule(findings) {
        write_rule_heading(writer, rule)?;

        // The line "and 1 more" would take the room of the one finding that it hides.
        let shown = if length == ListLength::Whole || of_rule.len() <= SHOWN_PER_RULE + 1 {
            of_rule.len()
        } else {
            SHOWN_PER_RULE
        };
        for finding in &of_rule[..shown] {
            let words = format!("{}{}", finding.message, reach(finding));
            writer.bullet("-", Tone::Muted, &words)?;
        }
        if shown < of_rule.len() {
            let hidden = text::number(of_rule.len() - shown);
            let words = format!("and {hidden} more; --all lists them");
            writer.bullet("-", Tone::Muted, &words)?;
        }

        writer.bullet("To do:", Tone::Calm, rule.advice())?;
    }

    if !about.scope.is_empty() {
        writer.blank_line()?;
        writer.paragraph(Tone::Muted, &format!("{}.", about.scope.join(". ")))?;
    }
    writer.not_modelled(Caveat::Both)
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

fn write_csv(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    for finding in findings {
        csv.row(&finding_row(finding))?;
    }
    Ok(())
}

/// An item of `findings` in the JSON.
#[derive(Serialize)]
struct FindingJson<'a> {
    rule: Rule,
    severity: Severity,
    message: &'a str,
    form: Option<&'a str>,
    /// The first of `field_ids`.
    field_id: Option<FieldId>,
    field_ids: &'a [FieldId],
    links: &'a [Name],
    users: Option<usize>,
    advice: &'static str,
}

impl<'a> FindingJson<'a> {
    fn of(finding: &'a Finding) -> Self {
        Self {
            rule: finding.rule,
            severity: finding.rule.severity(),
            message: &finding.message,
            form: finding.form.as_deref(),
            field_id: finding.fields.first().copied(),
            field_ids: &finding.fields,
            links: &finding.links,
            users: finding.users,
            advice: finding.rule.advice(),
        }
    }
}

fn write_json(out: &mut dyn Write, findings: &[Finding], about: &About) -> io::Result<()> {
    let mut report = JsonObjectWriter::open(out, &json!({ "scope": about.scope }))?;
    report.list("findings", findings.iter().map(FindingJson::of))?;
    close_with_not_modelled(report)
}

/// Writes a row for each rule that found something.
fn write_summary_table(tables: &mut dyn TableWriter, findings: &[Finding]) -> Result {
    tables.begin(&TableLayout {
        title: "Summary",
        headers: &["Severity", "Rule", "Meaning", "Findings", "What to do"],
        frozen_columns: 0,
        expected_rows: Rule::ALL.len(),
    })?;

    if findings.is_empty() {
        return tables.row(&[
            TableValue::Empty,
            TableValue::Empty,
            TableValue::text("No findings"),
            TableValue::count(0),
            TableValue::Empty,
        ]);
    }
    for (rule, of_rule) in by_rule(findings) {
        tables.row(&[
            severity_value(rule),
            TableValue::Word(rule.word(), Tone::Plain),
            TableValue::text(rule.label()),
            TableValue::count(of_rule.len()),
            TableValue::text(rule.advice()),
        ])?;
    }
    Ok(())
}

/// A page is read from top to bottom, so each rule gets its own heading and table.
fn write_table_per_rule(tables: &mut dyn TableWriter, findings: &[Finding]) -> Result {
    for (rule, of_rule) in by_rule(findings) {
        tables.begin(&TableLayout {
            title: &format!("{rule} ({})", rule.word()),
            headers: &["Finding", "Users"],
            frozen_columns: 0,
            expected_rows: of_rule.len(),
        })?;
        for finding in of_rule {
            tables.row(&[TableValue::text(&finding.message), users_value(finding)])?;
        }
    }
    Ok(())
}

/// A workbook is sorted and filtered, so all findings share one table.
fn write_findings_table(tables: &mut dyn TableWriter, findings: &[Finding]) -> Result {
    tables.begin(&TableLayout {
        title: "Findings",
        headers: &EXCEL_HEADERS,
        frozen_columns: 1,
        expected_rows: findings.len(),
    })?;
    for finding in findings {
        tables.row(&finding_row(finding))?;
    }
    Ok(())
}

/// The row of a finding, under either [`CSV_HEADERS`] or [`EXCEL_HEADERS`].
fn finding_row(finding: &Finding) -> [TableValue<'_>; 7] {
    let form = finding.form.as_deref();
    let first_field = finding.fields.first().copied();
    [
        TableValue::text(finding.rule.word()),
        severity_value(finding.rule),
        TableValue::text(&finding.message),
        form.map_or(TableValue::Empty, TableValue::text),
        first_field.map_or(TableValue::Empty, TableValue::from),
        users_value(finding),
        TableValue::text(finding.rule.advice()),
    ]
}

fn severity_value(rule: Rule) -> TableValue<'static> {
    let severity = rule.severity();
    TableValue::Word(severity.word(), severity.into())
}

fn users_value(finding: &Finding) -> TableValue<'static> {
    finding.users.map_or(TableValue::Empty, TableValue::count)
}

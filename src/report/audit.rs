//! Findings.

use serde::Serialize;

use super::formats::table::{TableLayout, TableValue, TableWriter};
use super::{About, Format, NOT_MODELLED, Output, Result, Tone};
use crate::analysis::audit::{Finding, Rule, Severity};
use crate::model::{FieldId, Name};
use crate::support::json::Object;
use crate::support::text;
use crate::support::word::Word;

/// Findings that text shows for each rule, unless all are asked for.
const SHOWN_PER_RULE: usize = 3;

/// `1 error, 12 warnings and 3 notes`.
pub(crate) fn tally(findings: &[Finding]) -> String {
    let counts = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Info, "note"),
    ];
    let counts = counts.map(|(severity, noun)| {
        (
            findings
                .iter()
                .filter(|it| it.rule.severity() == severity)
                .count(),
            noun,
        )
    });
    let counted = text::join(
        counts
            .into_iter()
            .filter(|&(n, _)| n > 0)
            .map(|(n, noun)| text::count(n, noun)),
        "and",
    );
    if findings.is_empty() {
        "no findings".to_owned()
    } else {
        counted
    }
}

pub(crate) fn by_rule(findings: &[Finding]) -> impl Iterator<Item = (Rule, &[Finding])> {
    findings
        .chunk_by(|a, b| a.rule == b.rule)
        .map(|same| (same[0].rule, same))
}

/// ` (4 users)`, where any are touched.
pub(crate) fn reach(finding: &Finding) -> String {
    finding
        .users
        .filter(|&users| users > 0)
        .map_or(String::new(), |users| {
            format!(" ({})", text::count(users, "user"))
        })
}

pub(crate) fn write(findings: &[Finding], show_all: bool, output: Output, about: &About) -> Result {
    match output.format {
        Format::Text => text(findings, show_all, output, about),
        Format::Json => json(findings, output),
        Format::Csv => output.tables(about, |tables| {
            rows(
                findings,
                tables,
                "",
                &[
                    "rule", "severity", "message", "form", "field_id", "users", "advice",
                ],
            )
        }),
        Format::Html => output.tables(about, |tables| {
            summary(findings, tables)?;
            for (rule, same) in by_rule(findings) {
                tables.begin(&TableLayout {
                    title: &format!("{rule} ({})", rule.word()),
                    headers: &["Finding", "Users"],
                    frozen_columns: 0,
                    expected_rows: 0,
                })?;
                same.iter()
                    .try_for_each(|it| tables.row(&[TableValue::text(&it.message), users(it)]))?;
            }
            Ok(())
        }),
        Format::Excel => output.tables(about, |tables| {
            summary(findings, tables)?;
            rows(
                findings,
                tables,
                "Findings",
                &[
                    "Rule",
                    "Severity",
                    "Finding",
                    "Form",
                    "Field ID",
                    "Users",
                    "What to do",
                ],
            )
        }),
    }
}

fn users(finding: &Finding) -> TableValue<'static> {
    finding
        .users
        .map_or(TableValue::Empty, |users| TableValue::Number(users as u64))
}

fn severity(rule: Rule) -> TableValue<'static> {
    TableValue::Word(rule.severity().word(), rule.severity().into())
}

fn summary(findings: &[Finding], tables: &mut dyn TableWriter) -> Result {
    let headers = ["Severity", "Rule", "Meaning", "Findings", "What to do"];
    tables.begin(&TableLayout {
        title: "Summary",
        headers: &headers,
        frozen_columns: 0,
        expected_rows: Rule::ALL.len(),
    })?;
    if findings.is_empty() {
        return tables.row(&[
            TableValue::Empty,
            TableValue::Empty,
            TableValue::text("No findings"),
            TableValue::Number(0),
            TableValue::Empty,
        ]);
    }
    by_rule(findings).try_for_each(|(rule, same)| {
        let name = TableValue::Word(rule.word(), Tone::Plain);
        tables.row(&[
            severity(rule),
            name,
            TableValue::text(rule.label()),
            TableValue::Number(same.len() as u64),
            TableValue::text(rule.advice()),
        ])
    })
}

fn rows(
    findings: &[Finding],
    tables: &mut dyn TableWriter,
    title: &str,
    headers: &[&str],
) -> Result {
    tables.begin(&TableLayout {
        title,
        headers,
        frozen_columns: 1,
        expected_rows: findings.len(),
    })?;
    findings.iter().try_for_each(|it| {
        let form = it
            .form
            .as_deref()
            .map_or(TableValue::Empty, TableValue::text);
        let field = it
            .fields
            .first()
            .map_or(TableValue::Empty, |id| TableValue::Number(id.0.into()));
        tables.row(&[
            TableValue::text(it.rule.word()),
            severity(it.rule),
            TableValue::text(&it.message),
            form,
            field,
            users(it),
            TableValue::text(it.rule.advice()),
        ])
    })
}

fn json(findings: &[Finding], output: Output) -> Result {
    #[derive(Serialize)]
    struct Record<'a> {
        rule: Rule,
        severity: Severity,
        message: &'a str,
        form: Option<&'a str>,
        field_id: Option<FieldId>,
        field_ids: &'a [FieldId],
        links: &'a [Name],
        users: Option<usize>,
        advice: &'static str,
    }
    let records = findings.iter().map(|it| Record {
        rule: it.rule,
        severity: it.rule.severity(),
        message: &it.message,
        form: it.form.as_deref(),
        field_id: it.fields.first().copied(),
        field_ids: &it.fields,
        links: &it.links,
        users: it.users,
        advice: it.rule.advice(),
    });
    let mut top = Object::open(output.out, &serde_json::Map::new())?;
    top.list("findings", records)?;
    top.list("not_modelled", NOT_MODELLED)?;
    Ok(top.close()?)
}

fn text(
    findings: &[Finding],
    show_all: bool,
    Output { out, screen, .. }: Output,
    about: &About,
) -> Result {
    let forms = text::count(about.model.forms.len(), "form");
    screen.paragraph(
        out,
        Tone::Strong,
        &format!("Audit of {forms}: {}", tally(findings)),
    )?;
    for (rule, same) in by_rule(findings) {
        let severity = rule.severity();
        let lead = format!(
            "\n{} ",
            screen.paint(severity.into(), &format!("{severity}:"))
        );
        screen.beside(
            out,
            &lead,
            severity.word().len() + 2,
            Tone::Strong,
            &format!("{rule} [{}]", rule.word()),
        )?;
        let shown = if show_all || same.len() <= SHOWN_PER_RULE + 1 {
            same.len()
        } else {
            SHOWN_PER_RULE
        };
        same[..shown].iter().try_for_each(|it| {
            screen.bullet(
                out,
                "-",
                Tone::Muted,
                &format!("{}{}", it.message, reach(it)),
            )
        })?;
        if shown < same.len() {
            screen.bullet(
                out,
                "-",
                Tone::Muted,
                &format!(
                    "and {} more; --all lists them",
                    text::number(same.len() - shown)
                ),
            )?;
        }
        screen.bullet(out, "To do:", Tone::Calm, rule.advice())?;
    }
    Ok(screen.foot(out)?)
}

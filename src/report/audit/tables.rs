//! The audit as HTML and as Excel.

use std::io::Write;

use super::content::{AuditReport, by_rule, finding_row, severity_value, users_value};
use super::details::{DETAIL_HEADERS, DetailsBuilder, FindingDetails};
use super::verdict;
use crate::access::Subject;
use crate::analysis::audit::{Finding, Rule};
use crate::report::about::About;
use crate::report::error::Result;
use crate::report::formats::table::{TableLayout, TableValue, TableWriter};
use crate::report::formats::{excel, html};
use crate::report::name_lists::NameLists;
use crate::report::tone::Tone;
use crate::support::word::Word;

/// The headers of [`finding_row`] in a workbook.
const EXCEL_HEADERS: [&str; 8] = [
    "Rule",
    "Severity",
    "Finding",
    "Form",
    "Field ID",
    "Users",
    "What to do",
    "ID",
];

const REOPENING_HEADER: &str = "Earlier acceptance";

pub(super) fn write_html(out: &mut dyn Write, report: &AuditReport, about: &About) -> Result {
    let audit = AuditTables::new(report, about);
    html::write(out, &audit.about, |tables| {
        write_summary_table(tables, &report.findings.open)?;
        audit.write_table_per_rule(tables)?;
        audit.write_further_tables(tables)
    })
}

pub(super) fn write_excel(
    out: &mut (dyn Write + Send),
    report: &AuditReport,
    about: &About,
) -> Result {
    let audit = AuditTables::new(report, about);
    excel::write(out, &audit.about, |tables| {
        write_summary_table(tables, &report.findings.open)?;
        audit.write_findings_table(tables)?;
        audit.write_further_tables(tables)
    })
}

/// An audit with all of its lists spelled out.
struct AuditTables<'a> {
    report: &'a AuditReport<'a>,
    about: About<'a>,
    open: Vec<FindingDetails<'a>>,
    accepted: Vec<FindingDetails<'a>>,
    lists: NameLists,
}

impl<'a> AuditTables<'a> {
    fn new(report: &'a AuditReport, about: &About<'a>) -> Self {
        let users = Subject::users(about.model);
        let mut builder = DetailsBuilder::new(about.model, &users);

        // The gravest findings come first, and so are the first to get room for their lists.
        let mut open = Vec::new();
        for finding in &report.findings.open {
            open.push(builder.details(finding));
        }
        let mut accepted = Vec::new();
        for item in &report.findings.accepted {
            accepted.push(builder.details(&item.finding));
        }

        let about = About {
            verdict: verdict::sentences(report, about.model, builder.lists_left_out),
            legend: verdict::legend(),
            own_answer: Some(verdict::ANSWER),
            ..about.clone()
        };
        Self {
            report,
            about,
            open,
            accepted,
            lists: builder.lists,
        }
    }

    /// A page is read from top to bottom, so each rule gets its own heading and table.
    fn write_table_per_rule(&self, tables: &mut dyn TableWriter) -> Result {
        for of_rule in self
            .open
            .chunk_by(|first, second| first.finding.rule == second.finding.rule)
        {
            let mut rows = Vec::new();
            for details in of_rule {
                let finding = details.finding;
                let mut row = vec![TableValue::text(&finding.message), users_value(finding)];
                row.extend(details.columns().map(text_or_empty));
                row.push(self.reopening_value(finding));
                row.push(TableValue::text(finding.id.as_str()));
                rows.push(row);
            }

            let rule = of_rule[0].finding.rule;
            let title = format!("{rule} ({}, {})", rule.severity(), rule.word());
            let mut headers = vec!["Finding", "Users"];
            headers.extend(DETAIL_HEADERS);
            headers.extend([REOPENING_HEADER, "ID"]);
            write_without_empty_columns(tables, &title, headers, rows)?;
        }
        Ok(())
    }

    /// A workbook is sorted and filtered, so all open findings share one table.
    fn write_findings_table(&self, tables: &mut dyn TableWriter) -> Result {
        let mut headers = EXCEL_HEADERS.to_vec();
        headers.extend(DETAIL_HEADERS);
        if self.report.policy.is_some() {
            headers.push(REOPENING_HEADER);
        }
        tables.begin(&TableLayout {
            title: "Findings",
            headers: &headers,
            frozen_columns: 1,
            expected_rows: self.open.len(),
        })?;

        for details in &self.open {
            let mut row = finding_row(details.finding);
            row.extend(details.columns().map(text_or_empty));
            if self.report.policy.is_some() {
                row.push(self.reopening_value(details.finding));
            }
            tables.row(&row)?;
        }
        Ok(())
    }

    fn reopening_value(&self, finding: &Finding) -> TableValue<'static> {
        match self.report.reopening_words(finding) {
            Some(words) => TableValue::text(words),
            None => TableValue::Empty,
        }
    }

    /// Writes the tables that follow the open findings. One without a row is left out.
    fn write_further_tables(&self, tables: &mut dyn TableWriter) -> Result {
        self.write_accepted_table(tables)?;
        self.write_not_found_table(tables)?;
        self.lists.write(tables)
    }

    fn write_accepted_table(&self, tables: &mut dyn TableWriter) -> Result {
        let mut rows = Vec::new();
        for (accepted, details) in self.report.findings.accepted.iter().zip(&self.accepted) {
            let finding = &accepted.finding;
            let mut row = vec![
                severity_value(finding.rule),
                TableValue::text(&finding.message),
                TableValue::text(&accepted.acceptance.why),
                TableValue::text(accepted.acceptance.until.to_string()),
                TableValue::text(finding.id.as_str()),
                users_value(finding),
            ];
            row.extend(details.columns().map(text_or_empty));
            rows.push(row);
        }

        let mut headers = vec!["Severity", "Finding", "Why", "Until", "ID", "Users"];
        headers.extend(DETAIL_HEADERS);
        write_without_empty_columns(tables, "Accepted", headers, rows)
    }

    fn write_not_found_table(&self, tables: &mut dyn TableWriter) -> Result {
        let not_found = &self.report.findings.not_found;
        let mut rows = Vec::new();
        for (unmatched, sentence) in not_found.iter().zip(self.report.not_found_sentences()) {
            rows.push(vec![
                TableValue::text(sentence),
                TableValue::text(&unmatched.acceptance.why),
                TableValue::text(unmatched.acceptance.until.to_string()),
            ]);
        }
        let headers = vec!["Acceptance", "Why", "Until"];
        write_without_empty_columns(tables, "No longer found", headers, rows)
    }
}

fn text_or_empty(words: &str) -> TableValue<'_> {
    if words.is_empty() {
        TableValue::Empty
    } else {
        TableValue::text(words)
    }
}

/// Writes a table without the columns that no row fills. Without any row, writes nothing.
fn write_without_empty_columns(
    tables: &mut dyn TableWriter,
    title: &str,
    mut headers: Vec<&str>,
    mut rows: Vec<Vec<TableValue>>,
) -> Result {
    if rows.is_empty() {
        return Ok(());
    }
    for column in (0..headers.len()).rev() {
        if rows
            .iter()
            .all(|row| matches!(row[column], TableValue::Empty))
        {
            headers.remove(column);
            for row in &mut rows {
                row.remove(column);
            }
        }
    }

    tables.begin(&TableLayout {
        title,
        headers: &headers,
        frozen_columns: 0,
        expected_rows: rows.len(),
    })?;
    for row in &rows {
        tables.row(row)?;
    }
    Ok(())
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
            TableValue::text("No open findings"),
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

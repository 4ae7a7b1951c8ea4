//! The audit as CSV: a row for each finding, with the accepted ones last.

use std::io::{self, Write};

use super::content::{AuditReport, finding_row};
use crate::analysis::expect::Acceptance;
use crate::report::formats::csv::CsvWriter;
use crate::report::formats::table::TableValue;

const HEADERS: [&str; 8] = [
    "rule", "severity", "message", "form", "field_id", "users", "advice", "id",
];

/// These follow when a file of accepted findings is given.
const ACCEPTANCE_HEADERS: [&str; 3] = ["status", "until", "why"];

pub(super) fn write(out: &mut dyn Write, report: &AuditReport) -> io::Result<()> {
    let mut headers = HEADERS.to_vec();
    if report.policy.is_some() {
        headers.extend(ACCEPTANCE_HEADERS);
    }
    let mut csv = CsvWriter::begin(out, &headers)?;

    for finding in &report.findings.open {
        let mut row = finding_row(finding);
        if let Some(acceptance) = report.expired(finding) {
            row.extend(acceptance_columns("expired", acceptance));
        } else if let Some(outgrown) = report.outgrown(finding) {
            row.extend(acceptance_columns("outgrown", &outgrown.acceptance));
        } else if report.policy.is_some() {
            row.extend([
                TableValue::text("open"),
                TableValue::Empty,
                TableValue::Empty,
            ]);
        }
        csv.row(&row)?;
    }
    for accepted in &report.findings.accepted {
        let mut row = finding_row(&accepted.finding);
        row.extend(acceptance_columns("accepted", &accepted.acceptance));
        csv.row(&row)?;
    }
    Ok(())
}

/// The values under [`ACCEPTANCE_HEADERS`].
fn acceptance_columns<'a>(status: &'a str, acceptance: &'a Acceptance) -> [TableValue<'a>; 3] {
    [
        TableValue::text(status),
        TableValue::text(acceptance.until.to_string()),
        TableValue::text(&acceptance.why),
    ]
}

//! The list of users as a table: CSV for scripts, and the sheet for sign-off.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};

use super::summary::UserReview;
use super::text::describe_changes;
use crate::analysis::users::{AccountStatus, UserRow};
use crate::report::error::Result;
use crate::report::formats::csv::CsvWriter;
use crate::report::formats::table::{TableLayout, TableValue, TableWriter};
use crate::report::tone::Tone;
use crate::support::word::Word;

const CSV_HEADERS: [&str; 13] = [
    "user",
    "name",
    "status",
    "license",
    "privilege",
    "groups",
    "roles",
    "forms",
    "fields_view",
    "fields_change",
    "flags",
    "change",
    "unknown",
];

const SHEET_HEADERS: [&str; 13] = [
    "User",
    "Name",
    "Status",
    "Licence",
    "Privilege",
    "Groups",
    "Roles",
    "Forms",
    "Can view",
    "Can change",
    "Flags",
    "Since last review",
    "Unknown",
];

/// The columns that the reviewer fills in.
const SIGN_OFF_HEADERS: [&str; 3] = ["Decision", "Reviewer", "Date"];

const DECISIONS: &[&str] = &["Keep", "Reduce", "Remove"];

pub(super) fn write_csv(review: &UserReview, out: &mut dyn Write) -> io::Result<()> {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    for row in &review.list.rows {
        let license = row.license.map_or("", Word::word);
        csv.row(&values(review, row, license, ";"))?;
    }
    Ok(())
}

/// Writes the sheet. A column that no row fills is left out, which leaves room to sign.
pub(super) fn fill(review: &UserReview, tables: &mut dyn TableWriter) -> Result {
    let columns = filled_columns(review);
    let mut headers: Vec<&str> = columns
        .iter()
        .map(|&column| SHEET_HEADERS[column])
        .collect();
    headers.extend(SIGN_OFF_HEADERS);
    tables.begin(&TableLayout {
        title: "Users",
        headers: &headers,
        frozen_columns: 1,
        expected_rows: review.list.rows.len(),
    })?;

    for row in &review.list.rows {
        let all = sheet_values(review, row);
        let mut values: Vec<_> = columns.iter().map(|&column| all[column].clone()).collect();
        values.extend([
            TableValue::ToFillIn { choices: DECISIONS },
            TableValue::ToFillIn { choices: &[] },
            TableValue::ToFillIn { choices: &[] },
        ]);
        tables.row(&values)?;
    }
    Ok(())
}

/// The positions in [`SHEET_HEADERS`] of the login, and of every column that some row fills.
fn filled_columns(review: &UserReview) -> BTreeSet<usize> {
    let mut columns = BTreeSet::from([0]);
    for row in &review.list.rows {
        for (column, value) in sheet_values(review, row).iter().enumerate() {
            if !matches!(value, TableValue::Empty) {
                columns.insert(column);
            }
        }
    }
    columns
}

fn sheet_values<'a>(review: &UserReview, row: &'a UserRow) -> Vec<TableValue<'a>> {
    values(review, row, row.license.map_or("", Word::label), "; ")
}

/// The cells that both tables have. `separator` stands between the items of a list.
fn values<'a>(
    review: &UserReview,
    row: &'a UserRow,
    license: &'static str,
    separator: &str,
) -> Vec<TableValue<'a>> {
    let status_tone = match row.status {
        AccountStatus::Current => Tone::Plain,
        AccountStatus::Disabled | AccountStatus::Absent => Tone::Muted,
    };
    let privileges = row.privileges.iter().map(|privilege| privilege.word());

    let mut values = vec![
        TableValue::text(row.login()),
        list(&row.name, separator),
        TableValue::Word(row.status.word(), status_tone),
        TableValue::Word(license, Tone::Plain),
        list(privileges, separator),
        list(&row.groups, separator),
        list(&row.roles, separator),
    ];
    let extent = row.extent;
    for tally in [extent.forms, extent.fields_viewed, extent.fields_changed] {
        values.push(match review.list.forms {
            0 => TableValue::Empty,
            _ => TableValue::count(tally.on_some),
        });
    }
    values.extend([
        list(&row.flags, separator),
        list(describe_changes(row), separator),
        list(describe_unknown(row), separator),
    ]);
    values
}

/// How much more the user may get than is counted.
fn describe_unknown(row: &UserRow) -> Vec<String> {
    let mut parts = Vec::new();
    for (tally, verb) in [
        (row.extent.forms, "open"),
        (row.extent.fields_viewed, "view"),
        (row.extent.fields_changed, "change"),
    ] {
        if tally.unknown() > 0 {
            parts.push(format!("may {verb} {} more", tally.unknown()));
        }
    }
    parts
}

fn list(items: impl IntoIterator<Item = impl Display>, separator: &str) -> TableValue<'static> {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() {
        return TableValue::Empty;
    }
    TableValue::text(items.join(separator))
}

//! The verdicts as tables, for HTML and Excel. What a sentence cuts short is whole in a later table.

use crate::analysis::expect::Verdict;
use crate::report::error::Result;
use crate::report::formats::table::{TableLayout, TableValue, TableWriter};
use crate::report::tone::Tone;

const VERDICT_HEADERS: [&str; 7] = [
    "No.",
    "Result",
    "Expectation",
    "Found",
    "Why",
    "Notes",
    "Line",
];
const AT_FAULT_HEADERS: [&str; 4] = ["No.", "Who", "What", "Expectation"];
const FAILING_HEADERS: [&str; 5] = ["No.", "Form", "Field ID", "Field", "Found"];
const FIX_HEADERS: [&str; 5] = ["No.", "Who", "On", "Fix", "Effect"];

/// Each row starts with the number of its expectation, since several can be on one line.
pub(super) fn write(tables: &mut dyn TableWriter, verdicts: &[Verdict]) -> Result {
    write_verdicts(tables, verdicts)?;
    write_at_fault(tables, verdicts)?;
    write_failing(tables, verdicts)?;
    write_fixes(tables, verdicts)
}

/// A table without rows is left out.
fn begin(tables: &mut dyn TableWriter, title: &str, headers: &[&str], rows: usize) -> Result {
    if rows == 0 {
        return Ok(());
    }
    tables.begin(&TableLayout {
        title,
        headers,
        frozen_columns: 2,
        expected_rows: rows,
    })
}

fn optional_text(text: Option<&str>) -> TableValue<'_> {
    text.map_or(TableValue::Empty, TableValue::text)
}

/// The failures come first.
fn write_verdicts(tables: &mut dyn TableWriter, verdicts: &[Verdict]) -> Result {
    let mut numbered: Vec<(usize, &Verdict)> = (1..).zip(verdicts).collect();
    numbered.sort_by_key(|(_, verdict)| verdict.failure.is_none());

    begin(tables, "Expectations", &VERDICT_HEADERS, verdicts.len())?;
    for (number, verdict) in numbered {
        let result = match verdict.failure {
            Some(_) => TableValue::Word("failed", Tone::Bad),
            None => TableValue::Word("passed", Tone::Good),
        };
        let mut notes = verdict.notes.clone();
        if let Some(elsewhere) = &verdict.elsewhere {
            notes.insert(0, format!("It would fail elsewhere: {elsewhere}."));
        }

        tables.row(&[
            TableValue::count(number),
            result,
            TableValue::text(&verdict.statement),
            optional_text(verdict.failure.as_deref()),
            optional_text(verdict.why.as_deref()),
            TableValue::text(notes.join(" ")),
            TableValue::count(verdict.line),
        ])?;
    }
    Ok(())
}

fn write_at_fault(tables: &mut dyn TableWriter, verdicts: &[Verdict]) -> Result {
    let rows = verdicts.iter().map(|verdict| verdict.at_fault.len()).sum();
    begin(tables, "At fault", &AT_FAULT_HEADERS, rows)?;
    for (number, verdict) in (1..).zip(verdicts) {
        for subject in &verdict.at_fault {
            tables.row(&[
                TableValue::count(number),
                TableValue::text(subject.label.as_str()),
                TableValue::text(&subject.how),
                TableValue::text(&verdict.statement),
            ])?;
        }
    }
    Ok(())
}

fn write_failing(tables: &mut dyn TableWriter, verdicts: &[Verdict]) -> Result {
    let rows = verdicts.iter().map(|verdict| verdict.failing.len()).sum();
    begin(tables, "Failing forms and fields", &FAILING_HEADERS, rows)?;
    for (number, verdict) in (1..).zip(verdicts) {
        for object in &verdict.failing {
            tables.row(&[
                TableValue::count(number),
                TableValue::text(object.form.as_str()),
                object
                    .row
                    .field_id()
                    .map_or(TableValue::Empty, TableValue::from),
                optional_text(object.field_name.as_deref()),
                TableValue::text(&object.found),
            ])?;
        }
    }
    Ok(())
}

fn write_fixes(tables: &mut dyn TableWriter, verdicts: &[Verdict]) -> Result {
    let mut rows = Vec::new();
    for (number, verdict) in (1..).zip(verdicts) {
        let Some(excess) = &verdict.excess else {
            continue;
        };
        for tried in &excess.tried {
            for fix in &tried.fixes {
                rows.push([
                    TableValue::count(number),
                    TableValue::text(&tried.subject),
                    TableValue::text(&excess.object),
                    TableValue::text(fix.summary()),
                    TableValue::text(&fix.effect),
                ]);
            }
        }
    }

    begin(tables, "Fixes for the first few", &FIX_HEADERS, rows.len())?;
    for row in &rows {
        tables.row(row)?;
    }
    Ok(())
}

//! Reading the rows below a header that has been recognised.

use std::borrow::Cow;

use csv::StringRecord;

use super::footer::{RowTotals, is_footer};
use super::header::CsvHeader;
use super::records::{self, END_MARKER, LineCounter};
use crate::model::Name;
use crate::source::document::ParsedSource;
use crate::source::formats::rows::{DataColumn, RowReader, TableKind, field_ids};
use crate::source::notes::ReadError;

/// A header, and what it has been found to mean.
pub(super) struct CsvTable {
    /// The form that sample requests belong to. It is empty for the access-control forms.
    pub(super) form: Name,
    pub(super) header: CsvHeader,
    pub(super) columns: Vec<DataColumn>,
}

impl CsvTable {
    pub(super) fn read_rows(&self, text: &str, parsed: &mut ParsedSource) -> Result<(), ReadError> {
        let mut lines = LineCounter::new(text);
        let mut rows = records::split(text, self.header.delimiter);
        let titles: Vec<StringRecord> = rows
            .by_ref()
            .take(self.header.rows_above)
            .flatten()
            .collect();

        let header = rows.next().transpose().map_err(ReadError::new)?;
        let header = header.unwrap_or_default();
        let mut line = lines.line_of(&header);
        refuse_repeated_columns(&self.columns).map_err(|cause| ReadError::at(line, cause))?;
        let reader = RowReader::new(&self.form, &self.columns, Some(line), parsed)
            .map_err(|cause| ReadError::at(line, cause))?;

        let mut totals = RowTotals::default();
        for row in rows {
            let row = row.map_err(|error| ReadError::at(line, error))?;
            if row.len() == 1 && &row[0] == END_MARKER {
                if totals.rows == 0 {
                    parsed.warn(Some(line), "there are headers, but no rows below them");
                }
                return Ok(());
            }
            line = lines.line_of(&row);

            // A report of several pages repeats its title and its header.
            if filled_width(&row) == 0 || row == header || titles.contains(&row) {
                continue;
            }
            // An open quote has swallowed the rest of the text.
            if row.as_slice().ends_with(END_MARKER) {
                break;
            }
            if is_footer(&row, &totals) {
                let warning = "this row is taken for a report's footer, and is left out";
                parsed.warn(Some(line), warning);
                continue;
            }

            totals.add(&row);
            check_width(&row, &header, &reader).map_err(|cause| ReadError::at(line, cause))?;
            reader
                .read_row(Some(line), parsed, |column| {
                    Cow::Borrowed(without_stray_quotes(row.get(column).unwrap_or_default()))
                })
                .map_err(|cause| ReadError::at(line, cause))?;
        }

        let cause = "a quote is never closed: the file is cut off";
        Err(ReadError::at(line, cause))
    }
}

/// If a needed column is there twice, there is no telling which one is meant.
fn refuse_repeated_columns(columns: &[DataColumn]) -> Result<(), String> {
    let kind = TableKind::of(columns);
    let mut seen = Vec::new();
    for column in columns {
        let Some(field) = column.id else {
            continue;
        };
        // The Group form really has two fields that are labelled Parent Group.
        if !kind.needs(field) || field == field_ids::PARENT_GROUP {
            continue;
        }
        if seen.contains(&field) {
            return Err(format!("the column \"{}\" is there twice", column.name));
        }
        seen.push(field);
    }
    Ok(())
}

/// The number of cells up to the last one that is not blank.
fn filled_width(row: &StringRecord) -> usize {
    let last_filled = (0..row.len()).rfind(|&column| !row[column].trim().is_empty());
    last_filled.map_or(0, |column| column + 1)
}

/// A row may lack columns at its end that are not needed, and may have blank ones to spare.
fn check_width(
    row: &StringRecord,
    header: &StringRecord,
    reader: &RowReader,
) -> Result<(), String> {
    let hint = if filled_width(row) > header.len() {
        "a value with the separator in it needs quotes"
    } else if row.len() < reader.needed_width() {
        "the row is cut off"
    } else {
        return Ok(());
    };
    Err(format!(
        "this row has {} values but the header has {}: {hint}",
        row.len(),
        header.len()
    ))
}

/// Removes quotes that the `csv` crate takes for text. `="007"` tells a spreadsheet to keep the
/// leading zeros, and people put a space before an opening quote.
pub(super) fn without_stray_quotes(cell: &str) -> &str {
    for opening in ["=\"", " \""] {
        if let Some(rest) = cell.strip_prefix(opening)
            && let Some(inside) = rest.trim_end().strip_suffix('"')
        {
            return inside;
        }
    }
    cell
}

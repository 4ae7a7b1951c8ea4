//! Reading the rows below a header that has been recognised.

use std::borrow::Cow;
use std::mem;

use csv::StringRecord;

use super::footer::{self, RowTotals, RowVerdict};
use super::header::CsvHeader;
use super::records::{self, END_MARKER, LineCounter};
use crate::model::Name;
use crate::source::document::ParsedSource;
use crate::source::formats::rows::{DataColumn, RowReader, TableKind, field_ids, simplified};
use crate::source::notes::ReadError;
use crate::support::text;

/// A note quotes this many columns of a footer.
const QUOTED_WIDTH: usize = 80;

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

        let mut body = TableBody {
            columns: &self.columns,
            header: &header,
            reader,
            totals: RowTotals::new(&self.columns),
            undecided: Vec::new(),
            largest_count: None,
        };
        for row in rows {
            let row = row.map_err(|error| ReadError::at(line, error))?;
            if row.len() == 1 && &row[0] == END_MARKER {
                body.finish(line, parsed);
                return Ok(());
            }
            line = lines.line_of(&row);

            if filled_width(&row) == 0 {
                continue;
            }
            // A report of several pages repeats its title and its header.
            if row == header || titles.contains(&row) {
                body.end_page(parsed);
                continue;
            }
            // An open quote has swallowed the rest of the text.
            if row.as_slice().ends_with(END_MARKER) {
                break;
            }
            body.add(NumberedRow { line, cells: row }, parsed)?;
        }

        let cause = "a quote is never closed: the file is cut off";
        Err(ReadError::at(line, cause))
    }
}

struct NumberedRow {
    line: usize,
    cells: StringRecord,
}

/// How many rows the footer on `line` says that there are.
struct FooterCount {
    line: usize,
    rows: usize,
}

/// Parts the rows below a header into data and footers.
struct TableBody<'a> {
    columns: &'a [DataColumn],
    header: &'a StringRecord,
    reader: RowReader,
    totals: RowTotals,
    /// The rows that are footers unless data follows them on their page.
    undecided: Vec<NumberedRow>,
    largest_count: Option<FooterCount>,
}

impl TableBody<'_> {
    fn add(&mut self, row: NumberedRow, parsed: &mut ParsedSource) -> Result<(), ReadError> {
        match footer::judge(&row.cells, &self.totals) {
            RowVerdict::Footer => self.leave_out(&row, parsed),
            RowVerdict::FooterUnlessDataFollows => self.undecided.push(row),
            RowVerdict::Data => {
                for earlier in mem::take(&mut self.undecided) {
                    let warning = format!(
                        "the row \"{}\" reads like a report's footer, but is kept, as data follows it",
                        self.quote(&earlier)
                    );
                    parsed.warn(Some(earlier.line), warning);
                    self.read(&earlier, parsed)?;
                }
                self.read(&row, parsed)?;
            }
        }
        Ok(())
    }

    fn end_page(&mut self, parsed: &mut ParsedSource) {
        for row in mem::take(&mut self.undecided) {
            self.leave_out(&row, parsed);
        }
    }

    fn finish(mut self, last_line: usize, parsed: &mut ParsedSource) {
        self.end_page(parsed);

        let found = self.totals.rows;
        if found == 0 {
            parsed.warn(Some(last_line), "there are headers, but no rows below them");
        }
        if let Some(count) = self.largest_count.filter(|count| count.rows > found) {
            let text = format!(
                "the footer counts {}, but the file has {}; export all rows of the report",
                text::count(count.rows, "row"),
                text::number(found)
            );
            parsed.note_missing(Some(count.line), text);
        }
    }

    fn read(&mut self, row: &NumberedRow, parsed: &mut ParsedSource) -> Result<(), ReadError> {
        let NumberedRow { line, cells } = row;
        self.totals.add(cells);
        check_width(cells, self.header, &self.reader)
            .map_err(|cause| ReadError::at(*line, cause))?;
        self.reader
            .read_row(Some(*line), parsed, |column| {
                Cow::Borrowed(without_stray_quotes(cells.get(column).unwrap_or_default()))
            })
            .map_err(|cause| ReadError::at(*line, cause))
    }

    fn leave_out(&mut self, row: &NumberedRow, parsed: &mut ParsedSource) {
        let line = row.line;
        let warning = format!(
            "this row is taken for a report's footer, and is left out: \"{}\"",
            self.quote(row)
        );
        parsed.warn(Some(line), warning);

        if let Some(rows) = footer::counted_rows(&self.without_passwords(row), &self.totals)
            && self
                .largest_count
                .as_ref()
                .is_none_or(|most| rows > most.rows)
        {
            self.largest_count = Some(FooterCount { line, rows });
        }
    }

    fn quote(&self, row: &NumberedRow) -> String {
        let whole = Vec::from_iter(&self.without_passwords(row)).join(", ");
        let start = text::prefix(&whole, QUOTED_WIDTH);
        if start.len() < whole.len() {
            return format!("{start}...");
        }
        whole
    }

    /// The filled cells that a note may show, even if the row is an account after all.
    fn without_passwords(&self, row: &NumberedRow) -> StringRecord {
        let mut shown = StringRecord::new();
        for (position, cell) in row.cells.iter().map(str::trim).enumerate() {
            if !cell.is_empty() && !self.columns.get(position).is_some_and(may_hold_passwords) {
                shown.push_field(cell);
            }
        }
        shown
    }
}

fn may_hold_passwords(column: &DataColumn) -> bool {
    let name = simplified(&column.name);
    column.id.is_some_and(|id| id.holds_a_password())
        || name.contains("passw")
        || name.contains("kennwort")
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

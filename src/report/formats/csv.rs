//! CSV that a spreadsheet will not run and a terminal will not obey.

use std::borrow::Cow;
use std::io::{self, Write};

use super::table::TableValue;
use crate::support::text;

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// A cell with one of these is quoted. Some spreadsheets split at a semicolon, which would free a
/// formula after it.
const NEEDS_QUOTES: [char; 3] = [',', '"', ';'];

/// Writes one table as CSV, a row at a time.
pub(crate) struct CsvWriter<'a> {
    out: &'a mut dyn Write,
    /// The buffer that every row reuses.
    line: Vec<u8>,
}

impl<'a> CsvWriter<'a> {
    /// Starts the table by writing its headers.
    pub(crate) fn begin(out: &'a mut dyn Write, headers: &[&str]) -> io::Result<Self> {
        let mut csv = Self {
            out,
            line: Vec::new(),
        };
        csv.text_row(headers)?;
        Ok(csv)
    }

    pub(crate) fn row(&mut self, values: &[TableValue]) -> io::Result<()> {
        self.line.clear();
        append_cells(&mut self.line, values);
        self.line.push(b'\n');
        self.out.write_all(&self.line)
    }

    /// Writes a row in which every cell is text.
    pub(crate) fn text_row(&mut self, cells: &[&str]) -> io::Result<()> {
        let values: Vec<_> = cells.iter().copied().map(TableValue::text).collect();
        self.row(&values)
    }
}

/// `values` as they stand in a row, without the line's end. This is for cells that many rows
/// repeat.
pub(crate) fn encode(values: &[TableValue]) -> Vec<u8> {
    let mut bytes = Vec::new();
    append_cells(&mut bytes, values);
    bytes
}

fn append_cells(line: &mut Vec<u8>, values: &[TableValue]) {
    for (position, value) in values.iter().enumerate() {
        if position > 0 {
            line.push(b',');
        }

        let cell = cell_text(value);
        if cell.contains(NEEDS_QUOTES) {
            line.push(b'"');
            line.extend_from_slice(cell.replace('"', "\"\"").as_bytes());
            line.push(b'"');
        } else {
            line.extend_from_slice(cell.as_bytes());
        }
    }
}

fn cell_text<'a>(value: &'a TableValue) -> Cow<'a, str> {
    match value {
        TableValue::Text(words) => escape_formula(words),
        TableValue::Nested { name, .. } => escape_formula(name),
        TableValue::Word(word, _) => Cow::Borrowed(word),
        TableValue::Number(number) => Cow::Owned(number.to_string()),
        TableValue::Empty | TableValue::ToFillIn { .. } => Cow::Borrowed(""),
    }
}

/// Makes `cell` safe, with an apostrophe in front if a spreadsheet would read it as a formula.
/// A role's negative ID needs none.
fn escape_formula(cell: &str) -> Cow<'_, str> {
    let cell = text::safe(cell);
    if cell.trim_start().starts_with(FORMULA_STARTS) && !is_negative_id(&cell) {
        return Cow::Owned(format!("'{cell}"));
    }
    cell
}

fn is_negative_id(cell: &str) -> bool {
    let Some(digits) = cell.strip_prefix('-') else {
        return false;
    };
    digits.bytes().all(|byte| byte.is_ascii_digit())
}

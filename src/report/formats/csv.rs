//! CSV that a spreadsheet will not run and a terminal will not obey.

use std::borrow::Cow;
use std::io::Write;

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::Result;
use crate::support::text;

/// An apostrophe keeps a spreadsheet from reading a formula. A role's negative ID needs none.
fn defused(cell: &str) -> Cow<'_, str> {
    let cell = text::safe(cell);
    let is_formula = cell
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_id = cell
        .strip_prefix('-')
        .is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    if is_formula && !is_id {
        Cow::Owned(format!("'{cell}"))
    } else {
        cell
    }
}

/// Appends `values` as they stand in a row, without the line's end.
pub(crate) fn encode(values: &[TableValue], line: &mut Vec<u8>) {
    for (position, value) in values.iter().enumerate() {
        let cell = match value {
            TableValue::Text(text) => defused(text),
            TableValue::Nested { name: text, .. } => defused(text),
            TableValue::Word(word, _) => Cow::Borrowed(*word),
            TableValue::Number(number) => Cow::Owned(number.to_string()),
            TableValue::Empty => Cow::Borrowed(""),
        };
        line.extend((position > 0).then_some(b','));
        // A semicolon is quoted too: some spreadsheets split there, which would free a formula after it.
        match cell.contains([',', '"', ';']) {
            true => line.extend(format!("\"{}\"", cell.replace('"', "\"\"")).as_bytes()),
            false => line.extend(cell.as_bytes()),
        }
    }
}

/// All tables must have the same headers, which are written once.
pub(crate) fn write(
    out: &mut dyn Write,
    fill: impl FnOnce(&mut dyn TableWriter) -> Result,
) -> Result {
    fill(&mut Csv {
        out,
        line: Vec::new(),
        has_header: false,
    })
}

struct Csv<'a> {
    out: &'a mut dyn Write,
    line: Vec<u8>,
    has_header: bool,
}

impl TableWriter for Csv<'_> {
    fn begin(&mut self, shape: &TableLayout) -> Result {
        if std::mem::replace(&mut self.has_header, true) {
            return Ok(());
        }
        self.row(
            &shape
                .headers
                .iter()
                .map(|&header| TableValue::text(header))
                .collect::<Vec<_>>(),
        )
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        self.line.clear();
        encode(values, &mut self.line);
        self.line.push(b'\n');
        Ok(self.out.write_all(&self.line)?)
    }
}

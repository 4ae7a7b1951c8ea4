//! The rows that could be a CSV's header.

use csv::StringRecord;

use super::records;
use crate::model::FieldId;
use crate::source::formats::rows::{self, DataColumn, simplified};

pub(super) const DELIMITERS: [u8; 4] = *b",;\t|";

/// A title and empty rows may stand above the header, so it is looked for in this many rows.
pub(super) const SEARCHED_ROWS: usize = 30;
const SEARCHED_BYTES: usize = 1 << 20;

/// A row that may be the header, as it reads under one delimiter.
pub(super) struct CsvHeader {
    pub(super) delimiter: u8,
    /// How many rows stand above it.
    pub(super) rows_above: usize,
    pub(super) cells: StringRecord,
}

impl CsvHeader {
    /// The columns that this header would give. A cell is a field ID, or else its simplified text
    /// is looked up with `field_named`.
    pub(super) fn columns(&self, field_named: impl Fn(&str) -> Option<FieldId>) -> Vec<DataColumn> {
        let mut columns = Vec::new();
        for cell in &self.cells {
            columns.push(DataColumn {
                id: as_field_id(cell).or_else(|| field_named(&simplified(cell))),
                name: cell.trim().into(),
            });
        }
        columns
    }
}

fn as_field_id(cell: &str) -> Option<FieldId> {
    let Ok(Some(number)) = rows::integer(cell) else {
        return None;
    };
    u32::try_from(number).ok().map(FieldId)
}

/// Every row near the top that has more than one cell, under each delimiter in turn.
pub(super) fn candidates(text: &str) -> impl Iterator<Item = CsvHeader> {
    let top = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
    DELIMITERS
        .into_iter()
        .flat_map(|delimiter| candidates_under(top, delimiter))
}

fn candidates_under(text: &str, delimiter: u8) -> Vec<CsvHeader> {
    let rows = records::split(text, delimiter).map_while(Result::ok);

    let mut headers = Vec::new();
    for (rows_above, cells) in rows.take(SEARCHED_ROWS).enumerate() {
        if cells.len() > 1 {
            headers.push(CsvHeader {
                delimiter,
                rows_above,
                cells,
            });
        }
    }
    headers
}

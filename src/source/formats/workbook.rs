//! Excel workbooks. Each sheet becomes the text of a CSV, so that it is read with the same leniency.
//!
//! A line of that text is a row of the sheet, and messages count them alike.

use std::collections::BTreeMap;
use std::io::{Read, Seek};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use crate::source::io::limits;
use crate::source::notes::ReadError;

/// Older Office files start with this, and so does a newer one once it is encrypted.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The member by which a zip archive is known to be a workbook.
pub(crate) const WORKBOOK_MEMBER: &str = "xl/workbook.xml";

/// These limits are Excel's own.
const MOST_ROWS: u32 = 1_048_576;
const MOST_COLUMNS: u32 = 16_384;

/// One sheet of a workbook.
pub(crate) struct SheetText {
    pub(crate) name: String,
    pub(crate) csv: String,
}

pub(crate) fn is_compound_file(head: &[u8]) -> bool {
    head.starts_with(COMPOUND_FILE)
}

/// Why a file that [is a compound file](is_compound_file) cannot be read.
pub(crate) fn refuse_compound_file(bytes: impl Read + Seek) -> ReadError {
    match Xlsx::new(bytes) {
        Err(XlsxError::Password) => ReadError::new(
            "this workbook or document is encrypted; save a copy of it without a password",
        ),
        _ => ReadError::Unrelated(
            "this is an Office file in an older format, such as .xls; save it as .xlsx or CSV"
                .to_owned(),
        ),
    }
}

/// Every sheet that has cells, hidden ones too.
pub(crate) fn sheets(bytes: impl Read + Seek) -> Result<Vec<SheetText>, ReadError> {
    let mut workbook = Xlsx::new(bytes).map_err(damaged)?;

    let mut sheets = Vec::new();
    let mut room = limits::WORKBOOK_BYTES;
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let cells = SheetCells::read(&mut workbook, &sheet.name, room)?;
        let csv = cells.into_csv(room)?;
        room -= csv.len();
        if !csv.is_empty() {
            let name = sheet.name;
            sheets.push(SheetText { name, csv });
        }
    }
    Ok(sheets)
}

fn damaged(error: XlsxError) -> ReadError {
    ReadError::new(format!("this workbook is damaged ({error})"))
}

fn too_large() -> ReadError {
    ReadError::new(limits::exceeded(
        "the workbook's text",
        limits::WORKBOOK_BYTES,
    ))
}

/// The cells of a sheet that are not empty.
#[derive(Default)]
struct SheetCells {
    /// The text of each cell, by row and then by column. Both are counted from 0.
    rows: BTreeMap<u32, Vec<(u32, String)>>,
    columns: u32,
}

impl SheetCells {
    /// Fails once the cells' text is longer than `room` bytes.
    fn read(
        workbook: &mut Xlsx<impl Read + Seek>,
        sheet: &str,
        mut room: usize,
    ) -> Result<Self, ReadError> {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;

        let mut cells = Self::default();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let style = reader.styles().get(style);
            let format = style.and_then(|style| style.number_format.as_ref());
            let text = cell_text(cell.get_value(), format.map(|format| &*format.format_code));
            if text.is_empty() {
                continue;
            }

            let (row, column) = cell.get_position();
            if row >= MOST_ROWS || column >= MOST_COLUMNS {
                return Err(damaged(XlsxError::Unexpected(
                    "a cell is outside its sheet",
                )));
            }
            let cost = text.len() + size_of::<(u32, String)>();
            room = room.checked_sub(cost).ok_or_else(too_large)?;
            cells.columns = cells.columns.max(column + 1);
            cells.rows.entry(row).or_default().push((column, text));
        }
        Ok(cells)
    }

    /// Every row that has a cell is filled up to the same width, since a short row of a CSV is
    /// taken to be cut off.
    fn into_csv(self, room: usize) -> Result<String, ReadError> {
        let mut csv = String::new();
        let mut next_row = 0;
        for (row, mut cells) in self.rows {
            csv.extend((next_row..row).map(|_| '\n'));
            next_row = row + 1;

            cells.sort_by_key(|(column, _)| *column);
            cells.dedup_by_key(|(column, _)| *column);
            let mut commas = 0;
            for (column, text) in cells {
                csv.extend((commas..column).map(|_| ','));
                commas = column;
                push_quoted(&mut csv, &text);
            }
            csv.extend((commas + 1..self.columns).map(|_| ','));
            csv.push('\n');

            if csv.len() > room {
                return Err(too_large());
            }
        }
        Ok(csv)
    }
}

/// A line break in a cell becomes a CR, which is white space too but does not count as a line.
fn push_quoted(csv: &mut String, text: &str) {
    csv.push('"');
    for character in text.chars() {
        match character {
            '"' => csv.push_str("\"\""),
            '\n' => csv.push('\r'),
            _ => csv.push(character),
        }
    }
    csv.push('"');
}

/// `format` is the cell's number format.
fn cell_text(value: &DataRef, format: Option<&str>) -> String {
    match value {
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => with_leading_zeros(number.to_string(), format),
        DataRef::Float(number) => with_leading_zeros(number.to_string(), format),
        DataRef::Bool(true) => "TRUE".to_owned(),
        DataRef::Bool(false) => "FALSE".to_owned(),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// The number 7 in the format `000` is shown as `007`, and that is the login or ID that is meant.
fn with_leading_zeros(digits: String, format: Option<&str>) -> String {
    let is_whole = digits.bytes().all(|byte| byte.is_ascii_digit());
    match format {
        Some(format) if is_whole && format.bytes().all(|byte| byte == b'0') => {
            "0".repeat(format.len().saturating_sub(digits.len())) + &digits
        }
        _ => digits,
    }
}

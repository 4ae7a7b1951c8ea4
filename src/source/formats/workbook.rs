//! Excel workbooks. Each sheet becomes the text of a CSV, so that it is read with the same leniency.
//!
//! A line of that text is a row of the sheet, and messages count them alike.

use std::collections::TryReserveError;
use std::fmt::Display;
use std::io::{Read, Seek};
use std::iter;
use std::ops::Range;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use crate::source::io::limits;
use crate::source::io::lines::Splitter;
use crate::source::notes::ReadError;
use crate::support::panics;

/// Older Office files start with this, and so does a newer one once it is encrypted.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The member by which a zip archive is known to be a workbook.
pub(crate) const WORKBOOK_MEMBER: &str = "xl/workbook.xml";

/// How the paths end, in lower case, of the parts that calamine keeps in memory.
const READ_WHOLE: [&str; 4] = ["sharedstrings.xml", "styles.xml", "workbook.xml", ".rels"];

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
    match panics::contain(|| Xlsx::new(bytes).err()) {
        Ok(Some(XlsxError::Password)) => ReadError::new(
            "this workbook or document is encrypted; save a copy of it without a password",
        ),
        _ => ReadError::Unrelated(
            "this is an Office file in an older format, such as .xls; save it as .xlsx or CSV"
                .to_owned(),
        ),
    }
}

/// Refuses the part at `path` if its `size` is past a limit.
pub(crate) fn check_part_size(path: &str, size: u64) -> Result<(), ReadError> {
    let is_read_whole = READ_WHOLE
        .iter()
        .any(|ending| path.to_lowercase().ends_with(ending));
    let limit = if is_read_whole {
        limits::WORKBOOK_PART_BYTES
    } else {
        limits::WHOLE_FILE_BYTES
    };
    if size > limit as u64 {
        let what = format!("the part {path} of the workbook");
        return Err(ReadError::new(limits::exceeded(&what, limit)));
    }
    Ok(())
}

/// Reads the part at `path` to its end. That shows damage, and any run of text past the limit,
/// which calamine would gather without bound.
pub(crate) fn check_part(path: &str, bytes: impl Read) -> Result<(), ReadError> {
    let mut runs = Splitter::new(bytes, b'<');
    loop {
        match runs.next_piece() {
            Ok([]) => return Ok(()),
            Ok(_) => {}
            Err(error) => {
                let cause = format!("this workbook is damaged in {path}: {error}");
                return Err(ReadError::new(cause));
            }
        }
    }
}

/// Every sheet that has cells, hidden ones too.
pub(crate) fn sheets(bytes: impl Read + Seek) -> Result<Vec<SheetText>, ReadError> {
    // Calamine trusts some of the numbers in a workbook, and panics if they are wrong.
    match panics::contain(|| read_sheets(bytes)) {
        Ok(result) => result,
        Err(cause) => Err(damaged(cause)),
    }
}

fn read_sheets(bytes: impl Read + Seek) -> Result<Vec<SheetText>, ReadError> {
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

fn damaged(error: impl Display) -> ReadError {
    ReadError::new(format!("this workbook is damaged ({error})"))
}

fn too_large() -> ReadError {
    ReadError::new(limits::exceeded(
        "the workbook's text",
        limits::WORKBOOK_BYTES,
    ))
}

fn out_of_memory(_: TryReserveError) -> ReadError {
    ReadError::new(limits::out_of_memory("the workbook's text"))
}

/// A cell that is not empty. Its row and column are counted from 0.
struct FilledCell {
    row: u32,
    column: u32,
    /// A range of [`SheetCells::text`].
    text: Range<usize>,
}

/// The cells of a sheet that are not empty.
#[derive(Default)]
struct SheetCells {
    cells: Vec<FilledCell>,
    /// The text of all cells, end to end.
    text: String,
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
                return Err(damaged("a cell is outside its sheet"));
            }
            let cost = text.len() + size_of::<FilledCell>();
            room = room.checked_sub(cost).ok_or_else(too_large)?;
            cells.add(row, column, &text).map_err(out_of_memory)?;
        }
        Ok(cells)
    }

    fn add(&mut self, row: u32, column: u32, text: &str) -> Result<(), TryReserveError> {
        self.text.try_reserve(text.len())?;
        self.cells.try_reserve(1)?;

        let start = self.text.len();
        self.text.push_str(text);
        self.cells.push(FilledCell {
            row,
            column,
            text: start..self.text.len(),
        });
        self.columns = self.columns.max(column + 1);
        Ok(())
    }

    /// Every row that has a cell is filled up to the same width, since a short row of a CSV is
    /// taken to be cut off.
    fn into_csv(mut self, room: usize) -> Result<String, ReadError> {
        // If a cell is given twice, the first counts.
        self.cells
            .sort_unstable_by_key(|cell| (cell.row, cell.column, cell.text.start));
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));

        let length = self.csv_length();
        if length > room {
            return Err(too_large());
        }
        let mut csv = String::new();
        csv.try_reserve_exact(length).map_err(out_of_memory)?;

        let mut next_row = 0;
        for cells in self.rows() {
            push_repeated(&mut csv, '\n', cells[0].row - next_row);
            next_row = cells[0].row + 1;

            let mut commas = 0;
            for cell in cells {
                push_repeated(&mut csv, ',', cell.column - commas);
                commas = cell.column;
                push_quoted(&mut csv, &self.text[cell.text.clone()]);
            }
            push_repeated(&mut csv, ',', self.columns - commas - 1);
            csv.push('\n');
        }
        Ok(csv)
    }

    /// The cells must have been sorted.
    fn rows(&self) -> impl Iterator<Item = &[FilledCell]> {
        self.cells.chunk_by(|left, right| left.row == right.row)
    }

    /// The most bytes that the CSV can take. The cells must have been sorted.
    fn csv_length(&self) -> usize {
        let line_ends = self.cells.last().map_or(0, |cell| cell.row as usize + 1);
        let commas = self.rows().count().saturating_mul(self.columns as usize);
        let quotes = 2 * self.cells.len() + self.text.matches('"').count();
        commas.saturating_add(line_ends + quotes + self.text.len())
    }
}

fn push_repeated(csv: &mut String, character: char, times: u32) {
    csv.extend(iter::repeat_n(character, times as usize));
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

//! The cells of one sheet, and the CSV that they make.

use std::collections::TryReserveError;
use std::io::{Read, Seek};
use std::iter;
use std::ops::Range;

use calamine::{DataRef, Dimensions, Xlsx};

use super::errors::{damaged, out_of_memory, too_large};
use crate::source::notes::ReadError;

/// These limits are Excel's own.
const MOST_ROWS: u32 = 1_048_576;
const MOST_COLUMNS: u32 = 16_384;

/// A cell that is not empty. Its row and column are counted from 0.
struct FilledCell {
    row: u32,
    column: u32,
    /// A range of [`SheetCells::text`].
    text: Range<usize>,
}

impl FilledCell {
    /// The row and the column, as calamine gives them.
    fn place(&self) -> (u32, u32) {
        (self.row, self.column)
    }
}

/// The cells of a sheet that are not empty.
#[derive(Default)]
pub(super) struct SheetCells {
    cells: Vec<FilledCell>,
    /// The text of all cells, end to end.
    text: String,
    columns: u32,
}

impl SheetCells {
    /// Fails once the cells' text is longer than `room` bytes.
    pub(super) fn read(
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
        drop(reader);

        let merged = workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
        cells.fill_down(&merged, room)?;
        Ok(cells)
    }

    /// A cell that is merged over several rows is shown in each of them, but stored only in the first.
    fn fill_down(&mut self, merged: &[Dimensions], mut room: usize) -> Result<(), ReadError> {
        self.sort();
        let stored = self.cells.len();
        let rows: Vec<u32> = self.rows().map(|cells| cells[0].row).collect();

        for range in merged {
            let found = self.cells[..stored].binary_search_by_key(&range.start, FilledCell::place);
            let Ok(first) = found else {
                continue;
            };
            let (top, column) = range.start;
            let (bottom, _) = range.end;
            let below = &rows[rows.partition_point(|&row| row <= top)..];
            for &row in below.iter().take_while(|&&row| row <= bottom) {
                let text = self.cells[first].text.clone();
                let cost = text.len() + size_of::<FilledCell>();
                room = room.checked_sub(cost).ok_or_else(too_large)?;
                self.cells.try_reserve(1).map_err(out_of_memory)?;
                self.cells.push(FilledCell { row, column, text });
            }
        }
        Ok(())
    }

    /// If a cell is given twice, the first counts.
    fn sort(&mut self) {
        self.cells
            .sort_unstable_by_key(|cell| (cell.place(), cell.text.start));
        self.cells.dedup_by_key(|cell| cell.place());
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
    pub(super) fn into_csv(mut self, room: usize) -> Result<String, ReadError> {
        self.sort();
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
        let mut quoted = 0;
        for cell in &self.cells {
            let text = &self.text[cell.text.clone()];
            quoted += text.len() + text.matches('"').count() + 2;
        }
        commas.saturating_add(line_ends + quoted)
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
    // The first section of a format is the one for positive numbers.
    match format.and_then(|format| format.split(';').next()) {
        Some(format) if is_whole && format.bytes().all(|byte| byte == b'0') => {
            "0".repeat(format.len().saturating_sub(digits.len())) + &digits
        }
        _ => digits,
    }
}

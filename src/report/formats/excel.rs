//! Excel workbooks: a sheet for each table, with frozen headers and filters.
//!
//! Text is always written as text, never as a formula.

use std::borrow::Cow;
use std::io::Write;

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet};

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::about::About;
use crate::report::error::{ReportError, Result};
use crate::report::tone::Tone;
use crate::support::{Set, text};

// These limits are Excel's own.
const MAX_ROWS: usize = 1_048_576;
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_CHARACTERS: usize = 32_767;
const MAX_INDENT: usize = 15;
/// This is counted in UTF-16 code units.
const MAX_SHEET_NAME_LENGTH: usize = 31;
const FORBIDDEN_IN_SHEET_NAMES: [char; 8] = ['[', ']', ':', '*', '?', '/', '\\', '\''];

/// No table may take these names: the first is our last sheet, and Excel keeps the second.
const RESERVED_SHEET_NAMES: [&str; 2] = ["about", "history"];

/// Longer text wraps instead of widening its column.
const MAX_COLUMN_WIDTH: usize = 80;
const COLUMN_PADDING: usize = 2;
const FILTER_ARROW_WIDTH: usize = 2;
const INDENT_WIDTH: usize = 2;

/// Sheets with more cells than this go through a temporary file instead of memory.
const MAX_CELLS_IN_MEMORY: usize = 200_000;

/// Refuses a table that does not fit on a sheet. `rows` does not count the header.
pub(crate) fn check_size(title: &str, rows: usize, columns: usize) -> Result {
    check_limit(title, columns, MAX_COLUMNS, "columns")?;
    check_limit(title, rows + 1, MAX_ROWS, "rows")
}

fn check_limit(title: &str, needed: usize, limit: usize, unit: &str) -> Result {
    if needed <= limit {
        return Ok(());
    }
    let needed = text::number(needed);
    let limit = text::number(limit);
    Err(ReportError::TooLarge(format!(
        "{title} needs {needed} {unit}, and Excel's limit is {limit}; narrow the report or use CSV"
    )))
}

/// Writes a workbook with the tables that `fill` adds, and a last sheet with what `about` says.
pub(crate) fn write(
    out: &mut (dyn Write + Send),
    about: &About,
    fill: impl FnOnce(&mut dyn TableWriter) -> Result,
) -> Result {
    let mut tables = ExcelWriter::new();
    fill(&mut tables)?;
    tables.end_sheet()?;

    let mut workbook = tables.workbook;
    write_about(workbook.add_worksheet(), about)?;
    workbook.save_to_writer(out)?;
    Ok(())
}

fn write_about(sheet: &mut Worksheet, about: &About) -> Result {
    let bold = Format::new().set_bold();
    sheet.set_name("About")?;
    sheet.set_column_width(0, 34)?;
    sheet.set_column_width(1, 120)?;

    sheet.write_string_with_format(0, 0, cell_text(&about.title)?, &bold)?;
    sheet.write_string(1, 0, about.byline())?;
    if let Some(warning) = about.warning() {
        sheet.write_string_with_format(2, 0, warning, &bold)?;
        // The workbook opens on this sheet, so that nobody misses the warning.
        sheet.set_active(true);
    }

    let mut row = 3;
    for section in about.sections() {
        sheet.write_string_with_format(row, 0, section.heading, &bold)?;
        for line in &section.lines {
            row += 1;
            sheet.write_string(row, 0, cell_text(&line.label)?)?;
            sheet.write_string(row, 1, cell_text(&line.text)?)?;
        }
        // An empty row follows each section.
        row += 2;
    }
    Ok(())
}

/// Adds a sheet to a workbook for each table.
struct ExcelWriter {
    workbook: Workbook,
    /// The sheet names in use, in lower case, since Excel ignores their case.
    taken_names: Set<String>,
    /// The title of the current table.
    title: String,
    /// The last row that was written on the current sheet.
    last_row: u32,
    /// For each column of the current sheet, the width of its widest cell so far.
    widths: Vec<usize>,
}

impl ExcelWriter {
    fn new() -> Self {
        Self {
            workbook: Workbook::new(),
            taken_names: Set::from_iter(RESERVED_SHEET_NAMES.map(str::to_owned)),
            title: String::new(),
            last_row: 0,
            widths: Vec::new(),
        }
    }

    fn sheet(&mut self) -> &mut Worksheet {
        let sheets = self.workbook.worksheets_mut();
        sheets.last_mut().expect("rows follow `begin`")
    }

    /// Fits the columns of the current sheet to their contents, and turns its filters on.
    fn end_sheet(&mut self) -> Result {
        let widths = std::mem::take(&mut self.widths);
        let Some(last_column) = widths.len().checked_sub(1) else {
            return Ok(());
        };
        let last_row = self.last_row;

        let sheet = self.sheet();
        for (column, width) in (0..).zip(widths) {
            let width = (width + COLUMN_PADDING).min(MAX_COLUMN_WIDTH);
            sheet.set_column_width(column, width as f64)?;
        }
        sheet.autofilter(0, 0, last_row, last_column as u16)?;
        Ok(())
    }

    /// Takes a name for the sheet of `title` that Excel allows and no other sheet has.
    ///
    /// Form names are often too long and differ only at the end, so the end is what is kept.
    fn take_sheet_name(&mut self, title: &str) -> String {
        let allowed = text::safe(title).replace(FORBIDDEN_IN_SHEET_NAMES, "-");

        let mut suffix = String::new();
        let mut attempt = 1;
        loop {
            let kept = end_that_fits(&allowed, MAX_SHEET_NAME_LENGTH - suffix.len());
            let name = format!("{kept}{suffix}");
            if self.taken_names.insert(name.to_lowercase()) {
                return name;
            }
            attempt += 1;
            suffix = format!(" {attempt}");
        }
    }

    /// Writes a cell of the last row, and returns the width that it needs.
    fn write_cell(&mut self, column: u16, value: &TableValue) -> Result<usize> {
        match value {
            TableValue::Text(words) => self.write_text(column, words, &text_format(words)),
            TableValue::Nested { name, depth } => {
                let format = Format::new().set_indent(MAX_INDENT.min(*depth) as u8);
                let width = self.write_text(column, name, &format)?;
                Ok(width + INDENT_WIDTH * depth)
            }
            TableValue::Word(word, tone) => self.write_text(column, word, &tone_format(*tone)),
            TableValue::Number(number) => {
                let row = self.last_row;
                self.sheet().write_number(row, column, *number as f64)?;
                Ok(number.to_string().len())
            }
            TableValue::Empty => Ok(0),
        }
    }

    /// Writes text in the last row, and returns its width.
    fn write_text(&mut self, column: u16, words: &str, format: &Format) -> Result<usize> {
        let row = self.last_row;
        let sheet = self.sheet();
        sheet.write_string_with_format(row, column, cell_text(words)?, format)?;
        Ok(text::width(words))
    }
}

impl TableWriter for ExcelWriter {
    fn begin(&mut self, layout: &TableLayout) -> Result {
        check_size(layout.title, 0, layout.headers.len())?;
        self.end_sheet()?;

        let name = self.take_sheet_name(layout.title);
        let sheet = if layout.expected_rows * layout.headers.len() > MAX_CELLS_IN_MEMORY {
            self.workbook.add_worksheet_with_constant_memory()?
        } else {
            self.workbook.add_worksheet()
        };
        sheet.set_name(name)?;
        sheet.set_freeze_panes(1, layout.frozen_columns as u16)?;
        sheet.set_landscape();
        sheet.set_repeat_rows(0, 0)?;

        self.title = layout.title.to_owned();
        self.last_row = 0;
        let format = Format::new().set_bold().set_background_color(0xEEF1F4);
        for (column, header) in (0..).zip(layout.headers) {
            let width = self.write_text(column, header, &format)?;
            self.widths.push(width + FILTER_ARROW_WIDTH);
        }
        Ok(())
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        self.last_row += 1;
        check_size(&self.title, self.last_row as usize, values.len())?;

        for (column, value) in values.iter().enumerate() {
            let width = self.write_cell(column as u16, value)?;
            self.widths[column] = self.widths[column].max(width);
        }
        Ok(())
    }
}

/// The longest end of `name` that has at most `room` UTF-16 code units.
fn end_that_fits(name: &str, room: usize) -> &str {
    let mut used = 0;
    for (offset, character) in name.char_indices().rev() {
        used += character.len_utf16();
        if used > room {
            return &name[offset + character.len_utf8()..];
        }
    }
    name
}

/// Makes `words` safe, and refuses them if they are too long for a cell.
fn cell_text(words: &str) -> Result<Cow<'_, str>> {
    let words = text::safe(words);
    // Comparing the bytes first spares counting the characters of nearly every cell.
    if words.len() > MAX_CELL_CHARACTERS && words.chars().count() > MAX_CELL_CHARACTERS {
        let limit = text::number(MAX_CELL_CHARACTERS);
        return Err(ReportError::TooLarge(format!(
            "a name is longer than Excel's limit of {limit} characters; use CSV"
        )));
    }
    Ok(words)
}

fn text_format(words: &str) -> Format {
    if words.len() > MAX_COLUMN_WIDTH {
        Format::new().set_text_wrap().set_align(FormatAlign::Top)
    } else {
        Format::new()
    }
}

fn tone_format(tone: Tone) -> Format {
    let format = Format::new();
    match tone {
        Tone::Plain => format,
        Tone::Strong => format.set_bold(),
        Tone::Muted => format.set_font_color(0x6E7781),
        Tone::Good => format.set_background_color(0xD7F0DD),
        Tone::Calm => format.set_background_color(0xDCEBFA),
        Tone::Caution => format.set_background_color(0xFDF1C7),
        Tone::Bad => format.set_background_color(0xFBDCD9),
        Tone::Odd => format.set_background_color(0xEBDFF7),
    }
}

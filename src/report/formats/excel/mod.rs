//! Excel workbooks: a sheet for each table, with frozen headers and filters.
//!
//! Text is always written as text, never as a formula. What does not fit in a cell is carried on
//! in a further sheet. The workbook opens on [`about_sheet`], which comes last so that a script
//! finds the data on the first.

mod about_sheet;
mod long_text;
mod sheet_names;
mod styles;

use std::io::Write;
use std::mem;

use about_sheet::ListedSheet;
use rust_xlsxwriter::utility::row_col_to_cell;
use rust_xlsxwriter::{DataValidation, Format, FormatAlign, Workbook, Worksheet};
use sheet_names::{CONTINUED_SHEET, SheetNames};

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::about::About;
use crate::report::error::{ReportError, Result};
use crate::support::text;

// These limits are Excel's own.
const MAX_ROWS: usize = 1_048_576;
const MAX_COLUMNS: usize = 16_384;
const MAX_INDENT: usize = 15;

/// Longer text wraps instead of widening its column.
const MAX_COLUMN_WIDTH: usize = 50;
const COLUMN_PADDING: usize = 2;
const FILTER_ARROW_WIDTH: usize = 2;
const INDENT_WIDTH: usize = 2;
const FILL_IN_WIDTH: usize = 18;

/// A sheet is shrunk in print until a page holds this much of its width. More could not be read.
const MAX_WIDTH_ON_A_PAGE: usize = 330;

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
    tables.write_continuations()?;
    tables.end_sheet()?;

    let mut workbook = tables.workbook;
    about_sheet::write(workbook.add_worksheet(), about, &tables.sheets)?;
    workbook.save_to_writer(out)?;
    Ok(())
}

/// What is known of a column only once all of its cells are written.
struct SheetColumn {
    /// The width of its widest cell so far.
    width: usize,
    /// What its drop-down list offers. Without any choice, it has none.
    choices: &'static [&'static str],
}

/// A further piece of a cell's text.
struct Continuation {
    sheet: String,
    /// The cell in which the text starts, as in `F12`.
    cell: String,
    text: String,
}

/// Adds a sheet to a workbook for each table.
struct ExcelWriter {
    workbook: Workbook,
    names: SheetNames,
    /// The last of these is the current sheet.
    sheets: Vec<ListedSheet>,
    /// The columns of the current sheet.
    columns: Vec<SheetColumn>,
    continuations: Vec<Continuation>,
}

impl ExcelWriter {
    fn new() -> Self {
        Self {
            workbook: Workbook::new(),
            names: SheetNames::new(),
            sheets: Vec::new(),
            columns: Vec::new(),
            continuations: Vec::new(),
        }
    }

    fn sheet(&mut self) -> &mut Worksheet {
        let sheets = self.workbook.worksheets_mut();
        sheets.last_mut().expect("rows follow `begin`")
    }

    fn current(&mut self) -> &mut ListedSheet {
        self.sheets.last_mut().expect("rows follow `begin`")
    }

    /// Fits the columns of the current sheet to their contents, and turns on its filters and its
    /// drop-down lists.
    fn end_sheet(&mut self) -> Result {
        let columns = mem::take(&mut self.columns);
        let Some(last_column) = columns.len().checked_sub(1) else {
            return Ok(());
        };
        let last_row = self.current().rows;

        let sheet = self.sheet();
        let mut total_width = 0;
        for (position, column) in (0..).zip(columns) {
            let width = column.width.min(MAX_COLUMN_WIDTH) + COLUMN_PADDING;
            sheet.set_column_width(position, width as f64)?;
            total_width += width;

            if !column.choices.is_empty() {
                let list = DataValidation::new().allow_list_strings(column.choices)?;
                sheet.add_data_validation(1, position, last_row, position, &list)?;
            }
        }
        sheet.autofilter(0, 0, last_row, last_column as u16)?;
        sheet.set_print_fit_to_pages(total_width.div_ceil(MAX_WIDTH_ON_A_PAGE) as u16, 0);
        Ok(())
    }

    /// Writes a cell of the last row, and returns the width that it needs.
    fn write_cell(&mut self, column: u16, value: &TableValue) -> Result<usize> {
        let row = self.current().rows;
        match value {
            TableValue::Text(words) if text::width(words) > MAX_COLUMN_WIDTH => {
                self.write_text(column, words, &styles::wrapped())
            }
            TableValue::Text(words) => self.write_text(column, words, &styles::plain()),
            TableValue::Nested { name, depth } => {
                let format = styles::plain()
                    .set_align(FormatAlign::Left)
                    .set_indent(MAX_INDENT.min(*depth) as u8);
                let width = self.write_text(column, name, &format)?;
                Ok(width + INDENT_WIDTH * depth)
            }
            TableValue::Word(word, tone) => self.write_text(column, word, &styles::of_tone(*tone)),
            TableValue::Number(number) => {
                let sheet = self.sheet();
                sheet.write_number_with_format(row, column, *number as f64, &styles::plain())?;
                Ok(number.to_string().len())
            }
            TableValue::Empty => Ok(0),
            TableValue::ToFillIn { choices } => {
                self.sheet()
                    .write_blank(row, column, &styles::to_fill_in())?;
                self.columns[usize::from(column)].choices = choices;
                Ok(FILL_IN_WIDTH)
            }
        }
    }

    /// Writes text in the last row, and returns its width.
    fn write_text(&mut self, column: u16, words: &str, format: &Format) -> Result<usize> {
        let row = self.current().rows;
        let mut words = text::safe(words);
        if !long_text::fits_in_a_cell(&words) {
            words = self.carry_on(&words, row_col_to_cell(row, column)).into();
        }

        let width = text::width(&words);
        self.sheet()
            .write_string_with_format(row, column, words, format)?;
        Ok(width)
    }

    /// Keeps all but the first piece of `words` for later, and returns what goes into `cell`.
    fn carry_on(&mut self, words: &str, cell: String) -> String {
        let sheet = self.current().name.clone();
        // Rows count from 1, and the first is the header.
        let first_row = self.continuations.len() + 2;

        let pieces = long_text::pieces(words);
        for piece in &pieces[1..] {
            self.continuations.push(Continuation {
                sheet: sheet.clone(),
                cell: cell.clone(),
                text: (*piece).to_owned(),
            });
        }
        format!(
            "(The rest is on the sheet \"{CONTINUED_SHEET}\" from row {first_row}.) {}",
            pieces[0]
        )
    }

    /// Writes the sheet that carries on the cells that were too long, if there were any.
    fn write_continuations(&mut self) -> Result {
        let continuations = mem::take(&mut self.continuations);
        if continuations.is_empty() {
            return Ok(());
        }

        let layout = TableLayout {
            title: CONTINUED_SHEET,
            headers: &["Sheet", "Cell", "Text"],
            frozen_columns: 0,
            expected_rows: continuations.len(),
        };
        self.begin_named(CONTINUED_SHEET.to_owned(), &layout)?;
        for Continuation { sheet, cell, text } in continuations {
            self.row(&[sheet, cell, text].map(TableValue::text))?;
        }
        Ok(())
    }

    fn begin_named(&mut self, name: String, layout: &TableLayout) -> Result {
        check_size(layout.title, 0, layout.headers.len())?;
        self.end_sheet()?;

        let sheet = if layout.expected_rows * layout.headers.len() > MAX_CELLS_IN_MEMORY {
            self.workbook.add_worksheet_with_constant_memory()?
        } else {
            self.workbook.add_worksheet()
        };
        sheet.set_name(&name)?;
        sheet.set_freeze_panes(1, layout.frozen_columns as u16)?;
        prepare_for_print(sheet, layout)?;

        self.sheets.push(ListedSheet {
            name,
            title: layout.title.to_owned(),
            rows: 0,
        });
        for (column, header) in (0..).zip(layout.headers) {
            let width = self.write_text(column, header, &styles::header())?;
            self.columns.push(SheetColumn {
                width: width + FILTER_ARROW_WIDTH,
                choices: &[],
            });
        }
        Ok(())
    }
}

impl TableWriter for ExcelWriter {
    fn begin(&mut self, layout: &TableLayout) -> Result {
        let name = self.names.take(layout.title);
        self.begin_named(name, layout)
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        let current = self.current();
        current.rows += 1;
        check_size(&current.title, current.rows as usize, values.len())?;

        for (position, value) in values.iter().enumerate() {
            let width = self.write_cell(position as u16, value)?;
            let column = &mut self.columns[position];
            column.width = column.width.max(width);
        }

        if let Some(height) = values.iter().filter_map(height_of).max() {
            let row = self.current().rows;
            self.sheet().set_row_height(row, height)?;
        }
        Ok(())
    }
}

/// The height that a cell needs, if its text wraps.
fn height_of(value: &TableValue) -> Option<u16> {
    match value {
        TableValue::Text(words) if text::width(words) > MAX_COLUMN_WIDTH => {
            styles::wrapped_height(words, MAX_COLUMN_WIDTH)
        }
        _ => None,
    }
}

/// What stays in place on the screen is repeated on each printed page.
fn prepare_for_print(sheet: &mut Worksheet, layout: &TableLayout) -> Result {
    sheet.set_landscape();
    sheet.set_print_gridlines(true);
    // These codes stand for the name of the sheet, the page and the number of pages.
    sheet.set_footer("&L&A&RPage &P of &N");
    sheet.set_repeat_rows(0, 0)?;
    if let Some(last_frozen) = layout.frozen_columns.checked_sub(1) {
        sheet.set_repeat_columns(0, last_frozen as u16)?;
    }
    Ok(())
}

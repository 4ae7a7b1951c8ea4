//! Excel workbooks: a sheet for each table, with frozen headers and filters.
//!
//! Text is always written as text, never as a formula. What does not fit in a cell is carried on
//! in a further sheet. The workbook opens on [`about_sheet`], which comes last so that a script
//! finds the data on the first.

mod about_sheet;
mod columns;
mod long_text;
mod sheet_names;
mod styles;

use std::io::Write;
use std::mem;

use about_sheet::ListedSheet;
use columns::SheetColumn;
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

/// The percentage at which a sheet of several pages across is printed. Its text is 11 points.
const PRINT_SCALE: u16 = 65;
const SIDE_MARGIN_INCHES: f64 = 0.25;

/// The height in points of a row in which somebody writes by hand.
const HANDWRITING_HEIGHT: u16 = 32;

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

/// The start of a sheet, which is held back until it has shown how wide the columns should be.
/// A row's height depends on that, and a large sheet cannot return to a row.
struct HeldRows {
    headers: Vec<String>,
    rows: Vec<Vec<TableValue<'static>>>,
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
    held: Option<HeldRows>,
    continuations: Vec<Continuation>,
}

impl ExcelWriter {
    fn new() -> Self {
        Self {
            workbook: Workbook::new(),
            names: SheetNames::new(),
            sheets: Vec::new(),
            columns: Vec::new(),
            held: None,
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
        self.write_held_rows()?;
        let columns = mem::take(&mut self.columns);
        let Some(last_column) = columns.len().checked_sub(1) else {
            return Ok(());
        };
        let last_row = self.current().rows;

        let sheet = self.sheet();
        for (position, column) in (0..).zip(&columns) {
            sheet.set_column_width(position, column.width() as f64)?;
            if !column.choices.is_empty() {
                let list = DataValidation::new().allow_list_strings(column.choices)?;
                sheet.add_data_validation(1, position, last_row, position, &list)?;
            }
        }
        sheet.autofilter(0, 0, last_row, last_column as u16)?;

        if columns::fit_on_a_page(&columns) {
            sheet.set_print_fit_to_pages(1, 0);
        } else {
            sheet.set_print_scale(PRINT_SCALE);
        }
        Ok(())
    }

    /// Settles where the columns wrap, and writes the header and the rows that waited for that.
    fn write_held_rows(&mut self) -> Result {
        let Some(HeldRows { headers, rows }) = self.held.take() else {
            return Ok(());
        };
        columns::narrow_for_print(&mut self.columns);

        let format = styles::header().set_text_wrap();
        for (column, header) in (0..).zip(&headers) {
            self.write_text(column, header, &format)?;
        }
        let headers: Vec<_> = headers.iter().map(TableValue::text).collect();
        self.fit_row(&headers)?;

        for row in rows {
            self.write_row(&row)?;
        }
        Ok(())
    }

    fn write_row(&mut self, values: &[TableValue]) -> Result {
        let current = self.current();
        current.rows += 1;
        check_size(&current.title, current.rows as usize, values.len())?;

        for (column, value) in (0..).zip(values) {
            self.write_cell(column, value)?;
        }
        self.fit_row(values)
    }

    /// Makes the last row high enough for `values`.
    fn fit_row(&mut self, values: &[TableValue]) -> Result {
        let cells = values.iter().zip(&self.columns);
        let heights = cells.filter_map(|(value, column)| height_of(value, column));
        if let Some(height) = heights.max() {
            let row = self.current().rows;
            self.sheet().set_row_height(row, height)?;
        }
        Ok(())
    }

    /// Writes a cell of the last row.
    fn write_cell(&mut self, column: u16, value: &TableValue) -> Result {
        let row = self.current().rows;
        match value {
            TableValue::Text(words) => self.write_wrapping(column, words, styles::plain())?,
            TableValue::Nested { name, depth } => {
                let format = styles::plain()
                    .set_align(FormatAlign::Left)
                    .set_indent(MAX_INDENT.min(*depth) as u8);
                self.write_text(column, name, &format)?;
            }
            TableValue::Word(word, tone) => {
                self.write_wrapping(column, word, styles::of_tone(*tone))?;
            }
            TableValue::Number(number) => {
                let sheet = self.sheet();
                sheet.write_number_with_format(row, column, *number as f64, &styles::plain())?;
            }
            TableValue::Empty => {}
            TableValue::ToFillIn { .. } => {
                self.sheet()
                    .write_blank(row, column, &styles::to_fill_in())?;
            }
        }
        Ok(())
    }

    /// Writes text in the last row, wrapped if it is too wide for its column.
    fn write_wrapping(&mut self, column: u16, words: &str, mut format: Format) -> Result {
        if self.columns[usize::from(column)].wraps(&text::safe(words)) {
            format = format.set_text_wrap();
        }
        self.write_text(column, words, &format)
    }

    /// Writes text in the last row.
    fn write_text(&mut self, column: u16, words: &str, format: &Format) -> Result {
        let row = self.current().rows;
        let mut words = text::safe(words);
        if !long_text::fits_in_a_cell(&words) {
            words = self.carry_on(&words, row_col_to_cell(row, column)).into();
        }

        self.sheet()
            .write_string_with_format(row, column, words, format)?;
        Ok(())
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
        self.write_held_rows()?;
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
        self.columns = layout
            .headers
            .iter()
            .copied()
            .map(SheetColumn::new)
            .collect();
        self.held = Some(HeldRows {
            headers: layout.headers.iter().copied().map(str::to_owned).collect(),
            rows: Vec::new(),
        });
        Ok(())
    }
}

impl TableWriter for ExcelWriter {
    fn begin(&mut self, layout: &TableLayout) -> Result {
        let name = self.names.take(layout.title);
        self.begin_named(name, layout)
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        for (column, value) in self.columns.iter_mut().zip(values) {
            column.measure(value);
        }

        let Some(held) = &mut self.held else {
            return self.write_row(values);
        };
        held.rows
            .push(values.iter().map(TableValue::to_static).collect());
        if held.rows.len() * values.len() > MAX_CELLS_IN_MEMORY {
            self.write_held_rows()?;
        }
        Ok(())
    }
}

/// The height that a cell needs, if that is more than a line.
fn height_of(value: &TableValue, column: &SheetColumn) -> Option<u16> {
    let words = match value {
        TableValue::Text(words) => text::safe(words),
        TableValue::Word(word, _) => (*word).into(),
        TableValue::ToFillIn { .. } => return Some(HANDWRITING_HEIGHT),
        TableValue::Nested { .. } | TableValue::Number(_) | TableValue::Empty => return None,
    };
    if !column.wraps(&words) {
        return None;
    }
    styles::wrapped_height(&words, column.width())
}

/// What stays in place on the screen is repeated on each printed page, and so is the first column.
fn prepare_for_print(sheet: &mut Worksheet, layout: &TableLayout) -> Result {
    sheet.set_landscape();
    // A negative margin keeps its default.
    sheet.set_margins(
        SIDE_MARGIN_INCHES,
        SIDE_MARGIN_INCHES,
        -1.0,
        -1.0,
        -1.0,
        -1.0,
    );
    sheet.set_print_gridlines(true);
    // These codes stand for the name of the sheet, the page and the number of pages.
    sheet.set_footer("&L&A&RPage &P of &N");
    sheet.set_repeat_rows(0, 0)?;
    sheet.set_repeat_columns(0, layout.frozen_columns.saturating_sub(1) as u16)?;
    Ok(())
}

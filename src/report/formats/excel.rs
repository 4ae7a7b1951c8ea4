//! Excel workbooks: a sheet per table, with frozen headers and filters. Text is written as text, never as a formula.

use std::io::Write;

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet};

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::{About, ReportError, Result, Tone};
use crate::support::{Set, text};

const MOST_ROWS: usize = 1_048_576;
const MOST_COLUMNS: usize = 16_384;
const MOST_CHARACTERS: usize = 32_767;
const LONGEST_SHEET_NAME: usize = 31;
const WIDEST_COLUMN: usize = 80;
/// Sheets with more cells than this go through a temporary file instead of memory.
const CELLS_IN_MEMORY: usize = 200_000;

/// `rows` does not count the header.
pub(crate) fn refuse_beyond_limits(title: &str, rows: usize, columns: usize) -> Result {
    let (needed, limit, what) = match (rows + 1, columns) {
        (_, needed) if needed > MOST_COLUMNS => (needed, MOST_COLUMNS, "columns"),
        (needed, _) if needed > MOST_ROWS => (needed, MOST_ROWS, "rows"),
        _ => return Ok(()),
    };
    let (needed, limit) = (text::number(needed), text::number(limit));
    Err(ReportError::TooLarge(format!(
        "{title} needs {needed} {what}, and Excel's limit is {limit}; narrow the report or use CSV"
    )))
}

pub(crate) fn write(
    out: &mut (dyn Write + Send),
    about: &About,
    fill: impl FnOnce(&mut dyn TableWriter) -> Result,
) -> Result {
    let taken = ["about", "history"]
        .map(str::to_owned)
        .into_iter()
        .collect();
    let mut book = Book {
        workbook: Workbook::new(),
        taken,
        title: String::new(),
        row: 0,
        widths: Vec::new(),
    };
    fill(&mut book)?;
    book.end_sheet()?;
    write_about(book.workbook.add_worksheet(), about)?;
    Ok(book.workbook.save_to_writer(out)?)
}

fn write_about(sheet: &mut Worksheet, about: &About) -> Result {
    let bold = Format::new().set_bold();
    sheet
        .set_name("About")?
        .set_column_width(0, 34)?
        .set_column_width(1, 120)?;
    sheet
        .write_string_with_format(0, 0, cell_text(&about.title)?, &bold)?
        .write_string(1, 0, about.byline())?;
    if let Some(warning) = about.warning() {
        sheet
            .write_string_with_format(2, 0, warning, &bold)?
            .set_active(true);
    }
    let mut row = 3;
    for section in about.sections() {
        sheet.write_string_with_format(row, 0, section.heading, &bold)?;
        for ((label, line), row) in section.lines.iter().zip(row + 1..) {
            sheet
                .write_string(row, 0, cell_text(label)?)?
                .write_string(row, 1, cell_text(line)?)?;
        }
        row += section.lines.len() as u32 + 2;
    }
    Ok(())
}

fn cell_text(words: &str) -> Result<std::borrow::Cow<'_, str>> {
    let words = text::safe(words);
    if words.len() > MOST_CHARACTERS && words.chars().count() > MOST_CHARACTERS {
        let limit = text::number(MOST_CHARACTERS);
        return Err(ReportError::TooLarge(format!(
            "a name is longer than Excel's limit of {limit} characters; use CSV"
        )));
    }
    Ok(words)
}

struct Book {
    workbook: Workbook,
    /// Sheet names in lower case.
    taken: Set<String>,
    title: String,
    /// The last row that was written.
    row: u32,
    widths: Vec<usize>,
}

impl Book {
    fn sheet(&mut self) -> &mut Worksheet {
        self.workbook
            .worksheets_mut()
            .last_mut()
            .expect("rows follow `begin`")
    }

    fn end_sheet(&mut self) -> Result {
        let (widths, last_row) = (std::mem::take(&mut self.widths), self.row);
        for (width, column) in widths.iter().zip(0..) {
            self.sheet()
                .set_column_width(column, (width + 2).min(WIDEST_COLUMN) as f64)?;
        }
        if let Some(last_column) = widths.len().checked_sub(1) {
            self.sheet()
                .autofilter(0, 0, last_row, last_column as u16)?;
        }
        Ok(())
    }

    /// Form names are longer than Excel allows and differ at the end, so the end is kept.
    fn sheet_name(&mut self, title: &str) -> String {
        let plain: Vec<char> = text::safe(title)
            .chars()
            .map(|c| if "[]:*?/\\'".contains(c) { '-' } else { c })
            .collect();
        let candidates = (1..).map(|attempt| {
            let suffix = if attempt == 1 {
                String::new()
            } else {
                format!(" {attempt}")
            };
            let mut room = LONGEST_SHEET_NAME - suffix.len();
            let fits = |c: &&char| {
                room.checked_sub(c.len_utf16())
                    .map(|left| room = left)
                    .is_some()
            };
            let kept = plain.iter().rev().take_while(fits).count();
            plain[plain.len() - kept..].iter().collect::<String>() + &suffix
        });
        candidates
            .into_iter()
            .find(|name| self.taken.insert(name.to_lowercase()))
            .expect("the attempts never end")
    }
}

impl TableWriter for Book {
    fn begin(&mut self, shape: &TableLayout) -> Result {
        refuse_beyond_limits(shape.title, 0, shape.headers.len())?;
        self.end_sheet()?;
        let name = self.sheet_name(shape.title);
        let sheet = match shape.expected_rows * shape.headers.len() > CELLS_IN_MEMORY {
            true => self.workbook.add_worksheet_with_constant_memory()?,
            false => self.workbook.add_worksheet(),
        };
        sheet
            .set_name(name)?
            .set_freeze_panes(1, shape.frozen_columns as u16)?
            .set_landscape()
            .set_repeat_rows(0, 0)?;
        let format = Format::new().set_bold().set_background_color(0xEEF1F4);
        for (header, column) in shape.headers.iter().zip(0..) {
            sheet.write_string_with_format(0, column, cell_text(header)?, &format)?;
        }
        // The filter's arrow takes room too.
        self.widths = shape
            .headers
            .iter()
            .map(|header| text::width(header) + 2)
            .collect();
        (self.title, self.row) = (shape.title.to_owned(), 0);
        Ok(())
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        self.row += 1;
        let row = self.row;
        refuse_beyond_limits(&self.title, row as usize, values.len())?;
        for (value, column) in values.iter().zip(0u16..) {
            let (words, format, indent) = match value {
                TableValue::Text(words) if words.len() > WIDEST_COLUMN => (
                    words.as_ref(),
                    Format::new().set_text_wrap().set_align(FormatAlign::Top),
                    0,
                ),
                TableValue::Text(words) => (words.as_ref(), Format::new(), 0),
                TableValue::Nested(name, depth) => (
                    *name,
                    Format::new().set_indent(*depth.min(&15) as u8),
                    2 * depth,
                ),
                TableValue::Word(word, tone) => (*word, toned(*tone), 0),
                TableValue::Number(number) => {
                    self.sheet().write_number(row, column, *number as f64)?;
                    self.widths[usize::from(column)] =
                        self.widths[usize::from(column)].max(number.to_string().len());
                    continue;
                }
                TableValue::Empty => continue,
            };
            self.sheet()
                .write_string_with_format(row, column, cell_text(words)?, &format)?;
            let width = &mut self.widths[usize::from(column)];
            *width = (*width).max(text::width(words) + indent);
        }
        Ok(())
    }
}

fn toned(tone: Tone) -> Format {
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

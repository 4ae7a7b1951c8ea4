//! The sheet on which a workbook opens: its verdict, what was loaded, the legend and the rest.

use rust_xlsxwriter::{Format, Url, Worksheet};

use super::sheet_names::ABOUT_SHEET;
use super::{long_text, styles};
use crate::report::about::About;
use crate::report::about::section::AboutSection;
use crate::report::error::Result;
use crate::report::tone::Tone;
use crate::support::text;

const LABEL_COLUMN: u16 = 0;
const TEXT_COLUMN: u16 = 1;
const LABEL_WIDTH: u16 = 34;
const TEXT_WIDTH: u16 = 105;
const TITLE_POINTS: u16 = 14;

/// Excel allows no more links than this on one sheet.
const MAX_LINKS: usize = 65_530;

/// A sheet with a table, as the list of sheets shows it.
pub(super) struct ListedSheet {
    pub(super) name: String,
    /// The name may be only the end of this.
    pub(super) title: String,
    /// The header does not count.
    pub(super) rows: u32,
}

pub(super) fn write(sheet: &mut Worksheet, about: &About, sheets: &[ListedSheet]) -> Result {
    sheet.set_name(ABOUT_SHEET)?;
    sheet.set_active(true);
    sheet.set_screen_gridlines(false);
    sheet.set_landscape();
    sheet.set_print_fit_to_pages(1, 0);
    sheet.set_column_width(LABEL_COLUMN, LABEL_WIDTH)?;
    sheet.set_column_width(TEXT_COLUMN, TEXT_WIDTH)?;

    let mut writer = AboutSheetWriter { sheet, row: 0 };
    writer.top(about)?;
    for section in about.opening_sections() {
        writer.section(&section)?;
    }
    writer.sheet_list(sheets)?;
    for section in about.closing_sections() {
        writer.section(&section)?;
    }
    Ok(())
}

/// Fills the sheet from the top down.
struct AboutSheetWriter<'a> {
    sheet: &'a mut Worksheet,
    /// The next row to be written.
    row: u32,
}

impl AboutSheetWriter<'_> {
    fn top(&mut self, about: &About) -> Result {
        let bold = styles::of_tone(Tone::Strong);
        let title_format = bold.clone().set_font_size(TITLE_POINTS);
        self.line(LABEL_COLUMN, &about.title, &title_format)?;
        self.line(LABEL_COLUMN, &about.byline(), &styles::of_tone(Tone::Muted))?;
        if let Some(warning) = about.warning() {
            self.line(LABEL_COLUMN, warning, &bold)?;
        }

        if !about.verdict.is_empty() {
            self.heading("Verdict")?;
        }
        for sentence in &about.verdict {
            self.line(TEXT_COLUMN, sentence, &styles::wrapped().set_bold())?;
        }
        Ok(())
    }

    fn section(&mut self, section: &AboutSection) -> Result {
        self.heading(&section.heading)?;
        for line in &section.lines {
            let first_row = self.row;
            self.fit_row(&line.label, LABEL_WIDTH)?;
            let label_format = styles::of_tone(line.tone).set_text_wrap();
            self.line(LABEL_COLUMN, &line.label, &label_format)?;

            let after_label = self.row;
            self.row = first_row;
            self.line(TEXT_COLUMN, &line.text, &styles::wrapped())?;
            self.row = self.row.max(after_label);
        }
        Ok(())
    }

    fn sheet_list(&mut self, sheets: &[ListedSheet]) -> Result {
        self.heading("Sheets")?;
        for (position, listed) in sheets.iter().enumerate() {
            let ListedSheet { name, title, rows } = listed;
            if position < MAX_LINKS {
                let link = Url::new(format!("internal:'{name}'!A1")).set_text(name);
                self.sheet.write_url(self.row, LABEL_COLUMN, link)?;
            } else {
                self.sheet.write_string(self.row, LABEL_COLUMN, name)?;
            }

            let mut words = text::count(*rows as usize, "row");
            if title != name {
                words = format!("{title}: {words}");
            }
            self.line(TEXT_COLUMN, &words, &styles::wrapped())?;
        }
        Ok(())
    }

    /// Writes a bar across both columns, after an empty row.
    fn heading(&mut self, heading: &str) -> Result {
        self.row += 1;
        self.sheet
            .write_blank(self.row, TEXT_COLUMN, &styles::header())?;
        self.line(LABEL_COLUMN, heading, &styles::header())
    }

    /// Writes `words` in the next row, and in as many more as they need.
    fn line(&mut self, column: u16, words: &str, format: &Format) -> Result {
        for piece in long_text::pieces(&text::safe(words)) {
            self.sheet
                .write_string_with_format(self.row, column, piece, format)?;
            if column == TEXT_COLUMN {
                self.fit_row(piece, TEXT_WIDTH)?;
            }
            self.row += 1;
        }
        Ok(())
    }

    /// Makes the next row high enough for `words` in a column of `width`.
    fn fit_row(&mut self, words: &str, width: u16) -> Result {
        if let Some(height) = styles::wrapped_height(words, width.into()) {
            self.sheet.set_row_height(self.row, height)?;
        }
        Ok(())
    }
}

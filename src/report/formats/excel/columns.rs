//! How wide the columns of a sheet are, so that it can be read on paper.

use crate::report::formats::table::TableValue;
use crate::support::text;

/// Longer text wraps instead of widening its column.
const MAX_WIDTH: usize = 50;

/// A longer word is broken, if that lets the sheet fit across a page.
const MAX_UNBROKEN_WIDTH: usize = 18;

/// A column is not narrowed so far that its longest text takes many more lines than this.
const MAX_NARROWED_LINES: usize = 10;

const PADDING: usize = 1;
/// What Excel itself adds to every column, rounded up.
const CELL_MARGINS: usize = 1;
const FILTER_ARROW_WIDTH: usize = 2;
/// What the bold letters of a header add to a word.
const BOLD_WIDTH: usize = 1;
const INDENT_WIDTH: usize = 2;
const CHOICE_WIDTH: usize = 9;
const HANDWRITING_WIDTH: usize = 12;

/// This much fits across a landscape page of A4 or Letter, with the text at 7 points. That holds
/// even where Calibri is missing, and a font that is a third wider takes its place.
const PAGE_WIDTH: usize = 170;

/// This much fits across two pages, which repeat a column and never split one.
const TWO_PAGES_WIDTH: usize = 260;

/// One column of a sheet. Its widths count digits, as Excel's do.
pub(super) struct SheetColumn {
    /// The width at which none of its cells would wrap, up to [`MAX_WIDTH`].
    widest: usize,
    /// The least width at which its cells are still easy to read.
    narrowest: usize,
    /// The width at which its text wraps.
    limit: usize,
    /// What its drop-down list offers. Without any choice, it has none.
    pub(super) choices: &'static [&'static str],
}

impl SheetColumn {
    pub(super) fn new(header: &str) -> Self {
        let header = text::safe(header);
        Self {
            widest: (text::width(&header) + FILTER_ARROW_WIDTH).min(MAX_WIDTH),
            narrowest: longest_word(&header) + BOLD_WIDTH,
            limit: MAX_WIDTH,
            choices: &[],
        }
    }

    /// Makes room for `value`.
    pub(super) fn measure(&mut self, value: &TableValue) {
        match value {
            TableValue::Text(words) => self.measure_text(&text::safe(words)),
            TableValue::Word(word, _) => self.measure_text(word),
            TableValue::Nested { name, depth } => {
                self.require(text::width(&text::safe(name)) + INDENT_WIDTH * depth);
            }
            TableValue::Number(number) => self.require(number.to_string().len()),
            TableValue::Empty => {}
            TableValue::ToFillIn { choices: [] } => self.require(HANDWRITING_WIDTH),
            TableValue::ToFillIn { choices } => {
                self.choices = choices;
                self.require(CHOICE_WIDTH);
            }
        }
    }

    fn measure_text(&mut self, words: &str) {
        let width = text::width(words);
        self.widest = self.widest.max(width.min(MAX_WIDTH));
        if width > self.narrowest {
            let needed = longest_word(words).max(width / MAX_NARROWED_LINES);
            self.narrowest = self.narrowest.max(needed.min(MAX_WIDTH));
        }
    }

    /// Makes room for something that cannot wrap.
    fn require(&mut self, width: usize) {
        let width = width.min(MAX_WIDTH);
        self.widest = self.widest.max(width);
        self.narrowest = self.narrowest.max(width);
        self.limit = self.limit.max(width);
    }

    /// The width to give the column, for what has been measured so far.
    pub(super) fn width(&self) -> usize {
        self.widest.min(self.limit) + PADDING
    }

    /// Whether `words` take more than a line.
    pub(super) fn wraps(&self, words: &str) -> bool {
        text::width(words) > self.limit
    }
}

/// Spreadsheets break lines at spaces and after hyphens.
fn longest_word(words: &str) -> usize {
    let widths = words.split_inclusive([' ', '-']).map(text::width);
    let letters = widths.max().unwrap_or(0).min(MAX_UNBROKEN_WIDTH);
    // The average letter is narrower than a digit.
    letters - letters / 8
}

pub(super) fn fit_on_a_page(columns: &[SheetColumn]) -> bool {
    total_width(columns) <= PAGE_WIDTH
}

fn total_width(columns: &[SheetColumn]) -> usize {
    let widths = columns.iter().map(|column| column.width() + CELL_MARGINS);
    widths.sum()
}

/// Narrows the columns until they fit across one page, or else two. If they can do neither, they
/// stay as they are.
pub(super) fn narrow_for_print(columns: &mut [SheetColumn]) {
    let least: usize = columns
        .iter()
        .map(|column| column.narrowest + PADDING + CELL_MARGINS)
        .sum();
    let Some(room) = [PAGE_WIDTH, TWO_PAGES_WIDTH]
        .into_iter()
        .find(|&room| least <= room)
    else {
        return;
    };

    while total_width(columns) > room {
        // The column that is furthest above its least width, in proportion, gives way.
        let roomiest = columns
            .iter_mut()
            .max_by_key(|column| (column.width() - PADDING) * 100 / column.narrowest);
        let Some(column) = roomiest else {
            return;
        };
        column.limit = column.width() - PADDING - 1;
    }
}

//! Splitting CSV text into rows, and telling which line each is on.

use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

/// This is appended to the text as a row of its own. The `csv` crate accepts a quote that is never
/// closed, and that shows only in this row not coming back.
pub(super) const END_MARKER: &str = "\u{f8ff}end";

/// Every row of `text`, and then the [`END_MARKER`].
pub(super) fn split(text: &str, delimiter: u8) -> impl Iterator<Item = csv::Result<StringRecord>> {
    let marked = text
        .as_bytes()
        .chain("\n".as_bytes())
        .chain(END_MARKER.as_bytes());
    ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(marked)
        .into_records()
}

/// Finds the line of each row. The `csv` crate's own count is of no use, because it places a row
/// before the line ends that precede it.
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    /// Where the last row started, and on which line that was.
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text: text.as_bytes(),
            offset: 0,
            line: 1,
        }
    }

    /// Rows must be asked for in order.
    pub(super) fn line_of(&mut self, row: &StringRecord) -> usize {
        let reported = row.position().map_or(0, |position| position.byte());
        let mut start = (reported as usize).clamp(self.offset, self.text.len());
        while let Some(b'\r' | b'\n') = self.text.get(start) {
            start += 1;
        }

        self.line += memchr::memchr_iter(b'\n', &self.text[self.offset..start]).count();
        self.offset = start;
        self.line
    }
}

//! How the cells of a workbook look.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder};

use crate::report::tone::Tone;
use crate::support::text;

/// The height of a line of text, in points.
const LINE_HEIGHT: usize = 15;

/// Excel allows no row to be higher than this many lines.
const MAX_LINES: usize = 27;

/// The height in points of a row in which `words` wrap at `width`, if they take several lines.
///
/// Not every spreadsheet program fits a row to its text when it opens a file.
pub(super) fn wrapped_height(words: &str, width: usize) -> Option<u16> {
    // A column's width counts digits, and many letters are wider.
    let characters = width * 9 / 10;
    let shown = text::prefix(words, characters * MAX_LINES);

    let mut lines = 0;
    for line in text::wrap(shown, characters) {
        lines += text::width(&line).div_ceil(characters);
    }
    if lines <= 1 {
        return None;
    }
    Some((lines.min(MAX_LINES) * LINE_HEIGHT) as u16)
}

/// Every cell starts at the top of its row, since a neighbour may wrap over many lines.
pub(super) fn plain() -> Format {
    Format::new().set_align(FormatAlign::Top)
}

pub(super) fn wrapped() -> Format {
    plain().set_text_wrap()
}

pub(super) fn header() -> Format {
    plain().set_bold().set_background_color(0xEEF1F4)
}

pub(super) fn to_fill_in() -> Format {
    wrapped()
        .set_border(FormatBorder::Thin)
        .set_border_color(0x8C959F)
}

pub(super) fn of_tone(tone: Tone) -> Format {
    let format = plain();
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

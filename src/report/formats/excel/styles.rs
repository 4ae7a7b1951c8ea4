//! How the cells of a workbook look.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder};

use crate::report::tone::Tone;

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

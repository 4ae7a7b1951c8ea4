//! Text with tones. Everything on screen goes through here, and is made safe as it does.

use super::wrap::{self, TextRun};
use crate::access::explain::Outcome;
use crate::access::{Cell, Certainty};
use crate::report::Tone;
use crate::support::text;

/// Text whose parts have different tones. It never holds a character that a terminal would act on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rich {
    runs: Vec<TextRun>,
}

pub(crate) fn toned(tone: Tone, words: impl AsRef<str>) -> Rich {
    Rich::default().and(tone, words)
}

pub(crate) fn plain(words: impl AsRef<str>) -> Rich {
    toned(Tone::Plain, words)
}

pub(crate) fn muted(words: impl AsRef<str>) -> Rich {
    toned(Tone::Muted, words)
}

pub(crate) fn strong(words: impl AsRef<str>) -> Rich {
    toned(Tone::Strong, words)
}

pub(crate) fn spaces(count: usize) -> Rich {
    plain(" ".repeat(count))
}

/// The outcome's symbol and a space.
pub(crate) fn outcome_symbol(outcome: impl Into<Outcome>) -> Rich {
    let outcome = outcome.into();
    let symbol = match outcome {
        Outcome::Passed => "✓ ",
        Outcome::Limited => "! ",
        Outcome::Blocked => "✗ ",
        Outcome::Conditional => "~ ",
        Outcome::Unknown => "? ",
        Outcome::Skipped => "· ",
    };
    toned(outcome.into(), symbol)
}

/// What follows the word of a permission cell if the screen gives less.
pub(crate) fn cut_down_mark() -> Rich {
    toned(Tone::Caution, "†")
}

/// What stands for the word of a compact cell. It is ASCII, and unlike any mark in ASCII.
pub(crate) fn cell_symbol(cell: Cell) -> Rich {
    let symbol = match cell {
        Cell::Change => "C",
        Cell::View => "V",
        Cell::None => "-",
        Cell::ChangeOnSome => "c",
        Cell::ViewOnSome => "?",
        Cell::ViewAndChangeOnSome => "+",
        Cell::Blank => "B",
        Cell::Unknown => "U",
        Cell::Visible => "O",
        Cell::Hidden => "H",
        Cell::OpensOnSome => "o",
        Cell::Submit => "S",
        Cell::SubmitOnSome => "s",
        Cell::SubmitBlocked => "X",
    };
    toned(cell.into(), symbol)
}

/// `words` in the tone that goes with `certainty`.
pub(crate) fn toned_by(certainty: Certainty, words: &str) -> Rich {
    toned(Outcome::from(certainty).into(), words)
}

impl From<Cell> for Rich {
    fn from(cell: Cell) -> Self {
        toned(cell.into(), cell.word())
    }
}

impl Rich {
    pub(crate) fn push(&mut self, tone: Tone, words: impl AsRef<str>) {
        let text = text::safe(words.as_ref()).into_owned();
        self.runs.push(TextRun { tone, text });
    }

    pub(crate) fn append(&mut self, more: Self) {
        self.runs.extend(more.runs);
    }

    /// This text, followed by `words`.
    pub(crate) fn and(mut self, tone: Tone, words: impl AsRef<str>) -> Self {
        self.push(tone, words);
        self
    }

    /// This text, followed by `more`.
    pub(crate) fn then(mut self, more: Self) -> Self {
        self.append(more);
        self
    }

    pub(crate) fn runs(&self) -> &[TextRun] {
        &self.runs
    }

    pub(crate) fn width(&self) -> usize {
        self.runs.iter().map(|run| text::width(&run.text)).sum()
    }

    /// At most `columns` wide, with an ellipsis where it is cut.
    pub(crate) fn clipped(self, columns: usize) -> Self {
        if self.width() <= columns {
            return self;
        }

        let mut clipped = Self::default();
        let mut room = columns.saturating_sub(1);
        for run in &self.runs {
            let kept = text::prefix(&run.text, room);
            room = room.saturating_sub(text::width(kept));
            clipped.push(run.tone, kept);

            if kept.len() < run.text.len() {
                if columns > 0 {
                    clipped.push(run.tone, "…");
                }
                break;
            }
        }
        clipped
    }

    /// Exactly `columns` wide.
    pub(crate) fn fitted(self, columns: usize) -> Self {
        let clipped = self.clipped(columns);
        let padding = columns.saturating_sub(clipped.width());
        clipped.then(spaces(padding))
    }

    /// Broken into one or more lines of at most `columns`.
    pub(crate) fn wrapped(&self, columns: usize) -> Vec<Self> {
        let lines = wrap::wrap(&self.runs, columns);
        lines.into_iter().map(|runs| Self { runs }).collect()
    }

    /// This text as a lead, with `body` wrapped in the room that is left beside it.
    pub(crate) fn beside(self, body: &Self, columns: usize) -> Vec<Self> {
        let indent = self.width();
        let mut lead = Some(self);
        let mut lines = Vec::new();
        for line in body.wrapped(columns.saturating_sub(indent)) {
            let start = lead.take().unwrap_or_else(|| spaces(indent));
            lines.push(start.then(line));
        }
        lines
    }
}

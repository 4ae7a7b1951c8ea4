//! Text with tones. Everything on screen goes through here, and is made safe as it does.

use crate::access::explain::Outcome;
use crate::access::{Cell, Certainty};
use crate::report::Tone;
use crate::support::text;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rich(Vec<(Tone, String)>);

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

/// The outcome's symbol and a space.
pub(crate) fn mark(outcome: impl Into<Outcome>) -> Rich {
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

/// One of `words`, which are for never, unknown, on some requests and always.
pub(crate) fn verdict(certainty: Certainty, words: [&str; 4]) -> Rich {
    toned(Outcome::from(certainty).into(), words[certainty as usize])
}

impl From<Cell> for Rich {
    fn from(cell: Cell) -> Self {
        toned(cell.into(), cell.word())
    }
}

impl Rich {
    pub(crate) fn and(mut self, tone: Tone, words: impl AsRef<str>) -> Self {
        self.0.push((tone, text::safe(words.as_ref()).into_owned()));
        self
    }

    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = (Tone, &str)> {
        self.0.iter().map(|(tone, words)| (*tone, words.as_str()))
    }

    pub(crate) fn width(&self) -> usize {
        self.pieces().map(|(_, words)| text::width(words)).sum()
    }

    /// At most `columns` wide, with an ellipsis where it is cut.
    pub(crate) fn clipped(self, columns: usize) -> Self {
        if self.width() <= columns {
            return self;
        }
        let (mut clipped, mut room) = (Self::default(), columns.saturating_sub(1));
        for (tone, words) in self.pieces() {
            let kept = text::prefix(words, room);
            room -= text::width(kept).min(room);
            clipped.0.push((tone, kept.to_owned()));
            if kept.len() < words.len() {
                clipped
                    .0
                    .extend((columns > 0).then(|| (tone, "…".to_owned())));
                break;
            }
        }
        clipped
    }

    /// Exactly `columns` wide.
    pub(crate) fn fitted(self, columns: usize) -> Self {
        let clipped = self.clipped(columns);
        let padding = columns.saturating_sub(clipped.width());
        clipped.and(Tone::Plain, " ".repeat(padding))
    }

    /// Lines of at most `columns`, broken at spaces, and inside a word only if it is longer than a line.
    pub(crate) fn wrapped(&self, columns: usize) -> Vec<Self> {
        let columns = columns.max(2);
        let (mut lines, mut line, mut used) = (Vec::new(), Self::default(), 0);
        for (tone, mut word) in self
            .pieces()
            .flat_map(|(tone, words)| words.split_inclusive(' ').map(move |word| (tone, word)))
        {
            while used + text::width(word.trim_end()) > columns && !word.trim_end().is_empty() {
                if used == 0 {
                    let start = Some(text::prefix(word, columns))
                        .filter(|start| !start.is_empty())
                        .unwrap_or(word);
                    line.0.push((tone, start.to_owned()));
                    word = &word[start.len()..];
                }
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            used += text::width(word);
            match line.0.last_mut().filter(|last| last.0 == tone) {
                Some(last) => last.1.push_str(word),
                None => line.0.push((tone, word.to_owned())),
            }
        }
        lines.push(line);
        lines
    }

    /// `body` wrapped in the room that is left beside this.
    pub(crate) fn beside(self, body: &Self, columns: usize) -> Vec<Self> {
        let indent = self.width();
        let leads = std::iter::once(self).chain(std::iter::repeat(plain(" ".repeat(indent))));
        leads
            .zip(body.wrapped(columns.saturating_sub(indent)))
            .map(|(lead, line)| lead.then(line))
            .collect()
    }
}

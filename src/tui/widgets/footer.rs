//! The bottom line with the keys that work, and the message that can stand above it.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::canvas::Canvas;
use super::rich::{Rich, plain};
use crate::report::Tone;

const MOST_MESSAGE_LINES: usize = 4;

/// A key, and what it does here.
pub(crate) struct KeyHint {
    key: String,
    label: &'static str,
}

impl KeyHint {
    pub(crate) fn new(key: impl ToString, label: &'static str) -> Self {
        Self {
            key: key.to_string(),
            label,
        }
    }

    fn words(&self) -> Rich {
        plain(" ")
            .and(Tone::Calm, &self.key)
            .and(Tone::Plain, format!(" {} ", self.label))
    }
}

/// What the footer offers.
pub(crate) struct FooterHints {
    /// The most useful come first. As many are shown as there is room for.
    pub(crate) ranked: Vec<KeyHint>,
    /// These come last, and are always shown.
    pub(crate) pinned: Vec<KeyHint>,
}

pub(crate) fn draw(canvas: &mut Canvas, area: Rect, hints: &FooterHints) {
    let mut pinned = Rich::default();
    for hint in &hints.pinned {
        pinned.append(hint.words());
    }

    let mut line = Rich::default();
    let mut used = pinned.width();
    for hint in &hints.ranked {
        let words = hint.words();
        used += words.width();
        if used > usize::from(area.width) {
            break;
        }
        line.append(words);
    }
    canvas.put(area, 0, 0, &line.then(pinned));
}

/// Draws `message` just above the `footer`, over the bottom of the panes.
pub(crate) fn draw_message(canvas: &mut Canvas, footer: Rect, message: &Rich) {
    let lines = plain(" ").beside(message, usize::from(footer.width).saturating_sub(1));
    let height = (lines.len().min(MOST_MESSAGE_LINES) as u16).min(footer.y);
    let area = Rect {
        y: footer.y - height,
        height,
        ..footer
    };

    canvas.clear(area);
    canvas.put_lines(area, &lines);
    canvas.emphasize(area, Modifier::BOLD);
}

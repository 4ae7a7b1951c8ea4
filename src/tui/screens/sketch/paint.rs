//! The text of each placed part. A symbol carries every meaning, and colour only repeats it.

use super::field_text::InputContent;
use super::looks::FieldLook;
use super::outline::SketchField;
use super::place::{PartShape, PlacedPart};
use super::widths::{GUTTER, NARROWEST_INPUT};
use crate::access::{Certainty, Entry, Presence};
use crate::model::DisplayStyle;
use crate::report::Tone;
use crate::support::text;
use crate::tui::widgets::rich::{Rich, muted, plain, spaces, toned};

/// The symbols whose usual stand-ins in ASCII would read as part of a word or of a border.
#[derive(Clone, Copy)]
pub(crate) struct SketchSymbols {
    pub(super) missing: &'static str,
    pub(super) read_only: &'static str,
}

impl SketchSymbols {
    pub(crate) const UNICODE: Self = Self {
        missing: "✗",
        read_only: "·",
    };
    pub(crate) const ASCII: Self = Self {
        missing: "!",
        read_only: ".",
    };
}

/// A placed part, with all that decides its text.
pub(super) struct PartPainter<'a> {
    pub(super) part: &'a PlacedPart,
    pub(super) field: &'a SketchField,
    pub(super) look: FieldLook,
    pub(super) content: InputContent,
    pub(super) symbols: SketchSymbols,
}

impl PartPainter<'_> {
    /// Line `y` of the part, from its left edge.
    pub(super) fn line(&self, y: usize) -> Rich {
        let room = self.part.width.saturating_sub(GUTTER);
        let text = match self.part.shape {
            PartShape::Frame(top_lines) => return self.frame(y, top_lines),
            PartShape::Title | PartShape::ClosedTab => return self.on_border("─", ""),
            // The cursor needs a column of its own inside the tab, unless the mark leaves it one.
            PartShape::OpenTab if self.look.is_marked() => return self.on_border("┤ ", "├"),
            PartShape::OpenTab => return self.on_border("┤", "├"),
            PartShape::Remark(words) => {
                return spaces(GUTTER).then(toned(Tone::Odd, words).clipped(room));
            }
            PartShape::Heading => self.label_line(y, room),
            PartShape::Button => self.button(room),
            PartShape::Column if y == 0 => self.label().clipped(room),
            PartShape::Column => self.cells(room),
            PartShape::Input(label_width) => {
                let mut line = self.label_line(y, label_width).fitted(label_width);
                if y == 0 {
                    line.append(spaces(1));
                    line.append(self.input(room.saturating_sub(label_width + 1)));
                }
                line
            }
        };
        let mark = if y == 0 { self.mark() } else { spaces(1) };
        spaces(1).then(mark).then(text).clipped(self.part.width)
    }

    fn mark(&self) -> Rich {
        match self.look.presence {
            Presence::Shown => spaces(1),
            Presence::MayBeShown => toned(Tone::Caution, "?"),
            Presence::Later => toned(Tone::Calm, "+"),
            Presence::Missing => toned(Tone::Bad, self.symbols.missing),
        }
    }

    fn label(&self) -> Rich {
        if !self.look.is_present() {
            return muted(&self.field.label);
        }
        let tone = match self.part.shape {
            PartShape::Heading | PartShape::Title | PartShape::OpenTab => Tone::Strong,
            _ => Tone::Plain,
        };
        toned(tone, &self.field.label)
    }

    /// Line `y` of the label. The last line that there is room for says if more would follow.
    fn label_line(&self, y: usize, width: usize) -> Rich {
        let mut lines = self.label().wrapped(width).into_iter().skip(y);
        let line = lines.next().unwrap_or_default();
        if y + 1 == self.part.height && lines.next().is_some() {
            return line.and(Tone::Muted, "…").clipped(width);
        }
        line
    }

    fn frame(&self, y: usize, top_lines: usize) -> Rich {
        let [left, fill, right] = if y == 0 {
            ["╭", "─", "╮"]
        } else if y < top_lines {
            ["│", "─", "│"]
        } else if y + 1 < self.part.height {
            ["│", " ", "│"]
        } else {
            ["╰", "─", "╯"]
        };
        let fill = fill.repeat(self.part.width.saturating_sub(2));
        muted(format!("{left}{fill}{right}")).clipped(self.part.width)
    }

    /// A title or a tab, between these two pieces of the border.
    fn on_border(&self, left: &str, right: &str) -> Rich {
        let room = self
            .part
            .width
            .saturating_sub(text::width(left) + 2 + text::width(right));
        let line = muted(left)
            .then(self.mark())
            .then(self.label().clipped(room));
        line.and(Tone::Muted, format!(" {right}"))
            .clipped(self.part.width)
    }

    fn entry_tone(&self) -> Tone {
        match self.look.entry {
            Entry::Writable => Tone::Good,
            Entry::MayBeWritable => Tone::Caution,
            Entry::Locked => Tone::Muted,
        }
    }

    fn button(&self, room: usize) -> Rich {
        let [open, close] = match self.field.style {
            Some(DisplayStyle::MenuItem) => ["<", ">"],
            _ => ["(", ")"],
        };
        let label = self.label().clipped(room.saturating_sub(4));
        if !self.look.is_present() {
            return muted(format!("{open} "))
                .then(label)
                .and(Tone::Muted, format!(" {close}"));
        }

        let [before, after] = match self.look.entry {
            Entry::Writable => [" ", " "],
            Entry::MayBeWritable => ["", " ?"],
            Entry::Locked => [self.symbols.read_only; 2],
        };
        let tone = self.entry_tone();
        toned(tone, format!("{open}{before}"))
            .then(label)
            .and(tone, format!("{after}{close}"))
    }

    /// What a column's cells hold.
    fn cells(&self, room: usize) -> Rich {
        if !self.look.is_present() {
            return Rich::default();
        }
        let width = room.min(self.field.label_width.max(8));
        match self.look.cells {
            Certainty::Always => muted("░".repeat(width)),
            Certainty::OnSomeRequests => {
                muted("░".repeat(width.saturating_sub(1))).and(Tone::Caution, "?")
            }
            Certainty::Unknown => toned(Tone::Odd, "?".repeat(width)),
            Certainty::Never => Rich::default(),
        }
    }

    fn input(&self, mut width: usize) -> Rich {
        if !self.look.is_present() {
            return absent_input(self.look.presence, width);
        }

        if self.content.is_lone_mark {
            width = width.min(NARROWEST_INPUT);
        }
        let has_menu = self.content.has_menu || self.is_cramped(width);
        let menu = if has_menu { "▾" } else { "" };
        if self.look.entry == Entry::Locked {
            let room = width.saturating_sub(text::width(menu));
            let mut line = self.content_within(room.saturating_sub(2));
            if line.width() > 0 {
                line.append(spaces(1));
            }
            let dots = self
                .symbols
                .read_only
                .repeat(room.saturating_sub(line.width()));
            return line.and(Tone::Muted, dots + menu);
        }

        let doubt = match self.look.entry {
            Entry::MayBeWritable => "?",
            Entry::Writable | Entry::Locked => "",
        };
        let end = format!("{menu}{doubt}]");
        let room = width.saturating_sub(2 + text::width(&end));
        toned(self.entry_tone(), "[ ")
            .then(self.content_within(room).fitted(room))
            .and(self.entry_tone(), end)
    }

    /// Radio buttons that have no room for any of their words are drawn as a menu.
    fn is_cramped(&self, width: usize) -> bool {
        let InputContent { value, choices, .. } = &self.content;
        let Some(first) = choices.first() else {
            return false;
        };
        let has_doubt = self.look.entry == Entry::MayBeWritable;
        let brackets = if self.look.entry == Entry::Locked {
            2
        } else {
            3 + usize::from(has_doubt)
        };
        let ellipsis = if choices.len() > 1 { 2 } else { 0 };
        value.is_empty() && text::width(first) + ellipsis + brackets > width
    }

    /// The content in `room` columns. Choices are left out whole, and only a value is ever cut.
    fn content_within(&self, room: usize) -> Rich {
        let InputContent { value, choices, .. } = &self.content;
        let mut line = plain(value);
        for (position, choice) in choices.iter().enumerate() {
            let gap = if line.width() > 0 { " " } else { "" };
            let ellipsis = if position + 1 < choices.len() { 2 } else { 0 };
            if line.width() + gap.len() + text::width(choice) + ellipsis <= room {
                line.push(Tone::Plain, format!("{gap}{choice}"));
            } else {
                if line.width() > 0 && line.width() + 2 <= room {
                    line.push(Tone::Muted, " …");
                }
                break;
            }
        }
        line.clipped(room)
    }
}

/// What stands where the input area would be.
fn absent_input(presence: Presence, width: usize) -> Rich {
    let words = match presence {
        Presence::Later => "not at first",
        _ => "not shown",
    };
    if words.len() <= width {
        return muted(words);
    }
    Rich::default()
}

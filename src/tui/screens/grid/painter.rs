//! Putting a grid's headings, labels and cells in their places, whatever they say.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::viewport::{TurnedPosition, Viewport};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::narrow_names::COMPACT_SLOT;
use crate::tui::widgets::rich::{Rich, muted, plain};

/// The part of a grid that is on screen, and the cursor in it.
pub(super) struct GridPainter<'a> {
    /// The pane's inside.
    pub(super) area: Rect,
    pub(super) viewport: &'a Viewport,
    pub(super) cursor: TurnedPosition,
}

impl GridPainter<'_> {
    /// `corner` stands above the labels. `heading` is given a slot, and the room that it has.
    pub(super) fn headings(
        &self,
        canvas: &mut Canvas,
        corner: &str,
        heading: impl Fn(usize, usize) -> Rich,
    ) {
        canvas.put(self.area, 1, 0, &muted(corner));

        for visible in &self.viewport.slots {
            let room = visible.width - 1;
            let words = heading(visible.slot, room).clipped(room);
            canvas.put(self.area, visible.x + 1, 0, &words);

            let mut emphasis = Modifier::BOLD;
            if visible.slot == self.cursor.slot {
                emphasis |= Modifier::UNDERLINED;
            }
            let span = canvas.span(self.area, visible.x + 1, 0, room.saturating_sub(1));
            canvas.emphasize(span, emphasis);
        }
    }

    /// The same for compact cells. `headings` has the lines of each slot on screen.
    pub(super) fn narrow_headings(
        &self,
        canvas: &mut Canvas,
        corner: &str,
        headings: &[Vec<Rich>],
    ) {
        let corner = muted(corner).clipped(self.viewport.label_width.saturating_sub(1));
        canvas.put(self.area, 1, self.viewport.heading_height - 1, &corner);

        for (visible, lines) in self.viewport.slots.iter().zip(headings) {
            for (y, line) in lines.iter().enumerate() {
                canvas.put(self.area, visible.x + 1, y, line);
                if visible.slot == self.cursor.slot {
                    let span = canvas.span(self.area, visible.x + 1, y, line.width());
                    canvas.emphasize(span, Modifier::BOLD | Modifier::UNDERLINED);
                }
            }
        }
    }

    /// The name of each line, and the rule between the names and the cells. `label` is given a line,
    /// and the room that it has.
    pub(super) fn labels(&self, canvas: &mut Canvas, label: impl Fn(usize, usize) -> Rich) {
        let width = self.viewport.label_width;
        let rule = muted("│");
        for y in 0..self.viewport.notes.start {
            canvas.put(self.area, width, y, &rule);
        }

        let room = width.saturating_sub(2);
        for (line, y) in self
            .viewport
            .lines
            .clone()
            .zip(self.viewport.heading_height..)
        {
            canvas.put(self.area, 1, y, &label(line, room).clipped(room));
            if line == self.cursor.line {
                let span = canvas.span(self.area, 0, y, width);
                canvas.emphasize(span, Modifier::BOLD);
            }
        }
    }

    /// `words` is given a position that counts from the first line and slot on screen.
    pub(super) fn cells(&self, canvas: &mut Canvas, words: impl Fn(TurnedPosition) -> Rich) {
        for (down, line) in self.viewport.lines.clone().enumerate() {
            let y = self.viewport.heading_height + down;
            for (across, visible) in self.viewport.slots.iter().enumerate() {
                let words = words(TurnedPosition {
                    line: down,
                    slot: across,
                });
                if line == self.cursor.line && visible.slot == self.cursor.slot {
                    // With both marks, the bracket takes the blank that the next slot starts with.
                    let width = visible.width.max(words.width() + 2);
                    let span = canvas.span(self.area, visible.x, y, width);
                    let inside = words.fitted(width - 2);
                    canvas.put(span, 0, 0, &plain("[").then(inside).then(plain("]")));
                    canvas.highlight(span, 0);
                } else {
                    canvas.put(self.area, visible.x + 1, y, &words);
                }
            }
        }
    }

    /// The same for compact cells, where a second mark takes the place of a bracket of the cursor.
    pub(super) fn symbols(&self, canvas: &mut Canvas, symbol: impl Fn(TurnedPosition) -> Rich) {
        for (down, line) in self.viewport.lines.clone().enumerate() {
            let y = self.viewport.heading_height + down;
            let mut is_blank_taken = false;
            for (across, visible) in self.viewport.slots.iter().enumerate() {
                let mut symbol = symbol(TurnedPosition {
                    line: down,
                    slot: across,
                });
                let fills_slot = symbol.width() >= visible.width.max(COMPACT_SLOT);
                let mut x = visible.x + 1;

                let is_cursor = line == self.cursor.line && visible.slot == self.cursor.slot;
                if is_cursor && !fills_slot {
                    symbol.append(plain("]"));
                }
                if is_cursor && !is_blank_taken {
                    symbol = plain("[").then(symbol);
                    x = visible.x;
                }
                canvas.put(self.area, x, y, &symbol);
                if is_cursor {
                    let span = canvas.span(self.area, x, y, symbol.width());
                    canvas.highlight(span, 0);
                }
                is_blank_taken = fills_slot;
            }
        }
    }
}

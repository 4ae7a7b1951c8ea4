//! Which part of the grid is on screen, and where.
//!
//! A row is always a field and a column is always a subject. On screen, lines run down and slots
//! run across, and the [`Orientation`] says which is which.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::tui::action::Motion;
use crate::tui::layout;
use crate::tui::widgets::cell_size::CellSize;
use crate::tui::widgets::narrow_names::COMPACT_SLOT;

/// Room for the widest word, one mark and the cursor's brackets.
const NARROWEST_SLOT: usize = 10;
pub(super) const WIDEST_SLOT: usize = 24;
const NARROWEST_LABEL: usize = 12;

/// A cell, by its positions in the lists of rows and of columns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CellPosition {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// A cell, as the grid is turned on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TurnedPosition {
    pub(crate) line: usize,
    pub(crate) slot: usize,
}

/// Which way the grid is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Orientation {
    FieldsDown,
    SubjectsDown,
}

impl Orientation {
    pub(crate) fn transposed(self) -> Self {
        match self {
            Self::FieldsDown => Self::SubjectsDown,
            Self::SubjectsDown => Self::FieldsDown,
        }
    }

    pub(super) fn turn(self, CellPosition { row, column }: CellPosition) -> TurnedPosition {
        match self {
            Self::FieldsDown => TurnedPosition {
                line: row,
                slot: column,
            },
            Self::SubjectsDown => TurnedPosition {
                line: column,
                slot: row,
            },
        }
    }

    pub(super) fn turn_back(self, TurnedPosition { line, slot }: TurnedPosition) -> CellPosition {
        match self {
            Self::FieldsDown => CellPosition {
                row: line,
                column: slot,
            },
            Self::SubjectsDown => CellPosition {
                row: slot,
                column: line,
            },
        }
    }
}

/// A slot that is on screen.
pub(super) struct VisibleSlot {
    pub(super) slot: usize,
    /// How far it starts from the pane's inner edge.
    pub(super) x: usize,
    pub(super) width: usize,
}

/// The part of the grid that is on screen.
pub(super) struct Viewport {
    /// The width of the labels at the left, up to the rule that follows them.
    pub(super) label_width: usize,
    pub(super) lines: Range<usize>,
    pub(super) slots: Vec<VisibleSlot>,
    /// Where what follows the slots starts. It stays put as they scroll.
    pub(super) slots_end: usize,
    /// How many lines of the pane stand above the cells.
    pub(super) heading_height: usize,
    /// The lines of the pane below the cells.
    pub(super) notes: Range<usize>,
}

impl Viewport {
    /// Where `motion` leads from `from`. That may be past the last line or slot.
    pub(super) fn moved(&self, from: TurnedPosition, motion: Motion) -> TurnedPosition {
        TurnedPosition {
            line: motion.row_from(from.line, self.lines.len()),
            slot: motion.column_from(from.slot, self.slots.len()),
        }
    }

    /// The line `y` below the top of the pane's inside. The headings are on none.
    pub(super) fn line_at(&self, y: usize) -> Option<usize> {
        self.lines.clone().nth(y.checked_sub(self.heading_height)?)
    }

    pub(super) fn slot_at(&self, x: usize) -> Option<usize> {
        let mut slots = self.slots.iter();
        let found = slots.find(|slot| (slot.x..slot.x + slot.width).contains(&x))?;
        Some(found.slot)
    }
}

/// A grid in a pane: all that decides where its cells go.
pub(super) trait Geometry {
    /// The pane's inside, with the headings at its top.
    fn area(&self) -> Rect;

    /// One past the last line and the last slot.
    fn end(&self) -> TurnedPosition;

    fn wanted_label_width(&self) -> usize;

    fn heading_width(&self, slot: usize) -> usize;

    fn cell_size(&self) -> CellSize {
        CellSize::Normal
    }

    fn compact_slot_width(&self) -> usize {
        COMPACT_SLOT
    }

    fn heading_height(&self) -> usize {
        1
    }

    /// The lines that are kept free below the cells.
    fn note_height(&self) -> usize {
        0
    }

    /// The columns that are kept free to the right of the cells.
    fn width_after_slots(&self) -> usize {
        0
    }

    /// What is on screen when `corner` is the cell at the top left.
    fn viewport(&self, corner: TurnedPosition) -> Viewport {
        let end = self.end();
        let label_width = self.label_width();

        let mut slots = Vec::new();
        let mut x = label_width + 1;
        for slot in corner.slot..end.slot {
            let room = self.slot_limit().saturating_sub(x);
            // A heading may be cut, but a cell's word only if nothing else would be shown.
            if room == 0 || (room < self.slot_width(slot).min(NARROWEST_SLOT) && !slots.is_empty())
            {
                break;
            }
            let wanted = self.slot_width(slot);
            let width = wanted.min(room);
            slots.push(VisibleSlot { slot, x, width });
            x += wanted;
        }

        let shows_all = slots.len() == end.slot && !slots.is_empty();
        let last_column = if shows_all {
            x.min(self.slot_limit())
        } else {
            self.slot_limit()
        };
        let height = usize::from(self.area().height);
        Viewport {
            slots_end: last_column + self.overhang(),
            heading_height: self.heading_height(),
            notes: height - self.note_height()..height,
            label_width,
            lines: corner.line.min(end.line)..end.line.min(corner.line + self.line_room()),
            slots,
        }
    }

    /// The corner nearest to `corner` from which `cursor` is on screen and no room is wasted.
    fn scrolled(&self, corner: TurnedPosition, cursor: TurnedPosition) -> TurnedPosition {
        let end = self.end();

        let earliest_slot = self.first_slot_to_show(cursor.slot);
        let latest_slot = self.first_slot_to_show(end.slot.saturating_sub(1));
        let slot = corner.slot.min(latest_slot).min(cursor.slot);
        TurnedPosition {
            line: layout::scrolled(corner.line, cursor.line, end.line, self.line_room()),
            slot: slot.max(earliest_slot),
        }
    }

    fn line_room(&self) -> usize {
        usize::from(self.area().height).saturating_sub(self.heading_height() + self.note_height())
    }

    /// How far the last cell can reach beyond its slot, with both marks or the cursor's bracket.
    fn overhang(&self) -> usize {
        usize::from(self.cell_size() == CellSize::Compact)
    }

    /// No slot reaches this column.
    fn slot_limit(&self) -> usize {
        usize::from(self.area().width).saturating_sub(self.width_after_slots() + self.overhang())
    }

    /// The leftmost slot from which everything up to `last` fits in full.
    fn first_slot_to_show(&self, last: usize) -> usize {
        let room = self.slot_limit().saturating_sub(self.label_width() + 1);
        let mut first = last;
        let mut used = 0;
        for slot in (0..self.end().slot.min(last + 1)).rev() {
            used += self.slot_width(slot);
            if used > room {
                break;
            }
            first = slot;
        }
        first
    }

    /// Labels give up their share of what follows the slots only if the slots need it.
    fn label_width(&self) -> usize {
        let mut spare = self.slot_limit().saturating_sub(1);
        for slot in 0..self.end().slot {
            spare = spare.saturating_sub(self.slot_width(slot));
            if spare == 0 {
                break;
            }
        }
        let most = spare.clamp(
            self.slot_limit() * 2 / 5,
            usize::from(self.area().width) * 2 / 5,
        );
        self.wanted_label_width().max(NARROWEST_LABEL).min(most)
    }

    fn slot_width(&self, slot: usize) -> usize {
        match self.cell_size() {
            CellSize::Normal => (self.heading_width(slot) + 2).clamp(NARROWEST_SLOT, WIDEST_SLOT),
            CellSize::Compact => self.compact_slot_width(),
        }
    }
}

//! Which part of the grid is on screen, and where.
//!
//! A row is always a field and a column is always a subject. On screen, lines run down and slots
//! run across, and the [`Orientation`] says which is which.

use std::ops::Range;

use ratatui::layout::Rect;

use super::columns::ColumnList;
use super::field_names::FieldNames;
use super::rows::RowList;
use crate::model::{Field, Form, ViewIndex};
use crate::support::text;
use crate::tui::action::Motion;
use crate::tui::layout;

/// Room for the widest word, one mark and the cursor's brackets.
const NARROWEST_SLOT: usize = 10;
const WIDEST_SLOT: usize = 24;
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
}

impl Viewport {
    /// Where `motion` leads from `from`. That may be past the last line or slot.
    pub(super) fn moved(&self, from: TurnedPosition, motion: Motion) -> TurnedPosition {
        let page_height = self.lines.len().max(1);
        let page_width = self.slots.len().max(1);

        let mut to = from;
        match motion {
            Motion::Up => to.line = to.line.saturating_sub(1),
            Motion::Down => to.line += 1,
            Motion::PageUp => to.line = to.line.saturating_sub(page_height),
            Motion::PageDown => to.line += page_height,
            Motion::First => to.line = 0,
            Motion::Last => to.line = usize::MAX,
            Motion::Left => to.slot = to.slot.saturating_sub(1),
            Motion::Right => to.slot += 1,
            Motion::PageLeft => to.slot = to.slot.saturating_sub(page_width),
            Motion::PageRight => to.slot += page_width,
            Motion::Leftmost => to.slot = 0,
            Motion::Rightmost => to.slot = usize::MAX,
        }
        to
    }

    /// The line `y` below the top of the pane's inside. The first holds the headings.
    pub(super) fn line_at(&self, y: usize) -> Option<usize> {
        self.lines.clone().nth(y.checked_sub(1)?)
    }

    pub(super) fn slot_at(&self, x: usize) -> Option<usize> {
        let mut slots = self.slots.iter();
        let found = slots.find(|slot| (slot.x..slot.x + slot.width).contains(&x))?;
        Some(found.slot)
    }
}

/// A grid in a pane: all that decides where its cells go.
pub(super) trait Geometry {
    /// The pane's inside, with the headings as its first line.
    fn area(&self) -> Rect;

    /// One past the last line and the last slot.
    fn end(&self) -> TurnedPosition;

    fn wanted_label_width(&self) -> usize;

    fn heading_width(&self, slot: usize) -> usize;

    /// What is on screen when `corner` is the cell at the top left.
    fn viewport(&self, corner: TurnedPosition) -> Viewport {
        let end = self.end();
        let label_width = self.label_width();

        let mut slots = Vec::new();
        let mut x = label_width + 1;
        for slot in corner.slot..end.slot {
            let room = usize::from(self.area().width).saturating_sub(x);
            // A heading may be cut, but a cell's word only if nothing else would be shown.
            if room == 0 || (room < NARROWEST_SLOT && !slots.is_empty()) {
                break;
            }
            let wanted = self.slot_width(slot);
            let width = wanted.min(room);
            slots.push(VisibleSlot { slot, x, width });
            x += wanted;
        }

        Viewport {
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
        usize::from(self.area().height.saturating_sub(1))
    }

    /// The leftmost slot from which everything up to `last` fits in full.
    fn first_slot_to_show(&self, last: usize) -> usize {
        let room = usize::from(self.area().width).saturating_sub(self.label_width() + 1);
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

    fn label_width(&self) -> usize {
        let most = usize::from(self.area().width) * 2 / 5;
        self.wanted_label_width().max(NARROWEST_LABEL).min(most)
    }

    fn slot_width(&self, slot: usize) -> usize {
        (self.heading_width(slot) + 2).clamp(NARROWEST_SLOT, WIDEST_SLOT)
    }
}

/// The grid of fields in a pane.
pub(super) struct GridGeometry<'a> {
    pub(super) form: &'a Form,
    pub(super) view: ViewIndex,
    pub(super) rows: &'a RowList,
    pub(super) columns: &'a ColumnList,
    pub(super) orientation: Orientation,
    pub(super) area: Rect,
}

impl Geometry for GridGeometry<'_> {
    fn area(&self) -> Rect {
        self.area
    }

    fn end(&self) -> TurnedPosition {
        self.orientation.turn(CellPosition {
            row: self.rows.items.len(),
            column: self.columns.items.len(),
        })
    }

    fn wanted_label_width(&self) -> usize {
        match self.orientation {
            Orientation::FieldsDown => self.rows.widest_label,
            Orientation::SubjectsDown => self.columns.longest_heading + 2,
        }
    }

    fn heading_width(&self, slot: usize) -> usize {
        match self.orientation {
            Orientation::FieldsDown => {
                let column = &self.columns.items[slot];
                text::width(column.subject.label()) + text::width(&column.count_suffix())
            }
            Orientation::SubjectsDown => match self.rows.items[slot].key.field(self.form) {
                Some(field) => field_heading_width(field, self.view),
                None => 0,
            },
        }
    }
}

/// A container's name follows its fold symbol.
fn field_heading_width(field: &Field, view: ViewIndex) -> usize {
    let symbol_width = if field.kind.is_container() { 2 } else { 0 };
    let caption = FieldNames::new(field, view);
    symbol_width + caption.heading(WIDEST_SLOT - 2 - symbol_width).width()
}

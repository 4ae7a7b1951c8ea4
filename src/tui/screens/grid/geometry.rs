//! How the grid of fields shares its pane among labels, headings, cells, counts and notes.

use ratatui::layout::Rect;

use super::columns::ColumnList;
use super::count_words::CountDetail;
use super::field_names::FieldNames;
use super::rows::RowList;
use super::viewport::{CellPosition, Geometry, Orientation, TurnedPosition, WIDEST_SLOT};
use crate::model::{Field, Form, ViewIndex};
use crate::support::text;
use crate::tui::widgets::cell_size::CellSize;
use crate::tui::widgets::narrow_names::{self, COMPACT_SLOT, HeadingRoom, HeadingShape};

/// Labels give way until this many compact cells fit, but keep `LABEL_BESIDE_COMPACT` columns.
const WANTED_COMPACT_SLOTS: usize = 40;
const LABEL_BESIDE_COMPACT: usize = 18;
/// Labels that have this much room can spare some for full counts.
const AMPLE_LABEL: usize = 30;
/// In a narrower or lower pane than this, the cells need all the room.
const NARROWEST_WITH_COUNTS: usize = 50;
const LOWEST_WITH_EXTRAS: usize = 8;
/// From this height, normal cells can spare a line for the cursor's counts in words.
const LOWEST_WITH_SUMMARY: usize = 16;
/// From this width, the longest legend fits on one line.
const ONE_LINE_LEGEND: usize = 152;

/// Where the figures of each row's counts stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CountPlace {
    /// There is no room for them.
    Nowhere,
    /// In two columns after the cells.
    Beside(CountDetail),
    /// On two lines under the fields' headings.
    UnderHeadings,
}

/// The grid of fields in a pane.
pub(super) struct GridGeometry<'a> {
    pub(super) form: &'a Form,
    pub(super) view: ViewIndex,
    pub(super) rows: &'a RowList,
    pub(super) columns: &'a ColumnList,
    pub(super) orientation: Orientation,
    pub(super) cell_size: CellSize,
    pub(super) area: Rect,
}

impl GridGeometry<'_> {
    pub(super) fn count_place(&self) -> CountPlace {
        match self.orientation {
            Orientation::FieldsDown if self.width() >= NARROWEST_WITH_COUNTS => {
                CountPlace::Beside(self.detail_beside())
            }
            Orientation::SubjectsDown
                if self.cell_size == CellSize::Normal && self.height() >= LOWEST_WITH_EXTRAS =>
            {
                CountPlace::UnderHeadings
            }
            Orientation::FieldsDown | Orientation::SubjectsDown => CountPlace::Nowhere,
        }
    }

    fn detail_beside(&self) -> CountDetail {
        let spare = match self.cell_size {
            CellSize::Normal => self.width() / 6,
            CellSize::Compact => self
                .width()
                .saturating_sub(self.wanted_compact_width() + AMPLE_LABEL),
        };
        if self.width_of_counts(CountDetail::Full) <= spare {
            CountDetail::Full
        } else {
            CountDetail::Brief
        }
    }

    /// A rule, and two figures with a space between them.
    fn width_of_counts(&self, detail: CountDetail) -> usize {
        2 * detail.width(self.columns.member_count) + 2
    }

    /// With the rule before the cells, and the last one's second mark.
    fn wanted_compact_width(&self) -> usize {
        self.end().slot.min(WANTED_COMPACT_SLOTS) * COMPACT_SLOT + 2
    }

    fn compact_shape(&self) -> HeadingShape {
        let end = self.end();
        let label_width = self.wanted_label_width().min(self.width() * 2 / 5);
        let room = HeadingRoom {
            height: self.height(),
            spare_lines: self.height().saturating_sub(end.line + self.note_height()),
            column_width: self.slot_limit().saturating_sub(label_width + 1) / end.slot.max(1),
        };
        if self.orientation == Orientation::SubjectsDown {
            // The names of fields are not measured, so they get the usual height and no more width.
            let narrow = HeadingRoom {
                column_width: COMPACT_SLOT,
                ..room
            };
            return narrow.shape(narrow_names::MOST_LINES);
        }

        // The count of a merged column needs a line of its own.
        let mut shape = room.shape(self.columns.longest_heading);
        let has_merged = self.columns.member_count > self.columns.items.len();
        if has_merged && shape.slot_width > COMPACT_SLOT {
            shape.lines += 1;
        }
        shape
    }

    fn width(&self) -> usize {
        self.area.width.into()
    }

    fn height(&self) -> usize {
        self.area.height.into()
    }
}

impl Geometry for GridGeometry<'_> {
    fn area(&self) -> Rect {
        self.area
    }

    fn cell_size(&self) -> CellSize {
        self.cell_size
    }

    fn end(&self) -> TurnedPosition {
        self.orientation.turn(CellPosition {
            row: self.rows.items.len(),
            column: self.columns.items.len(),
        })
    }

    fn wanted_label_width(&self) -> usize {
        let wanted = match self.orientation {
            Orientation::FieldsDown => self.rows.widest_label,
            Orientation::SubjectsDown => self.columns.longest_heading + 2,
        };
        if self.cell_size == CellSize::Normal {
            return wanted;
        }
        let taken = self.wanted_compact_width() + self.width_after_slots();
        wanted.min(self.width().saturating_sub(taken).max(LABEL_BESIDE_COMPACT))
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

    fn heading_height(&self) -> usize {
        if self.count_place() == CountPlace::UnderHeadings {
            return 3;
        }
        if self.cell_size == CellSize::Normal {
            return 1;
        }
        self.compact_shape().lines
    }

    fn compact_slot_width(&self) -> usize {
        self.compact_shape().slot_width
    }

    /// The cursor's counts in words, and below compact cells their legend.
    fn note_height(&self) -> usize {
        match self.cell_size {
            CellSize::Normal => usize::from(self.height() >= LOWEST_WITH_SUMMARY),
            CellSize::Compact if self.height() < LOWEST_WITH_EXTRAS => 0,
            CellSize::Compact if self.width() >= ONE_LINE_LEGEND => 2,
            CellSize::Compact => 3,
        }
    }

    fn width_after_slots(&self) -> usize {
        match self.count_place() {
            CountPlace::Beside(detail) => self.width_of_counts(detail),
            CountPlace::Nowhere | CountPlace::UnderHeadings => 0,
        }
    }
}

/// A container's name follows its fold symbol.
fn field_heading_width(field: &Field, view: ViewIndex) -> usize {
    let symbol_width = if field.kind.is_container() { 2 } else { 0 };
    let caption = FieldNames::new(field, view);
    symbol_width + caption.heading(WIDEST_SLOT - 2 - symbol_width).width()
}

//! Which part of the whole server is on screen, and where.

use std::ops::Range;

use ratatui::layout::Size;

use super::rows::OverviewRows;
use crate::access::Subject;
use crate::support::text;
use crate::tui::layout;
use crate::tui::screens::grid::viewport::CellPosition;
use crate::tui::widgets::narrow_names::{COMPACT_SLOT, HeadingRoom, HeadingShape};

/// The column that counts who opens a form, with the blanks around it.
pub(super) const OPENERS_WIDTH: usize = 8;
/// Labels give way until this many compact columns fit, but not below [`SHORTEST_LABEL`].
const COMPACT_COLUMNS: usize = 40;
const SHORTEST_LABEL: usize = 20;
const NARROWEST_CELL: usize = 7;
const WIDEST_HEADING: usize = 18;
/// A pane with fewer lines than this has no legend.
const LINES_FOR_LEGEND: usize = 8;

/// A column that is on screen.
pub(super) struct VisibleColumn {
    pub(super) column: usize,
    /// How far it starts from the pane's inner edge. Its first character is a blank or a bracket.
    pub(super) x: usize,
    pub(super) width: usize,
}

/// The part of the rows and columns that is on screen.
pub(super) struct OverviewViewport {
    pub(super) label_width: usize,
    /// Where the rule before the cells is.
    pub(super) rule_x: usize,
    pub(super) heading_lines: usize,
    pub(super) legend_lines: usize,
    pub(super) rows: Range<usize>,
    pub(super) columns: Vec<VisibleColumn>,
}

impl OverviewViewport {
    pub(super) fn row_at(&self, y: usize) -> Option<usize> {
        self.rows.clone().nth(y.checked_sub(self.heading_lines)?)
    }

    pub(super) fn column_at(&self, x: usize) -> Option<usize> {
        let mut columns = self.columns.iter();
        let found = columns.find(|column| (column.x..column.x + column.width).contains(&x))?;
        Some(found.column)
    }
}

/// All that decides where the cells go.
pub(super) struct OverviewGeometry<'a> {
    /// That of the pane's inside.
    pub(super) size: Size,
    pub(super) rows: &'a OverviewRows,
    pub(super) subjects: &'a [Subject],
    /// The width of each column's widest cell so far.
    pub(super) cell_widths: &'a [usize],
    /// In bytes, which is quick to find and never too little.
    pub(super) longest_heading: usize,
    pub(super) is_compact: bool,
}

impl OverviewGeometry<'_> {
    /// What is on screen when `corner` is the cell at the top left.
    pub(super) fn viewport(&self, corner: CellPosition) -> OverviewViewport {
        let mut columns = Vec::new();
        let mut used = 0;
        for column in corner.column..self.subjects.len() {
            let room = self.cell_room().saturating_sub(used);
            let wanted = self.slot_width(column);
            // Numbers that are cut would read as other numbers, so only a lone column is cut.
            if room == 0 || (wanted > room && !columns.is_empty()) {
                break;
            }
            columns.push(VisibleColumn {
                column,
                x: self.rule_x() + 1 + used,
                width: wanted.min(room),
            });
            used += wanted;
        }

        let row_count = self.rows.items.len();
        OverviewViewport {
            label_width: self.label_width(),
            rule_x: self.rule_x(),
            heading_lines: self.heading_lines(),
            legend_lines: self.legend_lines(),
            rows: corner.row.min(row_count)..row_count.min(corner.row + self.row_room()),
            columns,
        }
    }

    /// The corner nearest to `corner` from which `cursor` is on screen and no room is wasted.
    pub(super) fn scrolled(&self, corner: CellPosition, cursor: CellPosition) -> CellPosition {
        let earliest = self.first_column_to_show(cursor.column);
        let latest = self.first_column_to_show(self.subjects.len().saturating_sub(1));
        let row_count = self.rows.items.len();
        CellPosition {
            row: layout::scrolled(corner.row, cursor.row, row_count, self.row_room()),
            column: corner.column.min(latest).min(cursor.column).max(earliest),
        }
    }

    /// The leftmost column from which everything up to `last` fits in full.
    fn first_column_to_show(&self, last: usize) -> usize {
        let mut first = last;
        let mut used = 0;
        for column in (0..self.subjects.len().min(last + 1)).rev() {
            used += self.slot_width(column);
            if used > self.cell_room() {
                break;
            }
            first = column;
        }
        first
    }

    fn slot_width(&self, column: usize) -> usize {
        if self.is_compact {
            return self.compact_shape().slot_width;
        }
        let heading = text::width(self.subjects[column].label()).min(WIDEST_HEADING);
        self.cell_widths[column].max(heading).max(NARROWEST_CELL) + 2
    }

    /// A compact column's closing bracket stands beyond it, so the last needs one more character.
    fn cell_room(&self) -> usize {
        let taken = self.rule_x() + 1 + usize::from(self.is_compact);
        usize::from(self.size.width).saturating_sub(taken)
    }

    /// A very narrow pane has no room to count who opens a form.
    fn rule_x(&self) -> usize {
        if usize::from(self.size.width) < 4 * OPENERS_WIDTH {
            return self.label_width();
        }
        self.label_width() + OPENERS_WIDTH
    }

    fn label_width(&self) -> usize {
        let width = usize::from(self.size.width);
        let wanted = (self.rows.widest_label + 1).min(width / 3);
        if !self.is_compact {
            return wanted;
        }
        let cells = COMPACT_SLOT * self.subjects.len().min(COMPACT_COLUMNS);
        let spare = width.saturating_sub(OPENERS_WIDTH + cells + 2);
        wanted.min(spare.max(SHORTEST_LABEL))
    }

    fn heading_lines(&self) -> usize {
        if !self.is_compact {
            return 1;
        }
        self.compact_shape().lines
    }

    fn compact_shape(&self) -> HeadingShape {
        let height = usize::from(self.size.height);
        let room = HeadingRoom {
            height,
            spare_lines: height.saturating_sub(self.rows.items.len() + self.legend_lines()),
            column_width: self.cell_room() / self.subjects.len().max(1),
        };
        room.shape(self.longest_heading)
    }

    fn legend_lines(&self) -> usize {
        if usize::from(self.size.height) < LINES_FOR_LEGEND {
            return 0;
        }
        1 + usize::from(self.is_compact)
    }

    fn row_room(&self) -> usize {
        usize::from(self.size.height).saturating_sub(self.heading_lines() + self.legend_lines())
    }
}

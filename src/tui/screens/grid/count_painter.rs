//! Putting the figures of each row's counts beside its cells, or under its heading.

use ratatui::layout::Rect;

use super::count_words::{CountDetail, figures};
use super::geometry::CountPlace;
use super::state::GridScreen;
use super::viewport::Viewport;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::rich::{Rich, muted};

/// The part of a grid that is on screen.
pub(super) struct CountPainter<'a> {
    pub(super) grid: &'a GridScreen,
    /// The pane's inside.
    pub(super) area: Rect,
    pub(super) viewport: &'a Viewport,
}

impl CountPainter<'_> {
    pub(super) fn draw(&self, canvas: &mut Canvas, place: CountPlace) {
        match place {
            CountPlace::Nowhere => {}
            CountPlace::Beside(detail) => self.beside(canvas, detail),
            CountPlace::UnderHeadings => self.under_headings(canvas),
        }
    }

    fn beside(&self, canvas: &mut Canvas, detail: CountDetail) {
        let viewport = self.viewport;
        for y in 0..viewport.notes.start {
            canvas.put(self.area, viewport.slots_end, y, &muted("│"));
        }

        let width = detail.width(self.grid.columns.member_count);
        let change = if width < "change".len() {
            "chg"
        } else {
            "change"
        };
        let headings = [muted("view"), muted(change)];
        self.put_pair(canvas, viewport.heading_height - 1, headings, width);
        for (row, y) in viewport.lines.clone().zip(viewport.heading_height..) {
            self.put_pair(canvas, y, figures(self.grid.count_of(row), detail), width);
        }
    }

    fn put_pair(&self, canvas: &mut Canvas, y: usize, [view, change]: [Rich; 2], width: usize) {
        let x = self.viewport.slots_end + 1;
        canvas.put(self.area, x, y, &view);
        canvas.put(self.area, x + width + 1, y, &change);
    }

    fn under_headings(&self, canvas: &mut Canvas) {
        let room = self.viewport.label_width.saturating_sub(2);
        canvas.put(self.area, 1, 1, &muted("can view").clipped(room));
        canvas.put(self.area, 1, 2, &muted("can change").clipped(room));

        for visible in &self.viewport.slots {
            let room = visible.width - 1;
            let detail = CountDetail::within(room, self.grid.columns.member_count);
            let pair = figures(self.grid.count_of(visible.slot), detail);
            for (figure, y) in pair.into_iter().zip(1..) {
                canvas.put(self.area, visible.x + 1, y, &figure.clipped(room));
            }
        }
    }
}

//! A page's rows as lines of a given width, and which of those lines scroll.

use std::ops::Range;

use super::content::{PageContent, PageRow, RowText};
use crate::tui::widgets::rich::{Rich, spaces};

/// The spaces between two cells.
const GAP: usize = 2;
/// The head and the foot stay in place only if that leaves the body this many lines.
const FEWEST_BODY_LINES: usize = 4;

/// One line on screen.
pub(super) struct PageLine {
    /// The position of the row that it belongs to.
    pub(super) row: usize,
    pub(super) text: Rich,
}

/// The lines that scroll at some height of the pane.
pub(super) struct ScrollRegion {
    pub(super) lines: Range<usize>,
    /// How many of them are on screen at once.
    pub(super) room: usize,
}

impl ScrollRegion {
    /// How far it can be scrolled.
    pub(super) fn last_top(&self) -> usize {
        self.lines.len().saturating_sub(self.room)
    }
}

/// All the lines of a page.
#[derive(Default)]
pub(super) struct PageLines {
    lines: Vec<PageLine>,
    /// The lines between the head and the foot.
    body: Range<usize>,
}

impl PageLines {
    pub(super) fn new(content: &PageContent, width: usize) -> Self {
        let mut page = Self::default();
        let mut position = 0;
        // Neighbouring rows with the same number of cells form one table.
        for table in content
            .rows
            .chunk_by(|a, b| cells(a).len() == cells(b).len())
        {
            let widths = column_widths(table, width);
            for row in table {
                for text in row_lines(row, &widths, width) {
                    page.lines.push(PageLine {
                        row: position,
                        text,
                    });
                }
                position += 1;
            }
        }

        let foot_start = content.foot_start.unwrap_or(content.rows.len());
        page.body = page.first_of(content.body_start)..page.first_of(foot_start);
        page
    }

    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    /// The first line of the row at this position.
    pub(super) fn first_of(&self, row: usize) -> usize {
        self.lines.partition_point(|line| line.row < row)
    }

    /// The head and the foot scroll too where they would crowd out the body.
    pub(super) fn scroll_region(&self, height: usize) -> ScrollRegion {
        let pinned = self.len() - self.body.len();
        if pinned + self.body.len().min(FEWEST_BODY_LINES) > height {
            return ScrollRegion {
                lines: 0..self.len(),
                room: height,
            };
        }
        ScrollRegion {
            lines: self.body.clone(),
            room: height - pinned,
        }
    }

    /// The lines on screen when the region is scrolled by `top`.
    pub(super) fn visible(&self, top: usize, height: usize) -> Vec<&PageLine> {
        let region = self.scroll_region(height);
        let scrolling = &self.lines[region.lines.clone()];

        let mut visible = Vec::new();
        visible.extend(&self.lines[..region.lines.start]);
        visible.extend(scrolling.iter().skip(top).take(region.room));
        visible.extend(&self.lines[region.lines.end..]);
        visible
    }
}

fn cells(row: &PageRow) -> &[Rich] {
    match &row.text {
        RowText::Cells(cells) | RowText::Record(cells) => cells,
        RowText::Prose { .. } | RowText::Picture(_) => &[],
    }
}

/// Each column is as wide as its widest cell, and the widest columns are cut until all fit.
fn column_widths(table: &[PageRow], page_width: usize) -> Vec<usize> {
    let mut widths = vec![0; cells(&table[0]).len()];
    for row in table {
        for (width, cell) in widths.iter_mut().zip(cells(row)) {
            *width = cell.width().max(*width);
        }
    }

    let room = page_width.saturating_sub(GAP * widths.len().saturating_sub(1));
    let mut limit = room;
    while widths.iter().map(|&width| width.min(limit)).sum::<usize>() > room {
        limit -= 1;
    }
    widths.iter().map(|&width| width.min(limit)).collect()
}

fn row_lines(row: &PageRow, column_widths: &[usize], page_width: usize) -> Vec<Rich> {
    match &row.text {
        RowText::Prose { lead, body } => lead.clone().beside(body, page_width),
        RowText::Picture(line) => vec![line.clone().clipped(page_width)],
        RowText::Cells(cells) => {
            let (last, others) = cells.split_last().expect("a row has cells");
            lined_up(others, column_widths).beside(last, page_width)
        }
        RowText::Record(cells) => {
            let (last, others) = cells.split_last().expect("a row has cells");
            let lead = lined_up(others, column_widths);
            let room = page_width.saturating_sub(lead.width());
            if room >= last.width().min(page_width / 2) {
                return lead.beside(last, page_width);
            }
            let mut lines = vec![lead];
            lines.extend(spaces(GAP).beside(last, page_width));
            lines
        }
    }
}

fn lined_up(cells: &[Rich], column_widths: &[usize]) -> Rich {
    let mut line = Rich::default();
    for (cell, &width) in cells.iter().zip(column_widths) {
        line.append(cell.clone().fitted(width));
        line.append(spaces(GAP));
    }
    line
}

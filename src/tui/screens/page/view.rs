//! Every screen but the grid is a page: rows of text, some of which can be selected and opened.

use std::ops::Range;
use std::sync::Arc;

use crate::access::Subject;
use crate::model::{FieldId, Grantee, Model, Name};
use crate::report::Tone;
use crate::support::text;
use crate::tui::action::{Action, Motion};
use crate::tui::screens::grid::state::{Column, Selection};
use crate::tui::screens::pages::PageKind;
use crate::tui::widgets::rich::{Rich, muted, plain, strong};

const GAP: usize = 2;

/// Where Enter goes.
#[derive(Clone, Debug)]
pub(crate) enum Target {
    Page(PageKind),
    /// A place as another subject, or on another form.
    PageAs(PageKind, Selection),
    Cell(Selection, Option<FieldId>),
    /// A cell, marked with what the feed entry of this number changed.
    Change(usize, Selection, FieldId),
    Run(Action),
}

/// What the Why pane explains and the edit menu edits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Topic {
    Row(Option<FieldId>),
    Link(Name),
    Guide(Name),
}

#[derive(Clone, Debug)]
enum Body {
    /// A lead, and text that wraps beside it.
    Prose(Rich, Rich),
    /// Cut at the edge instead of wrapped.
    Picture(Rich),
    /// Lined up with the rows of cells around it. The last cell wraps.
    Cells(Vec<Rich>),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    body: Body,
    pub(crate) target: Option<Target>,
    pub(crate) topic: Option<Topic>,
    /// Where the row is about someone other than the page's subject.
    pub(crate) subject: Option<Subject>,
    /// Where the row is an entry of a permission list.
    pub(crate) grantee: Option<Grantee>,
}

impl Row {
    pub(crate) fn opens(&mut self, target: Target) -> &mut Self {
        self.target = Some(target);
        self
    }

    pub(crate) fn about(&mut self, topic: Topic) -> &mut Self {
        self.topic = Some(topic);
        self
    }

    fn is_selectable(&self) -> bool {
        self.target.is_some() || self.topic.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub(crate) rows: Vec<Row>,
    /// The rows before `body_start` and from `foot_start` stay in place while the rest scrolls.
    body_start: usize,
    foot_start: Option<usize>,
}

impl Page {
    fn push(&mut self, body: Body) -> &mut Row {
        self.rows.push(Row {
            body,
            target: None,
            topic: None,
            subject: None,
            grantee: None,
        });
        self.rows.last_mut().expect("one was just added")
    }

    pub(crate) fn prose(&mut self, words: Rich) -> &mut Row {
        self.beside(Rich::default(), words)
    }

    pub(crate) fn beside(&mut self, lead: Rich, words: Rich) -> &mut Row {
        self.push(Body::Prose(lead, words))
    }

    pub(crate) fn picture(&mut self, line: Rich) {
        self.push(Body::Picture(line));
    }

    pub(crate) fn cells(&mut self, cells: impl Into<Vec<Rich>>) -> &mut Row {
        self.push(Body::Cells(cells.into()))
    }

    pub(crate) fn gap(&mut self) {
        if !self.rows.is_empty() {
            self.prose(Rich::default());
        }
    }

    pub(crate) fn heading(&mut self, words: impl AsRef<str>) {
        self.gap();
        self.prose(strong(words));
    }

    /// Says how many of `total` were left out after `shown`, and where to get them.
    pub(crate) fn more(&mut self, total: usize, shown: usize, advice: &str) {
        if total > shown {
            self.prose(muted(format!(
                "and {} more{advice}",
                text::number(total - shown)
            )));
        }
    }

    pub(crate) fn end_head(&mut self) {
        self.body_start = self.rows.len();
    }

    pub(crate) fn begin_foot(&mut self) {
        self.foot_start = Some(self.rows.len());
    }

    /// Each line with the row that it belongs to.
    fn lines(&self, width: usize) -> Vec<(usize, Rich)> {
        let columns = |row: &Row| {
            if let Body::Cells(cells) = &row.body {
                cells.len()
            } else {
                0
            }
        };
        let (mut lines, mut position) = (Vec::new(), 0);
        for block in self.rows.chunk_by(|a, b| columns(a) == columns(b)) {
            let mut widths = vec![0; columns(&block[0])];
            for row in block {
                let Body::Cells(cells) = &row.body else { break };
                widths
                    .iter_mut()
                    .zip(cells)
                    .for_each(|(width, cell)| *width = cell.width().max(*width));
            }
            shrink(&mut widths, width);
            for row in block {
                let own = match &row.body {
                    Body::Prose(lead, words) => lead.clone().beside(words, width),
                    Body::Picture(line) => vec![line.clone().clipped(width)],
                    Body::Cells(cells) => {
                        let (last, first) = cells.split_last().expect("a row has cells");
                        let fitted = first.iter().zip(&widths).map(|(cell, &width)| {
                            cell.clone().fitted(width).then(plain(" ".repeat(GAP)))
                        });
                        fitted.fold(Rich::default(), Rich::then).beside(last, width)
                    }
                };
                lines.extend(own.into_iter().map(|line| (position, line)));
                position += 1;
            }
        }
        lines
    }
}

/// Takes from the widest columns until all fit.
fn shrink(widths: &mut [usize], room: usize) {
    let room = room.saturating_sub(GAP * widths.len().saturating_sub(1));
    let fits = |cap: &usize| widths.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
    let cap = (0..=room).rev().find(fits).unwrap_or(0);
    widths.iter_mut().for_each(|width| *width = cap.min(*width));
}

/// A page on screen.
#[derive(Clone, Debug)]
pub(crate) struct PageView {
    pub(crate) place: PageKind,
    pub(crate) selection: Selection,
    /// Whom left and right step through.
    pub(crate) subjects: Arc<Vec<Column>>,
    /// The model that `page` was built from, or is being built from.
    pub(crate) built_from: Option<Arc<Model>>,
    /// Where the cursor goes once the page is built.
    pub(crate) start_at: Option<Topic>,
    page: Page,
    cursor: usize,
    lines: Vec<(usize, Rich)>,
    /// The room that `lines` and `top` were worked out for.
    width: usize,
    height: usize,
    top: usize,
    must_reveal: bool,
}

impl PageView {
    pub(crate) fn new(
        place: PageKind,
        selection: Selection,
        subjects: Arc<Vec<Column>>,
        start_at: Option<Topic>,
    ) -> Self {
        Self {
            place,
            selection,
            subjects,
            built_from: None,
            start_at,
            page: Page::default(),
            cursor: 0,
            lines: Vec::new(),
            width: 0,
            height: 0,
            top: 0,
            must_reveal: false,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.page.rows.is_empty()
    }

    pub(crate) fn length(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn selected(&self) -> Option<&Row> {
        self.page
            .rows
            .get(self.cursor)
            .filter(|row| row.is_selectable())
    }

    /// Keeps the cursor on the same topic, or else as near as it can.
    pub(crate) fn show(&mut self, page: Page) {
        let was = self
            .selected()
            .filter(|row| row.topic.is_some())
            .map(|row| (row.topic.clone(), row.grantee, row.subject.clone()));
        let is_same = |row: &Row| {
            was.as_ref().is_some_and(|(topic, grantee, subject)| {
                (
                    &row.topic,
                    row.grantee,
                    row.subject.as_ref().map(Subject::label),
                ) == (topic, *grantee, subject.as_ref().map(Subject::label))
            })
        };
        let wanted = match self.start_at.take() {
            Some(topic) => page
                .rows
                .iter()
                .position(|row| row.topic.as_ref() == Some(&topic)),
            None if page.rows.get(self.cursor).is_some_and(is_same) => Some(self.cursor),
            None => page.rows.iter().position(is_same),
        };
        let is_new = self.is_empty();
        self.lines = page.lines(self.width);
        self.page = page;
        let near = wanted.unwrap_or(if is_new {
            self.page.body_start
        } else {
            self.cursor
        });
        let nearest = self
            .selectable(near..self.page.rows.len())
            .next()
            .or(self.selectable(0..near).next_back());
        self.cursor = nearest.unwrap_or(0);
        self.must_reveal |= wanted.is_some();
    }

    pub(crate) fn fit(&mut self, width: usize, height: usize) {
        if std::mem::replace(&mut self.width, width) != width {
            (self.lines, self.must_reveal) = (self.page.lines(width), true);
        }
        if std::mem::take(&mut self.must_reveal)
            | (std::mem::replace(&mut self.height, height) != height)
        {
            self.reveal(height);
        }
        let (body, room) = self.body(height);
        self.top = self.top.min(body.len().saturating_sub(room));
    }

    fn selectable(&self, rows: Range<usize>) -> impl DoubleEndedIterator<Item = usize> + '_ {
        rows.filter(|&row| self.page.rows.get(row).is_some_and(Row::is_selectable))
    }

    fn first_line(&self, row: usize) -> usize {
        self.lines.partition_point(|&(of, _)| of < row)
    }

    /// The lines that scroll, and the room for them. Head and foot scroll too where they would crowd those out.
    fn body(&self, height: usize) -> (Range<usize>, usize) {
        let body = self.first_line(self.page.body_start)
            ..self
                .page
                .foot_start
                .map_or(self.lines.len(), |row| self.first_line(row));
        let pinned = self.lines.len() - body.len();
        if pinned + body.len().min(4) <= height {
            (body, height - pinned)
        } else {
            (0..self.lines.len(), height)
        }
    }

    /// The lines on screen, each with its row and whether that is selected.
    pub(crate) fn visible(&self, height: usize) -> impl Iterator<Item = (usize, &Rich, bool)> {
        let (body, room) = self.body(height);
        let shown =
            (body.start + self.top).min(body.end)..body.end.min(body.start + self.top + room);
        let lines = (0..body.start)
            .chain(shown)
            .chain(body.end..self.lines.len())
            .map(|at| &self.lines[at]);
        lines.map(|(row, line)| (*row, line, *row == self.cursor && self.selected().is_some()))
    }

    /// Counts the lines that are out of sight.
    pub(crate) fn overflow(&self, height: usize) -> Rich {
        let (body, room) = self.body(height);
        let hidden = [
            ("↑", self.top),
            ("↓", body.len().saturating_sub(self.top + room)),
        ]
        .into_iter()
        .filter(|&(_, lines)| lines > 0);
        hidden.fold(Rich::default(), |all, (arrow, lines)| {
            all.and(Tone::Muted, format!(" {arrow} {lines} more "))
        })
    }

    fn reveal(&mut self, height: usize) {
        let (body, room) = self.body(height);
        let (first, end) = (
            self.first_line(self.cursor),
            self.first_line(self.cursor + 1),
        );
        if body.contains(&first) && self.selected().is_some() {
            self.top = self
                .top
                .max((end - body.start).saturating_sub(room))
                .min(first - body.start);
        }
    }

    pub(crate) fn go(&mut self, motion: Motion, height: usize) {
        let (body, room) = self.body(height);
        let last_top = body.len().saturating_sub(room);
        let (above, below) = (0..self.cursor, self.cursor + 1..self.page.rows.len());
        let scroll = |top: usize| top.min(last_top);
        let (top, next) = match motion {
            Motion::Up => (
                self.top.saturating_sub(1),
                self.selectable(above).next_back(),
            ),
            Motion::Down => (scroll(self.top + 1), self.selectable(below).next()),
            Motion::First => (0, None),
            Motion::Last => (last_top, None),
            Motion::PageUp => (self.top.saturating_sub(room), None),
            Motion::PageDown => (scroll(self.top + room), None),
            _ => return,
        };
        // Text between two selectable rows is scrolled through, not jumped over.
        let is_near = |row: usize| {
            let line = self.first_line(row);
            !body.contains(&line)
                || (self.top..=self.top + room).contains(&(line - body.start))
                || self.first_line(row + 1) - body.start == self.top
        };
        if let Some(row) = next.filter(|&row| is_near(row) || top == self.top) {
            self.cursor = row;
            return self.reveal(height);
        }
        self.top = top;
        let shown: Vec<_> = self
            .visible(height)
            .map(|(row, ..)| row)
            .filter(|&row| self.page.rows[row].is_selectable())
            .collect();
        let in_body = |row: &&usize| body.contains(&self.first_line(**row));
        let landing = match motion {
            Motion::First => shown.first(),
            Motion::PageUp => shown.iter().find(in_body),
            Motion::Last | Motion::PageDown => shown.iter().rfind(in_body),
            _ => None,
        };
        self.cursor = landing.copied().unwrap_or(self.cursor);
    }

    /// Selects the row on this line of the screen. Says whether it was selected already.
    pub(crate) fn click(&mut self, line: usize, height: usize) -> bool {
        let row = self
            .visible(height)
            .nth(line)
            .map(|(row, ..)| row)
            .filter(|&row| self.page.rows[row].is_selectable());
        row.is_some_and(|row| std::mem::replace(&mut self.cursor, row) == row)
    }
}

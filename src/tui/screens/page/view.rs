//! A page on screen: its cursor, and how far it is scrolled.

use std::sync::Arc;

use ratatui::layout::Size;

use super::content::{PageContent, PageRow};
use super::kind::PageKind;
use super::lines::{PageLine, PageLines, ScrollRegion};
use crate::model::Model;
use crate::session::Session;
use crate::support::progress::Progress;
use crate::tui::action::{Action, Motion};
use crate::tui::clock::Clock;
use crate::tui::jobs::{JobResult, Jobs, Task};
use crate::tui::screens::grid::columns::ColumnList;
use crate::tui::screens::pages::{self, ModelPage};
use crate::tui::selection::{Focus, Selection, SubjectKey, Topic};

/// An open page. `height` below is that of the pane's inside.
pub(crate) struct PageView {
    pub(crate) kind: PageKind,
    pub(crate) selection: Selection,
    /// Whom left and right step through.
    pub(crate) subjects: Arc<ColumnList>,
    /// Where the cursor goes once the content is there.
    start_at: Option<Topic>,

    content: PageContent,
    /// The model that the content was built from, or is being built from.
    built_from: Option<Arc<Model>>,
    /// The sources have changed since the content was built.
    was_reloaded: bool,
    lines: PageLines,
    /// The room that `lines` and `top` were worked out for.
    size: Size,
    /// The position of the selected row.
    cursor: usize,
    /// How many lines are scrolled away.
    top: usize,
    /// The next [`fit`](Self::fit) must scroll to the cursor.
    must_reveal_cursor: bool,
}

impl PageView {
    /// The page has no rows until its first [`refresh`](Self::refresh).
    pub(crate) fn new(
        kind: PageKind,
        selection: Selection,
        subjects: Arc<ColumnList>,
        start_at: Option<Topic>,
    ) -> Self {
        Self {
            kind,
            selection,
            subjects,
            start_at,
            content: PageContent::default(),
            built_from: None,
            was_reloaded: false,
            lines: PageLines::default(),
            size: Size::ZERO,
            cursor: 0,
            top: 0,
            must_reveal_cursor: false,
        }
    }

    pub(crate) fn invalidate(&mut self) {
        self.built_from = None;
    }

    pub(crate) fn note_reload(&mut self) {
        self.was_reloaded = true;
    }

    /// Builds the content again if it may be out of date. A slow page keeps its old content until
    /// a job brings the new one to [`show`](Self::show).
    pub(crate) fn refresh(&mut self, session: &Session, clock: &Clock, jobs: &mut Jobs) {
        // The session changes without the model changing, and its pages are cheap.
        if let Some(content) = pages::of_session(&self.kind, &self.selection, session, clock) {
            self.show(content);
            return;
        }

        let previous = self.built_from.replace(session.model().clone());
        if previous.is_some_and(|previous| Arc::ptr_eq(&previous, session.model())) {
            return;
        }

        let page = ModelPage::new(self.kind.clone(), self.selection.clone(), session);
        if self.kind.is_slow() {
            jobs.start(Task::Page, move |progress| {
                JobResult::Page(page.build(progress))
            });
        } else if let Ok(content) = page.build(&Progress::default()) {
            self.show(content);
        }
    }

    /// Replaces the content. The cursor stays on the same thing, or else as near as it can.
    pub(crate) fn show(&mut self, content: PageContent) {
        let found = match self.start_at.take() {
            Some(topic) => content
                .rows
                .iter()
                .position(|row| row.topic.as_ref() == Some(&topic)),
            None => self.find_selected_in(&content),
        };
        let fallback = if self.is_waiting() {
            content.body_start
        } else {
            self.cursor
        };

        self.lines = PageLines::new(&content, self.size.width.into());
        self.content = content;
        self.was_reloaded = false;

        let near = found.unwrap_or(fallback);
        let nearest = self.selectable_from(near).or(self.selectable_before(near));
        self.cursor = nearest.unwrap_or(0);
        self.must_reveal_cursor |= found.is_some();
    }

    /// Whether the first content has yet to come.
    pub(super) fn is_waiting(&self) -> bool {
        self.content.rows.is_empty()
    }

    pub(crate) fn line_count(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn selected(&self) -> Option<&PageRow> {
        let row = self.content.rows.get(self.cursor)?;
        row.is_selectable().then_some(row)
    }

    pub(crate) fn focus(&self) -> Focus {
        let mut focus = Focus {
            topic: None,
            selection: self.selection.clone(),
        };
        if let Some(row) = self.selected() {
            focus.topic.clone_from(&row.topic);
            if let Some(subject) = &row.subject {
                focus.selection.subject = subject.clone();
            }
        }
        if focus.topic.is_none() && self.kind.is_drill_down() {
            focus.topic = Some(Topic::Row(self.kind.row()));
        }
        focus
    }

    pub(crate) fn show_subject(&mut self, subject: SubjectKey) {
        self.selection.subject = subject;
        self.invalidate();
    }

    /// On a personal page, moves on to another subject.
    pub(crate) fn step_subject(&mut self, motion: Motion) {
        if self.kind.is_personal()
            && let Some(subject) = self.subjects.step(&self.selection.subject, motion)
        {
            self.show_subject(subject);
        }
    }

    pub(crate) fn move_cursor(&mut self, motion: Motion, height: usize) {
        let region = self.lines.scroll_region(height);
        match motion {
            Motion::Up => {
                let top = self.top.saturating_sub(1);
                self.step(self.selectable_before(self.cursor), top, &region);
            }
            Motion::Down => {
                let top = (self.top + 1).min(region.last_top());
                self.step(self.selectable_from(self.cursor + 1), top, &region);
            }
            _ => self.jump(motion, &region, height),
        }
    }

    /// Selects the row on this line of the pane. A click on the selected row opens it.
    pub(crate) fn click(&mut self, y: usize, height: usize) -> Option<Action> {
        let row = self.visible_lines(height).get(y)?.row;
        if !self.is_selectable(row) {
            return None;
        }
        let was_selected = row == self.cursor;
        self.cursor = row;
        was_selected.then_some(Action::Deeper)
    }

    /// Wraps and scrolls for a pane with this much room for text.
    pub(crate) fn fit(&mut self, size: Size) {
        if size.width != self.size.width {
            self.lines = PageLines::new(&self.content, size.width.into());
        }
        let region = self.lines.scroll_region(size.height.into());
        if self.must_reveal_cursor || size != self.size {
            self.reveal_cursor(&region);
        }
        self.size = size;
        self.must_reveal_cursor = false;
        self.top = self.top.min(region.last_top());
    }

    pub(super) fn visible_lines(&self, height: usize) -> Vec<&PageLine> {
        self.lines.visible(self.top, height)
    }

    pub(super) fn is_selected(&self, line: &PageLine) -> bool {
        line.row == self.cursor && self.selected().is_some()
    }

    pub(super) fn lines_above(&self) -> usize {
        self.top
    }

    pub(super) fn lines_below(&self, height: usize) -> usize {
        let region = self.lines.scroll_region(height);
        region.last_top().saturating_sub(self.top)
    }

    /// The row of `content` that stands for the selected one. Of several, its own position wins.
    fn find_selected_in(&self, content: &PageContent) -> Option<usize> {
        let selected = self.selected()?;
        if self.was_reloaded && selected.topic.is_none() {
            // Someone else may have added rows above it, so it is known by where it leads.
            let rows = 0..content.rows.len();
            let alike = rows.filter(|&row| content.rows[row].target == selected.target);
            return alike.min_by_key(|row| row.abs_diff(self.cursor));
        }

        let in_place = content.rows.get(self.cursor);
        if in_place.is_some_and(|row| selected.has_same_topic(row)) {
            return Some(self.cursor);
        }
        let mut rows = content.rows.iter();
        rows.position(|row| selected.has_same_topic(row))
    }

    fn is_selectable(&self, row: usize) -> bool {
        let row = self.content.rows.get(row);
        row.is_some_and(PageRow::is_selectable)
    }

    fn selectable_from(&self, first: usize) -> Option<usize> {
        (first..self.content.rows.len()).find(|&row| self.is_selectable(row))
    }

    fn selectable_before(&self, end: usize) -> Option<usize> {
        (0..end).rfind(|&row| self.is_selectable(row))
    }

    /// Moves the cursor to `next`, unless that would skip text that has not been on screen. Such
    /// text is scrolled through instead, by going to `top`.
    fn step(&mut self, next: Option<usize>, top: usize, region: &ScrollRegion) {
        let can_scroll = top != self.top;
        match next {
            Some(row)
                if !can_scroll
                    || self.is_near(row, region)
                    || self.is_on_next_pane(row, top, region) =>
            {
                self.cursor = row;
                self.reveal_cursor(region);
            }
            _ => self.top = top,
        }
    }

    /// Whether the row is pinned, on screen, or just beyond its edge.
    fn is_near(&self, row: usize, region: &ScrollRegion) -> bool {
        let first_line = self.lines.first_of(row);
        if !region.lines.contains(&first_line) {
            return true;
        }
        let first_shown = region.lines.start + self.top;
        (first_shown..=first_shown + region.room).contains(&first_line)
            || self.lines.first_of(row + 1) == first_shown
    }

    /// Whether scrolling towards `top` by at most the pane's height reveals the row.
    fn is_on_next_pane(&self, row: usize, top: usize, region: &ScrollRegion) -> bool {
        let revealing = self.top_revealing(row, region);
        let is_ahead = revealing.cmp(&self.top) == top.cmp(&self.top);
        is_ahead && revealing.abs_diff(self.top) <= region.room
    }

    /// Scrolls by a page or to an end, and selects a row there if there is one.
    fn jump(&mut self, motion: Motion, region: &ScrollRegion, height: usize) {
        self.top = match motion {
            Motion::First => 0,
            Motion::Last => region.last_top(),
            Motion::PageUp => self.top.saturating_sub(region.room),
            Motion::PageDown => (self.top + region.room).min(region.last_top()),
            _ => return,
        };

        let mut rows = Vec::new();
        for line in self.visible_lines(height) {
            // Only going to the top can land on a pinned row.
            let scrolls = region.lines.contains(&self.lines.first_of(line.row));
            if self.is_selectable(line.row) && (scrolls || motion == Motion::First) {
                rows.push(line.row);
            }
        }
        let landing = match motion {
            Motion::First | Motion::PageUp => rows.first(),
            _ => rows.last(),
        };
        if let Some(&row) = landing {
            self.cursor = row;
        }
    }

    /// Scrolls just far enough to show the selected row, or at least its start.
    fn reveal_cursor(&mut self, region: &ScrollRegion) {
        if self.selected().is_some() {
            self.top = self.top_revealing(self.cursor, region);
        }
    }

    fn top_revealing(&self, row: usize, region: &ScrollRegion) -> usize {
        let first_line = self.lines.first_of(row);
        if !region.lines.contains(&first_line) {
            return self.top;
        }
        let start = first_line - region.lines.start;
        let end = self.lines.first_of(row + 1) - region.lines.start;
        self.top.max(end.saturating_sub(region.room)).min(start)
    }
}

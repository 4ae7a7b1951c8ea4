//! The state of the grid of requests: its columns, and the cursor.

use std::slice;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use crate::access::{Operation, Population};
use crate::analysis::requests::{RequestAccess, subjects_for_requests};
use crate::model::{Form, GridRow, Model, Name, Request};
use crate::support::text;
use crate::tui::action::{Action, Motion};
use crate::tui::screens::grid::columns::ColumnList;
use crate::tui::screens::grid::viewport::{Geometry, TurnedPosition, Viewport};
use crate::tui::selection::{Focus, RequestKey, Selection, SubjectKey, Topic};
use crate::tui::target::NavTarget;

/// One form's loaded requests against users, or against groups and roles.
///
/// The cursor is the selection's request and subject, and all else is derived from those and from
/// the model. `area` below is the inside of the pane.
pub(crate) struct RequestGrid {
    pub(crate) selection: Selection,
    pub(super) columns: ColumnList,
    /// If what the cursor was on goes, it stays here.
    pub(super) cursor: TurnedPosition,
    /// The row-level fields that bear on the answer, and that no loaded request has a value in.
    pub(super) fields_never_given: Vec<Name>,
    /// The request under the cursor, so that no key has to search for it.
    request: Option<Request>,
    request_count: usize,
    /// In bytes, which is quick to find and never too little.
    longest_id: usize,
    /// The cell at the top left of the pane.
    corner: TurnedPosition,
    built_from: Option<Arc<Model>>,
}

impl RequestGrid {
    /// The grid has no rows or columns until its first [`refresh`](Self::refresh).
    pub(crate) fn new(mut selection: Selection) -> Self {
        selection.operation = Operation::Existing;
        Self {
            selection,
            columns: ColumnList::default(),
            cursor: TurnedPosition::default(),
            fields_never_given: Vec::new(),
            request: None,
            request_count: 0,
            longest_id: 0,
            corner: TurnedPosition::default(),
            built_from: None,
        }
    }

    pub(crate) fn invalidate(&mut self) {
        self.built_from = None;
    }

    /// Finds the cursor's request and subject again, if the model or the selection has changed.
    pub(crate) fn refresh(&mut self, model: &Arc<Model>) {
        let previous = self.built_from.replace(model.clone());
        if previous.is_some_and(|previous| Arc::ptr_eq(&previous, model)) {
            return;
        }

        let form = self.selection.form_in(model);
        let subjects = subjects_for_requests(self.selection.subject.kind(), model, form);
        self.columns = ColumnList::one_each(subjects);
        self.request_count = form.requests.len();
        let id_lengths = form.requests.iter().map(|request| request.id.len());
        self.longest_id = id_lengths.max().unwrap_or(0);

        let slot = self.columns.position_of(&self.selection.subject);
        let cursor = TurnedPosition {
            line: self.selected_line(form).unwrap_or(self.cursor.line),
            slot: slot.unwrap_or(self.cursor.slot),
        };
        self.select(cursor, form);

        let subject = self.selection.subject.resolve(model);
        let population = Population::new(model, slice::from_ref(&subject));
        let never_given = RequestAccess::new(&population, form).fields_never_given();
        self.fields_never_given = never_given.iter().map(|field| field.name.clone()).collect();
    }

    pub(crate) fn show_subject(&mut self, subject: SubjectKey) {
        self.selection.subject = subject;
        self.invalidate();
    }

    pub(crate) fn focus(&self) -> Focus {
        let has_columns = !self.columns.items.is_empty();
        let request = self.request.clone().filter(|_| has_columns);
        Focus {
            topic: request.map(Topic::Request),
            selection: self.selection.clone(),
        }
    }

    /// Enter opens the grid of fields, on the request and the subject under the cursor.
    pub(crate) fn target(&self) -> Option<NavTarget> {
        self.request.as_ref()?;
        Some(NavTarget::Cell(self.selection.clone(), GridRow::Form))
    }

    pub(crate) fn move_cursor(&mut self, motion: Motion, model: &Model, area: Rect) {
        let to = self.viewport(area).moved(self.cursor, motion);
        self.select(to, self.selection.form_in(model));
    }

    /// Moves the cursor to `at`. A second click on a cell opens it.
    pub(crate) fn click(&mut self, at: Position, model: &Model, area: Rect) -> Option<Action> {
        let viewport = self.viewport(area);
        let line = viewport.line_at(usize::from(at.y - area.y));
        let slot = viewport.slot_at(usize::from(at.x - area.x));

        let before = self.cursor;
        let to = TurnedPosition {
            line: line.unwrap_or(before.line),
            slot: slot.unwrap_or(before.slot),
        };
        self.select(to, self.selection.form_in(model));

        let is_on_cell = line.is_some() && slot.is_some();
        (is_on_cell && self.cursor == before).then_some(Action::Deeper)
    }

    pub(crate) fn keep_cursor_visible(&mut self, area: Rect) {
        let geometry = RequestGeometry { grid: self, area };
        self.corner = geometry.scrolled(self.corner, self.cursor);
    }

    pub(in crate::tui::screens::grid) fn viewport(&self, area: Rect) -> Viewport {
        RequestGeometry { grid: self, area }.viewport(self.corner)
    }

    fn selected_line(&self, form: &Form) -> Option<usize> {
        let Some(RequestKey::Sample(id)) = &self.selection.request else {
            return None;
        };
        form.requests.iter().position(|request| request.id == *id)
    }

    /// Puts the cursor on this cell, or on the nearest that there is.
    fn select(&mut self, to: TurnedPosition, form: &Form) {
        self.cursor = TurnedPosition {
            line: to.line.min(form.requests.len().saturating_sub(1)),
            slot: to.slot.min(self.columns.items.len().saturating_sub(1)),
        };

        let request = form.requests.get(self.cursor.line);
        self.selection.request = request.map(|request| RequestKey::Sample(request.id.clone()));
        self.request = request.cloned();
        if let Some(column) = self.columns.items.get(self.cursor.slot) {
            self.selection.subject = SubjectKey::of(&column.subject);
        }
    }
}

/// The grid of requests in a pane.
struct RequestGeometry<'a> {
    grid: &'a RequestGrid,
    area: Rect,
}

impl Geometry for RequestGeometry<'_> {
    fn area(&self) -> Rect {
        self.area
    }

    fn end(&self) -> TurnedPosition {
        TurnedPosition {
            line: self.grid.request_count,
            slot: self.grid.columns.items.len(),
        }
    }

    fn wanted_label_width(&self) -> usize {
        self.grid.longest_id + 2
    }

    fn heading_width(&self, slot: usize) -> usize {
        text::width(self.grid.columns.items[slot].subject.label())
    }
}

//! The state of the whole server's view: its rows and columns, and the cursor among them.

use std::sync::Arc;

use ratatui::layout::{Position, Rect, Size};

use super::cache::OverviewCache;
use super::cell::OverviewCell;
use super::columns::{declared_stand_ins, is_foreign_role};
use super::counting::OverviewResult;
use super::rows::{OverviewRow, OverviewRowKey, OverviewRows, SectionHeading};
use super::viewport::{OverviewGeometry, OverviewViewport};
use crate::access::{Operation, Subject, SubjectKind};
use crate::analysis::extent::Tally;
use crate::model::{GridRow, Model, Name};
use crate::session::Session;
use crate::tui::action::{Action, Motion};
use crate::tui::jobs::Jobs;
use crate::tui::screens::grid::viewport::CellPosition;
use crate::tui::selection::{Focus, Selection, SubjectKey, Topic};
use crate::tui::target::NavTarget;
use crate::tui::widgets::cell_size::CellSize;

/// What there is to show where a row and a column meet.
pub(super) enum CellState<'a> {
    Counted(&'a OverviewCell),
    Counting,
    Unfetched,
    /// The column is a role of another application.
    ForeignRole,
}

/// Every form against every user, or against every group and role.
///
/// The cursor is `row` together with the selection's subject. `area` below is the inside of the pane.
pub(crate) struct OverviewScreen {
    /// Its form is the one under the cursor or, on a heading, the first below that. Its perspective
    /// is for the screens that are opened from here, and has no bearing on the cells.
    pub(crate) selection: Selection,
    /// This is `None` until the cursor is put somewhere.
    row: Option<OverviewRowKey>,
    pub(crate) cell_size: CellSize,

    pub(super) rows: OverviewRows,
    pub(super) subjects: Arc<[Subject]>,
    /// If what the cursor was on goes, it stays here.
    pub(super) cursor: CellPosition,
    /// The cell at the top left of the pane.
    corner: CellPosition,
    /// That of the pane's inside.
    size: Size,
    /// Columns never get narrower, so that they stand still while cells are counted again.
    cell_widths: Vec<usize>,
    longest_heading: usize,
    cache: Option<OverviewCache>,
}

impl OverviewScreen {
    /// It has no rows or columns until its first [`refresh`](Self::refresh).
    pub(crate) fn new(from: &Selection) -> Self {
        Self {
            selection: Selection {
                operation: Operation::Existing,
                request: None,
                view: None,
                ..from.clone()
            },
            row: None,
            cell_size: CellSize::default(),
            rows: OverviewRows::default(),
            subjects: Arc::default(),
            cursor: CellPosition::default(),
            corner: CellPosition::default(),
            size: Size::default(),
            cell_widths: Vec::new(),
            longest_heading: 0,
            cache: None,
        }
    }

    pub(crate) fn has_been_shown(&self) -> bool {
        !self.rows.items.is_empty()
    }

    /// Builds the rows and columns again, and forgets the cells, if they are out of date.
    pub(crate) fn refresh(&mut self, session: &Session, jobs: &mut Jobs) {
        let model = session.model();
        let unfetched = &session.loaded().unfetched;
        if let Some(cache) = &self.cache
            && cache.is_of(model, session.marks())
            && self.rows.unfetched_count == unfetched.len()
        {
            return;
        }

        self.rows.rebuild(model, unfetched);
        jobs.cancel_overview();
        let mut cache = OverviewCache::new(model, session.marks());
        // Groups stand in where a model has no users. Until a job has listed them all, those that
        // were on screen stay.
        if self.selection.subject.kind() == SubjectKind::Users && !model.users.is_empty() {
            self.set_subjects(Subject::users(model));
            cache.set_subjects(&self.subjects);
        } else if !self.subjects.first().is_some_and(Subject::is_stand_in) {
            self.set_subjects(declared_stand_ins(model, &self.selection.subject));
        }
        self.cache = Some(cache);
        self.find_cursor();
    }

    /// Starts counting what is on screen and has no numbers yet.
    pub(crate) fn fill(&mut self, jobs: &mut Jobs) {
        let viewport = self.viewport();
        let columns = self.corner.column..self.corner.column + viewport.columns.len();
        if let Some(cache) = &mut self.cache {
            cache.fill(&self.rows, viewport.rows, columns, jobs);
        }
    }

    pub(crate) fn show(&mut self, result: OverviewResult) {
        let Some(mut cache) = self.cache.take() else {
            return;
        };
        match result {
            OverviewResult::Rows(rows) => cache.add_rows(rows, &mut self.cell_widths),
            OverviewResult::Openers(openers) => cache.add_openers(openers),
            OverviewResult::StandIns(stand_ins) => {
                self.set_subjects(stand_ins);
                cache.set_subjects(&self.subjects);
                self.find_subject();
            }
        }
        self.cache = Some(cache);
    }

    pub(super) fn is_compact(&self) -> bool {
        self.cell_size == CellSize::Compact
    }

    pub(crate) fn show_form(&mut self, name: &Name) {
        self.row = Some(OverviewRowKey::Form(name.clone()));
        self.find_cursor();
    }

    pub(crate) fn show_subject(&mut self, subject: SubjectKey) {
        let is_other_kind = subject.kind() != self.selection.subject.kind();
        self.selection.subject = subject;
        if is_other_kind {
            self.cache = None;
        } else {
            self.find_cursor();
        }
    }

    /// Shows groups and roles instead of users, or the other way round.
    pub(crate) fn switch_subjects(&mut self, model: &Model) {
        let other_kind = match self.selection.subject.kind() {
            SubjectKind::Users => SubjectKind::Groups,
            SubjectKind::Groups => SubjectKind::Users,
        };
        let subjects = other_kind.subjects(model, self.selection.form_in(model));
        if let Some(first) = subjects.first() {
            self.show_subject(SubjectKey::of(first));
        }
    }

    /// Folds the section that the cursor is in, or unfolds it.
    pub(crate) fn toggle_fold(&mut self) {
        if let Some(heading) = self.go_to_heading() {
            self.rows.toggle_fold(&heading);
            self.find_cursor();
        }
    }

    pub(crate) fn toggle_all_folds(&mut self) {
        self.go_to_heading();
        self.rows.toggle_all_folds();
        self.find_cursor();
    }

    /// Only the cell of a loaded form has gates to explain.
    pub(crate) fn focus(&self) -> Focus {
        let is_on_form = matches!(self.row, Some(OverviewRowKey::Form(_)));
        let has_gates = matches!(
            self.cell(self.cursor),
            Some(CellState::Counted(_) | CellState::Counting)
        );
        Focus {
            topic: (is_on_form && has_gates).then_some(Topic::Row(GridRow::Form)),
            selection: self.selection.clone(),
        }
    }

    /// Enter opens a form, and folds or unfolds a heading.
    pub(crate) fn target(&self) -> Option<NavTarget> {
        Some(match &self.row_at_cursor()?.key {
            OverviewRowKey::Form(name) => NavTarget::Form(name.clone()),
            OverviewRowKey::Heading(_) => NavTarget::Run(Action::Fold),
        })
    }

    pub(crate) fn move_cursor(&mut self, motion: Motion) {
        let viewport = self.viewport();
        let mut to = self.cursor;
        to.row = motion.row_from(to.row, viewport.rows.len());
        to.column = motion.column_from(to.column, viewport.columns.len());
        self.select(to);
    }

    /// Moves the cursor to `at`. A second click on a row opens it, and a click on the name of a
    /// heading folds it.
    pub(crate) fn click(&mut self, at: Position, area: Rect) -> Option<Action> {
        let viewport = self.viewport();
        let row = viewport.row_at(usize::from(at.y - area.y));
        let column = viewport.column_at(usize::from(at.x - area.x));

        let before = self.cursor;
        self.select(CellPosition {
            row: row.unwrap_or(before.row),
            column: column.unwrap_or(before.column),
        });
        row?;

        if column.is_none() && matches!(self.row, Some(OverviewRowKey::Heading(_))) {
            return Some(Action::Fold);
        }
        (self.cursor == before).then_some(Action::Deeper)
    }

    pub(crate) fn fit(&mut self, area: Rect) {
        self.size = area.as_size();
        self.corner = self.geometry().scrolled(self.corner, self.cursor);
    }

    pub(super) fn viewport(&self) -> OverviewViewport {
        self.geometry().viewport(self.corner)
    }

    pub(super) fn row_at_cursor(&self) -> Option<&OverviewRow> {
        self.rows.items.get(self.cursor.row)
    }

    /// Returns `None` beyond the last row or column.
    pub(super) fn cell(&self, at: CellPosition) -> Option<CellState<'_>> {
        let row = self.rows.items.get(at.row)?;
        let subject = self.subjects.get(at.column)?;
        if !self.rows.is_fetched(row) {
            return Some(CellState::Unfetched);
        }
        if is_foreign_role(subject, self.rows.section_of(row).heading.application()) {
            return Some(CellState::ForeignRole);
        }

        let cache = self.cache.as_ref();
        match cache.and_then(|cache| cache.cell(&row.key, at.column)) {
            Some(cell) => Some(CellState::Counted(cell)),
            None => Some(CellState::Counting),
        }
    }

    /// How many of all the subjects can open the row's form, once that has been counted.
    pub(super) fn openers(&self, row: &OverviewRow) -> Option<Tally> {
        self.cache.as_ref()?.openers(&row.key)
    }

    fn geometry(&self) -> OverviewGeometry<'_> {
        OverviewGeometry {
            size: self.size,
            rows: &self.rows,
            subjects: &self.subjects,
            cell_widths: &self.cell_widths,
            longest_heading: self.longest_heading,
            is_compact: self.is_compact(),
        }
    }

    /// A fold would hide the cursor's form, so the cursor is to stand on the heading above it.
    fn go_to_heading(&mut self) -> Option<SectionHeading> {
        let heading = self.rows.section_of(self.row_at_cursor()?).heading.clone();
        self.row = Some(OverviewRowKey::Heading(heading.clone()));
        Some(heading)
    }

    fn set_subjects(&mut self, subjects: Vec<Subject>) {
        if subjects.first().map(Subject::kind) != self.subjects.first().map(Subject::kind) {
            self.cell_widths.clear();
        }
        self.cell_widths.resize(subjects.len(), 0);
        let lengths = subjects.iter().map(|subject| subject.label().len());
        self.longest_heading = lengths.max().unwrap_or(0);
        self.subjects = subjects.into();
    }

    /// Puts the cursor on its row and subject, as far as they are there. It starts on the first form.
    fn find_cursor(&mut self) {
        if self.cache.is_none() {
            return;
        }
        let row = match &self.row {
            Some(key) => self.rows.reveal(key),
            None => Some(1),
        };
        self.cursor.row = row.unwrap_or(self.cursor.row);
        self.find_subject();
    }

    fn find_subject(&mut self) {
        let wanted = &self.selection.subject;
        let column = self.subjects.iter().position(|each| wanted.matches(each));
        self.select(CellPosition {
            row: self.cursor.row,
            column: column.unwrap_or(self.cursor.column),
        });
    }

    /// Puts the cursor on this cell, or on the nearest that there is.
    fn select(&mut self, to: CellPosition) {
        self.cursor = CellPosition {
            row: to.row.min(self.rows.items.len().saturating_sub(1)),
            column: to.column.min(self.subjects.len().saturating_sub(1)),
        };
        if let Some(subject) = self.subjects.get(self.cursor.column) {
            self.selection.subject = SubjectKey::of(subject);
        }

        let Some(row) = self.rows.items.get(self.cursor.row) else {
            return;
        };
        self.row = Some(row.key.clone());
        // A selection's form must be in the model, and the first section is always of such forms.
        self.selection.form = if self.rows.is_fetched(row) {
            self.rows.forms_of(row)[0].clone()
        } else {
            self.rows.sections[0].forms[0].clone()
        };
    }
}

//! The grid's state: its rows and columns, and the cursor among them.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::columns::ColumnList;
use super::counts::{RowCount, RowCounts};
use super::filters::{GridFilters, KeptByFilters};
use super::geometry::GridGeometry;
use super::outline::FormOutline;
use super::rows::{Folding, RowList, RowRules};
use super::viewport::{CellPosition, Geometry, Orientation, TurnedPosition, Viewport};
use crate::access::{Operation, Perspective, SubjectKind};
use crate::model::{FieldId, GridRow, Model};
use crate::support::Set;
use crate::tui::action::{Action, Motion};
use crate::tui::jobs::{JobResult, Jobs, Task};
use crate::tui::screens::folds::Folds;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Focus, Selection, SubjectKey, Topic};
use crate::tui::target::NavTarget;
use crate::tui::widgets::cell_size::CellSize;

/// One form's grid.
///
/// The cursor is `row` together with the selection's subject. The fields after `cell_size` are
/// derived from those and from the model. `area` below is the inside of the pane.
pub(crate) struct GridScreen {
    pub(crate) selection: Selection,
    pub(crate) row: GridRow,
    pub(crate) filters: GridFilters,
    pub(crate) orientation: Orientation,
    pub(crate) cell_size: CellSize,

    pub(crate) rows: RowList,
    /// Pages that are opened from here share these, to step through the same subjects.
    pub(crate) columns: Arc<ColumnList>,
    /// The fields that the filters leave. `None` is all of them.
    pub(crate) filtered_fields: Option<Set<FieldId>>,
    /// This is `None` until a job has counted.
    pub(crate) counts: Option<RowCounts>,
    /// How many subjects there are before any filter.
    pub(super) subject_count: usize,
    /// Where the cursor is among the rows and columns. If what it was on goes, it stays here.
    pub(super) cursor: CellPosition,
    /// The cell at the top left of the pane.
    corner: TurnedPosition,
    /// The model that the rows and columns were made from.
    built_from: Option<Arc<Model>>,
    outline: Option<FormOutline>,
}

impl GridScreen {
    /// The grid has no rows or columns until its first [`refresh`](Self::refresh).
    pub(crate) fn new(selection: Selection, row: GridRow, orientation: Orientation) -> Self {
        Self {
            selection,
            row,
            filters: GridFilters::default(),
            orientation,
            cell_size: CellSize::default(),
            rows: RowList::default(),
            columns: Arc::default(),
            filtered_fields: None,
            counts: None,
            subject_count: 0,
            cursor: CellPosition::default(),
            corner: TurnedPosition::default(),
            built_from: None,
            outline: None,
        }
    }

    pub(crate) fn invalidate(&mut self) {
        self.built_from = None;
    }

    /// Builds the rows and columns again if they are out of date. Under filters the old ones stay
    /// until a job brings new ones to [`show_filtered`](Self::show_filtered).
    pub(crate) fn refresh(&mut self, model: &Arc<Model>, folds: &mut Folds, jobs: &mut Jobs) {
        let previous = self.built_from.replace(model.clone());
        if previous.is_some_and(|previous| Arc::ptr_eq(&previous, model)) {
            return;
        }

        self.refresh_outline(model);
        if self.folds_never_shown(folds) {
            self.reveal_cursor(model, folds);
        }
        self.build_columns(model);
        self.counts = None;
        jobs.cancel(Task::Count);
        jobs.cancel(Task::Filter);
        if self.filters.is_active() {
            let model = model.clone();
            let filters = self.filters.clone();
            let selection = self.selection.clone();
            jobs.start(Task::Filter, move |progress| {
                JobResult::Filtered(filters.apply(&model, &selection, progress))
            });
        } else {
            self.start_counting(model, jobs);
        }
        self.build_rows(model, folds);
    }

    pub(crate) fn show_filtered(
        &mut self,
        kept: KeptByFilters,
        model: &Arc<Model>,
        folds: &mut Folds,
        jobs: &mut Jobs,
    ) {
        self.filtered_fields = Some(kept.fields);
        self.set_columns(kept.columns);
        self.start_counting(model, jobs);
        self.build_rows(model, folds);
    }

    fn start_counting(&self, model: &Arc<Model>, jobs: &mut Jobs) {
        let model = model.clone();
        let selection = self.selection.clone();
        let columns = self.columns.clone();
        jobs.start(Task::Count, move |progress| {
            JobResult::RowsCounted(RowCounts::new(&model, &selection, &columns, progress))
        });
    }

    /// The counts of the row at this position, once they are known.
    pub(super) fn count_of(&self, row: usize) -> Option<RowCount> {
        self.counts.as_ref()?.of(self.rows.items.get(row)?.key)
    }

    /// Brings the columns up to date for the screens on top, which step through them. Filters are
    /// applied again only when the grid is shown, so until then they let nobody new in.
    pub(crate) fn follow_subjects(&mut self, model: &Model) {
        let kind = self.selection.subject.kind();
        let subjects = kind.subjects(model, self.selection.form_in(model));
        if self.filters.is_active() {
            self.set_columns(self.columns.limited_to(&subjects));
        } else {
            self.set_columns(ColumnList::one_each(subjects));
        }
    }

    pub(crate) fn focus(&self) -> Focus {
        let has_cells = !self.columns.items.is_empty();
        Focus {
            topic: has_cells.then_some(Topic::Row(self.row)),
            selection: self.selection.clone(),
        }
    }

    /// Where Enter goes. Containers have nothing to do with submitting, so then it is who has it.
    pub(crate) fn target(&self, model: &Model) -> NavTarget {
        let form = self.selection.form_in(model);
        if self.selection.operation == Operation::Existing
            && let Some(field) = self.row.field(form)
        {
            let view = self.selection.view_in(form);
            return NavTarget::Page(PageKind::around(field, form, view));
        }
        NavTarget::Page(PageKind::Who(self.row))
    }

    /// Shows another form, or another row of this one, and drops the filters that could hide it.
    pub(crate) fn jump_to(&mut self, selection: Selection, row: GridRow) {
        if row != GridRow::Form || selection.form != self.selection.form {
            self.filters.field.clear();
            self.filters.cells.cell = None;
            self.filtered_fields = None;
        }
        if row != GridRow::Form {
            self.filters.cells.only_differing = false;
        }
        self.selection = selection;
        self.row = row;
    }

    /// Moves the cursor to `subject`, and drops the filters if they hide that column.
    pub(crate) fn jump_to_subject(&mut self, subject: SubjectKey) {
        if self.columns.position_of(&subject).is_none() {
            self.filters = GridFilters::default();
        }
        self.selection.subject = subject;
    }

    pub(crate) fn transpose(&mut self) {
        self.orientation = self.orientation.transposed();
    }

    pub(crate) fn toggle_only_differing(&mut self) {
        self.filters.cells.only_differing = !self.filters.cells.only_differing;
    }

    pub(crate) fn toggle_merge_alike(&mut self) {
        self.filters.cells.fold_alike = !self.filters.cells.fold_alike;
    }

    /// Shows groups and roles instead of users, or the other way round.
    pub(crate) fn switch_subjects(&mut self, model: &Model) {
        let other_kind = match self.selection.subject.kind() {
            SubjectKind::Users => SubjectKind::Groups,
            SubjectKind::Groups => SubjectKind::Users,
        };
        let subjects = other_kind.subjects(model, self.selection.form_in(model));
        if let Some(first) = subjects.first() {
            self.selection.subject = SubjectKey::of(first);
            self.filters.subject.clear();
        }
    }

    /// The container under the cursor, or else the one around it.
    pub(crate) fn container_at_cursor(&self) -> Option<FieldId> {
        self.rows.container_at(self.cursor.row)
    }

    pub(crate) fn toggle_fold(&mut self, model: &Model, folds: &mut Folds) {
        if let Some(container) = self.container_at_cursor() {
            folds.toggle(&self.selection.form, container);
            self.build_rows(model, folds);
        }
    }

    /// Folds every container or, if none is open, unfolds them all.
    pub(crate) fn toggle_all_folds(&mut self, model: &Model, folds: &mut Folds) {
        if self.rows.has(Folding::Open) {
            folds.fold_all(self.selection.form_in(model));
        } else {
            folds.unfold_all(&self.selection.form);
        }
        self.build_rows(model, folds);
    }

    /// Lists the never-shown fields or, if none is folded away, folds them all.
    pub(crate) fn toggle_never_shown(&mut self, model: &Model, folds: &mut Folds) {
        if self.rows.folded_never_shown_count > 0 {
            folds.list_never_shown();
        } else {
            folds.fold_never_shown();
        }
        self.build_rows(model, folds);
    }

    /// Why the never-shown fields cannot be folded or unfolded here, if that is so.
    pub(crate) fn obstacle_to_folding_never_shown(&self) -> Option<&'static str> {
        if let Some(reason) = self.reason_to_list_never_shown() {
            return Some(reason);
        }
        if self.rows.never_shown_count == 0 {
            return Some("No field here is known to be always off the screen, so none is folded.");
        }
        if self.rows.is_all_never_shown {
            return Some("Every field here would fold away, so all are listed.");
        }
        None
    }

    pub(crate) fn move_cursor(&mut self, motion: Motion, model: &Model, area: Rect) {
        let from = self.orientation.turn(self.cursor);
        let to = self.viewport(model, area).moved(from, motion);
        self.select(self.orientation.turn_back(to));
    }

    /// Moves the cursor to `at`. A second click on a cell opens it, and a click on the name of
    /// a container folds it.
    pub(crate) fn click(&mut self, at: Position, model: &Model, area: Rect) -> Option<Action> {
        let viewport = self.viewport(model, area);
        let x = usize::from(at.x - area.x);
        let y = usize::from(at.y - area.y);
        if viewport.notes.contains(&y) {
            return None;
        }
        let line = viewport.line_at(y);
        let slot = viewport.slot_at(x);

        let before = self.cursor;
        let from = self.orientation.turn(before);
        self.select(self.orientation.turn_back(TurnedPosition {
            line: line.unwrap_or(from.line),
            slot: slot.unwrap_or(from.slot),
        }));

        if line.is_some() && slot.is_some() {
            return (self.cursor == before).then_some(Action::Deeper);
        }
        let is_on_container = line.is_some()
            && x <= viewport.label_width
            && self.orientation == Orientation::FieldsDown
            && self.rows.items[self.cursor.row].folding != Folding::Leaf;
        is_on_container.then_some(Action::Fold)
    }

    pub(crate) fn keep_cursor_visible(&mut self, model: &Model, area: Rect) {
        self.corner = self
            .geometry(model, area)
            .scrolled(self.corner, self.orientation.turn(self.cursor));
    }

    pub(super) fn viewport(&self, model: &Model, area: Rect) -> Viewport {
        self.geometry(model, area).viewport(self.corner)
    }

    pub(super) fn geometry<'a>(&'a self, model: &'a Model, area: Rect) -> GridGeometry<'a> {
        let form = self.selection.form_in(model);
        GridGeometry {
            form,
            view: self.selection.view_in(form),
            rows: &self.rows,
            columns: &self.columns,
            orientation: self.orientation,
            cell_size: self.cell_size,
            area,
        }
    }

    fn folds_never_shown(&self, folds: &Folds) -> bool {
        !folds.lists_never_shown() && self.reason_to_list_never_shown().is_none()
    }

    fn reason_to_list_never_shown(&self) -> Option<&'static str> {
        if self.selection.perspective == Perspective::Api {
            return Some("No view hides a field from the API, so all are listed.");
        }
        if !self.filters.field.is_empty() {
            return Some("All the fields that match the filter are listed.");
        }
        None
    }

    fn refresh_outline(&mut self, model: &Arc<Model>) {
        let form = self.selection.form_in(model);
        let view = self.selection.view_in(form);
        let outline = self.outline.as_ref();
        if !outline.is_some_and(|outline| outline.is_of(model, form, view)) {
            self.outline = Some(FormOutline::new(model, form, view));
        }
    }

    /// A never-shown field keeps its row if the cursor is on it, be that by a jump, another view or
    /// a reload. So do the containers around it, and what it holds.
    fn reveal_cursor(&self, model: &Model, folds: &mut Folds) {
        let form = self.selection.form_in(model);
        let (Some(outline), Some(field)) = (&self.outline, self.row.field(form)) else {
            return;
        };
        let branch = outline.branch(field.id);
        if !branch.first().is_some_and(|first| first.is_never_shown) {
            return;
        }

        let revealed = folds.revealed_on(&form.name);
        revealed.extend(branch.iter().map(|inner| inner.id));
        let around = form.ancestors(field, self.selection.view_in(form));
        revealed.extend(around.map(|container| container.id));
    }

    fn build_columns(&mut self, model: &Model) {
        let kind = self.selection.subject.kind();
        let subjects = kind.subjects(model, self.selection.form_in(model));
        self.subject_count = subjects.len();

        // Columns of the wrong kind cannot stay, even while the filters are being worked out.
        let first = self.columns.items.first();
        let has_other_kind = first.is_some_and(|column| column.subject.kind() != kind);
        if !self.filters.is_active() || has_other_kind {
            self.filtered_fields = None;
            self.set_columns(ColumnList::one_each(subjects));
        }
    }

    fn set_columns(&mut self, columns: ColumnList) {
        let position = columns.position_of(&self.selection.subject);
        self.columns = Arc::new(columns);
        self.select_column(position.unwrap_or(self.cursor.column));
    }

    fn build_rows(&mut self, model: &Model, folds: &mut Folds) {
        let Some(outline) = &self.outline else {
            return;
        };
        let form = self.selection.form_in(model);
        let folds_never_shown = self.folds_never_shown(folds);
        let revealed = folds.revealed_on(&form.name).clone();
        let rules = RowRules {
            scenario: &self.selection.scenario(form),
            filtered: self.filtered_fields.as_ref(),
            folded: folds.of(&self.selection.form),
            revealed: folds_never_shown.then_some(&revealed),
        };
        let (rows, position) = RowList::build(form, outline, &rules, self.row);

        self.rows = rows;
        self.select(CellPosition {
            row: position.unwrap_or(self.cursor.row),
            column: self.cursor.column,
        });
    }

    /// Puts the cursor on this cell, or on the nearest that there is.
    fn select(&mut self, CellPosition { row, column }: CellPosition) {
        self.select_column(column);
        self.cursor.row = row.min(self.rows.items.len().saturating_sub(1));
        let row = self.rows.items.get(self.cursor.row);
        self.row = row.map_or(GridRow::Form, |row| row.key);
    }

    fn select_column(&mut self, position: usize) {
        self.cursor.column = position.min(self.columns.items.len().saturating_sub(1));
        let Some(column) = self.columns.items.get(self.cursor.column) else {
            return;
        };
        // In a shared column, the cursor stays on the member that it was on.
        let current = &self.selection.subject;
        let member = column.members().find(|member| current.matches(member));
        self.selection.subject = SubjectKey::of(member.unwrap_or(&column.subject));
    }
}

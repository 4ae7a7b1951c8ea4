//! A sketch on screen: its cursor, its open tabs and how far it is scrolled.

use std::sync::Arc;

use ratatui::layout::{Position, Rect, Size};

use super::cursor::{self, DrawnParts};
use super::looks::{FormLooks, LookCache, LookQuestion};
use super::notes::{self, Admission};
use super::outline::SketchOutline;
use super::parts::{DrawnFields, MissingFields, PartSource};
use super::place::{PartShape, PlacedPart, Placement};
use super::tabs::{self, ChosenTabs, TabAtCursor};
use crate::access::{Operation, Perspective, Scenario};
use crate::model::{FieldId, Form, GridRow, Model, ViewIndex};
use crate::tui::action::{Action, Motion};
use crate::tui::jobs::{JobResult, Jobs, Task};
use crate::tui::screens::grid::columns::ColumnList;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Focus, Selection, SubjectKey, Topic};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, plain};

/// The model and the view that the outline is of.
struct OutlineKey {
    model: Arc<Model>,
    view: ViewIndex,
}

/// An open sketch. The outline, the looks and the placement are each kept until what they depend on
/// changes, so that moving the cursor works out none of them.
pub(crate) struct SketchScreen {
    pub(crate) selection: Selection,
    /// Whom left and right step through.
    pub(crate) subjects: Arc<ColumnList>,
    /// The cursor stays on its field even for a subject who lacks it.
    cursor: Option<FieldId>,
    /// The field that the cursor has left for its tab, because the subject lacks that tab.
    passed_over: Option<FieldId>,
    missing: MissingFields,
    chosen_tabs: ChosenTabs,
    /// How many lines are scrolled away.
    pub(super) top: usize,

    pub(super) outline: Arc<SketchOutline>,
    outlined: Option<OutlineKey>,
    pub(super) looks: LookCache,
    has_current_looks: bool,
    pub(super) admission: Admission,
    note_on_saving: Option<Rich>,
    note_on_unknown_screen: Option<Rich>,
    /// How many fields the subject lacks, once a job has counted them.
    pub(crate) lacking_count: Option<usize>,

    placement: Placement,
    /// The width that the placement is for, unless it is out of date.
    placed_in: Option<u16>,
    /// The lines down to the last one that has something on it.
    pub(super) drawn_height: usize,
    /// The parts to draw. Their looks are known.
    pub(super) in_sight: Vec<PlacedPart>,
}

impl SketchScreen {
    /// The sketch is empty until its first [`refresh`](Self::refresh) and [`fit`](Self::fit).
    pub(crate) fn new(mut selection: Selection, row: GridRow, subjects: Arc<ColumnList>) -> Self {
        selection.perspective = Perspective::Screen;
        Self {
            selection,
            subjects,
            cursor: row.field_id(),
            passed_over: None,
            missing: MissingFields::LeftOut,
            chosen_tabs: ChosenTabs::default(),
            top: 0,
            outline: Arc::default(),
            outlined: None,
            looks: LookCache::default(),
            has_current_looks: false,
            admission: Admission::default(),
            note_on_saving: None,
            note_on_unknown_screen: None,
            lacking_count: None,
            placement: Placement::default(),
            placed_in: None,
            drawn_height: 0,
            in_sight: Vec::new(),
        }
    }

    pub(crate) fn invalidate(&mut self) {
        self.has_current_looks = false;
    }

    /// Works out again whatever a new model or selection has put out of date.
    pub(crate) fn refresh(&mut self, model: &Arc<Model>, jobs: &mut Jobs) {
        self.refresh_outline(model);
        if self.has_current_looks {
            return;
        }
        self.has_current_looks = true;
        self.looks = LookCache::new(&self.outline);
        self.placed_in = None;
        self.return_to_passed_over();

        self.with_looks(model, |sketch, looks| {
            sketch.admission = Admission::of(looks);
            sketch.note_on_saving =
                notes::on_saving(&looks.access, sketch.selection.subject.label());
            sketch.note_on_unknown_screen = notes::on_unknown_screen(looks.access.form());
            sketch.leave_lacking_tab(looks);
        });
        self.start_counting(model, jobs);
    }

    /// Places the parts and scrolls for a pane whose inside has this size.
    pub(crate) fn fit(&mut self, model: &Model, size: Size) {
        self.with_looks(model, |sketch, looks| {
            if sketch.placed_in != Some(size.width) {
                sketch.place(looks, size.width);
                sketch.settle_cursor(looks);
            }

            let room = sketch.lines_for_form(size.height);
            let parts = sketch.drawn_parts(looks);
            let cursor = sketch.cursor_part();
            let top = cursor.map_or(0, |cursor| parts.scrolled(sketch.top, cursor, room));
            let height = parts.height();
            sketch.in_sight = parts.on_lines(top..top + room);
            sketch.drawn_height = height;
            sketch.top = top;
        });
    }

    /// The question that the sketch answers. A new request has no values yet.
    pub(super) fn scenario(&self, form: &Form) -> Scenario {
        let mut scenario = self.selection.scenario(form);
        if scenario.operation == Operation::Submit {
            scenario.request = None;
        }
        scenario
    }

    pub(crate) fn line_count(&self) -> usize {
        self.placement.height + self.note_count()
    }

    pub(crate) fn shows_missing(&self) -> bool {
        self.missing == MissingFields::Drawn
    }

    /// The row that explains why there is no form to draw, if there is none.
    pub(super) fn obstacle(&self) -> Option<GridRow> {
        let obstacle = self.admission.obstacle();
        obstacle.filter(|_| !self.shows_missing())
    }

    /// What holds for the whole sketch. Each note takes a line at the foot of the pane.
    pub(super) fn notes(&self, scenario: &Scenario) -> Vec<Rich> {
        let who = self.selection.subject.label();
        let mut notes = Vec::from_iter(self.admission.note(who, scenario));
        if self.obstacle().is_some() {
            return notes;
        }
        if self.admission.obstacle().is_none() {
            notes.extend(self.note_on_saving.clone());
        }
        if let Some(index) = self.passed_over.and_then(|id| self.outline.index_of(id)) {
            let label = &self.outline.fields[index].label;
            let words = format!("{label} is on a tab that {who} does not get; m shows it.");
            notes.push(plain(words));
        }
        if let Some(note) = &self.note_on_unknown_screen {
            notes.push(note.clone());
        } else if !self.outline.has_boxes() {
            notes.push(muted("The layout is not known."));
        }
        notes
    }

    /// The scenario changes the words of a note, but not how many there are.
    fn note_count(&self) -> usize {
        self.notes(&Scenario::default()).len()
    }

    pub(super) fn lines_for_form(&self, height: u16) -> usize {
        usize::from(height).saturating_sub(self.note_count())
    }

    pub(crate) fn focus(&self) -> Focus {
        Focus {
            topic: Some(Topic::Row(self.row())),
            selection: self.selection.clone(),
        }
    }

    /// Where Enter goes from here.
    pub(crate) fn target(&self, model: &Model) -> NavTarget {
        if self.is_on_closed_tab() {
            return NavTarget::Run(Action::Fold);
        }
        let form = self.selection.form_in(model);
        let page = match self.row().field(form) {
            Some(field) => PageKind::around(field, form, self.selection.view_in(form)),
            None => PageKind::Who(GridRow::Form),
        };
        NavTarget::Page(page)
    }

    pub(crate) fn toggle_missing(&mut self) {
        self.missing = match self.missing {
            MissingFields::LeftOut => MissingFields::Drawn,
            MissingFields::Drawn => MissingFields::LeftOut,
        };
        self.invalidate();
    }

    pub(crate) fn show_subject(&mut self, subject: SubjectKey) {
        self.selection.subject = subject;
        self.invalidate();
    }

    /// Puts the cursor on the row's field, or else on the first, and opens the tabs that it lies in.
    pub(crate) fn show_row(&mut self, row: GridRow) {
        self.cursor = row.field_id();
        self.passed_over = None;
        self.open_tabs_around_cursor(TabAtCursor::Opens);
        self.placed_in = None;
    }

    /// The tab that [`switch_tab`](Self::switch_tab) opens: the closed one under the cursor, or else
    /// the next of the holder around the cursor, or of the first holder that has several.
    pub(crate) fn next_tab(&self) -> Option<FieldId> {
        if self.is_on_closed_tab() {
            return self.cursor;
        }
        cursor::next_tab(&self.outline, &self.placement, self.cursor_part()?.index)
    }

    pub(crate) fn switch_tab(&mut self) {
        if let Some(tab) = self.next_tab() {
            self.show_row(GridRow::Field(tab));
        }
    }

    /// `height` is that of the pane's inside.
    pub(crate) fn move_cursor(&mut self, motion: Motion, model: &Model, height: u16) {
        if motion.is_sideways() {
            if let Some(subject) = self.subjects.step(&self.selection.subject, motion) {
                self.show_subject(subject);
            }
            return;
        }

        let Some(current) = self.cursor_part().copied() else {
            return;
        };
        let page = self.lines_for_form(height).max(1);
        self.with_looks(model, |sketch, looks| {
            if let Some(index) = sketch
                .drawn_parts(looks)
                .destination(&current, motion, page)
            {
                sketch.move_to(index);
            }
        });
    }

    /// Moves the cursor to `at`, inside `area`. A click on a tab opens it, and a click on the cursor
    /// goes deeper.
    pub(crate) fn click(&mut self, at: Position, area: Rect) -> Option<Action> {
        let x = usize::from(at.x - area.x);
        let line = usize::from(at.y - area.y);
        if line >= self.lines_for_form(area.height) {
            return None;
        }
        let mut in_sight = self.in_sight.iter();
        let part =
            *in_sight.find(|part| part.takes_cursor() && part.contains(x, self.top + line))?;
        let was_selected = self.cursor_index() == Some(part.index);

        self.move_to(part.index);
        (was_selected || part.shape == PartShape::ClosedTab).then_some(Action::Deeper)
    }

    pub(super) fn cursor_part(&self) -> Option<&PlacedPart> {
        let index = self.cursor_index()?;
        let mut parts = self.placement.parts.iter();
        parts.find(|part| part.index == index && part.takes_cursor())
    }

    fn row(&self) -> GridRow {
        let at_cursor = GridRow::field_or_form(self.cursor);
        self.obstacle().unwrap_or(at_cursor)
    }

    fn cursor_index(&self) -> Option<usize> {
        self.outline.index_of(self.cursor?)
    }

    fn is_on_closed_tab(&self) -> bool {
        let part = self.cursor_part();
        part.is_some_and(|part| part.shape == PartShape::ClosedTab)
    }

    fn question(&self, model: &Model) -> LookQuestion {
        LookQuestion {
            scenario: self.scenario(self.selection.form_in(model)),
            subject: self.selection.subject.resolve(model),
            outline: self.outline.clone(),
        }
    }

    fn with_looks(&mut self, model: &Model, step: impl FnOnce(&mut Self, &FormLooks)) {
        let form = self.selection.form_in(model);
        let cache = self.looks.clone();
        let question = self.question(model);
        question.answer(model, form, &cache, |looks| step(self, looks));
    }

    fn drawn_parts<'p, 'a>(&'p self, looks: &'p FormLooks<'a>) -> DrawnParts<'p, 'a> {
        DrawnParts {
            placement: &self.placement,
            drawn: DrawnFields {
                looks,
                missing: self.missing,
                cursor: self.cursor_index(),
            },
        }
    }

    fn refresh_outline(&mut self, model: &Arc<Model>) {
        let form = self.selection.form_in(model);
        let view = self.selection.view_in(form);
        let outlined = self.outlined.as_ref();
        let is_same_model = outlined.is_some_and(|key| Arc::ptr_eq(&key.model, model));
        if is_same_model && outlined.is_some_and(|key| key.view == view) {
            return;
        }
        // A tab that the cursor only rests on stays closed through a reload.
        let own_tab = match outlined {
            Some(_) => TabAtCursor::StaysClosed,
            None => TabAtCursor::Opens,
        };

        self.outline = Arc::new(SketchOutline::new(model, form, view));
        self.outlined = Some(OutlineKey {
            model: model.clone(),
            view,
        });
        self.invalidate();
        self.return_to_passed_over();
        // Another view opens at its top, and not at a field that it does not have.
        let field = GridRow::field_or_form(self.cursor).field(form);
        if is_same_model && field.is_some_and(|field| field.display.on(view).is_none()) {
            self.cursor = None;
        }
        self.open_tabs_around_cursor(own_tab);
    }

    fn start_counting(&mut self, model: &Arc<Model>, jobs: &mut Jobs) {
        self.lacking_count = None;
        let question = self.question(model);
        let selection = self.selection.clone();
        let model = model.clone();
        jobs.start(Task::Count, move |progress| {
            let form = selection.form_in(&model);
            let cache = LookCache::new(&question.outline);
            let count =
                question.answer(&model, form, &cache, |looks| looks.count_lacking(progress));
            JobResult::Counted(count)
        });
    }

    /// The sketch is of what the subject gets, so a tab that they lack does not cover their own.
    fn leave_lacking_tab(&mut self, looks: &FormLooks) {
        if !self.shows_missing()
            && let Some(cursor) = self.cursor_index()
            && let Some(tab) = tabs::lacking_around(looks, cursor)
        {
            self.chosen_tabs.close(&self.outline, tab);
            if tab != cursor {
                self.passed_over = self.cursor.replace(self.outline.fields[tab].id);
            }
        }
    }

    fn return_to_passed_over(&mut self) {
        if let Some(field) = self.passed_over {
            self.show_row(GridRow::Field(field));
        }
    }

    fn move_to(&mut self, index: usize) {
        // A missing field that was drawn only for the cursor's sake goes away with it.
        let left = self.cursor_index().and_then(|left| self.looks.get(left));
        if !self.shows_missing() && left.is_some_and(|left| !left.is_present()) {
            self.placed_in = None;
        }
        self.cursor = Some(self.outline.fields[index].id);
        self.passed_over = None;
        self.open_tabs_around_cursor(TabAtCursor::StaysClosed);
    }

    fn open_tabs_around_cursor(&mut self, own_tab: TabAtCursor) {
        if let Some(cursor) = self.cursor_index() {
            self.chosen_tabs.open_around(&self.outline, cursor, own_tab);
        }
    }

    fn place(&mut self, looks: &FormLooks, width: u16) {
        self.placed_in = Some(width);
        if self.obstacle().is_some() {
            self.placement = Placement::default();
            return;
        }

        let form = looks.access.form();
        let source = PartSource {
            form,
            scenario: &self.scenario(form),
            outline: &self.outline,
            chosen_tabs: &self.chosen_tabs,
            drawn: self.drawn_parts(looks).drawn,
        };
        // The last column stays free, as a margin.
        self.placement = Placement::of_view(&source, usize::from(width).saturating_sub(1));
    }

    /// Moves a cursor that is on nothing drawn.
    fn settle_cursor(&mut self, looks: &FormLooks) {
        if self.obstacle().is_some() || self.cursor_part().is_some() {
            return;
        }
        let place = self.drawn_parts(looks).resting_place(self.cursor_index());
        self.cursor = place.map(|index| self.outline.fields[index].id);
        self.open_tabs_around_cursor(TabAtCursor::StaysClosed);
    }

    #[cfg(test)]
    pub(crate) fn evaluated_count(&self) -> usize {
        self.looks.known_count()
    }
}

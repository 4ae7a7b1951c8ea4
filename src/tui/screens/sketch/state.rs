//! A sketch on screen: its cursor, its open tabs and how far it is scrolled.

use std::sync::Arc;

use ratatui::layout::{Position, Rect, Size};

use super::looks::{Admission, FormLooks};
use super::outline::SketchOutline;
use super::parts::{self, MissingFields, PartSource};
use super::place::{PartShape, PlacedPart, Placement};
use crate::access::{Operation, Perspective, Scenario};
use crate::model::{FieldId, Form, GridRow, Model, ViewIndex};
use crate::support::Map;
use crate::tui::action::{Action, Motion};
use crate::tui::screens::grid::columns::ColumnList;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Focus, Selection, SubjectKey, Topic};
use crate::tui::target::NavTarget;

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
    subjects: Arc<ColumnList>,
    /// The cursor stays on its field even for a subject who lacks it.
    cursor: Option<FieldId>,
    pub(super) missing: MissingFields,
    /// The panel that the user has chosen in each holder.
    open_tabs: Map<FieldId, FieldId>,
    /// How many lines are scrolled away.
    pub(super) top: usize,

    pub(super) outline: SketchOutline,
    outlined: Option<OutlineKey>,
    pub(super) looks: FormLooks,
    has_current_looks: bool,
    pub(super) placement: Placement,
    /// The width that the placement is for, unless it is out of date.
    placed_in: Option<u16>,
}

impl SketchScreen {
    /// The sketch is empty until its first [`refresh`](Self::refresh) and [`fit`](Self::fit).
    pub(crate) fn new(selection: Selection, row: GridRow, subjects: Arc<ColumnList>) -> Self {
        Self {
            selection,
            subjects,
            cursor: row.field_id(),
            missing: MissingFields::LeftOut,
            open_tabs: Map::default(),
            top: 0,
            outline: SketchOutline::default(),
            outlined: None,
            looks: FormLooks::default(),
            has_current_looks: false,
            placement: Placement::default(),
            placed_in: None,
        }
    }

    pub(crate) fn invalidate(&mut self) {
        self.has_current_looks = false;
    }

    /// Works out again whatever a new model or selection has put out of date.
    pub(crate) fn refresh(&mut self, model: &Arc<Model>) {
        // A page on top of the sketch may have stepped all screens on to another perspective.
        self.selection.perspective = Perspective::Screen;
        let form = self.selection.form_in(model);
        let scenario = self.scenario(form);
        let view = scenario.view;

        let outlined = self.outlined.as_ref();
        if !outlined.is_some_and(|key| Arc::ptr_eq(&key.model, model) && key.view == view) {
            let is_first = outlined.is_none();
            let is_other_view = outlined.is_some_and(|key| Arc::ptr_eq(&key.model, model));
            self.outline = SketchOutline::new(model, form, view);
            self.outlined = Some(OutlineKey {
                model: model.clone(),
                view,
            });
            self.has_current_looks = false;
            // Another view opens at its top, and not at a field that it does not have.
            let field = GridRow::field_or_form(self.cursor).field(form);
            if is_other_view && field.is_some_and(|field| field.display.on(view).is_none()) {
                self.cursor = None;
            }
            // A tab that the cursor only rests on stays closed through a reload.
            self.open_tabs_around_cursor(usize::from(!is_first));
        }

        if !self.has_current_looks {
            let subject = self.selection.subject.resolve(model);
            self.looks = FormLooks::new(model, form, &scenario, &subject, &self.outline);
            self.has_current_looks = true;
            self.placed_in = None;
        }
    }

    /// Places the parts and scrolls for a pane whose inside has this size.
    pub(crate) fn fit(&mut self, model: &Model, size: Size) {
        if self.placed_in != Some(size.width) {
            self.place(model, size.width);
            self.settle_cursor();
        }
        self.reveal_cursor(self.lines_for_form(size.height));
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
        self.placement.height + usize::from(self.has_notice())
    }

    pub(crate) fn shows_missing(&self) -> bool {
        self.missing == MissingFields::Drawn
    }

    /// The row that explains why there is no form to draw, if there is none.
    pub(super) fn obstacle(&self) -> Option<GridRow> {
        let obstacle = self.looks.admission.obstacle();
        obstacle.filter(|_| !self.shows_missing())
    }

    /// Whether the pane's last line is taken by a notice about the whole sketch.
    pub(super) fn has_notice(&self) -> bool {
        self.looks.admission != Admission::Admitted || !self.outline.has_boxes()
    }

    pub(super) fn lines_for_form(&self, height: u16) -> usize {
        usize::from(height).saturating_sub(self.has_notice().into())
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
        self.placed_in = None;
    }

    pub(crate) fn show_subject(&mut self, subject: SubjectKey) {
        self.selection.subject = subject;
        self.invalidate();
    }

    /// Puts the cursor on the row's field, or else on the first, and opens the tabs that it lies in.
    pub(crate) fn show_row(&mut self, row: GridRow) {
        self.cursor = row.field_id();
        self.open_tabs_around_cursor(0);
        self.placed_in = None;
    }

    /// The tab that [`switch_tab`](Self::switch_tab) opens: the closed one under the cursor, or else
    /// the next of the holder around the cursor, or of the first holder that has several.
    pub(crate) fn next_tab(&self) -> Option<FieldId> {
        if self.is_on_closed_tab() {
            return self.cursor;
        }
        let mut open_tabs: Vec<_> = self.outline.path(self.cursor_part()?.index).collect();
        let parts = self.placement.parts.iter();
        let elsewhere = parts.filter(|part| part.shape == PartShape::OpenTab);
        open_tabs.extend(elsewhere.map(|part| part.index));
        open_tabs.into_iter().find_map(|open| self.tab_after(open))
    }

    pub(crate) fn switch_tab(&mut self) {
        if let Some(tab) = self.next_tab() {
            self.show_row(GridRow::Field(tab));
        }
    }

    /// `height` is that of the pane's inside.
    pub(crate) fn move_cursor(&mut self, motion: Motion, height: u16) {
        if motion.is_sideways() {
            if let Some(subject) = self.subjects.step(&self.selection.subject, motion) {
                self.show_subject(subject);
            }
            return;
        }

        if let Some(index) = self.destination(motion, self.lines_for_form(height).max(1)) {
            self.move_to(index);
        }
    }

    /// The field that `motion` leads to, where a page has this many lines.
    fn destination(&self, motion: Motion, page: usize) -> Option<usize> {
        let current = self.cursor_part()?;
        let mut stops = self.stops();
        let next = match motion {
            Motion::Down => stops.skip_while(|part| part.index != current.index).nth(1),
            Motion::Up => stops.take_while(|part| part.index != current.index).last(),
            Motion::First => stops.next(),
            Motion::Last => stops.last(),
            Motion::PageUp => {
                let above = stops.filter(|part| part.y < current.y);
                nearest(above, current.x, current.y.saturating_sub(page))
            }
            _ => {
                let below = stops.filter(|part| part.y > current.y);
                nearest(below, current.x, current.y + page)
            }
        };
        Some(next?.index)
    }

    /// Moves the cursor to `at`, inside `area`. A click on a tab opens it, and a click on the cursor
    /// goes deeper.
    pub(crate) fn click(&mut self, at: Position, area: Rect) -> Option<Action> {
        let x = usize::from(at.x - area.x);
        let line = usize::from(at.y - area.y);
        if line >= self.lines_for_form(area.height) {
            return None;
        }
        let part = *self
            .stops()
            .find(|part| part.contains(x, self.top + line))?;
        let was_selected = self.cursor_index() == Some(part.index);

        self.move_to(part.index);
        (was_selected || part.shape == PartShape::ClosedTab).then_some(Action::Deeper)
    }

    pub(super) fn cursor_part(&self) -> Option<&PlacedPart> {
        let index = self.cursor_index()?;
        self.stops().find(|part| part.index == index)
    }

    fn row(&self) -> GridRow {
        let at_cursor = GridRow::field_or_form(self.cursor);
        self.obstacle().unwrap_or(at_cursor)
    }

    fn cursor_index(&self) -> Option<usize> {
        self.outline.index_of(self.cursor?)
    }

    fn stops(&self) -> impl Iterator<Item = &PlacedPart> {
        let parts = self.placement.parts.iter();
        parts.filter(|part| part.takes_cursor())
    }

    fn is_on_closed_tab(&self) -> bool {
        let part = self.cursor_part();
        part.is_some_and(|part| part.shape == PartShape::ClosedTab)
    }

    /// The tab that follows `open` in its holder, or after the last the first.
    fn tab_after(&self, open: usize) -> Option<FieldId> {
        let holder = self.outline.holder_of_tab(open)?;
        let mut tabs = Vec::new();
        for part in &self.placement.parts {
            if part.is_tab() && self.outline.fields[part.index].parent == Some(holder) {
                tabs.push(part.index);
            }
        }
        let position = tabs.iter().position(|&tab| tab == open)?;
        let next = tabs[(position + 1) % tabs.len()];
        (next != open).then_some(self.outline.fields[next].id)
    }

    fn move_to(&mut self, index: usize) {
        // A missing field that was drawn only for the cursor's sake goes away with it.
        let left = self.cursor_index();
        if !self.shows_missing() && left.is_some_and(|left| !self.looks.fields[left].is_present()) {
            self.placed_in = None;
        }
        self.cursor = Some(self.outline.fields[index].id);
        self.open_tabs_around_cursor(1);
    }

    /// Chooses each tab on the way out from the cursor, after skipping this many fields.
    fn open_tabs_around_cursor(&mut self, skipped: usize) {
        let Some(cursor) = self.cursor_index() else {
            return;
        };
        let fields = &self.outline.fields;
        for index in self.outline.path(cursor).skip(skipped) {
            if let Some(holder) = self.outline.holder_of_tab(index) {
                self.open_tabs.insert(fields[holder].id, fields[index].id);
            }
        }
    }

    fn place(&mut self, model: &Model, width: u16) {
        self.placed_in = Some(width);
        if self.obstacle().is_some() {
            self.placement = Placement::default();
            return;
        }

        let form = self.selection.form_in(model);
        let outline = &self.outline;
        let source = PartSource {
            form,
            scenario: &self.scenario(form),
            outline,
            looks: &self.looks,
            open_tabs: &self.open_tabs,
            drawn: parts::drawn_fields(outline, &self.looks, self.missing, self.cursor_index()),
        };
        // The last column stays free, as a margin.
        self.placement = Placement::of_view(&source, usize::from(width).saturating_sub(1));
    }

    /// Moves a cursor that is on nothing drawn: from a holder to its open tab, and from anywhere else
    /// to the first field.
    fn settle_cursor(&mut self) {
        if self.obstacle().is_some() || self.cursor_part().is_some() {
            return;
        }
        let container = self.cursor_index();
        let best = self.stops().min_by_key(|part| {
            let is_inside = self
                .outline
                .path(part.index)
                .any(|outer| Some(outer) == container);
            let rank = match part.shape {
                PartShape::OpenTab if is_inside => 0,
                PartShape::Input(_) => 1,
                PartShape::Heading | PartShape::ClosedTab => 3,
                _ => 2,
            };
            (!is_inside, rank)
        });
        self.cursor = best.map(|part| self.outline.fields[part.index].id);
        self.open_tabs_around_cursor(1);
    }

    /// Scrolls just far enough to show the cursor, with the lines around it.
    fn reveal_cursor(&mut self, room: usize) {
        let last_top = self.drawn_height().saturating_sub(room);
        let Some(part) = self.cursor_part().copied() else {
            self.top = 0;
            return;
        };
        let margin = (room / 4).min(2);
        let mut earliest = (part.y + part.height + margin).saturating_sub(room);
        let mut latest = part.y.saturating_sub(margin);
        if self.stops().all(|other| other.y <= part.y) {
            earliest = last_top;
        }
        if self.stops().all(|other| other.y >= part.y) && part.y < room {
            latest = 0;
        }
        self.top = self.top.max(earliest).min(latest).min(last_top);
    }

    /// The lines down to the last one that has something on it.
    pub(super) fn drawn_height(&self) -> usize {
        let parts = self.placement.parts.iter();
        parts.map(|part| part.y + part.height).max().unwrap_or(0)
    }
}

fn nearest<'a>(
    parts: impl Iterator<Item = &'a PlacedPart>,
    x: usize,
    y: usize,
) -> Option<&'a PlacedPart> {
    parts.min_by_key(|part| (part.y.abs_diff(y), part.x.abs_diff(x)))
}

//! Moving about: one way deeper, one way back.

use std::sync::Arc;

use super::{App, Marks, Screen, form_of};
use crate::access::{Operation, Subject};
use crate::model::{FieldId, Name};
use crate::tui::action::Motion;
use crate::tui::jobs::Task;
use crate::tui::layout;
use crate::tui::screens::grid::state::{Column, Grid, Selection, is_same};
use crate::tui::screens::page::view::{PageView, Target, Topic};
use crate::tui::screens::pages::PageKind;
use crate::tui::widgets::rich::muted;

/// The way back is no longer than this. Beyond it, the oldest step after the first grid is forgotten.
const DEEPEST: usize = 40;

impl App {
    pub(super) fn go(&mut self, motion: Motion) {
        let (areas, model) = (self.areas(), self.model().clone());
        let is_sideways = matches!(
            motion,
            Motion::Left
                | Motion::Right
                | Motion::Leftmost
                | Motion::Rightmost
                | Motion::PageLeft
                | Motion::PageRight
        );
        if self.why.is_focused && !is_sideways {
            let page = usize::from(layout::inside(areas.why).height);
            self.why.top = match motion {
                Motion::Up => self.why.top.saturating_sub(1),
                Motion::Down => self.why.top + 1,
                Motion::PageUp => self.why.top.saturating_sub(page),
                Motion::PageDown => self.why.top + page,
                Motion::Last => usize::MAX / 2,
                _ => 0,
            };
            return;
        }
        match self.screen_mut() {
            Screen::Grid(grid) => grid.go(
                motion,
                form_of(&model, &grid.selection),
                layout::inside(areas.main),
            ),
            Screen::Page(sheet) if is_sideways => step_subject(sheet, motion),
            Screen::Page(sheet) => sheet.go(motion, layout::inside(areas.main).height.into()),
        }
    }

    /// Where Enter goes from here.
    pub(in crate::tui) fn target(&self) -> Option<Target> {
        match self.screen() {
            Screen::Page(sheet) => sheet.selected()?.target.clone(),
            Screen::Grid(grid) => {
                let (form, scenario) = (self.form(), &grid.selection.scenario);
                let field = grid
                    .field
                    .and_then(|id| form.field(id))
                    .filter(|_| scenario.operation == Operation::Existing);
                Some(Target::Page(
                    field.map_or(PageKind::Who(grid.field), |field| {
                        PageKind::of(form, field, scenario.view)
                    }),
                ))
            }
        }
    }

    pub(super) fn deeper(&mut self) {
        match self.target() {
            Some(Target::Page(place)) if place.is_drill_down() => {
                let (topic, selection) = self.focus();
                self.open(place, selection, topic);
            }
            Some(target) => self.follow(target),
            None => {}
        }
    }

    pub(super) fn follow(&mut self, target: Target) {
        match target {
            Target::Page(place) => self.open(place, self.selection().clone(), None),
            Target::PageAs(place, selection) => self.open(place, selection, None),
            Target::Cell(selection, field) => self.open_grid(selection, field),
            Target::Change(number, selection, field) => {
                if let Some(entry) = self.feed.iter().find(|entry| entry.number == number) {
                    let since = format!("the change at {}", self.clock(entry.time));
                    self.marks = Some(Marks {
                        before: entry.before.clone(),
                        after: Some(entry.after.clone()),
                        since,
                    });
                }
                self.open_grid(selection, Some(field));
            }
            Target::Run(action) => self.act(action),
        }
    }

    pub(super) fn open(
        &mut self,
        place: PageKind,
        mut selection: Selection,
        start_at: Option<Topic>,
    ) {
        if self
            .sheet()
            .is_some_and(|sheet| sheet.place == place && sheet.selection == selection)
        {
            return;
        }
        // Workflow and containers have nothing to do with submitting.
        if place.is_drill_down() || matches!(place, PageKind::Workflow(_) | PageKind::Link(_)) {
            selection.scenario.operation = Operation::Existing;
        }
        let mut subjects = self.grid().columns.clone();
        if place.is_personal() && self.grid().column_of(&selection.subject).is_none() {
            let all = selection
                .subject
                .kind()
                .subjects(self.model(), form_of(self.model(), &selection));
            subjects = Arc::new(
                all.into_iter()
                    .map(|subject| Column {
                        subject,
                        alike: Vec::new(),
                    })
                    .collect(),
            );
        }
        self.push(Screen::Page(PageView::new(
            place, selection, subjects, start_at,
        )));
    }

    fn open_grid(&mut self, selection: Selection, field: Option<FieldId>) {
        if self.model().forms.get(&selection.form).is_none() {
            return self.say(muted(format!(
                "The form {} is not in the model now.",
                selection.form
            )));
        }
        self.unfold_around(&selection, field);
        let mut grid = Grid::new(selection, field);
        grid.transposed = self.grid().transposed;
        self.push(Screen::Grid(grid));
    }

    fn push(&mut self, screen: Screen) {
        self.leave_screen();
        if self.screens.len() >= DEEPEST {
            self.screens.remove(1);
        }
        self.screens.push(screen);
    }

    /// What was being worked out for the screen is dropped, and asked for again on return.
    fn leave_screen(&mut self) {
        if self.jobs.cancel(Task::Page) | self.jobs.cancel(Task::Filter) {
            self.invalidate();
        }
        (self.grid_built_from, self.why.is_focused) = (None, false);
    }

    pub(super) fn back(&mut self) {
        if std::mem::take(&mut self.why.is_focused) {
            return;
        }
        if self.jobs.cancel(Task::Export) | self.awaited.take().is_some() {
            return self.say(muted("Cancelled."));
        }
        // A save that has begun to write finishes all the same, and then says so.
        if let Some(progress) = self
            .jobs
            .progress(Task::Save)
            .or(self.reloading.as_ref())
            .filter(|it| it.check().is_ok())
        {
            return progress.cancel();
        }
        if self.screens.len() > 1 {
            self.leave_screen();
            self.screens.pop();
        } else if self.grid().is_filtered() {
            self.reshape(|grid| grid.filters = Default::default());
        } else if self.grid().selection.scenario.request.is_some() {
            self.change_scenario(|scenario| scenario.request = None);
        } else {
            self.clear_marks();
        }
    }

    /// Goes back to the first grid and shows `form` there. The user filter stays; the others were about the old form.
    pub(super) fn show_form(&mut self, form: Name, field: Option<FieldId>) {
        if self.model().forms.get(&form).is_none() {
            self.awaited = self.loaded.unfetched.contains(&form).then_some(form);
            return;
        }
        let selection = self.selection().on_form(&form);
        let is_listed = |id| {
            self.model()
                .forms
                .get(&form)
                .is_some_and(|form| form.field(id).is_some_and(|it| form.stores(it)))
        };
        let operation = if field.is_none_or(is_listed) {
            selection.scenario.operation
        } else {
            Operation::Existing
        };
        self.awaited = None;
        self.unfold_around(&selection, field);
        self.leave_screen();
        self.screens.truncate(1);
        self.reshape(|grid| {
            if field.is_some() || grid.selection.form != form {
                (
                    grid.filters.field,
                    grid.filters.cells.cell,
                    grid.shown_fields,
                ) = (String::new(), None, None);
                grid.filters.cells.only_differing &= field.is_none();
            }
            (grid.selection, grid.field) = (selection, field);
            grid.selection.scenario.operation = operation;
        });
    }

    /// In a personal page the subject changes in place; otherwise the grid's cursor goes to them.
    pub(super) fn show_subject(&mut self, subject: Subject) {
        if let Screen::Page(sheet) = self.screen_mut()
            && sheet.place.is_personal()
        {
            (sheet.selection.subject, sheet.built_from) = (subject, None);
            return;
        }
        self.leave_screen();
        while self.sheet().is_some() {
            self.screens.pop();
        }
        self.reshape(|grid| {
            if grid.column_of(&subject).is_none() {
                grid.filters = Default::default();
            }
            grid.selection.subject = subject;
        });
    }

    fn unfold_around(&mut self, selection: &Selection, field: Option<FieldId>) {
        let model = self.model().clone();
        let (form, folds) = (
            form_of(&model, selection),
            self.folds.entry(selection.form.clone()).or_default(),
        );
        for outer in field
            .and_then(|id| form.field(id))
            .into_iter()
            .flat_map(|field| form.ancestors(field, selection.scenario.view))
        {
            folds.remove(&outer.id);
        }
    }

    /// The container under the cursor, or else the one around it.
    pub(super) fn fold_target(&self) -> Option<FieldId> {
        let grid = self.grid();
        let here = grid.rows.get(grid.row)?;
        let around = || {
            grid.rows[..grid.row]
                .iter()
                .rfind(|row| row.depth < here.depth)
        };
        if here.folded.is_some() {
            here.field
        } else {
            around()?.field
        }
    }

    pub(super) fn fold(&mut self) {
        let Some(id) = self.fold_target() else { return };
        let folds = self.folds.entry(self.selection().form.clone()).or_default();
        if !folds.remove(&id) {
            folds.insert(id);
        }
        self.load_rows();
    }

    pub(super) fn fold_all(&mut self) {
        let is_any_open = self.grid().rows.iter().any(|row| row.folded == Some(false));
        let containers = self
            .form()
            .fields()
            .iter()
            .filter(|field| is_any_open && field.kind.is_container());
        self.folds.insert(
            self.selection().form.clone(),
            containers.map(|field| field.id).collect(),
        );
        self.load_rows();
    }
}

fn step_subject(sheet: &mut PageView, motion: Motion) {
    let Some(last) = sheet
        .subjects
        .len()
        .checked_sub(1)
        .filter(|_| sheet.place.is_personal())
    else {
        return;
    };
    let now = sheet
        .subjects
        .iter()
        .position(|column| {
            column
                .members()
                .any(|it| is_same(it, &sheet.selection.subject))
        })
        .unwrap_or(0);
    let next = match motion {
        Motion::Left => now.checked_sub(1).unwrap_or(last),
        Motion::Right => (now + 1) % (last + 1),
        Motion::PageLeft => now.saturating_sub(10),
        Motion::PageRight => last.min(now + 10),
        Motion::Leftmost => 0,
        _ => last,
    };
    (sheet.selection.subject, sheet.built_from) = (sheet.subjects[next].subject.clone(), None);
}

//! Moving between screens: one way deeper, and one way back.

use std::sync::Arc;

use super::clock::Clock;
use super::jobs::{Jobs, Task};
use super::screen_stack::ScreenStack;
use super::screens::Screen;
use super::screens::folds::Folds;
use super::screens::grid::columns::ColumnList;
use super::screens::grid::counts::RowCounts;
use super::screens::grid::filters::{GridFilters, KeptByFilters};
use super::screens::grid::requests::state::RequestGrid;
use super::screens::grid::state::GridScreen;
use super::screens::overview::state::OverviewScreen;
use super::screens::page::content::PageContent;
use super::screens::page::kind::PageKind;
use super::screens::page::view::PageView;
use super::screens::sketch::state::SketchScreen;
use super::selection::{GranteeKey, RequestKey, Selection, SubjectKey, Topic};
use super::start::FirstScreen;
use super::widgets::cell_size::CellSize;
use crate::access::{Operation, Perspective};
use crate::model::{GridRow, Model, Name};
use crate::session::{Reload, Session};

/// The pane that the keys move in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ActivePane {
    Main,
    Why,
}

/// A place that the first grid had to leave, because its form left the sources.
struct LostPlace {
    form: Name,
    row: GridRow,
}

/// Where the user is, and how they got there.
pub(crate) struct Navigator {
    screens: ScreenStack,
    pub(crate) active_pane: ActivePane,
    pub(crate) cell_size: CellSize,
    folds: Folds,
    /// A form that a server has been asked for, to be shown when it comes.
    awaited_form: Option<Name>,
    /// The form that the runtime was last told is being looked at.
    announced_form: Option<Name>,
    /// Where to go back to if the form returns before the user goes anywhere else.
    lost_place: Option<LostPlace>,
}

impl Navigator {
    pub(crate) fn new(selection: Selection, row: GridRow, first: FirstScreen) -> Self {
        Self {
            screens: ScreenStack::new(selection, row, first),
            active_pane: ActivePane::Main,
            cell_size: CellSize::default(),
            folds: Folds::default(),
            awaited_form: None,
            announced_form: None,
            lost_place: None,
        }
    }

    /// The way from the first screen to the screen that is shown.
    pub(crate) fn screens(&self) -> &[Screen] {
        &self.screens
    }

    pub(crate) fn screen(&self) -> &Screen {
        self.screens.top()
    }

    pub(crate) fn screen_mut(&mut self) -> &mut Screen {
        self.screens.top_mut()
    }

    pub(crate) fn selection(&self) -> &Selection {
        self.screen().selection()
    }

    /// The grid on screen, or the one that the page on screen was opened from. Failing that, the
    /// first grid as it was left.
    pub(crate) fn grid(&self) -> &GridScreen {
        self.screens.grid()
    }

    /// Whether the first grid was opened from the whole server, so that esc leads straight back.
    pub(crate) fn came_from_overview(&self) -> bool {
        self.screens.came_from_overview()
    }

    /// Closes all that is open, and shows the whole server as it was left.
    pub(crate) fn show_overview(&mut self, jobs: &mut Jobs) {
        self.awaited_form = None;
        self.lost_place = None;
        self.leave_screen(jobs);
        self.screens.return_to_overview();
    }

    /// Changes the whole server's view, if that is on screen.
    pub(crate) fn change_overview(&mut self, change: impl FnOnce(&mut OverviewScreen)) {
        if let Screen::Overview(overview) = self.screen_mut() {
            change(overview);
        }
    }

    /// An export of the grid needs one. Where none is open, it is that of the selected form.
    pub(crate) fn prepare_grid_for_export(&mut self, model: &Arc<Model>, jobs: &mut Jobs) {
        let selection = self.selection().clone();
        if let Some(grid) = self.screens.unused_grid() {
            *grid = GridScreen::new(selection, GridRow::Form, grid.orientation);
            grid.refresh(model, &mut self.folds, jobs);
        }
    }

    pub(crate) fn switch_subjects(&mut self, model: &Model) {
        self.change_grid(|grid| grid.switch_subjects(model));
        self.change_overview(|overview| overview.switch_subjects(model));
    }

    pub(crate) fn is_in_why_pane(&self) -> bool {
        self.active_pane == ActivePane::Why
    }

    /// Fixes for a form can take many seconds, and would crowd out its gates. So the whole server
    /// has them only inside the Why pane.
    pub(crate) fn wants_fixes(&self) -> bool {
        self.screen().as_overview().is_none() || self.is_in_why_pane()
    }

    pub(crate) fn switch_pane(&mut self) {
        self.active_pane = match self.active_pane {
            ActivePane::Main => ActivePane::Why,
            ActivePane::Why => ActivePane::Main,
        };
    }

    /// Opens a page for the same form and subject. A container's page starts at what is under the
    /// cursor.
    pub(crate) fn open_page(&mut self, kind: PageKind, model: &Model, jobs: &mut Jobs) {
        if kind.is_drill_down() {
            let focus = self.screen().focus();
            self.push_page(kind, focus.selection, focus.topic, model, jobs);
        } else {
            self.open_page_as(kind, self.selection().clone(), model, jobs);
        }
    }

    pub(crate) fn open_page_as(
        &mut self,
        kind: PageKind,
        selection: Selection,
        model: &Model,
        jobs: &mut Jobs,
    ) {
        self.push_page(kind, selection, None, model, jobs);
    }

    /// Opens the page of the user, group or role under the cursor.
    pub(crate) fn open_subject_page(&mut self, model: &Model, jobs: &mut Jobs) {
        let selection = self.screen().focus().selection;
        let kind = match &selection.subject {
            // On the whole server, a role need not be of the selected form's application.
            SubjectKey::StandIn {
                grantee,
                application: Some(application),
                ..
            } => PageKind::Group(GranteeKey::new(*grantee, Some(application))),
            subject => PageKind::of_subject(subject, selection.form_in(model)),
        };
        self.open_page_as(kind, selection, model, jobs);
    }

    /// Opens a page about the field or form under the cursor, or else about that of the open page.
    pub(crate) fn open_row_page(
        &mut self,
        kind: fn(GridRow) -> PageKind,
        model: &Model,
        jobs: &mut Jobs,
    ) {
        let focus = self.screen().focus();
        let page_row = self.screen().page_kind().map(PageKind::row);
        let row = focus.row().or(page_row).unwrap_or(GridRow::Form);
        self.open_page_as(kind(row), focus.selection, model, jobs);
    }

    /// Opens a sketch at the subject and the field under the cursor, or closes the open one.
    pub(crate) fn toggle_sketch(&mut self, model: &Model, jobs: &mut Jobs) {
        if self.screen().as_sketch().is_some() {
            self.back(jobs);
            return;
        }
        let focus = self.screen().focus();
        let page_row = self.screen().page_kind().map(PageKind::row);
        let row = focus.row().or(page_row).unwrap_or(GridRow::Form);
        self.push_sketch(focus.selection, row, model, jobs);
    }

    /// Opens the grid of requests at the subject under the cursor, or closes the open one.
    pub(crate) fn toggle_request_grid(&mut self, jobs: &mut Jobs) {
        if self.screen().is_request_grid() {
            self.back(jobs);
            return;
        }
        let requests = RequestGrid::new(self.screen().focus().selection);
        self.push(Screen::Requests(requests), jobs);
    }

    pub(crate) fn toggle_missing(&mut self) {
        if let Screen::Sketch(sketch) = self.screen_mut() {
            sketch.toggle_missing();
        }
    }

    /// Opens another grid on top of the screen. `model` must have the selected form.
    pub(crate) fn open_grid(
        &mut self,
        selection: Selection,
        row: GridRow,
        model: &Model,
        jobs: &mut Jobs,
    ) {
        let form = selection.form_in(model);
        self.folds.reveal(form, selection.view_in(form), row);
        let grid = GridScreen::new(selection, row, self.grid().orientation);
        self.push(Screen::Grid(grid), jobs);
    }

    /// Closes the screen. On the first grid, clears the filters or else the request, or else returns
    /// to the whole server if it was opened from there. Returns whether there was anything to do.
    pub(crate) fn back(&mut self, jobs: &mut Jobs) -> bool {
        if self.screens.len() > 1 {
            self.leave_screen(jobs);
            self.screens.close_top();
        } else if self.screen().as_overview().is_some() {
            return false;
        } else if self.grid().filters.is_active() {
            self.change_grid(|grid| grid.filters = GridFilters::default());
        } else if self.selection().request.is_some() {
            self.set_request(None);
        } else if self.came_from_overview() {
            self.show_overview(jobs);
        } else {
            return false;
        }
        true
    }

    /// Goes back to the first grid and shows `row` of a form there. A form that a server has yet to
    /// send is shown when it comes. From a sketch, the row is shown in a sketch.
    pub(crate) fn show_form(
        &mut self,
        name: Name,
        row: GridRow,
        session: &Session,
        jobs: &mut Jobs,
    ) {
        self.awaited_form = None;
        self.lost_place = None;
        let Some(form) = session.model().forms.get(&name) else {
            if session.loaded().unfetched.contains(&name) {
                self.awaited_form = Some(name);
            }
            return;
        };

        if let Screen::Sketch(sketch) = self.screen_mut()
            && sketch.selection.form == name
        {
            sketch.show_row(row);
            return;
        }

        let mut selection = self.selection().on_form(&name);
        let sketched = self.screen().as_sketch().map(|_| selection.clone());
        // A sketch is always of the screen, which need not be what the grid is asked.
        selection.perspective = self.screens[0].selection().perspective;
        // While submitting, only stored fields have a row.
        let is_stored = row.field(form).is_some_and(|field| form.stores(field));
        if row != GridRow::Form && !is_stored {
            selection.operation = Operation::Existing;
        }
        self.folds.reveal(form, selection.view_in(form), row);

        self.leave_screen(jobs);
        self.screens.return_to_grid(selection, row, session.model());
        if let Some(selection) = sketched {
            self.refresh_screen(session, jobs);
            self.push_sketch(selection, row, session.model(), jobs);
        }
    }

    /// A sketch, a grid of requests or a personal page changes its subject in place. From anywhere
    /// else, the cursor of the grid or of the whole server goes there.
    pub(crate) fn show_subject(&mut self, subject: SubjectKey, jobs: &mut Jobs) {
        if let Screen::Sketch(sketch) = self.screen_mut() {
            sketch.show_subject(subject);
            return;
        }
        if let Screen::Requests(requests) = self.screen_mut() {
            requests.show_subject(subject);
            return;
        }
        if let Screen::Page(page) = self.screen_mut()
            && page.kind.is_personal()
        {
            page.show_subject(subject);
            return;
        }

        self.leave_screen(jobs);
        self.screens.close_down_to_grid();
        self.change_overview(|overview| overview.show_subject(subject.clone()));
        self.change_grid(|grid| grid.jump_to_subject(subject));
    }

    /// Changes the grid, if that is on screen, and has it built again.
    pub(crate) fn change_grid(&mut self, change: impl FnOnce(&mut GridScreen)) {
        if let Screen::Grid(grid) = self.screen_mut() {
            change(grid);
            grid.invalidate();
        }
    }

    pub(crate) fn set_request(&mut self, request: Option<RequestKey>) {
        self.screens
            .change_selections(|selection| selection.request.clone_from(&request));
    }

    pub(crate) fn show_next_view(&mut self, model: &Model) {
        let view = self.selection().next_view(self.selection().form_in(model));
        self.screens
            .change_selections(|selection| selection.view.clone_from(&view));
    }

    /// The perspective is the whole explorer's, so it holds on the way back too.
    pub(crate) fn show_next_perspective(&mut self) {
        let perspective = self.selection().next_perspective();
        self.screens.set_perspective(perspective);
    }

    /// The perspective that the screen answers from. Some pages are about permissions alone.
    pub(crate) fn shown_perspective(&self) -> Perspective {
        if self.screen().is_request_grid() {
            return Perspective::Permissions;
        }
        if self.screen().as_overview().is_some() {
            return Perspective::Api;
        }
        match self.screen().page_kind() {
            Some(PageKind::Users) => Perspective::Api,
            Some(page) if page.is_about_permissions_alone() => Perspective::Permissions,
            _ => self.selection().perspective,
        }
    }

    pub(crate) fn switch_operation(&mut self) {
        let screen = self.screen_mut();
        screen.selection_mut().operation = match screen.selection().operation {
            Operation::Existing => Operation::Submit,
            Operation::Submit => Operation::Existing,
        };
        screen.invalidate();
    }

    pub(crate) fn toggle_fold(&mut self, model: &Model) {
        match self.screens.last_mut() {
            Some(Screen::Grid(grid)) => grid.toggle_fold(model, &mut self.folds),
            Some(Screen::Sketch(sketch)) => sketch.switch_tab(),
            Some(Screen::Overview(overview)) => overview.toggle_fold(),
            Some(Screen::Page(_) | Screen::Requests(_)) | None => {}
        }
    }

    pub(crate) fn toggle_all_folds(&mut self, model: &Model) {
        self.change_overview(OverviewScreen::toggle_all_folds);
        if let Some(Screen::Grid(grid)) = self.screens.last_mut() {
            grid.toggle_all_folds(model, &mut self.folds);
        }
    }

    pub(crate) fn toggle_never_shown(&mut self, model: &Model) {
        if let Some(Screen::Grid(grid)) = self.screens.last_mut() {
            grid.toggle_never_shown(model, &mut self.folds);
        }
    }

    /// Brings the screen up to date. A page needs more: see [`Self::refresh_page`].
    pub(crate) fn refresh_screen(&mut self, session: &Session, jobs: &mut Jobs) {
        let model = session.model();
        match self.screens.last_mut() {
            Some(Screen::Grid(grid)) => {
                grid.cell_size = self.cell_size;
                grid.refresh(model, &mut self.folds, jobs);
            }
            Some(Screen::Sketch(sketch)) => sketch.refresh(model, jobs),
            Some(Screen::Requests(requests)) => requests.refresh(model),
            Some(Screen::Overview(overview)) => {
                overview.cell_size = self.cell_size;
                overview.refresh(session, jobs);
            }
            Some(Screen::Page(_)) | None => {}
        }
    }

    pub(crate) fn show_filtered(
        &mut self,
        kept: KeptByFilters,
        model: &Arc<Model>,
        jobs: &mut Jobs,
    ) {
        if let Some(Screen::Grid(grid)) = self.screens.last_mut() {
            grid.show_filtered(kept, model, &mut self.folds, jobs);
        }
    }

    pub(crate) fn show_row_counts(&mut self, counts: Option<RowCounts>) {
        if let Screen::Grid(grid) = self.screen_mut() {
            grid.counts = counts;
        }
    }

    pub(crate) fn show_lacking_count(&mut self, count: usize) {
        if let Screen::Sketch(sketch) = self.screen_mut() {
            sketch.lacking_count = Some(count);
        }
    }

    pub(crate) fn refresh_page(&mut self, session: &Session, clock: &Clock, jobs: &mut Jobs) {
        if let Screen::Page(page) = self.screen_mut() {
            page.refresh(session, clock, jobs);
        }
    }

    pub(crate) fn show_page(&mut self, content: PageContent) {
        if let Screen::Page(page) = self.screen_mut() {
            page.show(content);
        }
    }

    /// Keeps each screen on its form, view, request and subject, as far as the model still has them,
    /// and shows an awaited form that has come. Returns the name of an open form that is gone.
    pub(crate) fn follow_reload(
        &mut self,
        reload: &Reload,
        session: &Session,
        jobs: &mut Jobs,
    ) -> Option<Name> {
        let mut lost_form = None;
        if let Some(before) = &reload.replaced {
            lost_form = self.close_lost_screens(session, jobs);
            for screen in self.screens.iter_mut() {
                screen.follow_reload(before, session.model());
            }
            self.screens.follow_subjects(session.model());
            self.return_to_lost_place(session, jobs);
        }
        if let Some(name) = self.awaited_form.take() {
            self.show_form(name, GridRow::Form, session, jobs);
        }
        lost_form
    }

    pub(crate) fn is_awaiting_form(&self) -> bool {
        self.awaited_form.is_some()
    }

    /// Stops waiting for a form, and returns its name if one was awaited.
    pub(crate) fn take_awaited_form(&mut self) -> Option<Name> {
        self.awaited_form.take()
    }

    /// The form that is awaited or on screen, if that is another than at the last call. The
    /// cursor of the whole server opens no form by passing over it.
    pub(crate) fn newly_opened_form(&mut self) -> Option<Name> {
        if self.awaited_form.is_none() && self.screen().as_overview().is_some() {
            return None;
        }
        let open = self.awaited_form.as_ref().unwrap_or(&self.selection().form);
        if self.announced_form.as_ref() == Some(open) {
            return None;
        }
        self.announced_form = Some(open.clone());
        self.announced_form.clone()
    }

    /// Opens a page on top of the screen, unless that is the very page.
    fn push_page(
        &mut self,
        kind: PageKind,
        mut selection: Selection,
        start_at: Option<Topic>,
        model: &Model,
        jobs: &mut Jobs,
    ) {
        if self.screen().page_kind() == Some(&kind) && *self.selection() == selection {
            return;
        }
        if kind.ignores_submitting() {
            selection.operation = Operation::Existing;
        }

        let subjects = if kind.is_personal() {
            self.subjects_around(&selection, model)
        } else {
            self.screens.columns()
        };
        let page = PageView::new(kind, selection, subjects, start_at);
        self.push(Screen::Page(page), jobs);
    }

    fn push_sketch(&mut self, selection: Selection, row: GridRow, model: &Model, jobs: &mut Jobs) {
        let subjects = self.subjects_around(&selection, model);
        let sketch = SketchScreen::new(selection, row, subjects);
        self.push(Screen::Sketch(sketch), jobs);
    }

    fn subjects_around(&self, selection: &Selection, model: &Model) -> Arc<ColumnList> {
        self.screens.columns().around(selection, model)
    }

    fn push(&mut self, screen: Screen, jobs: &mut Jobs) {
        self.leave_screen(jobs);
        self.screens.push(screen);
    }

    /// What was being worked out for the screen is dropped, and asked for again on return. A grid
    /// is always built again, since another grid may change the folds meanwhile.
    fn leave_screen(&mut self, jobs: &mut Jobs) {
        let was_building = jobs.cancel(Task::Page);
        let was_counting = jobs.cancel(Task::Count);
        jobs.cancel(Task::Filter);
        jobs.cancel_overview();
        if was_building || was_counting || self.screen().as_grid().is_some() {
            self.screen_mut().invalidate();
        }
        self.active_pane = ActivePane::Main;
    }

    /// Shows the lost place if its form is back, unless the cursor has left the row where it was put.
    fn return_to_lost_place(&mut self, session: &Session, jobs: &mut Jobs) {
        let Some(place) = self.lost_place.take() else {
            return;
        };
        let row = self.screen().focus().row().unwrap_or(GridRow::Form);
        if self.screens.len() > 1 || row != GridRow::Form {
            return;
        }

        let Some(form) = session.model().forms.get(&place.form) else {
            self.lost_place = Some(place);
            return;
        };
        let row = match place.row.field(form) {
            Some(_) => place.row,
            None => GridRow::Form,
        };
        self.show_form(place.form, row, session, jobs);
    }

    /// Closes the first screen whose form is gone, and all after it. The first grid cannot be
    /// closed, so it goes to the first form instead. The whole server finds its own place.
    fn close_lost_screens(&mut self, session: &Session, jobs: &mut Jobs) -> Option<Name> {
        let forms = &session.model().forms;
        let mut screens = self.screens.iter();
        let lost = screens.position(|screen| {
            screen.as_overview().is_none() && forms.get(&screen.selection().form).is_none()
        })?;
        let name = self.screens[lost].selection().form.clone();

        self.screens.close_from(lost);
        jobs.cancel(Task::Page);
        jobs.cancel(Task::Count);
        if lost == 0 {
            let first = forms.shared()[0].name.clone();
            let place = self.lost_place.take().unwrap_or(LostPlace {
                form: name.clone(),
                row: self.screen().focus().row().unwrap_or(GridRow::Form),
            });
            self.show_form(first, GridRow::Form, session, jobs);
            self.lost_place = Some(place);
        }
        Some(name)
    }
}

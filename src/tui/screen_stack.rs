//! The screens that are open, and what has to hold across all of them.

use std::mem;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::screens::Screen;
use super::screens::grid::columns::ColumnList;
use super::screens::grid::state::GridScreen;
use super::screens::grid::viewport::Orientation;
use super::screens::overview::columns::subject_on_form;
use super::screens::overview::state::OverviewScreen;
use super::selection::Selection;
use super::start::FirstScreen;
use crate::access::Perspective;
use crate::model::{GridRow, Model};

/// The way back is no longer than this. Beyond it, the oldest step after the first screen is
/// forgotten.
const MOST_SCREENS: usize = 40;

/// The open screens, as a slice that is never empty.
pub(super) struct ScreenStack {
    /// The last is on screen. The first is the first grid or the whole server, and is never closed.
    open: Vec<Screen>,
    /// Whichever of those two is not the first, as it was left.
    spare: Screen,
}

impl ScreenStack {
    pub(super) fn new(selection: Selection, row: GridRow, first: FirstScreen) -> Self {
        let overview = Screen::Overview(OverviewScreen::new(&selection));
        let grid = Screen::Grid(GridScreen::new(selection, row, Orientation::FieldsDown));
        let [shown, spare] = match first {
            FirstScreen::Form => [grid, overview],
            FirstScreen::Overview => [overview, grid],
        };
        Self {
            open: vec![shown],
            spare,
        }
    }

    pub(super) fn top(&self) -> &Screen {
        &self.open[self.open.len() - 1]
    }

    pub(super) fn top_mut(&mut self) -> &mut Screen {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    pub(super) fn push(&mut self, screen: Screen) {
        if self.open.len() >= MOST_SCREENS {
            self.open.remove(1);
        }
        self.open.push(screen);
    }

    /// Closes the screens from this position on, but never the first.
    pub(super) fn close_from(&mut self, position: usize) {
        self.open.truncate(position.max(1));
    }

    pub(super) fn close_top(&mut self) {
        self.close_from(self.open.len() - 1);
    }

    /// Closes the screens on top of the last grid or, if there is none, of the whole server.
    pub(super) fn close_down_to_grid(&mut self) {
        let grid = self
            .open
            .iter()
            .rposition(|screen| screen.as_grid().is_some());
        self.close_from(grid.unwrap_or(0) + 1);
    }

    /// The last grid that is open, or else the first grid as it was left.
    pub(super) fn grid(&self) -> &GridScreen {
        let grid = self.topmost_grid().or(self.spare.as_grid());
        grid.expect("the first screen or the spare one is a grid")
    }

    /// The first grid, if no grid at all is open.
    pub(super) fn unused_grid(&mut self) -> Option<&mut GridScreen> {
        let is_unused = self.topmost_grid().is_none();
        match &mut self.spare {
            Screen::Grid(grid) if is_unused => Some(grid),
            _ => None,
        }
    }

    /// The columns of the grid that is open. There are none above the whole server.
    pub(super) fn columns(&self) -> Arc<ColumnList> {
        match self.topmost_grid() {
            Some(grid) => grid.columns.clone(),
            None => Arc::default(),
        }
    }

    pub(super) fn came_from_overview(&self) -> bool {
        let overview = self.spare.as_overview();
        overview.is_some_and(OverviewScreen::has_been_shown)
    }

    /// Leaves only the whole server open, as it was left. The first time, its cursor goes to the
    /// form and the subject on screen.
    pub(super) fn return_to_overview(&mut self) {
        let from = self.top().focus().selection;
        self.close_from(1);
        let Screen::Overview(overview) = &mut self.spare else {
            return;
        };
        if !overview.has_been_shown() {
            overview.show_form(&from.form);
            overview.show_subject(from.subject);
        }
        mem::swap(&mut self.open[0], &mut self.spare);
    }

    /// Leaves only the first grid open, at this cell. `model` must have the selected form.
    pub(super) fn return_to_grid(&mut self, mut selection: Selection, row: GridRow, model: &Model) {
        if let Screen::Overview(overview) = self.top_mut() {
            overview.show_form(&selection.form);
        }
        self.close_from(1);

        if let Screen::Grid(grid) = &mut self.open[0] {
            grid.jump_to(selection, row);
            grid.invalidate();
            return;
        }
        // The grid is a new one, so that no filter that was left on it hides the chosen cell.
        selection.subject = subject_on_form(&selection.subject, selection.form_in(model), model);
        let grid = GridScreen::new(selection, row, self.grid().orientation);
        self.spare = mem::replace(&mut self.open[0], Screen::Grid(grid));
    }

    pub(super) fn set_perspective(&mut self, perspective: Perspective) {
        self.spare.selection_mut().perspective = perspective;
        for screen in &mut self.open {
            // A sketch is always of the screen.
            if screen.as_sketch().is_none() {
                screen.selection_mut().perspective = perspective;
                screen.invalidate();
            }
        }
    }

    /// A request or a view that is chosen on a page still holds on the way back, as far as the form
    /// is the same.
    pub(super) fn change_selections(&mut self, change: impl Fn(&mut Selection)) {
        let form = self.top().selection().form.clone();
        for screen in self.open.iter_mut().rev() {
            if screen.selection().form != form || screen.as_overview().is_some() {
                break;
            }
            change(screen.selection_mut());
            screen.invalidate();
        }
    }

    /// Gives the screens on top of each grid the subjects that `model` has. A grid that is on screen
    /// finds its own.
    pub(super) fn follow_subjects(&mut self, model: &Model) {
        if self.open.len() == 1 {
            return;
        }
        let mut columns = Arc::new(ColumnList::default());
        for screen in &mut self.open {
            match screen {
                Screen::Grid(grid) => {
                    grid.follow_subjects(model);
                    columns = grid.columns.clone();
                }
                Screen::Page(page) if page.kind.is_personal() => {
                    page.subjects = columns.around(&page.selection, model);
                }
                Screen::Page(_) | Screen::Requests(_) | Screen::Overview(_) => {}
                Screen::Sketch(sketch) => {
                    sketch.subjects = columns.around(&sketch.selection, model)
                }
            }
        }
    }

    fn topmost_grid(&self) -> Option<&GridScreen> {
        self.open.iter().rev().find_map(Screen::as_grid)
    }
}

impl Deref for ScreenStack {
    type Target = [Screen];

    fn deref(&self) -> &[Screen] {
        &self.open
    }
}

impl DerefMut for ScreenStack {
    fn deref_mut(&mut self) -> &mut [Screen] {
        &mut self.open
    }
}

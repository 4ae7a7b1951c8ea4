//! What can fill the main pane.
//!
//! - [`grid`]: fields, or requests, against users or groups
//! - [`overview`]: the whole server's forms against users or groups
//! - [`page`]: rows of text, some of which can be selected and opened
//! - [`pages`]: what each kind of page says
//! - [`sketch`]: the form as one user sees it
//!
//! A new kind of page needs a variant of `PageKind` and a file in `pages/`. A screen with a cursor
//! and a look of its own needs a folder here and a variant of [`Screen`]. Either way, the compiler
//! then points at each `match` that has to know it.

pub(crate) mod folds;
pub(crate) mod grid;
pub(crate) mod overview;
pub(crate) mod page;
mod pages;
pub(crate) mod sketch;

use ratatui::layout::{Position, Rect};

use self::grid::requests::state::RequestGrid;
use self::grid::state::GridScreen;
use self::overview::state::OverviewScreen;
use self::page::kind::PageKind;
use self::page::view::PageView;
use self::sketch::state::SketchScreen;
use super::action::{Action, Motion};
use super::layout::{self, WhySize};
use super::selection::{Focus, Selection, SubjectKey};
use super::target::NavTarget;
use super::widgets::cell_size::CellSize;
use crate::access::Subject;
use crate::model::{Grantee, Model};

pub(crate) const OVERVIEW_CRUMB: &str = "whole server";

/// One step on the way that the user has taken. `pane` below is the main pane, with its border.
pub(crate) enum Screen {
    Grid(GridScreen),
    Page(PageView),
    Sketch(SketchScreen),
    Requests(RequestGrid),
    Overview(OverviewScreen),
}

impl Screen {
    pub(crate) fn as_grid(&self) -> Option<&GridScreen> {
        match self {
            Self::Grid(grid) => Some(grid),
            Self::Page(_) | Self::Sketch(_) | Self::Requests(_) | Self::Overview(_) => None,
        }
    }

    pub(crate) fn as_page(&self) -> Option<&PageView> {
        match self {
            Self::Grid(_) | Self::Sketch(_) | Self::Requests(_) | Self::Overview(_) => None,
            Self::Page(page) => Some(page),
        }
    }

    pub(crate) fn as_sketch(&self) -> Option<&SketchScreen> {
        match self {
            Self::Grid(_) | Self::Page(_) | Self::Requests(_) | Self::Overview(_) => None,
            Self::Sketch(sketch) => Some(sketch),
        }
    }

    pub(crate) fn as_overview(&self) -> Option<&OverviewScreen> {
        match self {
            Self::Grid(_) | Self::Page(_) | Self::Sketch(_) | Self::Requests(_) => None,
            Self::Overview(overview) => Some(overview),
        }
    }

    pub(crate) fn is_request_grid(&self) -> bool {
        matches!(self, Self::Requests(_))
    }

    pub(crate) fn page_kind(&self) -> Option<&PageKind> {
        self.as_page().map(|page| &page.kind)
    }

    pub(crate) fn selection(&self) -> &Selection {
        match self {
            Self::Grid(grid) => &grid.selection,
            Self::Page(page) => &page.selection,
            Self::Sketch(sketch) => &sketch.selection,
            Self::Requests(requests) => &requests.selection,
            Self::Overview(overview) => &overview.selection,
        }
    }

    /// The caller must [`invalidate`](Self::invalidate) the screen if that changes what it shows.
    pub(crate) fn selection_mut(&mut self) -> &mut Selection {
        match self {
            Self::Grid(grid) => &mut grid.selection,
            Self::Page(page) => &mut page.selection,
            Self::Sketch(sketch) => &mut sketch.selection,
            Self::Requests(requests) => &mut requests.selection,
            Self::Overview(overview) => &mut overview.selection,
        }
    }

    /// Has the screen built again, even if the model is the same.
    pub(crate) fn invalidate(&mut self) {
        match self {
            Self::Grid(grid) => grid.invalidate(),
            Self::Page(page) => page.invalidate(),
            Self::Sketch(sketch) => sketch.invalidate(),
            Self::Requests(requests) => requests.invalidate(),
            // Its cells depend on nothing but the model and the marks.
            Self::Overview(_) => {}
        }
    }

    /// Stays on the same view and request when the model `before` is replaced by `after`.
    pub(crate) fn follow_reload(&mut self, before: &Model, after: &Model) {
        let name = &self.selection().form;
        let (Some(old), Some(new)) = (before.forms.get(name), after.forms.get(name)) else {
            return;
        };
        self.selection_mut().follow_reload(old, new);

        match self {
            Self::Grid(_) | Self::Requests(_) => {
                // Groups stand in where a model has no users.
                if after.users.is_empty() && !before.users.is_empty() {
                    let public = Subject::stand_in(after, new, Grantee::PUBLIC);
                    self.selection_mut().subject = SubjectKey::of(&public);
                }
            }
            Self::Page(page) => page.note_reload(),
            Self::Sketch(_) | Self::Overview(_) => {}
        }
    }

    pub(crate) fn focus(&self) -> Focus {
        match self {
            Self::Grid(grid) => grid.focus(),
            Self::Page(page) => page.focus(),
            Self::Sketch(sketch) => sketch.focus(),
            Self::Requests(requests) => requests.focus(),
            Self::Overview(overview) => overview.focus(),
        }
    }

    /// Where Enter goes from here.
    pub(crate) fn target(&self, model: &Model) -> Option<NavTarget> {
        match self {
            Self::Grid(grid) => Some(grid.target(model)),
            Self::Page(page) => page.selected()?.target.clone(),
            Self::Sketch(sketch) => Some(sketch.target(model)),
            Self::Requests(requests) => requests.target(),
            Self::Overview(overview) => overview.target(),
        }
    }

    /// Its part of the breadcrumb.
    pub(crate) fn crumb(&self, model: &Model) -> String {
        match self {
            Self::Grid(grid) => grid.selection.form.to_string(),
            Self::Page(page) => page.kind.title(model, &page.selection),
            Self::Sketch(_) => "sketch".to_owned(),
            Self::Requests(_) => "requests".to_owned(),
            Self::Overview(_) => OVERVIEW_CRUMB.to_owned(),
        }
    }

    /// Whether it shows access that the Why pane can explain.
    pub(crate) fn has_why(&self) -> bool {
        self.why_size() != WhySize::Absent
    }

    /// The room that it leaves to the Why pane.
    pub(crate) fn why_size(&self) -> WhySize {
        match self {
            Self::Grid(grid) if grid.cell_size == CellSize::Compact => WhySize::BelowCompact,
            Self::Grid(_) | Self::Requests(_) => WhySize::Normal,
            Self::Page(page) if page.kind.has_why() => WhySize::BelowPage(page.line_count()),
            Self::Page(_) => WhySize::Absent,
            Self::Sketch(sketch) => WhySize::BelowSketch(sketch.line_count()),
            Self::Overview(_) => WhySize::BelowOverview,
        }
    }

    pub(crate) fn move_cursor(&mut self, motion: Motion, model: &Model, pane: Rect) {
        let area = layout::inside(pane);
        match self {
            Self::Grid(grid) => grid.move_cursor(motion, model, area),
            Self::Page(page) if motion.is_sideways() => page.step_subject(motion),
            Self::Page(page) => page.move_cursor(motion, area.height.into()),
            Self::Sketch(sketch) => sketch.move_cursor(motion, model, area.height),
            Self::Requests(requests) => requests.move_cursor(motion, model, area),
            Self::Overview(overview) => overview.move_cursor(motion),
        }
    }

    /// Moves the cursor to `at`. Returns what the click asks for beyond that.
    pub(crate) fn click(&mut self, at: Position, model: &Model, pane: Rect) -> Option<Action> {
        let area = layout::inside(pane);
        if !area.contains(at) {
            return None;
        }
        match self {
            Self::Grid(grid) => grid.click(at, model, area),
            Self::Page(page) => page.click(usize::from(at.y - area.y), area.height.into()),
            Self::Sketch(sketch) => sketch.click(at, area),
            Self::Requests(requests) => requests.click(at, model, area),
            Self::Overview(overview) => overview.click(at, area),
        }
    }

    /// Scrolls and wraps for the size of `pane`.
    pub(crate) fn fit(&mut self, model: &Model, pane: Rect) {
        match self {
            Self::Grid(grid) => grid.keep_cursor_visible(model, layout::inside(pane)),
            Self::Page(page) => page.fit(layout::padded(pane).as_size()),
            Self::Sketch(sketch) => sketch.fit(model, layout::inside(pane).as_size()),
            Self::Requests(requests) => requests.keep_cursor_visible(layout::inside(pane)),
            Self::Overview(overview) => overview.fit(layout::inside(pane)),
        }
    }
}

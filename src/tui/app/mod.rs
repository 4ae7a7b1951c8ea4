//! The explorer's state. Events change it and ask for effects; nothing here touches a terminal or a file.

mod act;
mod dialogs;
mod editing;
mod input;
mod live;
mod navigate;
mod output;
mod settle;

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;
pub(super) use live::FeedEntry;
use ratatui::layout::Rect;

use super::dialogs::menus::ModelItems;
use super::dialogs::picker::{Picker, SearchableItems};
use super::dialogs::prompt::Prompt;
use super::jobs::{Finished, Jobs};
use super::screens::grid::state::{Grid, Selection};
use super::screens::page::view::{PageView, Topic};
use super::widgets::rich::Rich;
use crate::access::explain::Explanation;
use crate::access::{Scenario, Subject};
use crate::analysis::fixes::{Fix, FixGoal};
use crate::model::{FieldId, Form, Model, Name};
use crate::session::conflict::Conflict;
use crate::session::undo::EditHistory;
use crate::source::follow::Update;
use crate::source::{Loaded, Sources};
use crate::support::progress::Progress;
use crate::support::{Map, Set};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) read_only: bool,
    pub(crate) ascii: bool,
    pub(crate) color: bool,
    /// The model follows a server.
    pub(crate) is_remote: bool,
}

pub(crate) struct Start {
    pub(crate) options: Options,
    pub(crate) sources: Sources,
    /// Must have at least one form.
    pub(crate) loaded: Arc<Loaded>,
    pub(crate) baseline: Option<Arc<Loaded>>,
    pub(crate) form: Name,
    pub(crate) field: Option<FieldId>,
    pub(crate) subject: Subject,
    pub(crate) scenario: Scenario,
}

pub(super) enum Event {
    Input(crossterm::event::Event),
    Source(Update),
    Finished(Finished),
}

/// What the runtime is asked to do.
#[derive(Debug)]
pub(super) enum Effect {
    Copy(String),
    /// The sources are now these, and hold this.
    Follow(Sources, Arc<Loaded>),
    /// This form is being looked at, so a server should fetch and poll it.
    Open(Name),
    Suspend,
    Quit,
}

#[derive(Clone, Debug)]
pub(super) enum Screen {
    Grid(Grid),
    Page(PageView),
}

pub(super) enum Dialog {
    Picker(Picker),
    Prompt(Prompt),
    ConfirmQuit,
}

/// What changed cells are compared with.
#[derive(Clone, Debug)]
pub(super) struct Marks {
    pub(super) before: Arc<Model>,
    /// `None` is the model as it is now.
    pub(super) after: Option<Arc<Model>>,
    pub(super) since: String,
}

/// The Why pane's contents, for the thing under the cursor.
#[derive(Default)]
pub(super) struct WhyState {
    pub(super) explanation: Option<Explanation>,
    /// The question that `fixes` answer, and the model that it was asked of.
    goal: Option<(FixGoal, Arc<Model>)>,
    pub(super) fixes: Option<Vec<Fix>>,
    /// A fix was asked for before they were ready.
    wanted_fix: Option<usize>,
    pub(super) is_focused: bool,
    pub(super) top: usize,
}

pub(super) struct App {
    pub(super) options: Options,
    pub(super) area: Rect,
    pub(super) now: Timestamp,
    zone: TimeZone,

    pub(super) sources: Sources,
    pub(super) loaded: Arc<Loaded>,
    pub(super) read_at: Timestamp,
    /// Why the model on screen is not the latest.
    pub(super) failure: Option<String>,
    pub(super) reloading: Option<Progress>,
    /// A form that a server has been asked for, to be opened when it comes.
    pub(super) awaited: Option<Name>,

    pub(super) history: EditHistory,
    pub(super) conflicts: Vec<Conflict>,
    baseline: Option<(Arc<Loaded>, Arc<Model>)>,
    pub(super) marks: Option<Marks>,
    pub(super) feed: Vec<FeedEntry>,

    /// The way back. The first is always a grid.
    pub(super) screens: Vec<Screen>,
    /// The model that the top grid's rows and columns were made from.
    grid_built_from: Option<Arc<Model>>,
    folds: Map<Name, Set<FieldId>>,
    pub(super) why: WhyState,
    pub(super) dialogs: Vec<Dialog>,
    pub(super) message: Option<Rich>,
    finder: Option<(ModelItems, Arc<SearchableItems>)>,
    quits_after_save: bool,
    opened: Option<Name>,

    pub(super) jobs: Jobs,
    pub(super) effects: Vec<Effect>,
}

impl App {
    pub(super) fn new(start: Start, area: Rect, now: Timestamp, zone: TimeZone) -> Self {
        let Start {
            options,
            sources,
            loaded,
            baseline,
            form,
            field,
            subject,
            scenario,
        } = start;
        let history = EditHistory::new(Arc::new(loaded.model.clone()));
        let mut app = Self {
            options,
            area,
            now,
            zone,
            sources,
            loaded,
            read_at: now,
            failure: None,
            reloading: None,
            awaited: None,
            history,
            conflicts: Vec::new(),
            baseline: baseline.map(|loaded| (loaded.clone(), Arc::new(loaded.model.clone()))),
            marks: None,
            feed: Vec::new(),
            screens: vec![Screen::Grid(Grid::new(
                Selection {
                    form,
                    scenario,
                    subject,
                },
                field,
            ))],
            grid_built_from: None,
            folds: Map::default(),
            why: WhyState::default(),
            dialogs: Vec::new(),
            message: None,
            finder: None,
            quits_after_save: false,
            opened: None,
            jobs: Jobs::default(),
            effects: Vec::new(),
        };
        app.compare_with_baseline();
        app.refresh_derived();
        app
    }

    pub(super) fn handle(&mut self, event: Event, now: Timestamp) {
        self.now = now;
        match event {
            Event::Input(input) => self.input(input),
            Event::Source(update) => self.source_update(update),
            Event::Finished(finished) => self
                .jobs
                .accept(finished)
                .into_iter()
                .for_each(|finish| finish(self)),
        }
        self.refresh_derived();
    }

    pub(super) fn model(&self) -> &Arc<Model> {
        self.history.current()
    }

    pub(super) fn screen(&self) -> &Screen {
        self.screens.last().expect("the first grid is never closed")
    }

    fn screen_mut(&mut self) -> &mut Screen {
        self.screens
            .last_mut()
            .expect("the first grid is never closed")
    }

    /// The grid on screen, or the one that the page on screen was opened from.
    pub(super) fn grid(&self) -> &Grid {
        let grid = self.screens.iter().rev().find_map(|screen| {
            if let Screen::Grid(grid) = screen {
                Some(grid)
            } else {
                None
            }
        });
        grid.expect("the first screen is a grid")
    }

    pub(super) fn sheet(&self) -> Option<&PageView> {
        if let Screen::Page(sheet) = self.screen() {
            Some(sheet)
        } else {
            None
        }
    }

    pub(super) fn selection(&self) -> &Selection {
        self.screen().selection()
    }

    pub(super) fn form(&self) -> &Form {
        form_of(self.model(), self.selection())
    }

    /// What is under the cursor, and as whom.
    pub(super) fn focus(&self) -> (Option<Topic>, Selection) {
        let selection = self.selection().clone();
        match self.screen() {
            Screen::Grid(grid) => (
                (!grid.columns.is_empty()).then_some(Topic::Row(grid.field)),
                selection,
            ),
            Screen::Page(sheet) => {
                let row = sheet.selected();
                let own = sheet
                    .place
                    .is_drill_down()
                    .then(|| Topic::Row(sheet.place.field()));
                let subject = row
                    .and_then(|row| row.subject.clone())
                    .unwrap_or(selection.subject);
                (
                    row.and_then(|row| row.topic.clone()).or(own),
                    Selection {
                        subject,
                        ..selection
                    },
                )
            }
        }
    }

    pub(super) fn clock(&self, time: Timestamp) -> String {
        time.to_zoned_datetime(self.zone.clone())
            .strftime("%H:%M:%S")
            .to_string()
    }

    fn say(&mut self, message: Rich) {
        self.message = Some(message);
    }
}

impl Screen {
    pub(super) fn selection(&self) -> &Selection {
        match self {
            Self::Grid(grid) => &grid.selection,
            Self::Page(sheet) => &sheet.selection,
        }
    }

    fn selection_mut(&mut self) -> &mut Selection {
        match self {
            Self::Grid(grid) => &mut grid.selection,
            Self::Page(sheet) => &mut sheet.selection,
        }
    }
}

/// A model on screen always has a form, and a selection whose form is gone is moved to the first.
fn form_of<'m>(model: &'m Model, selection: &Selection) -> &'m Form {
    model
        .forms
        .get(&selection.form)
        .unwrap_or_else(|| &model.forms.shared()[0])
}

//! An explorer for the tests to press keys in, and to read the screen of.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event as TerminalEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::buffer::{Buffer, Cell};

use crate::source::follow::Update;
use crate::source::{Loaded, Sources};
use crate::support::progress::Progress;
use crate::support::text;
use crate::testing::{assert_has, assert_lacks, load_files, sample_sources};
use crate::tui::event::{Effect, Event};
use crate::tui::headless::Headless;
use crate::tui::{Options, Start};

pub(super) const SAMPLE: &str = include_str!("../../../samples/service-desk.json");

/// A model with views, labels, boxes and hidden fields. Its users are fred and nia.
pub(super) const WORKSHOP: &str = include_str!("workshop.json");

/// A form with four requests, of two tenants. Its users are ada, ben and cyd.
pub(super) const TWO_TENANTS: &str =
    include_str!("../../../tests/faults/complaints/two-tenants.json");

pub(super) fn loaded(json: &str) -> Arc<Loaded> {
    Arc::new(load_files(&[("model.json", json.as_bytes())]).unwrap())
}

fn start_on(sources: Sources) -> Start {
    let loaded = Arc::new(sources.load(&Progress::default()).unwrap());
    Start::at_first_cell(sources, loaded)
}

/// Starts on john and the form's own row.
pub(super) fn start_on_sample() -> Start {
    start_on(sample_sources())
}

/// Starts on fred and the form Job.
pub(super) fn start_on_workshop() -> Start {
    Start::at_first_cell(Sources::default(), loaded(WORKSHOP))
}

pub(super) fn workshop(width: u16, height: u16) -> TestExplorer {
    TestExplorer::new(start_on_workshop(), width, height)
}

/// Starts on the first cell of the model in `json`.
pub(super) fn exploring(json: &str, width: u16, height: u16) -> TestExplorer {
    let start = Start::at_first_cell(Sources::default(), loaded(json));
    TestExplorer::new(start, width, height)
}

pub(super) fn start_on_file(path: impl AsRef<Path>) -> Start {
    start_on(Sources {
        paths: vec![path.as_ref().to_owned()],
        ..Sources::default()
    })
}

pub(super) fn start_with(options: Options) -> Start {
    Start {
        options,
        ..start_on_sample()
    }
}

/// The sample at 80x24.
pub(super) fn narrow() -> TestExplorer {
    TestExplorer::new(start_on_sample(), 80, 24)
}

/// The sample at 160x45.
pub(super) fn wide() -> TestExplorer {
    TestExplorer::new(start_on_sample(), 160, 45)
}

/// Most methods return the explorer, so that a test reads as a series of keys and what they show.
pub(super) struct TestExplorer {
    pub(super) headless: Headless,
}

impl TestExplorer {
    pub(super) fn new(start: Start, width: u16, height: u16) -> Self {
        Self {
            headless: Headless::new(start, width, height),
        }
    }

    pub(super) fn press(&mut self, keys: &str) -> &mut Self {
        self.headless.press(keys);
        self
    }

    /// Goes to a cell by finding its field and its user.
    pub(super) fn go_to(&mut self, user: &str, field: &str) -> &mut Self {
        self.press(&format!("/{field}<enter>/{user}<enter>"))
    }

    /// Answers the open prompt with `path`.
    pub(super) fn enter_path(&mut self, path: &Path) -> &mut Self {
        self.press(&format!("{}<enter>", path.display()))
    }

    /// Sends `event`, and leaves the jobs that it starts undone.
    pub(super) fn send(&mut self, event: TerminalEvent) {
        self.headless.send(Event::Input(event));
    }

    pub(super) fn paste(&mut self, text: &str) -> &mut Self {
        self.send(TerminalEvent::Paste(text.to_owned()));
        self.headless.finish_jobs();
        self
    }

    pub(super) fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.send(mouse_event(kind, column, row));
        self.headless.finish_jobs();
        self
    }

    pub(super) fn resize(&mut self, width: u16, height: u16) {
        self.send(TerminalEvent::Resize(width, height));
    }

    pub(super) fn update(&mut self, update: Update) -> &mut Self {
        self.headless.send(Event::Source(update));
        self.headless.finish_jobs();
        self
    }

    /// Acts as if the sources had changed to `json`.
    pub(super) fn reload(&mut self, json: &str) -> &mut Self {
        self.update(Update::Changed(loaded(json)))
    }

    pub(super) fn buffer(&self) -> &Buffer {
        self.headless.terminal.backend().buffer()
    }

    pub(super) fn screen(&self) -> String {
        let buffer = self.buffer();
        let width = usize::from(buffer.area.width).max(1);
        buffer.content.chunks(width).map(line_text).collect()
    }

    #[track_caller]
    pub(super) fn shows(&mut self, wanted: &str) -> &mut Self {
        assert_has(&self.words(), wanted);
        self
    }

    #[track_caller]
    pub(super) fn hides(&mut self, unwanted: &str) -> &mut Self {
        assert_lacks(&self.words(), unwanted);
        self
    }

    pub(super) fn last_effect(&self) -> &Effect {
        self.headless.app.effects.last().unwrap()
    }

    pub(super) fn has_quit(&self) -> bool {
        let mut effects = self.headless.app.effects.iter();
        effects.any(|effect| matches!(effect, Effect::Quit))
    }

    /// The screen with each run of spaces as one, so that a test does not depend on column widths.
    fn words(&self) -> String {
        let mut words = String::new();
        for line in self.screen().lines() {
            words += &line.split_whitespace().collect::<Vec<_>>().join(" ");
            words.push('\n');
        }
        words
    }
}

pub(super) fn mouse_event(kind: MouseEventKind, column: u16, row: u16) -> TerminalEvent {
    TerminalEvent::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })
}

fn line_text(cells: &[Cell]) -> String {
    let mut line = String::new();
    let mut column = 0;
    while let Some(cell) = cells.get(column) {
        line += cell.symbol();
        // A wide character covers the cell after it.
        column += text::width(cell.symbol()).max(1);
    }
    format!("{}\n", line.trim_end())
}

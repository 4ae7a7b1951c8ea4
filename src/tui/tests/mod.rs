//! Screens by key sequence.

mod browsing;
mod editing;
mod explorer;
mod live;
mod panes;
mod robustness;

use std::path::Path;
use std::sync::Arc;

use super::Start;
use super::event::{Effect, Event};
use super::headless::Headless;
use crate::source::follow::Update;
use crate::source::{Loaded, Sources};
use crate::support::progress::Progress;
use crate::support::text;
use crate::testing::{assert_has, assert_lacks, load_files, sample_sources};

const SAMPLE: &str = include_str!("../../../samples/service-desk.json");

fn start(sources: Sources) -> Start {
    let loaded = Arc::new(sources.load(&Progress::default()).unwrap());
    Start::at_first_cell(sources, loaded)
}

fn loaded(json: &str) -> Arc<Loaded> {
    Arc::new(load_files(&[("model.json", json.as_bytes())]).unwrap())
}

/// The sample at 80x24, on john and the form's own row.
fn narrow() -> Headless {
    Headless::new(start(sample_sources()), 80, 24)
}

fn wide() -> Headless {
    Headless::new(start(sample_sources()), 160, 45)
}

fn on_file(path: &Path) -> Headless {
    Headless::new(
        start(Sources {
            paths: vec![path.to_owned()],
            ..Sources::default()
        }),
        160,
        45,
    )
}

impl Headless {
    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut line, mut covered) = (String::new(), 0);
            // A wide character covers the cell after it.
            for (column, cell) in cells.iter().enumerate() {
                if column >= covered {
                    line += cell.symbol();
                    covered = column + text::width(cell.symbol());
                }
            }
            format!("{}\n", line.trim_end())
        };
        buffer
            .content
            .chunks(usize::from(buffer.area.width).max(1))
            .map(line)
            .collect()
    }

    /// The screen with each run of spaces as one, so that a test does not depend on column widths.
    fn words(&self) -> String {
        self.screen()
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n")
            .collect()
    }

    #[track_caller]
    fn shows(&mut self, wanted: &str) -> &mut Self {
        assert_has(&self.words(), wanted);
        self
    }

    #[track_caller]
    fn hides(&mut self, unwanted: &str) -> &mut Self {
        assert_lacks(&self.words(), unwanted);
        self
    }

    /// Goes to a cell of the open form by finding its field and its user.
    fn at(&mut self, user: &str, field: &str) -> &mut Self {
        self.press(&format!("/{field}<enter>/{user}<enter>"))
    }

    fn update(&mut self, update: Update) -> &mut Self {
        self.send(Event::Source(update));
        self.finish_jobs();
        self
    }

    fn has_quit(&self) -> bool {
        self.app
            .effects
            .iter()
            .any(|effect| matches!(effect, Effect::Quit))
    }
}

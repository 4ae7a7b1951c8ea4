//! The explorer without a terminal or threads, driven by keys, for tests and benchmarks.

use std::sync::Arc;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use jiff::Timestamp;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Rect;

use super::app::{App, Event, Start};
use super::draw::draw;
use super::jobs::Task;
use crate::access::SubjectKind;
use crate::source::{Loaded, Sources};

pub(crate) struct Headless {
    pub(super) app: App,
    pub(super) terminal: Terminal<TestBackend>,
    /// Whether fixes are worked out after each key. In a terminal they wait for the cursor to rest.
    pub(crate) finds_fixes: bool,
}

impl Start {
    /// On the first cell of the first form.
    pub(crate) fn at_first_cell(sources: Sources, loaded: Arc<Loaded>) -> Self {
        let form = &loaded.model.forms.shared()[0];
        let subject = SubjectKind::usual_for(&loaded.model)
            .subjects(&loaded.model, form)
            .swap_remove(0);
        let (options, scenario) = Default::default();
        Self {
            options,
            sources,
            baseline: None,
            form: form.name.clone(),
            field: None,
            subject,
            scenario,
            loaded,
        }
    }
}

impl Headless {
    pub(crate) fn new(start: Start, width: u16, height: u16) -> Self {
        let app = App::new(
            start,
            Rect::new(0, 0, width, height),
            Timestamp::UNIX_EPOCH,
            jiff::tz::TimeZone::UTC,
        );
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut headless = Self {
            app,
            terminal,
            finds_fixes: true,
        };
        headless.finish_jobs();
        headless
    }

    /// Handles `event` and draws a frame, leaving the jobs that it starts undone.
    pub(super) fn send(&mut self, event: Event) {
        if let Event::Input(Input::Resize(width, height)) = event {
            self.terminal.backend_mut().resize(width, height);
        }
        self.app.handle(event, Timestamp::UNIX_EPOCH);
        let Ok(_) = self.terminal.draw(|frame| draw(&self.app, frame));
    }

    pub(crate) fn finish_jobs(&mut self) {
        loop {
            let mut jobs = self.app.jobs.take_unstarted();
            jobs.retain(|job| self.finds_fixes || job.task != Task::Fixes);
            if jobs.is_empty() {
                let Ok(_) = self.terminal.draw(|frame| draw(&self.app, frame));
                return;
            }
            jobs.into_iter().for_each(|job| {
                self.app
                    .handle(Event::Finished(job.run()), Timestamp::UNIX_EPOCH)
            });
        }
    }

    /// Presses one key, by its character or as `<enter>`, `<ctrl-c>` and so on.
    pub(crate) fn key(&mut self, name: &str) {
        let named = super::keys::bindings()
            .flat_map(|binding| binding.keys)
            .find(|key| name == format!("<{key}>"));
        let character = |name: &str| KeyCode::Char(name.chars().next().unwrap_or(' '));
        let key = match (named, name.strip_prefix("<ctrl-")) {
            (_, Some(letter)) => KeyEvent::new(character(letter), KeyModifiers::CONTROL),
            (Some(super::keys::KeyPress::Plain(code)), _) => KeyEvent::from(*code),
            _ => KeyEvent::from(character(name)),
        };
        self.send(Event::Input(Input::Key(key)));
    }

    /// Presses each key of `keys`, such as `/salary<enter>l`, and lets the work after each finish.
    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        let mut rest = keys;
        while let Some(first) = rest.chars().next() {
            let length = rest
                .find('>')
                .filter(|_| first == '<')
                .map_or(first.len_utf8(), |end| end + 1);
            self.key(&rest[..length]);
            self.finish_jobs();
            rest = &rest[length..];
        }
        self
    }
}

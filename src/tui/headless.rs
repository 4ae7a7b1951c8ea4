//! The explorer without a terminal or threads, driven by keys, for tests and benchmarks.

use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Rect;

use super::app::App;
use super::clock::Clock;
use super::draw::draw;
use super::event::Event;
use super::jobs::Task;
use super::keys::{self, KeyPress};
use super::start::Start;

/// The time stands still, so that every run draws the same screens.
const NOW: Timestamp = Timestamp::UNIX_EPOCH;

/// An explorer that draws into memory. Its jobs run on the caller's thread, when the caller says.
pub(crate) struct Headless {
    pub(super) app: App,
    pub(super) terminal: Terminal<TestBackend>,
    /// Whether fixes are worked out after each key. In a terminal they wait for the cursor to rest.
    pub(crate) finds_fixes: bool,
}

impl Headless {
    pub(crate) fn new(start: Start, width: u16, height: u16) -> Self {
        let clock = Clock {
            now: NOW,
            zone: TimeZone::UTC,
        };
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut headless = Self {
            app: App::new(start, Rect::new(0, 0, width, height), clock),
            terminal,
            finds_fixes: true,
        };
        headless.finish_jobs();
        headless
    }

    /// Handles `event` and draws a frame, leaving the jobs that it starts undone.
    pub(super) fn send(&mut self, event: Event) {
        if let Event::Input(TerminalEvent::Resize(width, height)) = event {
            self.terminal.backend_mut().resize(width, height);
        }
        self.app.handle(event, NOW);
        self.draw();
    }

    /// Runs the waiting jobs, and those that their results start, and draws a frame.
    pub(crate) fn finish_jobs(&mut self) {
        loop {
            let mut jobs = self.app.jobs.take_unstarted();
            jobs.retain(|job| self.finds_fixes || job.task != Task::Fixes);
            if jobs.is_empty() {
                break;
            }
            for job in jobs {
                self.app.handle(Event::JobFinished(job.run()), NOW);
            }
        }
        self.draw();
    }

    /// Presses one key, given by its character or as `<enter>`, `<ctrl-c>` and so on.
    pub(crate) fn key(&mut self, name: &str) {
        self.send(Event::Input(TerminalEvent::Key(key_event(name))));
    }

    /// Presses each key of `keys`, such as `/salary<enter>l`, and lets the work after each finish.
    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        let mut rest = keys;
        while let Some(first) = rest.chars().next() {
            let length = match rest.find('>') {
                Some(end) if first == '<' => end + 1,
                _ => first.len_utf8(),
            };
            let (key, later) = rest.split_at(length);
            self.key(key);
            self.finish_jobs();
            rest = later;
        }
        self
    }

    fn draw(&mut self) {
        let Ok(_) = self.terminal.draw(|frame| draw(&self.app, frame));
    }
}

fn key_event(name: &str) -> KeyEvent {
    if let Some(letter) = name.strip_prefix("<ctrl-") {
        return KeyEvent::new(first_character(letter), KeyModifiers::CONTROL);
    }
    for key in keys::bindings().flat_map(|binding| binding.keys) {
        if let KeyPress::Plain(code) = key
            && name == format!("<{key}>")
        {
            return KeyEvent::from(*code);
        }
    }
    KeyEvent::from(first_character(name))
}

fn first_character(text: &str) -> KeyCode {
    KeyCode::Char(text.chars().next().unwrap_or(' '))
}

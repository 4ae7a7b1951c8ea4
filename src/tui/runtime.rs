//! The event loop, and the threads that feed it. It sleeps until something happens.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use ratatui::layout::Rect;

use super::app::{App, Effect, Event, Start};
use super::draw::draw;
use super::jobs::{Finished, Job};
use super::terminal::{self, Terminal};
use crate::source::Watch;
use crate::source::follow::{Follower, Following, Update};

/// How long a quick job is waited for before the next key is read or a frame is drawn.
const GRACE: Duration = Duration::from_millis(10);
const PROGRESS_TICK: Duration = Duration::from_millis(100);
const AGE_TICK: Duration = Duration::from_secs(1);
/// Keys that are already waiting are taken before drawing, but not for longer than a frame.
const FRAME: Duration = Duration::from_millis(16);

enum Wake {
    Input(crossterm::event::Event),
    /// From the follower with this number. One that has been replaced may still send.
    Source(usize, Update),
    JobDone,
    Stop(&'static str),
}

/// Stops the explorer if the thread that holds it panics.
struct Sentinel(Sender<Wake>);

impl Drop for Sentinel {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _ = self.0.send(Wake::Stop("an internal error"));
        }
    }
}

struct Runtime {
    app: App,
    terminal: Terminal,
    wake: Sender<Wake>,
    finished: (Sender<Finished>, Receiver<Finished>),
    follower: (usize, Option<Follower>),
    has_quit: bool,
}

/// Runs until the user quits. If something else ends it, the error lists any edits that were not saved.
pub(crate) fn run(start: Start, following: Following) -> io::Result<()> {
    let (wake, woken) = mpsc::channel();
    let on_end = wake.clone();
    terminal::on_end(move || drop(on_end.send(Wake::Stop("a signal"))))?;
    let terminal = Terminal::open(start.options.color)?;
    let on_input = wake.clone();
    std::thread::spawn(move || {
        while crossterm::event::read()
            .is_ok_and(|event| is_noise(&event) || on_input.send(Wake::Input(event)).is_ok())
        {
        }
        let _ = on_input.send(Wake::Stop("the end of input"));
    });
    let (width, height) = crossterm::terminal::size()?;
    let app = App::new(
        start,
        Rect::new(0, 0, width, height),
        Timestamp::now(),
        jiff::tz::TimeZone::system(),
    );
    let mut runtime = Runtime {
        app,
        terminal,
        wake,
        finished: mpsc::channel(),
        follower: (0, None),
        has_quit: false,
    };
    runtime.follow(following);
    runtime.run(&woken).map_err(|error| {
        let edits: Vec<_> = runtime
            .app
            .history
            .steps()
            .iter()
            .map(|step| step.description.as_str())
            .collect();
        if edits.is_empty() {
            error
        } else {
            io::Error::other(format!(
                "{error}; these edits were not saved: {}",
                edits.join("; ")
            ))
        }
    })
}

/// Moving the mouse changes nothing, so it draws nothing.
fn is_noise(event: &crossterm::event::Event) -> bool {
    use crossterm::event::{
        Event::Mouse,
        MouseEventKind::{Drag, Moved, Up},
    };
    matches!(event, Mouse(mouse) if matches!(mouse.kind, Moved | Drag(_) | Up(_)))
}

impl Runtime {
    fn run(&mut self, woken: &Receiver<Wake>) -> io::Result<()> {
        self.carry_out()?;
        while !self.has_quit {
            self.terminal.draw(|frame| draw(&self.app, frame))?;
            let is_working =
                self.app.jobs.running().next().is_some() || self.app.reloading.is_some();
            let tick = is_working.then_some(PROGRESS_TICK).or(self
                .app
                .options
                .is_remote
                .then_some(AGE_TICK));
            match tick.map_or_else(|| Ok(woken.recv()?), |tick| woken.recv_timeout(tick)) {
                Ok(first) => {
                    let began = Instant::now();
                    self.take(first)?;
                    while !self.has_quit && began.elapsed() < FRAME {
                        let Ok(next) = woken.try_recv() else { break };
                        self.take(next)?;
                    }
                }
                Err(RecvTimeoutError::Timeout) => self.app.now = Timestamp::now(),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(())
    }

    fn take(&mut self, wake: Wake) -> io::Result<()> {
        let event = match wake {
            Wake::Input(input) => Some(Event::Input(input)),
            Wake::Source(number, update) => {
                (number == self.follower.0).then_some(Event::Source(update))
            }
            Wake::JobDone => self.finished.1.try_recv().ok().map(Event::Finished),
            Wake::Stop(cause) => return Err(io::Error::other(format!("stopped by {cause}"))),
        };
        event
            .into_iter()
            .for_each(|event| self.app.handle(event, Timestamp::now()));
        self.carry_out()
    }

    fn carry_out(&mut self) -> io::Result<()> {
        let deadline = Instant::now() + GRACE;
        let mut awaited = Vec::new();
        loop {
            for job in self.app.jobs.take_unstarted() {
                awaited.extend(job.task.is_quick().then_some(job.task));
                self.spawn(job);
            }
            std::mem::take(&mut self.app.effects)
                .into_iter()
                .try_for_each(|effect| self.perform(effect))?;
            awaited.retain(|&task| self.app.jobs.progress(task).is_some());
            let left = deadline
                .checked_duration_since(Instant::now())
                .filter(|_| !awaited.is_empty());
            let Some(finished) = left.and_then(|left| self.finished.1.recv_timeout(left).ok())
            else {
                return Ok(());
            };
            self.app.handle(Event::Finished(finished), Timestamp::now());
        }
    }

    fn spawn(&self, job: Job) {
        let (sentinel, finished) = (Sentinel(self.wake.clone()), self.finished.0.clone());
        std::thread::spawn(move || {
            std::thread::sleep(job.task.delay());
            // A cancelled delayed job has been forgotten; any other reports how it ended.
            if job.task.delay().is_zero() || job.progress.check().is_ok() {
                let _ = finished.send(job.run());
                let _ = sentinel.0.send(Wake::JobDone);
            }
        });
    }

    fn perform(&mut self, effect: Effect) -> io::Result<()> {
        match effect {
            Effect::Copy(text) => self.terminal.copy(&text)?,
            Effect::Follow(sources, last_good) => {
                self.follow(Following {
                    watch: Watch::new(&sources.paths),
                    sources,
                    remote: None,
                    last_good,
                });
            }
            Effect::Open(form) => self
                .follower
                .1
                .iter()
                .for_each(|follower| follower.open(form.clone())),
            Effect::Suspend => {
                self.terminal.suspend()?;
                let (width, height) = crossterm::terminal::size()?;
                self.app.handle(
                    Event::Input(crossterm::event::Event::Resize(width, height)),
                    Timestamp::now(),
                );
            }
            Effect::Quit => self.has_quit = true,
        }
        Ok(())
    }

    fn follow(&mut self, following: Following) {
        let (number, sentinel) = (self.follower.0 + 1, Sentinel(self.wake.clone()));
        let has_anything_to_follow =
            following.remote.is_some() || !following.sources.paths.is_empty();
        let send = move |update| {
            let sentinel = &sentinel;
            drop(sentinel.0.send(Wake::Source(number, update)));
        };
        self.follower = (
            number,
            has_anything_to_follow.then(|| Follower::start(following, send)),
        );
    }
}

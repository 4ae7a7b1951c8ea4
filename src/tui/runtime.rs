//! The event loop, and the threads that feed it. It sleeps until something happens.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{io, thread};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use ratatui::layout::Rect;

use super::app::App;
use super::clock::Clock;
use super::draw::draw;
use super::event::{Effect, Event};
use super::input;
use super::jobs::{FinishedJob, Job};
use super::recovery::Recovery;
use super::start::Start;
use super::terminal::{self, Terminal};
use crate::session::recovery::RecoveryStore;
use crate::session::status::Upstream;
use crate::session::step::EditStep;
use crate::source::Watch;
use crate::source::follow::{Follower, Following, Update};

/// How long a quick job is waited for before the next key is read or a frame is drawn.
const QUICK_JOB_WAIT: Duration = Duration::from_millis(10);
/// How often the percentage of running work is drawn.
const PROGRESS_TICK: Duration = Duration::from_millis(100);
/// How often the age of a server's data is drawn.
const AGE_TICK: Duration = Duration::from_secs(1);
/// Keys that are already waiting are taken before drawing, but not for longer than this.
const FRAME: Duration = Duration::from_millis(16);

/// Why another thread wakes the event loop.
enum Wakeup {
    Input(crossterm::event::Event),
    /// News from the follower with this number. One that has been replaced may still send.
    Source(usize, Update),
    /// A result has been sent on the channel for jobs.
    JobDone,
    /// The explorer must end, for this reason.
    Stop(&'static str),
}

/// Another thread's way to wake the event loop. If that thread panics, it stops the explorer.
#[derive(Clone)]
struct LoopWaker(Sender<Wakeup>);

impl LoopWaker {
    /// Returns whether the event loop is still there.
    fn send(&self, wakeup: Wakeup) -> bool {
        self.0.send(wakeup).is_ok()
    }
}

impl Drop for LoopWaker {
    fn drop(&mut self) {
        if thread::panicking() {
            self.send(Wakeup::Stop("an internal error"));
        }
    }
}

/// Runs until the user quits. If something else ends it, the error lists any unsaved edits.
///
/// Without a `store`, no recovery file is read or written.
pub(crate) fn run(
    start: Start,
    following: Following,
    store: Option<RecoveryStore>,
) -> io::Result<()> {
    let (sender, wakeups) = mpsc::channel();
    let waker = LoopWaker(sender);

    let signal_waker = waker.clone();
    terminal::on_end(move || {
        signal_waker.send(Wakeup::Stop("a signal"));
    })?;
    let terminal = Terminal::open(start.options.palette)?;
    let input_waker = waker.clone();
    thread::spawn(move || forward_input(&input_waker));

    let (width, height) = crossterm::terminal::size()?;
    let clock = Clock {
        now: Timestamp::now(),
        zone: TimeZone::system(),
    };
    let (result_sender, results) = mpsc::channel();
    let mut app = App::new(start, Rect::new(0, 0, width, height), clock);
    let mut runtime = Runtime {
        recovery: store.map(|store| Recovery::start(store, &mut app)),
        app,
        terminal,
        waker,
        result_sender,
        results,
        follower: None,
        follower_number: 0,
        has_quit: false,
    };

    runtime.follow(following);
    runtime
        .run(&wakeups)
        .map_err(|error| mention_unsaved(error, &runtime.app.session.pending_steps()))
}

fn forward_input(waker: &LoopWaker) {
    while let Ok(event) = crossterm::event::read() {
        if !input::is_noise(&event) && !waker.send(Wakeup::Input(event)) {
            return;
        }
    }
    waker.send(Wakeup::Stop("the end of input"));
}

fn mention_unsaved(error: io::Error, steps: &[EditStep]) -> io::Error {
    if steps.is_empty() {
        return error;
    }
    let edits: Vec<_> = steps.iter().map(|step| step.description.as_str()).collect();
    let edits = edits.join("; ");
    io::Error::other(format!("{error}; these edits were not saved: {edits}"))
}

/// The `App`, with all that it may not touch itself.
struct Runtime {
    app: App,
    recovery: Option<Recovery>,
    terminal: Terminal,
    waker: LoopWaker,
    /// Results have a channel of their own, so that a quick job can be waited for without
    /// taking the next key.
    result_sender: Sender<FinishedJob>,
    results: Receiver<FinishedJob>,
    follower: Option<Follower>,
    follower_number: usize,
    has_quit: bool,
}

impl Runtime {
    fn run(&mut self, wakeups: &Receiver<Wakeup>) -> io::Result<()> {
        self.carry_out_requests()?;
        while !self.has_quit {
            self.terminal.draw(|frame| draw(&self.app, frame))?;

            let received = match self.tick() {
                Some(tick) => wakeups.recv_timeout(tick),
                None => wakeups.recv().map_err(RecvTimeoutError::from),
            };
            match received {
                Ok(first) => self.handle_batch(first, wakeups)?,
                Err(RecvTimeoutError::Timeout) => self.app.clock.now = Timestamp::now(),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }

        if self.has_quit
            && let Some(recovery) = &mut self.recovery
        {
            recovery.finish();
        }
        Ok(())
    }

    /// How soon the screen changes by itself, if it does.
    fn tick(&self) -> Option<Duration> {
        let status = self.app.session.status();
        if !self.app.jobs.running().is_empty() || status.reloading.is_some() {
            Some(PROGRESS_TICK)
        } else if status.upstream == Upstream::Server {
            Some(AGE_TICK)
        } else {
            None
        }
    }

    /// Handles `first`, and whatever is already waiting behind it.
    fn handle_batch(&mut self, first: Wakeup, wakeups: &Receiver<Wakeup>) -> io::Result<()> {
        let began = Instant::now();
        self.handle(first)?;
        while !self.has_quit
            && began.elapsed() < FRAME
            && let Ok(next) = wakeups.try_recv()
        {
            self.handle(next)?;
        }
        Ok(())
    }

    fn handle(&mut self, wakeup: Wakeup) -> io::Result<()> {
        match wakeup {
            Wakeup::Input(input) => self.deliver(Event::Input(input)),
            Wakeup::Source(number, update) => {
                if number == self.follower_number {
                    self.deliver(Event::Source(update));
                }
            }
            Wakeup::JobDone => {
                // The result of a quick job has been taken already.
                if let Ok(finished) = self.results.try_recv() {
                    self.deliver(Event::JobFinished(finished));
                }
            }
            Wakeup::Stop(cause) => return Err(io::Error::other(format!("stopped by {cause}"))),
        }
        self.carry_out_requests()
    }

    fn deliver(&mut self, event: Event) {
        self.app.handle(event, Timestamp::now());
        if let Some(recovery) = &mut self.recovery {
            recovery.keep_up(&mut self.app);
        }
    }

    /// Starts the jobs and performs the effects that the `App` has asked for, and gives the quick
    /// jobs a moment to finish.
    fn carry_out_requests(&mut self) -> io::Result<()> {
        let deadline = Instant::now() + QUICK_JOB_WAIT;
        let mut quick_tasks = Vec::new();
        loop {
            for job in self.app.jobs.take_unstarted() {
                if job.task.is_quick() {
                    quick_tasks.push(job.task);
                }
                self.spawn(job);
            }
            for effect in std::mem::take(&mut self.app.effects) {
                self.perform(effect)?;
            }

            quick_tasks.retain(|&task| self.app.jobs.is_running(task));
            if !quick_tasks.is_empty()
                && let Some(time_left) = deadline.checked_duration_since(Instant::now())
                && let Ok(finished) = self.results.recv_timeout(time_left)
            {
                self.deliver(Event::JobFinished(finished));
            } else {
                return Ok(());
            }
        }
    }

    fn spawn(&self, job: Job) {
        let waker = self.waker.clone();
        let results = self.result_sender.clone();
        thread::spawn(move || {
            let delay = job.task.delay();
            thread::sleep(delay);
            // A delayed job that was cancelled has been forgotten. Any other reports how it ended.
            if delay.is_zero() || job.progress.check().is_ok() {
                let _ = results.send(job.run());
                waker.send(Wakeup::JobDone);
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
                if let Some(recovery) = &mut self.recovery {
                    recovery.follow_new_sources(&mut self.app);
                }
            }
            Effect::RemoveRecovered => {
                if let Some(recovery) = &mut self.recovery {
                    recovery.remove_offered(&self.app);
                }
            }
            Effect::Open(form) => {
                if let Some(follower) = &self.follower {
                    follower.open(form);
                }
            }
            Effect::Suspend => {
                self.terminal.suspend()?;
                // The window may have been resized meanwhile.
                let (width, height) = crossterm::terminal::size()?;
                self.deliver(Event::Input(crossterm::event::Event::Resize(width, height)));
            }
            Effect::Quit => self.has_quit = true,
        }
        Ok(())
    }

    /// Replaces the thread that watches the sources. The sample alone needs none.
    fn follow(&mut self, following: Following) {
        self.follower_number += 1;
        if following.remote.is_none() && following.sources.paths.is_empty() {
            self.follower = None;
            return;
        }

        let number = self.follower_number;
        let waker = self.waker.clone();
        self.follower = Some(Follower::start(following, move |update| {
            waker.send(Wakeup::Source(number, update));
        }));
    }
}

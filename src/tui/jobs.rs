//! Work that runs off the interface's thread. Starting a task cancels the one before it of its kind.

use std::time::Duration;

use super::app::App;
use crate::support::progress::Progress;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Task {
    Save,
    Export,
    Page,
    Filter,
    Search,
    /// Working out the effect of the feed entry with this number.
    Effect(usize),
    Fixes,
}

impl Task {
    pub(super) fn doing(self) -> &'static str {
        match self {
            Self::Save => "saving",
            Self::Export => "exporting",
            Self::Page => "working",
            Self::Filter => "filtering",
            Self::Search => "searching",
            Self::Effect(_) => "comparing",
            Self::Fixes => "trying fixes",
        }
    }

    /// Usually done within a frame, so that it is worth a short wait instead of a flicker.
    pub(super) fn is_quick(self) -> bool {
        matches!(
            self,
            Self::Page | Self::Filter | Self::Search | Self::Effect(_)
        )
    }

    /// Fixes wait for the cursor to rest, so that a held key costs nothing.
    pub(super) fn delay(self) -> Duration {
        Duration::from_millis(if self == Self::Fixes { 60 } else { 0 })
    }
}

type Finish = Box<dyn FnOnce(&mut App) + Send>;

pub(super) struct Job {
    pub(super) task: Task,
    serial: u64,
    pub(super) progress: Progress,
    work: Box<dyn FnOnce(&Progress) -> Finish + Send>,
}

pub(super) struct Finished {
    serial: u64,
    finish: Finish,
}

impl Job {
    pub(super) fn run(self) -> Finished {
        Finished {
            serial: self.serial,
            finish: (self.work)(&self.progress),
        }
    }
}

#[derive(Default)]
pub(super) struct Jobs {
    running: Vec<(Task, u64, Progress)>,
    unstarted: Vec<Job>,
    serial: u64,
}

impl Jobs {
    /// `finish` gets what `work` returns, back on the interface's thread, unless the task is cancelled first.
    pub(super) fn start<T: Send + 'static>(
        &mut self,
        task: Task,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        finish: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.cancel(task);
        self.serial += 1;
        let progress = Progress::default();
        self.running.push((task, self.serial, progress.clone()));
        let work = Box::new(move |progress: &Progress| -> Finish {
            let result = work(progress);
            Box::new(move |app| finish(app, result))
        });
        self.unstarted.push(Job {
            task,
            serial: self.serial,
            progress,
            work,
        });
    }

    /// Whether there was anything to cancel.
    pub(super) fn cancel(&mut self, task: Task) -> bool {
        self.unstarted.retain(|job| job.task != task);
        self.running
            .extract_if(.., |running| running.0 == task)
            .map(|(_, _, progress)| progress.cancel())
            .count()
            > 0
    }

    pub(super) fn take_unstarted(&mut self) -> Vec<Job> {
        std::mem::take(&mut self.unstarted)
    }

    /// What to do with the result, if it is still wanted.
    pub(super) fn accept(&mut self, finished: Finished) -> Option<Finish> {
        let position = self
            .running
            .iter()
            .position(|running| running.1 == finished.serial)?;
        self.running.remove(position);
        Some(finished.finish)
    }

    pub(super) fn progress(&self, task: Task) -> Option<&Progress> {
        self.running()
            .find(|running| running.0 == task)
            .map(|(_, progress)| progress)
    }

    pub(super) fn running(&self) -> impl Iterator<Item = (Task, &Progress)> {
        self.running
            .iter()
            .map(|(task, _, progress)| (*task, progress))
    }
}

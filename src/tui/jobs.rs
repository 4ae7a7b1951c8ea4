//! Work that runs off the interface's thread. Starting a task cancels the one before it of its kind.

use std::time::Duration;

use super::dialogs::items::PickerMatches;
use super::dialogs::prompt::Prompt;
use super::export::writer::ExportOutcome;
use super::fix_search::FoundFixes;
use super::screens::grid::counts::RowCounts;
use super::screens::grid::filters::KeptByFilters;
use super::screens::overview::counting::OverviewResult;
use super::screens::page::content::PageContent;
use crate::analysis::diff::DiffSummary;
use crate::session::feed::{Feed, FeedId};
use crate::session::save::{SaveError, Saved};
use crate::support::progress::{Cancelled, Progress};

/// A kind of job. At most one of each runs at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    Save,
    Export,
    Page,
    Filter,
    Search,
    /// Counting the fields that the subject of a sketch lacks, or who has each row of a grid.
    Count,
    /// Working out the effect of this entry of the feed.
    Compare(FeedId),
    Fixes,
    Overview(OverviewPart),
}

/// The parts of the whole server's view that are counted apart, so that none waits for a slower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OverviewPart {
    /// Which groups and roles there are, which takes reading every permission list.
    StandIns,
    Forms,
    /// The rows of the headings.
    Sums,
    /// How many of all the subjects can open each form.
    Openers,
}

impl Task {
    /// What the header says while it runs.
    pub(crate) fn activity(self) -> &'static str {
        match self {
            Self::Save => "saving",
            Self::Export => "exporting",
            Self::Page => "working",
            Self::Filter => "filtering",
            Self::Search => "searching",
            Self::Count => "counting",
            Self::Compare(_) => "comparing",
            Self::Fixes => "trying fixes",
            Self::Overview(_) => "counting",
        }
    }

    /// Whether it is usually done within a frame, and so worth a short wait instead of a flicker.
    pub(crate) fn is_quick(self) -> bool {
        matches!(
            self,
            Self::Page | Self::Filter | Self::Search | Self::Compare(_) | Self::Overview(_)
        )
    }

    /// How long to wait before starting. Fixes wait for the cursor to rest, so that a held key
    /// costs nothing.
    pub(crate) fn delay(self) -> Duration {
        match self {
            Self::Fixes => Duration::from_millis(60),
            _ => Duration::ZERO,
        }
    }
}

/// What a job brings back. One that a prompt started brings that too, to ask again on a failure.
pub(crate) enum JobResult {
    SavedInPlace(Result<Box<Saved>, SaveError>),
    SavedAsNewFile(Result<Box<Saved>, SaveError>, Prompt),
    Exported(ExportOutcome, Prompt),
    Page(Result<PageContent, Cancelled>),
    Filtered(Result<KeptByFilters, Cancelled>),
    Counted(Result<usize, Cancelled>),
    Overview(Result<OverviewResult, Cancelled>),
    RowsCounted(Result<RowCounts, Cancelled>),
    Searched(PickerMatches),
    Compared(FeedId, Result<Box<DiffSummary>, Cancelled>),
    Fixes(Result<FoundFixes, Cancelled>),
}

/// Tells a job from the others of its task, so that the result of a cancelled one is ignored.
#[derive(Clone, Copy, Default, PartialEq)]
struct JobId(u64);

/// Work that is ready to run on any thread.
pub(crate) struct Job {
    id: JobId,
    pub(crate) task: Task,
    pub(crate) progress: Progress,
    work: Box<dyn FnOnce(&Progress) -> JobResult + Send>,
}

impl Job {
    pub(crate) fn run(self) -> FinishedJob {
        FinishedJob {
            id: self.id,
            result: Box::new((self.work)(&self.progress)),
        }
    }
}

/// A result on its way back to [`Jobs::accept`].
pub(crate) struct FinishedJob {
    id: JobId,
    result: Box<JobResult>,
}

/// A job whose result is awaited.
pub(crate) struct RunningJob {
    id: JobId,
    pub(crate) task: Task,
    pub(crate) progress: Progress,
}

/// The jobs that have been asked for. The runtime takes them from here and gives them threads.
#[derive(Default)]
pub(crate) struct Jobs {
    running: Vec<RunningJob>,
    unstarted: Vec<Job>,
    last_id: JobId,
}

impl Jobs {
    pub(crate) fn start(
        &mut self,
        task: Task,
        work: impl FnOnce(&Progress) -> JobResult + Send + 'static,
    ) {
        self.cancel(task);
        self.last_id.0 += 1;

        let progress = Progress::default();
        self.running.push(RunningJob {
            id: self.last_id,
            task,
            progress: progress.clone(),
        });
        self.unstarted.push(Job {
            id: self.last_id,
            task,
            progress,
            work: Box::new(work),
        });
    }

    /// Starts a comparison for each new entry of `feed`, and stops those of entries that are gone.
    pub(crate) fn start_comparisons(&mut self, feed: &mut Feed) {
        while let Some((entry, transition)) = feed.start_comparison() {
            self.start(Task::Compare(entry), move |progress| {
                JobResult::Compared(entry, transition.compare(progress).map(Box::new))
            });
        }
        self.cancel_where(|task| matches!(task, Task::Compare(entry) if feed.get(entry).is_none()));
    }

    /// Stops the task and ignores its result. Returns whether it was running.
    pub(crate) fn cancel(&mut self, task: Task) -> bool {
        let was_running = self.is_running(task);
        self.cancel_where(|running| running == task);
        was_running
    }

    pub(crate) fn cancel_overview(&mut self) {
        self.cancel_where(|task| matches!(task, Task::Overview(_)));
    }

    fn cancel_where(&mut self, is_unwanted: impl Fn(Task) -> bool) {
        self.unstarted.retain(|job| !is_unwanted(job.task));
        for job in self.running.extract_if(.., |job| is_unwanted(job.task)) {
            job.progress.cancel();
        }
    }

    /// Asks every comparison to stop. Each still reports how it ended. Returns whether any ran.
    pub(crate) fn interrupt_comparisons(&self) -> bool {
        let mut found_any = false;
        for job in &self.running {
            if matches!(job.task, Task::Compare(_)) {
                job.progress.cancel();
                found_any = true;
            }
        }
        found_any
    }

    pub(crate) fn take_unstarted(&mut self) -> Vec<Job> {
        std::mem::take(&mut self.unstarted)
    }

    /// The job's result, if it is still wanted.
    pub(crate) fn accept(&mut self, finished: FinishedJob) -> Option<JobResult> {
        let position = self.running.iter().position(|job| job.id == finished.id)?;
        self.running.remove(position);
        Some(*finished.result)
    }

    /// The jobs whose results are awaited, oldest first.
    pub(crate) fn running(&self) -> &[RunningJob] {
        &self.running
    }

    pub(crate) fn is_running(&self, task: Task) -> bool {
        self.progress(task).is_some()
    }

    pub(crate) fn progress(&self, task: Task) -> Option<&Progress> {
        let job = self.running.iter().find(|job| job.task == task)?;
        Some(&job.progress)
    }
}

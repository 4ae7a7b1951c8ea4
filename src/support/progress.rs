//! How a long piece of work reports its progress, and learns that it is no longer wanted.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// A handle on the progress of some work. The worker and whoever waits for it each hold a clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress {
    counters: Arc<ProgressCounters>,
}

/// What all clones of a [`Progress`] share.
#[derive(Debug, Default)]
struct ProgressCounters {
    done: AtomicU64,
    total: AtomicU64,
    /// This is also shared with each [`Progress::step`].
    cancelled: Arc<AtomicBool>,
}

/// The error with which work stops after [`Progress::cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

impl Progress {
    /// Starts counting afresh, towards `total` steps.
    pub(crate) fn start(&self, total: u64) {
        self.counters.done.store(0, Relaxed);
        self.counters.total.store(total, Relaxed);
    }

    /// Adds `steps` to the total, for work that has only now come to light.
    pub(crate) fn lengthen(&self, steps: u64) {
        self.counters.total.fetch_add(steps, Relaxed);
    }

    /// Counts `steps` as done, and fails if the work has been cancelled.
    pub(crate) fn advance(&self, steps: u64) -> Result<(), Cancelled> {
        self.counters.done.fetch_add(steps, Relaxed);
        self.check()
    }

    /// Fails if the work has been cancelled.
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.counters.cancelled.load(Relaxed) {
            return Err(Cancelled);
        }
        Ok(())
    }

    pub(crate) fn cancel(&self) {
        self.counters.cancelled.store(true, Relaxed);
    }

    /// A handle for one part of the work. It is cancelled along with this one, but counts apart.
    pub(crate) fn step(&self) -> Self {
        let counters = ProgressCounters {
            cancelled: Arc::clone(&self.counters.cancelled),
            ..ProgressCounters::default()
        };
        Self {
            counters: Arc::new(counters),
        }
    }

    pub(crate) fn percent(&self) -> u64 {
        let done = self.counters.done.load(Relaxed);
        let total = self.counters.total.load(Relaxed);
        (done * 100).checked_div(total).unwrap_or(0).min(100)
    }
}

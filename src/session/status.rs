//! How fresh the loaded model is.

use jiff::Timestamp;

use crate::support::progress::Progress;

/// What keeps the model up to date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Upstream {
    /// Files that are watched, or the sample, which never changes.
    Files,
    /// A server that is polled, perhaps with files on top.
    Server,
}

/// When the sources were last read, and how reading them again is going.
#[derive(Debug)]
pub(crate) struct LoadStatus {
    pub(crate) upstream: Upstream,
    /// When the model was last known to match its sources.
    pub(crate) read_at: Timestamp,
    /// Why the loaded model is not the latest.
    pub(crate) failure: Option<String>,
    /// The reload that is under way. Cancelling it keeps the model as it is.
    pub(crate) reloading: Option<Progress>,
}

impl LoadStatus {
    pub(super) fn new(upstream: Upstream, read_at: Timestamp) -> Self {
        Self {
            upstream,
            read_at,
            failure: None,
            reloading: None,
        }
    }

    /// Notes that the model matches its sources as of `now`.
    pub(super) fn confirm(&mut self, now: Timestamp) {
        self.failure = None;
        self.read_at = now;
    }
}

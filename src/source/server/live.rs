//! When to ask a server for what. It has no feed of changes, and a changed grant may move no
//! timestamp, so it is polled.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::error::ServerError;
use super::metadata::ObjectId;
use super::reader::ServerReader;
use super::session::ServerSession;
use super::snapshot::Snapshot;
use crate::model::Name;
use crate::source::document::ParsedSource;
use crate::source::follow::{Refresh, Remote};
use crate::source::load::{Loaded, Sources};
use crate::source::notes::LoadError;
use crate::support::progress::Progress;

/// Every poll reads the people and the open form. One in this many is a full one, which also reads
/// everything else that was fetched.
const POLLS_PER_FULL_POLL: u32 = 10;

const FIRST_RETRY: Duration = Duration::from_secs(2);
const LONGEST_RETRY: Duration = Duration::from_secs(300);

/// A server that is being followed.
pub(crate) struct LiveServer {
    session: Arc<ServerSession>,
    snapshot: Snapshot,
    /// How many paths came before the server's URL on the command line.
    paths_before: usize,
    /// The time between two polls.
    interval: Duration,
    /// When to poll next, or to try again after a failure.
    due: Instant,
    polls: u32,
    /// How many attempts in a row have failed.
    failures: u32,
}

/// What to ask the server for.
#[derive(Clone, Copy)]
enum ServerTask {
    /// The open form, or one that its tables draw on, has not been fetched yet.
    CompleteForm(ObjectId),
    /// The explorer starts without the links, which can be tens of thousands.
    FetchLinks,
    /// Look for changes.
    Poll { open: Option<ObjectId> },
}

impl LiveServer {
    pub(crate) fn new(
        session: Arc<ServerSession>,
        snapshot: Snapshot,
        paths_before: usize,
        interval: Duration,
    ) -> Self {
        Self {
            session,
            snapshot,
            paths_before,
            interval,
            due: Instant::now() + interval,
            polls: 0,
            failures: 0,
        }
    }

    /// What is lacking is fetched at once, but a poll or a retry waits until it is due.
    fn due_task(&self, open: Option<&Name>) -> Option<ServerTask> {
        let is_due = Instant::now() >= self.due;
        if self.failures > 0 && !is_due {
            return None;
        }

        let open = open.and_then(|name| self.snapshot.id_of(name));
        if let Some(id) = open
            && !self.snapshot.is_complete(id)
        {
            Some(ServerTask::CompleteForm(id))
        } else if !self.snapshot.has_links() {
            Some(ServerTask::FetchLinks)
        } else if is_due {
            Some(ServerTask::Poll { open })
        } else {
            None
        }
    }

    /// This works on a copy, so that a failure halfway leaves the last good snapshot whole.
    fn run(&mut self, task: ServerTask, progress: &Progress) -> Result<Refresh, ServerError> {
        let reader = ServerReader::new(&self.session, progress);
        let mut next = self.snapshot.clone();

        let refresh = match task {
            ServerTask::CompleteForm(id) => {
                next.complete_forms(&reader, &[id])?;
                Refresh::Extended
            }
            ServerTask::FetchLinks => {
                next.fetch_links(&reader)?;
                Refresh::Extended
            }
            ServerTask::Poll { open } => {
                self.polls += 1;
                next.fetch_people(&reader)?;
                if self.polls.is_multiple_of(POLLS_PER_FULL_POLL) {
                    next.refetch_definitions(&reader)?;
                } else {
                    next.fetch_forms(&reader, &next.with_table_sources(open.as_slice()))?;
                }

                self.due = Instant::now() + self.interval;
                if next == self.snapshot {
                    Refresh::Same
                } else {
                    Refresh::Changed
                }
            }
        };
        self.snapshot = next;
        Ok(refresh)
    }

    /// Puts off the next attempt, and returns what to tell the user.
    fn back_off(&mut self, error: &ServerError) -> String {
        let delay = retry_delay(self.interval, self.failures);
        self.failures += 1;
        self.due = Instant::now() + delay;

        // The open form may have been deleted, which only a full poll finds out.
        if let ServerError::Partial(_) = error {
            self.polls = POLLS_PER_FULL_POLL - 1;
        }

        match error {
            ServerError::LoginRefused(_) => format!("{error}. Restart fieldlens to log in again"),
            _ => format!("{error}. Trying again in {} s", delay.as_secs().max(1)),
        }
    }
}

impl Remote for LiveServer {
    fn refresh(
        &mut self,
        open: Option<&Name>,
        progress: &Progress,
    ) -> Option<Result<Refresh, String>> {
        let task = self.due_task(open)?;
        match self.run(task, progress) {
            Ok(refresh) => {
                self.failures = 0;
                Some(Ok(refresh))
            }
            Err(error) => Some(Err(self.back_off(&error))),
        }
    }

    fn load(&self, sources: &Sources, files: Vec<ParsedSource>) -> Result<Loaded, LoadError> {
        self.snapshot.load(sources, files, self.paths_before)
    }
}

/// The wait doubles with each failure that came before.
fn retry_delay(interval: Duration, earlier_failures: u32) -> Duration {
    let first = interval.min(FIRST_RETRY);
    let factor = 2u32.saturating_pow(earlier_failures);
    first.saturating_mul(factor).min(LONGEST_RETRY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retries_back_off_to_five_minutes() {
        let interval = Duration::from_secs(30);

        let delays = [0, 1, 2, 8, 500].map(|failures| retry_delay(interval, failures).as_secs());
        assert_eq!(delays, [2, 4, 8, 300, 300]);
    }
}

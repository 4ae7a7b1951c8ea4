//! When to ask a server for what. It has no feed of changes, and a changed grant may move no timestamp.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::entries::Reader;
use super::{ServerError, Session, Snapshot};
use crate::model::Name;
use crate::source::follow::{Refresh, Remote};
use crate::source::{LoadError, Loaded, ParsedSource, Sources};
use crate::support::progress::Progress;

/// Every poll reads the people and the open form. Every this many also read all else that was fetched.
const POLLS_PER_SWEEP: u32 = 10;
const FIRST_RETRY: Duration = Duration::from_secs(2);
const LONGEST_RETRY: Duration = Duration::from_secs(300);

pub(crate) struct Live {
    session: Arc<Session>,
    snapshot: Snapshot,
    paths_before: usize,
    interval: Duration,
    due: Instant,
    polls: u32,
    failures: u32,
}

fn retry_delay(interval: Duration, failures: u32) -> Duration {
    interval
        .min(FIRST_RETRY)
        .saturating_mul(2u32.saturating_pow(failures))
        .min(LONGEST_RETRY)
}

impl Live {
    pub(crate) fn new(
        session: Arc<Session>,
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

    /// Works on a copy, so that a failure halfway leaves the last good state whole.
    fn turn(
        &mut self,
        open: Option<&Name>,
        progress: &Progress,
    ) -> Option<Result<Refresh, ServerError>> {
        let open = open.and_then(|name| self.snapshot.id_of(name));
        let lacks_form = open.is_some_and(|id| !self.snapshot.is_complete(id));
        let is_extending = lacks_form || !self.snapshot.has_links();
        if Instant::now() < self.due && (!is_extending || self.failures > 0) {
            return None;
        }
        let (reader, mut next, open) = (
            Reader::new(&self.session, progress),
            self.snapshot.clone(),
            Vec::from_iter(open),
        );
        let result = if lacks_form {
            next.read_forms(&reader, open, true)
        } else if is_extending {
            next.read_links(&reader)
        } else {
            self.polls += 1;
            next.read_people(&reader).and_then(|()| {
                match self.polls.is_multiple_of(POLLS_PER_SWEEP) {
                    true => sweep(&mut next, &reader),
                    false => {
                        let sources: Vec<_> = open
                            .iter()
                            .flat_map(|&id| self.snapshot.sources_of(id))
                            .collect();
                        next.read_exactly(
                            &reader,
                            |id| open.contains(&id) || sources.contains(&id),
                            false,
                        )
                    }
                }
            })
        };
        Some(result.map(|()| {
            if !is_extending {
                self.due = Instant::now() + self.interval;
            }
            match (
                is_extending,
                std::mem::replace(&mut self.snapshot, next) == self.snapshot,
            ) {
                (true, _) => Refresh::Extended,
                (false, true) => Refresh::Same,
                (false, false) => Refresh::Changed,
            }
        }))
    }
}

/// A deleted form or link leaves no trace, so only reading everything again finds it.
fn sweep(snapshot: &mut Snapshot, reader: &Reader) -> Result<(), ServerError> {
    snapshot.read_lists(reader)?;
    snapshot.read_links(reader)?;
    let fetched = snapshot.fetched();
    snapshot.read_exactly(reader, |id| fetched.contains(&id), false)
}

impl Remote for Live {
    fn refresh(
        &mut self,
        open: Option<&Name>,
        progress: &Progress,
    ) -> Option<Result<Refresh, String>> {
        let result = self.turn(open, progress)?;
        let delay = retry_delay(self.interval, self.failures);
        self.failures = if result.is_ok() { 0 } else { self.failures + 1 };
        Some(result.map_err(|failure| {
            // The open form may have been deleted, which only a sweep finds out.
            if matches!(failure, ServerError::Partial(_)) {
                self.polls = POLLS_PER_SWEEP - 1;
            }
            self.due = Instant::now() + delay;
            match failure {
                ServerError::LoginRefused(_) => {
                    format!("{failure}. Restart fieldlens to log in again")
                }
                _ => format!("{failure}. Trying again in {} s", delay.as_secs().max(1)),
            }
        }))
    }

    fn load(&self, sources: &Sources, files: Vec<ParsedSource>) -> Result<Loaded, LoadError> {
        self.snapshot.load(sources, files, self.paths_before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retries_back_off_to_five_minutes() {
        let delays = [0, 1, 2, 8, 500]
            .map(|failures| retry_delay(Duration::from_secs(30), failures).as_secs());
        assert_eq!(delays, [2, 4, 8, 300, 300]);
    }
}

//! Noticing that a source file has changed, however it was saved.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::files::{self, SourceFile};
use crate::source::notes::LoadError;

/// Network drives raise no events, so the files are also looked at this often.
const POLL_INTERVAL: Duration = Duration::from_millis(600);

/// An editor saves in several steps. A change counts once the files have been still for this long.
const QUIET_PERIOD: Duration = Duration::from_millis(50);

/// Watches files and folders. An event only wakes it up: what counts is whether the list of files
/// and their stamps differs from the last one.
pub(crate) struct Watch {
    paths: Vec<PathBuf>,
    last_listing: Result<Vec<SourceFile>, LoadError>,
    waker: SyncSender<()>,
    wake_ups: Receiver<()>,
    /// Events stop when this is dropped.
    _watcher: Option<RecommendedWatcher>,
}

impl Watch {
    /// Start this before the first read, so that no change falls between the two.
    pub(crate) fn new(paths: &[PathBuf]) -> Self {
        let (waker, wake_ups) = mpsc::sync_channel(1);
        let watcher = start_watcher(paths, waker.clone());

        Self {
            paths: paths.to_vec(),
            last_listing: files::list(paths),
            waker,
            wake_ups,
            _watcher: watcher,
        }
    }

    /// Sending on this makes [`Self::wait`] return early.
    pub(crate) fn waker(&self) -> SyncSender<()> {
        self.waker.clone()
    }

    /// Waits a little, and says whether the files have changed since the last call.
    pub(crate) fn wait(&mut self) -> bool {
        let _ = self.wake_ups.recv_timeout(POLL_INTERVAL);

        let mut has_changed = false;
        loop {
            let listing = files::list(&self.paths);
            if listing == self.last_listing {
                return has_changed;
            }
            has_changed = true;
            self.last_listing = listing;
            thread::sleep(QUIET_PERIOD);
        }
    }
}

/// Asks the system for events. Wherever that fails, polling still finds the change.
fn start_watcher(paths: &[PathBuf], waker: SyncSender<()>) -> Option<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Merely reading a file raises an event too.
        let is_access = event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_)));
        if !is_access {
            let _ = waker.try_send(());
        }
    })
    .ok()?;

    for path in paths {
        // A watch on a file dies when an editor renames another over it, so its folder is watched.
        let folder = if path.is_dir() {
            path
        } else {
            files::folder_of(path)
        };
        let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
    }
    Some(watcher)
}

//! Noticing that a source file has changed, however it was saved.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::source::LoadError;
use crate::source::files::{self, SourceFile};

/// Network drives raise no events, so the files are also looked at this often.
const POLL: Duration = Duration::from_millis(600);

/// An editor saves in several steps. A change counts once the files have been still for this long.
const SETTLE: Duration = Duration::from_millis(50);

pub(crate) struct Watch {
    paths: Vec<PathBuf>,
    seen: Result<Vec<SourceFile>, LoadError>,
    wake: SyncSender<()>,
    woken: Receiver<()>,
    _watcher: Option<RecommendedWatcher>,
}

impl Watch {
    /// Start this before the first read, so that no change falls between the two.
    pub(crate) fn new(paths: &[PathBuf]) -> Self {
        let (wake, woken) = mpsc::sync_channel(1);
        let on_event = wake.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // Reading a file raises an event too.
            if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
                let _ = on_event.try_send(());
            }
        });
        let mut watcher = watcher.ok();
        for path in paths {
            // A watch on a file dies when an editor renames another over it, so its folder is watched.
            let folder = if path.is_dir() {
                path
            } else {
                files::folder_of(path)
            };
            // Where this fails, polling still finds the change.
            let _ = watcher
                .as_mut()
                .map(|watcher| watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        Self {
            paths: paths.to_vec(),
            seen: files::list(paths),
            wake,
            woken,
            _watcher: watcher,
        }
    }

    /// Sending on this makes [`Self::wait`] return early.
    pub(crate) fn waker(&self) -> SyncSender<()> {
        self.wake.clone()
    }

    /// Waits a little, and says whether the files have changed since it last did.
    pub(crate) fn wait(&mut self) -> bool {
        let _ = self.woken.recv_timeout(POLL);
        let mut now = files::list(&self.paths);
        if now == self.seen {
            return false;
        }
        while now != self.seen {
            std::thread::sleep(SETTLE);
            self.seen = std::mem::replace(&mut now, files::list(&self.paths));
        }
        true
    }
}

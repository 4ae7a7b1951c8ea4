//! Keeping a model up to date with its files and its server, on a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};

use super::{LoadError, Loaded, ParsedSource, Sources, Watch};
use crate::model::Name;
use crate::support::progress::Progress;

pub(crate) enum Update {
    /// The files are being read again. Cancelling this keeps the model as it is.
    Reading(Progress),
    Changed(Arc<Loaded>),
    /// More of a server has been fetched; nothing that was known has changed.
    Extended(Arc<Loaded>),
    /// The server was asked, and has nothing new.
    Confirmed,
    /// The last good model is all there is, for this reason.
    Failed(String),
}

/// What a turn at a server brought.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "server"), expect(dead_code))]
pub(crate) enum Refresh {
    Same,
    Extended,
    Changed,
}

/// A server, as far as following it goes.
pub(crate) trait Remote: Send {
    /// Fetches whatever is due, first of all the `open` form. `None` if nothing was.
    fn refresh(
        &mut self,
        open: Option<&Name>,
        progress: &Progress,
    ) -> Option<Result<Refresh, String>>;

    /// What has been fetched, together with the files.
    fn load(&self, sources: &Sources, files: Vec<ParsedSource>) -> Result<Loaded, LoadError>;
}

/// Dropping this stops the thread.
pub(crate) struct Follower {
    opened: Sender<Name>,
    waker: SyncSender<()>,
    stop: Progress,
}

pub(crate) struct Following {
    pub(crate) sources: Sources,
    pub(crate) watch: Watch,
    pub(crate) remote: Option<Box<dyn Remote>>,
    pub(crate) last_good: Arc<Loaded>,
}

impl Follower {
    pub(crate) fn start(following: Following, send: impl Fn(Update) + Send + 'static) -> Self {
        let (opened, orders) = mpsc::channel();
        let follower = Self {
            opened,
            waker: following.watch.waker(),
            stop: Progress::default(),
        };
        let stop = follower.stop.clone();
        std::thread::spawn(move || following.run(&orders, &stop, &send));
        follower
    }

    /// Tells a server which form is being looked at.
    pub(crate) fn open(&self, form: Name) {
        let _ = self.opened.send(form);
        let _ = self.waker.try_send(());
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

impl Following {
    fn run(mut self, orders: &Receiver<Name>, stop: &Progress, send: &dyn Fn(Update)) {
        let (mut open, mut files_failed) = (None, false);
        loop {
            let files_changed = self.watch.wait();
            loop {
                match orders.try_recv() {
                    Ok(form) => open = Some(form),
                    Err(TryRecvError::Empty) => break,
                    Err(TryRecvError::Disconnected) => return,
                }
            }
            let refresh = self
                .remote
                .as_mut()
                .and_then(|remote| remote.refresh(open.as_ref(), stop));
            let is_extended =
                refresh == Some(Ok(Refresh::Extended)) && !files_changed && !files_failed;
            if files_changed || matches!(refresh, Some(Ok(Refresh::Changed | Refresh::Extended))) {
                let progress = Progress::default();
                send(Update::Reading(progress.clone()));
                let reloaded = self.reload(&progress);
                files_failed = reloaded.is_err();
                send(match reloaded {
                    Ok(loaded) if is_extended => Update::Extended(loaded),
                    Ok(loaded) => Update::Changed(loaded),
                    Err(error) => Update::Failed(error.to_string()),
                });
            }
            match refresh {
                Some(Err(failure)) => send(Update::Failed(failure)),
                Some(Ok(Refresh::Same)) if !files_failed => send(Update::Confirmed),
                _ => {}
            }
        }
    }

    fn reload(&mut self, progress: &Progress) -> Result<Arc<Loaded>, LoadError> {
        let files = self.sources.read(progress)?;
        let mut loaded = match &self.remote {
            Some(remote) => remote.load(&self.sources, files)?,
            None => self.sources.assemble(files)?,
        };
        // A half-written file can look empty or unrelated, which in a folder would only be skipped.
        let counted = |name: &str| {
            self.last_good
                .origins
                .iter()
                .any(|old| old.name == name && !old.contents.is_empty())
        };
        if let Some(emptied) = loaded
            .origins
            .iter()
            .find(|origin| origin.contents.is_empty() && counted(&origin.name))
        {
            return Err(LoadError::new(
                &emptied.name,
                "the file is empty or holds nothing about permissions any more",
            ));
        }
        if loaded.model.forms.is_empty() {
            return Err(LoadError::new(
                "the sources",
                "there is no form in them any more",
            ));
        }
        loaded.model.share_with(&self.last_good.model);
        self.last_good = Arc::new(loaded);
        Ok(self.last_good.clone())
    }
}

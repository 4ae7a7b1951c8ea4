//! Keeping a model up to date with its files and its server, on a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};
use std::thread;

use super::document::ParsedSource;
use super::io::watch::Watch;
use super::load::{Loaded, Sources};
use super::notes::LoadError;
use crate::model::Name;
use crate::support::Set;
use crate::support::progress::Progress;

/// What the following thread has to report.
pub(crate) enum Update {
    /// The files are being read again. Cancelling this keeps the model as it is.
    Reading(Progress),
    Changed(Arc<Loaded>),
    /// More of a server has been fetched, and nothing that was known has changed.
    Extended(Arc<Loaded>),
    /// The server was asked, and has nothing new.
    Confirmed,
    /// The last good model is all there is, for this reason.
    Failed(String),
}

/// What came of asking a server.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "server"), expect(dead_code))]
pub(crate) enum Refresh {
    Same,
    /// Something was fetched for the first time.
    Extended,
    Changed,
}

/// A server, as far as following it goes.
pub(crate) trait Remote: Send {
    /// Fetches whatever is due, first of all the `open` form. Returns `None` if nothing was due.
    fn refresh(
        &mut self,
        open: Option<&Name>,
        progress: &Progress,
    ) -> Option<Result<Refresh, String>>;

    /// Makes a model of what has been fetched, together with the files.
    fn load(&self, sources: &Sources, files: Vec<ParsedSource>) -> Result<Loaded, LoadError>;
}

/// What there is to follow, and the model that it last gave.
pub(crate) struct Following {
    pub(crate) sources: Sources,
    pub(crate) watch: Watch,
    pub(crate) remote: Option<Box<dyn Remote>>,
    pub(crate) last_good: Arc<Loaded>,
}

/// A handle on the following thread. Dropping it stops the thread.
pub(crate) struct Follower {
    opened_forms: Sender<Name>,
    waker: SyncSender<()>,
    /// Cancelling this interrupts a request to the server.
    stop: Progress,
}

impl Follower {
    /// Starts the thread, which calls `send` with each update.
    pub(crate) fn start(following: Following, send: impl Fn(Update) + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let follower = Self {
            opened_forms: sender,
            waker: following.watch.waker(),
            stop: Progress::default(),
        };

        let stop = follower.stop.clone();
        thread::spawn(move || following.run(&receiver, &stop, &send));
        follower
    }

    /// Says which form is being looked at, so that a server is asked for that one first.
    pub(crate) fn open(&self, form: Name) {
        let _ = self.opened_forms.send(form);
        let _ = self.waker.try_send(());
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

impl Following {
    /// Runs until the [`Follower`] is dropped.
    fn run(mut self, opened_forms: &Receiver<Name>, stop: &Progress, send: &dyn Fn(Update)) {
        let mut open_form = None;
        let mut last_reload_failed = false;
        loop {
            let files_changed = self.watch.wait();
            loop {
                match opened_forms.try_recv() {
                    Ok(form) => open_form = Some(form),
                    Err(TryRecvError::Empty) => break,
                    Err(TryRecvError::Disconnected) => return,
                }
            }
            let refresh = match &mut self.remote {
                Some(remote) => remote.refresh(open_form.as_ref(), stop),
                None => None,
            };

            let server_has_news = matches!(refresh, Some(Ok(Refresh::Changed | Refresh::Extended)));
            if files_changed || server_has_news {
                let is_only_extended =
                    refresh == Some(Ok(Refresh::Extended)) && !files_changed && !last_reload_failed;
                let progress = Progress::default();
                send(Update::Reading(progress.clone()));

                let reloaded = self.reload(&progress);
                last_reload_failed = reloaded.is_err();
                send(match reloaded {
                    Ok(loaded) if is_only_extended => Update::Extended(loaded),
                    Ok(loaded) => Update::Changed(loaded),
                    Err(error) => Update::Failed(error.to_string()),
                });
            }

            match refresh {
                Some(Err(reason)) => send(Update::Failed(reason)),
                Some(Ok(Refresh::Same)) if !last_reload_failed => send(Update::Confirmed),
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
        refuse_emptied(&self.last_good, &loaded)?;

        loaded.model.share_with(&self.last_good.model);
        self.last_good = Arc::new(loaded);
        Ok(Arc::clone(&self.last_good))
    }
}

/// A half-written file can look empty or unrelated, and in a folder it would only be skipped.
/// So this fails if a source that held something in `last_good` now holds nothing.
pub(crate) fn refuse_emptied(last_good: &Loaded, loaded: &Loaded) -> Result<(), LoadError> {
    let mut held = Set::default();
    for origin in &last_good.origins {
        if !origin.contents.is_empty() {
            held.insert(origin.name.clone());
            // A half-written archive has no members, and goes by its own name.
            held.extend(origin.path().map(|path| path.display().to_string()));
        }
    }

    for origin in &loaded.origins {
        if origin.contents.is_empty() && held.contains(origin.name.as_str()) {
            let cause = "the file is empty or holds nothing about permissions any more";
            return Err(LoadError::new(&origin.name, cause));
        }
    }
    if loaded.model.forms.is_empty() && !last_good.model.forms.is_empty() {
        let cause = "there is no form in them any more";
        return Err(LoadError::new("the sources", cause));
    }
    Ok(())
}

/// Fails if a source that held something in `last_good` is gone from its folder, or emptied.
pub(crate) fn refuse_incomplete(last_good: &Loaded, loaded: &Loaded) -> Result<(), LoadError> {
    refuse_emptied(last_good, loaded)?;
    for origin in &last_good.origins {
        if !origin.contents.is_empty() && !has_contents(loaded, &origin.name) {
            return Err(LoadError::new(&origin.name, "the file is gone"));
        }
    }
    Ok(())
}

/// The files that held something in `earlier`, or were `gone` by then, and that `loaded` lacks.
pub(crate) fn files_gone(gone: &[String], earlier: &Loaded, loaded: &Loaded) -> Vec<String> {
    let mut names = gone.to_vec();
    for origin in &earlier.origins {
        if origin.path().is_some() && !origin.contents.is_empty() {
            names.push(origin.name.clone());
        }
    }
    names.retain(|name| !has_contents(loaded, name));
    names
}

fn has_contents(loaded: &Loaded, source: &str) -> bool {
    let mut origins = loaded.origins.iter();
    origins.any(|origin| origin.name == source && !origin.contents.is_empty())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::model::FieldId;

    const FORM: &str = "begin schema\n name : F\nfield {\n id : 1\n datatype : 4\n}\n\
                        field {\n id : 9\n name : N\n datatype : 2\n}\nend\n";
    const LINK: &str = "begin active link\n name : L\n schema-name : F\n\
                        actlink-query : 4\\1\\1\\9\\2\\2\\5\\\nend\n";
    const ROWS: &str =
        "SCHEMA \"F\"\nFIELDS \"ID\" \"N\"\nFLD-ID 1 9\nDTYPES CHAR INTEGER\nDATA \"1\" 5\n";

    fn value_of_n(loaded: &Loaded) -> Option<&str> {
        let form = loaded.model.forms.iter().next().unwrap();
        form.requests[0].given(FieldId(9))
    }

    #[test]
    fn a_reload_keeps_the_value_that_a_new_link_tests_though_the_rows_are_unchanged() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("form.def"), FORM).unwrap();
        fs::write(folder.path().join("rows.arx"), ROWS).unwrap();
        let sources = Sources {
            paths: vec![folder.path().to_owned()],
            ..Sources::default()
        };
        let progress = Progress::default();
        let mut following = Following {
            watch: Watch::new(&sources.paths),
            remote: None,
            last_good: Arc::new(sources.load(&progress).unwrap()),
            sources,
        };
        assert_eq!(value_of_n(&following.last_good), None);

        let link_file = folder.path().join("link.def");
        fs::write(&link_file, LINK).unwrap();
        assert_eq!(value_of_n(&following.reload(&progress).unwrap()), Some("5"));

        fs::remove_file(&link_file).unwrap();
        assert_eq!(value_of_n(&following.reload(&progress).unwrap()), None);
    }
}

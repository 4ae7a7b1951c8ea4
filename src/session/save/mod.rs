//! Saving edits: into the JSON file that they belong to, or with the whole model into a new one.
//!
//! - [`in_place`]: finds the file that can take the edits, and replaces it safely
//! - [`patch`]: makes each kind of edit in a model file's text
//! - [`json_text`]: changes one value in JSON text
//! - [`encoding`]: writes text back in the encoding in which it was read

mod encoding;
mod in_place;
mod json_text;
mod outcome;
pub(crate) mod patch;

use std::path::{self, Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::outcome::{SaveError, Saved};
use super::status::Upstream;
use super::undo::EditHistory;
use crate::model::{Model, Name};
use crate::source::{Loaded, ParsedSource, Provenance, Sources, Stamp, follow, json};
use crate::support::atomic;
use crate::support::progress::Progress;

/// How the description of a model starts if it was saved with edits that its sources lacked.
const WHAT_IF_MARK: &str = "WHAT-IF:";

/// Whether `model` comes from a file that was saved as a what-if.
pub(crate) fn is_saved_what_if(model: &Model) -> bool {
    let description = model.description.as_ref();
    description.is_some_and(|words| words.starts_with(WHAT_IF_MARK))
}

/// `model`, with a description that keeps it from passing for the real server.
fn marked_as_what_if(model: &Model) -> Model {
    let mut marked = model.clone();
    if is_saved_what_if(model) {
        return marked;
    }

    let mut words = format!("{WHAT_IF_MARK} saved with edits that were made on no server.");
    if let Some(original) = &model.description {
        words = format!("{words} {original}");
    }
    marked.description = Some(Name::from(words));
    marked
}

/// Whether a new file may go into a source folder, or beside a source file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Placement {
    OutsideSources,
    /// The user has been warned, and insists.
    Anywhere,
}

/// The unsaved edits as they were when a save was asked for.
pub(crate) struct PendingSave {
    pub(super) sources: Sources,
    pub(super) upstream: Upstream,
    /// What the sources held when they were last read without a failure.
    pub(super) last_good: Arc<Loaded>,
    /// The files that had left a source folder by then.
    pub(super) gone_files: Vec<String>,
    /// Why the last attempt to read them failed, if it did.
    pub(super) failure: Option<String>,
    pub(super) history: EditHistory,
}

impl PendingSave {
    /// Changes only the edited values in a JSON source, as that file is on disk now.
    pub(crate) fn write_in_place(mut self, progress: &Progress) -> Result<Saved, SaveError> {
        match self.catch_up(progress)? {
            Some(parsed) => in_place::save(self.sources, &parsed, self.history, progress),
            None => Err(SaveError::NeedsNewFile),
        }
    }

    /// Writes the whole edited model. It never replaces a file, so no export can be lost to a typo.
    pub(crate) fn write_new_file(
        mut self,
        path: &Path,
        placement: Placement,
        progress: &Progress,
    ) -> Result<Saved, SaveError> {
        if path.symlink_metadata().is_ok() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        if placement == Placement::OutsideSources
            && let Some(folder) = self.source_folder_around(path)
        {
            return Err(SaveError::AmongSources(folder));
        }
        if placement == Placement::OutsideSources && self.is_beside_a_source(path) {
            return Err(SaveError::BesideSources);
        }
        self.catch_up(progress)?;
        let model = marked_as_what_if(self.history.current());

        // This is the last moment at which the save can be cancelled.
        progress.check().map_err(|_| SaveError::Cancelled)?;
        atomic::write(path, |out| json::write_model(&model, out))
            .map_err(|error| SaveError::unwritable(path, error))?;

        let sources = Sources {
            paths: vec![path.to_owned()],
            ..Sources::default()
        };
        Ok(Saved {
            path: path.to_owned(),
            loaded: sources.load(&Progress::default())?,
            sources,
            history: self.history,
        })
    }

    /// Puts the edits on top of the files as they are now, and fails unless they can be saved from
    /// there. Returns what was read, or `None` for sources that cannot be read again at will.
    fn catch_up(&mut self, progress: &Progress) -> Result<Option<Vec<ParsedSource>>, SaveError> {
        if self.upstream == Upstream::Server || self.has_pipe() {
            if let Some(failure) = self.failure.take() {
                return Err(SaveError::Stale(failure));
            }
            self.require_every_file(&self.last_good)?;
            self.require_savable(self.last_good.clone())?;
            return Ok(None);
        }

        let parsed = self.sources.read(progress);
        progress.check().map_err(|_| SaveError::Cancelled)?;
        let parsed = parsed?;
        let on_disk = self.sources.assemble(parsed.clone())?;
        follow::refuse_incomplete(&self.last_good, &on_disk)?;
        self.require_every_file(&on_disk)?;

        self.history.rebase(Arc::new(on_disk.model.clone()));
        self.require_savable(Arc::new(on_disk))?;
        Ok(Some(parsed))
    }

    fn require_every_file(&self, loaded: &Loaded) -> Result<(), SaveError> {
        let gone = follow::files_gone(&self.gone_files, &self.last_good, loaded);
        if gone.is_empty() {
            return Ok(());
        }
        Err(SaveError::FilesGone(gone))
    }

    fn require_savable(&self, loaded: Arc<Loaded>) -> Result<(), SaveError> {
        if self.history.has_conflict() || self.history.steps().is_empty() {
            return Err(SaveError::Overtaken(loaded));
        }
        Ok(())
    }

    fn has_pipe(&self) -> bool {
        self.last_good
            .origins
            .iter()
            .any(|origin| match &origin.provenance {
                Provenance::File { stamp, .. } => *stamp == Stamp::default(),
                Provenance::Member { file, .. } => file.stamp == Stamp::default(),
                _ => false,
            })
    }

    /// Whether loading the folder of a source file would read a new file at `path` as well.
    fn is_beside_a_source(&self, path: &Path) -> bool {
        let Some(folder) = folder_of(path) else {
            return false;
        };
        let mut files = self.sources.paths.iter().filter(|path| path.is_file());
        files.any(|file| folder_of(file).as_ref() == Some(&folder))
    }

    /// The folder among the sources that a new file at `path` would be in, at any depth.
    fn source_folder_around(&self, path: &Path) -> Option<PathBuf> {
        let parent = folder_of(path)?;
        let mut folders = self
            .sources
            .paths
            .iter()
            .flat_map(|path| path.canonicalize());
        folders.find(|folder| parent.starts_with(folder))
    }
}

fn folder_of(file: &Path) -> Option<PathBuf> {
    path::absolute(file).ok()?.parent()?.canonicalize().ok()
}

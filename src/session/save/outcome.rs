//! How a save can end.

use std::io;
use std::path::{Path, PathBuf};

use crate::session::conflict::Conflict;
use crate::session::undo::EditStep;
use crate::source::{LoadError, Loaded, Sources};

/// A save that succeeded.
#[derive(Debug)]
pub(crate) struct Saved {
    /// The file that was written.
    pub(crate) path: PathBuf,
    /// The sources from now on.
    pub(crate) sources: Sources,
    /// What those sources hold.
    pub(crate) loaded: Loaded,
    /// The steps that were to be saved.
    pub(crate) steps: Vec<EditStep>,
    /// Those of the steps that no longer fitted the file, and were left out.
    pub(crate) conflicts: Vec<Conflict>,
}

/// Why the edits were not saved.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SaveError {
    /// The edits belong to an export, the sample, a server, or more than one file.
    #[error("the edits do not fit into one JSON source")]
    NeedsNewFile,
    #[error("{0} exists already; choose a new name")]
    Exists(PathBuf),
    #[error("{0} changed while it was being saved; save again")]
    Raced(PathBuf),
    #[error("{0}")]
    Unreadable(#[from] LoadError),
    #[error("cannot write {0}: {1}")]
    Unwritable(PathBuf, io::Error),
}

impl SaveError {
    pub(super) fn unwritable(path: &Path, error: io::Error) -> Self {
        Self::Unwritable(path.to_owned(), error)
    }
}

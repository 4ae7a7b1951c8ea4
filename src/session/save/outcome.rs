//! How a save can end.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::session::undo::EditHistory;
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
    /// The edits, as they stood with the sources just before the save.
    pub(crate) history: EditHistory,
}

/// Why the edits were not saved.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SaveError {
    /// The edits belong to an export, the sample, a server, or more than one file.
    #[error("the edits do not fit into one JSON source")]
    NeedsNewFile,
    #[error("{0} exists already; choose a new name")]
    Exists(PathBuf),
    #[error("it would be read as a source, as part of {0}; enter the same name again to insist")]
    AmongSources(PathBuf),
    #[error(
        "it would lie beside the sources, and be read with their folder; enter the same name again to insist"
    )]
    BesideSources,
    /// An edit is in conflict with the sources, or none applies to them. They hold this now.
    #[error("the sources have changed")]
    Overtaken(Arc<Loaded>),
    /// These files have left a source folder since the session began.
    #[error("gone from the sources: {}", .0.join(", "))]
    FilesGone(Vec<String>),
    /// The last attempt to read the sources failed, for this reason.
    #[error("{0}")]
    Stale(String),
    #[error("the save was cancelled")]
    Cancelled,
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

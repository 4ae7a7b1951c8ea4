//! Saving edits: into the JSON file that they belong to, or with the whole model into a new one.

mod encoding;
mod json_text;
mod patch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::undo::EditHistory;
use crate::analysis::diff;
use crate::source::{
    self, Format, LoadError, Loaded, ParsedSource, Provenance, Sources, Stamp, json,
};
use crate::support::atomic;
use crate::support::progress::Progress;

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
    Unwritable(PathBuf, std::io::Error),
}

#[derive(Debug)]
pub(crate) struct Saved {
    pub(crate) path: PathBuf,
    /// The sources from now on, and what they hold.
    pub(crate) sources: Sources,
    pub(crate) loaded: Loaded,
    /// Edits that no longer fitted the file and were left out.
    pub(crate) conflicts: Vec<String>,
}

/// Changes only the edited values in a JSON source, as that file is on disk now.
pub(crate) fn in_place(
    sources: &Sources,
    history: &EditHistory,
    progress: &Progress,
) -> Result<Saved, SaveError> {
    let parts = sources.read(progress)?;
    let mut history = history.clone();
    let conflicts = history.rebase(Arc::new(sources.assemble(parts.clone())?.model));
    let (before, after) = (history.saved(), history.current());
    let edits = diff::edits_between(before, after);

    for (position, part) in parts
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, part)| part.origin.format == Some(Format::Json))
    {
        let Provenance::File {
            path,
            stamp,
            in_folder,
        } = &part.origin.provenance
        else {
            continue;
        };
        let (name, unwritable) = (&part.origin.name, |error| {
            SaveError::Unwritable(path.clone(), error)
        });
        if Stamp::of(path).is_none() {
            continue;
        }
        let bytes = std::fs::read(path).map_err(unwritable)?;
        let original = source::read_text(name, &bytes, sources.encoding)?;
        let Some(patched) = patch::apply(original.clone(), &edits, after) else {
            continue;
        };

        // Another source or a flag may override this file, so the result is read back before it is written.
        let mut with_patch: Vec<ParsedSource> = parts.clone();
        with_patch[position] = source::read_bytes(name, patched.as_bytes())?;
        let mut loaded = sources.assemble(with_patch)?;
        if diff::differ(after, &loaded.model) {
            continue;
        }
        if Stamp::of(path).as_ref() != Some(stamp) {
            return Err(SaveError::Raced(path.clone()));
        }
        progress
            .check()
            .map_err(|cancelled| unwritable(std::io::Error::other(cancelled)))?;
        let encoded = encoding::encode_like(&bytes, &original, &patched, sources.encoding);
        atomic::write(path, |out| out.write_all(&encoded)).map_err(unwritable)?;
        let stamp = Stamp::of(path).unwrap_or_default();
        loaded.origins[position].provenance = Provenance::File {
            path: path.clone(),
            stamp,
            in_folder: *in_folder,
        };
        return Ok(Saved {
            path: path.clone(),
            sources: sources.clone(),
            loaded,
            conflicts,
        });
    }
    Err(SaveError::NeedsNewFile)
}

/// Writes the whole edited model. It never replaces a file, so no export can be lost to a typo.
pub(crate) fn as_new_file(
    path: &Path,
    history: &EditHistory,
    progress: &Progress,
) -> Result<Saved, SaveError> {
    if path.symlink_metadata().is_ok() {
        return Err(SaveError::Exists(path.to_owned()));
    }
    let written = atomic::write(path, |out| json::write_model(history.current(), out));
    written.map_err(|error| SaveError::Unwritable(path.to_owned(), error))?;
    let sources = Sources {
        paths: vec![path.to_owned()],
        ..Sources::default()
    };
    Ok(Saved {
        path: path.to_owned(),
        loaded: sources.load(progress)?,
        sources,
        conflicts: Vec::new(),
    })
}

//! Saving edits into one of the JSON files that the model was loaded from.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::outcome::{SaveError, Saved};
use super::{encoding, patch};
use crate::analysis::diff;
use crate::edit::Edit;
use crate::model::Model;
use crate::session::undo::{EditHistory, EditStep};
use crate::source::{self, Format, Loaded, ParsedSource, Provenance, Sources, Stamp};
use crate::support::atomic;
use crate::support::progress::Progress;

/// Reads `sources` afresh, and writes `steps` into the last JSON file that can take them all.
pub(super) fn save(
    sources: Sources,
    steps: Vec<EditStep>,
    progress: &Progress,
) -> Result<Saved, SaveError> {
    let parsed = sources.read(progress)?;
    let on_disk = sources.assemble(parsed.clone())?.model;
    let mut history = EditHistory::new(Arc::new(on_disk));
    let conflicts = history.replay(steps.clone());

    let attempt = SaveAttempt {
        sources: &sources,
        parsed: &parsed,
        edits: &diff::edits_between(history.saved(), history.current()),
        edited: history.current(),
        progress,
    };
    // Later sources win over earlier ones, so an edit is most likely to hold in the last.
    for position in (0..parsed.len()).rev() {
        if let Some(WrittenFile { path, loaded }) = attempt.try_source(position)? {
            return Ok(Saved {
                path,
                sources,
                loaded,
                steps,
                conflicts,
            });
        }
    }
    Err(SaveError::NeedsNewFile)
}

/// The sources as they are on disk, and what is to become of them.
struct SaveAttempt<'a> {
    sources: &'a Sources,
    parsed: &'a [ParsedSource],
    edits: &'a [Edit],
    /// The model that the sources must give afterwards.
    edited: &'a Model,
    progress: &'a Progress,
}

/// The file that took the edits, and what all the sources hold now.
struct WrittenFile {
    path: PathBuf,
    loaded: Loaded,
}

impl SaveAttempt<'_> {
    /// Writes the edits into the source at `position`. Returns `None` if it cannot take them.
    fn try_source(&self, position: usize) -> Result<Option<WrittenFile>, SaveError> {
        let origin = &self.parsed[position].origin;
        let Provenance::File {
            path,
            stamp,
            in_folder,
        } = &origin.provenance
        else {
            return Ok(None);
        };
        if origin.format != Some(Format::Json) || Stamp::of(path).is_none() {
            return Ok(None);
        }

        let bytes = fs::read(path).map_err(|error| SaveError::unwritable(path, error))?;
        let original = source::read_text(&origin.name, &bytes, self.sources.encoding)?;
        let Some(patched) = patch::apply(original.clone(), self.edits, self.edited) else {
            return Ok(None);
        };

        // Another source or a flag may override this file, so the result is read back first.
        let mut with_patch = self.parsed.to_vec();
        with_patch[position] = source::read_bytes(&origin.name, patched.as_bytes())?;
        let mut loaded = self.sources.assemble(with_patch)?;
        if diff::differ(self.edited, &loaded.model) {
            return Ok(None);
        }

        if Stamp::of(path).as_ref() != Some(stamp) {
            return Err(SaveError::Raced(path.clone()));
        }
        let encoded = encoding::encode_like(&bytes, &original, &patched, self.sources.encoding);
        self.write(path, &encoded)
            .map_err(|error| SaveError::unwritable(path, error))?;

        loaded.origins[position].provenance = Provenance::File {
            path: path.clone(),
            stamp: Stamp::of(path).unwrap_or_default(),
            in_folder: *in_folder,
        };
        Ok(Some(WrittenFile {
            path: path.clone(),
            loaded,
        }))
    }

    /// This is the last moment at which the save can be cancelled.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.progress.check().map_err(io::Error::other)?;
        atomic::write(path, |out| out.write_all(bytes))
    }
}

//! Saving edits into one of the JSON files that the model was loaded from.

use std::fs;
use std::path::PathBuf;

use super::outcome::{SaveError, Saved};
use super::{encoding, patch};
use crate::analysis::diff;
use crate::edit::Edit;
use crate::model::Model;
use crate::session::undo::EditHistory;
use crate::source::{self, Format, Loaded, ParsedSource, Provenance, Sources, Stamp};
use crate::support::atomic;
use crate::support::progress::Progress;

/// Writes the applied steps of `history` into the last JSON file that can take them all.
///
/// `parsed` is what `sources` hold now, and `history` is based on that.
pub(super) fn save(
    sources: Sources,
    parsed: &[ParsedSource],
    history: EditHistory,
    progress: &Progress,
) -> Result<Saved, SaveError> {
    let attempt = SaveAttempt {
        sources: &sources,
        parsed,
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
                history,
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
        let forced = self.sources.encoding;
        let Some(encoded) = encoding::encode_like(&bytes, &original, &patched, forced) else {
            return Ok(None);
        };

        // This is the last moment at which the save can be cancelled.
        self.progress.check().map_err(|_| SaveError::Cancelled)?;
        atomic::write(path, |out| out.write_all(&encoded))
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
}

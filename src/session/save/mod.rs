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
mod patch;

use std::path::Path;
use std::sync::Arc;

pub(crate) use self::outcome::{SaveError, Saved};
use super::status::Upstream;
use super::undo::EditStep;
use crate::model::Model;
use crate::source::{Sources, json};
use crate::support::atomic;
use crate::support::progress::Progress;

/// The unsaved edits as they were when a save was asked for.
pub(crate) struct PendingSave {
    pub(super) sources: Sources,
    pub(super) upstream: Upstream,
    pub(super) steps: Vec<EditStep>,
    /// The model with the edits.
    pub(super) model: Arc<Model>,
}

impl PendingSave {
    /// Changes only the edited values in a JSON source, as that file is on disk now.
    pub(crate) fn write_in_place(self, progress: &Progress) -> Result<Saved, SaveError> {
        match self.upstream {
            Upstream::Files => in_place::save(self.sources, self.steps, progress),
            Upstream::Server => Err(SaveError::NeedsNewFile),
        }
    }

    /// Writes the whole edited model. It never replaces a file, so no export can be lost to a typo.
    pub(crate) fn write_new_file(
        self,
        path: &Path,
        progress: &Progress,
    ) -> Result<Saved, SaveError> {
        if path.symlink_metadata().is_ok() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        atomic::write(path, |out| json::write_model(&self.model, out))
            .map_err(|error| SaveError::unwritable(path, error))?;

        let sources = Sources {
            paths: vec![path.to_owned()],
            ..Sources::default()
        };
        Ok(Saved {
            path: path.to_owned(),
            loaded: sources.load(progress)?,
            sources,
            steps: self.steps,
            conflicts: Vec::new(),
        })
    }
}

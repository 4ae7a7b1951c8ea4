//! Files and servers in, a model out.
//!
//! Each format's reader makes a [`ParsedSource`]: a [`Document`](document::Document) whose references are
//! still as they were written. [`resolve`] joins the parts and resolves those references.

pub(crate) mod document;
pub(crate) mod follow;
mod formats;
mod io;
mod notes;
mod resolve;
mod samples;
#[cfg(feature = "server")]
pub(crate) mod server;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

use encoding_rs::Encoding;

use formats::{arx, csv, def, detect, export, rows, xml};
use io::{charset, files, input, limits, watch};
use resolve::overlay;

pub(crate) use detect::Format;
pub(crate) use document::parsed::{Origin, ParsedSource, Provenance};
pub(crate) use files::Stamp;
pub(crate) use formats::json;
pub(crate) use input::read_text;
pub(crate) use notes::{LoadError, Location, Note, NoteKind};
pub(crate) use resolve::gaps;
pub(crate) use samples::Sample;
pub(crate) use watch::Watch;

use crate::model::{Model, Name, State, SubmitterMode};
use crate::support::progress::Progress;

/// Where a model comes from, and what the command line says on top of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub(crate) sample: Option<Sample>,
    /// Files and folders. Later ones win.
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) submitter_mode: Option<SubmitterMode>,
    pub(crate) application_states: Vec<(Name, State)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) model: Model,
    pub(crate) origins: Vec<Origin>,
    pub(crate) notes: Vec<Note>,
    /// Forms that a server has but that have not been fetched.
    pub(crate) unfetched: Vec<Name>,
}

impl Loaded {
    /// The source that was read from `path`, by whatever name.
    pub(crate) fn origin_at(&self, path: &std::path::Path) -> Option<&Origin> {
        let target = path.canonicalize().ok()?;
        let is_there = |origin: &&Origin| {
            origin
                .path()
                .is_some_and(|own| own.canonicalize().is_ok_and(|own| own == target))
        };
        self.origins
            .iter()
            .filter(|origin| origin.format.is_some())
            .find(is_there)
    }
}

impl Sources {
    pub(crate) fn load(&self, progress: &Progress) -> Result<Loaded, LoadError> {
        self.assemble(self.read(progress)?)
    }

    pub(crate) fn read(&self, progress: &Progress) -> Result<Vec<ParsedSource>, LoadError> {
        let files = files::list(&self.paths)?;
        progress.start(files.iter().map(|file| file.stamp.size()).sum());
        let samples = self.sample.iter().flat_map(|sample| sample.files());
        let samples = samples.map(|&(name, bytes)| {
            detect::read(Origin::built_in(name, bytes), bytes, None, progress)
        });
        samples
            .chain(
                files
                    .into_iter()
                    .map(|file| file.read(self.encoding, progress)),
            )
            .collect()
    }

    pub(crate) fn assemble(&self, parts: Vec<ParsedSource>) -> Result<Loaded, LoadError> {
        resolve::merge(parts, self)
    }
}

/// Reads one source that is already in memory.
pub(crate) fn read_bytes(name: &str, bytes: &[u8]) -> Result<ParsedSource, LoadError> {
    detect::read(
        Origin::new(name, Provenance::Memory),
        bytes,
        None,
        &Progress::default(),
    )
}

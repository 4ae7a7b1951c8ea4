//! Where a source came from, and what format it is in.

use std::path::{Path, PathBuf};

use crate::source::io::files::{SourceFile, Stamp};
use crate::support::word::words;

words! {
    /// The kinds of source that can be read.
    Format, "format" {
        Json = "json" "model file",
        Def = "def" "definition export",
        Xml = "xml" "XML definition export",
        Arx = "arx" "data export",
        Csv = "csv" "CSV",
        Server = "server" "server",
    }
}

/// Where a source's bytes are kept.
#[derive(Clone, Debug, Default)]
pub(crate) enum Provenance {
    File {
        path: PathBuf,
        /// The file as it was just before it was read.
        stamp: Stamp,
        /// The file was found in a folder, and not asked for by name.
        in_folder: bool,
    },
    /// A member of a zip archive, or a sheet of a workbook.
    Member {
        /// The outermost archive, or the workbook.
        file: SourceFile,
        /// How many bytes it unpacks to.
        size: u64,
    },
    /// A file of a sample that is built into the binary.
    BuiltIn(&'static [u8]),
    #[cfg(feature = "server")]
    Server,
    #[default]
    Memory,
}

/// What is remembered of a source once it has been read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// What messages call the source.
    pub(crate) name: String,
    pub(crate) provenance: Provenance,
    /// `None` for a file that was skipped.
    pub(crate) format: Option<Format>,
    /// What was read from it, as in `12 forms, 552 fields`. Empty if that was nothing.
    pub(crate) contents: String,
}

impl Origin {
    /// The origin of a source that is yet to be read.
    pub(crate) fn new(name: &str, provenance: Provenance) -> Self {
        Self {
            name: name.to_owned(),
            provenance,
            format: None,
            contents: String::new(),
        }
    }

    /// The file that it is, or that it is packed in.
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.provenance {
            Provenance::Member { file, .. } => Some(&file.path),
            Provenance::File { path, .. } => Some(path),
            _ => None,
        }
    }

    pub(crate) fn is_in_folder(&self) -> bool {
        match &self.provenance {
            Provenance::File { in_folder, .. } => *in_folder,
            Provenance::Member { file, .. } => file.in_folder,
            _ => false,
        }
    }

    /// Whether it merely came along with other files, and so is skipped if it is no source.
    pub(crate) fn may_be_unrelated(&self) -> bool {
        self.is_in_folder() || matches!(self.provenance, Provenance::Member { .. })
    }

    /// The size in bytes of a file or a member, and 0 for any other source.
    pub(crate) fn file_size(&self) -> u64 {
        match &self.provenance {
            Provenance::File { stamp, .. } => stamp.size(),
            Provenance::Member { size, .. } => *size,
            _ => 0,
        }
    }
}

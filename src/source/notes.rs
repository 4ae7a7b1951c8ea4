//! What a load has to say: errors that stop it, and notes that do not.

use std::fmt;
use std::io;

use crate::support::word::words;

/// What is said of a file in which nothing of use was found.
pub(super) const NOTHING_ABOUT_PERMISSIONS: &str =
    "holds nothing about permissions: no form, user, group, role, application or active link";

/// A place in a source, shown as `name:line:column` as far as that is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Location {
    pub(crate) source: String,
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        if let Some(column) = self.column {
            write!(f, ":{column}")?;
        }
        Ok(())
    }
}

/// Why no model could be made, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{at}: {cause}")]
pub(crate) struct LoadError {
    pub(crate) at: Location,
    pub(crate) cause: String,
}

impl LoadError {
    /// An error about `source` as a whole.
    pub(crate) fn new(source: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self {
            at: Location {
                source: source.to_string(),
                line: None,
                column: None,
            },
            cause: cause.to_string(),
        }
    }
}

/// Why a format's reader gave up. A reader does not know the name of its file, so this becomes a
/// [`LoadError`] further up.
#[derive(Debug, PartialEq)]
pub(crate) enum ReadError {
    /// The file is meant as a source, but something is wrong with it.
    Invalid {
        line: Option<usize>,
        column: Option<usize>,
        cause: String,
    },
    /// The file is no source at all, for this reason. In a folder it is only skipped.
    Unrelated(String),
}

impl ReadError {
    /// Something is wrong with the file as a whole.
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self::Invalid {
            line: None,
            column: None,
            cause: cause.to_string(),
        }
    }

    /// Something is wrong on `line`.
    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self::Invalid {
            line: Some(line),
            column: None,
            cause: cause.to_string(),
        }
    }

    /// The same cause, as a reason why the file is no source.
    pub(crate) fn into_unrelated(self) -> Self {
        match self {
            Self::Invalid { cause, .. } | Self::Unrelated(cause) => Self::Unrelated(cause),
        }
    }

    pub(crate) fn in_source(self, source: &str) -> LoadError {
        match self {
            Self::Invalid {
                line,
                column,
                cause,
            } => LoadError {
                at: Location {
                    source: source.to_owned(),
                    line,
                    column,
                },
                cause,
            },
            Self::Unrelated(reason) => LoadError::new(source, reason),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(error)
    }
}

words! {
    /// How much a note matters.
    NoteKind, "kind of note" {
        /// Something in a source is odd, and answers may be affected.
        Warning = "warning" "warning",
        /// Something that a full answer needs is not in any source.
        Missing = "missing" "missing",
        /// A file, or some of its rows, was of no use and was left out.
        Skipped = "skipped" "skipped",
    }
}

/// Something that the user should know about a load that succeeded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Note {
    pub(crate) kind: NoteKind,
    pub(crate) at: Option<Location>,
    pub(crate) text: String,
    /// Every item of a list that `text` cuts short. This is empty if it cuts none.
    pub(crate) whole_list: Vec<String>,
}

impl Note {
    /// A note about the model as a whole, and not about one source.
    pub(crate) fn general(kind: NoteKind, text: String) -> Self {
        Self {
            kind,
            at: None,
            text,
            whole_list: Vec::new(),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.at {
            Some(at) => write!(f, "{}: {at}: {}", self.kind, self.text),
            None => write!(f, "{}: {}", self.kind, self.text),
        }
    }
}

//! What a load has to say: errors that stop it, and notes that do not.

use std::fmt;

use crate::support::word::words;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Location {
    pub(crate) source: String,
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)?;
        self.line
            .into_iter()
            .chain(self.column)
            .try_for_each(|number| write!(f, ":{number}"))
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{at}: {cause}")]
pub(crate) struct LoadError {
    pub(crate) at: Location,
    pub(crate) cause: String,
}

impl LoadError {
    pub(crate) fn new(source: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self {
            at: Location {
                source: source.to_string(),
                ..Location::default()
            },
            cause: cause.to_string(),
        }
    }
}

/// A reader's error, before it is known which file was being read.
#[derive(Debug, PartialEq)]
pub(crate) struct ReadError {
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
    pub(crate) cause: String,
}

impl ReadError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            line: None,
            column: None,
            cause: cause.to_string(),
        }
    }

    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self {
            line: Some(line),
            ..Self::new(cause)
        }
    }

    pub(crate) fn in_source(self, source: &str) -> LoadError {
        LoadError {
            at: Location {
                source: source.to_owned(),
                line: self.line,
                column: self.column,
            },
            cause: self.cause,
        }
    }
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

words! {
    NoteKind, "kind of note" {
        /// Something in a source is odd, and answers may be affected.
        Warning = "warning" "warning",
        /// Something that a full answer needs is not in any source.
        Missing = "missing" "missing",
        Skipped = "skipped" "skipped",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Note {
    pub(crate) kind: NoteKind,
    pub(crate) at: Option<Location>,
    pub(crate) text: String,
}

impl Note {
    pub(crate) fn general(kind: NoteKind, text: String) -> Self {
        Self {
            kind,
            at: None,
            text,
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

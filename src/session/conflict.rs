//! Unsaved edits that no longer fit the sources.

use std::fmt;

use crate::edit::Refusal;

/// A step that could not be applied again after the sources changed, and was dropped.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    /// What the step did, in words.
    pub(crate) description: String,
    pub(crate) reason: Refusal,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.description, self.reason)
    }
}

//! The two models whose differences are marked in the cells.

use std::sync::Arc;

use jiff::Timestamp;

use crate::model::Model;

/// What the marks count from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MarkedSince {
    /// The older sources that were given for comparison.
    Baseline,
    /// All the unsaved edits together.
    Edits,
    /// Edits that have been saved since they were marked.
    SavedEdits,
    /// The one change that was made or noticed at this time.
    Change(Timestamp),
}

/// A cell is marked where it differs between two models.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    pub(crate) before: Arc<Model>,
    /// `None` stands for the model as it is now, whatever happens to it next.
    pub(crate) after: Option<Arc<Model>>,
    pub(crate) since: MarkedSince,
}

impl Marks {
    /// Marks whatever differs between `before` and the model as it is now.
    pub(crate) fn against(before: Arc<Model>, since: MarkedSince) -> Self {
        Self {
            before,
            after: None,
            since,
        }
    }

    /// The newer of the two models.
    pub(crate) fn after_or<'a>(&'a self, current: &'a Model) -> &'a Model {
        self.after.as_deref().unwrap_or(current)
    }
}

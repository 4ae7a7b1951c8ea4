//! What is asked of a form, apart from who asks.

use crate::model::{Request, ViewIndex};
use crate::support::word::words;

words! {
    #[derive(Default)]
    Operation, "operation" {
        #[default]
        Existing = "existing" "existing requests",
        Submit = "submit" "new requests",
    }
}

/// The default is any existing request, on the form's default view.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scenario {
    pub(crate) operation: Operation,
    /// `None` asks about every request. A new request has no values yet, so submitting ignores this.
    pub(crate) request: Option<Request>,
    pub(crate) view: ViewIndex,
}

impl Scenario {
    pub(crate) fn of(operation: Operation) -> Self {
        Self {
            operation,
            ..Self::default()
        }
    }
}

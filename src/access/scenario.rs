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

words! {
    /// Which of the three answers is meant.
    #[derive(Default)]
    Perspective, "perspective" {
        /// What the server permits, with containers.
        #[default]
        Permissions = "permissions" "by permissions",
        /// What is left of that once views, active links and filters have had their say.
        Screen = "screen" "on the screen",
        /// What an API client gets. No container stops it.
        Api = "api" "by API",
    }
}

/// The default is the permissions on any existing request, on the form's default view.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scenario {
    pub(crate) operation: Operation,
    /// `None` asks about every request. A new request has no values yet, so submitting ignores this.
    pub(crate) request: Option<Request>,
    pub(crate) view: ViewIndex,
    pub(crate) perspective: Perspective,
}

impl Scenario {
    pub(crate) fn of(operation: Operation) -> Self {
        Self {
            operation,
            ..Self::default()
        }
    }
}

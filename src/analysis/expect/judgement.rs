//! What judging an expectation of any kind gives.

use crate::access::explain::Explanation;

/// An expectation in words, and whether the model meets it.
pub(super) struct Judgement {
    pub(super) statement: String,
    /// What was found instead. This is `None` if the expectation is met.
    pub(super) failure: Option<String>,
    pub(super) explanations: Vec<Explanation>,
}

impl Judgement {
    pub(super) fn met(statement: String) -> Self {
        Self {
            statement,
            failure: None,
            explanations: Vec::new(),
        }
    }

    pub(super) fn failed(statement: String, found: String, explanations: Vec<Explanation>) -> Self {
        Self {
            statement,
            failure: Some(found),
            explanations,
        }
    }
}

//! What a gate says about one subject, at three lengths.

use super::assumption::Assumption;
use super::condition::RequestCondition;
use super::stripped_grant::StrippedGrant;
use crate::model::Form;

#[derive(Clone, Debug)]
pub(crate) struct GateWording {
    /// The gate's line in an explanation.
    pub(crate) detail: String,
    /// The same in a few words, for a table.
    pub(crate) brief: String,
    /// A clause for the summary, in case this gate decides the answer.
    pub(crate) cause: String,
    pub(crate) assumptions: Vec<Assumption>,
    /// The kinds of request on which the gate allows more than it does on all.
    pub(crate) conditions: Vec<RequestCondition>,
    /// Every way in which Request ID reaches the subject, as in `only through All Tenants`. It is
    /// `None` for any other gate, and where Public alone does.
    pub(crate) through: Option<String>,
    pub(crate) stripped: Option<StrippedGrant>,
}

impl GateWording {
    /// Uses `text` at all three lengths.
    pub(crate) fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            detail: text.clone(),
            brief: text.clone(),
            cause: text,
            assumptions: Vec::new(),
            conditions: Vec::new(),
            through: None,
            stripped: None,
        }
    }

    pub(crate) fn with_brief(mut self, brief: impl Into<String>) -> Self {
        self.brief = brief.into();
        self
    }

    pub(crate) fn with_cause(mut self, cause: impl Into<String>) -> Self {
        self.cause = cause.into();
        self
    }

    pub(crate) fn assuming(mut self, assumption: Assumption) -> Self {
        self.assumptions.push(assumption);
        self
    }

    /// Starts the detail with the name of the object that it is about.
    pub(crate) fn about(mut self, name: &str) -> Self {
        self.detail = format!("{name}: {}", self.detail);
        self
    }

    /// Marks the conditions as being about the requests of a column's source form.
    pub(crate) fn on_requests_of(mut self, source_form: &Form) -> Self {
        for condition in &mut self.conditions {
            condition.source_form = Some(source_form.name.clone());
        }
        self
    }

    /// Appends a clause to the detail.
    pub(crate) fn add_detail(&mut self, clause: &str) {
        self.detail.push_str("; ");
        self.detail.push_str(clause);
    }
}

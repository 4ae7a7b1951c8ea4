//! All that `explain` has to say, whatever the format.

use crate::access::explain::Explanation;
use crate::analysis::complaint::{Diagnosis, OtherCause};
use crate::analysis::fixes::Fix;

/// An explanation, with all that `explain` says around it.
pub(crate) struct ExplainReport {
    pub(crate) explanation: Explanation,
    /// What raises the error that was reported, if one was.
    pub(crate) diagnosis: Option<Diagnosis>,
    /// Where what was typed could mean another user or field.
    pub(crate) notes: Vec<String>,
    pub(crate) fixes: Vec<Fix>,
    /// What would help, but is no edit that can be tried here.
    pub(crate) advice: Vec<String>,
    pub(crate) other_causes: Vec<OtherCause>,
    /// The user has too much, rather than too little.
    pub(crate) is_about_taking_away: bool,
}

impl ExplainReport {
    pub(crate) fn of(explanation: Explanation) -> Self {
        Self {
            explanation,
            diagnosis: None,
            notes: Vec::new(),
            fixes: Vec::new(),
            advice: Vec::new(),
            other_causes: Vec::new(),
            is_about_taking_away: false,
        }
    }
}

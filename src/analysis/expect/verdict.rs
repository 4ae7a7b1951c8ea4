//! Whether one expectation is met, and what was found.

use super::excess::Excess;
use crate::access::explain::Explanation;
use crate::access::{Perspective, SubjectSet};
use crate::model::{GridRow, Name};

/// What an expectation claims, which decides how a real server can still differ from a pass.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExpectedBound {
    /// Somebody has some access.
    Floor,
    /// Somebody lacks some access.
    Ceiling,
    Both,
}

/// Whether one expectation is met.
pub(crate) struct Verdict {
    /// The line of the file on which the expectation starts.
    pub(crate) line: usize,
    /// The expectation as a sentence.
    pub(crate) statement: String,
    /// The forms that it was judged on.
    pub(crate) forms: Vec<Name>,
    pub(crate) perspective: Perspective,
    pub(crate) bound: ExpectedBound,
    /// The reason that its author gave for it.
    pub(crate) why: Option<String>,
    /// What was found instead. This is `None` if the expectation is met.
    pub(crate) failure: Option<String>,
    /// For an expectation that is met, what is found on the views and clients that it does not ask
    /// about, if it would fail there.
    pub(crate) elsewhere: Option<String>,
    /// Whole sentences on what was counted and what was left out.
    pub(crate) notes: Vec<String>,
    /// How many fields, forms or logins were judged.
    pub(crate) matched: usize,
    /// Whether a pattern chose those.
    pub(crate) is_pattern: bool,
    /// Every field or form on which it fails.
    pub(crate) failing: Vec<FailingObject>,
    /// For a failure, why some of the subjects have the access that they do.
    pub(crate) explanations: Vec<Explanation>,
    /// For a failure, the subjects who have too much, if any do.
    pub(crate) excess: Option<Excess>,
    /// Every user who breaks the expectation, or may, by position in `Subject::users`.
    pub(crate) users_at_fault: SubjectSet,
    /// The same users by name, or the groups and roles if the expectation was judged on those.
    pub(crate) at_fault: Vec<SubjectAtFault>,
}

/// A field, or a form's requests, on which an expectation fails.
pub(crate) struct FailingObject {
    pub(crate) form: Name,
    pub(crate) row: GridRow,
    pub(crate) field_name: Option<Name>,
    /// As in `Salary (Employee)`.
    pub(crate) description: String,
    pub(crate) found: String,
}

/// Somebody who breaks an expectation, or may.
pub(crate) struct SubjectAtFault {
    pub(crate) label: Name,
    /// In which way, as in `has both`.
    pub(crate) how: String,
}

impl Verdict {
    /// The verdict on a ceiling that nothing has been found against.
    pub(super) fn passed(statement: String) -> Self {
        Self {
            line: 0,
            statement,
            forms: Vec::new(),
            perspective: Perspective::Permissions,
            bound: ExpectedBound::Ceiling,
            why: None,
            failure: None,
            elsewhere: None,
            notes: Vec::new(),
            matched: 0,
            is_pattern: false,
            failing: Vec::new(),
            explanations: Vec::new(),
            excess: None,
            users_at_fault: SubjectSet::Nobody,
            at_fault: Vec::new(),
        }
    }
}

//! An answer for one subject, with everything that it follows from.

use super::set_fields::AssignmentVerdict;
use crate::access::context::SubjectContext;
use crate::access::gates::check::Check;
use crate::access::reasons::Assumption;
use crate::access::sets::Answer;
use crate::model::{FieldId, Level, Name};
use crate::support::OrderedSet;

/// What an explanation is about, on its form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Explained {
    Form,
    Field(FieldId, Name),
    Link(Name),
    Guide(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) subject: Name,
    pub(crate) form: Name,
    pub(crate) topic: Explained,
    pub(crate) answer: Answer,
    /// The most that anybody can have. It is View for what holds no data, and for a yes or no.
    pub(crate) ceiling: Level,
    /// One sentence that gives the answer and its cause.
    pub(crate) summary: String,
    /// Every gate, and not only the first that fails.
    pub(crate) checks: Vec<Check>,
    /// An active link's Set Fields values.
    pub(crate) assignments: Vec<AssignmentVerdict>,
    /// The assumptions that belong to no single check.
    pub(super) other_assumptions: Vec<Assumption>,
}

impl Explanation {
    /// An explanation whose answer is the lowest that `checks` allow. It has no summary yet.
    pub(super) fn new(
        context: &SubjectContext,
        topic: Explained,
        ceiling: Level,
        checks: Vec<Check>,
    ) -> Self {
        let mut answer = Answer::exactly(ceiling);
        for check in &checks {
            answer = answer.lowest(check.allowed());
        }
        Self {
            subject: context.subject().label().into(),
            form: context.form().name.clone(),
            topic,
            answer,
            ceiling,
            summary: String::new(),
            checks,
            assignments: Vec::new(),
            other_assumptions: Assumption::doubts_about(context.form()),
        }
    }

    /// Everything that this answer rests on, each thing once.
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        let mut all = OrderedSet::default();
        for check in &self.checks {
            all.extend(&check.assumptions);
        }
        all.extend(&self.other_assumptions);
        all.into_iter().cloned().collect()
    }
}

//! What one gate does to one subject, in words.

use super::gate::{Gate, GateName, Gates};
use crate::access::context::SubjectContext;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, RequestCondition, StrippedGrant};
use crate::access::sets::{Answer, Certainty};
use crate::model::{ErrorNumber, Level, Name};
use crate::support::word::words;
use crate::support::{OrderedSet, text};

words! {
    Outcome, "outcome" {
        Passed = "passed" "passed",
        /// The gate allows View only.
        Limited = "limited" "limited",
        Blocked = "blocked" "blocked",
        /// It depends on the request.
        Conditional = "conditional" "conditional",
        Unknown = "unknown" "unknown",
        /// The gate does not apply.
        Skipped = "skipped" "skipped",
    }
}

impl Outcome {
    pub(crate) fn of(allowed: Answer) -> Self {
        if allowed.is_unknown() {
            return Self::Unknown;
        }
        if allowed.access < allowed.up_to {
            return Self::Conditional;
        }
        match allowed.access {
            Level::Change => Self::Passed,
            Level::View => Self::Limited,
            Level::None => Self::Blocked,
        }
    }
}

impl From<Certainty> for Outcome {
    fn from(certainty: Certainty) -> Self {
        match certainty {
            Certainty::Always => Self::Passed,
            Certainty::OnSomeRequests => Self::Conditional,
            Certainty::Unknown => Self::Unknown,
            Certainty::Never => Self::Blocked,
        }
    }
}

/// One line of an explanation.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub(crate) gate: GateName,
    /// The gate as a heading, such as `Form` or `Panel HR`.
    pub(crate) title: String,
    pub(crate) object: Name,
    /// `None` where the gate does not apply.
    pub(crate) allows: Option<Answer>,
    pub(crate) detail: String,
    /// The detail in a few words, for a table.
    pub(crate) brief: String,
    /// A clause for the summary, in case this gate decides the answer.
    pub(crate) cause: String,
    /// The errors that a server is likely to give for what this gate withholds.
    pub(crate) errors: Vec<ErrorNumber>,
    pub(crate) assumptions: Vec<Assumption>,
    pub(crate) conditions: Vec<RequestCondition>,
    /// Every way in which Request ID reaches the subject, unless Public alone does.
    pub(crate) through: Option<String>,
    /// The grant that this rests on, if a server would strip it.
    pub(crate) stripped: Option<StrippedGrant>,
}

impl Check {
    pub(crate) fn of<'a>(context: &SubjectContext<'a>, gate: &dyn Gate<'a>) -> Self {
        let allows = gate.allows(context.form_context());
        let allows = allows.map(|allowed| allowed.of(ONLY_SUBJECT));
        let mut wording = gate.wording(context);

        let errors = match allows {
            Some(allowed) => gate.likely_errors(context, allowed.up_to),
            None => &[],
        };
        if !errors.is_empty() {
            let numbers = text::join(errors.iter().map(|error| error.0), "or");
            wording.detail += &format!(" (likely error {numbers})");
        }

        Self {
            gate: gate.name(),
            title: gate.title(),
            object: gate.object(context),
            allows,
            detail: wording.detail,
            brief: wording.brief,
            cause: wording.cause,
            errors: errors.to_vec(),
            assumptions: wording.assumptions,
            conditions: wording.conditions,
            through: wording.through,
            stripped: wording.stripped,
        }
    }

    pub(crate) fn of_each<'a>(context: &SubjectContext<'a>, gates: &Gates<'a>) -> Vec<Self> {
        gates
            .iter()
            .map(|gate| Self::of(context, gate.as_ref()))
            .collect()
    }

    pub(crate) fn outcome(&self) -> Outcome {
        self.allows.map_or(Outcome::Skipped, Outcome::of)
    }

    /// The outcome for someone who needs no more than `level`. View does not limit a panel.
    pub(crate) fn outcome_for(&self, level: Level) -> Outcome {
        match self.allows {
            Some(allowed) if level == Level::View => allowed.reaches(level).into(),
            _ => self.outcome(),
        }
    }

    /// What the gate allows. One that does not apply sets no limit.
    pub(crate) fn allowed(&self) -> Answer {
        self.allows.unwrap_or(Answer::exactly(Level::Change))
    }
}

/// Joins the causes of those checks whose certainty of reaching `level` is `certainty`.
pub(crate) fn causes(checks: &[Check], level: Level, certainty: Certainty) -> String {
    let mut causes = OrderedSet::default();
    for check in checks {
        if check.allowed().reaches(level) == certainty {
            causes.insert(check.cause.as_str());
        }
    }
    let causes: Vec<&str> = causes.into_iter().collect();

    // For someone who sees nothing at all, the first cause is enough to act on.
    let is_denial = certainty == Certainty::Never && level == Level::View;
    if is_denial && causes.len() > 1 {
        let others = causes.len() - 1;
        let gates = text::count(others, "other gate");
        let block = text::agree(others, "blocks", "block");
        return format!("{} ({gates} also {block})", causes[0]);
    }
    causes.join(", and ")
}

//! The subjects who have more than an expectation allows, and the fixes that take that away.

use crate::access::explain;
use crate::analysis::fixes::{Fix, FixGoal};
use crate::analysis::revoke::{self, Ceiling};
use crate::edit;
use crate::model::{FieldId, Level, Model};
use crate::support::progress::{Cancelled, Progress};

/// How many sets of edits are measured for one subject. Each takes a comparison of the whole model.
const MOST_MEASURED: usize = 4;
const MOST_OFFERED: usize = 2;

/// What an expectation allows the subjects who break it.
#[derive(Clone)]
pub(super) struct Allowance {
    pub(super) at_least: Level,
    pub(super) at_most: Level,
    /// The fields of the row-level groups that `only` lists. Whoever they name may have more.
    pub(super) exempt_fields: Vec<FieldId>,
}

/// The subjects who have too much.
pub(crate) struct Excess {
    /// How many there are.
    pub(crate) count: usize,
    /// The fixes for those who have been tried.
    pub(crate) tried: Vec<SubjectFixes>,
    /// A goal for each of the first few.
    goals: Vec<FixGoal>,
    allowance: Allowance,
}

/// What takes the access away from one subject.
pub(crate) struct SubjectFixes {
    /// The subject's label.
    pub(crate) subject: String,
    pub(crate) fixes: Vec<Fix>,
    pub(crate) advice: Vec<String>,
}

impl Excess {
    pub(super) fn new(count: usize, goals: Vec<FixGoal>, allowance: Allowance) -> Self {
        Self {
            count,
            tried: Vec::new(),
            goals,
            allowance,
        }
    }

    /// Looks for fixes for up to `most` of the subjects.
    pub(super) fn find_fixes(
        &mut self,
        model: &Model,
        most: usize,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        for goal in self.goals.iter().take(most) {
            let ceiling = Ceiling {
                goal,
                at_most: self.allowance.at_most,
                exempt_fields: &self.allowance.exempt_fields,
            };
            let mut fixes = revoke::fixes_under(model, ceiling, MOST_MEASURED, progress)?;
            fixes.retain(|fix| leaves_enough(model, goal, fix, self.allowance.at_least));
            fixes.truncate(MOST_OFFERED);

            self.tried.push(SubjectFixes {
                subject: goal.subject.label().to_owned(),
                fixes,
                advice: revoke::advice_under(model, ceiling),
            });
        }
        Ok(())
    }
}

/// A fix that takes too much away would only make the expectation fail in the other direction.
fn leaves_enough(model: &Model, goal: &FixGoal, fix: &Fix, at_least: Level) -> bool {
    let Ok(edited) = edit::applied(model, &fix.edits) else {
        return false;
    };
    let Some(form) = edited.forms.get(&goal.form) else {
        return false;
    };

    let subject = goal.subject.as_in(&edited);
    explain::with_explainer(&edited, form, &goal.scenario, &subject, |explainer| {
        explainer.row(goal.row).answer.access >= at_least
    })
}

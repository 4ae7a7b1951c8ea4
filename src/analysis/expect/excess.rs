//! The subjects who have more than an expectation allows, and the fixes that take that away.

use crate::access::explain;
use crate::analysis::fixes::{Fix, FixGoal};
use crate::analysis::revoke::{self, Ceiling};
use crate::edit;
use crate::model::{FieldId, Level, Model};
use crate::support::progress::{Cancelled, Progress};

/// Fixes are sought for at most this many subjects in a whole file, since each search is slow.
const MOST_SUBJECTS_TRIED: usize = 12;

/// How many sets of edits are measured for one subject. Each takes a comparison of the whole model.
const MOST_MEASURED: usize = 4;
const MOST_OFFERED: usize = 2;

/// How many fields all those comparisons may go through between them. That takes some seconds.
const MOST_FIELDS_COMPARED: usize = 2_000_000;
/// Each time that a model has this many more subjects, comparing a field takes about once more as long.
const SUBJECTS_PER_COMPARISON: usize = 5_000;

/// How much searching for fixes a whole file gets. It depends on the model's size and not on the
/// clock, so that the same sources always give the same report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FixBudget {
    pub(super) subjects: usize,
    /// How many sets of edits are measured for each of them.
    measured: usize,
}

impl FixBudget {
    pub(super) fn of(model: &Model) -> Self {
        let subjects = model.users.len().max(model.groups.declared().len());
        Self::for_size(model.field_count(), subjects)
    }

    fn for_size(fields: usize, subjects: usize) -> Self {
        let cost = fields.max(1) * (1 + subjects / SUBJECTS_PER_COMPARISON);
        let comparisons = MOST_FIELDS_COMPARED / cost;
        Self {
            subjects: (comparisons / MOST_MEASURED).clamp(1, MOST_SUBJECTS_TRIED),
            measured: comparisons.clamp(1, MOST_MEASURED),
        }
    }
}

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
    /// The field or form that the fixes are for. With a pattern, it is the first of several.
    pub(crate) object: String,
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
    pub(super) fn new(
        count: usize,
        object: String,
        goals: Vec<FixGoal>,
        allowance: Allowance,
    ) -> Self {
        Self {
            count,
            object,
            tried: Vec::new(),
            goals,
            allowance,
        }
    }

    pub(super) fn has_goals(&self) -> bool {
        !self.goals.is_empty()
    }

    /// Looks for fixes for up to `most` of the subjects.
    pub(super) fn find_fixes(
        &mut self,
        model: &Model,
        most: usize,
        budget: FixBudget,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        for goal in self.goals.iter().take(most) {
            let ceiling = Ceiling {
                goal,
                at_most: self.allowance.at_most,
                exempt_fields: &self.allowance.exempt_fields,
            };
            let mut fixes = revoke::fixes_under(model, ceiling, budget.measured, progress)?;
            fixes.retain(|fix| !fix.edits.is_empty());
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

#[cfg(test)]
mod tests {
    use super::FixBudget;

    #[test]
    fn the_largest_models_get_one_fix_for_one_subject() {
        let small = FixBudget::for_size(10_000, 2_000);
        assert_eq!([small.subjects, small.measured], [12, 4]);

        let large = FixBudget::for_size(350_000, 50_000);
        assert_eq!([large.subjects, large.measured], [1, 1]);
    }
}

//! For whom a filter surely acts, whatever the client sends.
//!
//! A finding is dropped only if a filter leaves no way round it. So a test that cannot be decided,
//! or one of a value that the client chooses, never counts as passed here.

use super::user_conditions::{ConditionalActions, OnRequests, UserConditions, WantedTest};
use crate::access::{FormAccess, SubjectSet};
use crate::model::{
    FieldId, Filter, Operand, OtherWrites, Qualification, SetField, Trigger, WorkflowBranch,
};

/// One filter, as it meets one operation.
#[derive(Clone, Copy)]
pub(super) struct FilterRun<'s, 'a> {
    pub(super) access: &'s FormAccess<'a>,
    pub(super) conditions: &'s UserConditions<'a>,
    pub(super) filter: &'s Filter,
    pub(super) trigger: Trigger,
    /// A field to which the operation is known to give a new value.
    pub(super) changed: Option<FieldId>,
}

impl FilterRun<'_, '_> {
    /// The subjects whose operation `branch` surely refuses.
    pub(super) fn surely_refuses(self, branch: ConditionalActions) -> SubjectSet {
        if !branch.raise_an_error() || self.filter.has_error_handler {
            return SubjectSet::Nobody;
        }
        self.surely_takes(branch)
    }

    /// The subjects for whom the filter surely replaces the value of `field`.
    pub(super) fn surely_replaces(self, field: FieldId) -> SubjectSet {
        if !replaces(self.filter, field) {
            return SubjectSet::Nobody;
        }
        if sets_in_both_branches(self.filter, field) {
            return everybody_if(self.filter.execution.fires_on(self.trigger));
        }

        let [if_branch, else_branch] = ConditionalActions::of(&self.filter.execution);
        if sets_in(self.filter, field, WorkflowBranch::Else) {
            self.surely_takes(else_branch)
        } else if sets_in(self.filter, field, WorkflowBranch::If) || !self.may_write_in_else() {
            self.surely_takes(if_branch)
        } else {
            SubjectSet::Nobody
        }
    }

    /// The subjects for whom the filter may make its assignments.
    pub(super) fn may_write(self) -> SubjectSet {
        if self.may_write_in_else() {
            return SubjectSet::Everybody;
        }
        let [branch, _] = ConditionalActions::of(&self.filter.execution);
        self.conditions.may_take(branch, OnRequests::Some)
    }

    /// A model need not say which branch an assignment is in. A filter needs an action for when
    /// Run If holds, so where it has no other, such an assignment is that action (assumed).
    fn may_write_in_else(self) -> bool {
        let execution = &self.filter.execution;
        let mut assignments = self.filter.set_fields.iter();
        let has_else = assignments.any(|set_field| set_field.branch == Some(WorkflowBranch::Else));
        execution.run_if.is_some() && (has_else || !execution.actions.is_empty())
    }

    /// A filter without triggers runs from a guide, which nothing is known to call.
    fn surely_takes(self, branch: ConditionalActions) -> SubjectSet {
        if !self.filter.execution.fires_on(self.trigger) {
            return SubjectSet::Nobody;
        }
        match branch.run_if {
            Some(condition) => self.surely_comes_out(condition, branch.outcome),
            None => everybody_if(branch.outcome),
        }
    }

    fn surely_comes_out(self, condition: &Qualification, outcome: bool) -> SubjectSet {
        let (terms, needs_all) = match condition {
            Qualification::And(terms) => (terms, outcome),
            Qualification::Or(terms) => (terms, !outcome),
            Qualification::Not(term) => return self.surely_comes_out(term, !outcome),
            Qualification::Test(test) => return self.surely_passes(WantedTest { test, outcome }),
            Qualification::External(_) | Qualification::Undecoded(_) => return SubjectSet::Nobody,
        };

        let mut subjects = everybody_if(needs_all);
        for term in terms {
            let passing = self.surely_comes_out(term, outcome);
            subjects = if needs_all {
                subjects.and(&passing)
            } else {
                subjects.or(&passing)
            };
        }
        subjects
    }

    fn surely_passes(self, wanted: WantedTest) -> SubjectSet {
        if let (Operand::Number(left), Operand::Number(right)) =
            (&wanted.test.left, &wanted.test.right)
        {
            return everybody_if(wanted.wants_equal() == Some(left == right));
        }

        if let Some((field, other)) = wanted.sent_field() {
            // `'TR.Pay' != $NULL$` is not such a test, since it misses a change that empties Pay.
            if self.changed == Some(field) && *other == Operand::Stored(field) {
                return everybody_if(wanted.wants_equal() == Some(false));
            }
            if !self.is_always_set_before(field) {
                return SubjectSet::Nobody;
            }
        }

        let opposite = WantedTest {
            outcome: !wanted.outcome,
            ..wanted
        };
        match self.conditions.passing_by_identity(opposite) {
            Some(failing) => SubjectSet::Everybody.without(&failing),
            None => SubjectSet::Nobody,
        }
    }

    /// Whether `flag` holds the server's word by now, and not the client's.
    fn is_always_set_before(self, flag: FieldId) -> bool {
        if self.conditions.flagged_groups(flag).is_empty() {
            return false;
        }
        let workflow = &self.access.model().workflow;
        workflow.filters_on(&self.access.form().name).any(|other| {
            other.enabled
                && sets_whatever_the_run_if(other, flag)
                && surely_runs_before(other, self.filter, self.trigger)
                && replaces(other, flag)
        })
    }
}

/// The order is not known within a guide, nor between filters that have the same number.
pub(super) fn surely_runs_before(first: &Filter, second: &Filter, trigger: Trigger) -> bool {
    first.execution.fires_on(trigger)
        && second.execution.fires_on(trigger)
        && first.execution.order < second.execution.order
}

/// A filter without triggers runs from a guide, which any operation may call.
pub(super) fn may_run_on(filter: &Filter, trigger: Trigger) -> bool {
    filter.execution.fires_on(trigger) || filter.execution.triggers.is_empty()
}

/// Whether a link or filter with these actions is known to write `field`.
pub(super) fn writes(set_fields: &[SetField], others: &OtherWrites, field: FieldId) -> bool {
    set_fields.iter().any(|set_field| set_field.target == field)
        || others
            .fields()
            .is_some_and(|fields| fields.contains(&field))
}

/// Whether the filter writes `field` with a value that is not made from the field itself, as a
/// trimmed one is.
fn replaces(filter: &Filter, field: FieldId) -> bool {
    let keeps_some = filter.set_fields.iter().any(|set_field| {
        let mut sources = set_field.sources.iter();
        set_field.target == field
            && sources.any(|source| source.form.is_none() && source.field == field)
    });
    !keeps_some && writes(&filter.set_fields, &filter.writes, field)
}

fn sets_in(filter: &Filter, field: FieldId, branch: WorkflowBranch) -> bool {
    let mut assignments = filter.set_fields.iter();
    assignments.any(|set_field| set_field.target == field && set_field.branch == Some(branch))
}

fn sets_in_both_branches(filter: &Filter, field: FieldId) -> bool {
    sets_in(filter, field, WorkflowBranch::If) && sets_in(filter, field, WorkflowBranch::Else)
}

/// Whether a filter that writes `field` does so each time it runs. Without a Run If, its
/// else-actions never run.
fn sets_whatever_the_run_if(filter: &Filter, field: FieldId) -> bool {
    sets_in_both_branches(filter, field)
        || (filter.execution.run_if.is_none() && !sets_in(filter, field, WorkflowBranch::Else))
}

fn everybody_if(holds: bool) -> SubjectSet {
    if holds {
        SubjectSet::Everybody
    } else {
        SubjectSet::Nobody
    }
}

//! A link or filter of one form as both models have it, and for whom it may now act differently.

use super::condition_inputs::ConditionInputs;
use crate::access::SubjectSet;
use crate::model::{ActiveLink, Execution, Filter, Name, OtherWrites, SetField, WorkflowAction};

/// What an enabled link or filter does on one side.
#[derive(Clone, Copy)]
pub(super) struct StepDefinition<'a> {
    pub(super) execution: &'a Execution,
    pub(super) set_fields: &'a [SetField],
    pub(super) writes: &'a OtherWrites,
    has_error_handler: bool,
}

impl<'a> StepDefinition<'a> {
    pub(super) fn of_link(link: &'a ActiveLink) -> Option<Self> {
        link.enabled.then_some(Self {
            execution: &link.execution,
            set_fields: &link.set_fields,
            writes: &link.writes,
            has_error_handler: false,
        })
    }

    pub(super) fn of_filter(filter: &'a Filter) -> Option<Self> {
        filter.enabled.then_some(Self {
            execution: &filter.execution,
            set_fields: &filter.set_fields,
            writes: &filter.writes,
            has_error_handler: filter.has_error_handler,
        })
    }

    pub(super) fn raises_error(self) -> bool {
        let mut actions = self.execution.all_actions();
        actions.any(|action| matches!(action, WorkflowAction::Error(_)))
    }

    /// Whether the two do the same, whatever their errors say.
    fn acts_like(self, other: Self) -> bool {
        let Execution {
            order,
            triggers,
            run_if,
            actions,
            else_actions,
        } = other.execution;
        let own = self.execution;

        own.order == *order
            && own.triggers == *triggers
            && own.run_if == *run_if
            && are_alike(&own.actions, actions)
            && are_alike(&own.else_actions, else_actions)
            && self.set_fields == other.set_fields
            && self.writes == other.writes
            && self.has_error_handler == other.has_error_handler
    }
}

fn are_alike(left: &[WorkflowAction], right: &[WorkflowAction]) -> bool {
    let mut pairs = left.iter().zip(right);
    left.len() == right.len()
        && pairs.all(|pair| match pair {
            (WorkflowAction::Error(_), WorkflowAction::Error(_)) => true,
            (left, right) => left == right,
        })
}

/// One link or filter, on the sides on which it is enabled.
pub(super) struct WorkflowStep<'a> {
    /// The name by which a guide calls it. A filter has none.
    pub(super) link_name: Option<&'a Name>,
    pub(super) old: Option<StepDefinition<'a>>,
    pub(super) new: Option<StepDefinition<'a>>,
    /// What its conditions read, on either side.
    pub(super) inputs: ConditionInputs,
    /// The subjects for whom it may run on either side.
    runs_for: SubjectSet,
    /// Those of them for whom it may not do the same on both sides, on some request.
    pub(super) affected: SubjectSet,
}

impl<'a> WorkflowStep<'a> {
    pub(super) fn new(
        link_name: Option<&'a Name>,
        old: Option<StepDefinition<'a>>,
        new: Option<StepDefinition<'a>>,
        runs_for: SubjectSet,
    ) -> Self {
        let mut inputs = ConditionInputs::default();
        for definition in old.iter().chain(&new) {
            if let Some(run_if) = &definition.execution.run_if {
                inputs.add(run_if);
            }
        }

        let is_unchanged = old.zip(new).is_some_and(|(old, new)| old.acts_like(new));
        let affected = if is_unchanged {
            SubjectSet::Nobody
        } else {
            runs_for.clone()
        };
        Self {
            link_name,
            old,
            new,
            inputs,
            runs_for,
            affected,
        }
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = StepDefinition<'a>> + use<'a> {
        self.old.into_iter().chain(self.new)
    }

    /// The actions of both branches, on both sides.
    pub(super) fn actions(&self) -> impl Iterator<Item = &'a WorkflowAction> + use<'a> {
        self.definitions()
            .flat_map(|definition| definition.execution.all_actions())
    }

    /// The assignments of both sides.
    pub(super) fn set_fields(&self) -> impl Iterator<Item = &'a SetField> + use<'a> {
        self.definitions()
            .flat_map(|definition| definition.set_fields)
    }

    /// Counts those of `subjects` as affected for whom it may run. Returns whether any is new.
    pub(super) fn affect(&mut self, subjects: SubjectSet) -> bool {
        let further = subjects.and(&self.runs_for).without(&self.affected);
        self.affected.add(&further);
        !further.is_empty()
    }
}

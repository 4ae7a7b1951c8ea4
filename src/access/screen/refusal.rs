//! The errors that workflow raises, and so refuses a save or what a button is for.

use super::effect::{Branch, Effect, LinkBranch};
use super::form_links::ActionKind;
use super::moment::{Moment, save_trigger};
use super::workflow_run::FormWorkflow;
use crate::access::scenario::Operation;
use crate::access::sets::{SubjectSet, Truth};
use crate::model::{ErrorMessage, Filter, Form, WorkflowAction};

/// One error that some subjects get, or may.
#[derive(Clone, Debug)]
pub(crate) struct Refusal<'a> {
    pub(crate) error: &'a ErrorMessage,
    pub(crate) raised_by: RaisedBy<'a>,
    pub(crate) possibly: SubjectSet,
    /// These are refused for certain, by this error or by the one in the other branch.
    pub(crate) surely: SubjectSet,
}

#[derive(Clone, Debug)]
pub(crate) enum RaisedBy<'a> {
    /// The branch that has the error, and then those that led to it.
    Link(Vec<LinkBranch<'a>>),
    Filter(&'a Filter, Branch),
    /// A filter on a member of the join. Its condition is about that form's fields.
    MemberFilter(&'a Filter, &'a str),
}

/// Every error that can stop a save.
pub(super) fn of_save<'a>(workflow: &FormWorkflow<'a>) -> Vec<Refusal<'a>> {
    let conditions = &workflow.conditions;
    let trigger = save_trigger(conditions.operation);
    let form = conditions.form();

    let mut refusals = of_links(workflow.on_trigger(ActionKind::RaisesError, trigger));
    for filter in filters_on_save(workflow, &form.name) {
        let holds = conditions.run_if(
            filter.execution.run_if.as_ref(),
            Moment::of_filter(&filter.execution),
        );
        refusals.extend(of_filter(filter, &holds));
    }

    // A change to a join is a change to its members, while a submit to it stores nothing.
    if conditions.operation == Operation::Existing {
        for member in members(form) {
            for filter in filters_on_save(workflow, member) {
                for mut refusal in of_filter(filter, &Truth::UNDECIDED) {
                    refusal.raised_by = RaisedBy::MemberFilter(filter, member);
                    refusal.surely = SubjectSet::Nobody;
                    refusals.push(refusal);
                }
            }
        }
    }
    refusals
}

fn members(form: &Form) -> Vec<&str> {
    let Some(join) = &form.members else {
        return Vec::new();
    };
    let mut members = vec![join.primary.as_str(), join.secondary.as_str()];
    members.dedup();
    members
}

/// The enabled filters that fire on a save. One without triggers can be called from a guide.
fn filters_on_save<'a>(workflow: &FormWorkflow<'a>, form: &str) -> Vec<&'a Filter> {
    let trigger = save_trigger(workflow.conditions.operation);
    let model = workflow.conditions.model();

    let mut filters = Vec::new();
    for filter in model.workflow.filters_on(form) {
        let execution = &filter.execution;
        if filter.enabled && (execution.fires_on(trigger) || execution.triggers.is_empty()) {
            filters.push(filter);
        }
    }
    filters.sort_by_key(|filter| (filter.execution.order, &filter.name));
    filters
}

fn of_filter<'a>(filter: &'a Filter, holds: &Truth) -> Vec<Refusal<'a>> {
    let execution = &filter.execution;
    let can_be_certain = !filter.has_error_handler && !execution.triggers.is_empty();
    let refuses_either_way =
        first_error(&execution.actions).is_some() && first_error(&execution.else_actions).is_some();

    let mut refusals = Vec::new();
    for branch in Branch::BOTH {
        let Some(error) = first_error(branch.actions(execution)) else {
            continue;
        };
        let is_taken = branch.is_taken(holds);
        let surely = if !can_be_certain {
            SubjectSet::Nobody
        } else if refuses_either_way {
            is_taken.may_hold.clone()
        } else {
            is_taken.surely()
        };
        refusals.push(Refusal {
            error,
            raised_by: RaisedBy::Filter(filter, branch),
            possibly: is_taken.may_hold,
            surely,
        });
    }
    refusals
}

/// An error stops the actions after it.
fn first_error(actions: &[WorkflowAction]) -> Option<&ErrorMessage> {
    actions.iter().find_map(error_of)
}

fn error_of(action: &WorkflowAction) -> Option<&ErrorMessage> {
    match action {
        WorkflowAction::Error(error) => Some(error),
        _ => None,
    }
}

/// The errors among what some links do.
pub(crate) fn of_links(effect: Effect<'_>) -> Vec<Refusal<'_>> {
    // These get one error or another, though none of them for certain.
    let mut refused_either_way = SubjectSet::Everybody.without(&effect.may_do_nothing);
    for run in &effect.runs {
        refused_either_way = refused_either_way.without(&run.surely);
    }

    let mut refusals = Vec::new();
    for run in effect.runs {
        if let Some(error) = error_of(run.action) {
            refusals.push(Refusal {
                error,
                raised_by: RaisedBy::Link(run.path),
                surely: run
                    .surely
                    .or(&refused_either_way.clone().and(&run.possibly)),
                possibly: run.possibly,
            });
        }
    }
    refusals
}

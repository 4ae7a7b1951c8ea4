//! What running some workflow can come to: which actions may have run, and for whom.

use std::ptr;

use super::moment::Moment;
use crate::access::sets::{SubjectSet, Truth};
use crate::model::{ActiveLink, Execution, WorkflowAction};

/// One of the two lists of actions that a Run If chooses between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Branch {
    If,
    Else,
}

impl Branch {
    pub(crate) const BOTH: [Self; 2] = [Self::If, Self::Else];

    pub(crate) fn actions(self, execution: &Execution) -> &[WorkflowAction] {
        match self {
            Self::If => &execution.actions,
            Self::Else => &execution.else_actions,
        }
    }

    /// For whom this branch is taken, given for whom Run If `holds`.
    pub(crate) fn is_taken(self, holds: &Truth) -> Truth {
        match self {
            Self::If => holds.clone(),
            Self::Else => holds.clone().not(),
        }
    }
}

/// A branch of a link on the way to an action.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkBranch<'a> {
    pub(crate) link: &'a ActiveLink,
    pub(crate) branch: Branch,
    pub(crate) moment: Moment,
}

/// An action that runs for some subjects, or may.
#[derive(Clone, Debug)]
pub(crate) struct ActionRun<'a> {
    pub(crate) action: &'a WorkflowAction,
    /// The branch that has the action, and then those that led to it. The last is of the link that
    /// a trigger fired. Where several ways lead to the action, this is the first.
    pub(crate) path: Vec<LinkBranch<'a>>,
    /// For these it may have run, and not have been undone.
    pub(crate) possibly: SubjectSet,
    /// For these it ran for certain.
    pub(crate) surely: SubjectSet,
}

/// The actions of one kind that some workflow may take.
#[derive(Clone, Debug)]
pub(crate) struct Effect<'a> {
    /// In the order in which they run.
    pub(crate) runs: Vec<ActionRun<'a>>,
    /// The subjects for whom it may be that none of them runs.
    pub(crate) may_do_nothing: SubjectSet,
}

impl<'a> Effect<'a> {
    pub(crate) const NOTHING: Self = Self {
        runs: Vec::new(),
        may_do_nothing: SubjectSet::Everybody,
    };

    pub(super) fn of_action(action: &'a WorkflowAction) -> Self {
        let run = ActionRun {
            action,
            path: Vec::new(),
            possibly: SubjectSet::Everybody,
            surely: SubjectSet::Everybody,
        };
        Self {
            runs: vec![run],
            may_do_nothing: SubjectSet::Nobody,
        }
    }

    /// Goes on with `next`, whose actions undo these. The last change wins (assumed).
    pub(super) fn replace_with(&mut self, next: Self) {
        for run in &mut self.runs {
            run.possibly = run.possibly.clone().and(&next.may_do_nothing);
        }
        self.runs.retain(|run| !run.possibly.is_empty());
        self.add(next);
    }

    /// Goes on with `next`, and keeps the actions of both.
    pub(super) fn add(&mut self, next: Self) {
        self.may_do_nothing = next.may_do_nothing.and(&self.may_do_nothing);
        for run in next.runs {
            self.add_run(run);
        }
    }

    /// An action is listed once however often it runs, so that nested guides cannot multiply the list.
    fn add_run(&mut self, run: ActionRun<'a>) {
        let Some(position) = self
            .runs
            .iter()
            .position(|own| ptr::eq(own.action, run.action))
        else {
            self.runs.push(run);
            return;
        };
        let earlier = self.runs.remove(position);
        let is_surer = earlier.surely.is_empty() && !run.surely.is_empty();
        self.runs.push(ActionRun {
            action: run.action,
            path: if is_surer { run.path } else { earlier.path },
            possibly: earlier.possibly.or(&run.possibly),
            surely: earlier.surely.or(&run.surely),
        });
    }

    /// This effect where `happens` is true, and nothing where it is false.
    pub(super) fn only_if(self, happens: &Truth) -> Self {
        Self::either(happens, self, Self::NOTHING)
    }

    /// The first effect where `holds` is true, the second where it is false, and either where it is
    /// undecided.
    pub(super) fn either(holds: &Truth, if_so: Self, if_not: Self) -> Self {
        let mut either = Self {
            runs: Vec::new(),
            may_do_nothing: SubjectSet::Nobody,
        };
        either.add_branch(if_so, holds);
        either.add_branch(if_not, &holds.clone().not());
        either
    }

    fn add_branch(&mut self, branch: Self, is_taken: &Truth) {
        self.may_do_nothing
            .add(&branch.may_do_nothing.and(&is_taken.may_hold));
        for mut run in branch.runs {
            run.possibly = run.possibly.and(&is_taken.may_hold);
            run.surely = run.surely.without(&is_taken.may_fail);
            if !run.possibly.is_empty() {
                self.add_run(run);
            }
        }
    }

    /// Records that all of the actions are reached through `branch`.
    pub(super) fn through(mut self, branch: LinkBranch<'a>) -> Self {
        for run in &mut self.runs {
            run.path.push(branch);
        }
        self
    }
}

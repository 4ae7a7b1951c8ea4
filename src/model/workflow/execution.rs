//! What active links and filters have in common: when they fire, what they test and what they do.

use super::action::WorkflowAction;
use super::qualification::Qualification;
use super::trigger::Trigger;

/// When a link or filter fires, and what it then does apart from Set Fields.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Execution {
    /// On one trigger, a lower order runs first.
    pub(crate) order: u32,
    /// Without any, it runs only when a guide calls it.
    pub(crate) triggers: Vec<Trigger>,
    /// `None` is always true.
    pub(crate) run_if: Option<Qualification>,
    /// What it does when Run If holds.
    pub(crate) actions: Vec<WorkflowAction>,
    pub(crate) else_actions: Vec<WorkflowAction>,
}

impl Execution {
    pub(crate) fn fires_on(&self, trigger: Trigger) -> bool {
        self.triggers.contains(&trigger)
    }

    /// The actions of both branches.
    pub(crate) fn all_actions(&self) -> impl Iterator<Item = &WorkflowAction> {
        self.actions.iter().chain(&self.else_actions)
    }
}

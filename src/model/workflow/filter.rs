//! Filters.

use super::action::{SetField, WorkflowAction};
use super::execution::Execution;
use super::index::OnForms;
use super::other_writes::OtherWrites;
use crate::model::catalog::Keyed;
use crate::model::name::Name;

/// Workflow that runs on the server, as an administrator. It has no permission list.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filter {
    pub(crate) name: Name,
    pub(crate) forms: Vec<Name>,
    pub(crate) enabled: bool,
    /// Another filter is told of this one's errors, and may let the save go through.
    pub(crate) has_error_handler: bool,
    pub(crate) execution: Execution,
    pub(crate) set_fields: Vec<SetField>,
    pub(crate) writes: OtherWrites,
}

impl Filter {
    /// Whether it raises an error or writes a field. A model keeps no other filters.
    pub(crate) fn bears_on_access(&self) -> bool {
        let mut actions = self.execution.all_actions();
        !self.set_fields.is_empty()
            || !self.writes.is_empty()
            || actions.any(|action| matches!(action, WorkflowAction::Error(_)))
    }
}

impl Keyed for Filter {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

impl OnForms for Filter {
    fn forms(&self) -> &[Name] {
        &self.forms
    }
}

//! When a link or filter fires and what it does, checked against what its kind can do.

use super::resolver::Resolver;
use super::run_if::{self, RunIfOwner};
use crate::model::{Execution, Name, Trigger, WorkflowAction};
use crate::source::document::{ActionEntry, JsonPath, RunIf};
use crate::source::notes::LoadError;
use crate::support::word::{Word, words};

words! {
    WorkflowKind, "kind of workflow" {
        Link = "active_link" "active link",
        Filter = "filter" "filter",
    }
}

/// The parts of a link's or filter's entry that make its [`Execution`].
pub(super) struct ExecutionEntry<'a> {
    pub(super) kind: WorkflowKind,
    pub(super) name: &'a Name,
    pub(super) forms: &'a [Name],
    pub(super) order: u32,
    pub(super) on: Vec<Trigger>,
    pub(super) run_if: Option<RunIf>,
    pub(super) actions: Vec<ActionEntry>,
    pub(super) else_actions: Vec<ActionEntry>,
}

/// `path` is that of the link or filter.
pub(super) fn resolve(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: ExecutionEntry,
) -> Result<Execution, LoadError> {
    let ExecutionEntry {
        kind,
        name,
        forms,
        order,
        on,
        run_if,
        actions,
        else_actions,
    } = entry;
    let owner = RunIfOwner {
        noun: kind.label(),
        name,
        forms,
    };

    Ok(Execution {
        order,
        triggers: triggers(resolver, &path.key("on"), kind, name, on)?,
        run_if: run_if::resolve(resolver, path, &owner, run_if),
        actions: branch(resolver, &path.key("actions"), kind, name, actions)?,
        else_actions: branch(
            resolver,
            &path.key("else_actions"),
            kind,
            name,
            else_actions,
        )?,
    })
}

fn triggers(
    resolver: &mut Resolver,
    path: &JsonPath,
    kind: WorkflowKind,
    name: &Name,
    given: Vec<Trigger>,
) -> Result<Vec<Trigger>, LoadError> {
    let mut triggers = Vec::with_capacity(given.len());
    for trigger in given {
        let (fits, others) = match kind {
            WorkflowKind::Link => (trigger.fires_links(), "filters"),
            WorkflowKind::Filter => (trigger.fires_filters(), "active links"),
        };
        if !fits {
            let word = trigger.word();
            let cause = format!("the {kind} {name} cannot fire on \"{word}\": only {others} do");
            resolver.refuse_or_warn(path, cause, "that trigger is ignored")?;
        } else if !triggers.contains(&trigger) {
            triggers.push(trigger);
        }
    }
    Ok(triggers)
}

fn branch(
    resolver: &mut Resolver,
    path: &JsonPath,
    kind: WorkflowKind,
    name: &Name,
    entries: Vec<ActionEntry>,
) -> Result<Vec<WorkflowAction>, LoadError> {
    let mut actions = Vec::with_capacity(entries.len());
    for (position, ActionEntry(action)) in entries.into_iter().enumerate() {
        if kind == WorkflowKind::Filter
            && let Some(deed) = needs_a_screen(&action)
        {
            let cause = format!("the filter {name} cannot {deed}: only active links do");
            resolver.refuse_or_warn(&path.nth(position), cause, "that action is ignored")?;
        } else {
            actions.push(action);
        }
    }
    Ok(actions)
}

/// What `action` does, if only a client can do that.
fn needs_a_screen(action: &WorkflowAction) -> Option<&'static str> {
    match action {
        WorkflowAction::ChangeField(_) => Some("change how a field is displayed"),
        WorkflowAction::OpenForm(_) => Some("open a form"),
        WorkflowAction::FireLinks { .. } => Some("fire active links"),
        WorkflowAction::Error(_) | WorkflowAction::CallGuide(_) | WorkflowAction::Jump(_) => None,
    }
}

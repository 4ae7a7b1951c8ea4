//! What a screen answer could not consider. None of it changes a cell, so it has to be said.

use crate::access::membership::ONLY_SUBJECT;
use crate::access::screen::effect::ActionRun;
use crate::access::screen::form_links::ActionKind;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::gaps::screen_gap;
use crate::model::{FieldId, Trigger, WorkflowAction};
use crate::support::{OrderedSet, text};

const MOST_NAMED: usize = 3;

pub(super) fn of_field(screen: &FormScreen, field: FieldId) -> Vec<String> {
    let mut limits = Vec::from_iter(missing_from_sources(screen));

    let mut links = OrderedSet::default();
    for run in possible_runs(screen, ActionKind::ChangesAnyField) {
        links.insert(&run.path[0].link.name);
    }
    if !links.is_empty() {
        let names = text::some_of(&links, links.len(), MOST_NAMED);
        limits.push(format!(
            "{names} can hide, show or lock a field that is chosen at run time, which could be this one."
        ));
    }
    limits.extend(unknown_triggers(screen, field));
    limits.extend(unloaded_guides(screen));
    limits
}

pub(super) fn of_form(screen: &FormScreen) -> Vec<String> {
    let mut limits = Vec::from_iter(missing_from_sources(screen));
    limits.extend(unloaded_guides(screen));
    limits
}

fn missing_from_sources(screen: &FormScreen) -> Option<String> {
    screen_gap(screen.workflow.conditions.model(), [screen.form()])
}

/// Such a link counts as one that fires later, but it could fire as the form opens.
fn unknown_triggers(screen: &FormScreen, field: FieldId) -> Option<String> {
    let links = &screen.workflow.links;
    let mut names = OrderedSet::default();
    for kind in [
        ActionKind::HidesOrShows(field),
        ActionKind::LocksOrUnlocks(field),
    ] {
        for &index in links.having(kind) {
            let link = links.get(index);
            if link.execution.fires_on(Trigger::Other) {
                names.insert(&link.name);
            }
        }
    }
    if names.is_empty() {
        return None;
    }
    let names = text::some_of(&names, names.len(), MOST_NAMED);
    Some(format!(
        "{names} can change this field on a trigger that is not known."
    ))
}

fn unloaded_guides(screen: &FormScreen) -> Option<String> {
    let mut guides = OrderedSet::default();
    for run in possible_runs(screen, ActionKind::CallsUnloaded) {
        if let WorkflowAction::CallGuide(call) = run.action {
            guides.insert(&call.guide);
        }
    }
    if guides.is_empty() {
        return None;
    }
    let noun = text::agree(guides.len(), "guide", "guides");
    let names = text::some_of(&guides, guides.len(), MOST_NAMED);
    Some(format!(
        "Links call the {noun} {names}, which the sources lack in whole or in part."
    ))
}

/// The actions of one kind that may run for the subject, as the form opens or later.
fn possible_runs<'a>(screen: &FormScreen<'a>, kind: ActionKind) -> Vec<ActionRun<'a>> {
    let mut runs = screen.workflow.at_opening(kind).runs;
    runs.extend(screen.workflow.later(kind, |_| true).runs);
    runs.retain(|run| run.possibly.contains(ONLY_SUBJECT));
    runs
}

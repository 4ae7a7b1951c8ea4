//! Which of the definitions that only the screen answer reads are not the same in two models.
//!
//! A comparison of permissions evaluates none of them. It names them, so that its all-clear is not
//! taken to cover the screen.

use super::scope::DiffScope;
use super::undecided::FormView;
use super::workflow::PairedWorkflow;
use crate::model::{ActiveLink, Execution, Form, Name, ViewIndex};
use crate::support::text;

/// Says what has changed on the compared forms that both sides have, if anything has.
pub(super) fn clause(scope: DiffScope) -> Option<String> {
    let workflow = PairedWorkflow::new(scope.old, scope.new);
    let has_same_workflow = scope.old.workflow == scope.new.workflow;

    let mut views = false;
    let mut links = false;
    let mut filters = false;
    for form in scope.forms() {
        let Some((old, new)) = form.old.zip(form.new) else {
            continue;
        };
        views = views || have_other_views(old, new);
        if !has_same_workflow {
            links = links || have_other_link_actions(&workflow, form.name);
            let mut pairs = workflow.filters_on(new).into_iter();
            filters = filters || pairs.any(|filter| filter.old != filter.new);
        }
    }

    let mut changed = Vec::new();
    for (noun, has_changed) in [
        ("views", views),
        ("link actions", links),
        ("filters", filters),
    ] {
        if has_changed {
            changed.push(noun);
        }
    }
    if changed.is_empty() {
        return None;
    }
    Some(format!(
        "{} have changed, which only diff --screen compares",
        text::join(changed, "and")
    ))
}

/// Whether a view hides, locks or saves anything differently. A label or a box decides nothing.
fn have_other_views(old: &Form, new: &Form) -> bool {
    if std::ptr::eq(old, new) {
        return false;
    }
    if old.no_save != new.no_save {
        return true;
    }
    if !old.has_display_properties() && !new.has_display_properties() {
        return false;
    }
    if old.views.len() != new.views.len() {
        return true;
    }

    for view in (0..new.views.len().max(1)).map(ViewIndex) {
        let before = FormView { form: old, view };
        let after = FormView { form: new, view };
        for field in new.fields() {
            let id = field.id;
            if old.field(id).is_some()
                && (before.restricts_more_than(after, id) || after.restricts_more_than(before, id))
            {
                return true;
            }
        }
    }
    false
}

fn have_other_link_actions(workflow: &PairedWorkflow, form: &Name) -> bool {
    let mut has_actions = false;
    let mut has_other_inputs = false;
    for link in workflow.links_on(form) {
        let old = link.old.and_then(with_actions);
        let new = link.new.and_then(with_actions);
        if old != new {
            return true;
        }
        has_actions |= new.is_some();
        has_other_inputs |= link.old != link.new && writes_fields(link.old, link.new);
    }

    // What a link writes, and what a guide calls, matters only to links that have actions.
    for guide in workflow.guides_on(form) {
        has_other_inputs |= guide.has_other_links();
    }
    has_actions && has_other_inputs
}

fn with_actions(link: &ActiveLink) -> Option<&Execution> {
    let has_actions = link.enabled && link.execution.all_actions().next().is_some();
    has_actions.then_some(&link.execution)
}

fn writes_fields(old: Option<&ActiveLink>, new: Option<&ActiveLink>) -> bool {
    old.iter()
        .chain(&new)
        .any(|link| !link.set_fields.is_empty() || !link.writes.is_empty())
}

//! The memberships that may change what links and filters do to a subject.
//!
//! No fix edits workflow. But workflow often tests for a group, or runs only for those on its list.

use super::joining::steps_into;
use super::remedies::{self, MOST_OF_A_KIND};
use crate::access::context::SubjectContext;
use crate::access::membership::ListOwner;
use crate::access::screen::form_links::ActionKind;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::property::Restriction;
use crate::access::screen::refusal::RaisedBy;
use crate::edit::Edit;
use crate::model::{ActiveLink, Execution, Field, WorkflowAction};
use crate::support::OrderedSet;

/// For the links that hide, show, lock or unlock `field`, or hide or show a container of it.
pub(super) fn for_display(
    screen: &FormScreen,
    context: &SubjectContext,
    field: &Field,
) -> Vec<Edit> {
    let mut kinds: Vec<ActionKind> = vec![
        Restriction::Hidden.changes_to(field.id),
        Restriction::Locked.changes_to(field.id),
    ];
    for container in screen.form().ancestors(field, screen.view()) {
        kinds.push(Restriction::Hidden.changes_to(container.id));
    }

    let links = &screen.workflow.links;
    let mut edits = OrderedSet::default();
    for kind in kinds {
        for index in links.leading_to(kind) {
            let link = links.get(index);
            edits.extend(to_pass_tests(screen, context, &link.execution));
            edits.extend(to_run(context, link));
        }
    }
    edits.into_iter().take(MOST_OF_A_KIND).collect()
}

/// For the links and filters that refuse a save.
pub(super) fn for_save(screen: &FormScreen, context: &SubjectContext) -> Vec<Edit> {
    let mut edits = OrderedSet::default();
    for refusal in screen.save_refusals() {
        if refusal.surely.is_empty() {
            continue;
        }
        match &refusal.raised_by {
            RaisedBy::Link(path) => {
                for step in path {
                    edits.extend(to_pass_tests(screen, context, &step.link.execution));
                }
            }
            RaisedBy::Filter(filter, _) => {
                edits.extend(to_pass_tests(screen, context, &filter.execution));
            }
            RaisedBy::MemberFilter(..) => {}
        }
    }
    edits.into_iter().take(MOST_OF_A_KIND).collect()
}

/// Steps into the groups that a Run If tests.
fn to_pass_tests(
    screen: &FormScreen,
    context: &SubjectContext,
    execution: &Execution,
) -> Vec<Edit> {
    let Some(run_if) = &execution.run_if else {
        return Vec::new();
    };
    let groups = screen.workflow.conditions.tested_groups(run_if);
    let steps = groups.into_iter().map(|group| steps_into(context, group));
    steps.flatten().collect()
}

/// Steps onto the list of `link`, and onto those of the guides that it calls.
fn to_run(context: &SubjectContext, link: &ActiveLink) -> Vec<Edit> {
    let listed = link.permissions.iter().copied();
    let mut edits = remedies::for_holding(context, listed, ListOwner::link(link));
    for action in link.execution.all_actions() {
        if let WorkflowAction::CallGuide(call) = action
            && let Some(guide) = context.model().workflow.guides.get(&call.guide)
        {
            let listed = guide.permissions.grantees();
            edits.extend(remedies::for_holding(
                context,
                listed,
                ListOwner::guide(guide),
            ));
        }
    }
    edits
}

//! Finds active links that run for a user for whom their Set Fields action cannot work.

use super::defeated_grants::is_writable;
use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::field_names;
use crate::access::{FormAccess, WorkflowField};
use crate::model::{ActiveLink, Name};
use crate::support::{OrderedSet, text};

/// The targets that some link cannot set, and those links.
#[derive(Default)]
struct BlockedAssignments<'a> {
    targets: AffectedFields<'a>,
    links: OrderedSet<&'a Name>,
}

pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let form = access.form();
    let mut blocked = BlockedAssignments::default();
    for link in access.model().workflow.links_on(&form.name) {
        check_link(access, link, &mut blocked);
    }

    let links_run = match blocked.links.len() {
        0 => return,
        1 => format!("{} runs", blocked.links[0]),
        count => format!("{} run", text::count(count, "active link")),
    };
    let message = format!(
        "On {}, {links_run} for {} but cannot set {}.",
        form.name,
        findings.names(&blocked.targets.subjects),
        field_names(&blocked.targets.fields),
    );
    let object = FindingObject::Form(form);
    let finding = findings
        .add_on_fields(Rule::SetFieldsBlocked, object, &blocked.targets, message)
        .name_subjects();
    finding.links = blocked.links.into_iter().cloned().collect();
}

fn check_link<'a>(
    access: &FormAccess<'a>,
    link: &'a ActiveLink,
    blocked: &mut BlockedAssignments<'a>,
) {
    if link.set_fields.is_empty() {
        return;
    }
    let runs_for = access.runs(link).always;
    if runs_for.is_empty() {
        return;
    }

    for assignment in access.assignments(link) {
        let WorkflowField::Own(target) = assignment.target else {
            continue;
        };
        let may_work_for = access.arrives(&assignment).possibly;
        let fails_for = runs_for.clone().without(&may_work_for);

        // No grant would help where nobody can write.
        if !fails_for.is_empty() && is_writable(access, target) {
            blocked.targets.add(target, &fails_for);
            blocked.links.insert(&link.name);
        }
    }
}

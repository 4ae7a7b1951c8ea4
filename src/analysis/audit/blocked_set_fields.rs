//! Finds active links that run for a user for whom their Set Fields action cannot work.

use super::defeated_grants::{is_writable, writers_by_name};
use super::finding::{AffectedFields, Finding, FindingList};
use super::id::FindingObject;
use super::minor::MinorCause;
use super::rule::Rule;
use super::scratch::is_scratch;
use super::wording::field_names;
use crate::access::{FormAccess, SubjectSet, WorkflowField, gates};
use crate::model::{ActiveLink, Field, Form, FormType, Name};
use crate::support::{OrderedSet, text};

/// The targets that some link cannot set, and those links.
#[derive(Default)]
struct BlockedAssignments<'a> {
    targets: AffectedFields<'a>,
    links: OrderedSet<&'a Name>,
    /// Whether one of the links has a condition, which may keep it from running.
    has_run_if: bool,
}

/// A form's blocked assignments, by the kind of their target.
#[derive(Default)]
struct BlockedOnForm<'a> {
    data: BlockedAssignments<'a>,
    scratch: BlockedAssignments<'a>,
}

pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let form = access.form();
    let mut blocked = BlockedOnForm::default();
    for link in access.model().workflow.links_on(&form.name) {
        check_link(access, link, &mut blocked);
    }

    if !blocked.data.links.is_empty() {
        report(form, blocked.data, findings);
    }
    if !blocked.scratch.links.is_empty() {
        let finding = report(form, blocked.scratch, findings);
        finding.mark_minor(MinorCause::BlockedScratchTarget, &form.name);
    }
}

fn report<'f>(
    form: &Form,
    blocked: BlockedAssignments,
    findings: &'f mut FindingList,
) -> &'f mut Finding {
    let count = blocked.links.len();
    let links = match count {
        1 => blocked.links[0].to_string(),
        _ => text::count(count, "active link"),
    };
    let run = if blocked.has_run_if {
        "may run"
    } else {
        text::agree(count, "runs", "run")
    };
    let mut message = format!(
        "On {}, {links} {run} for {} but cannot set {}.",
        form.name,
        findings.names(&blocked.targets.subjects),
        field_names(&blocked.targets.fields),
    );
    if blocked
        .targets
        .fields
        .iter()
        .any(|field| field.any_user_submit)
    {
        message.push_str(" On a new request, Allow Any User to Submit may let a value through.");
    }

    let object = FindingObject::Form(form);
    let finding = findings.add_on_fields(Rule::SetFieldsBlocked, object, &blocked.targets, message);
    finding.links = blocked.links.into_iter().cloned().collect();
    finding.name_subjects()
}

/// The subjects for whom `link` runs, but cannot set one of its targets.
pub(super) fn blocked_subjects<'a>(access: &FormAccess<'a>, link: &'a ActiveLink) -> SubjectSet {
    let mut blocked = BlockedOnForm::default();
    check_link(access, link, &mut blocked);
    let on_data = blocked.data.targets.subjects;
    on_data.or(&blocked.scratch.targets.subjects)
}

fn check_link<'a>(access: &FormAccess<'a>, link: &'a ActiveLink, blocked: &mut BlockedOnForm<'a>) {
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
        if fails_for.is_empty() || !is_writable(access, target) {
            continue;
        }
        let fails_for = fails_for.without(&excused(access, target));
        if fails_for.is_empty() {
            continue;
        }

        let of_kind = if is_scratch(target) {
            &mut blocked.scratch
        } else {
            &mut blocked.data
        };
        of_kind.targets.add(target, &fails_for);
        of_kind.links.insert(&link.name);
        of_kind.has_run_if |= link.execution.run_if.is_some();
    }
}

/// The subjects for whom it is no fault of the link or of the list that `target` is not set.
fn excused<'a>(access: &FormAccess<'a>, target: &'a Field) -> SubjectSet {
    // A display-only form has no existing requests, and on a new one this switch stands in for
    // the grant (assumed).
    if access.form().form_type == FormType::DisplayOnly && target.any_user_submit {
        return SubjectSet::Everybody;
    }

    // Those who lack a write licence could save no value, whether or not a link had set it. That
    // is worth telling only of those who were picked out to change the field.
    let licensed = access.answers_at(target, &[gates::license::NAME]).change;
    let granted = access.delivered(&target.permissions).change;
    let unlicensed = granted.possibly.without(&licensed.possibly);
    if unlicensed.is_empty() {
        return unlicensed;
    }
    unlicensed.without(&writers_by_name(access, target))
}

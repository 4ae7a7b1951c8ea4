//! Finds empty permission lists, which leave a form, field or active link to administrators alone.

use super::finding::{AffectedFields, FindingList};
use super::rule::Rule;
use super::wording::{MAX_NAMED, field_names};
use crate::access::{FormAccess, SubjectBounds};
use crate::support::text;

/// Adds at most one finding. If the form's own list is empty, the other lists make no difference.
pub(super) fn find(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    if access.form().permissions.is_empty() {
        report_form(access, findings);
    } else {
        find_fields_and_links(access, can_open, findings);
    }
}

fn report_form(access: &FormAccess, findings: &mut FindingList) {
    let message = format!(
        "The list of the form {} is empty, so only administrators can open it.",
        access.form().name
    );
    let enabled = access.population().enabled.clone();
    let shut_out = enabled.without(&access.admins().possibly);
    findings.add(Rule::AdminOnly, &shut_out, message);
}

fn find_fields_and_links(
    access: &FormAccess,
    can_open: &SubjectBounds,
    findings: &mut FindingList,
) {
    let form = access.form();
    let fields: Vec<_> = form
        .fields()
        .iter()
        .filter(|field| field.permissions.is_empty())
        .collect();
    let mut links = Vec::new();
    for link in access.model().workflow.links_on(&form.name) {
        if link.enabled && link.permissions.is_empty() {
            links.push(link.name.clone());
        }
    }

    let mut objects = Vec::new();
    if !fields.is_empty() {
        objects.push(field_names(&fields));
    }
    if !links.is_empty() {
        let noun = text::agree(links.len(), "link", "links");
        let names = text::some(&links, MAX_NAMED);
        objects.push(format!("the active {noun} {names}"));
    }
    if objects.is_empty() {
        return;
    }

    let objects = objects.join(", and ");
    let message = format!("On {}, only administrators have {objects}.", form.name);
    let subjects = can_open.always.clone().without(&access.admins().possibly);
    let affected = AffectedFields { fields, subjects };
    let finding = findings.add_on_fields(Rule::AdminOnly, &affected, message);
    finding.links = links;
}

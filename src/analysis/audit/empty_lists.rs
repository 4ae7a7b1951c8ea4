//! Finds empty permission lists, which leave a form, field or active link to administrators alone.

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::minor::MinorCause;
use super::rule::Rule;
use super::scratch::is_scratch;
use super::wording::{MAX_NAMED, admins_of, field_names};
use crate::access::{FormAccess, SubjectBounds};
use crate::model::{Field, FieldMode, Form};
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
        "The list of the form {} is empty, so only {} can open it.",
        access.form().name,
        admins_of(&[access.form()]),
    );
    let enabled = access.population().enabled.clone();
    let shut_out = enabled.without(&access.admins().possibly);
    let object = FindingObject::Form(access.form());
    findings.add(Rule::AdminOnly, object, &shut_out, message);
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
    let admins = admins_of(&[form]);
    let mut message = format!("On {}, only {admins} have {objects}.", form.name);
    let open_fields = open_to_submitters(form, &fields);
    if !open_fields.is_empty() {
        message.push_str(&format!(
            " Allow Any User to Submit still lets others set {} on a new request.",
            field_names(&open_fields)
        ));
    }

    let subjects = can_open.always.clone().without(&access.admins().possibly);
    let guards_data = fields
        .iter()
        .any(|field| form.stores(field) && !is_scratch(field));
    let affected = AffectedFields { fields, subjects };
    let object = FindingObject::Form(access.form());
    let finding = findings.add_on_fields(Rule::AdminOnly, object, &affected, message);
    if !guards_data && links.is_empty() {
        finding.mark_minor(MinorCause::AdminOnlyWithoutData, &form.name);
    }
    finding.links = links;
}

/// Those of `fields` that can be set on a new request without any grant.
fn open_to_submitters<'a>(form: &Form, fields: &[&'a Field]) -> Vec<&'a Field> {
    let mut open = fields.to_vec();
    open.retain(|field| {
        field.any_user_submit && form.stores(field) && field.mode != FieldMode::System
    });
    open
}

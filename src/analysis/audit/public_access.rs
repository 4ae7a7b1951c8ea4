//! Finds grants to Public that give more than is probably meant.
//!
//! Administrators have this access anyway, so they do not count among the users who are touched.

use super::defeated_grants::is_writable;
use super::finding::{AffectedFields, Finding, FindingList};
use super::id::FindingObject;
use super::minor::MinorCause;
use super::rule::Rule;
use super::scratch::{is_core, is_default_grant, is_scratch};
use super::wording::field_names;
use crate::access::{FormAccess, SubjectBounds};
use crate::model::{Field, FieldId, Form, FormType, Grant, Grantee, Level, State, Visibility};
use crate::support::text;

const INSTANCE_ID: FieldId = FieldId(179);

pub(super) fn find(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    find_public_change(access, findings);
    find_hidden_form(access, can_open, findings);
}

/// Public is granted Change on stored fields that can be written on an existing request.
fn find_public_change(access: &FormAccess, findings: &mut FindingList) {
    if access.model().maximum(Grantee::PUBLIC, None) != Level::Change {
        return;
    }

    let form = access.form();
    let mut data = AffectedFields::default();
    let mut scratch = AffectedFields::default();
    for field in form.fields() {
        if field.permissions.get(Grantee::PUBLIC) == Some(Grant::Change)
            && form.stores(field)
            && is_writable(access, field)
        {
            let writers = access.answers_ignoring_containers(field).change.on_some;
            let affected = if is_scratch(field) {
                &mut scratch
            } else {
                &mut data
            };
            affected.fields.push(field);
            affected
                .subjects
                .add(&writers.without(&access.admins().always));
        }
    }

    if !data.is_empty() {
        report_public_change(form, &data, &scratch.fields, findings);
    } else if !scratch.is_empty() {
        let finding = report_public_change(form, &scratch, &[], findings);
        finding.mark_minor(MinorCause::PublicChangeOnScratch, &form.name);
    }
}

fn report_public_change<'f>(
    form: &Form,
    affected: &AffectedFields,
    scratch: &[&Field],
    findings: &'f mut FindingList,
) -> &'f mut Finding {
    // A form's own fields say more about what is at stake than those that BMC puts there.
    let mut fields = affected.fields.clone();
    fields.sort_by_key(|field| is_core(field) || field.id == INSTANCE_ID);

    let mut message = format!(
        "Public is granted Change on {} of {}",
        field_names(&fields),
        form.name
    );
    if !scratch.is_empty() {
        let count = text::count(scratch.len(), "scratch field");
        message.push_str(&format!(", and on {count}"));
    }
    message.push('.');
    if form.permissions.get(Grantee::PUBLIC).is_none() {
        message.push_str(" The form itself is not granted to Public.");
    }

    let object = FindingObject::Form(form);
    let finding = findings.add_on_fields(Rule::PublicChange, object, affected, message);
    for field in scratch {
        finding
            .places
            .push(format!("the scratch field {}", field.name));
    }
    finding
}

/// The form is Hidden for Public. That sounds like protection, but it lets everyone open the form.
fn find_hidden_form(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    let form = access.form();
    if form.permissions.get(Grantee::PUBLIC) != Some(Visibility::Hidden) {
        return;
    }

    // A dialog has to be Hidden for those who use it, and has no requests to give away.
    if form.form_type == FormType::DisplayOnly {
        return;
    }

    let mut public_fields = Vec::new();
    let mut has_public_data = false;
    for field in form.fields() {
        if form.stores(field)
            && let Some(grant) = field.permissions.get(Grantee::PUBLIC)
        {
            public_fields.push(field);
            has_public_data |= !is_default_grant(field, Grantee::PUBLIC, grant);
        }
    }
    let exposure = what_public_gets(form, &public_fields);

    let application = access.model().application(form.application.as_ref());
    let condition = match application {
        Some(application) if *application.state() == State::Maintenance => {
            format!(" once {} leaves Maintenance", application.name)
        }
        _ => String::new(),
    };

    let message = format!(
        "{} is Hidden for Public: anyone can open it by URL{condition}, {exposure}.",
        form.name
    );
    let subjects = can_open.always.clone().without(&access.admins().always);
    let object = FindingObject::Form(form);
    let finding = findings.add(Rule::HiddenFormOpenToPublic, object, &subjects, message);
    if !has_public_data {
        finding.mark_minor(MinorCause::HiddenFormWithoutPublicData, &form.name);
    }
}

/// The end of a sentence about a form on which Public is granted these stored `fields`.
fn what_public_gets(form: &Form, fields: &[&Field]) -> String {
    if fields.is_empty() {
        return "though Public is granted none of its stored fields".to_owned();
    }

    let granted = format!(
        "and Public is granted {}",
        text::count(fields.len(), "stored field")
    );
    let request_id = form.field(FieldId::REQUEST_ID);
    if request_id.is_some_and(|field| field.permissions.get(Grantee::PUBLIC).is_none()) {
        return format!("{granted}, but not Request ID, which decides who sees a request");
    }
    granted
}

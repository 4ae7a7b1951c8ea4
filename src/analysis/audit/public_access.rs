//! Finds grants to Public that give more than is probably meant.
//!
//! Administrators have this access anyway, so they do not count among the users who are touched.

use super::defeated_grants::is_writable;
use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::field_names;
use crate::access::{FormAccess, SubjectBounds, SubjectSet};
use crate::model::{Grant, Grantee, Level, State, Visibility};
use crate::support::text;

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
    let mut fields = Vec::new();
    let mut writers = SubjectSet::Nobody;
    for field in form.fields() {
        if field.permissions.get(Grantee::PUBLIC) == Some(Grant::Change)
            && form.stores(field)
            && is_writable(access, field)
        {
            fields.push(field);
            writers.add(&access.answers_ignoring_containers(field).change.on_some);
        }
    }
    if fields.is_empty() {
        return;
    }

    let names = field_names(&fields);
    let message = format!("Public is granted Change on {names} of {}.", form.name);
    let subjects = writers.without(&access.admins().always);
    let affected = AffectedFields { fields, subjects };
    let object = FindingObject::Form(form);
    findings.add_on_fields(Rule::PublicChange, object, &affected, message);
}

/// The form is Hidden for Public. That sounds like protection, but it lets everyone open the form.
fn find_hidden_form(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    let form = access.form();
    if form.permissions.get(Grantee::PUBLIC) != Some(Visibility::Hidden) {
        return;
    }

    let public_fields = form
        .fields()
        .iter()
        .filter(|field| form.stores(field) && field.permissions.get(Grantee::PUBLIC).is_some())
        .count();
    let exposure = if public_fields == 0 {
        "though Public is granted none of its stored fields".to_owned()
    } else {
        let fields = text::count(public_fields, "stored field");
        format!("and Public is granted {fields}")
    };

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
    findings.add(Rule::HiddenFormOpenToPublic, object, &subjects, message);
}

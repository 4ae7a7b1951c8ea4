//! Finds applications that are in Maintenance, and so are closed to everybody but administrators.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::admins_of;
use crate::access::{FormAccess, Population, SubjectSet};
use crate::model::{Form, Name, State};
use crate::support::text;

/// A finding is filed under `focus` if that form is in the application, and else under its first.
pub(super) fn find(users: &Population, focus: Option<&Form>, findings: &mut FindingList) {
    for application in users.model.applications.iter() {
        if *application.state() == State::Maintenance {
            report(users, &application.name, focus, findings);
        }
    }
}

fn report(
    users: &Population,
    application: &Name,
    focus: Option<&Form>,
    findings: &mut FindingList,
) {
    let all_forms = users.model.forms.iter();
    let forms: Vec<&Form> = all_forms
        .filter(|form| form.application.as_ref() == Some(application))
        .collect();

    let mut shut_out = SubjectSet::Nobody;
    for form in &forms {
        let access = FormAccess::any_request(users, form);
        shut_out.add(&users.enabled.clone().without(&access.admins().possibly));
    }

    let message = format!(
        "{application} is in Maintenance, so only {} can open its {}.",
        admins_of(&forms),
        text::count(forms.len(), "form")
    );
    let focus = focus.filter(|form| form.application.as_ref() == Some(application));
    let filed_under = focus.or(forms.first().copied());

    let object = FindingObject::Application(application);
    let finding = findings.add(Rule::InMaintenance, object, &shut_out, message);
    finding.places = forms
        .iter()
        .map(|form| format!("the form {}", form.name))
        .collect();
    finding.form = filed_under.map(|form| form.name.clone());
}

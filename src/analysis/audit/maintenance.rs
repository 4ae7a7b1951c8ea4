//! Finds applications that are in Maintenance, and so are closed to everybody but administrators.

use super::finding::FindingList;
use super::rule::Rule;
use crate::access::Population;
use crate::model::{Name, State};
use crate::support::text;

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    for application in users.model.applications.iter() {
        if *application.state() == State::Maintenance {
            report(users, &application.name, findings);
        }
    }
}

fn report(users: &Population, application: &Name, findings: &mut FindingList) {
    let all_forms = users.model.forms.iter();
    let forms: Vec<_> = all_forms
        .filter(|form| form.application.as_ref() == Some(application))
        .collect();

    let message = format!(
        "{application} is in Maintenance, so only administrators can open its {}.",
        text::count(forms.len(), "form")
    );
    let shut_out = users.enabled.clone().without(&users.administrators);
    let finding = findings.add(Rule::InMaintenance, &shut_out, message);
    finding.form = forms.first().map(|form| form.name.clone());
}

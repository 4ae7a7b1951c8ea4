//! Finds grants to groups on a form of a deployable application, which a server strips.

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::{MAX_NAMED, field_names};
use crate::access::{FormAccess, ListOwner};
use crate::edit::is_forbidden_grantee;
use crate::model::{Field, Grantee};
use crate::support::{OrderedSet, text};

/// Adds one finding for the form, however many of its lists have such a grant.
pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let form = access.form();
    let Some(application) = &form.application else {
        return;
    };

    let mut groups: OrderedSet<Grantee> = form.permissions.grantees().collect();
    groups.retain(|&grantee| is_forbidden_grantee(form, grantee));
    let mut places = Vec::new();
    if !groups.is_empty() {
        places.push("the form itself".to_owned());
    }

    let mut fields: Vec<&Field> = Vec::new();
    for field in form.fields() {
        let mut forbidden: Vec<Grantee> = field.permissions.grantees().collect();
        forbidden.retain(|&grantee| is_forbidden_grantee(form, grantee));
        if !forbidden.is_empty() {
            fields.push(field);
            groups.extend(forbidden);
        }
    }
    if groups.is_empty() {
        return;
    }
    if !fields.is_empty() {
        places.push(field_names(&fields));
    }

    let names: Vec<String> = groups
        .iter()
        .map(|&group| access.model().describe(group, None))
        .collect();
    let mut message = format!(
        "{} is in the deployable application {application}, but {} {} granted on {}. A server \
         strips such grants (warning 8984).",
        form.name,
        text::some(&names, MAX_NAMED),
        text::agree(groups.len(), "is", "are"),
        places.join(" and on "),
    );

    let holders = access.holding(groups, ListOwner::form(form)).always;
    let subjects = holders.and(&access.population().enabled);
    if !access.model().users.is_empty() && !subjects.is_empty() {
        let names = findings.names(&subjects);
        message.push_str(&format!(" While they stand, they reach {names}."));
    }

    let affected = AffectedFields { fields, subjects };
    let object = FindingObject::Form(form);
    let finding = findings.add_on_fields(Rule::GroupOnDeployableForm, object, &affected, message);
    finding.name_subjects().places = names;
}

//! Finds grants to a row-level group on a form that lacks the field which drives it.

use indexmap::IndexMap;

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::field_names;
use crate::access::{FormAccess, SubjectSet};
use crate::model::{Field, FieldId, Form, Grantee};

/// A row-level group that nobody can be in on this form.
#[derive(PartialEq, Eq, Hash)]
struct UndrivenGroup {
    grantee: Grantee,
    missing_field: FieldId,
}

/// Adds one finding for each such group on the form.
pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let form = access.form();

    // A group that only the form's own list names has no fields here.
    let mut granted_fields: IndexMap<UndrivenGroup, Vec<&Field>> = IndexMap::new();
    for grantee in form.permissions.grantees() {
        if let Some(group) = undriven_group(form, grantee) {
            granted_fields.insert(group, Vec::new());
        }
    }
    for field in form.fields() {
        for grantee in field.permissions.grantees() {
            if let Some(group) = undriven_group(form, grantee) {
                granted_fields.entry(group).or_default().push(field);
            }
        }
    }

    for (group, fields) in granted_fields {
        let name = access.model().describe(group.grantee, None);
        let objects = if fields.is_empty() {
            "the form".to_owned()
        } else {
            field_names(&fields)
        };
        let message = format!(
            "{} has no field {}, so the grant to {name} on {objects} reaches no real user.",
            form.name, group.missing_field,
        );
        let affected = AffectedFields {
            fields,
            subjects: SubjectSet::Nobody,
        };
        let object = FindingObject::GranteeOnForm(form, group.grantee);
        findings.add_on_fields(Rule::MissingRowField, object, &affected, message);
    }
}

fn undriven_group(form: &Form, grantee: Grantee) -> Option<UndrivenGroup> {
    let driving_field = grantee.group()?.driving_field()?;
    if form.field(driving_field).is_some() {
        return None;
    }
    Some(UndrivenGroup {
        grantee,
        missing_field: driving_field,
    })
}

//! Finds grants to a row-level group on a form that lacks the field which drives it.

use indexmap::IndexMap;

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::minor::MinorCause;
use super::rule::Rule;
use super::scratch::{is_default_grant, is_transient};
use super::wording::field_names;
use crate::access::{FormAccess, SubjectSet};
use crate::model::{Field, FieldId, Form, FormType, Grantee};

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
        let minor_cause = minor_cause(form, group.grantee, &fields);
        let affected = AffectedFields {
            fields,
            subjects: SubjectSet::Nobody,
        };
        let object = FindingObject::GranteeOnForm(form, group.grantee);
        let finding = findings.add_on_fields(Rule::MissingRowField, object, &affected, message);
        if let Some(cause) = minor_cause {
            finding.mark_minor(cause, &form.name);
        }
    }
}

/// Why the grants to `grantee` on `fields` hardly matter, if that is so.
fn minor_cause(form: &Form, grantee: Grantee, fields: &[&Field]) -> Option<MinorCause> {
    if form.permissions.get(grantee).is_some() {
        return None;
    }
    if fields.iter().all(|field| is_transient(form, field)) {
        return Some(MinorCause::UndrivenOnScratch);
    }

    // Other types of form get the default grants without all of the core fields.
    let are_defaults = fields.iter().all(|field| {
        let grant = field.permissions.get(grantee);
        grant.is_some_and(|grant| is_default_grant(field, grantee, grant))
    });
    if are_defaults && form.form_type != FormType::Regular {
        return Some(MinorCause::UndrivenByDefault);
    }
    None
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

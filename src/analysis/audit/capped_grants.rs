//! Finds Change grants to a group or role whose maximum is lower.

use indexmap::IndexMap;

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::field_names;
use crate::access::{FormAccess, ListOwner};
use crate::model::{Field, Grant, Grantee, Level};

/// Adds one finding for each such group or role on the form.
pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let model = access.model();
    let form = access.form();
    let application = form.application.as_ref();

    let mut capped: IndexMap<Grantee, Vec<&Field>> = IndexMap::new();
    for field in form.fields() {
        for (grantee, grant) in field.permissions.iter() {
            if grant == Grant::Change && model.maximum(grantee, application) < Level::Change {
                capped.entry(grantee).or_default().push(field);
            }
        }
    }

    for (grantee, fields) in capped {
        let message = format!(
            "{} is granted Change on {} of {}, but its maximum is {}.",
            model.describe(grantee, application),
            field_names(&fields),
            form.name,
            model.maximum(grantee, application),
        );
        let subjects = access.holding([grantee], ListOwner::form(form)).always;
        let affected = AffectedFields { fields, subjects };
        let object = FindingObject::GranteeOnForm(form, grantee);
        findings.add_on_fields(Rule::ChangeForViewGroup, object, &affected, message);
    }
}

//! An edit that takes something away, worded as something to do.

use crate::edit::{Edit, EditWording};
use crate::model::{FieldId, Grantee, Model, Name};

/// For example `take piet out of All Tenants`. A field's form is named unless it is `current_form`.
pub(super) fn step(model: &Model, edit: &Edit, current_form: &Name) -> String {
    let wording = EditWording::within(model);
    match edit {
        Edit::Membership { login, group, .. } => {
            format!("take {login} out of {}", wording.group(*group))
        }
        Edit::License { login, license } => format!("lower {login}'s licence to {license}"),
        Edit::FieldGrant {
            form,
            field,
            grantee,
            grant,
        } => {
            let grantee = wording.on_form(*grantee, form);
            let field = field_name(wording, form, *field, current_form);
            match grant {
                Some(grant) => format!("lower the grant to {grantee} on {field} to {grant}"),
                None => format!("remove the grant to {grantee} on {field}"),
            }
        }
        Edit::FormGrant { form, grantee, .. } => {
            let grantee = wording.on_form(*grantee, form);
            format!("remove the grant to {grantee} on the form {form}")
        }
        Edit::Mapping {
            application,
            role,
            state,
            group,
            ..
        } => {
            let role = wording.grantee(Grantee::Role(*role), Some(application));
            format!("unmap {role} from {} in {state}", wording.group(*group))
        }
        Edit::Inherit { object, .. } => format!("turn off static inheritance on {}", object.name()),
        Edit::AnyUserSubmit { form, field, .. } => {
            let field = field_name(wording, form, *field, current_form);
            format!("turn off Allow Any User to Submit on {field}")
        }
        other => wording.change(other),
    }
}

fn field_name(wording: EditWording, form: &Name, field: FieldId, current_form: &Name) -> String {
    let name = wording.field(form, field);
    if form == current_form {
        name
    } else {
        format!("{name} ({form})")
    }
}

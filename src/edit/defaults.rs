//! Resetting a permission list to the default permissions of its application.

use super::kinds::Edit;
use super::refusal::Refusal;
use crate::model::{Application, Field, Form, GridRow, Model};

/// The edits that replace the list of `form`, or of one of its fields, by the template.
pub(crate) fn reset_to_defaults(
    model: &Model,
    form: &Form,
    row: GridRow,
) -> Result<Vec<Edit>, Refusal> {
    let Some(application) = model.application(form.application.as_ref()) else {
        let reason = format!("{} is in no loaded application", form.name);
        return Err(Refusal(reason));
    };

    match row.field(form) {
        Some(field) => reset_field(application, form, field),
        None => reset_form(application, form),
    }
}

fn reset_form(application: &Application, form: &Form) -> Result<Vec<Edit>, Refusal> {
    if application.form_defaults.is_empty() {
        return Err(no_defaults(application, "forms"));
    }

    let mut edits = Vec::new();
    for change in form.permissions.changes_to(&application.form_defaults) {
        edits.push(Edit::FormGrant {
            form: form.name.clone(),
            grantee: change.grantee,
            visibility: change.level,
        });
    }
    Ok(edits)
}

fn reset_field(
    application: &Application,
    form: &Form,
    field: &Field,
) -> Result<Vec<Edit>, Refusal> {
    if application.field_defaults.is_empty() {
        return Err(no_defaults(application, "fields"));
    }

    let mut edits = Vec::new();
    for change in field.permissions.changes_to(&application.field_defaults) {
        edits.push(Edit::FieldGrant {
            form: form.name.clone(),
            field: field.id,
            grantee: change.grantee,
            grant: change.level,
        });
    }
    Ok(edits)
}

fn no_defaults(application: &Application, objects: &str) -> Refusal {
    let name = &application.name;
    Refusal(format!("{name} has no default permissions for {objects}"))
}

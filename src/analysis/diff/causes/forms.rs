//! What differs in forms and their fields.

use super::list::{CauseList, list_changes};
use crate::edit::{Edit, InheritingObject};
use crate::model::{Field, Form, Name};

pub(super) fn compare_form(causes: &mut CauseList, old: &Form, new: &Form) {
    let Form {
        name,
        form_type,
        record_definition,
        application,
        inherit,
        permissions,
        subadministrators,
        views,
        view_labels,
        no_save,
        license,
        dynamic_inheritance,
        members,
        requests,
        fields,
        // These describe the sources, and not the form.
        doubts: _,
    } = new;

    for change in old.permissions.changes_to(permissions) {
        causes.edit(Edit::FormGrant {
            form: name.clone(),
            grantee: change.grantee,
            visibility: change.level,
        });
    }
    if old.inherit != *inherit {
        causes.edit(Edit::Inherit {
            object: InheritingObject::Form(name.clone()),
            on: *inherit,
        });
    }

    for field in fields.as_slice() {
        match old.field(field.id) {
            Some(old_field) if old_field == field => {}
            Some(old_field) => compare_field(causes, name, old_field, field),
            None => causes.added("field", format_args!("{} ({name})", field.name)),
        }
    }
    for field in old.fields() {
        if new.field(field.id).is_none() {
            causes.removed("field", format_args!("{} ({name})", field.name));
        }
    }

    let subadministrator_changes = list_changes(&old.subadministrators, subadministrators);
    let properties = [
        (
            "type",
            old.form_type != *form_type || old.record_definition != *record_definition,
        ),
        ("application", old.application != *application),
        ("subadministrators", !subadministrator_changes.is_empty()),
        (
            "views",
            old.views != *views || old.view_labels != *view_labels,
        ),
        ("Save setting", old.no_save != *no_save),
        ("application licence", old.license != *license),
        (
            "dynamic inheritance",
            old.dynamic_inheritance != *dynamic_inheritance,
        ),
        ("members", old.members != *members),
        ("sample requests", old.requests != *requests),
    ];
    causes.properties(name, &properties);
}

fn compare_field(causes: &mut CauseList, form: &Name, old: &Field, new: &Field) {
    let Field {
        id,
        name,
        kind,
        mode,
        permissions,
        any_user_submit,
        default,
        parent,
        source,
        display,
        options,
        menu_form,
        // No rule looks at a label.
        label: _,
        default_unknown,
    } = new;

    for change in old.permissions.changes_to(permissions) {
        causes.edit(Edit::FieldGrant {
            form: form.clone(),
            field: *id,
            grantee: change.grantee,
            grant: change.level,
        });
    }
    if old.any_user_submit != *any_user_submit {
        causes.edit(Edit::AnyUserSubmit {
            form: form.clone(),
            field: *id,
            on: *any_user_submit,
        });
    }

    let properties = [
        ("name", old.name != *name),
        ("kind", old.kind != *kind),
        ("entry mode", old.mode != *mode),
        (
            "default",
            old.default != *default || old.default_unknown != *default_unknown,
        ),
        ("container", old.parent != *parent),
        ("source", old.source != *source),
        ("display properties", old.display != *display),
        ("selection values", old.options != *options),
        ("menu", old.menu_form != *menu_form),
    ];
    causes.properties(format_args!("{name} ({form})"), &properties);
}

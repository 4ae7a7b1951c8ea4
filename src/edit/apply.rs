//! Making an edit in a model.

use super::kinds::{Edit, InheritingObject};
use super::refusal::{self, Refusal, require};
use crate::model::{
    ActiveLink, Application, ApplicationLicense, ApplicationLicenseKind, Field, FieldId, Form,
    Group, GroupId, Guide, Model, Name, Role, RoleId, User,
};

/// A copy of `model` with all of `edits` made, or else the first refusal.
pub(crate) fn applied(model: &Model, edits: &[Edit]) -> Result<Model, Refusal> {
    let mut edited = model.clone();
    for edit in edits {
        apply(&mut edited, edit)?;
    }
    Ok(edited)
}

/// Makes one edit. If it is refused, `model` stays as it was.
pub(crate) fn apply(model: &mut Model, edit: &Edit) -> Result<(), Refusal> {
    refusal::check(model, edit)?;

    match edit {
        Edit::FieldGrant {
            form,
            field,
            grantee,
            grant,
        } => {
            let field = field_mut(model, form, *field)?;
            field.permissions.set(*grantee, *grant);
        }
        Edit::FormGrant {
            form,
            grantee,
            visibility,
        } => {
            let form = form_mut(model, form)?;
            form.permissions.set(*grantee, *visibility);
        }
        Edit::LinkGrant {
            link,
            grantee,
            granted,
        } => set_listed(&mut link_mut(model, link)?.permissions, *grantee, *granted),
        Edit::Membership {
            login,
            group,
            member,
        } => set_listed(&mut user_mut(model, login)?.groups, *group, *member),
        Edit::License { login, license } => user_mut(model, login)?.license = *license,
        Edit::ApplicationLicense {
            login,
            license,
            kind,
        } => set_application_license(user_mut(model, login)?, license, *kind),
        Edit::Parent { group, parent } => group_mut(model, *group)?.parent = *parent,
        Edit::Maximum { group, max } => group_mut(model, *group)?.max = *max,
        Edit::Mapping {
            application,
            role,
            state,
            group,
            mapped,
        } => {
            let role = role_mut(model, application, *role)?;
            let mut groups = role.groups_in(state).to_vec();
            set_listed(&mut groups, *group, *mapped);
            role.map(state.clone(), groups);
        }
        Edit::State { application, state } => {
            application_mut(model, application)?.given_state = Some(state.clone());
        }
        Edit::Inherit { object, on } => *inheritance_switch(model, object)? = *on,
        Edit::AnyUserSubmit { form, field, on } => {
            field_mut(model, form, *field)?.any_user_submit = *on;
        }
        Edit::SubmitterMode(mode) => model.settings.submitter_mode = Some(*mode),
    }
    Ok(())
}

/// Adds `item` to `list` or removes it, unless it is as wanted already.
fn set_listed<T: PartialEq>(list: &mut Vec<T>, item: T, is_listed: bool) {
    if !is_listed {
        list.retain(|other| *other != item);
    } else if !list.contains(&item) {
        list.push(item);
    }
}

fn set_application_license(user: &mut User, name: &Name, kind: Option<ApplicationLicenseKind>) {
    let held = user.application_licenses.get_or_insert_default();
    let Some(kind) = kind else {
        held.retain(|license| license.name != *name);
        return;
    };
    match held.iter_mut().find(|license| license.name == *name) {
        Some(license) => license.kind = kind,
        None => held.push(ApplicationLicense {
            name: name.clone(),
            kind,
        }),
    }
}

fn inheritance_switch<'m>(
    model: &'m mut Model,
    object: &InheritingObject,
) -> Result<&'m mut bool, Refusal> {
    let switch = match object {
        InheritingObject::Form(name) => &mut form_mut(model, name)?.inherit,
        InheritingObject::Link(name) => &mut link_mut(model, name)?.inherit,
        InheritingObject::Guide(name) => &mut guide_mut(model, name)?.inherit,
        InheritingObject::Application(name) => &mut application_mut(model, name)?.inherit,
    };
    Ok(switch)
}

fn form_mut<'m>(model: &'m mut Model, name: &Name) -> Result<&'m mut Form, Refusal> {
    require(model.forms.get_mut(name), "form", name)
}

fn field_mut<'m>(model: &'m mut Model, form: &Name, id: FieldId) -> Result<&'m mut Field, Refusal> {
    require(form_mut(model, form)?.field_mut(id), "field", id)
}

fn link_mut<'m>(model: &'m mut Model, name: &Name) -> Result<&'m mut ActiveLink, Refusal> {
    require(model.workflow.link_mut(name), "active link", name)
}

fn guide_mut<'m>(model: &'m mut Model, name: &Name) -> Result<&'m mut Guide, Refusal> {
    require(model.workflow.guides.get_mut(name), "guide", name)
}

fn user_mut<'m>(model: &'m mut Model, login: &Name) -> Result<&'m mut User, Refusal> {
    require(model.users.get_mut(login), "user", login)
}

fn group_mut(model: &mut Model, id: GroupId) -> Result<&mut Group, Refusal> {
    require(model.groups.get_mut(id), "group", id)
}

fn application_mut<'m>(model: &'m mut Model, name: &Name) -> Result<&'m mut Application, Refusal> {
    require(model.applications.get_mut(name), "application", name)
}

fn role_mut<'m>(
    model: &'m mut Model,
    application: &Name,
    id: RoleId,
) -> Result<&'m mut Role, Refusal> {
    let roles = &mut application_mut(model, application)?.roles;
    require(roles.iter_mut().find(|role| role.id == id), "role", id)
}

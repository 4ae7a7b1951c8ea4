//! Reading the value that an edit would replace.

use super::kinds::{Edit, InheritingObject};
use crate::model::Model;

/// `edit`, but with the value that `model` has now. Making it after `edit` takes that back.
///
/// Returns `None` if the model lacks the edit's target, or gives no value for it.
pub(crate) fn current_value(model: &Model, edit: &Edit) -> Option<Edit> {
    let mut current = edit.clone();
    match &mut current {
        Edit::FieldGrant {
            form,
            field,
            grantee,
            grant,
        } => {
            let field = model.forms.get(form)?.field(*field)?;
            *grant = field.permissions.get(*grantee);
        }
        Edit::FormGrant {
            form,
            grantee,
            visibility,
        } => {
            *visibility = model.forms.get(form)?.permissions.get(*grantee);
        }
        Edit::LinkGrant {
            link,
            grantee,
            granted,
        } => {
            let link = model.workflow.links().get(link)?;
            *granted = link.permissions.contains(grantee);
        }
        Edit::Membership {
            login,
            group,
            member,
        } => {
            *member = model.users.get(login)?.groups.contains(group);
        }
        Edit::License { login, license } => *license = model.users.get(login)?.license,
        Edit::ApplicationLicense {
            login,
            license,
            kind,
        } => {
            let mut held = model
                .users
                .get(login)?
                .application_licenses
                .as_ref()?
                .iter();
            *kind = held
                .find(|held| held.name == *license)
                .map(|held| held.kind);
        }
        Edit::Parent { group, parent } => *parent = model.groups.get(*group)?.parent,
        Edit::Maximum { group, max } => *max = model.groups.get(*group)?.max,
        Edit::Mapping {
            application,
            role,
            state,
            group,
            mapped,
        } => {
            let role = model.role(Some(application), *role)?;
            *mapped = role.groups_in(state).contains(group);
        }
        Edit::State { application, state } => {
            *state = model.applications.get(application)?.given_state.clone()?;
        }
        Edit::Inherit { object, on } => *on = inherits(model, object)?,
        Edit::AnyUserSubmit { form, field, on } => {
            *on = model.forms.get(form)?.field(*field)?.any_user_submit;
        }
        Edit::SubmitterMode(mode) => *mode = model.settings.submitter_mode?,
    }
    Some(current)
}

fn inherits(model: &Model, object: &InheritingObject) -> Option<bool> {
    let is_on = match object {
        InheritingObject::Form(name) => model.forms.get(name)?.inherit,
        InheritingObject::Link(name) => model.workflow.links().get(name)?.inherit,
        InheritingObject::Guide(name) => model.workflow.guides.get(name)?.inherit,
        InheritingObject::Application(name) => model.applications.get(name)?.inherit,
    };
    Some(is_on)
}

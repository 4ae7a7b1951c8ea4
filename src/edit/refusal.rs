//! Refusing the edits that a server would not accept.
//!
//! Taking an entry away is never refused, so that an invalid entry in a source can be removed.

use std::fmt::Display;

use super::kinds::Edit;
use crate::model::{FieldId, Form, Grant, Grantee, GroupId, Model, Name};

/// Why an edit cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub(crate) String);

/// Gives `item`, or refuses because there is no such `kind` of object as `name`.
pub(super) fn require<T>(item: Option<T>, kind: &str, name: impl Display) -> Result<T, Refusal> {
    item.ok_or_else(|| Refusal(format!("there is no {kind} {name}")))
}

/// Checks the value that `edit` would set. Whether its target exists shows when it is applied.
pub(super) fn check(model: &Model, edit: &Edit) -> Result<(), Refusal> {
    match edit {
        Edit::FieldGrant {
            form,
            grantee,
            grant: Some(grant),
            ..
        } => {
            let form = require(model.forms.get(form), "form", form)?;
            check_grantee_on_form(model, *grantee, form)?;
            check_within_maximum(model, *grantee, *grant, form)
        }
        Edit::FormGrant {
            form,
            grantee,
            visibility: Some(_),
        } => {
            let form = require(model.forms.get(form), "form", form)?;
            check_grantee_on_form(model, *grantee, form)
        }
        Edit::LinkGrant {
            link,
            grantee,
            granted: true,
        } => {
            let link = require(model.workflow.links().get(link), "active link", link)?;
            check_grantee(model, *grantee, link.application.as_ref())
        }
        Edit::Membership {
            group,
            member: true,
            ..
        } => check_joinable(model, *group),
        Edit::ApplicationLicense { login, .. } => check_licenses_known(model, login),
        Edit::Mapping {
            group,
            mapped: true,
            ..
        } => check_group(model, *group),
        Edit::Parent {
            group,
            parent: Some(parent),
        } => check_parent(model, *group, *parent),
        Edit::AnyUserSubmit { form, field, .. } => check_holds_data(model, form, *field),
        _ => Ok(()),
    }
}

/// Checks that a group or role exists. Where none are loaded at all, any ID may be real.
fn check_grantee(
    model: &Model,
    grantee: Grantee,
    application: Option<&Name>,
) -> Result<(), Refusal> {
    let may_exist = match grantee {
        Grantee::Group(id) => model.groups.exists(id) || model.groups.declared().is_empty(),
        Grantee::Role(id) => {
            model.role(application, id).is_some() || model.roles_unknown(application)
        }
    };
    if may_exist {
        return Ok(());
    }

    let name = model.describe(grantee, application);
    Err(Refusal(format!("there is no {name}")))
}

fn check_group(model: &Model, group: GroupId) -> Result<(), Refusal> {
    check_grantee(model, Grantee::Group(group), None)
}

/// Like [`check_grantee`], but also accepts an ID that one of the form's lists names already.
fn check_grantee_on_form(model: &Model, grantee: Grantee, form: &Form) -> Result<(), Refusal> {
    let checked = check_grantee(model, grantee, form.application.as_ref());
    if checked.is_err() && form.grantees().any(|listed| listed == grantee) {
        return Ok(());
    }
    checked
}

fn check_within_maximum(
    model: &Model,
    grantee: Grantee,
    grant: Grant,
    form: &Form,
) -> Result<(), Refusal> {
    let application = form.application.as_ref();
    let max = model.maximum(grantee, application);
    if grant.level() <= max {
        return Ok(());
    }

    let name = model.describe(grantee, application);
    Err(Refusal(format!(
        "the maximum of {name} is {max}, so it cannot be granted {grant}"
    )))
}

fn check_joinable(model: &Model, group: GroupId) -> Result<(), Refusal> {
    check_group(model, group)?;
    if model.groups.is_joinable(group) {
        return Ok(());
    }

    let name = model.groups.describe(group);
    Err(Refusal(format!(
        "a Group List has no say in who is in {name}"
    )))
}

/// Setting one licence of a user whose others are unknown would claim that they have no others.
fn check_licenses_known(model: &Model, login: &Name) -> Result<(), Refusal> {
    let user = require(model.users.get(login), "user", login)?;
    if user.application_licenses.is_some() {
        return Ok(());
    }
    Err(Refusal(format!(
        "the sources do not say which application licences {login} has"
    )))
}

fn check_parent(model: &Model, group: GroupId, parent: GroupId) -> Result<(), Refusal> {
    check_group(model, parent)?;
    let groups = &model.groups;
    let is_cycle = parent == group || groups.ancestors(parent).any(|ancestor| ancestor == group);
    if !is_cycle {
        return Ok(());
    }

    let group = groups.describe(group);
    let parent = groups.describe(parent);
    Err(Refusal(format!(
        "under {parent}, {group} would be its own ancestor: that is a cycle"
    )))
}

fn check_holds_data(model: &Model, form: &Name, field: FieldId) -> Result<(), Refusal> {
    let form = require(model.forms.get(form), "form", form)?;
    let field = require(form.field(field), "field", field)?;
    if field.kind.holds_data() {
        return Ok(());
    }

    let name = field.describe();
    Err(Refusal(format!("{name} holds no data to submit")))
}

//! An edit in words: as something that happened, and as something to do.

use std::fmt::Display;

use super::kinds::Edit;
use crate::model::{
    Field, FieldId, Grant, Grantee, GroupId, License, Model, Name, State, Visibility,
};

/// Words an edit that leads from `before` to `after`.
///
/// It needs both models, because a group, role or field may exist in only one of them.
#[derive(Clone, Copy)]
pub(crate) struct EditWording<'a> {
    pub(crate) before: &'a Model,
    pub(crate) after: &'a Model,
}

impl<'a> EditWording<'a> {
    /// For an edit that has not been made in `model` yet.
    pub(crate) fn within(model: &'a Model) -> Self {
        Self {
            before: model,
            after: model,
        }
    }

    /// Names a group, or a role of `application`.
    pub(crate) fn grantee(self, grantee: Grantee, application: Option<&Name>) -> String {
        let still_exists = match grantee {
            Grantee::Group(id) => self.after.groups.get(id).is_some(),
            Grantee::Role(id) => self.after.role(application, id).is_some(),
        };
        if still_exists {
            self.after.describe(grantee, application)
        } else {
            self.before.describe(grantee, application)
        }
    }

    pub(crate) fn group(self, id: GroupId) -> String {
        self.grantee(Grantee::Group(id), None)
    }

    /// Names a group or role in the list of `form`, or of one of its fields.
    pub(crate) fn on_form(self, grantee: Grantee, form: &Name) -> String {
        let form = self.after.forms.get(form);
        self.grantee(grantee, form.and_then(|form| form.application.as_ref()))
    }

    /// Names a group or role in the list of an active link.
    pub(crate) fn on_link(self, grantee: Grantee, link: &Name) -> String {
        let link = self.after.workflow.links().get(link);
        self.grantee(grantee, link.and_then(|link| link.application.as_ref()))
    }

    pub(crate) fn field(self, form: &Name, id: FieldId) -> String {
        for model in [self.after, self.before] {
            if let Some(field) = find_field(model, form, id) {
                return field.name.to_string();
            }
        }
        format!("field {id}")
    }

    /// The edit as something that happened, with the value that it replaced:
    /// `Sales Staff: View to Change on Short Description (Ticket)`.
    pub(crate) fn change(self, edit: &Edit) -> String {
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant,
            } => self.field_grant_change(form, *field, *grantee, *grant),
            Edit::FormGrant {
                form,
                grantee,
                visibility,
            } => self.form_grant_change(form, *grantee, *visibility),
            Edit::LinkGrant {
                link,
                grantee,
                granted,
            } => {
                let grantee = self.on_link(*grantee, link);
                let verb = if *granted { "added to" } else { "removed from" };
                format!("{grantee}: {verb} the active link {link}")
            }
            Edit::Membership {
                login,
                group,
                member,
            } => {
                let verb = if *member { "joins" } else { "leaves" };
                format!("{login}: {verb} {}", self.group(*group))
            }
            Edit::License { login, license } => self.license_change(login, *license),
            Edit::ApplicationLicense {
                login,
                license,
                kind,
            } => match kind {
                Some(kind) => format!("{login}: gets a {kind} licence for {license}"),
                None => format!("{login}: loses the licence for {license}"),
            },
            Edit::Parent { group, parent } => self.parent_change(*group, *parent),
            Edit::Maximum { group, max } => {
                let old = self.before.groups.maximum(*group);
                format!("{}: maximum {old} to {max}", self.group(*group))
            }
            Edit::Mapping {
                application,
                role,
                state,
                group,
                mapped,
            } => {
                let role = self.grantee(Grantee::Role(*role), Some(application));
                let verb = if *mapped {
                    "mapped to"
                } else {
                    "unmapped from"
                };
                format!("{role}: {verb} {} in {state}", self.group(*group))
            }
            Edit::State { application, state } => self.state_change(application, state),
            Edit::Inherit { object, on } => {
                format!("{}: static inheritance {}", object.name(), on_or_off(*on))
            }
            Edit::AnyUserSubmit { form, field, on } => {
                let field = self.field(form, *field);
                let switch = on_or_off(*on);
                format!("{field} ({form}): Allow Any User to Submit {switch}")
            }
            Edit::SubmitterMode(mode) => {
                let old = value_or(self.before.settings.submitter_mode, "not given");
                format!("Submitter Mode: {old} to {mode}")
            }
        }
    }

    fn field_grant_change(
        self,
        form: &Name,
        field: FieldId,
        grantee: Grantee,
        grant: Option<Grant>,
    ) -> String {
        let old_field = find_field(self.before, form, field);
        let old = old_field.and_then(|field| field.permissions.get(grantee));
        let old = value_or(old, "none");
        let new = value_or(grant, "none");

        let grantee = self.on_form(grantee, form);
        let field = self.field(form, field);
        format!("{grantee}: {old} to {new} on {field} ({form})")
    }

    fn form_grant_change(
        self,
        form: &Name,
        grantee: Grantee,
        visibility: Option<Visibility>,
    ) -> String {
        let old_form = self.before.forms.get(form);
        let old = old_form.and_then(|form| form.permissions.get(grantee));
        let old = value_or(old, "none");
        let new = value_or(visibility, "none");

        let grantee = self.on_form(grantee, form);
        format!("{grantee}: {old} to {new} on the form {form}")
    }

    fn license_change(self, login: &Name, license: License) -> String {
        let old = self.before.users.get(login).map(|user| user.license);
        format!("{login}: licence {} to {license}", value_or(old, "none"))
    }

    fn parent_change(self, group: GroupId, parent: Option<GroupId>) -> String {
        let old_parent = self.before.groups.ancestors(group).next();
        let old = value_or(old_parent.map(|id| self.group(id)), "none");
        let new = value_or(parent.map(|id| self.group(id)), "none");
        format!("{}: parent {old} to {new}", self.group(group))
    }

    fn state_change(self, application: &Name, state: &State) -> String {
        let old_application = self.before.applications.get(application);
        let old = old_application.and_then(|application| application.given_state.as_ref());
        let old = value_or(old, "not given");
        format!("{application}: state {old} to {state}")
    }

    /// The edit as something to do: `grant Browser View on HR`.
    ///
    /// A field's form is named unless it is `current_form`. The edits that no fix proposes are
    /// worded as a [change](Self::change).
    pub(crate) fn proposal(self, edit: &Edit, current_form: &str) -> String {
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant: Some(grant),
            } => {
                let grantee = self.on_form(*grantee, form);
                let field = self.field(form, *field);
                if form == current_form {
                    format!("grant {grantee} {grant} on {field}")
                } else {
                    format!("grant {grantee} {grant} on {field} ({form})")
                }
            }
            Edit::FormGrant {
                form,
                grantee,
                visibility: Some(visibility),
            } => {
                let grantee = self.on_form(*grantee, form);
                format!("grant {grantee} {visibility} on the form {form}")
            }
            Edit::Membership {
                login,
                group,
                member: true,
            } => format!("add {login} to {}", self.group(*group)),
            Edit::Membership {
                login,
                group,
                member: false,
            } => format!("take {login} out of {}", self.group(*group)),
            Edit::License { login, license } => format!("give {login} a {license} licence"),
            Edit::ApplicationLicense {
                login,
                license,
                kind: Some(kind),
            } => format!("give {login} a {kind} application licence for {license}"),
            Edit::Mapping {
                application,
                role,
                state,
                group,
                mapped: true,
            } => {
                let role = self.grantee(Grantee::Role(*role), Some(application));
                let role = role.strip_prefix("role ").unwrap_or(&role);
                format!("map {role} to {} in {state}", self.group(*group))
            }
            Edit::State { application, state } => format!("put {application} in {state}"),
            Edit::Inherit { object, on: true } => {
                format!("allow static inheritance on {}", object.name())
            }
            other => self.change(other),
        }
    }
}

/// The word for the position of a switch.
pub(crate) fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

fn value_or(value: Option<impl Display>, if_missing: &str) -> String {
    match value {
        Some(value) => value.to_string(),
        None => if_missing.to_owned(),
    }
}

fn find_field<'m>(model: &'m Model, form: &Name, id: FieldId) -> Option<&'m Field> {
    model.forms.get(form)?.field(id)
}

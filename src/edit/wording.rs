//! An edit in words: as something that happened, and as something to do.

use super::Edit;
use crate::model::{FieldId, Grantee, GroupId, Model, Name};

/// Words an edit that leads from `before` to `after`. Either may be the only one that knows a name.
#[derive(Clone, Copy)]
pub(crate) struct EditWording<'a> {
    pub(crate) before: &'a Model,
    pub(crate) after: &'a Model,
}

pub(crate) fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

fn or_none(value: Option<impl ToString>) -> String {
    value.map_or("none".to_owned(), |value| value.to_string())
}

impl<'a> EditWording<'a> {
    pub(crate) fn within(model: &'a Model) -> Self {
        Self {
            before: model,
            after: model,
        }
    }

    pub(crate) fn grantee(self, grantee: Grantee, application: Option<&Name>) -> String {
        let is_current = match grantee {
            Grantee::Group(id) => self.after.groups.get(id).is_some(),
            Grantee::Role(id) => self.after.role(application, id).is_some(),
        };
        if is_current { self.after } else { self.before }.describe(grantee, application)
    }

    pub(crate) fn group(self, id: GroupId) -> String {
        self.grantee(Grantee::Group(id), None)
    }

    pub(crate) fn on_form(self, grantee: Grantee, form: &Name) -> String {
        self.grantee(
            grantee,
            self.after
                .forms
                .get(form)
                .and_then(|form| form.application.as_ref()),
        )
    }

    pub(crate) fn on_link(self, grantee: Grantee, link: &Name) -> String {
        self.grantee(
            grantee,
            self.after
                .workflow
                .links()
                .get(link)
                .and_then(|link| link.application.as_ref()),
        )
    }

    pub(crate) fn field(self, form: &Name, id: FieldId) -> String {
        let field = [self.after, self.before]
            .into_iter()
            .find_map(|model| model.forms.get(form)?.field(id));
        field.map_or(format!("field {id}"), |field| field.name.to_string())
    }

    /// `Sales Staff: View to Change on Short Description (Ticket)`.
    pub(crate) fn change(self, edit: &Edit) -> String {
        let before = self.before;
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant,
            } => {
                let old = before
                    .forms
                    .get(form)
                    .and_then(|form| form.field(*field)?.permissions.get(*grantee));
                let (who, what) = (self.on_form(*grantee, form), self.field(form, *field));
                format!(
                    "{who}: {} to {} on {what} ({form})",
                    or_none(old),
                    or_none(*grant)
                )
            }
            Edit::FormGrant {
                form,
                grantee,
                visibility,
            } => {
                let old = before
                    .forms
                    .get(form)
                    .and_then(|form| form.permissions.get(*grantee));
                format!(
                    "{}: {} to {} on the form {form}",
                    self.on_form(*grantee, form),
                    or_none(old),
                    or_none(*visibility)
                )
            }
            Edit::LinkGrant {
                link,
                grantee,
                granted,
            } => {
                let done = if *granted { "added to" } else { "removed from" };
                format!(
                    "{}: {done} the active link {link}",
                    self.on_link(*grantee, link)
                )
            }
            Edit::Membership {
                login,
                group,
                member,
            } => {
                format!(
                    "{login}: {} {}",
                    if *member { "joins" } else { "leaves" },
                    self.group(*group)
                )
            }
            Edit::License { login, license } => {
                format!(
                    "{login}: licence {} to {license}",
                    or_none(before.users.get(login).map(|user| user.license))
                )
            }
            Edit::Parent { group, parent } => {
                let old = before.groups.ancestors(*group).next();
                let [old, new] =
                    [old, *parent].map(|parent| or_none(parent.map(|id| self.group(id))));
                format!("{}: parent {old} to {new}", self.group(*group))
            }
            Edit::Maximum { group, max } => {
                format!(
                    "{}: maximum {} to {max}",
                    self.group(*group),
                    before.groups.maximum(*group)
                )
            }
            Edit::Mapping {
                application,
                role,
                state,
                group,
                mapped,
            } => {
                let role = self.grantee(Grantee::Role(*role), Some(application));
                format!(
                    "{role}: {} {} in {state}",
                    if *mapped {
                        "mapped to"
                    } else {
                        "unmapped from"
                    },
                    self.group(*group)
                )
            }
            Edit::State { application, state } => {
                let old = before
                    .applications
                    .get(application)
                    .and_then(|it| it.given_state.as_ref());
                format!(
                    "{application}: state {} to {state}",
                    old.map_or("not given".to_owned(), ToString::to_string)
                )
            }
            Edit::Inherit { object, on } => {
                format!("{}: static inheritance {}", object.name(), on_or_off(*on))
            }
            Edit::AnyUserSubmit { form, field, on } => {
                format!(
                    "{} ({form}): Allow Any User to Submit {}",
                    self.field(form, *field),
                    on_or_off(*on)
                )
            }
            Edit::SubmitterMode(mode) => {
                let old = before
                    .settings
                    .submitter_mode
                    .map_or("not given".to_owned(), |old| old.to_string());
                format!("Submitter Mode: {old} to {mode}")
            }
        }
    }

    /// `grant Browser View on HR`. A field's form is named unless it is `here`.
    pub(crate) fn proposal(self, edit: &Edit, here: &str) -> String {
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant: Some(grant),
            } => {
                let elsewhere = if form == here {
                    String::new()
                } else {
                    format!(" ({form})")
                };
                format!(
                    "grant {} {grant} on {}{elsewhere}",
                    self.on_form(*grantee, form),
                    self.field(form, *field)
                )
            }
            Edit::FormGrant {
                form,
                grantee,
                visibility: Some(visibility),
            } => {
                format!(
                    "grant {} {visibility} on the form {form}",
                    self.on_form(*grantee, form)
                )
            }
            Edit::Membership {
                login,
                group,
                member: true,
            } => {
                format!("add {login} to {}", self.group(*group))
            }
            Edit::License { login, license } => format!("give {login} a {license} licence"),
            Edit::State { application, state } => format!("put {application} in {state}"),
            Edit::Inherit { object, on: true } => {
                format!("allow static inheritance on {}", object.name())
            }
            other => self.change(other),
        }
    }
}

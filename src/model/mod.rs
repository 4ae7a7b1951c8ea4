//! What a server holds: groups, users, applications, forms and workflow. Plain data, indexed.

mod application;
mod catalog;
mod expression;
mod form;
mod grid_row;
mod group;
mod ids;
pub(crate) mod lookup;
mod permissions;
mod request;
mod tree;
mod user;
mod workflow;

pub(crate) use application::{Application, Role, State};
pub(crate) use catalog::{Catalog, Keyed};
pub(crate) use expression::Expression;
pub(crate) use form::{
    Field, FieldKind, FieldMode, FieldSource, Form, FormType, Parent, ViewIndex,
};
pub(crate) use grid_row::GridRow;
pub(crate) use group::{Group, Groups, Membership};
pub(crate) use ids::{FieldId, Grantee, GroupId, RoleId};
pub(crate) use permissions::{Grant, Level, Permissions, Visibility};
pub(crate) use request::{ListItem, Request};
pub(crate) use tree::tree;
pub(crate) use user::{License, User};
pub(crate) use workflow::{ActiveLink, FieldRef, Guide, SetField, Workflow};

use crate::support::word::words;

/// A name or login. Most are short enough to be stored without an allocation.
pub(crate) type Name = compact_str::CompactString;

words! {
    #[derive(Default)]
    SubmitterMode, "submitter mode" {
        #[default]
        Changeable = "changeable" "Changeable",
        Locked = "locked" "Locked",
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    /// `None` when no source gave it.
    pub(crate) submitter_mode: Option<SubmitterMode>,
    pub(crate) allow_guests: bool,
    /// The source could not supply Set Fields actions, so a link without any may still have some.
    pub(crate) set_fields_unknown: bool,
}

impl Settings {
    pub(crate) fn is_locked(&self) -> bool {
        self.submitter_mode == Some(SubmitterMode::Locked)
    }
}

/// A clone shares everything with its original, so an edited copy costs only what it changes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Model {
    /// What the model is, in its author's words.
    pub(crate) description: Option<Name>,
    pub(crate) settings: Settings,
    pub(crate) groups: Groups,
    pub(crate) users: Catalog<User>,
    pub(crate) applications: Catalog<Application>,
    pub(crate) forms: Catalog<Form>,
    pub(crate) workflow: Workflow,
}

impl Model {
    pub(crate) fn application(&self, name: Option<&Name>) -> Option<&Application> {
        self.applications.get(name?)
    }

    pub(crate) fn role(&self, application: Option<&Name>, id: RoleId) -> Option<&Role> {
        self.application(application)?.role(id)
    }

    /// How a sentence names a group or role: `Support`, `role Agent`, `group 4711`.
    pub(crate) fn describe(&self, grantee: Grantee, application: Option<&Name>) -> String {
        match grantee {
            Grantee::Group(id) => self.groups.describe(id),
            Grantee::Role(id) => match self.role(application, id) {
                Some(role) => format!("role {}", role.name),
                None => format!("role {id}"),
            },
        }
    }

    /// How a file or a flag names a group or role: by a name that means nothing else, or else by ID.
    pub(crate) fn reference(&self, grantee: Grantee, application: Option<&Name>) -> Name {
        let name = match grantee {
            Grantee::Group(id) => self.groups.unique_name(id).cloned(),
            Grantee::Role(id) => self.application(application).and_then(|owner| {
                let role = owner.role(id)?;
                (owner.roles_named(&role.name).count() == 1)
                    .then(|| format!("role:{}", role.name).into())
            }),
        };
        name.unwrap_or_else(|| grantee.to_string().into())
    }

    /// The most that a field grant to `grantee` can give. What no source describes has no cap.
    pub(crate) fn maximum(&self, grantee: Grantee, application: Option<&Name>) -> Level {
        match grantee {
            Grantee::Group(id) => self.groups.maximum(id),
            Grantee::Role(id) => self
                .role(application, id)
                .map_or(Level::Change, |role| role.max.level()),
        }
    }

    /// Whether `application` is named but no source lists its roles, so that who holds them is unknown.
    pub(crate) fn roles_unknown(&self, application: Option<&Name>) -> bool {
        application.is_some()
            && self
                .application(application)
                .is_none_or(|owner| owner.roles.is_empty())
    }

    pub(crate) fn field_count(&self) -> usize {
        self.forms.iter().map(|form| form.fields().len()).sum()
    }

    /// This model with the forms that only `other` has.
    pub(crate) fn with_forms_of(&self, other: &Model) -> Model {
        let mut model = self.clone();
        for form in other
            .forms
            .iter()
            .filter(|form| self.forms.get(&form.name).is_none())
        {
            model.forms.insert(form.clone());
        }
        model
    }

    /// Takes over `earlier`'s copy of whatever did not change, so that keeping both costs little.
    pub(crate) fn share_with(&mut self, earlier: &Model) {
        self.users.share_with(&earlier.users);
        self.forms.share_with(&earlier.forms);
        self.workflow.share_with(&earlier.workflow);
    }
}

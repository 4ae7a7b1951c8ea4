//! Whom a question is about: a user, or a stand-in for a group or role.

use std::sync::Arc;

use crate::model::lookup::{self, NotFound};
use crate::model::{Form, Grantee, License, Model, Name, User};
use crate::support::Set;
use crate::support::word::words;

words! {
    SubjectKind, "kind of subject" {
        Users = "users" "user",
        Groups = "groups" "group",
    }
}

impl SubjectKind {
    /// Groups stand in where a model has no users.
    pub(crate) fn usual_for(model: &Model) -> Self {
        if model.users.is_empty() {
            Self::Groups
        } else {
            Self::Users
        }
    }

    /// The subjects of this kind. Stand-ins depend on what `form`'s lists name.
    pub(crate) fn subjects(self, model: &Model, form: &Form) -> Vec<Subject> {
        match self {
            Self::Users => Subject::users(model),
            Self::Groups => Subject::stand_ins(model, form),
        }
    }

    /// Finds `wanted` among this kind, or else among the other kind.
    pub(crate) fn find(
        self,
        model: &Model,
        form: &Form,
        wanted: &str,
    ) -> Result<Subject, NotFound> {
        let other = if self == Self::Users {
            Self::Groups
        } else {
            Self::Users
        };
        self.find_only(model, form, wanted)
            .or_else(|error| other.find_only(model, form, wanted).or(Err(error)))
    }

    pub(crate) fn find_only(
        self,
        model: &Model,
        form: &Form,
        wanted: &str,
    ) -> Result<Subject, NotFound> {
        let mut subjects = self.subjects(model, form);
        if self == Self::Groups {
            let unlisted = model
                .groups
                .iter()
                .map(|group| Subject::stand_in(model, form, Grantee::Group(group.id)));
            let listed: Set<_> = subjects.iter().filter_map(Subject::grantee).collect();
            subjects.extend(
                unlisted
                    .filter(|subject| subject.grantee().is_some_and(|id| !listed.contains(&id))),
            );
            let alias = || {
                model
                    .groups
                    .named(wanted)
                    .first()
                    .filter(|_| model.groups.named(wanted).len() == 1)
            };
            let id = Grantee::parse(wanted).or_else(|| alias().copied().map(Grantee::Group));
            if let Some(found) = subjects
                .iter()
                .find(|subject| id.is_some() && subject.grantee() == id)
            {
                return Ok(found.clone());
            }
        }
        let what = if self == Self::Users {
            "user"
        } else {
            "group or role"
        };
        let labelled = subjects.iter().map(|subject| (subject.label(), subject));
        lookup::by_name(what, wanted, labelled, |subject| {
            format!("\"{}\"", subject.label())
        })
        .cloned()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    User(Arc<User>),
    /// In Public alone, with a Read licence.
    Guest,
    /// A user with a Fixed licence who holds this group or role outright, and nothing else.
    StandIn {
        grantee: Grantee,
        label: Name,
    },
    /// One side of a comparison does not have this user.
    Absent(Name),
}

impl Subject {
    const GUEST_LOGIN: &str = "(guest)";

    pub(crate) fn users(model: &Model) -> Vec<Self> {
        let guest = model.settings.allow_guests.then_some(Self::Guest);
        model
            .users
            .shared()
            .iter()
            .cloned()
            .map(Self::User)
            .chain(guest)
            .collect()
    }

    pub(crate) fn stand_in(model: &Model, form: &Form, grantee: Grantee) -> Self {
        Self::StandIn {
            grantee,
            label: model.reference(grantee, form.application.as_ref()),
        }
    }

    fn stand_ins(model: &Model, form: &Form) -> Vec<Self> {
        let declared = model
            .groups
            .declared()
            .iter()
            .map(|group| Grantee::Group(group.id));
        let roles = model
            .application(form.application.as_ref())
            .into_iter()
            .flat_map(|owner| &owner.roles);
        let mut listed: Vec<_> = form.grantees().collect();
        listed.sort_unstable();
        let mut seen = Set::default();
        let all = [Grantee::PUBLIC]
            .into_iter()
            .chain(declared)
            .chain(roles.map(|role| Grantee::Role(role.id)));
        all.chain(listed)
            .filter(|&id| seen.insert(id))
            .map(|id| Self::stand_in(model, form, id))
            .collect()
    }

    /// The same subject as another state of the model has it.
    pub(crate) fn as_in(&self, model: &Model) -> Self {
        let login = Name::from(self.label());
        match (self, model.users.get_shared(&login)) {
            (Self::StandIn { .. }, _) => self.clone(),
            (_, Some(user)) => Self::User(user.clone()),
            (_, None) if login == Self::GUEST_LOGIN && model.settings.allow_guests => Self::Guest,
            (_, None) => Self::Absent(login),
        }
    }

    pub(crate) fn label(&self) -> &str {
        match self {
            Self::User(user) => &user.login,
            Self::Guest => Self::GUEST_LOGIN,
            Self::StandIn { label, .. } | Self::Absent(label) => label,
        }
    }

    pub(crate) fn kind(&self) -> SubjectKind {
        if self.grantee().is_some() {
            SubjectKind::Groups
        } else {
            SubjectKind::Users
        }
    }

    pub(crate) fn user(&self) -> Option<&User> {
        match self {
            Self::User(user) => Some(user),
            _ => None,
        }
    }

    pub(crate) fn grantee(&self) -> Option<Grantee> {
        match self {
            Self::StandIn { grantee, .. } => Some(*grantee),
            _ => None,
        }
    }

    pub(crate) fn license(&self) -> License {
        match self {
            Self::User(user) => user.license,
            Self::StandIn { .. } => License::Fixed,
            Self::Guest | Self::Absent(_) => License::Read,
        }
    }

    pub(crate) fn is_enabled(&self) -> bool {
        match self {
            Self::User(user) => !user.disabled,
            Self::Guest | Self::StandIn { .. } => true,
            Self::Absent(_) => false,
        }
    }
}

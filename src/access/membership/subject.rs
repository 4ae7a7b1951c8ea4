//! Whom a question is about: a user, or a stand-in for a group or role.

use std::sync::Arc;

use crate::model::lookup::{self, NotFound};
use crate::model::{Form, Grantee, GroupId, License, Model, Name, User};
use crate::support::word::words;
use crate::support::{OrderedSet, text};

const GUEST_LOGIN: &str = "(guest)";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    User(Arc<User>),
    /// A guest is in Public alone, and has a Read licence.
    Guest,
    /// A user with a Fixed licence who holds this group or role outright, and nothing else.
    StandIn {
        grantee: Grantee,
        /// A role's application, since the same role ID recurs in others. A group has none.
        application: Option<Name>,
        label: Name,
    },
    /// A user whom only the other side of a comparison has.
    Absent(Name),
}

impl Subject {
    /// Every user, and then the guest if guests are allowed.
    pub(crate) fn users(model: &Model) -> Vec<Self> {
        let mut users = Vec::with_capacity(model.users.len() + 1);
        for user in model.users.shared() {
            users.push(Self::User(user.clone()));
        }
        if model.settings.allow_guests {
            users.push(Self::Guest);
        }
        users
    }

    /// The stand-in for a group, or for a role of the form's application.
    pub(crate) fn stand_in(model: &Model, form: &Form, grantee: Grantee) -> Self {
        Self::stand_in_of(model, form.application.as_ref(), grantee)
    }

    /// The stand-in for a group, or for a role of `application`.
    pub(crate) fn stand_in_of(model: &Model, application: Option<&Name>, grantee: Grantee) -> Self {
        let label = model.reference(grantee, application);
        let application = match grantee {
            Grantee::Group(_) => None,
            Grantee::Role(_) => application.cloned(),
        };
        Self::StandIn {
            grantee,
            application,
            label,
        }
    }

    /// For a role's stand-in, the stand-in for the role with the same ID in `other`.
    pub(crate) fn with_role_in(&self, other: Option<&Name>) -> Self {
        let mut moved = self.clone();
        if let Self::StandIn {
            grantee: Grantee::Role(_),
            application,
            ..
        } = &mut moved
        {
            *application = other.cloned();
        }
        moved
    }

    /// The same subject as another state of the model has it.
    pub(crate) fn as_in(&self, model: &Model) -> Self {
        if let Self::StandIn { .. } = self {
            return self.clone();
        }
        Self::by_login(model, &self.label().into())
    }

    /// The user or guest with this login. One whom `model` lacks comes back as absent.
    pub(crate) fn by_login(model: &Model, login: &Name) -> Self {
        if let Some(user) = model.users.get_shared(login) {
            Self::User(user.clone())
        } else if login == GUEST_LOGIN && model.settings.allow_guests {
            Self::Guest
        } else {
            Self::Absent(login.clone())
        }
    }

    /// The login, or a stand-in's group or role as a flag would name it.
    pub(crate) fn label(&self) -> &str {
        match self {
            Self::User(user) => &user.login,
            Self::Guest => GUEST_LOGIN,
            Self::StandIn { label, .. } | Self::Absent(label) => label,
        }
    }

    pub(crate) fn kind(&self) -> SubjectKind {
        if self.is_stand_in() {
            SubjectKind::Groups
        } else {
            SubjectKind::Users
        }
    }

    pub(crate) fn is_stand_in(&self) -> bool {
        matches!(self, Self::StandIn { .. })
    }

    pub(crate) fn user(&self) -> Option<&User> {
        match self {
            Self::User(user) => Some(user),
            _ => None,
        }
    }

    /// The group or role that a stand-in stands for.
    pub(crate) fn grantee(&self) -> Option<Grantee> {
        match self {
            Self::StandIn { grantee, .. } => Some(*grantee),
            _ => None,
        }
    }

    /// The application of the role that a stand-in stands for.
    pub(crate) fn role_application(&self) -> Option<&Name> {
        match self {
            Self::StandIn { application, .. } => application.as_ref(),
            _ => None,
        }
    }

    /// The user's Group List. Other subjects have none.
    pub(crate) fn listed_groups(&self) -> &[GroupId] {
        match self {
            Self::User(user) => &user.groups,
            _ => &[],
        }
    }

    /// The group that a stand-in stands for, if it is not a role.
    pub(crate) fn stand_in_group(&self) -> Option<GroupId> {
        self.grantee()?.group()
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

    /// The subjects of this kind. The stand-ins depend on what the lists of `form` name.
    pub(crate) fn subjects(self, model: &Model, form: &Form) -> Vec<Subject> {
        match self {
            Self::Users => Subject::users(model),
            Self::Groups => stand_ins(model, form, grantees_of(model, form)),
        }
    }

    /// Finds `wanted` among this kind, or else among the other kind, or else as a user's full name. The error is about this kind.
    pub(crate) fn find(
        self,
        model: &Model,
        form: &Form,
        wanted: &str,
    ) -> Result<Subject, NotFound> {
        let other = match self {
            Self::Users => Self::Groups,
            Self::Groups => Self::Users,
        };
        let error = match self.find_only(model, form, wanted) {
            Ok(subject) => return Ok(subject),
            Err(error) => error,
        };
        match other.find_only(model, form, wanted) {
            Ok(subject) => Ok(subject),
            Err(_) => find_by_full_name(model, wanted)?.ok_or(error),
        }
    }

    pub(crate) fn find_only(
        self,
        model: &Model,
        form: &Form,
        wanted: &str,
    ) -> Result<Subject, NotFound> {
        match self {
            Self::Users => find_by_label("user", wanted, &Subject::users(model)),
            Self::Groups => find_stand_in(model, form, wanted),
        }
    }
}

/// Public, the declared groups, the roles of the form's application, and whatever else the form's
/// lists name.
fn grantees_of(model: &Model, form: &Form) -> OrderedSet<Grantee> {
    let mut grantees = OrderedSet::default();
    grantees.insert(Grantee::PUBLIC);
    for group in model.groups.declared().iter() {
        grantees.insert(Grantee::Group(group.id));
    }
    if let Some(application) = model.application(form.application.as_ref()) {
        for role in &application.roles {
            grantees.insert(Grantee::Role(role.id));
        }
    }
    let mut listed: Vec<Grantee> = form.grantees().collect();
    listed.sort_unstable();
    listed.dedup();
    grantees.extend(listed);
    grantees
}

fn stand_ins(model: &Model, form: &Form, grantees: OrderedSet<Grantee>) -> Vec<Subject> {
    grantees
        .into_iter()
        .map(|grantee| Subject::stand_in(model, form, grantee))
        .collect()
}

/// Finds a stand-in by ID, name or alias. A built-in group is found even if the form never names it.
fn find_stand_in(model: &Model, form: &Form, wanted: &str) -> Result<Subject, NotFound> {
    let mut grantees = grantees_of(model, form);
    for group in model.groups.iter() {
        grantees.insert(Grantee::Group(group.id));
    }

    let by_name = match model.groups.named(wanted) {
        [only] => Some(Grantee::Group(*only)),
        _ => None,
    };
    if let Some(grantee) = Grantee::parse(wanted).or(by_name)
        && grantees.contains(&grantee)
    {
        return Ok(Subject::stand_in(model, form, grantee));
    }
    find_by_label("group or role", wanted, &stand_ins(model, form, grantees))
}

/// Returns `None` if nobody has that name, or if it is a login in some letter case.
fn find_by_full_name(model: &Model, wanted: &str) -> Result<Option<Subject>, NotFound> {
    let lower_case = wanted.trim().to_lowercase();
    let mut found = Vec::new();
    for user in model.users.shared() {
        if user.login.to_lowercase() == lower_case {
            return Ok(None);
        }
        if user
            .name
            .as_ref()
            .is_some_and(|name| name.to_lowercase() == lower_case)
        {
            found.push(user);
        }
    }
    if found.len() > 1 {
        let logins = text::join(found.iter().map(|user| format!("\"{}\"", user.login)), "or");
        return Err(NotFound(format!(
            "more than one user is named \"{wanted}\"; did you mean {logins}?"
        )));
    }
    Ok(found.first().map(|&user| Subject::User(user.clone())))
}

fn find_by_label(what: &str, wanted: &str, subjects: &[Subject]) -> Result<Subject, NotFound> {
    let labelled = subjects.iter().map(|subject| (subject.label(), subject));
    let found = lookup::by_name(what, wanted, labelled, |subject| {
        format!("\"{}\"", subject.label())
    })?;
    Ok(found.clone())
}

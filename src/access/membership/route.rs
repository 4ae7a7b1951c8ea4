//! The ways in which an entry of a permission list reaches users: directly, by static inheritance,
//! or through a role.

use crate::model::{
    ActiveLink, Application, Form, Grantee, GroupId, Guide, Level, Membership, Model, Name, RoleId,
    WebService,
};

/// What matters about the object that a permission list belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListOwner<'a> {
    /// The application whose roles the list names.
    pub(crate) application: Option<&'a Name>,
    /// Whether static inheritance is on for the list.
    pub(crate) inherit: bool,
}

impl<'a> ListOwner<'a> {
    /// A form's switch covers its own list and those of its fields.
    pub(crate) fn form(form: &'a Form) -> Self {
        Self {
            application: form.application.as_ref(),
            inherit: form.inherit,
        }
    }

    /// An application's switch covers only its own list (assumed).
    pub(crate) fn application(application: &'a Application) -> Self {
        Self {
            application: Some(&application.name),
            inherit: application.inherit,
        }
    }

    pub(crate) fn link(link: &'a ActiveLink) -> Self {
        Self {
            application: link.application.as_ref(),
            inherit: link.inherit,
        }
    }

    pub(crate) fn guide(guide: &'a Guide) -> Self {
        Self {
            application: guide.application.as_ref(),
            inherit: guide.inherit,
        }
    }

    pub(crate) fn web_service(service: &'a WebService) -> Self {
        Self {
            application: service.application.as_ref(),
            inherit: service.inherit,
        }
    }

    /// For subadministrator lists and row-level fields, where the switch does not apply.
    pub(crate) fn without_inheritance(self) -> Self {
        Self {
            inherit: false,
            ..self
        }
    }
}

/// One way in which an entry for `named` reaches the members of `holder`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Route {
    pub(crate) named: Grantee,
    /// The named group, or the group that the named role is mapped to.
    pub(crate) start: GroupId,
    /// `start` or one of its ancestors.
    pub(crate) holder: GroupId,
    /// The most that a field grant delivers this way.
    pub(crate) cap: Level,
}

impl Route {
    pub(crate) fn is_inherited(self) -> bool {
        self.holder != self.start
    }
}

/// Every route of an entry for `named` on a list of `owner`.
pub(crate) fn routes(model: &Model, named: Grantee, owner: ListOwner) -> Vec<Route> {
    let (starts, flows_up) = match &named {
        Grantee::Group(group) => (std::slice::from_ref(group), owner.inherit),
        // The ancestors of a mapped group hold the role without any switch (assumed).
        Grantee::Role(role) => (mapped_groups(model, *role, owner), true),
    };
    let named_cap = model.maximum(named, owner.application);

    let mut routes = Vec::new();
    for &start in starts {
        // The mapped group caps the grant, and so does the ancestor that the user is in (assumed).
        // The groups between the two cap nothing.
        let direct = Route {
            named,
            start,
            holder: start,
            cap: named_cap.min(model.groups.maximum(start)),
        };
        routes.push(direct);
        if !flows_up {
            continue;
        }
        for ancestor in model.groups.ancestors(start) {
            routes.push(Route {
                holder: ancestor,
                cap: direct.cap.min(model.groups.maximum(ancestor)),
                ..direct
            });
        }
    }
    routes
}

/// The groups that a role is mapped to in its application's current state.
fn mapped_groups<'a>(model: &'a Model, role: RoleId, owner: ListOwner) -> &'a [GroupId] {
    if let Some(application) = model.application(owner.application)
        && let Some(role) = application.role(role)
    {
        return role.groups_in(application.state());
    }
    &[]
}

/// For example `role Agent, mapped to CS Staff in Production, inherited by its parent Support`.
pub(crate) fn describe_route(model: &Model, route: Route, owner: ListOwner) -> String {
    let groups = &model.groups;
    let mut words = model.describe(route.named, owner.application);

    if let Grantee::Role(_) = route.named
        && let Some(application) = model.application(owner.application)
    {
        let mapped = groups.describe(route.start);
        words += &format!(", mapped to {mapped} in {}", application.state());
    }
    if route.is_inherited() {
        let is_parent = groups.ancestors(route.start).next() == Some(route.holder);
        let relation = if is_parent { "parent" } else { "ancestor" };
        let holder = groups.describe(route.holder);
        words += &format!(", inherited by its {relation} {holder}");
    }
    if let Some(holder) = groups.get(route.holder)
        && let Membership::Computed { text, .. } = &holder.membership
    {
        words += &format!(" (computed as {text})");
    }
    words
}

//! The ways in which an entry of a permission list reaches users: directly, by inheritance, by a role.

use crate::model::{ActiveLink, Application, Form, Grantee, GroupId, Guide, Level, Model, Name};

/// What matters about the object that a list belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListOwner<'a> {
    pub(crate) application: Option<&'a Name>,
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

    /// For subadministrator lists and row-level fields, where the switch does not apply.
    pub(crate) fn without_inheritance(self) -> Self {
        Self {
            inherit: false,
            ..self
        }
    }
}

/// An entry for `named` reaches the members of `holder`.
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

pub(crate) fn routes<'a>(
    model: &'a Model,
    named: Grantee,
    owner: ListOwner,
) -> impl Iterator<Item = Route> + use<'a> {
    let (mapped, flows_up) = match named {
        Grantee::Group(_) => (&[][..], owner.inherit),
        Grantee::Role(id) => {
            let application = model.application(owner.application);
            let mapped = application
                .and_then(|application| Some(application.role(id)?.groups_in(application.state())));
            // The ancestors of a mapped group hold the role without any switch (assumed).
            (mapped.unwrap_or_default(), true)
        }
    };
    let named_cap = model.maximum(named, owner.application);
    named
        .group()
        .into_iter()
        .chain(mapped.iter().copied())
        .flat_map(move |start| {
            let ancestors = flows_up
                .then(|| model.groups.ancestors(start))
                .into_iter()
                .flatten();
            // The mapped group and the ancestor that the user is in both cap (assumed); those between do not.
            let start_cap = named_cap.min(model.groups.maximum(start));
            std::iter::once(start).chain(ancestors).map(move |holder| {
                let cap = start_cap.min(model.groups.maximum(holder));
                Route {
                    named,
                    start,
                    holder,
                    cap,
                }
            })
        })
}

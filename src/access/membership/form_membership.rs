//! Whom a list reaches on one form, where the request has a say.

use std::cell::RefCell;

use super::population::Entry;
use crate::access::{Answers, ListOwner, Population, SubjectBounds, routes};
use crate::model::{FieldId, Form, Grant, Grantee, GroupId, Level, ListItem, Permissions, Request};
use crate::support::Map;

pub(crate) struct Scope<'a> {
    pub(crate) population: &'a Population<'a>,
    pub(crate) form: &'a Form,
    /// `None` leaves the request open.
    pub(crate) request: Option<&'a Request>,
    delivered: RefCell<Map<Grantee, Answers>>,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        request: Option<&'a Request>,
    ) -> Self {
        Self {
            population,
            form,
            request,
            delivered: RefCell::default(),
        }
    }

    pub(crate) fn members(&self, group: GroupId) -> SubjectBounds {
        let members = self.population.members(group);
        match (
            group
                .driving_field()
                .filter(|&field| self.form.field(field).is_some()),
            self.request,
        ) {
            (None, _) => members,
            (Some(_), None) => members.or(&SubjectBounds::ANYBODY_ON_SOME),
            (Some(field), Some(request)) => members.or(&self.named_by(request, field)),
        }
    }

    /// Being in a parent of a named group is no match.
    fn named_by(&self, request: &Request, field: FieldId) -> SubjectBounds {
        let model = self.population.model;
        let owner = ListOwner::form(self.form).without_inheritance();
        let holding =
            |grantee| self.reached(grantee, owner, |group| self.population.members(group));
        request
            .named_in(field)
            .iter()
            .fold(SubjectBounds::NOBODY, |named, item| match item {
                ListItem::Login(login) => named.or(&self.population.with_login(login)),
                ListItem::Id(grantee) => named.or(&holding(*grantee)),
                ListItem::Name(name) => {
                    let groups = model
                        .groups
                        .named(name)
                        .iter()
                        .map(|&id| Grantee::Group(id));
                    let role_name = name.strip_prefix("role:").unwrap_or(name);
                    let roles = model
                        .application(owner.application)
                        .into_iter()
                        .flat_map(|app| app.roles_named(role_name));
                    let grantees = groups.chain(roles.map(|role| Grantee::Role(role.id)));
                    grantees.fold(named, |named, grantee| named.or(&holding(grantee)))
                }
            })
    }

    /// Those whom any of `grantees` reaches, on an object where maximums play no part.
    pub(crate) fn holding(
        &self,
        grantees: impl IntoIterator<Item = Grantee>,
        owner: ListOwner,
    ) -> SubjectBounds {
        let reached = |grantee| self.reached(grantee, owner, |group| self.members(group));
        grantees
            .into_iter()
            .fold(SubjectBounds::NOBODY, |holders, grantee| {
                holders.or(&reached(grantee))
            })
    }

    fn reached(
        &self,
        grantee: Grantee,
        owner: ListOwner,
        members: impl Fn(GroupId) -> SubjectBounds,
    ) -> SubjectBounds {
        let routes = routes(self.population.model, grantee, owner);
        routes.fold(
            self.holding_without_route(grantee, owner),
            |holders, route| holders.or(&members(route.holder)),
        )
    }

    /// A role's stand-in holds it, and anybody may hold a role whose mappings are not loaded.
    pub(crate) fn holding_without_route(
        &self,
        grantee: Grantee,
        owner: ListOwner,
    ) -> SubjectBounds {
        match grantee {
            Grantee::Group(_) => SubjectBounds::NOBODY,
            role if self.population.model.roles_unknown(owner.application) => self
                .population
                .standing_in_for(role)
                .or(&SubjectBounds::perhaps(&self.population.real_users)),
            role => self.population.standing_in_for(role),
        }
    }

    /// What one entry on a field of this form delivers.
    pub(crate) fn delivered_by(&self, grantee: Grantee, grant: Grant) -> Answers {
        let mut known = self.delivered.borrow_mut();
        let most = known
            .entry(grantee)
            .or_insert_with(|| self.most_delivered_by(grantee));
        match grant {
            Grant::Change => most.clone(),
            Grant::View => Answers::granted(Level::View, &most.view),
        }
    }

    /// Unless a row-level group has a part in it, this is the same on all forms with the same owner.
    fn most_delivered_by(&self, grantee: Grantee) -> Answers {
        let (model, owner) = (self.population.model, ListOwner::form(self.form));
        let key = match grantee {
            Grantee::Group(id) => Entry::Group {
                id,
                inherit: owner.inherit,
            },
            Grantee::Role(id) => Entry::Role {
                id,
                application: owner.application.cloned(),
            },
        };
        let shared = &self.population.delivered;
        if let Some(known) = shared
            .read()
            .ok()
            .and_then(|known| known.get(&key).cloned())
        {
            return known;
        }
        let outright = self.holding_without_route(grantee, owner);
        let mut most = Answers::granted(model.maximum(grantee, owner.application), &outright);
        let mut is_shared = true;
        for route in routes(model, grantee, owner) {
            most = most.highest(&Answers::granted(route.cap, &self.members(route.holder)));
            is_shared &= !route.holder.is_row_level();
        }
        if is_shared && let Ok(mut known) = shared.write() {
            known.insert(key, most.clone());
        }
        most
    }

    /// What a field's list delivers: the highest grant wins.
    pub(crate) fn delivered(&self, list: &Permissions<Grant>) -> Answers {
        list.iter().fold(Answers::NONE, |all, (grantee, grant)| {
            all.highest(&self.delivered_by(grantee, grant))
        })
    }
}

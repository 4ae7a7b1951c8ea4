//! Who is in which group on one form, where the request has a say, and what a list delivers to them.

use std::cell::RefCell;

use super::inheritance;
use super::population::{DeliveryKey, Population};
use super::route::{ListOwner, routes};
use crate::access::sets::{Answers, SubjectBounds};
use crate::model::{FieldId, Form, Grant, Grantee, GroupId, Level, ListItem, Permissions, Request};
use crate::support::Map;

/// Which requests a question is about. That decides who is in the row-level groups.
#[derive(Clone, Copy)]
pub(crate) enum Requests<'a> {
    /// Anybody can be in any row-level group, on some request.
    Any,
    One(&'a Request),
    /// A supposed request that puts every subject in this row-level group alone, or in none.
    Supposed(Option<GroupId>),
}

/// A population's memberships with the row-level groups of one form added.
pub(crate) struct FormMembership<'a> {
    pub(crate) population: &'a Population<'a>,
    pub(crate) form: &'a Form,
    requests: Requests<'a>,
    /// What a Change entry for each grantee delivers on this form.
    delivery_cache: RefCell<Map<Grantee, Answers>>,
}

impl<'a> FormMembership<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        requests: Requests<'a>,
    ) -> Self {
        Self {
            population,
            form,
            requests,
            delivery_cache: RefCell::default(),
        }
    }

    pub(crate) fn is_on_one_request(&self) -> bool {
        matches!(self.requests, Requests::One(_))
    }

    /// The request that is asked about, if one is chosen.
    pub(crate) fn request(&self) -> Option<&'a Request> {
        match self.requests {
            Requests::One(request) => Some(request),
            Requests::Any | Requests::Supposed(_) => None,
        }
    }

    /// The members of `group`. A row-level group gains members only if the form has its field.
    pub(crate) fn members(&self, group: GroupId) -> SubjectBounds {
        let members = self.population.members(group);
        let Some(field) = group.driving_field() else {
            return members;
        };
        if self.form.field(field).is_none() {
            return members;
        }
        match self.requests {
            Requests::Any => members.or(&SubjectBounds::ANYBODY_ON_SOME),
            Requests::One(request) => members.or(&self.named_by(request, field)),
            Requests::Supposed(held) if held == Some(group) => SubjectBounds::EVERYBODY,
            Requests::Supposed(_) => members,
        }
    }

    /// The subjects whom a row-level field of `request` names.
    fn named_by(&self, request: &Request, field: FieldId) -> SubjectBounds {
        let mut named = SubjectBounds::NOBODY;
        for item in inheritance::named_in(self.population.model, self.form, request, field) {
            named = named.or(&self.matching_item(&item));
        }
        named
    }

    /// The subjects who match one entry of a row-level field.
    pub(crate) fn matching_item(&self, item: &ListItem) -> SubjectBounds {
        match item {
            ListItem::Login(login) => self.population.with_login(login),
            ListItem::Id(grantee) => self.matching(*grantee),
            ListItem::Name(name) => self.matching_name(name),
        }
    }

    /// The subjects who match `name` when a request holds it. It can name groups, and roles of the
    /// form's application.
    pub(crate) fn matching_name(&self, name: &str) -> SubjectBounds {
        let model = self.population.model;
        let mut matching = SubjectBounds::NOBODY;
        for &group in model.groups.named(name) {
            matching = matching.or(&self.matching(Grantee::Group(group)));
        }
        if let Some(application) = model.application(self.form.application.as_ref()) {
            let role_name = name.strip_prefix("role:").unwrap_or(name);
            for role in application.roles_named(role_name) {
                matching = matching.or(&self.matching(Grantee::Role(role.id)));
            }
        }
        matching
    }

    /// The subjects who match `grantee` when a request names it. Being in a parent of a named
    /// group is no match, and neither is being in a row-level group through another field.
    pub(crate) fn matching(&self, grantee: Grantee) -> SubjectBounds {
        let owner = ListOwner::form(self.form).without_inheritance();
        self.holding_without_route(grantee, owner)
            .or(&self.population.holding(grantee, owner))
    }

    /// The subjects whom any of `grantees` reaches, on an object where maximums play no part.
    pub(crate) fn holding(
        &self,
        grantees: impl IntoIterator<Item = Grantee>,
        owner: ListOwner,
    ) -> SubjectBounds {
        let mut holding = SubjectBounds::NOBODY;
        for grantee in grantees {
            holding = holding.or(&self.holding_without_route(grantee, owner));
            for route in routes(self.population.model, grantee, owner) {
                holding = holding.or(&self.members(route.holder));
            }
        }
        holding
    }

    /// The subjects who hold a role without being in a mapped group. Its stand-in does, and any
    /// real user may if the application's roles are not loaded.
    pub(crate) fn holding_without_route(
        &self,
        grantee: Grantee,
        owner: ListOwner,
    ) -> SubjectBounds {
        if let Grantee::Group(_) = grantee {
            return SubjectBounds::NOBODY;
        }
        let stand_in = self.population.stand_in_for(grantee, owner.application);
        if self.population.model.roles_unknown(owner.application) {
            stand_in.or(&SubjectBounds::perhaps(&self.population.real_users))
        } else {
            stand_in
        }
    }

    /// What a field's list delivers. The highest grant wins.
    pub(crate) fn delivered(&self, list: &Permissions<Grant>) -> Answers {
        let mut delivered = Answers::NONE;
        for (grantee, grant) in list.iter() {
            delivered = delivered.highest(&self.delivered_by(grantee, grant));
        }
        delivered
    }

    /// What one entry on a field of this form delivers.
    pub(crate) fn delivered_by(&self, grantee: Grantee, grant: Grant) -> Answers {
        let mut cache = self.delivery_cache.borrow_mut();
        let most = cache
            .entry(grantee)
            .or_insert_with(|| self.most_delivered_by(grantee));
        match grant {
            Grant::Change => most.clone(),
            Grant::View => Answers::granted(Level::View, &most.view),
        }
    }

    /// What a Change entry for `grantee` delivers, once the maximums have capped it.
    fn most_delivered_by(&self, grantee: Grantee) -> Answers {
        let model = self.population.model;
        let owner = ListOwner::form(self.form);
        let key = match grantee {
            Grantee::Group(id) => DeliveryKey::Group {
                id,
                inherit: owner.inherit,
            },
            Grantee::Role(id) => DeliveryKey::Role {
                id,
                application: owner.application.cloned(),
            },
        };
        if let Some(cached) = self.population.cached_delivery(&key) {
            return cached;
        }

        let outright = self.holding_without_route(grantee, owner);
        let mut most = Answers::granted(model.maximum(grantee, owner.application), &outright);
        let mut depends_on_form = false;
        for route in routes(model, grantee, owner) {
            most = most.highest(&Answers::granted(route.cap, &self.members(route.holder)));
            depends_on_form |= route.holder.is_row_level();
        }

        if !depends_on_form {
            self.population.cache_delivery(key, most.clone());
        }
        most
    }
}

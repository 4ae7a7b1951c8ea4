//! Who is in which group, whatever the form or request.

use std::sync::{OnceLock, RwLock};

use super::license_holding::LicenseHolding;
use super::route::{ListOwner, routes};
use super::subject::Subject;
use crate::access::sets::{Answers, SubjectBounds, SubjectSet};
use crate::model::{Expression, Grantee, GroupId, License, Membership, Model, Name, RoleId};
use crate::support::Map;

/// The subject's position in a population of one.
pub(crate) const ONLY_SUBJECT: usize = 0;

/// The subjects that are evaluated together. Building one takes time in proportion to their number.
pub(crate) struct Population<'a> {
    pub(crate) model: &'a Model,
    pub(crate) subjects: &'a [Subject],
    pub(crate) enabled: SubjectSet,
    pub(crate) with_fixed_license: SubjectSet,
    /// Whether such a licence counts as a Fixed one for administrators is not known.
    with_bundled_license: SubjectSet,
    pub(crate) with_write_license: SubjectSet,
    pub(crate) with_read_license: SubjectSet,
    pub(crate) administrators: SubjectSet,
    /// Only a real user can be in a group or hold a role that no source describes.
    pub(crate) real_users: SubjectSet,
    pub(crate) role_stand_ins: SubjectSet,
    listed_members: Map<GroupId, ListedMembers>,
    computed_members: Map<GroupId, SubjectBounds>,
    stand_in_positions: Map<(Grantee, Option<&'a Name>), usize>,
    /// Built on first use, since only requests and computed groups name logins.
    login_positions: OnceLock<Map<Name, usize>>,
    /// The most that a field's entry can deliver, shared between all forms and threads.
    delivery_cache: RwLock<Map<DeliveryKey, Answers>>,
    application_license_cache: RwLock<Map<Name, SubjectBounds>>,
}

/// A grantee, together with everything else that decides whom it reaches.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum DeliveryKey {
    Group {
        id: GroupId,
        inherit: bool,
    },
    Role {
        id: RoleId,
        application: Option<Name>,
    },
}

/// The subjects whose Group List names one group.
#[derive(Default)]
struct ListedMembers {
    positions: Vec<u32>,
    /// Built on first use, since a form names few of a server's groups.
    set: OnceLock<SubjectSet>,
}

impl<'a> Population<'a> {
    pub(crate) fn new(model: &'a Model, subjects: &'a [Subject]) -> Self {
        let mut listed_members: Map<GroupId, ListedMembers> = Map::default();
        let mut stand_in_positions = Map::default();
        for (position, subject) in subjects.iter().enumerate() {
            for &group in subject.listed_groups() {
                let members = listed_members.entry(group).or_default();
                members.positions.push(position as u32);
            }
            if let Some(grantee) = subject.grantee() {
                stand_in_positions.insert((grantee, subject.role_application()), position);
            }
        }

        let mut population = Self {
            model,
            subjects,
            enabled: select(subjects, Subject::is_enabled),
            with_fixed_license: select(subjects, |subject| subject.license() == License::Fixed),
            with_bundled_license: select(subjects, |subject| subject.license() == License::Bundled),
            with_write_license: select(subjects, |subject| subject.license().can_write()),
            with_read_license: select(subjects, |subject| subject.license() == License::Read),
            administrators: SubjectSet::Nobody,
            real_users: select(subjects, |subject| subject.user().is_some()),
            role_stand_ins: select(subjects, |subject| {
                matches!(subject.grantee(), Some(Grantee::Role(_)))
            }),
            listed_members,
            computed_members: Map::default(),
            stand_in_positions,
            login_positions: OnceLock::new(),
            delivery_cache: RwLock::default(),
            application_license_cache: RwLock::default(),
        };
        population.compute_groups();
        population.administrators = population.members(GroupId::ADMINISTRATOR).always;
        population
    }

    /// Works out the computed groups, each after those that its expression names.
    fn compute_groups(&mut self) {
        let groups = &self.model.groups;
        // A guest is in Public alone, even where an expression such as `NOT Staff` fits.
        let all_but_guests = select(self.subjects, |subject| *subject != Subject::Guest);
        let all_but_guests = SubjectBounds::surely(&all_but_guests);

        for &id in groups.computed_order() {
            let members = match groups.get(id).map(|group| &group.membership) {
                Some(Membership::Computed { expression, .. }) => {
                    self.satisfying(expression).and(&all_but_guests)
                }
                _ => SubjectBounds::perhaps(&self.real_users),
            };
            self.computed_members.insert(id, members);
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.subjects.len()
    }

    pub(crate) fn labels<'s>(&'s self, set: &'s SubjectSet) -> impl Iterator<Item = &'a str> + 's {
        set.members(self.size())
            .map(|position| self.subjects[position].label())
    }

    /// The members of `group`, leaving aside those whom a request puts there.
    pub(crate) fn members(&self, group: GroupId) -> SubjectBounds {
        if group == GroupId::PUBLIC {
            return SubjectBounds::EVERYBODY;
        }
        let members = if group.is_row_level() {
            SubjectBounds::NOBODY
        } else if let Some(computed) = self.computed_members.get(&group) {
            computed.clone()
        } else if group == GroupId::ADMINISTRATOR {
            // The server ignores this membership without a Fixed licence.
            SubjectBounds::surely(&self.listing(group)).and(&self.licensed_to_administer())
        } else {
            SubjectBounds::surely(&self.listing(group))
        };
        members.or(&self.stand_in_for(Grantee::Group(group), None))
    }

    /// The subjects who are in a group or hold a role, leaving aside what a request adds.
    pub(crate) fn holding(&self, grantee: Grantee, owner: ListOwner) -> SubjectBounds {
        let mut holding = SubjectBounds::NOBODY;
        for route in routes(self.model, grantee, owner) {
            holding = holding.or(&self.members(route.holder));
        }
        holding
    }

    /// The subjects whose licence lets them be an administrator or a subadministrator.
    pub(crate) fn licensed_to_administer(&self) -> SubjectBounds {
        SubjectBounds::surely(&self.with_fixed_license)
            .or(&SubjectBounds::perhaps(&self.with_bundled_license))
    }

    /// The subjects whose Group List names `group`, whether or not that has any effect.
    pub(crate) fn listing(&self, group: GroupId) -> SubjectSet {
        let Some(members) = self.listed_members.get(&group) else {
            return SubjectSet::Nobody;
        };
        let positions = members.positions.iter().map(|&position| position as usize);
        let set = members
            .set
            .get_or_init(|| SubjectSet::of(self.size(), positions));
        set.clone()
    }

    /// `application` is that of a role.
    pub(super) fn stand_in_for(
        &self,
        grantee: Grantee,
        application: Option<&Name>,
    ) -> SubjectBounds {
        let positions: &Map<(Grantee, Option<&Name>), usize> = &self.stand_in_positions;
        match positions.get(&(grantee, application)) {
            Some(&position) => self.only(position),
            None => SubjectBounds::NOBODY,
        }
    }

    /// Logins are case-sensitive, and a stand-in has none.
    pub(crate) fn with_login(&self, login: &str) -> SubjectBounds {
        let positions = self
            .login_positions
            .get_or_init(|| login_positions(self.subjects));
        match positions.get(login) {
            Some(&position) => self.only(position),
            None => SubjectBounds::NOBODY,
        }
    }

    /// The subjects who have the application licence with this name.
    pub(crate) fn with_application_license(&self, license: &Name) -> SubjectBounds {
        if let Ok(cache) = self.application_license_cache.read()
            && let Some(holders) = cache.get(license)
        {
            return holders.clone();
        }

        let mut holders = Vec::new();
        let mut unknown = Vec::new();
        for (position, subject) in self.subjects.iter().enumerate() {
            match LicenseHolding::of(subject, license) {
                LicenseHolding::Has(_) | LicenseHolding::StandIn => holders.push(position),
                LicenseHolding::NotExported | LicenseHolding::Bundled => unknown.push(position),
                LicenseHolding::Lacks => {}
            }
        }
        let unknown = SubjectBounds::perhaps(&SubjectSet::of(self.size(), unknown));
        let holders = SubjectBounds::surely(&SubjectSet::of(self.size(), holders)).or(&unknown);

        if let Ok(mut cache) = self.application_license_cache.write() {
            cache.insert(license.clone(), holders.clone());
        }
        holders
    }

    pub(super) fn cached_delivery(&self, key: &DeliveryKey) -> Option<Answers> {
        self.delivery_cache.read().ok()?.get(key).cloned()
    }

    pub(super) fn cache_delivery(&self, key: DeliveryKey, delivered: Answers) {
        if let Ok(mut cache) = self.delivery_cache.write() {
            cache.insert(key, delivered);
        }
    }

    fn only(&self, position: usize) -> SubjectBounds {
        SubjectBounds::surely(&SubjectSet::of(self.size(), [position]))
    }

    fn satisfying(&self, expression: &Expression<GroupId>) -> SubjectBounds {
        match expression {
            Expression::Group(group) => self.members(*group),
            Expression::Login(login) => self.with_login(login),
            Expression::Not(term) => self.satisfying(term).not(),
            Expression::All(terms) => {
                let mut in_all = SubjectBounds::EVERYBODY;
                for term in terms {
                    in_all = in_all.and(&self.satisfying(term));
                }
                in_all
            }
            Expression::Any(terms) => {
                let mut in_any = SubjectBounds::NOBODY;
                for term in terms {
                    in_any = in_any.or(&self.satisfying(term));
                }
                in_any
            }
        }
    }
}

fn select(subjects: &[Subject], test: impl Fn(&Subject) -> bool) -> SubjectSet {
    let positions = (0..subjects.len()).filter(|&position| test(&subjects[position]));
    SubjectSet::of(subjects.len(), positions)
}

fn login_positions(subjects: &[Subject]) -> Map<Name, usize> {
    let mut positions = Map::default();
    for (position, subject) in subjects.iter().enumerate() {
        if !subject.is_stand_in() {
            positions.insert(subject.label().into(), position);
        }
    }
    positions
}

//! Who is in which group, whatever the form or request.

use std::sync::{OnceLock, RwLock};

use crate::access::{Answers, Subject, SubjectBounds, SubjectSet};
use crate::model::{Expression, Grantee, GroupId, License, Membership, Model, Name, RoleId};
use crate::support::Map;

/// The subjects that are evaluated together. Building one costs time in proportion to their number.
pub(crate) struct Population<'a> {
    pub(crate) model: &'a Model,
    pub(crate) subjects: &'a [Subject],
    pub(crate) enabled: SubjectSet,
    pub(crate) with_fixed_license: SubjectSet,
    pub(crate) with_write_license: SubjectSet,
    pub(crate) with_read_license: SubjectSet,
    pub(crate) administrators: SubjectSet,
    /// Only a real user can be in something that no source describes.
    pub(super) real_users: SubjectSet,
    /// The most that an entry delivers.
    pub(super) delivered: RwLock<Map<Entry, Answers>>,
    listed: Map<GroupId, Listed>,
    stand_ins: Map<Grantee, usize>,
    computed: Map<GroupId, SubjectBounds>,
    logins: OnceLock<Map<Name, usize>>,
}

/// A grantee, with all else that decides whom it reaches.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Group {
        id: GroupId,
        inherit: bool,
    },
    Role {
        id: RoleId,
        application: Option<Name>,
    },
}

#[derive(Default)]
struct Listed {
    positions: Vec<u32>,
    /// Built on first use: a form names few of a server's groups.
    crowd: OnceLock<SubjectSet>,
}

impl<'a> Population<'a> {
    pub(crate) fn new(model: &'a Model, subjects: &'a [Subject]) -> Self {
        let mut listed: Map<GroupId, Listed> = Map::default();
        for (subject, position) in subjects.iter().zip(0..) {
            for &group in subject.user().iter().flat_map(|user| &user.groups) {
                listed.entry(group).or_default().positions.push(position);
            }
        }
        let those = |test: fn(&Subject) -> bool| {
            SubjectSet::of(
                subjects.len(),
                (0..subjects.len()).filter(|&position| test(&subjects[position])),
            )
        };
        let mut population = Self {
            model,
            subjects,
            enabled: those(Subject::is_enabled),
            with_fixed_license: those(|subject| subject.license() == License::Fixed),
            with_write_license: those(|subject| subject.license().can_write()),
            with_read_license: those(|subject| subject.license() == License::Read),
            administrators: SubjectSet::Nobody,
            real_users: those(|subject| subject.user().is_some()),
            listed,
            stand_ins: subjects
                .iter()
                .zip(0..)
                .filter_map(|(subject, at)| Some((subject.grantee()?, at)))
                .collect(),
            delivered: RwLock::default(),
            computed: Map::default(),
            logins: OnceLock::new(),
        };
        let all_but_guests = SubjectBounds::surely(&those(|subject| *subject != Subject::Guest));
        for &id in model.groups.computed_order() {
            let members = match model.groups.get(id).map(|group| &group.membership) {
                Some(Membership::Computed { expression, .. }) => {
                    population.satisfying(expression).and(&all_but_guests)
                }
                _ => SubjectBounds::perhaps(&population.real_users),
            };
            population.computed.insert(id, members);
        }
        population.administrators = population.members(GroupId::ADMINISTRATOR).always;
        population
    }

    pub(crate) fn size(&self) -> usize {
        self.subjects.len()
    }

    pub(crate) fn labels<'c>(
        &'c self,
        crowd: &'c SubjectSet,
    ) -> impl Iterator<Item = &'a str> + 'c {
        crowd
            .members(self.size())
            .map(|position| self.subjects[position].label())
    }

    /// The members of `group`, leaving aside those whom a request puts there.
    pub(crate) fn members(&self, group: GroupId) -> SubjectBounds {
        let members = match self.computed.get(&group) {
            _ if group == GroupId::PUBLIC => return SubjectBounds::EVERYBODY,
            _ if group.is_row_level() => SubjectBounds::NOBODY,
            Some(computed) => computed.clone(),
            None if group == GroupId::ADMINISTRATOR => {
                SubjectBounds::surely(&self.listing(group).and(&self.with_fixed_license))
            }
            None => SubjectBounds::surely(&self.listing(group)),
        };
        members.or(&self.standing_in_for(Grantee::Group(group)))
    }

    /// Those whose Group List names `group`, whether or not that has any effect.
    pub(crate) fn listing(&self, group: GroupId) -> SubjectSet {
        self.listed
            .get(&group)
            .map_or(SubjectSet::Nobody, |listed| {
                let positions = listed.positions.iter().map(|&position| position as usize);
                listed
                    .crowd
                    .get_or_init(|| SubjectSet::of(self.size(), positions))
                    .clone()
            })
    }

    pub(super) fn standing_in_for(&self, grantee: Grantee) -> SubjectBounds {
        self.only(self.stand_ins.get(&grantee))
    }

    pub(super) fn with_login(&self, login: &str) -> SubjectBounds {
        let logins = self.logins.get_or_init(|| {
            let users = self
                .subjects
                .iter()
                .zip(0..)
                .filter(|(subject, _)| subject.grantee().is_none());
            users
                .map(|(subject, position)| (subject.label().into(), position))
                .collect()
        });
        self.only(logins.get(login))
    }

    fn only(&self, position: Option<&usize>) -> SubjectBounds {
        position.map_or(SubjectBounds::NOBODY, |&position| {
            SubjectBounds::surely(&SubjectSet::of(self.size(), [position]))
        })
    }

    fn satisfying(&self, expression: &Expression<GroupId>) -> SubjectBounds {
        match expression {
            Expression::Group(group) => self.members(*group),
            Expression::Login(login) => self.with_login(login),
            Expression::Not(term) => self.satisfying(term).not(),
            Expression::All(terms) => terms.iter().fold(SubjectBounds::EVERYBODY, |all, term| {
                all.and(&self.satisfying(term))
            }),
            Expression::Any(terms) => terms.iter().fold(SubjectBounds::NOBODY, |any, term| {
                any.or(&self.satisfying(term))
            }),
        }
    }
}

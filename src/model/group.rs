//! Groups, their names and their hierarchy.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::catalog::keyed_by;
use super::{Catalog, Expression, GroupId, Level, Name};
use crate::support::{Map, Set, text};

const BUILT_IN: [(u32, &str); 9] = [
    (0, "Public"),
    (1, "Administrator"),
    (2, "Customize"),
    (3, "Submitter"),
    (4, "Assignee"),
    (5, "Sub Administrator"),
    (7, "Assignee Group"),
    (8, "Struct Admin"),
    (9, "Struct Subadmin"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Membership {
    /// The users whose Group List names the group.
    #[default]
    Listed,
    Computed {
        text: Name,
        expression: Expression<GroupId>,
    },
    /// Computed, from a definition that could not be read.
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Group {
    pub(crate) id: GroupId,
    pub(crate) name: Name,
    pub(crate) aliases: Vec<Name>,
    pub(crate) max: Level,
    pub(crate) parent: Option<GroupId>,
    pub(crate) membership: Membership,
}

keyed_by!(Group, id: GroupId);

impl Group {
    pub(crate) fn new(id: GroupId, name: Name) -> Self {
        Self {
            id,
            name,
            aliases: Vec::new(),
            max: Level::Change,
            parent: None,
            membership: Membership::Listed,
        }
    }

    fn operands(&self) -> Vec<GroupId> {
        match &self.membership {
            Membership::Computed { expression, .. } => expression.groups(),
            _ => Vec::new(),
        }
    }
}

/// The declared groups, on top of those that every server has.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Groups {
    declared: Catalog<Group>,
    built_in: Catalog<Group>,
    by_name: Arc<Map<Name, Vec<GroupId>>>,
    computed_order: Arc<Vec<GroupId>>,
}

impl Default for Groups {
    fn default() -> Self {
        Self::new(Catalog::default())
    }
}

impl Groups {
    pub(crate) fn new(declared: Catalog<Group>) -> Self {
        let mut by_name: Map<Name, Vec<GroupId>> = Map::default();
        for group in declared.iter() {
            for name in std::iter::once(&group.name).chain(&group.aliases) {
                text::push_new(by_name.entry(name.nfc().collect()).or_default(), group.id);
            }
        }
        let mut built_in = Catalog::default();
        for (id, name) in BUILT_IN {
            by_name.entry(name.into()).or_insert(vec![GroupId(id)]);
            built_in.insert(Group::new(GroupId(id), name.into()));
        }
        let computed_order = Arc::new(order_computed(&declared));
        Self {
            declared,
            built_in,
            by_name: Arc::new(by_name),
            computed_order,
        }
    }

    pub(crate) fn declared(&self) -> &Catalog<Group> {
        &self.declared
    }

    /// The declared groups, then the built-in ones that no source declares.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Group> {
        self.declared.iter().chain(
            self.built_in
                .iter()
                .filter(|group| self.declared.get(&group.id).is_none()),
        )
    }

    pub(crate) fn get(&self, id: GroupId) -> Option<&Group> {
        self.declared.get(&id).or_else(|| self.built_in.get(&id))
    }

    /// For changing a maximum or a parent. A built-in group becomes a declared one.
    pub(crate) fn get_mut(&mut self, id: GroupId) -> Option<&mut Group> {
        if self.declared.get(&id).is_none() {
            self.declared.insert(self.built_in.get(&id)?.clone());
        }
        self.declared.get_mut(&id)
    }

    /// Whether the server is known to have this group. Dynamic groups need no declaration.
    pub(crate) fn exists(&self, id: GroupId) -> bool {
        id.is_row_level() || self.get(id).is_some()
    }

    /// Whether a user joins the group by having it in their Group List.
    pub(crate) fn is_joinable(&self, id: GroupId) -> bool {
        id != GroupId::PUBLIC
            && !id.is_row_level()
            && self
                .get(id)
                .is_none_or(|group| group.membership == Membership::Listed)
    }

    /// An accent may be one character with its letter, or a character of its own as some systems save it.
    pub(crate) fn named(&self, name: &str) -> &[GroupId] {
        self.by_name
            .get(name)
            .or_else(|| self.by_name.get(&name.nfc().collect::<Name>()))
            .map_or(&[], Vec::as_slice)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &Name> {
        self.by_name.keys()
    }

    /// The group's name, unless it could be taken for another group, an ID or a role.
    pub(crate) fn unique_name(&self, id: GroupId) -> Option<&Name> {
        let name = &self.get(id)?.name;
        (self.named(name) == [id] && name.parse::<i64>().is_err() && !name.starts_with("role:"))
            .then_some(name)
    }

    pub(crate) fn describe(&self, id: GroupId) -> String {
        match self.get(id) {
            Some(group) => group.name.to_string(),
            None if id.is_row_level() => format!("dynamic group {id}"),
            None => format!("group {id}"),
        }
    }

    pub(crate) fn maximum(&self, id: GroupId) -> Level {
        self.get(id).map_or(Level::Change, |group| group.max)
    }

    /// The parent, its parent and so on. Loading and editing both refuse cycles.
    pub(crate) fn ancestors(&self, id: GroupId) -> impl Iterator<Item = GroupId> + '_ {
        let parent = |id: &GroupId| self.declared.get(id)?.parent;
        std::iter::successors(parent(&id), parent)
    }

    /// The groups that are not simply listed, each after those it uses. Any that rests on a cycle is missing.
    pub(crate) fn computed_order(&self) -> &[GroupId] {
        &self.computed_order
    }
}

fn order_computed(groups: &Catalog<Group>) -> Vec<GroupId> {
    let computed = || {
        groups
            .iter()
            .filter(|group| group.membership != Membership::Listed)
    };
    let ids: Set<GroupId> = computed().map(|group| group.id).collect();
    let mut waiting_for: Map<GroupId, usize> = Map::default();
    let mut used_by: Map<GroupId, Vec<GroupId>> = Map::default();
    for group in computed() {
        for operand in group
            .operands()
            .into_iter()
            .filter(|operand| ids.contains(operand))
        {
            *waiting_for.entry(group.id).or_default() += 1;
            used_by.entry(operand).or_default().push(group.id);
        }
    }
    let mut order: Vec<_> = computed()
        .map(|group| group.id)
        .filter(|id| !waiting_for.contains_key(id))
        .collect();
    let mut next = 0;
    while let Some(done) = order.get(next) {
        for user in used_by.remove(done).unwrap_or_default() {
            let waiting = waiting_for.entry(user).or_default();
            *waiting -= 1;
            if *waiting == 0 {
                order.push(user);
            }
        }
        next += 1;
    }
    order
}

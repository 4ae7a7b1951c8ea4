//! All of a server's groups, with their names and their hierarchy.

use std::iter;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::catalog::Catalog;
use super::group::{Group, Membership};
use super::ids::GroupId;
use super::name::Name;
use super::permissions::Level;
use crate::support::{Map, Set};

/// The groups that every server has, whether or not a source declares them.
const BUILT_IN: [(GroupId, &str); 9] = [
    (GroupId::PUBLIC, "Public"),
    (GroupId::ADMINISTRATOR, "Administrator"),
    (GroupId(2), "Customize"),
    (GroupId::SUBMITTER, "Submitter"),
    (GroupId::ASSIGNEE, "Assignee"),
    (GroupId::SUB_ADMINISTRATOR, "Sub Administrator"),
    (GroupId::ASSIGNEE_GROUP, "Assignee Group"),
    (GroupId::STRUCT_ADMIN, "Struct Admin"),
    (GroupId::STRUCT_SUBADMIN, "Struct Subadmin"),
];

/// The groups that the sources declare, on top of those that every server has.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Groups {
    /// This alone comes from the sources. The other members are constant, or are derived from it.
    declared: Catalog<Group>,
    built_in: Catalog<Group>,
    /// The groups that have each name or alias. The keys are in Unicode's composed form (NFC).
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
        let mut built_in = Catalog::default();
        for (id, name) in BUILT_IN {
            built_in.insert(Group::new(id, name.into()));
        }

        Self {
            by_name: Arc::new(index_by_name(&declared)),
            computed_order: Arc::new(order_computed(&declared)),
            declared,
            built_in,
        }
    }

    pub(crate) fn declared(&self) -> &Catalog<Group> {
        &self.declared
    }

    /// The declared groups, then the built-in ones that no source declares.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Group> {
        let undeclared = self
            .built_in
            .iter()
            .filter(|group| self.declared.get(&group.id).is_none());
        self.declared.iter().chain(undeclared)
    }

    pub(crate) fn get(&self, id: GroupId) -> Option<&Group> {
        self.declared.get(&id).or_else(|| self.built_in.get(&id))
    }

    /// The caller may change the group's maximum or its parent, and nothing else. A built-in group
    /// becomes a declared one.
    pub(crate) fn get_mut(&mut self, id: GroupId) -> Option<&mut Group> {
        if self.declared.get(&id).is_none() {
            let built_in = self.built_in.get(&id)?;
            self.declared.insert(built_in.clone());
        }
        self.declared.get_mut(&id)
    }

    /// Whether the server is known to have this group. Dynamic groups need no declaration.
    pub(crate) fn exists(&self, id: GroupId) -> bool {
        id.is_row_level() || self.get(id).is_some()
    }

    /// Whether a user joins the group by having it in their Group List.
    pub(crate) fn is_joinable(&self, id: GroupId) -> bool {
        if id == GroupId::PUBLIC || id.is_row_level() {
            return false;
        }
        match self.get(id) {
            Some(group) => group.membership == Membership::Listed,
            None => true,
        }
    }

    /// The groups that have this name or alias.
    pub(crate) fn named(&self, name: &str) -> &[GroupId] {
        if let Some(ids) = self.by_name.get(name) {
            return ids;
        }

        // Some systems save an accent as a character of its own, after its letter.
        let composed: Name = name.nfc().collect();
        self.by_name.get(&composed).map_or(&[], Vec::as_slice)
    }

    /// Every name and alias, in no particular order.
    pub(crate) fn names(&self) -> impl Iterator<Item = &Name> {
        self.by_name.keys()
    }

    /// The group's name, unless it could be taken for another group, an ID or a role.
    pub(crate) fn unique_name(&self, id: GroupId) -> Option<&Name> {
        let name = &self.get(id)?.name;
        let is_ambiguous =
            self.named(name) != [id] || name.parse::<i64>().is_ok() || name.starts_with("role:");
        if is_ambiguous { None } else { Some(name) }
    }

    /// How a sentence names the group, even if no source describes it.
    pub(crate) fn describe(&self, id: GroupId) -> String {
        match self.get(id) {
            Some(group) => group.name.to_string(),
            None if id.is_row_level() => format!("dynamic group {id}"),
            None => format!("group {id}"),
        }
    }

    /// The most that a field grant can give through the group. One that no source describes has no
    /// cap.
    pub(crate) fn maximum(&self, id: GroupId) -> Level {
        self.get(id).map_or(Level::Change, |group| group.max)
    }

    /// The group's parent, that one's parent, and so on. This ends, because loading and editing
    /// both refuse cycles.
    pub(crate) fn ancestors(&self, id: GroupId) -> impl Iterator<Item = GroupId> + '_ {
        iter::successors(self.parent(id), |&child| self.parent(child))
    }

    fn parent(&self, id: GroupId) -> Option<GroupId> {
        self.declared.get(&id)?.parent
    }

    /// The computed groups, each after those that it uses. Any that rests on a cycle is missing.
    pub(crate) fn computed_order(&self) -> &[GroupId] {
        &self.computed_order
    }
}

/// A declared group may take the name of a built-in one, and then that name means only the former.
fn index_by_name(declared: &Catalog<Group>) -> Map<Name, Vec<GroupId>> {
    let mut by_name: Map<Name, Vec<GroupId>> = Map::default();
    for group in declared.iter() {
        for name in iter::once(&group.name).chain(&group.aliases) {
            let ids = by_name.entry(name.nfc().collect()).or_default();
            if !ids.contains(&group.id) {
                ids.push(group.id);
            }
        }
    }

    for (id, name) in BUILT_IN {
        by_name.entry(name.into()).or_insert(vec![id]);
    }
    by_name
}

/// Sorts the computed groups topologically: a group is placed once all of its operands are.
fn order_computed(declared: &Catalog<Group>) -> Vec<GroupId> {
    let computed: Vec<&Group> = declared
        .iter()
        .filter(|group| group.membership != Membership::Listed)
        .collect();
    let computed_ids: Set<GroupId> = computed.iter().map(|group| group.id).collect();

    let mut order = Vec::new();
    let mut unplaced_operands: Map<GroupId, usize> = Map::default();
    let mut used_by: Map<GroupId, Vec<GroupId>> = Map::default();
    for group in computed {
        let mut operands = group.operands();
        operands.retain(|operand| computed_ids.contains(operand));
        if operands.is_empty() {
            order.push(group.id);
        }
        unplaced_operands.insert(group.id, operands.len());
        for operand in operands {
            used_by.entry(operand).or_default().push(group.id);
        }
    }

    let mut next = 0;
    while let Some(placed) = order.get(next) {
        for dependent in used_by.remove(placed).unwrap_or_default() {
            let unplaced = unplaced_operands.entry(dependent).or_default();
            *unplaced -= 1;
            if *unplaced == 0 {
                order.push(dependent);
            }
        }
        next += 1;
    }
    order
}

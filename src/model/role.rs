//! The roles of a deployable application.

use super::ids::{GroupId, RoleId};
use super::name::Name;
use super::permissions::Grant;
use super::state::State;

/// What an application's permission lists name in place of a server's own groups. Each server maps
/// it to some of those, separately for each state.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Role {
    pub(crate) id: RoleId,
    pub(crate) name: Name,
    /// The most that a field grant can give through this role.
    pub(crate) max: Grant,
    /// The groups for each state, sorted by the state's name. States without groups are left out.
    pub(crate) mappings: Vec<(State, Vec<GroupId>)>,
}

impl Role {
    /// The groups that the role is mapped to in `state`.
    pub(crate) fn groups_in(&self, state: &State) -> &[GroupId] {
        for (mapped_state, groups) in &self.mappings {
            if mapped_state == state {
                return groups;
            }
        }
        &[]
    }

    /// The groups that the role is mapped to in any state, with repeats.
    pub(crate) fn groups_in_any_state(&self) -> impl Iterator<Item = GroupId> + '_ {
        self.mappings.iter().flat_map(|(_, groups)| groups).copied()
    }

    /// Replaces the groups that the role is mapped to in `state`.
    pub(crate) fn map(&mut self, state: State, groups: Vec<GroupId>) {
        self.mappings.retain(|(other, _)| *other != state);
        if groups.is_empty() {
            return;
        }

        self.mappings.push((state, groups));
        self.mappings
            .sort_by_key(|(state, _)| state.word().to_lowercase());
    }
}

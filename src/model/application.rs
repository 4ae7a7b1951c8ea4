//! Deployable applications and their roles.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::catalog::keyed_by;
use super::{Grant, GroupId, Name, Permissions, RoleId, Visibility};

#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
#[serde(from = "Name", into = "Name")]
pub(crate) enum State {
    Production,
    Test,
    Maintenance,
    Custom(Name),
}

impl State {
    pub(crate) const STANDARD: [Self; 3] = [Self::Production, Self::Test, Self::Maintenance];

    pub(crate) fn word(&self) -> &str {
        match self {
            Self::Production => "production",
            Self::Test => "test",
            Self::Maintenance => "maintenance",
            Self::Custom(name) => name,
        }
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.word().eq_ignore_ascii_case(other.word())
    }
}

/// Letter case is ignored here too, so that equal states hash alike.
impl std::hash::Hash for State {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.word().to_ascii_lowercase().hash(hasher);
    }
}

impl From<Name> for State {
    fn from(name: Name) -> Self {
        let custom = Self::Custom(name);
        Self::STANDARD
            .into_iter()
            .find(|standard| *standard == custom)
            .unwrap_or(custom)
    }
}

impl From<State> for Name {
    fn from(state: State) -> Self {
        state.word().into()
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Custom(name) => f.write_str(name),
            standard => f.write_str(&crate::support::text::capitalize(standard.word())),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Role {
    pub(crate) id: RoleId,
    pub(crate) name: Name,
    pub(crate) max: Grant,
    /// States without groups are left out.
    pub(crate) mappings: Vec<(State, Vec<GroupId>)>,
}

impl Role {
    pub(crate) fn groups_in(&self, state: &State) -> &[GroupId] {
        self.mappings
            .iter()
            .find(|(mapped, _)| mapped == state)
            .map_or(&[], |(_, groups)| groups)
    }

    pub(crate) fn map(&mut self, state: State, groups: Vec<GroupId>) {
        self.mappings.retain(|(mapped, _)| *mapped != state);
        if !groups.is_empty() {
            self.mappings.push((state, groups));
            self.mappings
                .sort_by_key(|(state, _)| state.word().to_lowercase());
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Application {
    pub(crate) name: Name,
    /// `None` when no source gave it.
    pub(crate) given_state: Option<State>,
    pub(crate) permissions: Permissions<Visibility>,
    pub(crate) inherit: bool,
    pub(crate) roles: Vec<Role>,
    /// Templates for new objects. They have no effect at run time.
    pub(crate) form_defaults: Permissions<Visibility>,
    pub(crate) field_defaults: Permissions<Grant>,
}

keyed_by!(Application, name: Name);

impl Application {
    pub(crate) fn state(&self) -> &State {
        self.given_state.as_ref().unwrap_or(&State::Production)
    }

    pub(crate) fn role(&self, id: RoleId) -> Option<&Role> {
        self.roles.iter().find(|role| role.id == id)
    }

    pub(crate) fn roles_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Role> {
        self.roles.iter().filter(move |role| role.name == name)
    }

    /// The standard states, and the custom ones that are in use.
    pub(crate) fn states(&self) -> Vec<State> {
        let mut states = State::STANDARD.to_vec();
        let mapped = self
            .roles
            .iter()
            .flat_map(|role| &role.mappings)
            .map(|(state, _)| state);
        for state in mapped.chain(&self.given_state) {
            crate::support::text::push_new(&mut states, state.clone());
        }
        states
    }
}

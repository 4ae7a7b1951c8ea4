//! Deployable applications.

use super::catalog::Keyed;
use super::ids::RoleId;
use super::name::Name;
use super::permissions::{Grant, Permissions, Visibility};
use super::role::Role;
use super::state::State;
use crate::support::OrderedSet;

/// A deployable application. Each form, link, guide or web service names the one that it is in.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Application {
    pub(crate) name: Name,
    /// This is `None` when no source gave it. [`Self::state`] is the state that counts.
    pub(crate) given_state: Option<State>,
    /// Who may use the application's entry points.
    pub(crate) permissions: Permissions<Visibility>,
    /// Whether the application's own list allows static inheritance.
    pub(crate) inherit: bool,
    pub(crate) roles: Vec<Role>,
    /// The list that is copied onto a new form. It has no effect at run time.
    pub(crate) form_defaults: Permissions<Visibility>,
    /// The list that is copied onto a new field. It has no effect at run time.
    pub(crate) field_defaults: Permissions<Grant>,
}

impl Application {
    /// The current state, which is Production unless a source says otherwise.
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
        let mut states = OrderedSet::from_iter(State::STANDARD);
        for role in &self.roles {
            for (state, _) in &role.mappings {
                states.insert(state.clone());
            }
        }
        if let Some(state) = &self.given_state {
            states.insert(state.clone());
        }
        states.into_iter().collect()
    }
}

impl Keyed for Application {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

//! Active link guides.

use crate::model::catalog::Keyed;
use crate::model::name::Name;
use crate::model::permissions::{Permissions, Visibility};

/// A series of active links that is called as one. The links that a user may not run are skipped.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guide {
    pub(crate) name: Name,
    pub(crate) permissions: Permissions<Visibility>,
    /// The application whose roles the list names.
    pub(crate) application: Option<Name>,
    /// Whether the list allows static inheritance.
    pub(crate) inherit: bool,
    /// The names of the links that it calls.
    pub(crate) links: Vec<Name>,
}

impl Keyed for Guide {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

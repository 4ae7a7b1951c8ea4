//! Web services.

use super::catalog::Keyed;
use super::name::Name;
use super::permissions::{Permissions, Visibility};

/// A web service that the server publishes. Its operations, and the forms behind them, are not read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WebService {
    pub(crate) name: Name,
    /// Who may call it. Hidden allows that as Visible does.
    pub(crate) permissions: Permissions<Visibility>,
    /// The application whose state and roles apply to it.
    pub(crate) application: Option<Name>,
    /// Whether the list allows static inheritance.
    pub(crate) inherit: bool,
    /// Reasons why answers about it may be wrong, such as an overlay that is not loaded.
    pub(crate) doubts: Vec<String>,
}

impl Keyed for WebService {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

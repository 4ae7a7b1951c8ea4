//! Users and their licences.

use super::catalog::Keyed;
use super::ids::GroupId;
use super::name::Name;
use crate::support::word::words;

words! {
    /// The kind of AR System licence that a user has.
    #[derive(Default)]
    License, "licence" {
        #[default]
        Read = "read" "Read",
        RestrictedRead = "restricted_read" "Restricted Read",
        Fixed = "fixed" "Fixed",
        Floating = "floating" "Floating",
    }
}

impl License {
    /// Whether this is a write licence, which allows changing any existing request.
    pub(crate) fn can_write(self) -> bool {
        matches!(self, Self::Fixed | Self::Floating)
    }
}

/// A user, as the server's User form describes them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct User {
    /// Logins are case-sensitive.
    pub(crate) login: Name,
    /// The user's full name.
    pub(crate) name: Option<Name>,
    pub(crate) license: License,
    /// The Group List as it is stored, including entries that have no effect.
    pub(crate) groups: Vec<GroupId>,
    pub(crate) disabled: bool,
}

impl Keyed for User {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.login
    }
}

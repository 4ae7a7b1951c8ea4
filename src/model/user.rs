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
        /// It comes with a bundle of products, whose contents no export gives.
        Bundled = "bundled" "Bundled",
    }
}

impl License {
    /// Whether this is a write licence, which allows changing any existing request.
    pub(crate) fn can_write(self) -> bool {
        matches!(self, Self::Fixed | Self::Floating | Self::Bundled)
    }
}

words! {
    ApplicationLicenseKind, "kind of application licence" {
        Fixed = "fixed" "Fixed",
        Floating = "floating" "Floating",
    }
}

/// A user's licence to change the requests of one product.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ApplicationLicense {
    /// The product's name, such as `Acme:Shop`. It need not be that of an application.
    pub(crate) name: Name,
    pub(crate) kind: ApplicationLicenseKind,
}

/// A user, as the server's User form describes them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct User {
    /// Logins are case-sensitive.
    pub(crate) login: Name,
    /// The user's full name.
    pub(crate) name: Option<Name>,
    pub(crate) license: License,
    /// `None` if the export left them out.
    pub(crate) application_licenses: Option<Vec<ApplicationLicense>>,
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

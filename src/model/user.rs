use super::catalog::keyed_by;
use super::{GroupId, Name};
use crate::support::word::words;

words! {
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
    pub(crate) fn can_write(self) -> bool {
        matches!(self, Self::Fixed | Self::Floating)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct User {
    pub(crate) login: Name,
    pub(crate) name: Option<Name>,
    pub(crate) license: License,
    /// The Group List as stored, including entries that have no effect.
    pub(crate) groups: Vec<GroupId>,
    pub(crate) disabled: bool,
}

keyed_by!(User, login: Name);

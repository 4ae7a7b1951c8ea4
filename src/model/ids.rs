//! The numbers that AR System identifies things by, and those with a fixed meaning.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::support::json::Whole;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Whole")]
pub(crate) struct GroupId(pub(crate) u32);

impl GroupId {
    pub(crate) const PUBLIC: Self = Self(0);
    pub(crate) const ADMINISTRATOR: Self = Self(1);
    pub(crate) const SUBMITTER: Self = Self(3);
    pub(crate) const ASSIGNEE: Self = Self(4);
    pub(crate) const SUB_ADMINISTRATOR: Self = Self(5);
    pub(crate) const ASSIGNEE_GROUP: Self = Self(7);

    /// For a row-level group, the field of the request that says who is in it.
    pub(crate) fn driving_field(self) -> Option<FieldId> {
        match self {
            Self::SUBMITTER => Some(FieldId::SUBMITTER),
            Self::ASSIGNEE => Some(FieldId::ASSIGNED_TO),
            Self::ASSIGNEE_GROUP => Some(FieldId::ASSIGNEE_GROUP),
            Self(id) => FieldId(id).is_dynamic().then_some(FieldId(id)),
        }
    }

    pub(crate) fn is_row_level(self) -> bool {
        self.driving_field().is_some()
    }
}

/// Negative, and unique only within an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Whole")]
pub(crate) struct RoleId(i32);

impl TryFrom<i64> for RoleId {
    type Error = String;

    fn try_from(id: i64) -> Result<Self, String> {
        let negative = i32::try_from(id).ok().filter(|&id| id < 0);
        negative
            .map(Self)
            .ok_or_else(|| format!("{id} is no role ID: those are negative 32-bit numbers"))
    }
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(try_from = "Whole")]
pub(crate) struct FieldId(pub(crate) u32);

impl FieldId {
    pub(crate) const REQUEST_ID: Self = Self(1);
    pub(crate) const SUBMITTER: Self = Self(2);
    pub(crate) const ASSIGNED_TO: Self = Self(4);
    /// In a Set Fields action: every field that the two forms both have.
    pub(crate) const MATCHING_IDS: Self = Self(98);
    pub(crate) const PASSWORD: Self = Self(102);
    pub(crate) const ASSIGNEE_GROUP: Self = Self(112);

    pub(crate) fn is_dynamic(self) -> bool {
        (60_000..=60_999).contains(&self.0)
    }

    /// Whether the field holds a single login instead of a list.
    pub(crate) fn holds_one_login(self) -> bool {
        matches!(self, Self::SUBMITTER | Self::ASSIGNED_TO)
    }

    pub(crate) fn drives_a_group(self) -> bool {
        self.holds_one_login() || self == Self::ASSIGNEE_GROUP || self.is_dynamic()
    }
}

/// Whom an entry of a permission list names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Grantee {
    Group(GroupId),
    Role(RoleId),
}

impl Grantee {
    pub(crate) const PUBLIC: Self = Self::Group(GroupId::PUBLIC);

    pub(crate) fn from_number(id: i64) -> Option<Self> {
        match u32::try_from(id) {
            Ok(id) => Some(Self::Group(GroupId(id))),
            Err(_) => RoleId::try_from(id).ok().map(Self::Role),
        }
    }

    pub(crate) fn parse(digits: &str) -> Option<Self> {
        Self::from_number(digits.parse().ok()?)
    }

    pub(crate) fn number(self) -> i64 {
        match self {
            Self::Group(id) => id.0.into(),
            Self::Role(id) => id.0.into(),
        }
    }

    pub(crate) fn group(self) -> Option<GroupId> {
        match self {
            Self::Group(id) => Some(id),
            Self::Role(_) => None,
        }
    }
}

impl fmt::Display for Grantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

macro_rules! as_number {
    ($($id:ty: $from:expr),+) => {$(
        impl TryFrom<Whole> for $id {
            type Error = String;

            fn try_from(whole: Whole) -> Result<Self, String> {
                Ok(whole.0).and_then($from)
            }
        }

        impl fmt::Display for $id {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )+};
}
as_number!(GroupId: |id| unsigned(id).map(Self), RoleId: Self::try_from, FieldId: |id| unsigned(id).map(Self));

fn unsigned(id: i64) -> Result<u32, String> {
    id.try_into()
        .map_err(|_| format!("found {id}, expected an ID from 0 to {}", u32::MAX))
}

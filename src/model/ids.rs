//! The numbers by which AR System identifies groups, roles and fields, and those among them that
//! have a fixed meaning.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::support::json::Whole;

/// A group's ID, which is unique on its server.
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
    pub(crate) const STRUCT_ADMIN: Self = Self(8);
    pub(crate) const STRUCT_SUBADMIN: Self = Self(9);

    /// For a row-level group, the field of the request that says who is in it.
    pub(crate) fn driving_field(self) -> Option<FieldId> {
        match self {
            Self::SUBMITTER => Some(FieldId::SUBMITTER),
            Self::ASSIGNEE => Some(FieldId::ASSIGNED_TO),
            Self::ASSIGNEE_GROUP => Some(FieldId::ASSIGNEE_GROUP),
            Self(id) if FieldId(id).is_dynamic() => Some(FieldId(id)),
            Self(_) => None,
        }
    }

    /// Whether the group's members differ from request to request.
    pub(crate) fn is_row_level(self) -> bool {
        self.driving_field().is_some()
    }
}

impl TryFrom<Whole> for GroupId {
    type Error = String;

    fn try_from(Whole(id): Whole) -> Result<Self, String> {
        unsigned(id).map(Self)
    }
}

impl fmt::Display for GroupId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A role's ID. It is negative, and unique only within an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Whole")]
pub(crate) struct RoleId(i32);

impl TryFrom<i64> for RoleId {
    type Error = String;

    fn try_from(id: i64) -> Result<Self, String> {
        match i32::try_from(id) {
            Ok(id) if id < 0 => Ok(Self(id)),
            _ => Err(format!(
                "{id} is no role ID: those are negative 32-bit numbers"
            )),
        }
    }
}

impl TryFrom<Whole> for RoleId {
    type Error = String;

    fn try_from(Whole(id): Whole) -> Result<Self, String> {
        Self::try_from(id)
    }
}

impl fmt::Display for RoleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A field's ID, which is unique on its form.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(try_from = "Whole")]
pub(crate) struct FieldId(pub(crate) u32);

impl FieldId {
    pub(crate) const REQUEST_ID: Self = Self(1);
    pub(crate) const SUBMITTER: Self = Self(2);
    pub(crate) const ASSIGNED_TO: Self = Self(4);
    /// In a Set Fields action, this stands for every field that both forms have.
    pub(crate) const MATCHING_IDS: Self = Self(98);
    pub(crate) const PASSWORD: Self = Self(102);
    pub(crate) const ASSIGNEE_GROUP: Self = Self(112);

    /// Whether this is one of the two reserved fields whose value is a password.
    pub(crate) fn holds_a_password(self) -> bool {
        self == Self::PASSWORD || self.0 == 123
    }

    /// Whether the field says who is in the dynamic group that has the same ID.
    pub(crate) fn is_dynamic(self) -> bool {
        (60_000..=60_999).contains(&self.0)
    }

    /// Whether the field holds a single login instead of a list.
    pub(crate) fn holds_one_login(self) -> bool {
        matches!(self, Self::SUBMITTER | Self::ASSIGNED_TO)
    }

    /// The row-level group whose members this field names, if there is one.
    pub(crate) fn driven_group(self) -> Option<GroupId> {
        match self {
            Self::SUBMITTER => Some(GroupId::SUBMITTER),
            Self::ASSIGNED_TO => Some(GroupId::ASSIGNEE),
            Self::ASSIGNEE_GROUP => Some(GroupId::ASSIGNEE_GROUP),
            Self(id) if self.is_dynamic() => Some(GroupId(id)),
            Self(_) => None,
        }
    }

    /// Whether this field names the members of a row-level group.
    pub(crate) fn drives_a_group(self) -> bool {
        self.driven_group().is_some()
    }
}

impl TryFrom<Whole> for FieldId {
    type Error = String;

    fn try_from(Whole(id): Whole) -> Result<Self, String> {
        unsigned(id).map(Self)
    }
}

impl fmt::Display for FieldId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn unsigned(id: i64) -> Result<u32, String> {
    u32::try_from(id).map_err(|_| format!("found {id}, expected an ID from 0 to {}", u32::MAX))
}

/// The group or role that an entry of a permission list names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Grantee {
    Group(GroupId),
    Role(RoleId),
}

impl Grantee {
    pub(crate) const PUBLIC: Self = Self::Group(GroupId::PUBLIC);

    /// A negative number is a role and any other a group, provided that it fits in 32 bits.
    pub(crate) fn from_number(id: i64) -> Option<Self> {
        match u32::try_from(id) {
            Ok(id) => Some(Self::Group(GroupId(id))),
            Err(_) => RoleId::try_from(id).ok().map(Self::Role),
        }
    }

    /// Reads an ID such as `12000` or `-9000`.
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

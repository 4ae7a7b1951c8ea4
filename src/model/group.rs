//! One group.

use super::catalog::Keyed;
use super::expression::Expression;
use super::ids::GroupId;
use super::name::Name;
use super::permissions::Level;

/// How it is decided who is in a group.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Membership {
    /// The members are the users whose Group List names the group.
    #[default]
    Listed,
    /// The members follow from an expression over other groups and logins.
    Computed {
        /// The expression as its author wrote it.
        text: Name,
        expression: Expression<GroupId>,
    },
    /// The group is computed, from a definition that could not be read.
    Unknown,
}

/// A group, as the server's Group form describes it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Group {
    pub(crate) id: GroupId,
    pub(crate) name: Name,
    /// The other names that have the same ID.
    pub(crate) aliases: Vec<Name>,
    /// The most that a field grant can give through this group. AR System calls it the group's
    /// type.
    pub(crate) max: Level,
    pub(crate) parent: Option<GroupId>,
    pub(crate) membership: Membership,
}

impl Group {
    /// A regular group of type Change, without a parent.
    pub(crate) fn new(id: GroupId, name: Name) -> Self {
        Self {
            id,
            name,
            aliases: Vec::new(),
            max: Level::Change,
            parent: None,
            membership: Membership::Listed,
        }
    }

    /// Whether an expression decides who is in it, and no Group List.
    pub(crate) fn is_computed(&self) -> bool {
        self.membership != Membership::Listed
    }

    /// The groups that this one is computed from, with repeats.
    pub(crate) fn operands(&self) -> Vec<GroupId> {
        match &self.membership {
            Membership::Computed { expression, .. } => expression.groups(),
            Membership::Listed | Membership::Unknown => Vec::new(),
        }
    }
}

impl Keyed for Group {
    type Key = GroupId;

    fn key(&self) -> &GroupId {
        &self.id
    }
}

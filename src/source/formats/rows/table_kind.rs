//! Which form a table of rows is from. That is told by its fields, never by its name.

use super::field_ids as id;
use crate::model::{FieldId, Name};

/// A column of a table of rows.
#[derive(Clone, Debug)]
pub(crate) struct DataColumn {
    /// `None` for a CSV column whose header is not recognised.
    pub(crate) id: Option<FieldId>,
    pub(crate) name: Name,
}

/// What the rows of a table are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TableKind {
    Users,
    Groups,
    Roles,
    States,
    /// Rows of any other form.
    Requests,
}

impl TableKind {
    pub(crate) const ACCESS_CONTROL: [Self; 4] =
        [Self::Users, Self::Groups, Self::Roles, Self::States];

    pub(crate) fn of(columns: &[DataColumn]) -> Self {
        if has(columns, id::LOGIN) && (has(columns, id::GROUP_LIST) || has(columns, id::LICENSE)) {
            Self::Users
        } else if has(columns, id::GROUP_NAME) && has(columns, id::GROUP_ID) {
            Self::Groups
        } else if has(columns, id::ROLE_APPLICATION) && has(columns, id::ROLE_ID) {
            Self::Roles
        } else if has(columns, id::STATE_APPLICATION) && has(columns, id::STATE) {
            Self::States
        } else {
            Self::Requests
        }
    }

    /// Whether a row's value of `field` is read at all. A password never is.
    pub(crate) fn needs(self, field: FieldId) -> bool {
        match self {
            Self::Users => matches!(
                field,
                id::LOGIN
                    | id::FULL_NAME
                    | id::GROUP_LIST
                    | id::LICENSE
                    | id::APPLICATION_LICENSES
                    | id::STATUS
            ),
            Self::Groups => matches!(
                field,
                id::GROUP_NAME
                    | id::GROUP_ID
                    | id::GROUP_TYPE
                    | id::GROUP_CATEGORY
                    | id::GROUP_DEFINITION
                    | id::PARENT_GROUP
                    | id::PARENT_GROUP_SHOWN
            ),
            Self::Roles => {
                matches!(field, id::ROLE_APPLICATION | id::ROLE_NAME | id::ROLE_ID)
                    || id::is_mapping(field)
            }
            Self::States => matches!(field, id::STATE_APPLICATION | id::STATE),
            // Which of these a condition tests is not known until all sources have been read.
            Self::Requests => !field.holds_a_password(),
        }
    }
}

/// Whether one of `columns` is `field`.
pub(super) fn has(columns: &[DataColumn], field: FieldId) -> bool {
    columns.iter().any(|column| column.id == Some(field))
}

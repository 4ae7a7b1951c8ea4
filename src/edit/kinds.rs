//! The kinds of edit, as plain data.

use serde::{Deserialize, Serialize};

use crate::model::{
    ApplicationLicenseKind, FieldId, Grant, Grantee, GroupId, Level, License, Name, RoleId, State,
    SubmitterMode, Visibility,
};

/// Sets one value in a model.
///
/// An edit names its target by name or ID, so that it can also be applied to a reloaded model.
/// Recovery files store it under the names of these variants and members.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Edit {
    /// Sets an entry of a field's permission list. Without a grant, removes the entry.
    FieldGrant {
        form: Name,
        field: FieldId,
        #[serde(with = "grantee_id")]
        grantee: Grantee,
        grant: Option<Grant>,
    },
    /// Sets an entry of a form's permission list. Without a visibility, removes the entry.
    FormGrant {
        form: Name,
        #[serde(with = "grantee_id")]
        grantee: Grantee,
        visibility: Option<Visibility>,
    },
    /// Adds a group or role to an active link's permission list, or removes it.
    LinkGrant {
        link: Name,
        #[serde(with = "grantee_id")]
        grantee: Grantee,
        granted: bool,
    },
    /// Adds a group to a user's Group List, or removes it.
    Membership {
        login: Name,
        group: GroupId,
        member: bool,
    },
    /// Sets a user's licence.
    License { login: Name, license: License },
    /// Gives a user an application licence. Without a kind, takes it away.
    ApplicationLicense {
        login: Name,
        license: Name,
        kind: Option<ApplicationLicenseKind>,
    },
    /// Sets or clears a group's parent.
    Parent {
        group: GroupId,
        parent: Option<GroupId>,
    },
    /// Sets the most that a field grant can give through a group.
    Maximum { group: GroupId, max: Level },
    /// Maps a role to a group in one state of its application, or removes that mapping.
    Mapping {
        application: Name,
        role: RoleId,
        state: State,
        group: GroupId,
        mapped: bool,
    },
    /// Puts an application in a state.
    State { application: Name, state: State },
    /// Turns an object's static inheritance on or off.
    Inherit { object: InheritingObject, on: bool },
    /// Turns a field's Allow Any User to Submit on or off.
    AnyUserSubmit {
        form: Name,
        field: FieldId,
        on: bool,
    },
    /// Sets the server's Submitter Mode.
    SubmitterMode(SubmitterMode),
}

impl Edit {
    /// If the edit sets an entry of a permission list, the group or role of that entry.
    pub(crate) fn grantee(&self) -> Option<Grantee> {
        match self {
            Self::FieldGrant { grantee, .. }
            | Self::FormGrant { grantee, .. }
            | Self::LinkGrant { grantee, .. } => Some(*grantee),
            _ => None,
        }
    }
}

/// Something that has a switch for static inheritance.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum InheritingObject {
    Form(Name),
    Link(Name),
    Guide(Name),
    Application(Name),
}

impl InheritingObject {
    pub(crate) fn name(&self) -> &Name {
        match self {
            Self::Form(name) | Self::Link(name) | Self::Guide(name) | Self::Application(name) => {
                name
            }
        }
    }

    /// What a sentence calls this kind of object.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Form(_) => "form",
            Self::Link(_) => "active link",
            Self::Guide(_) => "guide",
            Self::Application(_) => "application",
        }
    }
}

/// Stores a group or role as its ID.
mod grantee_id {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::model::Grantee;

    pub(super) fn serialize<S: Serializer>(grantee: &Grantee, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_i64(grantee.number())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Grantee, D::Error> {
        let id = i64::deserialize(input)?;
        Grantee::from_number(id).ok_or_else(|| Error::custom(format!("{id} is no group or role")))
    }
}

//! The model file as it is written. Every reader produces this shape; `docs/model.md` describes it.
//!
//! Members marked `skip` carry what only exports have.

use super::values::{self, OneOrMany, Pairs, ParentEntry, Reference, Scalar, Version};
use serde::{Deserialize, Serialize};

use crate::model::{
    FieldId, FieldKind, FieldMode, FormType, Grant, GroupId, Level, License, Name, RoleId,
    SetField, State, SubmitterMode, Visibility,
};
use crate::source::overlay::Layer;

/// Declares an object of the model file: unknown keys are refused, and defaults are not written.
macro_rules! object {
    ($name:ident, $expecting:literal {
        $(required { $($(#[$required_meta:meta])* $required:ident: $required_type:ty,)* })?
        optional { $($(#[$meta:meta])* $optional:ident: $optional_type:ty,)* }
        $(skip { $($(#[$skip_meta:meta])* $skipped:ident: $skipped_type:ty,)* })?
    }) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        pub(crate) struct $name {
            $($($(#[$required_meta])* pub(crate) $required: $required_type,)*)?
            $($(#[$meta])* #[serde(default, skip_serializing_if = "is_default")] pub(crate) $optional: $optional_type,)*
            $($($(#[$skip_meta])* #[serde(skip)] pub(crate) $skipped: $skipped_type,)*)?
        }

        impl $name {
            pub(crate) fn new($($($required: $required_type),*)?) -> Self {
                Self {
                    $($($required,)*)?
                    $($optional: Default::default(),)*
                    $($($skipped: Default::default(),)*)?
                }
            }
        }
    };
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

object!(Document, "a model: an object with keys such as \"groups\", \"users\" and \"forms\"" {
    optional {
        #[serde(rename = "$schema")]
        schema: Option<Name>,
        version: Option<Version>,
        description: Option<Name>,
        settings: SettingsEntry,
        groups: Vec<GroupEntry>,
        users: Vec<UserEntry>,
        applications: Vec<ApplicationEntry>,
        forms: Vec<FormEntry>,
        active_links: Vec<LinkEntry>,
        guides: Vec<GuideEntry>,
    }
});

object!(SettingsEntry, "an object of settings" {
    optional {
        submitter_mode: Option<SubmitterMode>,
        allow_guests: Option<bool>,
        set_fields_unknown: Option<bool>,
    }
});

object!(GroupEntry, "a group: an object with \"id\" and \"name\"" {
    required {
        id: GroupId,
        name: Name,
    }
    optional {
        aliases: Vec<Name>,
        max: Option<Level>,
        parent: Option<Reference>,
        computed: Option<Name>,
        members_unknown: bool,
    }
    skip {
        line: Option<usize>,
    }
});

object!(UserEntry, "a user: an object with \"login\"" {
    required {
        login: Name,
    }
    optional {
        name: Option<Name>,
        license: Option<License>,
        groups: Vec<Reference>,
        disabled: bool,
    }
    skip {
        line: Option<usize>,
    }
});

object!(ApplicationEntry, "an application: an object with \"name\"" {
    required {
        name: Name,
    }
    optional {
        state: Option<State>,
        permissions: Option<Pairs<Reference, Visibility>>,
        inherit: Option<bool>,
        default_permissions: DefaultsEntry,
        roles: Vec<RoleEntry>,
    }
    skip {
        /// The forms that the application's container lists.
        forms: Vec<Name>,
        layer: Layer,
        line: Option<usize>,
    }
});

object!(DefaultsEntry, "an object with \"form\" and \"field\"" {
    optional {
        form: Option<Pairs<Reference, Visibility>>,
        field: Option<Pairs<Reference, Grant>>,
    }
});

object!(RoleEntry, "a role: an object with \"id\" and \"name\"" {
    required {
        id: RoleId,
    }
    optional {
        name: Option<Name>,
        max: Option<Grant>,
        groups: Pairs<State, Vec<Reference>>,
    }
    skip {
        /// Columns of a CSV that are mappings if the application turns out to be in such a state.
        other_columns: Vec<(State, Name)>,
        line: Option<usize>,
    }
});

object!(FormEntry, "a form: an object with \"name\"" {
    required {
        name: Name,
    }
    optional {
        #[serde(rename = "type")]
        form_type: FormType,
        application: Option<Name>,
        inherit: bool,
        permissions: Pairs<Reference, Visibility>,
        subadministrators: Vec<Reference>,
        views: Vec<Name>,
        doubts: Vec<String>,
        #[serde(deserialize_with = "values::without_slack")]
        fields: Vec<FieldEntry>,
        requests: Vec<RequestEntry>,
    }
    skip {
        layer: Layer,
        line: Option<usize>,
    }
});

object!(FieldEntry, "a field: an object with \"id\" and \"name\"" {
    required {
        id: FieldId,
        name: Name,
    }
    optional {
        label: Option<Name>,
        kind: FieldKind,
        mode: Option<FieldMode>,
        parent: Option<ParentEntry>,
        /// An export put the field in a container of an unusual kind.
        odd_parent: bool,
        source_form: Option<Name>,
        source_server: Option<Box<str>>,
        source_field: Option<FieldId>,
        local: bool,
        default: Option<Scalar>,
        /// The source cannot say whether there is a default.
        default_unknown: bool,
        any_user_submit: bool,
        permissions: Pairs<Reference, Grant>,
    }
    skip {
        layer: Layer,
    }
});

object!(RequestEntry, "a request: an object with \"id\" and \"values\"" {
    required {
        id: Scalar,
    }
    optional {
        values: Pairs<Name, Option<Scalar>>,
    }
});

object!(LinkEntry, "an active link: an object with \"name\" and \"forms\"" {
    required {
        name: Name,
    }
    optional {
        forms: Vec<Name>,
        application: Option<Name>,
        inherit: bool,
        enabled: Option<bool>,
        field: OneOrMany<FieldId>,
        permissions: Vec<Reference>,
        set_fields: Vec<SetField>,
    }
    skip {
        layer: Layer,
        line: Option<usize>,
    }
});

object!(GuideEntry, "a guide: an object with \"name\"" {
    required {
        name: Name,
    }
    optional {
        application: Option<Name>,
        inherit: bool,
        permissions: Pairs<Reference, Visibility>,
        links: Vec<Name>,
    }
    skip {
        layer: Layer,
        line: Option<usize>,
    }
});

macro_rules! default_is_new {
    ($($name:ident),+) => {$(
        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    )+};
}
default_is_new!(Document, SettingsEntry, DefaultsEntry);

impl SettingsEntry {
    pub(crate) fn is_empty(&self) -> bool {
        is_default(self)
    }
}

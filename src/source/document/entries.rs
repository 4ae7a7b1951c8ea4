//! The objects of the model file, which `docs/model.md` describes. Every reader produces this
//! shape, whatever its format.
//!
//! The doc comments here become the descriptions in `docs/model.schema.json`.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::actions::{ActionEntry, RunIf};
use super::flaw::Flaws;
use super::gaps::GapIndex;
use super::layer::{Layer, ViewIdentities};
use super::reference::Reference;
use super::triggers;
use super::values::{self, FieldIds, Pairs, ParentEntry, Scalar, Version};
use crate::model::{
    ApplicationLicenseKind, DisplayAccess, DisplayStyle, FieldId, FieldKind, FieldMode, FormType,
    GapTopic, Grant, GroupId, Level, License, Name, OtherWrites, RoleId, SetField, State,
    SubmitterMode, Trigger, Visibility,
};

/// Declares an object of the model file as a struct, with a `new` that takes its required keys.
///
/// An unknown key is refused. An `optional` key is not written while it has its default. What is
/// `not_in_json` comes only from exports. The text after `expecting` is for the error when
/// something other than an object is given.
macro_rules! object {
    (
        $(#[$meta:meta])*
        $name:ident, expecting $expecting:literal {
            $(required { $($(#[$required_meta:meta])* $required:ident: $required_type:ty,)* })?
            optional { $($(#[$optional_meta:meta])* $optional:ident: $optional_type:ty,)* }
            $(not_in_json { $($(#[$skipped_meta:meta])* $skipped:ident: $skipped_type:ty,)* })?
        }
    ) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        $(#[$meta])*
        pub(crate) struct $name {
            $($(
                $(#[$required_meta])*
                pub(crate) $required: $required_type,
            )*)?
            $(
                $(#[$optional_meta])*
                #[serde(default, skip_serializing_if = "is_default")]
                pub(crate) $optional: $optional_type,
            )*
            $($(
                $(#[$skipped_meta])*
                #[serde(skip)]
                pub(crate) $skipped: $skipped_type,
            )*)?
        }

        impl $name {
            #[allow(dead_code, reason = "an object without required keys has `default` too")]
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

object! {
    /// All that one source says.
    #[derive(Default)]
    Document, expecting "a model: an object with keys such as \"groups\", \"users\" and \"forms\"" {
        optional {
            #[serde(rename = "$schema")]
            #[cfg_attr(test, schemars(with = "Name"))]
            schema: Option<Name>,
            #[cfg_attr(test, schemars(with = "Version"))]
            version: Option<Version>,
            description: Option<Name>,
            /// The application licences of this file's users are unknown, unless they are given.
            application_licenses_unknown: bool,
            settings: SettingsEntry,
            gaps: Vec<GapEntry>,
            groups: Vec<GroupEntry>,
            users: Vec<UserEntry>,
            applications: Vec<ApplicationEntry>,
            forms: Vec<FormEntry>,
            active_links: Vec<LinkEntry>,
            guides: Vec<GuideEntry>,
            filters: Vec<FilterEntry>,
            web_services: Vec<WebServiceEntry>,
        }
    }
}

object! {
    /// The server's settings. A key that is left out keeps its value from an earlier source.
    #[derive(Default)]
    SettingsEntry, expecting "an object of settings" {
        optional {
            submitter_mode: Option<SubmitterMode>,
            /// Adds the user (guest).
            allow_guests: Option<bool>,
            /// The source could not supply Set Fields actions.
            set_fields_unknown: Option<bool>,
            /// An export holds locked objects, which cannot be read.
            locked_objects: Option<bool>,
        }
    }
}

impl SettingsEntry {
    pub(crate) fn is_empty(&self) -> bool {
        is_default(self)
    }
}

object! {
    /// Something that the sources of this model lacked. Each list limits what it bears on.
    GapEntry, expecting "a gap: an object with \"topic\" and \"text\"" {
        required {
            topic: GapTopic,
            text: String,
        }
        optional {
            forms: BTreeSet<Name>,
            users: BTreeSet<Name>,
            groups: BTreeSet<GroupId>,
            applications: BTreeSet<Name>,
            /// Links, guides and filters.
            workflow: BTreeSet<Name>,
        }
    }
}

object! {
    /// A row of the Group form.
    GroupEntry, expecting "a group: an object with \"id\" and \"name\"" {
        required {
            id: GroupId,
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            aliases: Vec<Name>,
            max: Option<Level>,
            parent: Option<Reference>,
            /// An expression over groups and 'logins' with AND, OR, NOT and parentheses.
            computed: Option<Name>,
            /// Computed, from a definition that is not known.
            members_unknown: bool,
        }
        not_in_json {
            /// What a second Parent Group column has, where its text differs.
            overruled_parent: Option<Name>,
            gaps: Vec<GapIndex>,
            line: Option<usize>,
        }
    }
}

object! {
    /// A row of the User form.
    UserEntry, expecting "a user: an object with \"login\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            login: Name,
        }
        optional {
            name: Option<Name>,
            license: Option<License>,
            /// From a product's name to the kind of licence that the user has for it.
            application_licenses: Option<Pairs<Name, ApplicationLicenseKind>>,
            /// The source could not say which application licences the user has.
            application_licenses_unknown: bool,
            groups: Vec<Reference>,
            disabled: bool,
        }
        not_in_json {
            gaps: Vec<GapIndex>,
            lacks_name_column: bool,
            lacks_application_licenses_column: bool,
            line: Option<usize>,
        }
    }
}

object! {
    /// A deployable application. A key that is left out keeps its value from an earlier source.
    ApplicationEntry, expecting "an application: an object with \"name\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            /// production, test, maintenance or a custom name.
            state: Option<State>,
            #[cfg_attr(test, schemars(with = "Pairs<Reference, Visibility>"))]
            permissions: Option<Pairs<Reference, Visibility>>,
            inherit: Option<bool>,
            default_permissions: DefaultsEntry,
            roles: Vec<RoleEntry>,
        }
        not_in_json {
            /// The forms that the application's container lists.
            forms: Vec<Name>,
            flaws: Flaws,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

object! {
    /// The permissions that an application gives to new forms and fields.
    #[derive(Default)]
    DefaultsEntry, expecting "an object with \"form\" and \"field\"" {
        optional {
            #[cfg_attr(test, schemars(with = "Pairs<Reference, Visibility>"))]
            form: Option<Pairs<Reference, Visibility>>,
            #[cfg_attr(test, schemars(with = "Pairs<Reference, Grant>"))]
            field: Option<Pairs<Reference, Grant>>,
        }
    }
}

object! {
    /// A row of the Roles form. A key that is left out keeps its value from an earlier source.
    RoleEntry, expecting "a role: an object with \"id\" and \"name\"" {
        required {
            id: RoleId,
        }
        optional {
            #[cfg_attr(test, schemars(with = "Name", length(min = 1)))]
            name: Option<Name>,
            max: Option<Grant>,
            /// From state to groups.
            groups: Pairs<State, Vec<Reference>>,
        }
        not_in_json {
            possible_mappings: Vec<PossibleMapping>,
            line: Option<usize>,
        }
    }
}

/// A cell under an unknown header in a CSV of roles. It maps the role to groups if some
/// application turns out to be in a state with that header's name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PossibleMapping {
    pub(crate) state: State,
    /// The cell as a list of groups, or why it is none. That is an error only if it is a mapping.
    pub(crate) groups: Result<Vec<Reference>, String>,
}

object! {
    /// A form, with its fields and sample requests.
    FormEntry, expecting "a form: an object with \"name\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            #[serde(rename = "type")]
            form_type: FormType,
            /// Made in Innovation Studio, so its screen answer is unknown.
            record_definition: bool,
            application: Option<Name>,
            inherit: bool,
            permissions: Pairs<Reference, Visibility>,
            subadministrators: Vec<Reference>,
            /// The default view first.
            views: Vec<Name>,
            /// From a view's name to its label, where the two differ.
            view_labels: Pairs<Name, Name>,
            /// The views that have Save turned off.
            no_save: Vec<Name>,
            /// The application licence that changing a request needs.
            license: Option<Name>,
            /// From a row-level field to the dynamic field that receives the ancestors of its groups.
            dynamic_inheritance: Pairs<FieldId, FieldId>,
            /// Of a join: the primary form and the secondary.
            members: Option<[Name; 2]>,
            /// Reasons why answers on this form may be wrong.
            doubts: Vec<String>,
            #[serde(deserialize_with = "values::without_spare_capacity")]
            fields: Vec<FieldEntry>,
            requests: Vec<RequestEntry>,
        }
        not_in_json {
            view_identities: ViewIdentities,
            /// Of an overlay: the subadministrators that it adds to those of its origin.
            added_subadministrators: Vec<Reference>,
            /// Of an overlay: it holds fewer fields than it declares, so its origin has the others.
            lacks_fields: bool,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

impl FormEntry {
    /// Records a reason why answers on this form may be wrong, unless it is there already.
    pub(crate) fn add_doubt(&mut self, doubt: String) {
        // Any other repeat is removed when the form is resolved.
        if self.doubts.last() != Some(&doubt) {
            self.doubts.push(doubt);
        }
    }
}

object! {
    /// A field of a form. Panels, tables, buttons and trim are fields too.
    FieldEntry, expecting "a field: an object with \"id\" and \"name\"" {
        required {
            id: FieldId,
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            label: Option<Name>,
            kind: FieldKind,
            mode: Option<FieldMode>,
            /// A field ID, or an object from view name to field ID.
            parent: Option<ParentEntry>,
            /// Allows a container of an unusual kind as the parent.
            odd_parent: bool,
            source_form: Option<Name>,
            /// The server of a table's source form, if it is another.
            source_server: Option<Box<str>>,
            source_field: Option<FieldId>,
            local: bool,
            default: Option<Scalar>,
            /// The source could not say whether there is a default.
            default_unknown: bool,
            any_user_submit: bool,
            permissions: Pairs<Reference, Grant>,
            /// From a selection's number to its label.
            options: Pairs<Name, Name>,
            /// The form that the field's search menu reads.
            menu_form: Option<Box<str>>,
            /// From a view's name, or * for every view, to how the field looks there. Without this
            /// key it is on every view. With it, it is on the named views only.
            display: Option<Pairs<Name, DisplayEntry>>,
        }
        not_in_json {
            layer: Layer,
        }
    }
}

/// The key of `display` that stands for every view which is not named.
pub(crate) const EVERY_VIEW: &str = "*";

object! {
    /// How a field looks on one view.
    #[derive(Default)]
    DisplayEntry, expecting "display properties such as {\"hidden\": true}" {
        optional {
            hidden: bool,
            access: DisplayAccess,
            masked: bool,
            /// The label on this view, or the text of a button or trim.
            label: Option<Name>,
            /// Left, top, right and bottom, in pixels from the corner of the container.
            #[serde(rename = "box")]
            bounds: Option<[i32; 4]>,
            /// The place of a panel in its holder, or of a column in its table.
            order: Option<u32>,
            style: Option<DisplayStyle>,
            /// From a selection's number to its label on this view.
            options: Pairs<Name, Name>,
        }
    }
}

object! {
    /// A sample request, with its values by field ID.
    RequestEntry, expecting "a request: an object with \"id\" and \"values\"" {
        required {
            #[cfg_attr(test, schemars(with = "Name", extend("type" = ["string", "number"])))]
            id: Scalar,
        }
        optional {
            #[cfg_attr(test, schemars(extend("propertyNames" = { "pattern": "^[0-9]+$" })))]
            values: Pairs<Name, Option<Scalar>>,
        }
    }
}

object! {
    /// An active link.
    LinkEntry, expecting "an active link: an object with \"name\" and \"forms\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            forms: Vec<Name>,
            application: Option<Name>,
            inherit: bool,
            enabled: Option<bool>,
            /// The fields and buttons that the link is attached to.
            field: FieldIds,
            permissions: Vec<Reference>,
            #[serde(deserialize_with = "values::execution_order")]
            order: u32,
            /// The triggers. Without any, it runs only from a guide.
            #[serde(deserialize_with = "triggers::list")]
            on: Vec<Trigger>,
            /// A condition in AR System's own syntax.
            run_if: Option<RunIf>,
            actions: Vec<ActionEntry>,
            else_actions: Vec<ActionEntry>,
            set_fields: Vec<SetField>,
            /// The fields that it fills by other means than `set_fields`.
            writes: OtherWrites,
        }
        not_in_json {
            flaws: Flaws,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

impl LinkEntry {
    /// Records an assignment of a Set Fields action, unless the same one is there already.
    pub(crate) fn add_set_field(&mut self, assignment: SetField) {
        if !self.set_fields.contains(&assignment) {
            self.set_fields.push(assignment);
        }
    }
}

object! {
    /// An active link guide.
    GuideEntry, expecting "a guide: an object with \"name\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            application: Option<Name>,
            inherit: bool,
            permissions: Pairs<Reference, Visibility>,
            links: Vec<Name>,
        }
        not_in_json {
            flaws: Flaws,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

object! {
    /// A filter. One that neither raises an error nor writes a field is not kept.
    FilterEntry, expecting "a filter: an object with \"name\" and \"forms\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            forms: Vec<Name>,
            enabled: Option<bool>,
            /// Another filter handles this one's errors.
            error_handler: bool,
            #[serde(deserialize_with = "values::execution_order")]
            order: u32,
            /// The triggers. Without any, it runs only from a guide.
            #[serde(deserialize_with = "triggers::list")]
            on: Vec<Trigger>,
            /// A condition in AR System's own syntax.
            run_if: Option<RunIf>,
            actions: Vec<ActionEntry>,
            else_actions: Vec<ActionEntry>,
            set_fields: Vec<SetField>,
            /// The fields that it fills by other means than `set_fields`.
            writes: OtherWrites,
        }
        not_in_json {
            flaws: Flaws,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

object! {
    /// A web service. Its list says who may call it.
    WebServiceEntry, expecting "a web service: an object with \"name\"" {
        required {
            #[cfg_attr(test, schemars(length(min = 1)))]
            name: Name,
        }
        optional {
            application: Option<Name>,
            inherit: bool,
            permissions: Pairs<Reference, Visibility>,
            /// Reasons why answers about it may be wrong.
            doubts: Vec<String>,
        }
        not_in_json {
            flaws: Flaws,
            layer: Layer,
            line: Option<usize>,
        }
    }
}

//! `docs/model.schema.json` follows from the types in `entries.rs`, and a test here fails when the
//! file is out of date. This command rewrites it:
//!
//! ```text
//! FIELDLENS_WRITE_SCHEMA=1 cargo test --lib the_schema_file_follows_from_the_types
//! ```
//!
//! The objects derive their schemas. The values that are read by hand have theirs below.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::actions::{ActionEntry, ActionKeys, RunIf};
use super::entries::DisplayEntry;
use super::reference::Reference;
use super::values::{FieldIds, Pairs, ParentEntry, Scalar, Version};
use crate::model::{
    ApplicationLicenseKind, DisplayAccess, DisplayStyle, ErrorNumber, FieldId, FieldKind,
    FieldMode, FieldRef, FormType, GapTopic, Grant, GroupId, Jump, Level, License, Name,
    OtherWrites, RoleId, SetField, State, SubmitterMode, Trigger, Visibility, WorkflowBranch,
};
use crate::support::word::Word;

/// Gives a type a schema. With a name it is written once, under `$defs`. Without one it is
/// written wherever the type is used.
macro_rules! schema {
    ($type:ty $(as $name:literal)?, |$generator:pat_param| $schema:tt) => {
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                concat!($($name)?).into()
            }

            fn schema_id() -> Cow<'static, str> {
                stringify!($type).into()
            }

            fn inline_schema() -> bool {
                Self::schema_name().is_empty()
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    };
}

fn words<W: Word>() -> Vec<&'static str> {
    W::ALL.iter().map(|value| value.word()).collect()
}

schema!(ApplicationLicenseKind, |_| { "enum": words::<Self>() });
schema!(DisplayAccess, |_| { "enum": words::<Self>() });
schema!(DisplayStyle, |_| { "enum": words::<Self>() });
schema!(WorkflowBranch, |_| { "enum": words::<Self>() });
schema!(Jump, |_| { "enum": words::<Self>() });
schema!(Trigger, |_| { "enum": words::<Self>() });
schema!(FieldKind, |_| { "enum": words::<Self>() });
schema!(FieldMode, |_| { "enum": words::<Self>() });
schema!(FormType, |_| { "enum": words::<Self>() });
schema!(Grant, |_| { "enum": words::<Self>() });
schema!(GapTopic, |_| { "enum": words::<Self>() });
schema!(Level, |_| { "enum": words::<Self>() });
schema!(License, |_| { "enum": words::<Self>() });
schema!(SubmitterMode, |_| { "enum": words::<Self>() });
schema!(Visibility, |_| { "enum": words::<Self>() });

schema!(Version, |_| { "const": 1 });
schema!(State, |_| { "type": "string" });
schema!(RunIf, |_| { "type": "string" });
schema!(ErrorNumber, |_| { "type": "integer", "minimum": 0, "maximum": u32::MAX });
schema!(Scalar, |_| { "type": ["string", "number", "boolean"] });

schema!(FieldId as "FieldId", |_| { "type": "integer", "minimum": 0, "maximum": u32::MAX });
schema!(GroupId, |_| { "type": "integer", "minimum": 0, "maximum": u32::MAX });
schema!(RoleId, |_| { "type": "integer", "minimum": i32::MIN, "maximum": -1 });

schema!(Reference as "Reference", |_| {
    "description": "A group's ID or name, or a role's negative ID or role:Name.",
    "type": ["integer", "string"],
});

schema!(Pairs<Reference, Visibility> as "FormPermissions", |generator| {
    "description": "From reference to level. Both levels give access.",
    "type": "object",
    "additionalProperties": generator.subschema_for::<Visibility>(),
});

schema!(Pairs<Reference, Grant> as "FieldPermissions", |generator| {
    "description": "From reference to level.",
    "type": "object",
    "additionalProperties": generator.subschema_for::<Grant>(),
});

schema!(Pairs<State, Vec<Reference>>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<Vec<Reference>>(),
});

schema!(Pairs<Name, Option<Scalar>>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<Option<Scalar>>(),
});

schema!(Pairs<Name, Name>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<Name>(),
});

schema!(Pairs<Name, DisplayEntry>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<DisplayEntry>(),
});

schema!(Pairs<Name, ApplicationLicenseKind>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<ApplicationLicenseKind>(),
});

schema!(Pairs<FieldId, FieldId>, |generator| {
    "type": "object",
    "additionalProperties": generator.subschema_for::<FieldId>(),
});

schema!(ActionEntry, |generator| { "allOf": [generator.subschema_for::<ActionKeys>()] });

schema!(ParentEntry, |generator| {
    "anyOf": [
        generator.subschema_for::<FieldId>(),
        { "type": "object", "additionalProperties": generator.subschema_for::<Option<FieldId>>() },
    ],
});

schema!(FieldIds, |generator| {
    "anyOf": [
        generator.subschema_for::<FieldId>(),
        generator.subschema_for::<Option<Vec<FieldId>>>(),
    ],
});

schema!(OtherWrites, |generator| {
    "anyOf": [generator.subschema_for::<Vec<FieldId>>(), { "const": Self::ANY }],
});

schema!(SetField as "SetField", |generator| {
    "description": "One assignment of a Set Fields action.",
    "type": "object",
    "required": ["target"],
    "additionalProperties": false,
    "properties": {
        "target": generator.subschema_for::<FieldId>(),
        "sources": generator.subschema_for::<Vec<FieldRef>>(),
        "confirms_group": generator.subschema_for::<Option<GroupId>>(),
        "branch": generator.subschema_for::<Option<WorkflowBranch>>(),
    },
});

schema!(FieldRef as "FieldRef", |generator| {
    "description": "A field that an assignment reads. Without a form it is on the link's own.",
    "type": "object",
    "required": ["field"],
    "additionalProperties": false,
    "properties": {
        "form": generator.subschema_for::<Option<Name>>(),
        "field": generator.subschema_for::<FieldId>(),
    },
});

mod tests {
    use std::{env, fs};

    use crate::source::document::entries::Document;

    const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/model.schema.json");

    fn generated() -> String {
        let description = "Enum words are given in lower case; fieldlens accepts them in any case.";
        let mut schema = schemars::schema_for!(Document);
        schema.insert("title".into(), "fieldlens model, version 1".into());
        schema.insert("description".into(), description.into());
        serde_json::to_string_pretty(&schema).unwrap() + "\n"
    }

    #[test]
    fn the_schema_file_follows_from_the_types() {
        let generated = generated();
        if env::var_os("FIELDLENS_WRITE_SCHEMA").is_some() {
            fs::write(PATH, &generated).unwrap();
        }

        // Git may have checked the file out with CR LF.
        let on_disk = fs::read_to_string(PATH).unwrap().replace("\r\n", "\n");
        assert!(
            on_disk == generated,
            "docs/model.schema.json is out of date; \
             run this test with FIELDLENS_WRITE_SCHEMA=1 to rewrite it"
        );
    }
}

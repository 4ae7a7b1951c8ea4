//! What `docs/model.schema.json` accepts and refuses.

use jsonschema::Validator;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{AS_JSON, written};
use crate::source::document::Document;
use crate::testing::{any_model_json, model, seeded};

fn schema() -> Value {
    serde_json::from_str(include_str!("../../../docs/model.schema.json")).unwrap()
}

fn validator() -> Validator {
    jsonschema::validator_for(&schema()).unwrap()
}

#[track_caller]
fn assert_valid(validator: &Validator, text: &str) {
    let json = serde_json::from_str(text).unwrap();
    if let Err(error) = validator.validate(&json) {
        panic!("{error}");
    }
}

#[test]
fn the_schema_accepts_the_samples() {
    let validator = validator();
    let [(_, facilities)] = AS_JSON;

    assert_valid(&validator, facilities);
    assert_valid(
        &validator,
        include_str!("../../../samples/service-desk.json"),
    );
}

#[test]
fn the_schema_accepts_any_model_as_it_is_typed_and_as_it_is_written() {
    let validator = validator();

    proptest!(seeded(5), |(typed in any_model_json())| {
        assert_valid(&validator, &typed.to_string());
        assert_valid(&validator, &written(&model(&typed)));
    });
}

#[test]
fn the_schema_refuses_mistakes() {
    let validator = validator();

    for mistake in [
        json!({ "version": 2 }),
        json!({ "forms": [{ "name": "F", "permisions": {} }] }),
        json!({ "forms": [{ "name": "" }] }),
        json!({ "forms": [{ "name": "F", "permissions": { "Public": "change" } }] }),
        json!({ "forms": [{ "name": "F", "fields": [{ "id": -8, "name": "X" }] }] }),
        json!({ "forms": [{ "name": "F", "requests": [{ "id": 1, "values": { "By": "a" } }] }] }),
        json!({ "users": [{ "name": "Amy" }] }),
        json!({ "applications": [{ "name": "A", "roles": [{ "id": 5 }] }] }),
    ] {
        assert!(!validator.is_valid(&mistake), "{mistake}");
    }
}

/// The keys that the reader knows in the object that has the key `?`, as its error lists them.
fn keys_of_reader(text: &str) -> Vec<String> {
    let error = serde_json::from_str::<Document>(text).unwrap_err();
    let message = error.to_string();

    let between_backticks = message.split('`').skip(1).step_by(2);
    let mut keys: Vec<String> = between_backticks.map(str::to_owned).collect();
    keys.retain(|key| key != "?");
    keys.sort();
    keys
}

fn keys_of_schema(object: &Value) -> Vec<String> {
    let properties = object["properties"].as_object().unwrap();
    properties.keys().cloned().collect()
}

#[test]
fn the_schema_has_every_key_that_the_reader_has() {
    let schema = schema();
    assert_eq!(keys_of_schema(&schema), keys_of_reader(r#"{"?": 0}"#));

    for (name, text) in [
        ("SettingsEntry", r#"{"settings": {"?": 0}}"#),
        ("GroupEntry", r#"{"groups": [{"?": 0}]}"#),
        ("UserEntry", r#"{"users": [{"?": 0}]}"#),
        ("ApplicationEntry", r#"{"applications": [{"?": 0}]}"#),
        ("RoleEntry", r#"{"applications": [{"roles": [{"?": 0}]}]}"#),
        ("FormEntry", r#"{"forms": [{"?": 0}]}"#),
        ("FieldEntry", r#"{"forms": [{"fields": [{"?": 0}]}]}"#),
        ("LinkEntry", r#"{"active_links": [{"?": 0}]}"#),
        ("GuideEntry", r#"{"guides": [{"?": 0}]}"#),
        ("WebServiceEntry", r#"{"web_services": [{"?": 0}]}"#),
        ("FilterEntry", r#"{"filters": [{"?": 0}]}"#),
        ("ActionKeys", r#"{"filters": [{"actions": [{"?": 0}]}]}"#),
        // The schemas of these two are not derived, so they are the likeliest to fall behind.
        (
            "SetField",
            r#"{"active_links": [{"set_fields": [{"?": 0}]}]}"#,
        ),
        (
            "FieldRef",
            r#"{"active_links": [{"set_fields": [{"sources": [{"?": 0}]}]}]}"#,
        ),
    ] {
        let documented = keys_of_schema(&schema["$defs"][name]);
        assert_eq!(documented, keys_of_reader(text), "{name}");
    }
}

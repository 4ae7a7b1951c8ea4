//! The random models once more, with all that bears on the screen answer added to them.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::any_json::{AnyJson, array, exactly, null_or, object, one_of, sparse_object};
use super::models::{FORMS, USERS, any_model_json, permission_list};
use super::workflow;

/// No form has more fields than this.
const MOST_FIELDS: usize = 21;

/// A model file like that of [`any_model_json`], with screens. Most of the workflow is on form `A`.
///
/// Every form also has the selection 7, the display-only fields 50 and 51, which can be flags, the
/// text 52, the number 53 and the button 60.
pub(crate) fn any_model_with_screens_json() -> AnyJson {
    let additions = object(vec![
        ("users", array((0..USERS).map(|_| user_keys()))),
        ("forms", array(FORMS.map(|_| form_additions()))),
        ("active_links", workflow::links()),
        ("guides", workflow::guides()),
        ("filters", workflow::filters()),
    ]);
    (any_model_json(), additions)
        .prop_map(|(model, additions)| with_additions(model, &additions))
        .boxed()
}

fn with_additions(mut model: Value, additions: &Value) -> Value {
    for (position, user) in items(&mut model["users"]).iter_mut().enumerate() {
        set_keys(user, &additions["users"][position % USERS]);
    }
    for (position, form) in items(&mut model["forms"]).iter_mut().enumerate() {
        add_to_form(form, &additions["forms"][position]);
    }

    append(&mut model["active_links"], &additions["active_links"]);
    model["guides"] = additions["guides"].clone();
    model["filters"] = additions["filters"].clone();
    model
}

fn add_to_form(form: &mut Value, additions: &Value) {
    set_keys(form, &additions["keys"]);
    set_keys(&mut form["permissions"], &additions["permissions"]);
    if form["type"] == "join" {
        form["members"] = additions["members"].clone();
    }

    append(&mut form["fields"], &additions["fields"]);
    for (position, field) in items(&mut form["fields"]).iter_mut().enumerate() {
        let field_additions = &additions["for_each_field"][position];
        set_keys(field, &field_additions["keys"]);
        set_keys(&mut field["permissions"], &field_additions["permissions"]);
    }

    set_keys(&mut form["requests"][0]["values"], &additions["values"]);
    if has_field(form, 112) && has_field(form, 60_001) {
        form["dynamic_inheritance"] = json!({ "112": 60_001 });
        if additions["target"] == "absent" {
            let values = form["requests"][0]["values"].as_object_mut().unwrap();
            values.remove("60001");
        }
    }
}

fn has_field(form: &Value, id: u32) -> bool {
    let fields = form["fields"].as_array().unwrap();
    fields.iter().any(|field| field["id"] == id)
}

fn items(array: &mut Value) -> &mut Vec<Value> {
    array.as_array_mut().unwrap()
}

fn append(array: &mut Value, more: &Value) {
    items(array).extend_from_slice(more.as_array().unwrap());
}

fn set_keys(object: &mut Value, keys: &Value) {
    for (key, value) in keys.as_object().unwrap() {
        object[key] = value.clone();
    }
}

fn user_keys() -> AnyJson {
    one_of(json!([
        {},
        { "application_licenses": { "Shop": "fixed" } },
        { "application_licenses": { "Shop": "floating", "Desk": "fixed" } },
        { "application_licenses": { "Desk": "fixed" } },
        { "application_licenses_unknown": true },
        { "license": "bundled" },
        { "license": "bundled", "application_licenses": { "Shop": "fixed" } },
    ]))
}

fn form_additions() -> AnyJson {
    let keys = sparse_object(vec![
        (
            "view_labels",
            null_or(0.5, exactly(json!({ "two": "Second" }))),
        ),
        ("no_save", null_or(0.2, one_of(json!([["one"], ["two"]])))),
        ("license", null_or(0.3, exactly("Shop"))),
    ]);
    let for_each_field = (0..MOST_FIELDS).map(|_| field_additions());
    object(vec![
        ("keys", keys),
        ("permissions", grant_to_public(0.7, "visible")),
        (
            "members",
            one_of(json!([["A", "B"], ["C", "A"], ["B", "Gone"]])),
        ),
        ("fields", fields()),
        ("for_each_field", array(for_each_field)),
        ("values", request_values()),
        ("target", one_of(json!(["given", "absent", "absent"]))),
    ])
}

/// The screen can only take away what permissions give, so these models give more.
fn grant_to_public(odds: f64, level: &str) -> AnyJson {
    sparse_object(vec![("0", null_or(odds, exactly(level)))])
}

fn fields() -> AnyJson {
    let options = json!({ "0": "New", "1": "Open", "4": "Closed" });
    array([
        field(7, "options", options),
        field(50, "mode", json!("display_only")),
        field(51, "mode", json!("display_only")),
        field(52, "parent", json!({ "two": 21 })),
        field(53, "mode", json!("optional")),
        field(60, "kind", json!("button")),
    ])
}

fn field(id: u32, key: &'static str, value: Value) -> AnyJson {
    object(vec![
        ("id", exactly(id)),
        ("name", exactly(format!("F{id}"))),
        ("permissions", permission_list(["change", "view"], 0.35)),
        (key, exactly(value)),
    ])
}

fn field_additions() -> AnyJson {
    let display = prop_oneof![
        4 => object(vec![("*", display_properties())]),
        3 => sparse_object(vec![
            ("one", null_or(0.8, display_properties())),
            ("two", null_or(0.6, display_properties())),
            ("*", null_or(0.2, display_properties())),
        ]),
    ];
    let keys = sparse_object(vec![("display", null_or(0.6, display.boxed()))]);
    object(vec![
        ("keys", keys),
        ("permissions", grant_to_public(0.6, "change")),
    ])
}

fn display_properties() -> AnyJson {
    one_of(json!([
        {},
        { "masked": true, "label": "Secret", "box": [10, 10, 200, 30] },
        { "hidden": true },
        { "access": "read_only" },
        { "access": "disabled" },
        { "hidden": true, "access": "read_only" },
    ]))
}

/// Each value is given, empty or absent.
fn request_values() -> AnyJson {
    sparse_object(vec![
        (
            "7",
            null_or(0.8, one_of(json!(["0", "4", "Closed", "Open", ""]))),
        ),
        (
            "52",
            null_or(0.8, one_of(json!(["u0", "u1", "U1", "7", ""]))),
        ),
        ("53", null_or(0.8, one_of(json!(["3", "7", "10", ""])))),
    ])
}

//! Application licences, bundled licences and dynamic inheritance, each by an example.

use serde_json::json;

use super::screen_example::{NOTES, ScreenExample};
use crate::access::Perspective;

fn permissions() -> ScreenExample {
    ScreenExample::new().seen_from(Perspective::Permissions)
}

#[test]
fn changing_a_stored_field_takes_the_application_licence_that_the_form_needs() {
    let example = permissions().form(json!({ "license": "Shop" }));
    assert_eq!(example.answer("admin", "Notes"), "change");
    assert_eq!(example.answer("clerk", "Flag"), "change");
    assert_eq!(example.clone().on_new_request().notes(), "change");

    for (keys, expected) in [
        (json!({}), "view"),
        (
            json!({ "application_licenses": { "Desk": "fixed" } }),
            "view",
        ),
        (
            json!({ "application_licenses": { "Shop": "floating" } }),
            "change",
        ),
        (
            json!({ "application_licenses_unknown": true }),
            "view to change",
        ),
        (json!({ "license": "bundled" }), "view to change"),
    ] {
        assert_eq!(
            example.clone().clerk(keys.clone()).notes(),
            expected,
            "{keys}"
        );
    }
}

#[test]
fn a_bundled_licence_writes_and_may_make_an_administrator() {
    let example = permissions().clerk(json!({ "license": "bundled", "groups": [1] }));
    assert_eq!(example.notes(), "change");
    assert_eq!(
        example.field(NOTES, json!({ "permissions": {} })).notes(),
        "none to change"
    );
}

#[test]
fn a_dynamic_target_is_derived_unless_the_request_gives_it() {
    let mut example = permissions()
        .form(json!({ "dynamic_inheritance": { "112": 60_001 } }))
        .field(NOTES, json!({ "permissions": { "60001": "change" } }))
        .on_request("open");
    assert_eq!(example.answer("boss", "Notes"), "change");
    assert_eq!(example.notes(), "none");

    example.json["forms"][0]["requests"][0]["values"]["60001"] = json!("Clerks");
    assert_eq!(example.answer("boss", "Notes"), "none");
    assert_eq!(example.notes(), "change");
}

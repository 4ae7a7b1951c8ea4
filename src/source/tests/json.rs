//! The model file.

use proptest::prelude::*;
use serde_json::json;

use super::{AS_JSON, error, first_application, load, notes, try_load, written};
use crate::model::{Model, State, SubmitterMode};
use crate::testing::{any_model, assert_has, assert_lacks, sample, seeded};

/// A model with the group Staff and the form F, whose `fields` are on line 3.
fn with_fields(fields: &str) -> String {
    let groups = r#""groups": [{"id": 10, "name": "Staff"}]"#;
    format!("{{{groups},\n\"forms\": [{{\"name\": \"F\", \"fields\": [\n{fields}]}}]}}")
}

#[test]
fn a_mistake_is_refused_with_its_line_and_a_suggestion() {
    let cases = [
        (
            r#"{"id": 8, "name": "X", "permisions": {}}"#,
            "unknown key \"permisions\"; did you mean \"permissions\"?",
        ),
        (
            r#"{"id": 8, "name": "X", "permissions": {"Staf": "view"}}"#,
            "f:3:40: unknown group \"Staf\"; did you mean \"Staff\"?",
        ),
        (
            r#"{"id": 8, "name": "X", "permissions": {"Staff": "chnage"}}"#,
            "did you mean \"change\"?",
        ),
        (
            r#"{"id": 8, "name": "X", "permissions": {"Staff": "view", "Staff": "view"}}"#,
            "the key \"Staff\" is given twice",
        ),
        (
            r#"{"id": 8, "name": "X", "permissions": {"Staff": "view", "10": "view"}}"#,
            "Staff is given twice in this list",
        ),
        (
            r#"{"id": 8, "name": "X", "permissions": {"role:A": "view"}}"#,
            "the object is in no application",
        ),
        (
            r#"{"id": 8, "name": "X", "name": "Y"}"#,
            "the key \"name\" is given twice",
        ),
        (r#"{"id": 8}"#, "has no \"name\""),
        (r#"{"id": -8, "name": "X"}"#, "expected an ID"),
        (
            r#"{"id": 8, "name": "X"}, {"id": 8, "name": "Y"}"#,
            "duplicate field ID 8 on F",
        ),
        (
            r#"{"id": 8, "name": "X", "parent": 9}"#,
            "field 9, which F does not have",
        ),
        (
            r#"{"id": 8, "name": "X", "parent": 9}, {"id": 9, "name": "T", "kind": "table"}"#,
            "of the wrong kind: table, not panel",
        ),
        (
            r#"{"id": 8, "name": "X", "source_form": "F"}"#,
            "\"source_form\" belongs on a table",
        ),
        (
            concat!(
                r#"{"id": 8, "name": "P", "kind": "panel", "parent": 9}, "#,
                r#"{"id": 9, "name": "H", "kind": "panel_holder", "parent": 8}"#
            ),
            "form a cycle",
        ),
        (r#"{"id": 8, "name": "X"},"#, "trailing comma"),
        (r#"// none yet"#, "comments are not allowed"),
    ];

    for (fields, wanted) in cases {
        let error = error(&with_fields(fields));
        assert_has(&error, "f:3:");
        assert_has(&error, wanted);
    }
}

#[test]
fn the_first_mistake_in_the_file_is_reported_whichever_list_it_is_in() {
    let forms = r#""forms": [{"name": "A"}, {"nme": "B"}, 7]"#;
    let users = r#""users": [{"login": "x"},]"#;

    let forms_first = error(&format!("{{{forms},\n{users}}}"));
    assert_has(&forms_first, "f:1:32: unknown key \"nme\"");

    let users_first = error(&format!("{{{users},\n{forms}}}"));
    assert_has(&users_first, "f:1:27: not valid JSON: trailing comma");
}

#[test]
fn cycles_and_duplicates_are_refused() {
    let parent_cycle = json!({ "groups": [
        { "id": 10, "name": "A", "parent": "B" },
        { "id": 11, "name": "B", "parent": 10 },
    ] });
    let definition_cycle = json!({ "groups": [
        { "id": 10, "name": "A", "computed": "B" },
        { "id": 11, "name": "B", "computed": "A" },
    ] });
    let same_id = json!({ "groups": [{ "id": 10, "name": "A" }, { "id": 10, "name": "B" }] });
    let same_login = json!({ "users": [{ "login": "a" }, { "login": "a" }] });

    for (model, wanted) in [
        (parent_cycle, "cycle: A > B > A"),
        (definition_cycle, "cycle of computed groups"),
        (same_id, "duplicate group ID 10"),
        (same_login, "duplicate user"),
    ] {
        assert_has(&error(&model.to_string()), wanted);
    }
}

#[test]
fn a_value_of_the_wrong_kind_is_refused() {
    let positive_role = r#"{"applications": [{"name": "A", "roles": [{"id": 5, "name": "R"}]}]}"#;

    for (text, wanted) in [
        (positive_role, "5 is no role ID"),
        (r#"{"forms": {}}"#, "found an object, expected a list"),
        (r#"{"version": 2}"#, "this is version 2"),
        ("[]", "a model is a JSON object"),
    ] {
        assert_has(&error(text), wanted);
    }
}

#[test]
fn a_file_that_is_cut_off_or_no_source_is_refused_as_what_it_is() {
    let letter = "Dear all,\nthe export follows.";

    for (text, wanted) in [
        (r#"{"forms": [{"name": "A"}"#, "cut off"),
        (r#"{"users": ["#, "cut off"),
        ("  \n", "the file is empty"),
        (letter, "holds nothing about permissions"),
    ] {
        assert_has(&error(text), wanted);
    }
}

/// A form with `depth` containers, each inside the one before.
fn nested_containers(depth: usize) -> String {
    let mut fields = Vec::new();
    for id in 1..=depth {
        let kind = ["panel", "panel_holder"][id % 2];
        fields.push(json!({ "id": id, "name": "C", "kind": kind, "parent": id - 1 }));
    }
    json!({ "forms": [{ "name": "F", "fields": fields }] }).to_string()
}

#[test]
fn containers_may_nest_deep_but_not_without_limit() {
    assert_eq!(load(&nested_containers(200)).model.field_count(), 200);

    let error = error(&nested_containers(5_000));
    assert_has(&error, "nest deeper than the limit of 200");
}

#[test]
fn enum_words_match_in_any_case() {
    let file = json!({
        "settings": { "submitter_mode": "LOCKED" },
        "applications": [{ "name": "A", "state": "Test" }],
    });
    let model = load(&file.to_string()).model;

    assert!(model.settings.is_locked());
    assert_eq!(first_application(&model).given_state, Some(State::Test));
}

#[test]
fn a_later_source_replaces_objects_but_merges_settings_and_applications() {
    let later = json!({
        "settings": { "submitter_mode": "locked" },
        "users": [{ "login": "lee", "license": "fixed" }],
        "applications": [{
            "name": "Facilities",
            "state": "production",
            "roles": [{ "id": -200, "groups": { "test": [] } }],
        }],
    });
    let loaded = try_load(&[AS_JSON[0], ("later", &later.to_string())]).unwrap();

    let warning = "later: the user lee replaces an earlier one that differs";
    assert_has(&notes(&loaded), warning);

    let model = loaded.model;
    assert_eq!(model.settings.submitter_mode, Some(SubmitterMode::Locked));

    let application = first_application(&model);
    assert_eq!(application.state(), &State::Production);
    assert_eq!(application.roles.len(), 4);

    let role = &application.roles[0];
    assert_eq!(role.name, "Technician");
    assert_eq!(role.groups_in(&State::Test).len(), 0);
    assert_eq!(role.groups_in(&State::Production).len(), 1);
}

#[test]
fn the_same_source_twice_costs_no_warning() {
    let loaded = try_load(&[AS_JSON[0], AS_JSON[0]]).unwrap();

    assert_lacks(&notes(&loaded), "replaces");
}

#[track_caller]
fn assert_reads_back_the_same(model: &Model) {
    let text = written(model);
    let again = load(&text).model;

    assert!(again == *model, "{text}");
    assert_eq!(written(&again), text);
}

#[test]
fn what_is_written_reads_back_as_the_same_model_and_the_same_text() {
    assert_reads_back_the_same(&sample());

    proptest!(seeded(40), |(model in any_model())| {
        assert_reads_back_the_same(&model);
    });
}

#[test]
fn names_that_could_be_misread_are_written_as_ids() {
    let file = json!({
        "groups": [
            { "id": 10, "name": "11" },
            { "id": 11, "name": "Twin" },
            { "id": 12, "name": "Twin" },
            { "id": 13, "name": "role:X" },
        ],
        "users": [{ "login": "a", "groups": [10, 11, 12, 13] }],
    });
    let model = load(&file.to_string()).model;

    assert_has(&written(&model), r#""groups": [10, 11, 12, 13]"#);
}

use super::{AS_JSON, error, load, notes, try_load, written};
use crate::model::{State, SubmitterMode};
use crate::testing::{assert_has, model, random_json, sample};

#[test]
fn a_mistake_is_refused_with_its_line_and_a_suggestion() {
    let form = |fields: &str| {
        format!(
            "{{\"groups\": [{{\"id\": 10, \"name\": \"Staff\"}}],\n\"forms\": [{{\"name\": \"F\", \"fields\": [\n{fields}]}}]}}"
        )
    };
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
            r#"{"id": 8, "name": "P", "kind": "panel", "parent": 9}, {"id": 9, "name": "H", "kind": "panel_holder", "parent": 8}"#,
            "form a cycle",
        ),
        (r#"{"id": 8, "name": "X"},"#, "trailing comma"),
        (r#"// none yet"#, "comments are not allowed"),
    ];
    for (fields, wanted) in cases {
        let error = error(&form(fields));
        assert_has(&error, "f:3:");
        assert_has(&error, wanted);
    }
}

#[test]
fn the_first_mistake_in_the_file_is_reported_whichever_list_it_is_in() {
    let (forms, users) = (
        r#""forms": [{"name": "A"}, {"nme": "B"}, 7]"#,
        r#""users": [{"login": "x"},]"#,
    );
    assert_has(
        &error(&format!("{{{forms},\n{users}}}")),
        "f:1:32: unknown key \"nme\"",
    );
    assert_has(
        &error(&format!("{{{users},\n{forms}}}")),
        "f:1:27: not valid JSON: trailing comma",
    );
    assert_has(
        &error(r#"{"forms": {}}"#),
        "found an object, expected a list",
    );
    assert_has(&error(r#"{"forms": [{"name": "A"}"#), "cut off");
}

#[test]
fn cycles_and_duplicates_are_refused() {
    let cases = [
        (
            r#"{"groups": [{"id": 10, "name": "A", "parent": "B"}, {"id": 11, "name": "B", "parent": 10}]}"#,
            "cycle: A > B > A",
        ),
        (
            r#"{"groups": [{"id": 10, "name": "A", "computed": "B"}, {"id": 11, "name": "B", "computed": "A"}]}"#,
            "cycle of computed groups",
        ),
        (
            r#"{"groups": [{"id": 10, "name": "A"}, {"id": 10, "name": "B"}]}"#,
            "duplicate group ID 10",
        ),
        (
            r#"{"users": [{"login": "a"}, {"login": "a"}]}"#,
            "duplicate user",
        ),
        (
            r#"{"applications": [{"name": "A", "roles": [{"id": 5, "name": "R"}]}]}"#,
            "5 is no role ID",
        ),
        (r#"{"version": 2}"#, "this is version 2"),
        ("[]", "a model is a JSON object"),
        ("{\"users\": [", "cut off"),
        ("  \n", "the file is empty"),
        ("PK\x03\x04rest", "zip"),
        (
            "Dear all,\nthe export follows.",
            "holds nothing about permissions",
        ),
    ];
    cases
        .into_iter()
        .for_each(|(text, wanted)| assert_has(&error(text), wanted));
}

#[test]
fn containers_may_nest_deep_but_not_without_limit() {
    let nested = |depth: u32| {
        let field = |id: u32| serde_json::json!({ "id": id, "name": "C", "kind": (["panel", "panel_holder"][id as usize % 2]), "parent": id - 1 });
        serde_json::json!({ "forms": [{ "name": "F", "fields": (1..=depth).map(field).collect::<Vec<_>>() }] }).to_string()
    };
    assert_eq!(load(&nested(200)).model.field_count(), 200);
    assert_has(&error(&nested(5_000)), "nest deeper than the limit of 200");
}

#[test]
fn enum_words_match_in_any_case() {
    let loaded = load(
        r#"{"settings": {"submitter_mode": "LOCKED"}, "applications": [{"name": "A", "state": "Test"}]}"#,
    );
    assert!(loaded.model.settings.is_locked());
    assert_eq!(
        loaded.model.applications.iter().next().unwrap().given_state,
        Some(State::Test)
    );
}

#[test]
fn a_later_source_replaces_objects_but_merges_settings_and_applications() {
    let later = r#"{"settings": {"submitter_mode": "locked"}, "users": [{"login": "lee", "license": "fixed"}],
        "applications": [{"name": "Facilities", "state": "production", "roles": [{"id": -200, "groups": {"test": []}}]}]}"#;
    let loaded = try_load(&[AS_JSON[0], ("later", later)]).unwrap();
    let application = loaded.model.applications.iter().next().unwrap();
    assert_eq!(
        loaded.model.settings.submitter_mode,
        Some(SubmitterMode::Locked)
    );
    assert_eq!(
        (
            application.state(),
            application.roles.len(),
            application.roles[0].name.as_str()
        ),
        (&State::Production, 2, "Technician")
    );
    assert_eq!(
        [State::Test, State::Production].map(|state| application.roles[0].groups_in(&state).len()),
        [0, 1]
    );
    assert_has(
        &notes(&loaded),
        "later: the user lee replaces an earlier one that differs",
    );
    assert!(!notes(&try_load(&[AS_JSON[0], AS_JSON[0]]).unwrap()).contains("replaces"));
}

#[test]
fn what_is_written_reads_back_as_the_same_model_and_the_same_text() {
    for model in (0..40)
        .map(|seed| model(&random_json(seed)))
        .chain([sample()])
    {
        let text = written(&model);
        let again = load(&text).model;
        assert!(again == model, "{text}");
        assert_eq!(written(&again), text);
    }
}

#[test]
fn names_that_could_be_misread_are_written_as_ids() {
    let loaded = load(
        r#"{"groups": [{"id": 10, "name": "11"}, {"id": 11, "name": "Twin"}, {"id": 12, "name": "Twin"}, {"id": 13, "name": "role:X"}],
        "users": [{"login": "a", "groups": [10, 11, 12, 13]}]}"#,
    );
    assert_has(&written(&loaded.model), r#""groups": [10, 11, 12, 13]"#);
}

#[test]
fn the_schema_accepts_every_model_that_loads_and_no_mistyped_key() {
    let schema = serde_json::from_str(include_str!("../../../docs/model.schema.json")).unwrap();
    let validator = jsonschema::validator_for(&schema).unwrap();
    let typed = [
        include_str!("../../../samples/service-desk.json").to_owned(),
        AS_JSON[0].1.to_owned(),
    ];
    let generated = (0..5).flat_map(|seed| {
        [
            random_json(seed).to_string(),
            written(&model(&random_json(seed))),
        ]
    });
    for text in typed.into_iter().chain(generated) {
        let json = serde_json::from_str(&text).unwrap();
        assert_eq!(
            validator
                .iter_errors(&json)
                .map(|error| error.to_string())
                .next(),
            None
        );
    }
    assert!(
        !validator.is_valid(&serde_json::json!({ "forms": [{ "name": "F", "permisions": {} }] }))
    );
}

#[test]
fn the_schema_has_every_key_that_the_reader_has() {
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../../docs/model.schema.json")).unwrap();
    let objects = [
        ("", r#"{"?": 0}"#),
        ("/$defs/SettingsEntry", r#"{"settings": {"?": 0}}"#),
        ("/$defs/GroupEntry", r#"{"groups": [{"?": 0}]}"#),
        ("/$defs/UserEntry", r#"{"users": [{"?": 0}]}"#),
        ("/$defs/ApplicationEntry", r#"{"applications": [{"?": 0}]}"#),
        (
            "/$defs/RoleEntry",
            r#"{"applications": [{"roles": [{"?": 0}]}]}"#,
        ),
        ("/$defs/FormEntry", r#"{"forms": [{"?": 0}]}"#),
        (
            "/$defs/FieldEntry",
            r#"{"forms": [{"fields": [{"?": 0}]}]}"#,
        ),
        ("/$defs/LinkEntry", r#"{"active_links": [{"?": 0}]}"#),
        ("/$defs/GuideEntry", r#"{"guides": [{"?": 0}]}"#),
    ];
    for (pointer, text) in objects {
        let complaint = serde_json::from_str::<crate::source::document::Document>(text)
            .unwrap_err()
            .to_string();
        let mut known: Vec<_> = complaint.split('`').skip(3).step_by(2).collect();
        known.sort_unstable();
        let documented: Vec<_> = schema.pointer(pointer).unwrap()["properties"]
            .as_object()
            .unwrap()
            .keys()
            .collect();
        assert_eq!(documented, known, "{pointer}");
    }
}

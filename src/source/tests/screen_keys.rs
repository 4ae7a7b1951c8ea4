//! The keys of a model file that describe the screen: what is kept, refused and noted.

use serde_json::{Value, json};

use super::{converted, error, field, first_form, load, notes, written};
use crate::model::{Model, Trigger, ViewIndex};
use crate::source::document::{Layer, OverlayMasks, OverlayMode};
use crate::source::{Sources, read_bytes};
use crate::testing::{assert_has, assert_lacks, model, sample};

/// A model with every key that the sample does not use.
fn rarer_keys() -> Value {
    json!({
        "users": [{"login": "amy", "license": "bundled", "application_licenses_unknown": true},
                  {"login": "bob", "application_licenses": {"Acme:Shop": "fixed"}}],
        "forms": [{"name": "A", "type": "join", "members": ["A", "A"], "views": ["V", "W"],
            "view_labels": {"V": "Desk"}, "no_save": ["W"], "license": "Acme:Shop",
            "dynamic_inheritance": {"112": "60989"},
            "fields": [{"id": 7, "name": "Status", "options": {"-1": "Void"}, "menu_form": "A",
                "display": {"V": {"hidden": true},
                            "W": {"masked": true, "access": "disabled", "options": {"-1": "Nil"}}}}]}],
        "active_links": [{"name": "L", "forms": ["A"], "order": "10", "run_if": "'7' = (",
            "on": ["Query", "window open", "guide", "search"],
            "actions": [{"field": "7", "indirect": true, "hidden": true},
                        {"call_guide": "G", "table_loop": true}, {"fire": "button", "field": 7.0}],
            "else_actions": [{"jump": "exit_guide"}, {"error": "20001"}]}],
        "guides": [{"name": "G"}],
        "filters": [{"name": "F", "forms": ["A"], "enabled": false, "error_handler": true,
            "order": 5.0, "on": ["merge"], "set_fields": [{"target": 7}]}]
    })
}

#[test]
fn every_key_survives_a_conversion() {
    for model in [model(&rarer_keys()), sample()] {
        assert_eq!(converted(&model), model);
    }
}

#[test]
fn a_trigger_has_other_names() {
    let model = model(&rarer_keys());

    let link = model.workflow.links().iter().next().unwrap();
    assert_eq!(
        link.execution.triggers,
        [Trigger::Search, Trigger::WindowOpen]
    );
}

#[test]
fn a_filter_that_neither_refuses_nor_writes_is_dropped() {
    let model = model(&json!({"filters": [
        {"name": "Idle", "on": ["modify"], "actions": [{"call_guide": "G"}]},
        {"name": "Strict", "else_actions": [{"error": 1}]}]}));

    assert_has(&written(&model), "Strict");
    assert_lacks(&written(&model), "Idle");
}

#[test]
fn what_no_server_could_hold_is_refused() {
    for (list, keys, cause) in [
        (
            "active_links",
            r#""on": ["merge"]"#,
            "cannot fire on \"merge\": only filters do",
        ),
        ("active_links", r#""order": -1"#, "-1 is no execution order"),
        ("filters", r#""on": ["button"]"#, "only active links do"),
        (
            "filters",
            r#""actions": [{"field": 8, "hidden": true}]"#,
            "cannot change how a field",
        ),
        ("forms", r#""members": ["B", "C"]"#, "belongs on a join"),
        (
            "forms",
            r#""dynamic_inheritance": {"2": 60001}"#,
            "the source must be",
        ),
        (
            "forms",
            r#""dynamic_inheritance": {"60001": 112}"#,
            "the target must be",
        ),
        (
            "forms",
            r#""views": ["V"], "no_save": ["W"]"#,
            "is not among the \"views\"",
        ),
        (
            "forms",
            r#""fields": [{"id": 7, "name": "S", "options": {"1": "A", "01": "B"}}]"#,
            "the option 1 is given twice",
        ),
    ] {
        let error = error(&format!(r#"{{"{list}": [{{"name": "A", {keys}}}]}}"#));
        assert_has(&error, "f:1:");
        assert_has(&error, cause);
    }
}

#[test]
fn what_is_named_but_not_loaded_is_noted_once() {
    let notes = notes(&load(
        r#"{"forms": [
            {"name": "A", "type": "join", "members": ["B", "Half"],
                "fields": [{"id": 8, "name": "S", "menu_form": "Menu"}]},
            {"name": "B"}],
        "active_links": [{"name": "L", "forms": ["A", "B"], "actions": [
            {"field": 8, "hidden": true}, {"field": 9, "hidden": true}, {"call_guide": "G"},
            {"call_guide": "G"}, {"open_form": "Window"}, {"open_form": "$8$"}]}],
        "filters": [{"name": "F", "forms": ["Far"], "actions": [{"error": 1}]}]}"#,
    ));

    for names in [
        "(Half)",
        "(Menu and Window)",
        "(9 on A and 9 on B)",
        "(G)",
        "(Far)",
    ] {
        assert_eq!(notes.matches(names).count(), 1, "{names} in {notes}");
    }
}

/// The model in which every object of `overlay` lies over its namesake in `origin`.
fn overlaid(origin: &Value, overlay: &Value) -> Model {
    let mut parsed = Vec::new();
    for json in [origin, overlay] {
        parsed.push(read_bytes("f", json.to_string().as_bytes()).unwrap());
    }

    let layer = Layer::Overlay(OverlayMasks {
        permissions: OverlayMode::Inherits,
        ..OverlayMasks::default()
    });
    let document = &mut parsed[1].document;
    document.forms[0].layer = layer;
    document.active_links[0].layer = layer;
    document.filters[0].layer = layer;
    Sources::default().assemble(parsed).unwrap().model
}

#[test]
fn an_overlay_keeps_what_it_does_not_give() {
    let origin = model(&rarer_keys());
    let overlay = json!({
        "forms": [{"name": "A__o", "type": "join", "views": ["V"], "view_labels": {"V": "Desk"},
            "fields": [{"id": 7, "name": "Status", "display": {"V": {}}}]}],
        "active_links": [{"name": "L__o"}],
        "filters": [{"name": "F__o", "enabled": false}]
    });
    let model = overlaid(&rarer_keys(), &overlay);

    assert_eq!(model.workflow, origin.workflow);
    let mut form = first_form(&model).clone();
    form.fields = first_form(&origin).fields.clone();
    assert_eq!(form, *first_form(&origin));

    let status = field(&model, "7");
    assert!(!status.display.on(ViewIndex(0)).unwrap().hidden);
    assert!(status.display.on(ViewIndex(1)).unwrap().masked);
    assert_eq!(status.options, field(&origin, "7").options);
}

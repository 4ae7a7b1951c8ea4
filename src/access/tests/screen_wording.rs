//! What an explanation says about views and workflow.

use serde_json::json;

use super::screen_example::{BUTTON, FLAG, NOTES, PANEL, ScreenExample, error, hide, lock, show};
use crate::access::Perspective;
use crate::access::explain::Refused;
use crate::testing::{assert_has, assert_lacks};

const IS_MANAGER: &str = "$GROUPIDS$ LIKE \"%;100;%\"";

fn summary(example: &ScreenExample) -> String {
    example.explain("clerk", "Notes").screen_summary()
}

fn hidden_notes() -> ScreenExample {
    ScreenExample::new().display(NOTES, json!({ "hidden": true }))
}

#[test]
fn a_yes_of_the_permissions_says_when_the_screen_gives_less() {
    let example = hidden_notes().seen_from(Perspective::Permissions);
    let explanation = example.explain("clerk", "Notes");
    assert_has(&explanation.summary, "clerk can change Notes");
    assert_eq!(
        explanation.remarks(),
        ["On the screen (Desk), clerk never sees Notes: the view Desk hides it."]
    );
    assert!(example.explain("clerk", "Status").remarks().is_empty());
}

#[test]
fn a_field_that_is_on_another_view_names_that_view() {
    let example = ScreenExample::new().field(NOTES, json!({ "display": { "Phone": {} } }));
    assert_has(
        &summary(&example),
        "it is not on the view Desk, only on Phone",
    );
}

#[test]
fn what_is_known_is_folded_out_of_a_condition() {
    let example = ScreenExample::new()
        .display(PANEL, json!({ "hidden": true }))
        .link(json!({ "on": ["window_open"], "set_fields": [{ "target": FLAG, "confirms_group": 100 }] }))
        .link(json!({
            "name": "Show",
            "run_if": "'Flag' = 1 OR '2' = $USER$",
            "actions": [{ "field": PANEL, "hidden": false }],
        }));
    let open = summary(&example);
    assert_has(
        &open,
        "clerk may not see Notes: the view Desk hides the panel Panel; Show shows it on requests that clerk submitted.",
    );
    assert_lacks(&open, "Flag");

    let decided = summary(&example.on_request("closed"));
    assert_has(&decided, "clerk does not see Notes on this request");
    assert_has(
        &decided,
        "Show would show it, but clerk is not in Managers (100) and Submitter is not clerk",
    );
}

#[test]
fn an_else_branch_reads_as_the_opposite_with_labels_for_numbers() {
    let link = json!({ "name": "Lock", "run_if": "'7' = 0 AND NOT ('112' = $NULL$)", "else_actions": [lock()] });
    assert_has(
        &summary(&ScreenExample::new().link(link)),
        "clerk may find Notes locked: Lock makes it read-only when Status is not Open or Team is empty.",
    );
}

#[test]
fn a_field_that_a_button_reveals_is_hidden_at_first() {
    let link = json!({ "name": "Reveal", "on": ["button"], "field": BUTTON, "actions": [show()] });
    assert_has(
        &summary(&hidden_notes().link(link)),
        "clerk finds Notes hidden at first: the view Desk hides it; Reveal shows it when clerk presses More.",
    );
}

#[test]
fn a_link_that_does_not_run_for_the_user_is_named() {
    let link = json!({ "name": "Reveal", "permissions": ["Managers"], "actions": [show()] });
    assert_has(
        &summary(&hidden_notes().link(link)),
        "Reveal would show it, but does not run for clerk",
    );
}

#[test]
fn a_link_in_a_guide_is_named_with_the_link_that_calls_it() {
    let example = ScreenExample::new()
        .link(json!({ "name": "Start", "actions": [{ "call_guide": "Guide" }] }))
        .link(json!({ "name": "Hide", "on": [], "actions": [hide()] }))
        .guide(json!({ "name": "Guide", "links": ["Hide"] }));
    assert_has(&summary(&example), "Hide (started by Start) hides it");
}

#[test]
fn a_link_that_hides_a_conditional_grant_is_told_though_the_levels_stay() {
    let example = ScreenExample::new()
        .field(NOTES, json!({ "permissions": { "Submitter": "change" } }))
        .link(json!({ "name": "Hide", "run_if": "'7' = 4", "actions": [hide()] }));
    let summary = summary(&example);
    assert_has(&summary, "Hide hides it when Status is Closed");
    assert_has(
        &summary,
        "By permissions, clerk can change Notes only on requests that clerk submitted",
    );
}

#[test]
fn refusals_that_depend_on_the_user_come_first_and_are_in_the_summary() {
    let example = ScreenExample::new()
        .filter(json!({ "name": "A:Data", "run_if": "'112' = $NULL$" }))
        .filter(
            json!({ "name": "B:Closed", "run_if": format!("'DB.7' = 4 AND NOT ({IS_MANAGER})") }),
        );
    let explanation = example.explain("clerk", "Notes");
    let conditions: Vec<&str> = explanation
        .refusals
        .iter()
        .map(|refusal| refusal.condition.as_str())
        .collect();
    assert_eq!(
        conditions,
        ["when the stored Status is Closed", "when Team is empty"]
    );
    assert_has(
        &explanation.screen_summary(),
        "can still be refused by B:Closed (error 20001).",
    );
    assert_lacks(&explanation.screen_summary(), "A:Data");
    assert_eq!(example.explain("boss", "Notes").refusals.len(), 1);
}

#[test]
fn a_button_gives_its_error_only_to_those_who_get_it() {
    let example = ScreenExample::new().link(json!({
        "name": "Guard", "on": ["button"], "field": BUTTON, "run_if": IS_MANAGER, "else_actions": [error()],
    }));
    let explanation = example.explain("clerk", "More");
    assert_eq!(
        explanation.remarks(),
        [
            "The link Guard raises error 20001 when clerk presses More, since clerk is not in Managers (100): \"Not now.\""
        ]
    );
    assert_eq!(explanation.refusals[0].refuses, Refused::Action);
    assert!(example.explain("boss", "More").remarks().is_empty());
}

#[test]
fn what_could_not_be_considered_is_said() {
    assert_has(
        &summary(&ScreenExample::new()),
        "no active links, no filters and no display properties for Order",
    );

    let mut locked =
        ScreenExample::new().link(json!({ "name": "Odd", "on": ["other"], "actions": [hide()] }));
    locked.json["settings"] = json!({ "locked_objects": true });
    assert_has(&summary(&locked), "locked workflow that cannot be read");
    assert_has(
        &summary(&locked),
        "Odd can change this field on a trigger that is not known",
    );

    let actions =
        json!([{ "field": FLAG, "indirect": true, "hidden": true }, { "call_guide": "Gone" }]);
    let example = ScreenExample::new().link(json!({ "name": "Any", "actions": actions }));
    assert_eq!(example.notes(), "change");
    assert_has(
        &summary(&example),
        "Any can hide, show or lock a field that is chosen at run time",
    );
    assert_has(&summary(&example), "the guide Gone, which the sources lack");
}

#[test]
fn a_menu_or_button_that_leads_to_a_closed_form_says_so() {
    let mut example = ScreenExample::new()
        .field(NOTES, json!({ "menu_form": "No Rows" }))
        .link(json!({ "on": ["button"], "field": BUTTON, "actions": [{ "open_form": "Closed" }] }));
    let forms = example.json["forms"].as_array_mut().unwrap();
    forms.push(json!({ "name": "Closed", "permissions": { "Managers": "visible" } }));
    forms.push(json!({
        "name": "No Rows",
        "permissions": { "Public": "hidden" },
        "fields": [{ "id": 1, "name": "ID", "permissions": { "Managers": "view" } }],
    }));

    assert_has(
        &summary(&example),
        "The menu of Notes is empty: clerk can see no request of No Rows.",
    );
    assert_has(
        &example.explain("clerk", "More").screen_summary(),
        "clerk cannot open Closed (likely error 353)",
    );
    assert!(example.explain("boss", "Notes").remarks().is_empty());
    assert!(example.explain("boss", "More").remarks().is_empty());
}

#[test]
fn a_target_of_dynamic_inheritance_that_is_out_of_date_is_reported() {
    let example = ScreenExample::new().form(json!({
        "dynamic_inheritance": { "112": 60_001 },
        "requests": [
            { "id": "stale", "values": { "112": "Clerks", "60001": "" } },
            { "id": "fresh", "values": { "112": "Clerks", "60001": "100" } },
        ],
    }));
    assert_has(
        &summary(&example.clone().on_request("stale")),
        "it lacks Managers",
    );
    assert_lacks(&summary(&example.on_request("fresh")), "out of date");
}

#[test]
fn a_required_field_that_cannot_be_typed_in_stops_a_submit_unless_workflow_fills_it() {
    let example = hidden_notes()
        .field(NOTES, json!({ "mode": "required" }))
        .on_new_request();
    assert_eq!(example.answer("clerk", ""), "none");
    assert_has(
        &example.explain("clerk", "").summary,
        "the required field Notes cannot be typed in (the view Desk hides it)",
    );

    let filled = example
        .filter(json!({ "on": ["submit"], "actions": [], "set_fields": [{ "target": NOTES }] }));
    assert_eq!(filled.answer("clerk", ""), "none to change");
    assert_has(
        &filled.explain("clerk", "").summary,
        "may not be able to submit",
    );
}

#[test]
fn a_flag_that_is_tested_before_it_is_set_is_undecided() {
    for (trigger, order, expected) in [
        ("window_open", 9, "change"),
        ("window_loaded", 5, "change"),
        ("window_loaded", 6, "none to change"),
        ("display", 0, "none to change"),
    ] {
        let set_fields = json!([{ "target": FLAG, "confirms_group": 100 }]);
        let example = hidden_notes()
            .link(json!({ "on": [trigger], "order": order, "set_fields": set_fields }))
            .link(json!({ "on": ["window_loaded"], "order": 5, "run_if": "'Flag' = 1", "actions": [show()] }));
        assert_eq!(
            example.answer("boss", "Notes"),
            expected,
            "{trigger} {order}"
        );
    }
}

#[test]
fn a_disabled_button_says_so_and_so_does_what_it_would_reveal() {
    let example = hidden_notes()
        .display(
            BUTTON,
            json!({ "access": "disabled", "label": "Show more" }),
        )
        .link(json!({ "on": ["button"], "field": BUTTON, "actions": [show()] }));
    assert_has(
        &summary(&example),
        "presses Show more, but clerk cannot use More here",
    );
    assert_has(
        &example.explain("clerk", "More").summary,
        "clerk cannot press the button More (\"Show more\"): the view Desk disables it.",
    );
}

#[test]
fn a_button_that_is_missing_from_a_new_request_is_explained() {
    let example = ScreenExample::new()
        .field(BUTTON, json!({ "permissions": { "Managers": "view" } }))
        .on_new_request();
    assert_has(
        &example.explain("clerk", "More").summary,
        "clerk never sees the button More on a new request: the field is not granted",
    );
    assert_has(
        &example.explain("boss", "More").summary,
        "boss sees the button More on a new request.",
    );
}

#[test]
fn only_the_nearest_of_nested_conditions_is_told_and_then_as_may() {
    let example = ScreenExample::new()
        .link(json!({ "name": "Start", "run_if": "'112' = $NULL$", "actions": [{ "call_guide": "Guide" }] }))
        .link(json!({ "name": "Hide", "on": [], "run_if": "'7' = 4", "actions": [hide()] }))
        .guide(json!({ "name": "Guide", "links": ["Hide"] }));
    assert_has(
        &summary(&example),
        "Hide (started by Start) may hide it when Status is Closed.",
    );
}

#[test]
fn a_filter_that_surely_refuses_is_said_to_bind_an_api_client_too() {
    let example = ScreenExample::new()
        .filter(json!({}))
        .seen_from(Perspective::Api);
    assert_has(
        &example.explain("clerk", "Notes").remarks().join(" "),
        "Filters bind an API client too",
    );
}

//! Each rule of the screen answer by an example, apart from those of conditions and of guides.

use serde_json::{Value, json};

use super::screen_example::{BUTTON, NOTES, PANEL, ScreenExample, error, hide, lock, show};
use crate::access::Perspective;

const UNDECIDED: &str = "$TIMESTAMP$ > 5";
const IS_MANAGER: &str = "$GROUPIDS$ LIKE \"%;100;%\"";

fn order() -> ScreenExample {
    ScreenExample::new()
}

fn hidden_notes() -> ScreenExample {
    order().display(NOTES, json!({ "hidden": true }))
}

// The answer.

#[test]
fn the_screen_never_gives_more_than_the_permissions() {
    let example = order()
        .field(NOTES, json!({ "permissions": { "Clerks": "view" } }))
        .link(json!({ "actions": [{ "field": NOTES, "hidden": false, "access": "read_write" }] }));
    assert_eq!(example.notes(), "view");
    assert_eq!(example.answer("boss", "Notes"), "none");
}

#[test]
fn views_and_workflow_leave_the_other_two_answers_alone() {
    let example = hidden_notes().filter(json!({}));
    assert_eq!(example.notes(), "none");
    for perspective in [Perspective::Permissions, Perspective::Api] {
        assert_eq!(example.clone().seen_from(perspective).notes(), "change");
    }
}

#[test]
fn both_gates_apply_to_administrators() {
    assert_eq!(hidden_notes().answer("admin", "Notes"), "none");
    assert_eq!(order().filter(json!({})).answer("admin", "Notes"), "view");
}

#[test]
fn a_new_request_needs_a_grant_on_the_field_and_its_containers() {
    assert_eq!(order().on_new_request().notes(), "change");

    let no_field = order().field(NOTES, json!({ "permissions": {}, "any_user_submit": true }));
    let no_panel = order().field(PANEL, json!({ "permissions": {} }));
    for example in [no_field, no_panel] {
        let example = example.on_new_request();
        assert_eq!(example.notes(), "none");
        assert_eq!(
            example.seen_from(Perspective::Permissions).notes(),
            "change"
        );
    }
}

#[test]
fn a_locked_field_takes_nothing_on_a_new_request() {
    let example = order().display(NOTES, json!({ "access": "read_only" }));
    assert_eq!(example.on_new_request().notes(), "none");
}

#[test]
fn no_container_stops_an_api_client() {
    let example = order().field(PANEL, json!({ "permissions": {} }));
    assert_eq!(
        example.clone().seen_from(Perspective::Permissions).notes(),
        "none"
    );
    assert_eq!(example.seen_from(Perspective::Api).notes(), "change");
}

// The display gate.

#[test]
fn a_field_or_container_that_is_hidden_or_off_the_view_gives_nothing() {
    for id in [NOTES, PANEL] {
        assert_eq!(
            order().display(id, json!({ "hidden": true })).notes(),
            "none"
        );
        assert_eq!(order().field(id, json!({ "display": {} })).notes(), "none");

        let phone_only = order().field(id, json!({ "display": { "Phone": {} } }));
        assert_eq!(phone_only.notes(), "none");
        assert_eq!(phone_only.on_phone().notes(), "change");
    }
}

#[test]
fn no_link_shows_a_field_that_is_off_the_view() {
    let example = order().field(NOTES, json!({ "display": {} }));
    assert_eq!(example.link(json!({ "actions": [show()] })).notes(), "none");
}

#[test]
fn a_locked_field_gives_view_but_a_locked_container_locks_nothing() {
    for access in ["read_only", "disabled"] {
        assert_eq!(
            order().display(NOTES, json!({ "access": access })).notes(),
            "view"
        );
        assert_eq!(
            order().display(PANEL, json!({ "access": access })).notes(),
            "change"
        );
    }
}

#[test]
fn only_links_that_run_for_the_user_count() {
    let for_managers = order().link(json!({ "permissions": [100], "actions": [hide()] }));
    assert_eq!(for_managers.answer("boss", "Notes"), "none");
    assert_eq!(for_managers.notes(), "change");

    let disabled = order().link(json!({ "enabled": false, "actions": [hide()] }));
    assert_eq!(disabled.notes(), "change");
}

#[test]
fn the_actions_depend_on_the_request_if_running_the_link_does() {
    let example = order().link(json!({ "permissions": ["Submitter"], "actions": [lock()] }));
    assert_eq!(example.notes(), "view to change");
    assert_eq!(example.clone().on_request("open").notes(), "view");
    assert_eq!(example.on_request("closed").notes(), "change");
}

/// One link hides and another shows, with these keys. The one that hides is listed first.
fn hide_and_show(mut hiding: Value, mut showing: Value) -> ScreenExample {
    hiding["actions"] = json!([hide()]);
    showing["actions"] = json!([show()]);
    order().link(hiding).link(showing)
}

/// The link of the `first` trigger has the higher order, and shows.
fn in_turn(first: &str, second: &str) -> ScreenExample {
    hide_and_show(
        json!({ "on": [second] }),
        json!({ "on": [first], "order": 9 }),
    )
}

#[test]
fn the_opening_triggers_fire_in_turn() {
    assert_eq!(in_turn("window_open", "window_loaded").notes(), "none");
    assert_eq!(in_turn("window_loaded", "display").notes(), "none");
    assert_eq!(
        in_turn("window_open", "set_default")
            .on_new_request()
            .notes(),
        "none"
    );
    assert_eq!(
        in_turn("set_default", "window_loaded")
            .on_new_request()
            .notes(),
        "none"
    );
}

#[test]
fn the_opening_trigger_of_the_other_operation_does_nothing() {
    let on_default = hidden_notes().link(json!({ "on": ["set_default"], "actions": [show()] }));
    assert_eq!(on_default.notes(), "none");
    let on_display = hidden_notes().link(json!({ "actions": [show()] }));
    assert_eq!(on_display.on_new_request().notes(), "none");
}

#[test]
fn links_run_by_order_and_ties_by_name() {
    assert_eq!(
        hide_and_show(json!({ "order": 2 }), json!({ "order": 1 })).notes(),
        "none"
    );
    assert_eq!(
        hide_and_show(json!({ "name": "B" }), json!({ "name": "A" })).notes(),
        "none"
    );
    assert_eq!(
        hide_and_show(json!({ "name": "A" }), json!({ "name": "B" })).notes(),
        "change"
    );
}

#[test]
fn a_link_runs_at_each_trigger_that_it_has() {
    let twice = json!({ "on": ["window_open", "display"] });
    assert_eq!(
        hide_and_show(twice, json!({ "on": ["window_loaded"] })).notes(),
        "none"
    );
}

#[test]
fn run_if_picks_a_branch_or_leaves_both() {
    for (run_if, expected) in [
        ("1 = 1", "none"),
        ("1 = 2", "change"),
        (UNDECIDED, "none to change"),
    ] {
        let link = json!({ "run_if": run_if, "actions": [hide()], "else_actions": [show()] });
        assert_eq!(hidden_notes().link(link).notes(), expected, "{run_if}");
    }
}

#[test]
fn the_last_change_wins() {
    assert_eq!(
        order().link(json!({ "actions": [hide(), show()] })).notes(),
        "change"
    );
    assert_eq!(
        order().link(json!({ "actions": [show(), hide()] })).notes(),
        "none"
    );
}

#[test]
fn a_target_that_a_value_names_changes_no_cell() {
    let indirect = json!({ "field": NOTES, "indirect": true, "hidden": true });
    assert_eq!(
        order().link(json!({ "actions": [indirect] })).notes(),
        "change"
    );
}

#[test]
fn a_later_link_adds_to_the_most_that_a_user_has() {
    let reveal = json!({ "on": ["button"], "field": BUTTON, "actions": [show()] });
    assert_eq!(hidden_notes().link(reveal).notes(), "none to change");

    let conceal = json!({ "on": ["menu_choice"], "actions": [hide(), lock()] });
    assert_eq!(order().link(conceal).notes(), "change");
}

#[test]
fn a_later_link_adds_only_what_its_possible_branches_set() {
    let reveal = json!({ "on": ["button"], "run_if": IS_MANAGER, "actions": [show()] });
    let example = hidden_notes().link(reveal);
    assert_eq!(example.answer("boss", "Notes"), "none to change");
    assert_eq!(example.notes(), "none");
}

#[test]
fn leading_to_a_form_that_the_user_cannot_open_changes_no_cell() {
    let open = json!({ "on": ["button"], "field": BUTTON, "actions": [{ "open_form": "Vault" }] });
    let mut example = order()
        .field(NOTES, json!({ "menu_form": "Vault" }))
        .link(open);
    let forms = example.json["forms"].as_array_mut().unwrap();
    forms.push(json!({ "name": "Vault" }));

    assert_eq!(example.notes(), "change");
    assert_eq!(example.answer("clerk", "More"), "view");
}

// The save gate.

#[test]
fn a_filter_a_link_or_the_view_can_refuse_a_save_for_certain() {
    let triggers = json!(["modify", "submit"]);
    let by_filter = order().filter(json!({ "on": triggers }));
    let by_link = order().link(json!({ "on": triggers, "actions": [error()] }));
    let by_view = order().form(json!({ "no_save": ["Desk"] }));
    assert_eq!(by_view.clone().on_phone().notes(), "change");

    for example in [by_filter, by_link, by_view] {
        assert_eq!(example.notes(), "view");
        assert_eq!(
            example.answer("clerk", "Flag"),
            "change",
            "it is not stored"
        );
        assert_eq!(example.on_new_request().notes(), "none");
    }
}

#[test]
fn a_refusal_bears_only_on_its_own_operation_and_users() {
    assert_eq!(order().filter(json!({})).on_new_request().notes(), "change");
    assert_eq!(
        order().filter(json!({ "on": ["submit"] })).notes(),
        "change"
    );

    let link = json!({ "on": ["modify"], "permissions": [100], "actions": [error()] });
    let for_managers = order().link(link);
    assert_eq!(for_managers.answer("boss", "Notes"), "view");
    assert_eq!(for_managers.notes(), "change");
}

#[test]
fn a_refusal_that_is_not_certain_changes_no_cell() {
    for keys in [
        json!({ "run_if": UNDECIDED }),
        json!({ "enabled": false }),
        json!({ "error_handler": true }),
        json!({ "on": [] }),
    ] {
        assert_eq!(order().filter(keys.clone()).notes(), "change", "{keys}");
    }
}

#[test]
fn an_error_in_both_branches_is_certain() {
    let keys = json!({
        "on": ["modify"],
        "run_if": UNDECIDED,
        "actions": [error()],
        "else_actions": [error()],
    });
    assert_eq!(order().filter(keys.clone()).notes(), "view");
    assert_eq!(order().link(keys).notes(), "view");
}

#[test]
fn a_button_that_raises_an_error_is_still_shown() {
    let example = order().link(json!({ "on": ["button"], "field": BUTTON, "actions": [error()] }));
    assert_eq!(example.answer("clerk", "More"), "view");
    assert_eq!(example.notes(), "change");
}

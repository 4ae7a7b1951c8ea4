//! What a Run If can know, by examples.

use serde_json::{Value, json};

use super::condition_oracle::Holds::{self, No, Undecided, Yes};
use super::screen_example::{FLAG, ScreenExample, lock};

fn order() -> ScreenExample {
    ScreenExample::new()
}

/// Reads the condition's value off a field that a link locks when it holds.
fn holds_at(example: &ScreenExample, trigger: &str, user: &str, run_if: &str) -> Holds {
    let link = json!({ "on": [trigger], "order": 9, "run_if": run_if, "actions": [lock()] });
    match example.clone().link(link).answer(user, "Notes").as_str() {
        "change" => No,
        "view" | "none" => Yes,
        _ => Undecided,
    }
}

/// For the clerk, at `display`.
fn holds(example: &ScreenExample, run_if: &str) -> Holds {
    holds_at(example, "display", "clerk", run_if)
}

#[track_caller]
fn assert_conditions(example: &ScreenExample, cases: &[(&str, Holds)]) {
    for &(run_if, expected) in cases {
        assert_eq!(holds(example, run_if), expected, "{run_if}");
    }
}

fn surely_holds_in_a_filter(example: &ScreenExample, run_if: &str) -> bool {
    example.clone().filter(json!({ "run_if": run_if })).notes() == "view"
}

#[test]
fn one_known_term_can_decide_a_condition() {
    let cases = [
        ("1 = 2 AND '7' = 4", No),
        ("1 = 1 AND '7' = 4", Undecided),
        ("1 = 1 OR '7' = 4", Yes),
        ("1 = 2 OR '7' = 4", Undecided),
        ("NOT ('7' = 4)", Undecided),
    ];
    assert_conditions(&order(), &cases);
}

#[test]
fn the_login_is_known_for_a_user_only() {
    let is_clerk = "$USER$ = \"clerk\"";
    assert_conditions(&order(), &[(is_clerk, Yes), ("$USER$ = \"boss\"", No)]);

    let mut without_users = order();
    without_users.json["users"] = json!([]);
    assert_eq!(
        holds_at(&without_users, "display", "Clerks", is_clerk),
        Undecided
    );
}

#[test]
fn only_one_way_of_testing_groups_is_known() {
    let cases = [
        ("$GROUPIDS$ LIKE \"%;101;%\"", Yes),
        ("$GROUPIDS$ LIKE \"%;100;%\"", No),
        ("$GROUPIDS$ LIKE \"%101%\"", Undecided),
        ("$GROUPIDS$ LIKE \"%;3;%\"", Undecided),
        ("$GROUPS$ LIKE \"%Clerks%\"", Undecided),
        ("$ROLES$ LIKE \"%;-1;%\"", Undecided),
    ];
    assert_conditions(&order(), &cases);

    let is_computed_member = "$GROUPIDS$ LIKE \"%;102;%\"";
    assert_eq!(
        holds_at(&order(), "display", "boss", is_computed_member),
        Yes
    );
}

/// A link with these keys sets the flag for Clerks.
fn with_flag(mut setter: Value) -> ScreenExample {
    setter["set_fields"] = json!([{ "target": FLAG, "confirms_group": 101 }]);
    order().link(setter)
}

#[test]
fn a_flag_is_one_for_members_and_zero_for_others() {
    let example = with_flag(json!({}));
    assert_conditions(&example, &[("'Flag' = 1", Yes), ("'Flag' = 0", No)]);
    assert_eq!(holds_at(&example, "display", "boss", "'Flag' = 0"), Yes);
    assert!(surely_holds_in_a_filter(&example, "'Flag' = 1"));
}

#[test]
fn a_field_that_is_stored_or_has_another_writer_is_no_flag() {
    let stored = with_flag(json!({})).field(FLAG, json!({ "mode": "optional" }));
    assert_eq!(holds(&stored, "'Flag' = 1"), Undecided);

    for write in [
        json!({ "target": FLAG }),
        json!({ "target": FLAG, "confirms_group": 100 }),
    ] {
        let spoilt = with_flag(json!({})).link(json!({ "set_fields": [write] }));
        assert_eq!(holds(&spoilt, "'Flag' = 1"), Undecided, "{write}");

        let disabled =
            with_flag(json!({})).link(json!({ "enabled": false, "set_fields": [write] }));
        assert_eq!(holds(&disabled, "'Flag' = 1"), Yes, "{write}");
    }
}

#[test]
fn a_flag_is_undecided_for_a_user_to_whom_it_may_not_arrive() {
    for example in [
        with_flag(json!({})).field(FLAG, json!({ "permissions": { "Public": "view" } })),
        with_flag(json!({ "permissions": [100] })),
        with_flag(json!({ "run_if": "$TIMESTAMP$ > 5" })),
        with_flag(json!({ "on": ["button"] })),
    ] {
        assert_eq!(
            holds(&example, "'Flag' = 1"),
            Undecided,
            "{}",
            example.json["active_links"]
        );
    }
}

#[test]
fn a_filter_sets_a_flag_for_filters_and_does_not_know_the_view() {
    for (run_if, is_known) in [("$SCHEMA$ = \"Order\"", true), ("$VUI$ = \"Desk\"", false)] {
        let set_fields = json!([{ "target": FLAG, "confirms_group": 101 }]);
        let setter = json!({ "run_if": run_if, "actions": [], "set_fields": set_fields });
        let example = order().filter(setter);

        assert_eq!(
            surely_holds_in_a_filter(&example, "'Flag' = 1"),
            is_known,
            "{run_if}"
        );
        assert_eq!(holds(&example, "'Flag' = 1"), Undecided);
    }
}

#[test]
fn the_form_is_known_and_in_links_the_view() {
    let on_phone = order().on_phone();
    let cases = [
        ("$VUI$ = \"Phone\"", Yes),
        ("$VUI$ = \"Mobile\"", Yes),
        ("$VUI$ = \"Desk\"", No),
        ("$SCHEMA$ = \"Order\"", Yes),
    ];
    assert_conditions(&on_phone, &cases);

    assert!(surely_holds_in_a_filter(&on_phone, "$SCHEMA$ = \"Order\""));
    assert!(!surely_holds_in_a_filter(&on_phone, "$VUI$ = \"Phone\""));
}

#[test]
fn the_operation_is_known_on_a_new_request_and_once_an_existing_one_is_shown() {
    let is_set = "$OPERATION$ = \"SET\"";
    assert_eq!(holds(&order(), is_set), Yes);
    assert!(surely_holds_in_a_filter(&order(), is_set));
    assert_eq!(
        holds_at(&order(), "window_open", "clerk", is_set),
        Undecided
    );

    let new = order().on_new_request();
    assert_eq!(holds_at(&new, "window_open", "clerk", is_set), No);
    assert_eq!(
        holds_at(&new, "window_open", "clerk", "$OPERATION$ = \"CREATE\""),
        Yes
    );
}

#[test]
fn a_chosen_request_gives_its_values_at_display_and_in_filters() {
    let closed = order().on_request("closed");
    let cases = [("'7' = 4", Yes), ("'DB.7' = 4", Yes), ("'2' = $USER$", No)];
    assert_conditions(&closed, &cases);
    assert!(surely_holds_in_a_filter(&closed, "'7' = 4"));

    assert_eq!(
        holds_at(&closed, "window_loaded", "clerk", "'7' = 4"),
        Undecided
    );
    assert_eq!(holds(&order().on_request("silent"), "'7' = 4"), Undecided);
}

#[test]
fn only_the_stored_value_is_known_of_a_field_that_workflow_writes() {
    let written = order()
        .link(json!({ "set_fields": [{ "target": 7 }] }))
        .on_request("closed");
    assert_conditions(&written, &[("'7' = 4", Undecided), ("'DB.7' = 4", Yes)]);
}

#[test]
fn everything_else_is_undecided() {
    let cases = [
        ("'TR.7' = 4", Undecided),
        ("'7' + 1 = 5", Undecided),
        ("'2' > \"a\"", Undecided),
        ("'2' LIKE \"BOSS\"", Undecided),
        ("EXTERNAL($2$)", Undecided),
    ];
    assert_conditions(&order().on_request("closed"), &cases);
}

#[test]
fn an_empty_value_is_null_and_differs_from_every_other() {
    let cases = [
        ("'7' = $NULL$", Yes),
        ("'7' = 0", No),
        ("'7' != 4", Yes),
        ("'7' < 4", Undecided),
    ];
    assert_conditions(&order().on_request("empty"), &cases);
    assert_eq!(holds(&order().on_request("open"), "'7' = $NULL$"), No);
}

#[test]
fn the_label_of_a_selection_equals_its_number() {
    let cases = [("'7' = \"Open\"", Yes), ("'7' < \"Closed\"", Yes)];
    assert_conditions(&order().on_request("open"), &cases);
    assert_conditions(
        &order().on_request("closed"),
        &[("'7' = 4", Yes), ("'7' = \"Open\"", No)],
    );
}

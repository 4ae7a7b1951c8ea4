//! Guards on the field Discount, which everybody may change.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::access::{FormAccess, Perspective, Population, Subject};
use crate::analysis::audit::exposure::examples::{assert_none, only_finding, push, shop};
use crate::analysis::audit::exposure::plumbing::views_of;
use crate::analysis::audit::{Rule, audit};
use crate::support::progress::Progress;
use crate::testing::{any_model_with_screens, assert_has, seeded};

const ALL: [Rule; 4] = [
    Rule::HiddenByUserOnScreen,
    Rule::LockedByUserOnScreen,
    Rule::HiddenOnlyOnScreen,
    Rule::LockedOnlyOnScreen,
];

fn with_link(run_if: &str, action: Value) -> Value {
    let mut json = shop();
    let link = json!({
        "name": "Guard", "forms": ["Order"], "permissions": ["Public"], "on": ["display"],
        "run_if": run_if, "actions": [action],
    });
    push(&mut json, "/active_links", link);
    json
}

fn locked_for_clerks() -> Value {
    with_link("'903' != 1", json!({ "field": 901, "access": "read_only" }))
}

fn with_display(display: Value) -> Value {
    let mut json = shop();
    json["forms"][0]["fields"][1]["display"] = display;
    json
}

#[track_caller]
fn assert_no_guard(json: &Value) {
    for rule in ALL {
        assert_none(json, rule);
    }
}

#[test]
fn a_lock_by_group_names_only_those_who_can_write_by_api() {
    let finding = only_finding(&locked_for_clerks(), Rule::LockedByUserOnScreen);
    assert_eq!(
        finding.message,
        "On Order, the screen locks Discount for clerk. Their permissions let them change the \
         field with any API client. See the link Guard."
    );
    assert_eq!(finding.users, Some(1));
    assert_eq!(finding.id.as_str(), "locked-by-user-on-screen:Order");
}

#[test]
fn a_link_that_hides_the_panel_hides_the_field() {
    let json = with_link("'903' != 1", json!({ "field": 900, "hidden": true }));
    let finding = only_finding(&json, Rule::HiddenByUserOnScreen);
    assert_has(&finding.message, "hides Discount from clerk and reader.");
    assert_has(&finding.message, "read, and in some cases change,");
    assert_none(&json, Rule::LockedByUserOnScreen);
}

#[test]
fn a_links_own_list_is_a_test_of_the_user() {
    let mut json = with_link("1 = 1", json!({ "field": 901, "hidden": true }));
    json["active_links"][1]["permissions"] = json!(["Clerks"]);
    let finding = only_finding(&json, Rule::HiddenByUserOnScreen);
    assert_has(&finding.message, "hides Discount from clerk.");
}

#[test]
fn a_guard_that_spares_the_submitter_is_worded_as_may() {
    let mut json = with_link(
        "'903' = 1 OR '2' = $USER$",
        json!({ "field": 901, "hidden": false }),
    );
    json["forms"][0]["fields"][1]["display"] = json!({ "*": { "hidden": true } });
    let finding = only_finding(&json, Rule::HiddenByUserOnScreen);
    assert_has(&finding.message, "may hide Discount from clerk and reader.");

    // Now the link only mirrors what the permissions say.
    json["forms"][0]["fields"][1]["permissions"] = json!({ "Submitter": "change" });
    assert_no_guard(&json);
}

#[test]
fn an_owner_counts_whom_the_link_may_restrict_on_their_own_request() {
    let run_if = r#"'7' = 1 AND ('903' != 1 OR '2' != $USER$)"#;
    let mut json = with_link(run_if, json!({ "field": 901, "access": "read_only" }));
    json["forms"][0]["fields"][1]["permissions"] = json!({ "Submitter": "change" });
    let finding = only_finding(&json, Rule::LockedByUserOnScreen);
    assert_has(&finding.message, "the screen may lock Discount for clerk.");
    assert_has(&finding.message, "on at least some requests");
}

#[test]
fn a_view_without_save_locks_nobody_else() {
    let mut json = locked_for_clerks();
    json["forms"][0]["no_save"] = json!(["Desk", "Phone"]);
    assert_has(
        &only_finding(&json, Rule::LockedByUserOnScreen).message,
        "for clerk.",
    );
}

#[test]
fn a_lock_that_follows_the_request_alone_is_no_guard() {
    assert_no_guard(&with_link(
        "'7' = 4",
        json!({ "field": 901, "access": "disabled" }),
    ));
}

fn with_refusal(run_if: &str) -> Value {
    let mut json = locked_for_clerks();
    json["filters"] = json!([{
        "name": "Check", "forms": ["Order"], "on": ["modify"], "order": 500, "run_if": run_if,
        "actions": [{ "error": 20001, "text": "No." }],
    }]);
    json
}

#[track_caller]
fn assert_may_refuse(json: &Value) {
    let finding = only_finding(json, Rule::LockedByUserOnScreen);
    assert_has(&finding.message, "A filter may refuse some changes.");
}

#[test]
fn a_filter_that_enforces_the_lock_settles_it() {
    for run_if in [
        r#"'901' != 'DB.901' AND NOT ($GROUPIDS$ LIKE "%;4100;%")"#,
        "'901' != 'DB.901' OR '7' != 'DB.7'",
        r#"$GROUPIDS$ LIKE "%;4200;%""#,
        r#"$USER$ = "clerk""#,
    ] {
        assert_no_guard(&with_refusal(run_if));
    }
}

#[test]
fn a_filter_that_refuses_only_some_changes_leaves_a_doubt() {
    for run_if in [
        "'901' != 'DB.901' AND '901' < 0",
        "'901' != 'DB.901' AND '7' = 4",
        "'901' != 'DB.901' AND '7' != 'DB.7'",
        "'901' != 'DB.901' AND $CLIENT-TYPE$ = 9",
        r#"$USER$ = "clerk" AND '7' = 4"#,
        "'TR.901' != $NULL$",
        "'TR.901' < 0",
    ] {
        assert_may_refuse(&with_refusal(run_if));
    }

    let mut in_guide = with_refusal("'901' != 'DB.901'");
    in_guide["filters"][0]["on"] = json!([]);
    assert_may_refuse(&in_guide);
}

#[test]
fn a_filter_about_other_users_or_fields_is_not_mentioned() {
    for run_if in [
        r#"'901' != 'DB.901' AND $GROUPIDS$ LIKE "%;4100;%""#,
        r#"'7' != 'DB.7' AND $USER$ = "clerk""#,
        "'DB.7' = 4",
    ] {
        let finding = only_finding(&with_refusal(run_if), Rule::LockedByUserOnScreen);
        assert!(!finding.message.contains("filter"), "{}", finding.message);
    }
}

#[test]
fn a_refusal_by_flag_guards_only_if_the_server_sets_the_flag() {
    let mut json = with_refusal("'901' != 'DB.901' AND '903' != 1");
    assert_may_refuse(&json);

    let setter = json!({
        "name": "Set", "forms": ["Order"], "on": ["modify"], "order": 1,
        "set_fields": [{ "target": 903, "confirms_group": 4100 }],
    });
    push(&mut json, "/filters", setter);
    assert_no_guard(&json);
}

#[test]
fn a_mask_or_an_overwrite_counts_only_where_it_surely_happens() {
    let hidden = json!({ "hidden": true });
    let locked = json!({ "access": "read_only" });
    for (trigger, display, rule, doubt) in [
        ("get", hidden, Rule::HiddenOnlyOnScreen, "may mask"),
        ("modify", locked, Rule::LockedOnlyOnScreen, "may overwrite"),
    ] {
        let mut json = with_display(json!({ "*": display }));
        json["filters"] = json!([{
            "name": "Set", "forms": ["Order"], "on": [trigger], "run_if": r#"$USER$ = "boss""#,
            "set_fields": [{ "target": 901 }],
        }]);
        let message = only_finding(&json, rule).message;
        assert_has(&message, "clerk");
        assert!(
            !message.contains("boss") && !message.contains(doubt),
            "{message}"
        );

        json["filters"][0]["run_if"] = json!("'7' = 4");
        assert_has(&only_finding(&json, rule).message, doubt);

        json["filters"][0]["run_if"] = json!("1 = 1");
        assert_no_guard(&json);

        json["filters"][0]["set_fields"][0]["sources"] = json!([{ "field": 901 }]);
        assert_has(&only_finding(&json, rule).message, doubt);
    }
}

#[test]
fn a_filter_that_masks_or_overwrites_the_value_settles_it() {
    for (trigger, display) in [
        ("get", json!({ "hidden": true })),
        ("modify", json!({ "access": "read_only" })),
    ] {
        let mut json = with_display(json!({ "*": display }));
        json["filters"] = json!([
            { "name": "Set", "forms": ["Order"], "on": [trigger], "set_fields": [{ "target": 901 }] },
        ]);
        assert_no_guard(&json);
    }
}

#[test]
fn a_view_counts_only_if_no_other_gives_the_field() {
    let hidden = json!({ "hidden": true });
    let locked = json!({ "access": "read_only" });

    let json = with_display(json!({ "*": hidden }));
    assert_eq!(only_finding(&json, Rule::HiddenOnlyOnScreen).users, Some(3));
    assert_none(&json, Rule::LockedOnlyOnScreen);

    let json = with_display(json!({ "Desk": hidden, "Phone": locked }));
    assert_eq!(only_finding(&json, Rule::LockedOnlyOnScreen).users, Some(2));
    assert_none(&json, Rule::HiddenOnlyOnScreen);

    assert_no_guard(&with_display(json!({ "Desk": hidden, "Phone": {} })));
}

#[test]
fn plumbing_is_left_out() {
    assert_no_guard(&with_display(json!({})));

    let hidden = json!({ "*": { "hidden": true } });
    for (key, value) in [
        ("name", json!("zTmpDiscount")),
        ("id", json!(8)),
        ("id", json!(179)),
    ] {
        let mut json = with_display(hidden.clone());
        json["forms"][0]["fields"][1][key] = value;
        assert_no_guard(&json);
    }

    let mut unlabelled = with_display(hidden);
    unlabelled["forms"][0]["fields"][4]["label"] = json!("By");
    unlabelled["forms"][0]["fields"][5]["label"] = json!("State");
    assert_no_guard(&unlabelled);
}

#[test]
fn a_core_field_counts_when_it_is_locked_by_group() {
    let json = with_link("'903' != 1", json!({ "field": 7, "access": "read_only" }));
    assert_has(
        &only_finding(&json, Rule::LockedByUserOnScreen).message,
        "Status",
    );
}

#[test]
fn those_whom_a_container_stops_are_left_to_its_rule() {
    let mut json = with_display(json!({ "*": { "hidden": true } }));
    json["forms"][0]["fields"][2]["permissions"] = json!({ "Managers": "view" });
    assert_has(
        &only_finding(&json, Rule::HiddenOnlyOnScreen).message,
        "from boss.",
    );
}

#[test]
fn everybody_who_is_named_gets_more_by_api_than_on_every_view() {
    let checked = std::cell::Cell::new(0);
    proptest!(seeded(60), |(model in any_model_with_screens())| {
        let subjects = Subject::users(&model);
        let users = Population::new(&model, &subjects);
        let mut findings = audit(&model, &[], &Progress::default()).unwrap();
        findings.retain(|finding| ALL.contains(&finding.rule));

        for finding in findings {
            let form = model.forms.get(finding.form.as_ref().unwrap()).unwrap();
            let access = FormAccess::any_request(&users, form);
            for user in finding.named.members(users.size()) {
                let gets_more = finding.fields.iter().any(|&id| {
                    let field = form.field(id).unwrap();
                    let by_api = access.answers_ignoring_containers(field).of(user);
                    views_of(form).all(|view| {
                        let screen = FormAccess::on_view(&users, form, view).seen_from(Perspective::Screen);
                        screen.answers(field).of(user).access < by_api.on_some
                    })
                });
                prop_assert!(gets_more && !access.admins().possibly.contains(user), "{finding:#?}");
                checked.set(checked.get() + 1);
            }
        }
    });
    assert!(checked.get() > 5, "{checked:?}");
}

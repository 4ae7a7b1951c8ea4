//! Each rule by an example, most of them from the bundled sample.

use serde_json::{Value, json};

use crate::access::explain::{self, Explanation};
use crate::access::{Cell, Certainty, Operation, Scenario, SubjectKind};
use crate::model::{Level, Model, ViewIndex, lookup};
use crate::testing::{explain, explain_in, model, sample};

fn word(explanation: &Explanation) -> &'static str {
    Cell::of(explanation.answer).word()
}

#[track_caller]
fn assert_cells(model: &Model, scenario: &Scenario, cases: &[(&str, &str, &str, &str)]) {
    for &(user, form, field, expected) in cases {
        let explanation = explain_in(model, scenario, user, form, field);
        assert_eq!(word(&explanation), expected, "{}", explanation.summary);
    }
}

#[track_caller]
fn assert_sample(cases: &[(&str, &str, &str, &str)]) {
    assert_cells(&sample(), &Scenario::default(), cases);
}

fn on_request(model: &Model, form: &str, id: &str) -> Scenario {
    Scenario {
        request: Some(
            lookup::request(lookup::form(model, form).unwrap(), id)
                .unwrap()
                .clone(),
        ),
        ..Scenario::default()
    }
}

/// An open form `F` with a Request ID for everyone, and field `X` with the given list.
fn with_list(mut rest: Value, list: Value) -> Model {
    let fields = json!([{ "id": 1, "name": "ID", "permissions": { "0": "view" } }, { "id": 8, "name": "X", "permissions": list }]);
    rest["forms"] = json!([{ "name": "F", "application": rest["applications"][0]["name"], "inherit": true, "permissions": { "0": "hidden" }, "fields": fields }]);
    model(&rest)
}

#[test]
fn the_highest_grant_wins_and_maximums_cap_it() {
    assert_sample(&[
        ("john", "Ticket", "Short Description", "Change"),
        ("audrey", "Asset", "Purchase Price", "View?"),
        ("audrey", "Ticket", "Approval", "View"),
        ("audrey", "Ticket", "Internal Cost", "View"),
        ("chen", "Ticket", "Watch List", "-"),
    ]);
}

#[test]
fn groups_between_child_and_ancestor_cap_nothing() {
    let groups = json!([{ "id": 10, "name": "Top" }, { "id": 11, "name": "Mid", "max": "view", "parent": 10 }, { "id": 12, "name": "Low", "parent": 11 }]);
    let users = json!([{ "login": "top", "license": "fixed", "groups": [10] }, { "login": "mid", "license": "fixed", "groups": [11] }]);
    let model = with_list(
        json!({ "groups": groups, "users": users }),
        json!({ "Low": "change" }),
    );
    assert_cells(
        &model,
        &Scenario::default(),
        &[("top", "F", "X", "Change"), ("mid", "F", "X", "View")],
    );
}

#[test]
fn computed_groups_follow_their_expression_and_not_the_group_list() {
    assert_sample(&[
        ("sam", "Ticket", "Internal", "View"),
        ("omar", "Ticket", "Internal", "-"),
    ]);
    let groups = json!([{ "id": 10, "name": "C", "computed": "'b' OR D" }, { "id": 11, "name": "D", "computed": "NOT Public" }]);
    let users = json!([{ "login": "a", "groups": ["C"] }, { "login": "b" }, { "login": "B" }]);
    let model = with_list(
        json!({ "groups": groups, "users": users }),
        json!({ "C": "view" }),
    );
    assert_cells(
        &model,
        &Scenario::default(),
        &[
            ("a", "F", "X", "-"),
            ("b", "F", "X", "View"),
            ("B", "F", "X", "-"),
        ],
    );
}

#[test]
fn a_group_with_unknown_members_makes_the_answer_unknown_even_under_not() {
    let groups = json!([{ "id": 10, "name": "U", "members_unknown": true }, { "id": 11, "name": "N", "computed": "NOT U" }]);
    let model = with_list(
        json!({ "groups": groups, "users": [{ "login": "a" }] }),
        json!({ "N": "view" }),
    );
    assert_cells(&model, &Scenario::default(), &[("a", "F", "X", "Unknown")]);
}

#[test]
fn a_role_is_unknown_without_the_roles_and_reaches_nobody_when_merely_absent() {
    let with_roles = |roles| {
        with_list(
            json!({ "users": [{ "login": "a" }], "applications": [{ "name": "A", "roles": roles }] }),
            json!({ "-5": "view" }),
        )
    };
    assert_cells(
        &with_roles(json!([])),
        &Scenario::default(),
        &[
            ("a", "F", "X", "Unknown"),
            ("-5", "F", "X", "View"),
            ("Public", "F", "X", "-"),
        ],
    );
    assert_cells(
        &with_roles(json!([{ "id": -6, "name": "Other" }])),
        &Scenario::default(),
        &[("a", "F", "X", "-")],
    );
}

#[test]
fn administrators_need_a_fixed_licence_and_subadministrators_a_listed_form() {
    assert_sample(&[
        ("ada", "Employee", "Health Notes", "Change"),
        ("ada", "Change Request", "Plan", "Change"),
        ("ada", "Ticket", "Create Date", "View"),
        ("tom", "Employee", "Health Notes", "-"),
        ("sam", "Asset", "Purchase Price", "Change"),
        ("sam", "Employee", "Full Name", "-"),
        ("omar", "Asset", "Purchase Price", "-"),
    ]);
}

#[test]
fn disabled_users_guests_and_maintenance() {
    assert_sample(&[
        ("dana", "Survey", "", "-"),
        ("(guest)", "Survey", "", "View"),
        ("(guest)", "Ticket", "", "-"),
        ("rick", "Change Request", "Plan", "-"),
    ]);
}

#[test]
fn licences_limit_stored_fields_only() {
    assert_sample(&[
        ("emile", "Ticket", "Priority", "View"),
        ("emile", "Ticket", "Search Box", "Change"),
        ("rick", "Agent Console", "Filter", "Change"),
        ("maria", "Ticket", "Priority", "Change?"),
        ("john", "Ticket", "Submitter", "View"),
    ]);
}

#[test]
fn one_request_resolves_the_row_level_groups() {
    let model = sample();
    let cases = [
        ("maria", "Ticket", "8", "Change"),
        ("chen", "Ticket", "8", "-"),
        ("omar", "Ticket", "Status", "Change"),
        ("sam", "Ticket", "Assigned To", "Change"),
    ];
    assert_cells(&model, &on_request(&model, "Ticket", "101"), &cases);
    // maria only watches 102; priya is in a parent of its assignee group, which is no match.
    let cases = [
        ("maria", "Ticket", "8", "View"),
        ("omar", "Ticket", "8", "-"),
        ("priya", "Ticket", "8", "Change"),
        ("alice", "Ticket", "112", "-"),
    ];
    assert_cells(&model, &on_request(&model, "Ticket", "102"), &cases);
    assert_cells(
        &model,
        &on_request(&model, "Ticket", "101"),
        &[("omar", "Ticket", "Asset", "View?")],
    );
}

#[test]
fn containers_depend_on_the_view_and_columns_keep_their_table() {
    let mobile = Scenario {
        view: ViewIndex(1),
        ..Scenario::default()
    };
    assert_sample(&[
        ("rick", "Ticket", "Internal Cost", "-"),
        ("fiona", "Ticket", "Work Log", "-"),
        ("omar", "Ticket", "Invoice", "-"),
    ]);
    assert_cells(
        &sample(),
        &mobile,
        &[
            ("rick", "Ticket", "Internal Cost", "View"),
            ("hana", "Ticket", "Asset", "-"),
        ],
    );
}

#[test]
fn a_column_passes_four_levels_and_ignores_its_sources_containers() {
    assert_sample(&[
        ("john", "Ticket", "Asset", "View"),
        ("john", "Ticket", "Price", "-"),
        ("rick", "Ticket", "Asset", "-"),
        ("sam", "Ticket", "Case", "Unknown"),
        ("ada", "Ticket", "Case", "View"),
        ("john", "Ticket", "Escalate Case", "View"),
        ("omar", "Ticket", "Escalate Case", "-"),
        ("rick", "Agent Console", "Cost", "View"),
    ]);
}

#[test]
fn submitting_needs_change_and_a_write_licence_unless_anyone_may() {
    let cases = [
        ("rick", "Ticket", "Short Description", "Change"),
        ("maria", "Ticket", "Priority", "-"),
        ("alice", "Ticket", "Priority", "Change"),
        ("alice", "Ticket", "Status", "Change?"),
        ("john", "Ticket", "Submitter", "Change"),
        ("ada", "Ticket", "Create Date", "-"),
        ("alice", "Ticket", "", "Change"),
        ("maria", "Ticket", "", "-"),
        ("(guest)", "Survey", "", "Change"),
        ("ada", "Agent Console", "", "-"),
    ];
    assert_cells(&sample(), &Scenario::of(Operation::Submit), &cases);
}

#[test]
fn a_required_field_that_may_have_a_default_does_not_surely_block() {
    let fields = json!([{ "id": 8, "name": "X", "mode": "required", "default_unknown": true }]);
    let model = model(
        &json!({ "users": [{ "login": "a" }], "forms": [{ "name": "F", "permissions": { "0": "visible" }, "fields": fields }] }),
    );
    assert_cells(
        &model,
        &Scenario::of(Operation::Submit),
        &[("a", "F", "", "Unknown"), ("a", "F", "X", "-")],
    );
}

#[test]
fn a_stand_in_holds_its_group_or_role_outright() {
    assert_sample(&[
        ("role:Agent", "Ticket", "Priority", "Change"),
        ("CS Staff", "Ticket", "Priority", "Change"),
        ("Support", "Ticket", "Priority", "Change"),
        ("Public", "Survey", "Rating", "View?"),
        ("Submitter", "Survey", "Rating", "View"),
    ]);
    let model = sample();
    let labels: Vec<_> = SubjectKind::Groups
        .subjects(&model, lookup::form(&model, "Asset").unwrap())
        .iter()
        .map(|it| it.label().to_owned())
        .collect();
    assert_eq!(
        [&labels[0], &labels[1], &labels[labels.len() - 1]],
        ["Public", "Support", "4711"]
    );
}

#[test]
fn links_run_by_their_own_list_and_set_fields_run_as_the_user() {
    let model = sample();
    let form = lookup::form(&model, "Ticket").unwrap();
    let run = |user: &str, link: &str| {
        let subject = SubjectKind::Users.find(&model, form, user).unwrap();
        let explanation =
            explain::with_explainer(&model, form, &Scenario::default(), &subject, |it| {
                it.link(lookup::link(it.model(), it.form(), link).unwrap())
            });
        (
            explanation.answer.access == Level::View,
            explanation
                .assignments
                .iter()
                .map(|it| it.arrives)
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        run("john", "Ticket:Escalate"),
        (true, vec![Certainty::Always; 2])
    );
    assert!(
        !run("omar", "Ticket:Escalate").0,
        "on its list, but cannot see its button"
    );
    assert_eq!(
        run("fiona", "Ticket:Look Up Cost"),
        (true, vec![Certainty::Always; 2])
    );
    assert_eq!(
        run("john", "Ticket:Look Up Cost"),
        (true, vec![Certainty::Never; 2])
    );
    assert_eq!(
        [
            run("john", "Ticket:Purge").0,
            run("ada", "Ticket:Purge").0,
            run("ada", "Ticket:Old Routing").0
        ],
        [false, true, false]
    );
    assert_eq!(
        explain(&model, "maria", "Ticket", "").answer.access,
        Level::View
    );
}

//! Each rule by an example, most of them from the bundled sample.

use serde_json::{Value, json};

use crate::access::explain::{self, Explanation};
use crate::access::{Cell, Certainty, Operation, Scenario, SubjectKind};
use crate::model::{Level, Model, ViewIndex, lookup};
use crate::testing::{assert_has, explain, explain_in, model, sample};

fn word(explanation: &Explanation) -> &'static str {
    Cell::of(explanation.answer).word()
}

/// A user, a form, a field, and the word in their cell. An empty field is the form's own row.
type Case = (&'static str, &'static str, &'static str, &'static str);

#[track_caller]
fn assert_cells(model: &Model, scenario: &Scenario, cases: &[Case]) {
    for &(user, form, field, expected) in cases {
        let explanation = explain_in(model, scenario, user, form, field);
        assert_eq!(word(&explanation), expected, "{}", explanation.summary);
    }
}

#[track_caller]
fn assert_sample(cases: &[Case]) {
    assert_cells(&sample(), &Scenario::default(), cases);
}

fn on_request(model: &Model, form: &str, id: &str) -> Scenario {
    let form = lookup::form(model, form).unwrap();
    Scenario {
        request: Some(lookup::request(form, id).unwrap().clone()),
        ..Scenario::default()
    }
}

/// `rest` with an open form `F`, whose Request ID everybody can view and whose field `X` has `list`.
fn with_list(mut rest: Value, list: Value) -> Model {
    rest["forms"] = json!([{
        "name": "F",
        "application": rest["applications"][0]["name"],
        "inherit": true,
        "permissions": { "Public": "hidden" },
        "fields": [
            { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
            { "id": 8, "name": "X", "permissions": list },
        ],
    }]);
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
    let groups = json!([
        { "id": 10, "name": "Top" },
        { "id": 11, "name": "Mid", "max": "view", "parent": 10 },
        { "id": 12, "name": "Low", "parent": 11 },
    ]);
    let users = json!([
        { "login": "top", "license": "fixed", "groups": [10] },
        { "login": "mid", "license": "fixed", "groups": [11] },
    ]);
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
    let groups = json!([
        { "id": 10, "name": "C", "computed": "'b' OR D" },
        { "id": 11, "name": "D", "computed": "NOT Public" },
    ]);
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
    let groups = json!([
        { "id": 10, "name": "U", "members_unknown": true },
        { "id": 11, "name": "N", "computed": "NOT U" },
    ]);
    let model = with_list(
        json!({ "groups": groups, "users": [{ "login": "a" }] }),
        json!({ "N": "view" }),
    );
    assert_cells(&model, &Scenario::default(), &[("a", "F", "X", "Unknown")]);
}

/// A model whose field `X` is granted to role -5 of an application that has `roles`.
fn with_roles(roles: Value) -> Model {
    let rest = json!({
        "users": [{ "login": "a" }],
        "applications": [{ "name": "A", "roles": roles }],
    });
    with_list(rest, json!({ "-5": "view" }))
}

#[test]
fn a_role_is_unknown_without_the_roles_and_reaches_nobody_when_merely_absent() {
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
    let model = model(&json!({
        "users": [{ "login": "a" }],
        "forms": [{ "name": "F", "permissions": { "Public": "visible" }, "fields": fields }],
    }));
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
}

#[test]
fn the_stand_ins_are_public_then_the_declared_groups_then_whatever_else_the_form_names() {
    let model = sample();
    let form = lookup::form(&model, "Asset").unwrap();
    let subjects = SubjectKind::Groups.subjects(&model, form);
    assert_eq!(subjects[0].label(), "Public");
    assert_eq!(subjects[1].label(), "Support");
    assert_eq!(subjects.last().unwrap().label(), "4711");
}

#[test]
fn a_hidden_form_opens_like_a_visible_one() {
    assert_sample(&[
        ("maria", "Ticket", "", "View"),
        ("omar", "Ticket", "", "View"),
    ]);
    let summary = explain(&sample(), "omar", "Ticket", "").summary;
    assert_has(
        &summary,
        "omar can open Ticket, though it is kept out of lists",
    );
}

fn explain_link(user: &str, link: &str) -> Explanation {
    explain_link_in(&sample(), user, "Ticket", link)
}

fn explain_link_in(model: &Model, user: &str, form: &str, link: &str) -> Explanation {
    let form = lookup::form(model, form).unwrap();
    let subject = SubjectKind::Users.find(model, form, user).unwrap();
    explain::with_explainer(model, form, &Scenario::default(), &subject, |explainer| {
        explainer.link(lookup::link(explainer.model(), explainer.form(), link).unwrap())
    })
}

fn runs(user: &str, link: &str) -> bool {
    explain_link(user, link).answer.access == Level::View
}

/// Whether each of the link's Set Fields values arrives.
fn arrivals(user: &str, link: &str) -> Vec<Certainty> {
    let assignments = explain_link(user, link).assignments;
    assignments
        .iter()
        .map(|assignment| assignment.arrives)
        .collect()
}

#[test]
fn a_link_runs_by_its_own_list_for_those_who_see_its_button() {
    assert!(runs("john", "Ticket:Escalate"));
    assert!(
        !runs("omar", "Ticket:Escalate"),
        "omar is on its list, but cannot see its button"
    );
}

#[test]
fn a_link_with_an_empty_list_is_for_admins_and_a_disabled_one_for_nobody() {
    assert!(!runs("john", "Ticket:Purge"));
    assert!(runs("ada", "Ticket:Purge"));
    assert!(!runs("ada", "Ticket:Old Routing"));
}

#[test]
fn set_fields_runs_as_the_user() {
    assert_eq!(arrivals("john", "Ticket:Escalate"), [Certainty::Always; 2]);

    assert!(runs("fiona", "Ticket:Look Up Cost"));
    assert_eq!(
        arrivals("fiona", "Ticket:Look Up Cost"),
        [Certainty::Always; 2]
    );

    assert!(runs("john", "Ticket:Look Up Cost"));
    assert_eq!(
        arrivals("john", "Ticket:Look Up Cost"),
        [Certainty::Never; 2]
    );
}

#[test]
fn all_matching_ids_copies_the_fields_that_both_forms_have_and_that_can_be_written() {
    let model = model(&json!({
        "users": [{ "login": "a" }],
        "forms": [
            { "name": "Order", "fields": [
                { "id": 1, "name": "Request ID" },
                { "id": 8, "name": "Summary" },
                { "id": 9, "name": "Only Here" },
            ] },
            { "name": "Quote", "fields": [
                { "id": 1, "name": "Request ID" },
                { "id": 8, "name": "Title" },
            ] },
        ],
        "active_links": [{
            "name": "Copy",
            "forms": ["Order"],
            "set_fields": [{ "target": 98, "sources": [{ "form": "Quote", "field": 98 }] }],
        }],
    }));
    let assignments = explain_link_in(&model, "a", "Order", "Copy").assignments;
    assert_eq!(assignments.len(), 1);
    assert_eq!(assignments[0].heading(), "Summary from Title on Quote");
}

#[test]
fn a_guide_has_its_own_list_which_admins_pass() {
    let model = model(&json!({
        "groups": [{ "id": 10, "name": "Agents" }],
        "users": [
            { "login": "agent", "groups": ["Agents"] },
            { "login": "admin", "license": "fixed", "groups": ["Administrator"] },
            { "login": "other" },
        ],
        "forms": [{ "name": "F", "permissions": { "Public": "visible" } }],
        "guides": [{ "name": "Triage", "permissions": { "Agents": "hidden" } }],
    }));
    let form = lookup::form(&model, "F").unwrap();
    for (user, expected) in [
        ("agent", Level::View),
        ("admin", Level::View),
        ("other", Level::None),
    ] {
        let subject = SubjectKind::Users.find(&model, form, user).unwrap();
        let explanation =
            explain::with_explainer(&model, form, &Scenario::default(), &subject, |explainer| {
                explainer.guide(explainer.model().workflow.guides.iter().next().unwrap())
            });
        assert_eq!(
            explanation.answer.up_to, expected,
            "{}",
            explanation.summary
        );
    }
}

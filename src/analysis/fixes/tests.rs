//! Fixes for single examples.

use serde_json::json;

use super::{FixGoal, find};
use crate::access::{Scenario, SubjectKind};
use crate::model::{GridRow, Level, Model, lookup};
use crate::support::progress::Progress;
use crate::testing::{model, sample};

/// Each fix for one cell, as `what to do (what else it opens)`.
fn offered_in(
    model: &Model,
    user: &str,
    form: &str,
    field: &str,
    need: Option<Level>,
) -> Vec<String> {
    let form = lookup::form(model, form).unwrap();
    let goal = FixGoal {
        subject: SubjectKind::Users.find(model, form, user).unwrap(),
        form: form.name.clone(),
        row: GridRow::Field(lookup::field(form, field).unwrap().id),
        scenario: Scenario::default(),
        need,
    };
    let fixes = find(model, &goal, &Progress::default()).unwrap();
    fixes
        .iter()
        .map(|fix| format!("{} ({})", fix.summary(), fix.effect))
        .collect()
}

fn offered_on_ticket(user: &str, field: &str, need: Option<Level>) -> Vec<String> {
    offered_in(&sample(), user, "Ticket", field, need)
}

#[test]
fn the_fix_that_opens_least_comes_first_and_says_what_it_opens() {
    let fixes = offered_on_ticket("rick", "Internal Cost", None);
    assert_eq!(
        fixes[0],
        "grant role Observer View on Internal (opens 2 fields, also to tom)"
    );
    assert_eq!(
        fixes[3],
        "add rick to Network Team (also opens 12 other fields on 2 forms to rick; \
         also lets rick use 4 fields on more requests and open Asset; \
         may show rick more requests of Asset and Survey)"
    );
}

#[test]
fn the_shortest_fix_is_offered_even_where_longer_ones_open_less() {
    let fixes = offered_on_ticket("maria", "Short Description", None);
    let shortest = "add maria to CS Staff and give maria a Floating licence";
    assert!(
        fixes.iter().any(|fix| fix.starts_with(shortest)),
        "{fixes:#?}"
    );
}

#[test]
fn a_grant_to_public_comes_last_even_if_it_opens_less() {
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "tom" }],
        "forms": [{
            "name": "Employee",
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Salary", "permissions": { "Payroll": "view" } },
                { "id": 9, "name": "Bonus", "permissions": { "Payroll": "view" } },
            ],
        }],
    }));
    let expected = [
        "add tom to Payroll (also opens 1 other field to tom)",
        "grant Public View on Salary (opens nothing else)",
    ];
    assert_eq!(
        offered_in(&model, "tom", "Employee", "Salary", None),
        expected
    );
}

#[test]
fn a_dormant_administrator_is_not_woken() {
    // A Fixed licence alone would give tom the field, by making an administrator of him.
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "tom", "license": "read", "groups": ["Administrator"] }],
        "forms": [{
            "name": "Employee",
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Salary", "permissions": { "Payroll": "change" } },
            ],
        }],
    }));
    let expected = [
        "add tom to Payroll and give tom a Floating licence \
         (also lets tom set Salary on new requests)",
        "grant Public Change on Salary and give tom a Floating licence \
         (also lets tom set Salary on new requests)",
    ];
    assert_eq!(
        offered_in(&model, "tom", "Employee", "Salary", Some(Level::Change)),
        expected
    );
}

#[test]
fn nobody_is_added_to_a_group_that_would_make_them_a_subadministrator() {
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "sam", "license": "fixed", "groups": ["Sub Administrator"] }],
        "forms": [
            {
                "name": "Employee",
                "permissions": { "Public": "visible" },
                "fields": [
                    { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                    { "id": 8, "name": "Salary", "permissions": { "Payroll": "view" } },
                ],
            },
            { "name": "Payslip", "subadministrators": ["Payroll"] },
        ],
    }));
    let expected = ["grant Public View on Salary (opens nothing else)"];
    assert_eq!(
        offered_in(&model, "sam", "Employee", "Salary", None),
        expected
    );
}

#[test]
fn what_no_grant_can_mend_has_no_fix() {
    let none: [&str; 0] = [];
    assert_eq!(offered_on_ticket("john", "Create Date", None), none);
    assert_eq!(offered_on_ticket("dana", "Status", None), none);
    assert_eq!(offered_on_ticket("john", "Case", None), none);
}

#[test]
fn a_blank_table_is_fixed_by_filling_a_column() {
    let fixes = offered_on_ticket("rick", "Related Assets", None);
    assert!(
        fixes[1].starts_with("add rick to Sales Staff"),
        "{fixes:#?}"
    );
}

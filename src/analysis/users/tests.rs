//! The list of users, by example and against the evaluator.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{Compared, UserChange, UserList, UserRow, list};
use crate::access::{FormAccess, Perspective, Population, Scenario, Subject};
use crate::analysis::privilege::Privilege;
use crate::model::{Level, License, Model};
use crate::support::progress::Progress;
use crate::testing::{any_model, model, seeded};

/// A form whose Salary is on a panel that only Payroll sees, although Staff is granted the field.
fn office(users: Value) -> Value {
    json!({
        "groups": [
            {"id": 100, "name": "Staff", "parent": "Managers"},
            {"id": 101, "name": "Payroll"},
            {"id": 102, "name": "Managers"},
            {"id": 103, "name": "Insiders", "computed": "Staff AND NOT Payroll"},
        ],
        "users": users,
        "applications": [
            {"name": "HR", "roles": [
                {"id": -1, "name": "Clerk", "groups": {"production": ["Staff"]}},
                {"id": -2, "name": "Tester", "groups": {"test": ["Staff"]}},
            ]},
            {"name": "Shop", "roles": [{"id": -1, "name": "Clerk", "groups": {"production": ["Payroll"]}}]},
        ],
        "forms": [{"name": "Employee", "permissions": {"Staff": "visible", "Payroll": "visible"}, "fields": [
            {"id": 1, "name": "Request ID", "mode": "system", "permissions": {"Public": "view"}},
            {"id": 900, "name": "Pay", "kind": "panel", "permissions": {"Payroll": "view"}},
            {"id": 901, "name": "Salary", "parent": 900, "permissions": {"Staff": "change", "Payroll": "view"}},
            {"id": 902, "name": "Scratch", "mode": "display_only", "permissions": {"Public": "change"}},
        ]}],
    })
}

fn user(login: &str, license: &str, groups: &[&str]) -> Value {
    json!({"login": login, "license": license, "groups": groups})
}

fn list_of(new: &Model, old: Option<&Model>) -> UserList {
    list(new, old, &[], &[], &Progress::default()).unwrap()
}

fn row<'a>(list: &'a UserList, login: &str) -> &'a UserRow {
    list.rows.iter().find(|row| row.login() == login).unwrap()
}

fn counts(row: &UserRow) -> [usize; 3] {
    let extent = row.extent;
    [extent.forms, extent.fields_viewed, extent.fields_changed].map(|tally| tally.on_some)
}

#[test]
fn reach_counts_stored_fields_whatever_their_container() {
    let office = model(&office(json!([
        user("clerk", "fixed", &["Staff"]),
        user("reader", "read", &["Staff"]),
        user("stranger", "fixed", &[]),
        {"login": "gone", "license": "fixed", "groups": ["Staff"], "disabled": true},
    ])));
    let list = list_of(&office, None);

    assert_eq!(counts(row(&list, "clerk")), [1, 2, 1]);
    assert_eq!(counts(row(&list, "reader")), [1, 2, 0]);
    assert_eq!(counts(row(&list, "stranger")), [0, 0, 0]);
    assert_eq!(counts(row(&list, "gone")), [0, 0, 0]);
}

#[test]
fn groups_and_roles_are_those_that_hold_now() {
    let office = model(&office(json!([
        user("clerk", "fixed", &["Staff"]),
        user("boss", "fixed", &["Managers"]),
        user("payer", "fixed", &["Payroll", "Insiders"]),
    ])));
    let list = list_of(&office, None);

    assert_eq!(row(&list, "clerk").groups, ["Staff", "Insiders"]);
    assert_eq!(row(&list, "clerk").roles, ["Clerk (HR)"]);
    assert_eq!(row(&list, "boss").roles, ["Clerk (HR)"]);
    assert_eq!(row(&list, "payer").groups, ["Payroll"]);
    assert_eq!(row(&list, "payer").roles, ["Clerk (Shop)"]);
}

#[test]
fn privilege_needs_the_fixed_licence_and_outlasts_disabling() {
    let office = model(&office(json!([
        user("root", "fixed", &["Administrator", "Struct Admin"]),
        user("deputy", "fixed", &["Sub Administrator"]),
        user("sleeper", "floating", &["Sub Administrator"]),
        user("bundle", "bundled", &["Administrator"]),
        {"login": "gone", "license": "fixed", "groups": ["Administrator"], "disabled": true},
    ])));
    let list = list_of(&office, None);

    assert_eq!(
        row(&list, "root").privileges,
        [Privilege::Administrator, Privilege::StructAdmin]
    );
    assert_eq!(
        row(&list, "deputy").privileges,
        [Privilege::Subadministrator]
    );
    assert_eq!(row(&list, "sleeper").privileges, [Privilege::Dormant]);
    assert_eq!(row(&list, "gone").privileges, [Privilege::Administrator]);

    let bundle = row(&list, "bundle");
    assert_eq!(counts(bundle), [0, 0, 0]);
    assert_eq!(bundle.extent.fields_viewed.unknown(), 2);
}

#[test]
fn changes_say_who_joined_left_and_gained() {
    let old = model(&office(json!([
        user("same", "fixed", &["Staff"]),
        user("mover", "read", &["Payroll"]),
        user("leaver", "fixed", &["Staff"]),
        user("sleeper", "read", &["Administrator"]),
    ])));
    let new = model(&office(json!([
        user("joiner", "fixed", &["Staff"]),
        user("same", "fixed", &["Staff"]),
        user("mover", "fixed", &["Staff"]),
        user("sleeper", "fixed", &["Administrator"]),
    ])));
    let list = list_of(&new, Some(&old));

    assert_eq!(row(&list, "joiner").changes, [UserChange::Joined]);
    assert_eq!(row(&list, "leaver").changes, [UserChange::Left]);
    assert_eq!(row(&list, "same").changes, []);
    assert_eq!(
        row(&list, "mover").changes,
        [
            UserChange::Gained,
            UserChange::Lost,
            UserChange::LicenseWas(License::Read),
            UserChange::AddedTo("Staff".into()),
            UserChange::RemovedFrom("Payroll".into()),
        ]
    );
    let promotion = UserChange::NewPrivilege(Privilege::Administrator);
    assert!(row(&list, "sleeper").changes.contains(&promotion));
}

#[test]
fn privilege_is_new_for_whoever_can_now_use_it() {
    let old = office(json!([
        user("root", "fixed", &["Administrator"]),
        user("deputy", "fixed", &["Sub Administrator", "Staff"]),
        {"login": "back", "license": "fixed", "groups": ["Administrator"], "disabled": true},
        {"login": "off", "license": "fixed", "disabled": true},
    ]));
    let mut new = office(json!([
        user("root", "fixed", &["Administrator"]),
        user("deputy", "fixed", &["Sub Administrator", "Staff"]),
        user("back", "fixed", &["Administrator"]),
        {"login": "off", "license": "fixed", "groups": ["Administrator"], "disabled": true},
        user("hired", "fixed", &["Administrator"]),
    ]));
    new["forms"][0]["subadministrators"] = json!(["Staff"]);

    let list = list_of(&model(&new), Some(&model(&old)));
    let promoted = list.logins_where(UserRow::is_newly_privileged);
    assert_eq!(promoted, ["deputy", "back", "hired"]);
}

#[test]
fn a_login_with_another_name_is_a_change() {
    let old = model(&office(json!([{"login": "sam", "name": "Sam Old"}])));
    let new = model(&office(json!([{"login": "sam", "name": "Sam Young"}])));

    let changes = &list_of(&new, Some(&old)).rows[0].changes;
    assert_eq!(changes, &[UserChange::NameWas("Sam Old".into())]);
}

#[test]
fn a_gain_shows_although_the_counts_stay_the_same() {
    let users = json!([user("clerk", "fixed", &["Staff"])]);
    let old = office(users);
    let mut new = old.clone();
    new["forms"][0]["fields"][1]["permissions"]["Staff"] = json!("view");

    let list = list_of(&model(&new), Some(&model(&old)));
    let clerk = row(&list, "clerk");
    assert_eq!(clerk.extent_before, Some(clerk.extent));
    assert_eq!(clerk.changes, [UserChange::Gained]);
}

#[test]
fn earlier_users_without_forms_give_no_gain() {
    let old = model(&json!({"users": [{"login": "clerk", "license": "fixed", "groups": [101]}]}));
    let new = model(&office(json!([user("clerk", "fixed", &["Staff"])])));
    let list = list_of(&new, Some(&old));

    assert!(matches!(list.compared, Some(Compared::AccountsAlone)));
    assert_eq!(
        row(&list, "clerk").changes,
        [
            UserChange::AddedTo("Staff".into()),
            UserChange::RemovedFrom("Payroll".into()),
        ]
    );
}

/// The stored fields that `subject` can view, and can change, counted one at a time.
fn count_by_api(model: &Model, subject: &Subject) -> [usize; 2] {
    let population = Population::new(model, std::slice::from_ref(subject));
    let scenario = Scenario {
        perspective: Perspective::Api,
        ..Scenario::default()
    };
    let mut viewed = 0;
    let mut changed = 0;
    for form in model.forms.iter() {
        let access = FormAccess::new(&population, form, &scenario);
        for field in form.fields().iter().filter(|field| form.stores(field)) {
            let level = access.answers(field).of(0).on_some;
            viewed += usize::from(level >= Level::View);
            changed += usize::from(level == Level::Change);
        }
    }
    [viewed, changed]
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_counts_are_those_of_the_api_grid(model in any_model()) {
        for row in list_of(&model, None).rows {
            prop_assert_eq!(&counts(&row)[1..], count_by_api(&model, &row.subject));
        }
    }
}

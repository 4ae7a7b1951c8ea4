//! Rows of users, groups, roles and requests, in CSV and in `.arx`.

use super::{
    AS_JSON, converted, error, first_application, first_form, load, model_of, notes, try_load,
    written,
};
use crate::model::{GroupId, License, Membership, State};
use crate::testing::{assert_has, assert_lacks};

const GROUPS: &str = "\
Group Name,Group ID,Group Type
Sales,10,Change
Sales Staff,11,View
Staff,12,View
Night Shift,13,2
";

/// The IDs of the groups of a user who has this Group List.
fn groups_of(list: &str) -> Result<Vec<u32>, String> {
    let users =
        format!("Login Name,License Type,Status,Group List\namy,Fixed,Current,\"{list}\"\n");
    let model = try_load(&[("users", &users), ("groups", GROUPS)])?.model;

    let amy = model.users.get(&"amy".into()).unwrap();
    Ok(amy.groups.iter().map(|id| id.0).collect())
}

#[test]
fn a_group_list_may_be_ids_or_names() {
    for list in [
        "10;13;",
        "10 13",
        "Sales Night Shift",
        "Sales;Night Shift",
        " 10.0; Night Shift ",
        "Sales, Night Shift",
    ] {
        assert_eq!(groups_of(list), Ok(vec![10, 13]), "{list}");
    }
    assert_eq!(groups_of("1,001"), Ok(vec![1001]));
    assert_eq!(groups_of("Sales Staff;Night Shift;"), Ok(vec![11, 13]));
}

#[test]
fn a_group_list_that_reads_in_two_ways_is_refused() {
    let error = groups_of("Sales Staff Night Shift").unwrap_err();

    let cause = r#"users:2: the Group List "Sales Staff Night Shift" is ambiguous"#;
    assert_has(&error, cause);
    assert_has(&error, r#""Sales", "Staff" and "Night Shift""#);
}

#[test]
fn a_group_list_that_cannot_be_read_is_refused_where_it_stops_making_sense() {
    let error = groups_of("Sales Night Shfit").unwrap_err();

    let cause = r#"unknown group at "Night Shfit" in a Group List; did you mean "Night Shift"?"#;
    assert_has(&error, cause);
}

#[test]
fn a_password_is_neither_kept_nor_quoted() {
    let arx = "SCHEMA \"People\"\nFLD-ID 101 102 104 109 7\nDATA \"amy\" \"hunter2\" \"\" 1 0\n";
    let csv = "Login Name;Password;Group List;License Type;Status\namy;hunter2;;Fixed;Current\n";
    for text in [arx, csv] {
        let loaded = load(text);
        assert_eq!(loaded.model.users.len(), 1);
        assert_lacks(&format!("{loaded:?}"), "hunter2");
        assert_lacks(&written(&loaded.model), "hunter2");

        let (before, _) = text.split_once("hunter2").unwrap();
        let cut_after_password = format!("{before}hunter2");
        assert_lacks(&error(&cut_after_password), "hunter2");
    }

    let json = r#"{"users": [{"login": "amy", "password": "hunter2"}]}"#;
    assert_lacks(&error(json), "hunter2");
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    let start = "Users on Monday\r\n\r\nLogin Name,Group List,License Type\r\nbob,,Read\r\n";

    for (row, cause) in [
        (
            "amy,,Fxed",
            r#"unknown License Type "Fxed"; did you mean "Fixed"?"#,
        ),
        (
            "amy,1",
            "this row has 2 values but the header has 3: the row is cut off",
        ),
        ("amy,1,2,Read", "this row has 4 values"),
        ("amy,\"1;2", "a quote is never closed"),
        ("amy,1.00105E+09,Read", "a spreadsheet has shortened an ID"),
    ] {
        assert_has(&error(&format!("{start}{row}")), &format!("f:5: {cause}"));
    }

    let short_row = error("SCHEMA \"User\"\nFLD-ID 101 104\nDATA \"amy\"\n");
    assert_has(&short_row, "f:3: this row has 1 values but FLD-ID has 2");
}

#[test]
fn users_without_their_groups_are_refused() {
    let error = error("Login Name,License Type\namy,Read\n");

    assert_has(&error, "without the Group List column");
}

#[test]
fn what_an_export_leaves_open_is_warned_of() {
    let loaded = load(
        r#"SCHEMA "U"
        FLD-ID 101 104 109
        DATA "amy" "" 4
        SCHEMA "G"
        FLD-ID 105 106 107 120 121
        DATA "A" 10 2 0 ""
        DATA "Also A" 10 2 0 ""
        DATA "Odd" 11 2 2 "A XOR"
        "#,
    );

    let model = &loaded.model;
    let amy = model.users.get(&"amy".into()).unwrap();
    let odd = model.groups.get(GroupId(11)).unwrap();
    assert_eq!(amy.license, License::Bundled);
    assert_eq!(model.groups.named("Also A"), [GroupId(10)]);
    assert_eq!(odd.membership, Membership::Unknown);

    let notes = notes(&loaded);
    assert_has(&notes, "no Status column");
    assert_has(&notes, "the definition of Odd cannot be read");
}

#[test]
fn application_licences_are_read_or_else_unknown() {
    let loaded = load(
        "Login Name,Group List,License Type,Application License
        amy,,Fixed,;Acme:Shop User Fixed;; Acme:Stock Room user floating Acme:Shop User Fixed;
        bob,,Fixed,
        cy,,Fixed,Acme:Shop
        di,,Bundled,Acme Suite",
    );

    let model = &loaded.model;
    let text = written(model);
    assert_has(
        &text,
        r#"{"Acme:Shop": "fixed", "Acme:Stock Room": "floating"}"#,
    );
    let users = model.users.iter();
    let known: Vec<bool> = users
        .map(|user| user.application_licenses.is_some())
        .collect();
    assert_eq!(known, [true, true, false, false]);
    assert_has(
        &notes(&loaded),
        "f:4: the application licences of cy are unknown",
    );
    assert_eq!(notes(&loaded).matches("application licences").count(), 1);
    assert_eq!(converted(model), *model);
}

#[test]
fn a_converted_file_says_once_that_application_licences_were_not_exported() {
    let model = load("Login Name,Group List\namy,\nbob,\n").model;

    assert!(
        model
            .users
            .iter()
            .all(|user| user.application_licenses.is_none())
    );
    assert_eq!(
        written(&model)
            .matches("application_licenses_unknown")
            .count(),
        1
    );
    assert_eq!(converted(&model), model);
}

#[test]
fn a_custom_state_takes_its_mapping_from_the_column_of_its_name() {
    let roles =
        "Application Name,Role Name,Role ID,Production,Pilot,Submitter\nApp,R,-1,10,11;12,Demo\n";
    let states = "Application Name,State\nApp,Pilot\n";
    let model = model_of(&[("roles", roles), ("state", states)]);

    let role = &first_application(&model).roles[0];
    let pilot = State::Custom("pilot".into());
    assert_eq!(role.groups_in(&pilot), [GroupId(11), GroupId(12)]);
    assert_eq!(role.mappings.len(), 2);
}

#[test]
fn a_cell_that_is_no_group_list_matters_only_under_a_state_that_is_in_use() {
    let roles = (
        "roles",
        "Application Name,Role ID,Pilot\nApp,-1,1.00105E+09\n",
    );
    let states = ("state", "Application Name,State\nApp,Pilot\n");

    assert!(try_load(&[roles]).is_ok());
    let error = try_load(&[roles, states]).unwrap_err();
    assert_has(&error, "roles:2: a spreadsheet has shortened an ID");
}

/// How many requests each of two forms with the same fields gets from a CSV of this name.
fn requests_by_form(file_name: &str) -> Result<Vec<usize>, String> {
    let forms = r#"{"forms": [
        {"name": "A", "fields": [{"id": 1, "name": "ID"}, {"id": 2, "name": "By"}]},
        {"name": "Bee", "fields": [{"id": 1, "name": "ID"}, {"id": 2, "name": "By"}]}
    ]}"#;
    let model = try_load(&[(file_name, "ID,By\n7,amy\n"), ("forms", forms)])?.model;

    Ok(model.forms.iter().map(|form| form.requests.len()).collect())
}

#[test]
fn requests_in_a_csv_find_their_form_by_the_files_name() {
    assert_eq!(requests_by_form("bee.csv"), Ok(vec![0, 1]));

    let error = requests_by_form("data.csv").unwrap_err();
    assert_has(&error, "could belong to A and Bee");
}

#[test]
fn requests_in_a_csv_find_their_form_by_its_fields() {
    let model = model_of(&[AS_JSON[0], ("r", "1\t2\t112\nWO9\tlee\t\n")]);

    assert_eq!(first_form(&model).requests[2].id, "WO9");
}

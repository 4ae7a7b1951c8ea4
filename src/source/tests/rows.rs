use super::{AS_JSON, error, load, notes, try_load, written};
use crate::model::{GroupId, License, Membership, State};
use crate::testing::{assert_has, assert_lacks};

const GROUPS: (&str, &str) = (
    "groups",
    "Group Name,Group ID,Group Type\nSales,10,Change\nSales Staff,11,View\nStaff,12,View\nNight Shift,13,2\n",
);

fn groups_of(list: &str) -> Result<Vec<u32>, String> {
    let users =
        format!("Login Name,License Type,Status,Group List\namy,Fixed,Current,\"{list}\"\n");
    try_load(&[("users", &users), GROUPS]).map(|loaded| {
        loaded
            .model
            .users
            .iter()
            .next()
            .unwrap()
            .groups
            .iter()
            .map(|id| id.0)
            .collect()
    })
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
fn a_group_list_that_reads_in_two_ways_or_in_none_is_refused() {
    let ambiguous = groups_of("Sales Staff Night Shift").unwrap_err();
    assert_has(
        &ambiguous,
        "users:2: the Group List \"Sales Staff Night Shift\" is ambiguous",
    );
    assert_has(&ambiguous, "\"Sales\", \"Staff\" and \"Night Shift\"");
    assert_has(
        &groups_of("Sales Night Shfit").unwrap_err(),
        "unknown group at \"Night Shfit\" in a Group List; did you mean \"Night Shift\"?",
    );
}

#[test]
fn a_password_is_neither_kept_nor_quoted() {
    let arx = "SCHEMA \"People\"\nFLD-ID 101 102 104 109 7\nDATA \"amy\" \"hunter2\" \"\" 1 0\n";
    let csv = "Login Name;Password;Group List;License Type;Status\namy;hunter2;;Fixed;Current\n";
    for text in [arx, csv] {
        let loaded = load(text);
        assert_lacks(&format!("{loaded:?}{}", written(&loaded.model)), "hunter2");
        assert_lacks(
            &error(&text[..text.find("hunter2").unwrap() + 7]),
            "hunter2",
        );
    }
    assert_lacks(
        &error(r#"{"users": [{"login": "amy", "password": "hunter2"}]}"#),
        "hunter2",
    );
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    let header = "Users on Monday\r\n\r\nLogin Name,Group List,License Type\r\nbob,,Read\r\n";
    let cases = [
        (
            "amy,,Fxed",
            "f:5: unknown License Type \"Fxed\"; did you mean \"Fixed\"?",
        ),
        (
            "amy,1",
            "f:5: this row has 2 values but the header has 3: the row is cut off",
        ),
        ("amy,1,2,Read", "f:5: this row has 4 values"),
        ("amy,\"1;2", "f:5: a quote is never closed"),
        (
            "amy,1.00105E+09,Read",
            "f:5: a spreadsheet has shortened an ID",
        ),
    ];
    cases
        .into_iter()
        .for_each(|(row, wanted)| assert_has(&error(&format!("{header}{row}")), wanted));
    assert_has(
        &error("Login Name,License Type\namy,Read\n"),
        "without the Group List column",
    );
    assert_has(
        &error("SCHEMA \"User\"\nFLD-ID 101 104\nDATA \"amy\"\n"),
        "f:3: this row has 1 values but FLD-ID has 2",
    );
}

#[test]
fn what_an_export_leaves_open_is_warned_of() {
    let loaded = load(
        "SCHEMA \"U\"\nFLD-ID 101 104 109\nDATA \"amy\" \"\" 4\nSCHEMA \"G\"\nFLD-ID 105 106 107 120 121\n\
        DATA \"A\" 10 2 0 \"\"\nDATA \"Also A\" 10 2 0 \"\"\nDATA \"Odd\" 11 2 2 \"A XOR\"\n",
    );
    assert_eq!(
        loaded.model.users.iter().next().unwrap().license,
        License::Floating
    );
    assert_eq!(loaded.model.groups.named("Also A"), [GroupId(10)]);
    assert_eq!(
        loaded.model.groups.get(GroupId(11)).unwrap().membership,
        Membership::Unknown
    );
    for wanted in [
        "Bundled licence",
        "no Status column",
        "the definition of Odd cannot be read",
    ] {
        assert_has(&notes(&loaded), wanted);
    }
}

#[test]
fn a_custom_state_takes_its_mapping_from_the_column_of_its_name() {
    let roles =
        "Application Name,Role Name,Role ID,Production,Pilot,Submitter\nApp,R,-1,10,11;12,Demo\n";
    let loaded = try_load(&[
        ("roles", roles),
        ("state", "Application Name,State\nApp,Pilot\n"),
    ])
    .unwrap();
    let role = &loaded.model.applications.iter().next().unwrap().roles[0];
    assert_eq!(
        (
            role.groups_in(&State::Custom("pilot".into())),
            role.mappings.len()
        ),
        (&[GroupId(11), GroupId(12)][..], 2)
    );
}

#[test]
fn requests_in_a_csv_find_their_form_by_its_fields_or_by_the_files_name() {
    let twins = r#"{"forms": [{"name": "A", "fields": [{"id": 1, "name": "ID"}, {"id": 2, "name": "By"}]},
        {"name": "Bee", "fields": [{"id": 1, "name": "ID"}, {"id": 2, "name": "By"}]}]}"#;
    let counts = |name| {
        try_load(&[(name, "ID,By\n7,amy\n"), ("m", twins)]).map(|it| {
            it.model
                .forms
                .iter()
                .map(|form| form.requests.len())
                .collect::<Vec<_>>()
        })
    };
    assert_eq!(counts("bee.csv"), Ok(vec![0, 1]));
    assert_has(
        &counts("data.csv").unwrap_err(),
        "could belong to A and Bee",
    );
    let by_id = try_load(&[AS_JSON[0], ("r", "1\t2\t112\nWO9\tlee\t\n")]).unwrap();
    assert_eq!(
        by_id.model.forms.iter().next().unwrap().requests[2].id,
        "WO9"
    );
}

//! `diff` and the effect of a fix miss no gain, and report none that is not there.

mod support;

use std::fs;

use serde_json::{Value, json};
use support::{Run, assert_has, command, in_project};

const BOTH_GATES: [&str; 2] = ["--fail-on-gain", "--fail-on-any-gain"];

fn input(name: &str) -> String {
    in_project(&format!("tests/faults/reassurance/{name}.json"))
}

fn run(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments))
}

fn diff_of(case: &str, flags: &[&str]) -> Run {
    let old = input(&format!("{case}.old"));
    let new = input(&format!("{case}.new"));
    run(&[&["diff", &old, &new], flags].concat())
}

fn read(name: &str) -> Value {
    serde_json::from_str(&fs::read_to_string(input(name)).expect("the input is there"))
        .expect("it is JSON")
}

/// Runs `fieldlens COMMAND MODEL... FLAG...` on models that are given as values.
fn run_on(command: &str, models: &[&Value], flags: &[&str]) -> Run {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let mut paths = Vec::new();
    for (number, model) in models.iter().enumerate() {
        let path = folder.path().join(format!("{number}.json"));
        fs::write(&path, model.to_string()).expect("it can be written to");
        paths.push(path.display().to_string());
    }
    let paths: Vec<&str> = paths.iter().map(String::as_str).collect();
    run(&[&[command], &paths[..], flags].concat())
}

#[test]
fn more_requests_behind_the_same_cell_fail_both_gates() {
    for case in ["more-requests", "joins-a-tenant"] {
        for gate in BOTH_GATES {
            let out = diff_of(case, &[gate]).exits(1).out;
            assert_has(
                &out,
                "+ clerk gains access, on more requests, to Request ID,",
            );
        }
        let csv = diff_of(case, &["--format", "csv"]).exits(0).out;
        assert_eq!(csv.lines().count(), 1, "no cell changed: {csv}");
    }
}

#[test]
fn a_gain_outside_the_default_grid_fails_only_the_wider_gate() {
    let cases = [
        (
            "other-view",
            "clerk gains Change on Salary on the view Phone",
        ),
        (
            "other-view",
            "clerk gains Change on Salary through an API client",
        ),
        ("submit", "clerk can now set Amount on new requests"),
        ("link", "clerk can now run Payment:Release"),
    ];
    for (case, gain) in cases {
        assert_has(&diff_of(case, &["--fail-on-any-gain"]).exits(1).out, gain);
        let narrow = diff_of(case, &["--fail-on-gain"]).exits(0);
        assert_has(
            &narrow.err,
            "there are gains that --fail-on-gain does not judge",
        );
    }
    diff_of("submit", &["--fail-on-gain", "--op", "submit"]).exits(1);
}

#[test]
fn every_format_but_csv_states_a_gain_that_no_cell_shows() {
    let report = diff_of("link", &["--format", "json"]).exits(0).json();
    assert_eq!([&report["gain"], &report["any_gain"]], [false, true]);
    let expected = json!([{
        "form": "Payment", "aspect": "active-link", "view": null, "field_id": null,
        "object": "Payment:Release", "change": "gains", "users": ["clerk"],
    }]);
    assert_eq!(report["other_changes"], expected);

    let page = diff_of("joins-a-tenant", &["--format", "html"])
        .exits(0)
        .out;
    assert_has(&page, "clerk gains access, on more requests, to Summary");
}

#[test]
fn a_loss_fails_neither_gate() {
    for case in [
        "more-requests",
        "joins-a-tenant",
        "other-view",
        "submit",
        "link",
    ] {
        let old = read(&format!("{case}.new"));
        let new = read(&format!("{case}.old"));
        assert_has(
            &run_on("diff", &[&old, &new], &BOTH_GATES).exits(0).out,
            "  - clerk ",
        );
    }
}

#[test]
fn a_rename_fails_neither_gate() {
    let renames = [
        ("joins-a-tenant.new", "Payroll"),
        ("joins-a-tenant.new", "Summary"),
        ("other-view.new", "Phone"),
        ("other-view.new", "Desk"),
        ("link.new", "Payment:Release"),
    ];
    for (name, renamed) in renames {
        let old = read(name);
        let text = old
            .to_string()
            .replace(&format!("\"{renamed}\""), "\"Renamed\"");
        let new: Value = serde_json::from_str(&text).expect("it is still JSON");
        assert_ne!(old, new);
        let out = run_on("diff", &[&old, &new], &BOTH_GATES).exits(0).out;
        assert_has(
            &out,
            "Nobody's access changes on any loaded form, for any operation",
        );
    }
}

#[test]
fn a_rename_that_hands_a_group_the_name_in_a_request_is_a_gain() {
    let mut old = read("joins-a-tenant.old");
    old["users"][0]["groups"] = json!([1001]);
    old["forms"][0]["requests"][0]["values"]["112"] = json!("Board");
    let mut new = old.clone();
    new["groups"][0]["name"] = json!("Board");
    run_on("diff", &[&old, &new], &["--fail-on-gain"]).exits(1);
}

#[test]
fn a_move_from_or_to_unknown_is_a_change() {
    // The column Amount is Unknown without its source form, and View? with it.
    let mut known = read("role-in-two-applications");
    known["users"] = json!([{ "login": "clerk", "groups": ["Staff", "Payroll"] }]);
    known["forms"][1]["fields"] = json!([
        { "id": 1, "name": "Request ID", "permissions": { "Submitter": "view" } },
        { "id": 2, "name": "Submitter" },
        { "id": 910, "name": "Amount", "permissions": { "Public": "view" } },
    ]);
    let mut unknown = known.clone();
    unknown["forms"].as_array_mut().expect("a list").pop();

    let flags = ["--form", "Order", "--fail-on-gain", "--format", "csv"];
    let csv = run_on("diff", &[&unknown, &known], &flags).exits(1).out;
    assert_has(
        &csv,
        "Order,921,Amount,clerk,none,view,none,view,Unknown,View?",
    );

    let mut closed = known.clone();
    closed["forms"][1]["permissions"] = json!({});
    let out = run_on("diff", &[&closed, &unknown], &flags[..3])
        .exits(1)
        .out;
    assert_has(
        &out,
        "clerk may gain access to Amount (it rests on what is not loaded)",
    );

    let mut open = known.clone();
    open["forms"][1]["fields"][0]["permissions"] = json!({ "Public": "view" });
    let out = run_on("diff", &[&open, &unknown], &flags[..3]).exits(0).out;
    assert_has(&out, "clerk may lose access to Amount");
}

#[test]
fn a_fix_says_all_that_it_opens() {
    let model = input("fix-opens-more");
    let question = [
        "--user", "clerk", "--form", "Employee", "--field", "Salary", "--format", "json",
    ];
    let fixes = &run(&[&["explain", &model], &question[..]].concat())
        .exits(0)
        .json()["fixes"];
    assert_eq!(fixes[0]["summary"], "grant Staff View on Salary");
    assert_eq!(fixes[1]["summary"], "add clerk to Payroll");
    assert_eq!(
        fixes[1]["effect"],
        "also lets clerk set Amount on new requests and run Payment:Release"
    );
}

#[test]
fn no_fix_makes_somebody_else_a_subadministrator() {
    let mut model = json!({
        "groups": [{ "id": 100, "name": "Leads" }],
        "users": [
            { "login": "clerk" },
            { "login": "lead", "license": "fixed", "groups": ["Leads", "Sub Administrator"] },
        ],
        "applications": [{
            "name": "Shop", "state": "maintenance",
            "roles": [{ "id": -1, "name": "Owner", "groups": { "production": ["Leads"] } }],
        }],
        "forms": [{ "name": "Order", "application": "Shop", "permissions": { "Public": "visible" } }],
    });
    let question = ["--user", "clerk", "--form", "Order", "--format", "json"];
    let report = run_on("explain", &[&model], &question).json();
    assert_has(&report["fixes"][0]["summary"].to_string(), "Production");

    model["forms"][0]["subadministrators"] = json!(["role:Owner"]);
    assert_eq!(
        run_on("explain", &[&model], &question).json()["fixes"],
        json!([])
    );
}

#[test]
fn a_role_does_not_hold_another_applications_role_with_the_same_id() {
    let model = input("role-in-two-applications");
    let flags = ["--form", "Order", "--field", "921", "--format", "csv"];
    let csv = run(&[&["grid", &model], &flags[..]].concat()).exits(0).out;
    assert_has(&csv, "Order,921,Amount,role:Seller,none,none");
}

#[test]
fn a_row_level_stand_in_says_when_no_real_user_can_be_in_its_group() {
    let model = input("own-requests");
    let flags = [
        "--user",
        "Assignee Group",
        "--form",
        "Case",
        "--field",
        "910",
        "--format",
        "json",
    ];
    let report = run(&[&["explain", &model], &flags[..]].concat())
        .exits(0)
        .json();
    assert_eq!(report["access"], "change");
    assert_has(
        &report["summary"].to_string(),
        "which no real user is in here, as the form has no field 112",
    );
}

/// One form that Public opens, with a link, and no users.
fn bare_model() -> Value {
    json!({
        "applications": [{ "name": "Shop", "roles": [{ "id": -1, "name": "Seller" }] }],
        "forms": [{
            "name": "Order", "application": "Shop", "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Summary", "permissions": { "-1": "change" } },
            ],
        }],
        "active_links": [{ "name": "Release", "forms": ["Order"], "permissions": [2001, 2003] }],
        "guides": [{ "name": "Steps", "permissions": { "2001": "hidden" }, "links": ["Release"] }],
    })
}

#[test]
fn without_users_a_gain_is_found_even_if_the_form_does_not_name_who_gains() {
    let cases = [
        (
            "/active_links/0/permissions",
            json!([2001, 2002]),
            "2002 can now run Release",
        ),
        (
            "/guides/0/permissions",
            json!({ "2002": "hidden" }),
            "2002 can now call Steps",
        ),
    ];
    for (path, list, gain) in cases {
        let mut new = bare_model();
        *new.pointer_mut(path).expect("the path is there") = list;
        let out = run_on("diff", &[&bare_model(), &new], &["--fail-on-any-gain"])
            .exits(1)
            .out;
        assert_has(&out, gain);
    }
}

#[test]
fn without_users_what_only_a_real_user_can_gain_is_not_passed() {
    let mut subadministrators = bare_model();
    subadministrators["forms"][0]["subadministrators"] = json!([2001]);
    let mut guests = bare_model();
    guests["settings"] = json!({ "allow_guests": true });
    let mut locked = bare_model();
    locked["settings"] = json!({ "submitter_mode": "locked" });

    for new in [subadministrators, guests, locked] {
        let out = run_on("diff", &[&bare_model(), &new], &["--fail-on-gain"])
            .exits(1)
            .out;
        assert_has(&out, "which no group or role shows");
    }
}

#[test]
fn renaming_an_application_or_a_link_with_its_guide_fails_neither_gate() {
    let text = bare_model().to_string();
    let application = text.replace("Shop", "Store");
    let workflow = text
        .replace("Release", "Free")
        .replace("Steps", "Stages")
        .replace("[2001,2003]", "[2003,2001]");
    for renamed in [application, workflow] {
        let new: Value = serde_json::from_str(&renamed).expect("it is still JSON");
        run_on("diff", &[&bare_model(), &new], &BOTH_GATES).exits(0);
    }
}

#[test]
fn a_missing_export_of_users_and_a_new_administrator_are_not_passed() {
    let old = read("link.new");
    let mut new = old.clone();
    new["users"] = json!([]);
    let out = run_on("diff", &[&old, &new], &["--fail-on-gain"])
        .exits(1)
        .out;
    assert_has(&out, "the new sources have no users");

    new["users"] = json!([{ "login": "clerk", "license": "fixed", "groups": ["Administrator"] }]);
    let out = run_on("diff", &[&old, &new], &["--fail-on-any-gain"])
        .exits(1)
        .out;
    assert_has(&out, "The user clerk becomes an administrator");
}

#[test]
fn an_all_clear_says_that_a_reassigned_request_is_not_compared() {
    let old = read("joins-a-tenant.old");
    let mut new = old.clone();
    new["forms"][0]["requests"][0]["values"]["112"] = json!("1001");
    let out = run_on("diff", &[&old, &new], &BOTH_GATES).exits(0).out;
    assert_has(&out, "whom they now name is not compared");
}

#[test]
fn a_fix_says_when_it_gives_more_than_was_asked_on_the_field_itself() {
    let mut model = read("fix-opens-more");
    model["forms"][0]["fields"][1]["permissions"] = json!({ "Payroll": "change" });
    let question = ["--user", "clerk", "--form", "Employee", "--field", "Salary"];
    assert_has(
        &run_on("explain", &[&model], &question).out,
        "add clerk to Payroll (gives Change as well as View;",
    );

    model["forms"][0]["requests"] = json!([{ "id": "1" }]);
    let on_one = run_on(
        "explain",
        &[&model],
        &[&question[..], &["--request", "1"]].concat(),
    );
    assert_has(
        &on_one.out,
        "grant Staff View on Salary (gives it on every request;",
    );
}

#[test]
fn a_model_that_was_saved_as_a_what_if_is_named_as_one_even_when_quiet() {
    let mut model = read("link.new");
    assert_eq!(run_on("grid", &[&model], &["--quiet"]).exits(0).err, "");

    model["description"] = json!("WHAT-IF: with edits");
    let warning = run_on("grid", &[&model], &["--quiet"]).exits(0).err;
    assert_has(&warning, "this model was saved as a what-if");
}

//! The fixes that an admin would make, and the advice that goes with them.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, command, in_project};

fn complaint(name: &str) -> String {
    in_project(&format!("tests/faults/complaints/{name}"))
}

/// What `explain` answers. The flags are separated by `|`.
fn explain(source: &str, flags: &str) -> Value {
    let mut arguments = vec!["explain", source, "--format", "json"];
    arguments.extend(flags.split('|'));
    Run::of(&mut command(&arguments)).json()
}

fn explain_model(model: &Value, flags: &str) -> Value {
    let folder = Folder::new();
    explain(&folder.write("model.json", model.to_string()), flags)
}

fn read_complaint(name: &str) -> Value {
    serde_json::from_str(&support::read(complaint(name))).expect("it is JSON")
}

/// The steps of each fix, joined by `+`.
fn steps(answer: &Value) -> Vec<String> {
    let mut all = Vec::new();
    for fix in answer["fixes"]
        .as_array()
        .expect("there is a list of fixes")
    {
        let steps: Vec<String> = serde_json::from_value(fix["edits"].clone()).expect("strings");
        all.push(steps.join(" + "));
    }
    all
}

fn advice(answer: &Value) -> String {
    answer["advice"].to_string()
}

#[test]
fn joining_a_group_of_the_request_comes_before_opening_every_request() {
    let flags = "--user|ada|--form|Incident|--field|8|--request|2";
    let answer = explain(&complaint("two-tenants.json"), flags);
    assert_eq!(
        steps(&answer)[..2],
        ["add ada to Network Team", "add ada to Birch"]
    );

    let fixes = answer["fixes"].as_array().unwrap();
    assert_has(
        &fixes[1]["effect"].to_string(),
        "that name Birch: requests 2 and 3 of those loaded; gives Change as well",
    );
    assert!(fixes.len() > 2);
    for (position, fix) in fixes.iter().enumerate() {
        let effect = fix["effect"].as_str().unwrap();
        assert_eq!(fix["opens_every_request"], position >= 2);
        assert_eq!(effect.starts_with("opens EVERY request"), position >= 2);
    }
    assert_has(
        &advice(&answer),
        "(field 112) of request 2 to name a group that ada is in",
    );
}

#[test]
fn a_quoted_group_is_mended_on_the_request() {
    let answer = explain(&complaint("two-tenants.json"), "--user|ada|--request|4");
    assert_has(
        &advice(&answer),
        "replace 'Desktop Team' by the group's ID, 1000000022.",
    );
}

#[test]
fn a_role_is_reached_through_the_regular_groups_behind_it() {
    let name = "role-through-a-computed-group.json";
    let flags = "--user|ada|--form|Asset|--field|Location";
    let found = steps(&explain(&complaint(name), flags));
    assert_eq!(found[0], "add ada to Asset User");
    assert!(!found.join(";").contains("grant Service Desk"), "{found:?}");

    let mut model = read_complaint(name);
    model["groups"][3]["computed"] = json!("Inner AND NOT \"Service Desk\"");
    let inner = json!({ "id": 20101, "name": "Inner", "computed": "20010 AND 20011" });
    model["groups"].as_array_mut().unwrap().push(inner);
    let found = steps(&explain_model(&model, flags));
    for step in [
        "take ada out of Service Desk",
        "add ada to Asset User",
        "add ada to Asset Admin",
    ] {
        assert_has(&found[0], step);
    }
}

#[test]
fn a_role_is_mapped_as_it_is_in_another_state() {
    let flags = "--user|nora|--form|Case|--field|Reports";
    let answer = explain(&complaint("role-mapped-in-test.json"), flags);
    let expected = [
        "map Reporter to Report Readers in Production",
        "grant role Agent View on Reports",
    ];
    assert_eq!(steps(&answer), expected);

    let mut model = read_complaint("role-mapped-in-test.json");
    model["applications"][0]["roles"][0]["groups"]["test"] = json!(["Desk"]);
    assert_has(
        &advice(&explain_model(&model, flags)),
        "This would work in Test",
    );
}

#[test]
fn a_user_who_sees_no_request_can_be_shown_their_own() {
    let mut model = read_complaint("search-finds-nothing.json");
    let submitter = json!({ "id": 2, "name": "Author" });
    model["forms"][0]["fields"]
        .as_array_mut()
        .unwrap()
        .push(submitter);

    let answer = explain_model(&model, "--user|nora|--form|Article");
    assert_eq!(steps(&answer)[0], "grant Submitter View on ID");
    assert_has(
        &answer["fixes"][0]["effect"].to_string(),
        "that name nora in Author",
    );
    assert_eq!(answer["fixes"][1]["opens_every_request"], true);
}

#[test]
fn an_application_license_is_given() {
    let answer = explain(
        "--sample",
        "--user|omar|--form|Asset|--field|Owner|--request|AST000000000007",
    );
    assert_eq!(
        steps(&answer),
        ["give omar a Floating application licence for Acme:Assets"]
    );
}

#[test]
fn on_the_screen_the_group_that_a_link_tests_is_joined() {
    let flags = "--screen|--user|john|--form|Ticket|--field|Work Log|--request|101|--need|view";
    let answer = explain("--sample", flags);
    assert_eq!(steps(&answer), ["add john to Support"]);
    assert_has(&advice(&answer), "Ticket:Show Diary");
}

#[test]
fn a_dormant_administrator_and_a_disabled_account_get_advice() {
    let flags = "--user|root|--field|Audit Key";
    let answer = explain(&complaint("as-on-the-screen.json"), flags);
    assert_has(
        &advice(&answer),
        "a Fixed licence would make root an administrator",
    );
    assert!(!steps(&answer).join(";").contains("Fixed"));

    let answer = explain("--sample", "--user|dana|--form|Ticket|--field|Status");
    assert_has(&advice(&answer), "the account is disabled");
}

#[test]
fn a_fix_that_would_make_an_admin_is_withheld_with_the_reason() {
    let model = json!({
        "version": 1,
        "groups": [{ "id": 100, "name": "Leads" }],
        "users": [{ "login": "sam", "license": "fixed", "groups": ["Sub Administrator", "Leads"] }],
        "applications": [{ "name": "App", "state": "maintenance",
            "roles": [{ "id": -1, "name": "Lead", "groups": { "production": ["Leads"] } }] }],
        "forms": [{ "name": "Plan", "application": "App", "subadministrators": ["role:Lead"],
            "fields": [{ "id": 1, "name": "ID" }] }],
    });
    let answer = explain_model(&model, "--user|sam|--form|Plan|--field|1");
    assert!(steps(&answer).is_empty());
    assert_has(&advice(&answer), "One is to put App in Production.");
}

#[test]
fn the_audit_finds_a_forbidden_grant_and_leaves_a_bundled_licence_open() {
    let audit = |name| {
        Run::of(&mut command(&[
            "audit",
            &complaint(name),
            "--format",
            "json",
        ]))
    };
    let findings = audit("group-on-a-deployable-form.json").json().to_string();
    assert_has(
        &findings,
        "Report Readers is granted on the form itself and on Reports",
    );

    let findings = audit("bundled-licence").json().to_string();
    assert_has(&findings, "ada may be an administrator");
    assert!(!findings.contains("ignored"));
}

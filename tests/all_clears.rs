//! What `check`, `audit` and `who` call safe is safe, and they say how far that goes.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, words};

fn fault(name: &str) -> String {
    in_project(&format!("tests/faults/reassurance/{name}.json"))
}

/// Runs the command in `line` on the model in the file `source`.
fn on(source: &str, line: &str) -> Run {
    let mut arguments = words(line);
    arguments.push(source);
    fieldlens(&arguments)
}

/// Checks one expectation against the model in the file `source`.
fn check(source: &str, expectation: &Value, format: &str) -> Run {
    let folder = Folder::new();
    let text = json!({ "expectations": [expectation] }).to_string();
    let file = folder.write("expect.json", text);
    fieldlens(&["check", source, "--expect", &file, "--format", format])
}

/// The output with its lines joined, since text is wrapped.
fn unwrapped(run: &Run) -> String {
    run.out.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn rules(audit: &Value) -> Vec<&str> {
    let findings = audit["findings"].as_array().expect("a list").iter();
    findings
        .map(|finding| finding["rule"].as_str().expect("a name"))
        .collect()
}

/// Salary is in a panel for Payroll on every view, and is granted to everybody.
fn salary_behind_a_panel() -> Value {
    json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "clerk", "license": "fixed" }],
        "forms": [{
            "name": "Employee",
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
                { "id": 901, "name": "Pay", "kind": "panel", "permissions": { "Payroll": "view" } },
                { "id": 910, "name": "Salary", "parent": 901, "permissions": { "Public": "view" } },
            ],
        }],
    })
}

#[test]
fn a_pass_names_its_view_and_says_where_it_would_fail() {
    for format in ["text", "csv", "json"] {
        let expectations = fault("other-view.expect");
        let line = format!("check --expect '{expectations}' --format {format}");
        let output = unwrapped(&on(&fault("other-view.new"), &line).exits(0));

        assert_has(&output, "(Employee) of existing requests, on the view Desk");
        assert_has(
            &output,
            "on the view Phone and through an API client, 1 user can: clerk",
        );
        assert_lacks(&output, "can ever");
    }
}

#[test]
fn an_expectation_on_every_view_fails_on_any_of_them() {
    let only = json!({ "form": "Employee", "field": "Salary", "only": ["Payroll"], "view": "*" });
    let output = unwrapped(&check(&fault("other-view.new"), &only, "text").exits(1));

    assert_has(
        &output,
        "on the view Phone and through an API client, 1 user can: clerk",
    );
    assert_has(&output, "clerk can change Salary");
}

#[test]
fn an_expectation_on_every_view_covers_api_clients() {
    let folder = Folder::new();
    let source = folder.write("model.json", salary_behind_a_panel().to_string());
    let ceiling = json!({
        "form": "Employee", "field": "Salary", "user": "clerk", "at_most": "none", "view": "*",
    });

    let report = check(&source, &ceiling, "json").exits(1).json();
    let verdict = &report["expectations"][0];
    assert_eq!(verdict["found"], "through an API client, found View");
    assert_eq!(verdict["explanations"][0]["access"], "view");
}

#[test]
fn only_excuses_those_whom_a_listed_row_level_group_reaches() {
    let line = format!("check --expect '{}'", fault("own-requests.expect"));
    let passed = on(&fault("own-requests"), &line).exits(0);
    assert_has(&passed.out, "Not modelled");

    let other_group = json!({ "form": "Case", "field": "Summary", "only": ["Assignee"] });
    check(&fault("own-requests"), &other_group, "text").exits(1);
}

#[test]
fn a_check_ends_with_the_caveat_that_bears_on_it() {
    let source = fault("other-view.new");

    let ceiling = json!({ "form": "Employee", "field": "Salary", "only": ["Payroll"] });
    let output = unwrapped(&check(&source, &ceiling, "text").exits(0));
    assert_has(&output, "copies in audit");
    assert_lacks(&output, "--screen");

    let floor =
        json!({ "form": "Employee", "field": "Salary", "user": "payer", "at_least": "view" });
    let output = unwrapped(&check(&source, &floor, "text").exits(0));
    assert_has(&output, "--screen");
    assert_lacks(&output, "copies in audit");
}

#[test]
fn an_unknown_answer_is_no_pass_and_is_called_unknown() {
    let mut model = salary_behind_a_panel();
    model["forms"][0]["application"] = json!("Not Loaded");
    model["forms"][0]["fields"][2] =
        json!({ "id": 910, "name": "Salary", "permissions": { "-5": "view" } });
    let folder = Folder::new();
    let source = folder.write("model.json", model.to_string());

    let only = json!({ "form": "Employee", "field": "Salary", "only": ["Payroll"] });
    assert_has(
        &check(&source, &only, "csv").exits(1).out,
        "it is unknown for 1 user: clerk",
    );

    let ceiling =
        json!({ "form": "Employee", "field": "Salary", "user": "clerk", "at_most": "none" });
    assert_has(
        &check(&source, &ceiling, "csv").exits(1).out,
        "View is unknown",
    );

    let who = on(&source, "who --form Employee --field Salary --format json").json();
    assert_eq!(who["users"][0]["unknown"], true);
}

#[test]
fn a_pass_without_users_says_that_groups_are_judged_alone() {
    let mut model = salary_behind_a_panel();
    model["users"] = json!([]);
    let folder = Folder::new();
    let source = folder.write("model.json", model.to_string());

    let only = json!({ "form": "Employee", "field": "Salary", "only": ["Payroll"] });
    let passed = check(&source, &only, "csv").exits(0);
    assert_has(
        &passed.out,
        "no group or role outside Payroll, held alone, can view",
    );
    assert_has(&unwrapped(&on(&source, "audit")), "judged as held alone");
}

#[test]
fn an_audit_of_one_form_has_the_findings_that_it_shares_with_others() {
    for form in ["A", "B"] {
        let line = format!("audit --form {form} --skip group-on-deployable-form --format json");
        let audit = on(&fault("audit-one-form"), &line).exits(0).json();

        assert_eq!(rules(&audit), ["in-maintenance", "dangling-group"]);
        assert_eq!(audit["findings"][0]["form"], form);
        assert_has(
            &audit["findings"][1].to_string(),
            &format!("Summary on {form}"),
        );
    }
}

#[test]
fn an_audit_without_findings_says_what_it_left_out() {
    let line = "audit --form B --skip in-maintenance,dangling-group,group-on-deployable-form";
    let output = unwrapped(&on(&fault("audit-one-form"), line).exits(0));

    assert_has(&output, "Audit of the form B: no findings");
    assert_has(&output, "Rule turned off: dangling-group");
    assert_has(&output, "default view");
    assert_has(&output, "Not modelled");
}

#[test]
fn public_change_leaves_out_a_submitter_field_that_is_locked() {
    let source = fault("own-requests");
    let locked = on(&source, "audit --format json").json();
    assert!(!rules(&locked).contains(&"public-change"));

    let changeable = on(&source, "audit --format json --submitter-mode changeable").json();
    assert!(rules(&changeable).contains(&"public-change"));
}

#[test]
fn an_empty_list_is_not_called_closed_where_it_is_not() {
    let mut model = salary_behind_a_panel();
    model["forms"][0]["subadministrators"] = json!(["Payroll"]);
    model["forms"][0]["fields"][2] =
        json!({ "id": 910, "name": "Salary", "any_user_submit": true });
    let folder = Folder::new();
    let source = folder.write("model.json", model.to_string());

    let output = unwrapped(&on(&source, "audit"));
    assert_has(
        &output,
        "only administrators and subadministrators have Salary",
    );
    assert_has(&output, "still lets others set Salary on a new request");
}

#[test]
fn who_names_its_view_and_those_whom_only_a_container_stops() {
    let source = fault("other-view.new");
    let question = "who --form Employee --field Salary";

    let text = unwrapped(&on(&source, question).exits(0));
    assert_has(&text, "existing requests, on the view Desk");
    assert_has(&text, "an API client may give more ! clerk");
    assert_has(&text, "Not modelled");

    let report = on(&source, &format!("{question} --format json")).json();
    assert_eq!(report["scope"], "existing requests, on the view Desk");
    assert_eq!(report["hidden_by_container"], json!(["clerk"]));
}

#[test]
fn who_on_one_request_does_not_speak_of_every_request() {
    let line = "who --sample --form Ticket --field 8 --request 101 --need change";
    let text = fieldlens(&words(line)).exits(0).out;

    assert_has(&text, "with Change on request");
    assert_lacks(&text, "every request");
}

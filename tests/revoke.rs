//! A failed expectation offers the edits that take the access away.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, read};

fn sees_too_much() -> Value {
    let text = read(in_project("tests/faults/complaints/sees-too-much.json"));
    serde_json::from_str(&text).expect("it is JSON")
}

fn check(model: &Value, expectations: &[Value], flags: &[&str]) -> Run {
    let folder = Folder::new();
    let model = folder.write("model.json", model.to_string());
    let expectations = json!({ "expectations": expectations }).to_string();
    let expectations = folder.write("expect.json", expectations);
    fieldlens(&[&["check", &model, "--expect", &expectations], flags].concat())
}

fn verdict(model: &Value, expectation: Value) -> Value {
    let report = check(model, &[expectation], &["--format", "json"]).exits(1);
    report.json()["expectations"][0].clone()
}

fn only_investigators() -> Value {
    json!({"form": "Note", "field": "Text", "request": "1", "only": ["Investigators"]})
}

#[test]
fn a_failed_only_offers_to_take_the_outsider_out_of_the_group() {
    let out = check(&sees_too_much(), &[only_investigators()], &[])
        .exits(1)
        .out;
    assert_has(&out, "Fixes for piet that take it away");
    assert_has(
        &out,
        "1. take piet out of All Tenants (nobody else loses anything; piet loses sight of",
    );
    assert_has(&out, "the loaded request 1");
    assert_lacks(&out, "Fixes were sought for");
}

#[test]
fn the_row_level_groups_that_only_lists_keep_their_access() {
    let expectation = json!({"form": "Note", "field": "Text", "only": ["Assignee Group"]});
    let verdict = verdict(&sees_too_much(), expectation);

    assert_eq!(verdict["too_much"], 1);
    assert_eq!(verdict["tried"][0]["subject"], "piet");
    assert_eq!(
        verdict["tried"][0]["fixes"][0]["edits"],
        json!(["take piet out of All Tenants"])
    );
}

#[test]
fn of_hundreds_of_outsiders_a_few_are_tried_and_the_report_says_how_many() {
    let mut model = sees_too_much();
    let users = model["users"].as_array_mut().expect("a list");
    for number in 0..299 {
        users.push(json!({"login": format!("u{number}"), "groups": ["All Tenants"]}));
    }

    let out = check(&model, &[only_investigators()], &[]).exits(1).out;
    assert_has(&out, "Fixes were sought for 3 of 300 with too much access");
    assert_has(
        &out,
        "2. remove the grant to Public on Text (nora, quin, u0",
    );

    let out = check(&model, &vec![only_investigators(); 13], &[]).out;
    assert_eq!(out.matches("sought for 1 of 300").count(), 12);
    assert_eq!(out.matches("sought for 0 of 300").count(), 1);
}

#[test]
fn a_fix_for_too_much_never_leaves_too_little() {
    let mut model = sees_too_much();
    model["forms"][0]["fields"][2]["permissions"] = json!({"Desk": "change"});
    let expectation = json!({"form": "Note", "field": "Text", "user": "piet", "exactly": "view"});

    let verdict = verdict(&model, expectation);
    let fixes = verdict["tried"][0]["fixes"].as_array().expect("a list");
    let summaries: Vec<&Value> = fixes.iter().map(|fix| &fix["summary"]).collect();
    assert_eq!(
        summaries,
        [
            "lower piet's licence to Read",
            "lower the grant to Desk on Text to View"
        ]
    );
}

#[test]
fn too_little_access_gets_no_fix_that_takes_more_away() {
    let expectation = json!({"form": "Note", "field": "Text", "user": "quin", "at_least": "view"});
    let verdict = verdict(&sees_too_much(), expectation);

    assert_eq!(verdict["too_much"], 0);
    assert_eq!(verdict["tried"], json!([]));
}

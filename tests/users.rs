//! `fieldlens users`, end to end.

mod support;

use serde_json::json;
use support::{Folder, SAMPLE, assert_has, assert_lacks, replaced, run};

/// The line of `csv` that is about `login`.
#[track_caller]
fn line_of<'a>(csv: &'a str, login: &str) -> &'a str {
    let mut lines = csv.lines();
    let line = lines.find(|line| line.starts_with(&format!("{login},")));
    line.expect("the user has a row")
}

#[test]
fn the_csv_has_a_row_for_each_user() {
    let csv = run("users --sample --format csv").exits(0).out;

    assert!(csv.starts_with(
        "user,name,status,license,privilege,groups,roles,forms,fields_view,fields_change,flags,change,"
    ));
    assert_has(
        line_of(&csv, "dana"),
        r#"dana,Dana Reyes,disabled,fixed,,"CS Staff;Own Staff","Agent;Insider",0,0,0,"#,
    );
    assert_has(line_of(&csv, "tom"), "current,floating,dormant,");
    assert_has(line_of(&csv, "tom"), "admin-without-fixed");
    assert_lacks(line_of(&csv, "ada"), "admin-without-fixed");
}

#[test]
fn the_sample_is_no_part_of_the_earlier_sources() {
    let folder = Folder::new();
    let earlier = replaced(SAMPLE, r#""login": "hana""#, r#""login": "hugo""#);
    let earlier = replaced(&earlier, r#"["Finance"]},"#, "[]},");
    let earlier = folder.write("q3.json", earlier);

    let csv = run(&format!(
        "users --sample --against '{earlier}' --format csv"
    ))
    .out;
    assert_has(line_of(&csv, "hana"), ",joined,");
    assert_eq!(
        line_of(&csv, "hugo"),
        "hugo,Hana Novák,absent,,,,,0,0,0,,left,"
    );
    assert_has(line_of(&csv, "fiona"), "gained;added to Finance;forms +");
    assert!(line_of(&csv, "john").ends_with(",,"));
}

#[test]
fn a_policy_flags_those_at_fault_and_clears_what_it_accepts() {
    let folder = Folder::new();
    let policy = json!({
        "expectations": [{"form": "Ticket", "field": 8, "user": "john", "at_most": "none"}],
        "accepted": [{"id": "admin-without-fixed:user=tom", "why": "Standby", "until": "2999-01-01"}],
    });
    let policy = folder.write("policy.json", policy.to_string());

    let users = run(&format!("users --sample --expect '{policy}' --format csv")).exits(0);
    assert_has(line_of(&users.out, "john"), "policy-line-1");
    assert_lacks(line_of(&users.out, "alice"), "policy-line-1");
    assert_lacks(line_of(&users.out, "tom"), "admin-without-fixed");

    let text = run(&format!("users --sample --expect '{policy}'")).out;
    assert_has(&text, "The policy is not met: 1 of 1 expectation failed.");
    assert_has(&text, "policy-line-1: Failed: john");
}

#[test]
fn the_verdict_names_disabled_and_undecided_administrators() {
    let folder = Folder::new();
    let users = json!({"users": [
        {"login": "gone", "license": "fixed", "groups": [1], "disabled": true},
        {"login": "bundle", "license": "bundled", "groups": [1]},
    ]});
    let users = folder.write("users.json", users.to_string());

    let text = run(&format!("users '{users}'")).exits(0).out;
    assert_has(
        &text,
        "Disabled, but still in an administrator group: gone.",
    );
    assert_has(&text, "Bundled licence, which may be enough: bundle.");
    assert_lacks(&text, "dormant administrator");
}

#[test]
fn what_is_missing_is_never_counted_as_nothing() {
    let folder = Folder::new();
    let users = folder.write("users.json", r#"{"users": [{"login": "ada"}]}"#);
    let forms = folder.write("forms.json", r#"{"forms": [{"name": "Order"}]}"#);

    run(&format!("users '{forms}'")).refuses("the sources hold no user");
    run(&format!("users --sample --against '{forms}'")).refuses("would seem to have joined");

    let without_forms = run(&format!("users '{users}' --format csv")).exits(0);
    assert_eq!(
        line_of(&without_forms.out, "ada"),
        "ada,,current,read,,,,,,,,,"
    );
    assert_has(&without_forms.err, "the sources hold no form");

    let accounts_alone = run(&format!("users --sample --against '{users}'")).out;
    assert_has(&accounts_alone, "Gains and losses are unknown");
    assert_lacks(&accounts_alone, "Gained access");
}

//! What explanations say.

use crate::access::explain::{Assumption, Explanation};
use crate::access::{Operation, Scenario};
use crate::testing::{assert_has, explain, explain_in, sample};

fn details(explanation: &Explanation) -> String {
    let mut details = String::new();
    for check in &explanation.checks {
        details += &format!("{}: {}\n", check.title, check.detail);
    }
    details
}

fn summary(user: &str, field: &str) -> String {
    explain(&sample(), user, "Ticket", field).summary
}

fn gates(field: &str) -> String {
    let checks = explain(&sample(), "hana", "Ticket", field).checks;
    let names: Vec<&str> = checks.iter().map(|check| check.gate.key).collect();
    names.join(" ")
}

fn assumed(user: &str, form: &str, field: &str) -> Vec<Assumption> {
    explain(&sample(), user, form, field).assumptions()
}

#[test]
fn the_sentence_names_the_cause() {
    assert_eq!(
        summary("rick", "Internal Cost"),
        "rick cannot see Internal Cost: the panel Internal is not granted to any of rick's groups."
    );
    assert_eq!(
        summary("priya", "Priority"),
        "priya can change Priority: Change through role Agent, mapped to CS Staff in Production, inherited by its parent Support."
    );
    assert_eq!(
        summary("maria", "Short Description"),
        "maria can change Short Description only on requests that maria submitted, through the row-level group Submitter."
    );
    assert_eq!(
        summary("emile", "Status"),
        "emile can view but not change Status: a Restricted Read licence allows viewing only."
    );
    assert_eq!(
        summary("ada", "Request ID"),
        "ada can view but not change Request ID: only the server writes a system field."
    );
    assert_has(
        &summary("omar", "Asset"),
        "only on Asset requests assigned to omar",
    );
    assert_has(
        &summary("john", "Case"),
        "is unknown: the source form is chosen at run time",
    );
    assert_has(
        &summary("maria", "Related Assets"),
        "it is blank: no column in it is granted to maria",
    );
    assert_has(&summary("dana", "Status"), "the account is disabled");
}

#[test]
fn every_gate_is_listed_in_order_even_after_one_fails() {
    assert_eq!(
        gates("Priority"),
        "account application form request-id container container field license read-only"
    );
    assert_eq!(
        gates("Price"),
        "account application form request-id container field source-form source-request-id source-field license read-only"
    );
}

#[test]
fn a_failed_gate_says_who_has_it_and_what_nearly_worked() {
    let model = sample();
    let cases = [
        (
            "rick",
            "Ticket",
            "Internal Cost",
            "granted only to role Insider and role Accountant",
        ),
        (
            "audrey",
            "Asset",
            "Purchase Price",
            "the Change grant to Auditors is capped, as the maximum of Auditors is View",
        ),
        (
            "audrey",
            "Ticket",
            "Approval",
            "the maximum of its mapped group Auditors is View",
        ),
        (
            "audrey",
            "Ticket",
            "Internal Cost",
            "the maximum of the inheriting group Auditors is View",
        ),
        (
            "priya",
            "Asset",
            "",
            "Support would inherit from CS Staff, but static inheritance is off here",
        ),
        (
            "tom",
            "Ticket",
            "Approval",
            "tom is in Administrator, which counts only with a Fixed licence, not Floating",
        ),
        (
            "priya",
            "Ticket",
            "Approval",
            "role Approver is unmapped in Production; priya holds it in Test",
        ),
        (
            "omar",
            "Ticket",
            "Watch List",
            "omar holds role Agent in Test, but not in Production",
        ),
        (
            "john",
            "Asset",
            "Serial Number",
            "nobody is in Assignee Group here, as the form has no field 112",
        ),
        ("omar", "Ticket", "Status", "Floating: a token must be free"),
    ];
    for (user, form, field, wanted) in cases {
        assert_has(&details(&explain(&model, user, form, field)), wanted);
    }
}

#[test]
fn an_answer_that_rests_on_an_assumption_says_so_and_others_do_not() {
    assert_eq!(assumed("john", "Ticket", "Short Description"), []);
    assert_eq!(
        assumed("priya", "Ticket", "Priority"),
        [Assumption::RoleAncestors]
    );
    assert_eq!(
        assumed("rick", "Ticket", "Internal Cost"),
        [Assumption::ContainersOnlyHide]
    );
    assert_eq!(
        assumed("sam", "Asset", "Purchase Price"),
        [Assumption::SubadministratorData]
    );
    assert_eq!(
        assumed("emile", "Ticket", "Search Box"),
        [Assumption::NotStoredIsNotGated]
    );
    assert!(assumed("audrey", "Ticket", "Approval").contains(&Assumption::MappedGroupCaps));

    let mut unstated = sample();
    unstated.settings.submitter_mode = None;
    assert_eq!(
        explain(&unstated, "john", "Ticket", "Submitter").assumptions(),
        [Assumption::SubmitterModeNotGiven]
    );
    assert_eq!(
        explain(&unstated, "john", "Ticket", "Status").assumptions(),
        []
    );
}

#[test]
fn a_blocked_submit_names_the_field_and_the_filter_that_might_fill_it() {
    let explanation = explain_in(
        &sample(),
        &Scenario::of(Operation::Submit),
        "maria",
        "Ticket",
        "",
    );
    assert_has(
        &explanation.summary,
        "cannot set the required field Priority (likely error 307 or 326), though a filter might fill it",
    );
    assert_has(&details(&explanation), "a Read licence cannot write");
}

#[test]
fn a_gate_that_stops_someone_names_the_error_that_a_server_is_likely_to_give() {
    let model = sample();
    let cases = [
        ("dana", "Ticket", "Status", "Account", "623"),
        ("rick", "Change Request", "Plan", "Application", "353"),
        ("(guest)", "Ticket", "Status", "Form", "353 or 9264"),
        ("rick", "Employee", "Salary", "Field", "333"),
        ("rick", "Ticket", "Priority", "Field", "330 or 331"),
        ("emile", "Ticket", "Status", "Licence", "8932"),
        ("john", "Ticket", "Submitter", "Read-only", "371"),
    ];
    for (user, form, field, title, errors) in cases {
        let checks = explain(&model, user, form, field).checks;
        let check = checks.iter().find(|check| check.title == title).unwrap();
        assert_has(&check.detail, &format!("(likely error {errors})"));
    }
}

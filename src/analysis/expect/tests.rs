//! Expectations against the bundled sample.

use serde_json::{Value, json};

use super::{Policy, Verdict};
use crate::model::Model;
use crate::source::LoadError;
use crate::testing::{assert_has, sample};

const FILE_NAME: &str = "e.json";

pub(super) fn check(model: &Model, name: &str, text: &str) -> Result<Vec<Verdict>, LoadError> {
    Policy::parse(name.as_ref(), text.to_owned())?.verdicts(model)
}

/// Checks one expectation, which is about Short Description on Ticket unless it says otherwise.
/// Gives what was found instead of the expected, or else the error.
fn outcome(mut expectation: Value) -> Result<Option<String>, String> {
    let keys = expectation.as_object_mut().unwrap();
    keys.entry("form").or_insert("Ticket".into());
    keys.entry("field").or_insert("Short Description".into());

    let text = json!({ "expectations": [expectation] }).to_string();
    match check(&sample(), FILE_NAME, &text) {
        Ok(mut verdicts) => Ok(verdicts.remove(0).failure),
        Err(error) => Err(error.to_string()),
    }
}

#[track_caller]
fn failure(expectation: Value) -> String {
    outcome(expectation).unwrap().expect("it should fail")
}

/// Asserts that `expectation` is an error, which has the place in the file and says `wanted`.
#[track_caller]
fn assert_invalid(expectation: Value, wanted: &str) {
    let error = outcome(expectation).unwrap_err();
    assert_has(&error, "e.json:1:");
    assert_has(&error, wanted);
}

#[test]
fn the_samples_own_expectations_hold() {
    let text = include_str!("../../../samples/service-desk.expect.json");
    let verdicts = check(&sample(), FILE_NAME, text).unwrap();

    assert_eq!(verdicts.len(), 8);
    for verdict in verdicts {
        assert_eq!(verdict.failure, None, "{}", verdict.statement);
    }
}

#[test]
fn conditional_access_meets_neither_a_floor_nor_a_ceiling() {
    let met = outcome(json!({ "user": "alice", "at_least": "view" }));
    assert_eq!(met, Ok(None));

    for expectation in [
        json!({ "user": "alice", "at_least": "change" }),
        json!({ "user": "alice", "at_most": "view" }),
        json!({ "user": "alice", "exactly": "view" }),
    ] {
        assert_eq!(
            failure(expectation),
            "found View on every request, and up to Change"
        );
    }
}

#[test]
fn only_counts_administrators_and_conditional_access_as_outsiders() {
    let salary = json!({ "form": "Employee", "field": "Salary", "only": ["HR Staff"] });
    assert_eq!(failure(salary), "1 user can: ada");

    let description = json!({ "can": "change", "only": ["role:Agent", 1] });
    assert_has(&failure(description), "alice, rick, maria");
}

#[test]
fn naming_something_missing_is_an_error_with_its_place() {
    assert_invalid(
        json!({ "user": "alicia", "at_most": "none" }),
        "no user is named \"alicia\"; did you mean \"alice\"?",
    );
    assert_invalid(
        json!({ "user": "Browser", "at_most": "none" }),
        "no user is named \"Browser\"",
    );
    assert_invalid(
        json!({ "only": ["HR Stuff"] }),
        "did you mean \"HR Staff\"?",
    );
    assert_invalid(
        json!({ "only": [31337] }),
        "no group or role is named \"31337\"",
    );
    assert_invalid(
        json!({ "field": 77, "user": "alice", "at_most": "none" }),
        "Ticket has no field 77",
    );
}

#[test]
fn keys_that_are_missing_mistyped_or_mismatched_are_an_error() {
    assert_invalid(json!({ "user": "alice" }), "give \"at_least\"");
    assert_invalid(
        json!({ "user": "alice", "atmost": "view" }),
        "did you mean \"at_most\"?",
    );
    assert_invalid(
        json!({ "user": "alice", "can": "view" }),
        "\"can\" goes with \"only\"",
    );
    assert_invalid(
        json!({ "only": [], "at_most": "view" }),
        "\"only\" takes its level from \"can\"",
    );
    assert_invalid(json!({ "user": "alice", "only": [] }), "exactly one of");
}

#[test]
fn a_file_without_expectations_is_an_error() {
    assert!(check(&sample(), FILE_NAME, r#"{"expectations": []}"#).is_err());
}

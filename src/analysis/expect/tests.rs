use serde_json::{Value, json};

use crate::analysis::expect::check;
use crate::testing::{assert_has, sample};

/// What was found instead, or the error.
fn outcome(mut expectation: Value) -> Result<Option<String>, String> {
    for (key, usual) in [("form", "Ticket"), ("field", "Short Description")] {
        expectation
            .as_object_mut()
            .unwrap()
            .entry(key)
            .or_insert(usual.into());
    }
    let verdicts = check(
        &sample(),
        "e.json",
        &json!({ "expectations": [expectation] }).to_string(),
    );
    verdicts
        .map(|mut verdicts| verdicts.remove(0).failure)
        .map_err(|error| error.to_string())
}

#[test]
fn the_samples_own_expectations_hold() {
    let verdicts = check(
        &sample(),
        "e.json",
        include_str!("../../../samples/service-desk.expect.json"),
    )
    .unwrap();
    assert_eq!(
        verdicts
            .iter()
            .map(|verdict| verdict.failure.clone())
            .collect::<Vec<_>>(),
        vec![None; 8]
    );
}

#[test]
fn a_maybe_meets_neither_a_floor_nor_a_ceiling() {
    let found = Ok(Some(
        "found View on every request, and up to Change".to_owned(),
    ));
    assert_eq!(
        outcome(json!({ "user": "alice", "at_least": "view" })),
        Ok(None)
    );
    for bound in [
        json!({ "at_least": "change" }),
        json!({ "at_most": "view" }),
        json!({ "exactly": "view" }),
    ] {
        let mut expectation = bound;
        expectation["user"] = "alice".into();
        assert_eq!(outcome(expectation), found);
    }
}

#[test]
fn only_counts_administrators_and_conditional_access_as_outsiders() {
    assert_eq!(
        outcome(json!({ "form": "Employee", "field": "Salary", "only": ["HR Staff"] })),
        Ok(Some("1 user can: ada".to_owned()))
    );
    let found = outcome(json!({ "can": "change", "only": ["role:Agent", 1] }))
        .unwrap()
        .unwrap();
    assert_has(&found, "alice, rick, maria");
}

#[test]
fn naming_something_missing_is_an_error_with_its_place() {
    let cases = [
        (
            json!({ "user": "alicia", "at_most": "none" }),
            "no user is named \"alicia\"; did you mean \"alice\"?",
        ),
        (
            json!({ "user": "Browser", "at_most": "none" }),
            "no user is named \"Browser\"",
        ),
        (
            json!({ "only": ["HR Stuff"] }),
            "did you mean \"HR Staff\"?",
        ),
        (
            json!({ "only": [31337] }),
            "no group or role is named \"31337\"",
        ),
        (
            json!({ "field": 77, "user": "alice", "at_most": "none" }),
            "Ticket has no field 77",
        ),
        (json!({ "user": "alice" }), "give \"at_least\""),
        (
            json!({ "user": "alice", "atmost": "view" }),
            "did you mean \"at_most\"?",
        ),
    ];
    for (expectation, wanted) in cases {
        let error = outcome(expectation).unwrap_err();
        assert_has(&error, "e.json:1:");
        assert_has(&error, wanted);
    }
    assert!(check(&sample(), "e.json", r#"{"expectations": []}"#).is_err());
}

//! For each rule, a change that makes it fire in a model where nothing does.

use serde_json::{Value, json};

use crate::analysis::audit::{Finding, Rule, audit};
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::testing::{assert_has, model};

/// Has everything that the rules look at, all of it in order.
fn clean() -> Value {
    let staff = json!({ "Staff": "view" });
    json!({
        "groups": [{ "id": 100, "name": "Staff" }, { "id": 101, "name": "Readers", "max": "view" }],
        "users": [
            { "login": "amy", "license": "fixed", "groups": ["Staff"] },
            { "login": "bob", "license": "read", "groups": ["Readers"] },
            { "login": "root", "license": "fixed", "groups": ["Administrator"] },
        ],
        "applications": [{ "name": "App", "state": "production", "roles": [{ "id": -1, "name": "R", "groups": { "production": ["Staff"] } }] }],
        "forms": [
            { "name": "F", "application": "App", "permissions": { "role:R": "hidden" }, "fields": [
                { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Text", "mode": "required", "parent": 20, "permissions": { "Staff": "change", "Submitter": "view" } },
                { "id": 20, "name": "Panel", "kind": "panel", "permissions": staff },
                { "id": 30, "name": "Table", "kind": "table", "source_form": "S", "permissions": staff },
                { "id": 31, "name": "One", "kind": "column", "parent": 30, "source_field": 1, "permissions": staff },
                { "id": 32, "name": "Two", "kind": "column", "parent": 30, "source_field": 8, "permissions": staff },
                { "id": 40, "name": "Pool", "kind": "attachment_pool", "permissions": staff },
                { "id": 41, "name": "File", "kind": "attachment", "parent": 40, "permissions": staff },
                { "id": 2, "name": "Submitter", "permissions": staff },
                { "id": 50, "name": "Scratch", "mode": "display_only", "permissions": { "Public": "change" } },
            ] },
            { "name": "S", "permissions": { "Public": "visible" }, "fields": [
                { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Text", "permissions": { "Staff": "view", "Readers": "view" } },
            ] },
        ],
        "active_links": [{ "name": "L", "forms": ["F"], "permissions": ["Staff"], "set_fields": [{ "target": 8, "sources": [{ "form": "S", "field": 8 }] }] }],
    })
}

fn findings(changes: &[(&str, Value)]) -> Vec<Finding> {
    let mut json = clean();
    for (path, value) in changes {
        *json.pointer_mut(path).unwrap() = value.clone();
    }
    audit(&model(&json), &[], &Progress::default()).unwrap()
}

/// The rule, the change that sets it off, its message, and how many users that touches.
fn cases() -> Vec<(Rule, &'static str, Value, &'static str, usize)> {
    let readers = || json!({ "Readers": "view" });
    vec![
        (
            Rule::NoRequestId,
            "/forms/1/fields/0/permissions",
            json!({ "Staff": "view" }),
            "bob is granted Text on S but can never see Request ID",
            1,
        ),
        (
            Rule::NoFormAccess,
            "/forms/0/fields/8/permissions",
            readers(),
            "bob is granted Submitter but cannot open F",
            1,
        ),
        (
            Rule::HiddenOnlyByContainer,
            "/forms/0/fields/2/permissions",
            json!({ "1": "view" }),
            "only a container hides Text from amy",
            1,
        ),
        (
            Rule::BlankTable,
            "/forms/1/permissions",
            json!({ "Readers": "visible" }),
            "amy sees the table Table with nothing in it",
            1,
        ),
        (
            Rule::BlankColumn,
            "/forms/1/fields/1/permissions",
            readers(),
            "amy sees the column Two with blank cells",
            1,
        ),
        (
            Rule::BlankPool,
            "/forms/0/fields/7/permissions",
            json!({ "1": "view" }),
            "amy sees the pool Pool with no attachment",
            1,
        ),
        (
            Rule::ChangeForViewGroup,
            "/forms/1/fields/1/permissions/Readers",
            json!("change"),
            "Readers is granted Change on Text of S, but its maximum is View",
            1,
        ),
        (
            Rule::DanglingGroup,
            "/users/1/groups",
            json!([4711]),
            "Group 4711 is named by the user bob",
            1,
        ),
        (
            Rule::DanglingGroup,
            "/active_links/0/permissions",
            json!([-9]),
            "Role -9 is named by the link L",
            0,
        ),
        (
            Rule::UnmappedRole,
            "/applications/0/state",
            json!("test"),
            "Role R of App is mapped to no group in Test",
            1,
        ),
        (
            Rule::MissingRowField,
            "/forms/0/fields/8/id",
            json!(60),
            "F has no field 2, so the grant to Submitter on Text reaches nobody",
            0,
        ),
        (
            Rule::AdminWithoutFixed,
            "/users/2/license",
            json!("floating"),
            "root is in Administrator without a Fixed licence",
            1,
        ),
        (
            Rule::ChangeWithoutLicense,
            "/users/0/license",
            json!("read"),
            "amy is granted Change on Text of F without a write licence",
            1,
        ),
        (
            Rule::InMaintenance,
            "/applications/0/state",
            json!("maintenance"),
            "App is in Maintenance",
            2,
        ),
        (
            Rule::PublicChange,
            "/forms/1/fields/1/permissions",
            json!({ "Public": "change" }),
            "Public is granted Change on Text of S",
            1,
        ),
        (
            Rule::HiddenFormOpenToPublic,
            "/forms/1/permissions/Public",
            json!("hidden"),
            "S is Hidden for Public",
            2,
        ),
        (
            Rule::CannotSubmit,
            "/forms/0/fields/1/permissions/Staff",
            json!("view"),
            "amy can open F but cannot set what it requires: Text",
            1,
        ),
        (
            Rule::SetFieldsBlocked,
            "/forms/1/fields/1/permissions",
            readers(),
            "L runs for amy but cannot set Text",
            1,
        ),
        (
            Rule::AdminOnly,
            "/forms/0/fields/8/permissions",
            json!({}),
            "only administrators have Submitter",
            1,
        ),
        (
            Rule::AdminOnly,
            "/active_links/0/permissions",
            json!([]),
            "only administrators have the active link L",
            1,
        ),
    ]
}

#[test]
fn no_rule_fires_on_a_model_that_is_in_order() {
    assert_eq!(
        findings(&[])
            .iter()
            .map(|finding| &finding.message)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn each_rule_fires_on_its_fault() {
    for (rule, path, value, message, users) in cases() {
        let all = findings(&[(path, value)]);
        let own: Vec<_> = all.iter().filter(|finding| finding.rule == rule).collect();
        assert_eq!(own.len(), 1, "{}: {all:#?}", rule.word());
        assert_has(&own[0].message, message);
        assert_eq!(own[0].users, Some(users), "{}", own[0].message);
    }
    let untested: Vec<_> = Rule::ALL
        .iter()
        .filter(|&&rule| cases().iter().all(|case| case.0 != rule))
        .collect();
    assert_eq!(untested, [&Rule::NotLoaded]);
}

#[test]
fn what_only_looks_like_a_fault_does_not_fire() {
    let lookalikes = [
        (
            Rule::NoRequestId,
            vec![(
                "/forms/0/fields/0/permissions",
                json!({ "Submitter": "view" }),
            )],
        ),
        (
            Rule::BlankColumn,
            vec![("/forms/0/fields/3/source_form", json!("Not Loaded"))],
        ),
        (
            Rule::BlankTable,
            vec![("/forms/0/fields/3/source_form", json!("Not Loaded"))],
        ),
        (
            Rule::UnmappedRole,
            vec![("/applications/0/state", json!("maintenance"))],
        ),
        (
            Rule::SetFieldsBlocked,
            vec![("/forms/0/fields/2/permissions", json!({ "1": "view" }))],
        ),
        (
            Rule::PublicChange,
            vec![(
                "/forms/1/fields/0/permissions",
                json!({ "Public": "change" }),
            )],
        ),
        (
            Rule::DanglingGroup,
            vec![(
                "/forms/1/fields/1/permissions",
                json!({ "60005": "view", "9": "view" }),
            )],
        ),
    ];
    for (rule, changes) in lookalikes {
        assert!(
            findings(&changes)
                .iter()
                .all(|finding| finding.rule != rule),
            "{}",
            rule.word()
        );
    }
}

#[test]
fn missing_users_and_groups_are_reported_once() {
    let fields =
        json!([{ "id": 1, "name": "ID", "permissions": { "500": "view", "501": "view" } }]);
    let bare = model(
        &json!({ "forms": [{ "name": "F", "permissions": { "500": "visible", "501": "visible" }, "fields": fields }] }),
    );
    let found = audit(&bare, &[], &Progress::default()).unwrap();
    assert_eq!(
        found
            .iter()
            .map(|finding| (finding.rule, finding.users))
            .collect::<Vec<_>>(),
        [(Rule::NotLoaded, None)]
    );
    assert!(
        audit(&bare, &[Rule::NotLoaded], &Progress::default())
            .unwrap()
            .is_empty()
    );
}

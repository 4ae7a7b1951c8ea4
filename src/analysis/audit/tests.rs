//! Each rule is tested by a single change that makes it fire, in a model where nothing does.

use serde_json::{Value, json};

use super::{Finding, Rule, audit};
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::testing::{assert_has, model};

/// A model that has everything that the rules look at, all of it in order.
fn clean_model() -> Value {
    json!({
        "groups": [
            { "id": 100, "name": "Staff" },
            { "id": 101, "name": "Readers", "max": "view" },
        ],
        "users": [
            { "login": "amy", "license": "fixed", "groups": ["Staff"] },
            { "login": "bob", "license": "read", "groups": ["Readers"] },
            { "login": "root", "license": "fixed", "groups": ["Administrator"] },
        ],
        "applications": [{
            "name": "App",
            "state": "production",
            "roles": [{ "id": -1, "name": "R", "groups": { "production": ["Staff"] } }],
        }],
        "forms": [main_form(), source_form()],
        "web_services": [{ "name": "W", "permissions": { "Staff": "visible" } }],
        "active_links": [{
            "name": "L",
            "forms": ["F"],
            "permissions": ["Staff"],
            "set_fields": [{ "target": 8, "sources": [{ "form": "S", "field": 8 }] }],
        }],
    })
}

fn main_form() -> Value {
    let staff = json!({ "role:R": "view" });
    json!({
        "name": "F",
        "application": "App",
        "permissions": { "role:R": "hidden" },
        "fields": [
            { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
            { "id": 8, "name": "Text", "mode": "required", "parent": 20,
              "permissions": { "role:R": "change", "Submitter": "view" } },
            { "id": 20, "name": "Panel", "kind": "panel", "permissions": staff },
            { "id": 30, "name": "Table", "kind": "table", "source_form": "S",
              "permissions": staff },
            { "id": 31, "name": "One", "kind": "column", "parent": 30, "source_field": 1,
              "permissions": staff },
            { "id": 32, "name": "Two", "kind": "column", "parent": 30, "source_field": 8,
              "permissions": staff },
            { "id": 40, "name": "Pool", "kind": "attachment_pool", "permissions": staff },
            { "id": 41, "name": "File", "kind": "attachment", "parent": 40, "permissions": staff },
            { "id": 2, "name": "Submitter", "permissions": staff },
            { "id": 50, "name": "Scratch", "mode": "display_only",
              "permissions": { "Public": "change" } },
        ],
    })
}

/// The form that the main form's table and link draw on.
fn source_form() -> Value {
    json!({
        "name": "S",
        "permissions": { "Public": "visible" },
        "fields": [
            { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
            { "id": 8, "name": "Text", "permissions": { "Staff": "view", "Readers": "view" } },
        ],
    })
}

fn findings(json: &Value, skipped: &[Rule]) -> Vec<Finding> {
    audit(&model(json), skipped, &Progress::default()).unwrap()
}

/// The findings of `rule` once the clean model has `value` at the JSON pointer `path`.
fn findings_after_change(rule: Rule, path: &str, value: Value) -> Vec<Finding> {
    let mut json = clean_model();
    *json.pointer_mut(path).unwrap() = value;

    let mut found = findings(&json, &[]);
    found.retain(|finding| finding.rule == rule);
    found
}

/// A change to the clean model, and the one finding of `rule` that it causes.
struct AuditCase {
    rule: Rule,
    path: &'static str,
    value: Value,
    /// A part of the finding's message.
    message: &'static str,
    /// How many users the finding touches.
    users: usize,
}

/// The source form with a request for Staff, which has no parent that could be in its target.
fn stale_form() -> Value {
    let mut form = source_form();
    form["dynamic_inheritance"] = json!({ "112": 60001 });
    form["requests"] = json!([{ "id": "5", "values": { "112": ";100;", "60001": ";101;" } }]);

    let fields = form["fields"].as_array_mut().unwrap();
    fields.push(json!({ "id": 112, "name": "Team" }));
    fields.push(json!({ "id": 60001, "name": "Above" }));
    form
}

/// The source form with its grants to groups, but in the application.
fn deployable_source_form() -> Value {
    let mut form = source_form();
    form["application"] = json!("App");
    form["permissions"]["Staff"] = json!("visible");
    form
}

fn cases() -> Vec<AuditCase> {
    vec![
        AuditCase {
            rule: Rule::UnusedGroup,
            path: "/forms/1/fields/1/permissions",
            value: json!({ "Staff": "view" }),
            message: "Readers grants nothing in what is loaded (2 forms)",
            users: 1,
        },
        AuditCase {
            rule: Rule::GroupOnDeployableForm,
            path: "/forms/1",
            value: deployable_source_form(),
            message: "Staff and Readers are granted on the form itself and on Text. A server strips \
                      such grants (warning 8984). While they stand, they reach amy and bob.",
            users: 2,
        },
        AuditCase {
            rule: Rule::AdminWithBundled,
            path: "/users/2/license",
            value: json!("bundled"),
            message: "root may be an administrator, whom no permission list limits. It is in",
            users: 1,
        },
        AuditCase {
            rule: Rule::StaleInheritance,
            path: "/forms/1",
            value: stale_form(),
            message: "Above is out of date on request 5: it holds Readers without cause",
            users: 1,
        },
        AuditCase {
            rule: Rule::NoRequestId,
            path: "/forms/1/fields/0/permissions",
            value: json!({ "Staff": "view" }),
            message: "bob is granted Text on S but can never see Request ID",
            users: 1,
        },
        AuditCase {
            rule: Rule::NoFormAccess,
            path: "/forms/0/fields/8/permissions",
            value: json!({ "Readers": "view" }),
            message: "bob is granted Submitter but cannot open F",
            users: 1,
        },
        AuditCase {
            rule: Rule::HiddenOnlyByContainer,
            path: "/forms/0/fields/2/permissions",
            value: json!({ "1": "view" }),
            message: "only a container hides Text from amy",
            users: 1,
        },
        AuditCase {
            rule: Rule::BlankTable,
            path: "/forms/1/permissions",
            value: json!({ "Readers": "visible" }),
            message: "amy sees the table Table with nothing in it",
            users: 1,
        },
        AuditCase {
            rule: Rule::BlankColumn,
            path: "/forms/1/fields/1/permissions",
            value: json!({ "Readers": "view" }),
            message: "amy sees the column Two with blank cells",
            users: 1,
        },
        AuditCase {
            rule: Rule::BlankPool,
            path: "/forms/0/fields/7/permissions",
            value: json!({ "1": "view" }),
            message: "amy sees the pool Pool with no attachment",
            users: 1,
        },
        AuditCase {
            rule: Rule::ChangeForViewGroup,
            path: "/forms/1/fields/1/permissions/Readers",
            value: json!("change"),
            message: "Readers is granted Change on Text of S, but its maximum is View",
            users: 1,
        },
        AuditCase {
            rule: Rule::DanglingGroup,
            path: "/users/1/groups",
            value: json!([4711]),
            message: "Group 4711 is named by the user bob",
            users: 1,
        },
        AuditCase {
            rule: Rule::DanglingGroup,
            path: "/active_links/0/permissions",
            value: json!([-9]),
            message: "Role -9 is named by the link L",
            users: 0,
        },
        AuditCase {
            rule: Rule::UnmappedRole,
            path: "/applications/0/state",
            value: json!("test"),
            message: "Role R of App is mapped to no group in Test",
            users: 1,
        },
        AuditCase {
            rule: Rule::MissingRowField,
            path: "/forms/0/fields/8/id",
            value: json!(60),
            message: "F has no field 2, so the grant to Submitter on Text reaches no real user",
            users: 0,
        },
        AuditCase {
            rule: Rule::AdminWithoutFixed,
            path: "/users/2/license",
            value: json!("floating"),
            message: "root is in Administrator without a Fixed licence",
            users: 1,
        },
        AuditCase {
            rule: Rule::ChangeWithoutLicense,
            path: "/users/0/license",
            value: json!("read"),
            message: "amy is granted Change on Text of F without a write licence",
            users: 1,
        },
        AuditCase {
            rule: Rule::InMaintenance,
            path: "/applications/0/state",
            value: json!("maintenance"),
            message: "App is in Maintenance",
            users: 2,
        },
        AuditCase {
            rule: Rule::PublicChange,
            path: "/forms/1/fields/1/permissions",
            value: json!({ "Public": "change" }),
            message: "Public is granted Change on Text of S",
            users: 1,
        },
        AuditCase {
            rule: Rule::HiddenFormOpenToPublic,
            path: "/forms/1/permissions/Public",
            value: json!("hidden"),
            message: "S is Hidden for Public",
            users: 2,
        },
        AuditCase {
            rule: Rule::PublicWebService,
            path: "/web_services/0/permissions",
            value: json!({ "Public": "hidden" }),
            message: "The web service W is open to Public",
            users: 3,
        },
        AuditCase {
            rule: Rule::CannotSubmit,
            path: "/forms/0/fields/1/permissions/role:R",
            value: json!("view"),
            message: "amy can open F but cannot set what it requires: Text",
            users: 1,
        },
        AuditCase {
            rule: Rule::SetFieldsBlocked,
            path: "/forms/1/fields/1/permissions",
            value: json!({ "Readers": "view" }),
            message: "L runs for amy but cannot set Text",
            users: 1,
        },
        AuditCase {
            rule: Rule::AdminOnly,
            path: "/forms/0/fields/8/permissions",
            value: json!({}),
            message: "only administrators have Submitter",
            users: 1,
        },
        AuditCase {
            rule: Rule::AdminOnly,
            path: "/active_links/0/permissions",
            value: json!([]),
            message: "only administrators have the active link L",
            users: 1,
        },
    ]
}

#[test]
fn no_rule_fires_on_a_model_that_is_in_order() {
    // Every server has an administrator.
    let found = findings(&clean_model(), &[Rule::PrivilegedAccount]);
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn each_rule_fires_on_its_fault() {
    for case in cases() {
        let found = findings_after_change(case.rule, case.path, case.value);
        assert_eq!(found.len(), 1, "{}: {found:#?}", case.rule.word());
        assert_has(&found[0].message, case.message);
        assert_eq!(found[0].users, Some(case.users), "{}", found[0].message);
    }
}

#[test]
fn every_rule_has_a_case() {
    let tested: Vec<Rule> = cases().iter().map(|case| case.rule).collect();
    let mut untested = Rule::ALL.to_vec();
    untested.retain(|rule| !tested.contains(rule));

    // The rules about exposure have their cases beside them.
    let about_exposure = Rule::PrivilegedAccount..=Rule::HiddenOnlyOnScreen;
    untested.retain(|rule| !about_exposure.contains(rule) && *rule != Rule::LockedOnlyOnScreen);

    // This one needs a model without users, and has a test of its own.
    assert_eq!(untested, [Rule::NotLoaded]);
}

#[track_caller]
fn assert_does_not_fire(rule: Rule, path: &str, value: Value) {
    let found = findings_after_change(rule, path, value);
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn an_administrator_with_a_bundled_license_is_not_called_dormant() {
    assert_does_not_fire(
        Rule::AdminWithoutFixed,
        "/users/2/license",
        json!("bundled"),
    );
}

#[test]
fn a_row_level_grant_on_request_id_is_enough() {
    let list = json!({ "Submitter": "view" });
    assert_does_not_fire(Rule::NoRequestId, "/forms/0/fields/0/permissions", list);
}

#[test]
fn a_source_that_is_not_loaded_is_not_called_blank() {
    for rule in [Rule::BlankColumn, Rule::BlankTable] {
        assert_does_not_fire(rule, "/forms/0/fields/3/source_form", json!("Not Loaded"));
    }
}

#[test]
fn a_role_needs_no_mapping_in_maintenance() {
    let state = json!("maintenance");
    assert_does_not_fire(Rule::UnmappedRole, "/applications/0/state", state);
}

#[test]
fn a_container_does_not_block_set_fields() {
    let panel_list = "/forms/0/fields/2/permissions";
    assert_does_not_fire(Rule::SetFieldsBlocked, panel_list, json!({ "1": "view" }));
}

#[test]
fn public_change_on_a_system_field_is_harmless() {
    let list = json!({ "Public": "change" });
    assert_does_not_fire(Rule::PublicChange, "/forms/1/fields/0/permissions", list);
}

#[test]
fn dynamic_and_built_in_groups_need_no_declaration() {
    let list = json!({ "60005": "view", "9": "view" });
    assert_does_not_fire(Rule::DanglingGroup, "/forms/1/fields/1/permissions", list);
}

#[test]
fn missing_users_and_groups_are_reported_once() {
    let bare = json!({
        "forms": [{
            "name": "F",
            "permissions": { "500": "visible", "501": "visible" },
            "fields": [{ "id": 1, "name": "ID", "permissions": { "500": "view", "501": "view" } }],
        }],
    });

    let found = findings(&bare, &[]);
    assert_eq!(found.len(), 1, "{found:#?}");
    assert_eq!(found[0].rule, Rule::NotLoaded);
    assert_eq!(found[0].users, None);

    assert!(findings(&bare, &[Rule::NotLoaded]).is_empty());
}

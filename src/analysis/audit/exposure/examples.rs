//! The model that the tests of these rules vary, and a way to audit it.

use serde_json::{Value, json};

use crate::analysis::audit::{Finding, Rule, audit};
use crate::support::progress::Progress;
use crate::testing::model;

/// Everybody can change everything on Order. A link records in field 903 who is a manager.
pub(super) fn shop() -> Value {
    let open = json!({ "Public": "change" });
    json!({
        "groups": [{ "id": 4100, "name": "Managers" }, { "id": 4200, "name": "Clerks" }],
        "users": [
            { "login": "boss", "license": "fixed", "groups": ["Managers"] },
            { "login": "clerk", "license": "fixed", "groups": ["Clerks"] },
            { "login": "reader", "license": "read" },
            { "login": "root", "license": "fixed", "groups": ["Administrator"] },
        ],
        "forms": [{
            "name": "Order",
            "views": ["Desk", "Phone"],
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
                { "id": 901, "name": "Discount", "parent": 900, "permissions": open },
                { "id": 900, "name": "Money", "kind": "panel", "permissions": open },
                { "id": 903, "name": "Is Manager", "mode": "display_only", "permissions": open },
                { "id": 2, "name": "Submitter", "permissions": open },
                { "id": 7, "name": "Status", "permissions": open },
            ],
        }],
        "active_links": [{
            "name": "Read Role", "forms": ["Order"], "permissions": ["Public"],
            "on": ["window_open"], "set_fields": [{ "target": 903, "confirms_group": 4100 }],
        }],
        "filters": [],
    })
}

/// Adds `item` to the list at the JSON pointer `path`.
pub(super) fn push(json: &mut Value, path: &str, item: Value) {
    let list = json.pointer_mut(path).unwrap();
    list.as_array_mut().unwrap().push(item);
}

pub(super) fn found(json: &Value, rule: Rule) -> Vec<Finding> {
    let mut findings = audit(&model(json), &[], &Progress::default()).unwrap();
    findings.retain(|finding| finding.rule == rule);
    findings
}

#[track_caller]
pub(super) fn only_finding(json: &Value, rule: Rule) -> Finding {
    let mut findings = found(json, rule);
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings.remove(0)
}

#[track_caller]
pub(super) fn assert_none(json: &Value, rule: Rule) {
    let findings = found(json, rule);
    assert!(findings.is_empty(), "{findings:#?}");
}

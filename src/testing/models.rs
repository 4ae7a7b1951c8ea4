//! Small random models in which all the rules meet.
//!
//! Every choice lists its plainest option first, because proptest shrinks towards it.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};

use super::any_json::{AnyJson, array, exactly, null_or, object, one_of, some_of, true_with_odds};

pub(super) const GROUPS: [i64; 7] = [100, 101, 102, 103, 104, 105, 106];
pub(super) const ROLES: [i64; 3] = [-1, -2, -3];
pub(super) const APPLICATIONS: [&str; 2] = ["X", "Y"];
pub(super) const FORMS: [&str; 3] = ["A", "B", "C"];
/// Every model has at least this many users, named `u0`, `u1` and so on.
pub(super) const USERS: usize = 8;

const COMPUTED_GROUPS: [i64; 2] = [107, 108];
/// Public three times over, the row-level groups, and a group that the model does not describe.
const OTHER_GROUPS: [i64; 8] = [0, 0, 0, 3, 4, 7, 60_001, 999];
/// Enough users that a set of them spans more than one machine word.
const MANY_USERS: usize = 70;

/// A model file with three forms `A`, `B` and `C`, each with the views `one` and `two`, and
/// three web services.
pub(crate) fn any_model_json() -> AnyJson {
    let settings = object(vec![
        ("submitter_mode", one_of(json!(["changeable", "locked"]))),
        ("allow_guests", true_with_odds(0.3)),
    ]);
    let groups = GROUPS.into_iter().chain(COMPUTED_GROUPS).map(group);
    let users = prop_oneof![
        9 => array((0..USERS).map(user)),
        1 => array((0..MANY_USERS).map(user)),
    ];
    let model = object(vec![
        ("settings", settings),
        ("groups", array(groups)),
        ("users", users.boxed()),
        ("applications", array(APPLICATIONS.map(application))),
        ("forms", array(FORMS.map(form))),
        ("active_links", array((0..3).map(link))),
    ]);
    model.prop_map(with_web_services).boxed()
}

fn group(id: i64) -> AnyJson {
    // A group refers only to groups with lower IDs, so there are no cycles.
    let earlier: Vec<i64> = (GROUPS[0]..id).collect();
    let maximums = json!(["change", "change", "change", "view", "view", "none"]);
    let mut members = vec![
        ("id", exactly(id)),
        ("name", exactly(format!("G{id}"))),
        ("max", one_of(maximums)),
    ];
    if !earlier.is_empty() {
        members.push(("parent", null_or(0.5, one_of(json!(earlier)))));
    }
    if COMPUTED_GROUPS.contains(&id) {
        members.push(("computed", expression(earlier)));
    }
    object(members)
}

fn expression(groups: Vec<i64>) -> AnyJson {
    let parts = (0..3, select(groups), select(vec![100, 101, 102, 1, 0]));
    let expression = parts.prop_map(|(shape, first, second)| match shape {
        0 => json!(format!("{first} AND NOT {second}")),
        1 => json!(format!("NOT {first} OR 'u1'")),
        _ => json!(format!("{first} OR G101 AND {second}")),
    });
    expression.boxed()
}

fn user(number: usize) -> AnyJson {
    let licenses = json!([
        "fixed",
        "fixed",
        "floating",
        "read",
        "read",
        "restricted_read"
    ]);
    let groups = [&GROUPS[..], &GROUPS, &[1, 5, 5, 3, 107, 999]].concat();
    object(vec![
        ("login", exactly(format!("u{number}"))),
        ("license", one_of(licenses)),
        ("groups", some_of(groups, 4)),
        ("disabled", true_with_odds(0.05)),
    ])
}

fn application(name: &str) -> AnyJson {
    let states = json!([
        "production",
        "production",
        "production",
        "test",
        "maintenance"
    ]);
    object(vec![
        ("name", exactly(name)),
        ("state", one_of(states)),
        ("roles", array(ROLES.map(role))),
    ])
}

fn role(id: i64) -> AnyJson {
    let groups = [&GROUPS[..], &COMPUTED_GROUPS, &[7]].concat();
    let mappings = object(vec![
        ("production", some_of(groups.clone(), 2)),
        ("test", some_of(groups, 2)),
    ]);
    object(vec![
        ("id", exactly(id)),
        ("name", exactly(format!("R{}", -id))),
        ("max", one_of(json!(["change", "change", "view"]))),
        ("groups", mappings),
    ])
}

fn form(name: &str) -> AnyJson {
    let types = json!(["regular", "regular", "regular", "join", "display_only"]);
    object(vec![
        ("name", exactly(name)),
        ("type", one_of(types)),
        // Z is not loaded.
        ("application", one_of(json!([null, "X", "X", "Y", "Z"]))),
        ("inherit", true_with_odds(0.5)),
        ("permissions", permission_list(["visible", "hidden"], 0.5)),
        ("subadministrators", some_of(grantees(), 2)),
        ("views", exactly(json!(["one", "two"]))),
        ("fields", fields()),
        ("requests", array([request()])),
    ])
}

fn fields() -> AnyJson {
    let modes = json!(["optional", "required", "display_only", "system"]);
    let source_forms = json!(["A", "B", "B", "C", "Gone", null]);
    let table = vec![
        ("parent", null_or(0.5, exactly(21))),
        ("source_form", one_of(source_forms)),
    ];
    let column = vec![
        ("parent", exactly(30)),
        ("source_field", one_of(json!([1, 8, 9, 22, 77]))),
    ];
    let local_column = vec![
        ("parent", null_or(0.9, exactly(30))),
        ("source_field", exactly(9)),
        ("local", exactly(true)),
    ];
    array([
        field(8, "data", vec![("mode", exactly("required"))]),
        field(9, "data", vec![("mode", one_of(modes))]),
        field(20, "panel_holder", vec![]),
        field(21, "panel", vec![("parent", exactly(20))]),
        field(22, "data", vec![("parent", exactly(json!({ "one": 21 })))]),
        field(30, "table", table),
        field(31, "column", column),
        field(32, "column", local_column),
        field(40, "attachment_pool", vec![]),
        field(41, "attachment", vec![("parent", exactly(40))]),
        null_or(0.9, field(1, "data", vec![])),
        null_or(0.7, field(2, "data", vec![])),
        null_or(0.5, field(4, "data", vec![])),
        null_or(0.5, field(112, "data", vec![])),
        null_or(0.3, field(60_001, "data", vec![])),
    ])
}

fn field(id: u32, kind: &str, mut members: Vec<(&'static str, AnyJson)>) -> AnyJson {
    members.extend([
        ("id", exactly(id)),
        ("name", exactly(format!("F{id}"))),
        ("kind", exactly(kind)),
        ("permissions", permission_list(["view", "change"], 0.35)),
        ("any_user_submit", true_with_odds(0.2)),
    ]);
    object(members)
}

fn request() -> AnyJson {
    let lists = json!(["", "'u2';100", "-1;G102;", "R2;'u3'", "107;3"]);
    let values = object(vec![
        ("2", one_of(json!(["u0", "u1", "U0"]))),
        ("4", exactly("u2")),
        ("112", one_of(lists.clone())),
        ("60001", one_of(lists)),
    ]);
    object(vec![("id", exactly("1")), ("values", values)])
}

fn link(number: usize) -> AnyJson {
    let source = object(vec![
        ("form", null_or(0.5, exactly("B"))),
        ("field", exactly(8)),
    ]);
    let assignment = object(vec![
        ("target", one_of(json!([8, 22, 77]))),
        ("sources", array([source])),
    ]);
    object(vec![
        ("name", exactly(format!("L{number}"))),
        ("forms", array([one_of(json!(FORMS))])),
        ("permissions", some_of(grantees(), 3)),
        ("field", some_of(vec![8, 22], 2)),
        ("set_fields", array([assignment])),
    ])
}

/// Adds a web service for each form, with its application and inheritance. The list is that of the
/// form's first field, so that it is not the form's own and there is nothing further to shrink.
fn with_web_services(mut model: Value) -> Value {
    let mut services = Vec::new();
    for (position, name) in FORMS.iter().enumerate() {
        let form = &model["forms"][position];
        let mut list = form["fields"][0]["permissions"].clone();
        if let Value::Object(entries) = &mut list {
            for level in entries.values_mut() {
                *level = json!(if level == "view" { "hidden" } else { "visible" });
            }
        }
        services.push(json!({
            "name": format!("{name}_WS"),
            "application": form["application"],
            "inherit": form["inherit"],
            "permissions": list,
        }));
    }
    model["web_services"] = Value::Array(services);
    model
}

pub(super) fn grantees() -> Vec<i64> {
    [&GROUPS[..], &COMPUTED_GROUPS, &ROLES, &OTHER_GROUPS].concat()
}

/// Up to four entries, and with the given odds one for Public as well.
pub(super) fn permission_list(levels: [&'static str; 2], odds_of_public: f64) -> AnyJson {
    let level = select(levels.to_vec());
    let entries = prop::collection::vec((select(grantees()), level.clone()), 0..=4);
    let public = prop::option::weighted(odds_of_public, level);
    let list = (entries, public).prop_map(|(entries, public)| {
        let mut list = Map::new();
        for (grantee, level) in entries {
            list.insert(grantee.to_string(), json!(level));
        }
        if let Some(level) = public {
            list.insert("0".to_owned(), json!(level));
        }
        Value::Object(list)
    });
    list.boxed()
}

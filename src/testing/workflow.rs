//! Random active links, guides and filters, for the fields that `screens` gives every form.
//!
//! Nothing here calls itself: a link calls only guides of links that are nested deeper than it is.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use serde_json::{Value, json};

use super::any_json::{
    AnyJson, array, exactly, null_or, object, one_of, several, some_of, sparse_object,
    true_with_odds,
};
use super::models::{grantees, permission_list};

/// The links that nothing calls. The names are out of order, so that ties are not broken by luck.
const TOP_LINKS: [&str; 7] = ["T4", "T1", "T6", "T0", "T3", "T5", "T2"];
/// The links of the guide `Outer`, which can call the guide `Inner`.
const OUTER_LINKS: [&str; 3] = ["O1", "O0", "O2"];
const INNER_LINKS: [&str; 2] = ["I1", "I0"];

const TOP_TRIGGERS: [&str; 11] = [
    "window_open",
    "window_open",
    "window_loaded",
    "display",
    "display",
    "set_default",
    "button",
    "button",
    "lose_focus",
    "modify",
    "submit",
];
/// Only the links of guides have `menu_choice`, which is the trigger that a top link can fire.
const GUIDED_TRIGGERS: [&str; 4] = ["menu_choice", "menu_choice", "display", "button"];

/// The parts of a condition. Each kind of value that can be known is here, and some that cannot.
const TESTS: [&str; 42] = [
    "1 = 1",
    "$USER$ = \"u1\"",
    "$USER$ != \"u2\"",
    "$USER$ LIKE \"u_\"",
    "$USER$ LIKE \"U1%\"",
    "$USER$ LIKE \"u[0-3]\"",
    "$GROUPIDS$ LIKE \"%;100;%\"",
    "$GROUPIDS$ LIKE \"%;101;%\"",
    "$GROUPIDS$ LIKE \"%;107;%\"",
    "$GROUPIDS$ LIKE \"%;1;%\"",
    "$GROUPIDS$ LIKE \"%;0;%\"",
    "$GROUPIDS$ LIKE \"%;3;%\"",
    "$GROUPIDS$ LIKE \"%100%\"",
    "$GROUPS$ LIKE \"%G100%\"",
    "'50' = 1",
    "'F50' = 0",
    "'50' > 0",
    "'50' = $NULL$",
    "'51' = 1",
    "'51' != 1",
    "$VUI$ = \"one\"",
    "$VUI$ = \"Second\"",
    "$VUI$ != \"two\"",
    "$SCHEMA$ = \"A\"",
    "$OPERATION$ = \"CREATE\"",
    "$OPERATION$ = \"SET\"",
    "'7' = \"Closed\"",
    "'DB.7' = 4",
    "'DB.7' != \"New\"",
    "'7' < \"Closed\"",
    "'TR.7' = 1",
    "'52' = $USER$",
    "'DB.52' = $USER$",
    "'52' = $NULL$",
    "'52' LIKE \"u%\"",
    "'52' > \"a\"",
    "'53' >= 7",
    "'DB.53' <= 3",
    "'53' != $NULL$",
    "'53' = \"many\"",
    "'53' + 1 = 8",
    "$TIMESTAMP$ > 5",
];

pub(super) fn links() -> AnyJson {
    let calls_from_the_top = json!([
        { "call_guide": "Outer" },
        { "call_guide": "Outer" },
        { "call_guide": "Inner" },
        { "call_guide": "Outer", "table_loop": true },
        { "call_guide": "Gone" },
        { "fire": "menu_choice", "field": 8 },
        { "jump": "go_to_order" },
        { "open_form": "B" },
    ]);
    let calls_from_outer = json!([
        { "call_guide": "Inner" },
        { "call_guide": "Inner" },
        { "jump": "exit_guide" },
    ]);
    let calls_from_inner = json!([{ "open_form": "Gone" }, { "jump": "go_to_label" }]);

    let mut links = vec![flag_setter("Flag 50", 50), flag_setter("Flag 51", 51)];
    links.push(null_or(0.3, flag_setter("Flag 50 again", 50)));
    for name in TOP_LINKS {
        links.push(link(name, triggers(&TOP_TRIGGERS, 1), &calls_from_the_top));
    }
    for name in OUTER_LINKS {
        links.push(link(name, triggers(&GUIDED_TRIGGERS, 0), &calls_from_outer));
    }
    for name in INNER_LINKS {
        links.push(link(name, triggers(&GUIDED_TRIGGERS, 0), &calls_from_inner));
    }
    array(links)
}

pub(super) fn guides() -> AnyJson {
    array([guide("Outer", &OUTER_LINKS), guide("Inner", &INNER_LINKS)])
}

pub(super) fn filters() -> AnyJson {
    array(["V1", "V0", "V2"].map(|name| null_or(0.7, filter(name))))
}

fn link(name: &str, triggers: AnyJson, calls: &Value) -> AnyJson {
    let action = prop_oneof![
        12 => change_field(),
        4 => one_of(calls.clone()),
        1 => error(),
    ]
    .boxed();
    sparse_object(vec![
        ("name", exactly(name)),
        ("forms", forms()),
        ("enabled", null_or(0.05, exactly(false))),
        ("permissions", link_permissions()),
        ("field", null_or(0.3, one_of(json!([8, 8, 60])))),
        ("order", one_of(json!([0, 0, 5, 10]))),
        ("on", triggers),
        ("run_if", null_or(0.75, condition())),
        ("actions", several(action.clone(), 4)),
        ("else_actions", null_or(0.5, several(action, 2))),
        ("set_fields", null_or(0.05, array([other_write()]))),
    ])
}

fn flag_setter(name: &str, flag: u32) -> AnyJson {
    let triggers = json!([
        ["window_open"],
        ["window_open"],
        ["window_loaded"],
        ["display"],
        ["set_default"],
        ["button"],
        ["modify"],
        [],
    ]);
    sparse_object(vec![
        ("name", exactly(name)),
        ("forms", forms()),
        ("enabled", null_or(0.05, exactly(false))),
        ("permissions", link_permissions()),
        ("on", one_of(triggers)),
        ("run_if", null_or(0.2, condition())),
        ("set_fields", array([confirm_group(flag)])),
    ])
}

fn confirm_group(flag: u32) -> AnyJson {
    object(vec![
        ("target", exactly(flag)),
        (
            "confirms_group",
            one_of(json!([100, 100, 100, 101, 107, 1])),
        ),
    ])
}

/// An assignment that spoils a flag, or hides the value that a request gives.
fn other_write() -> AnyJson {
    object(vec![("target", one_of(json!([7, 50, 51, 52, 53])))])
}

fn guide(name: &str, links: &[&'static str]) -> AnyJson {
    let links = subsequence(links.to_vec(), 1..=links.len()).prop_shuffle();
    object(vec![
        ("name", exactly(name)),
        ("permissions", permission_list(["visible", "hidden"], 0.7)),
        ("links", links.prop_map(Value::from).boxed()),
    ])
}

fn filter(name: &str) -> AnyJson {
    let triggers = json!([
        ["modify"],
        ["submit"],
        ["modify", "submit"],
        ["get", "merge"],
        [],
    ]);
    let write = prop_oneof![other_write(), confirm_group(51)].boxed();
    sparse_object(vec![
        ("name", exactly(name)),
        ("forms", forms()),
        ("enabled", null_or(0.1, exactly(false))),
        ("error_handler", true_with_odds(0.15)),
        ("on", one_of(triggers)),
        ("run_if", null_or(0.95, condition())),
        ("actions", array([null_or(0.8, error())])),
        ("else_actions", array([null_or(0.1, error())])),
        ("set_fields", null_or(0.2, array([write]))),
    ])
}

fn forms() -> AnyJson {
    one_of(json!([
        ["A"],
        ["A"],
        ["A", "B"],
        ["A", "B"],
        ["A", "C"],
        ["B"]
    ]))
}

fn link_permissions() -> AnyJson {
    prop_oneof![3 => exactly(json!([0])), 1 => some_of(grantees(), 4)].boxed()
}

fn triggers(choices: &[&'static str], fewest: usize) -> AnyJson {
    prop::collection::btree_set(select(choices.to_vec()), fewest..=fewest + 1)
        .prop_map(|triggers| json!(triggers))
        .boxed()
}

fn change_field() -> AnyJson {
    let changes = json!([
        { "hidden": true },
        { "hidden": false },
        { "hidden": false },
        { "access": "read_only" },
        { "access": "disabled" },
        { "access": "read_write" },
        { "hidden": false, "access": "read_write" },
        { "hidden": true, "indirect": true },
    ]);
    // Few targets, so that links often contend for one. No form has the field 77.
    let targets = select(vec![8, 8, 8, 21, 22, 22, 30, 52, 52, 60, 77]);
    let action = (one_of(changes), targets).prop_map(|(mut action, target)| {
        action["field"] = json!(target);
        action
    });
    action.boxed()
}

fn error() -> AnyJson {
    one_of(json!([
        { "error": 20_001, "text": "Not now." },
        { "error": 20_002, "text": "Request $1$ is closed." },
    ]))
}

fn condition() -> AnyJson {
    let test = select(TESTS.to_vec());
    let parts = (0..8, test.clone(), test.clone(), test);
    let condition = parts.prop_map(|(shape, first, second, third)| match shape {
        0..4 => json!(first),
        4 => json!(format!("NOT ({first})")),
        5 => json!(format!("{first} AND {second}")),
        6 => json!(format!("{first} OR {second}")),
        _ => json!(format!("{first} AND NOT ({second} OR {third})")),
    });
    condition.boxed()
}

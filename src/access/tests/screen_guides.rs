//! Links that call guides, fire other links or jump, by examples.

use serde_json::{Value, json};

use super::screen_example::{BUTTON, ScreenExample, hide, lock, show};

fn order() -> ScreenExample {
    ScreenExample::new()
}

fn call(guide: &str) -> Value {
    json!({ "call_guide": guide })
}

/// A link with these `actions`, and a guide `G` with these keys whose one link hides.
fn guided(actions: Value, mut guide: Value) -> ScreenExample {
    guide["name"] = json!("G");
    guide["links"] = json!(["Hide"]);
    order()
        .link(json!({ "actions": actions }))
        .link(json!({ "name": "Hide", "on": ["button"], "actions": [hide()] }))
        .guide(guide)
}

#[test]
fn a_guide_that_the_user_may_use_runs_its_links_in_place() {
    assert_eq!(
        guided(json!([show(), call("G")]), json!({})).notes(),
        "none"
    );
    assert_eq!(
        guided(json!([call("G"), show()]), json!({})).notes(),
        "change"
    );

    let for_managers = guided(
        json!([call("G")]),
        json!({ "permissions": { "100": "hidden" } }),
    );
    assert_eq!(for_managers.answer("boss", "Notes"), "none");
    assert_eq!(for_managers.notes(), "change");
}

#[test]
fn each_link_may_or_may_not_run_in_a_guide_with_a_jump() {
    for jump in ["exit_guide", "go_to_label"] {
        let mut example = guided(json!([call("G")]), json!({}))
            .link(json!({ "name": "Jump", "on": [], "actions": [{ "jump": jump }] }));
        example.json["guides"][0]["links"] = json!(["Hide", "Jump"]);
        assert_eq!(example.notes(), "none to change", "{jump}");
    }
}

#[test]
fn a_table_loop_or_a_fired_trigger_may_or_may_not_run_a_link() {
    let table_loop = json!([{ "call_guide": "G", "table_loop": true }]);
    assert_eq!(guided(table_loop, json!({})).notes(), "none to change");

    let fired = order()
        .link(json!({ "actions": [{ "fire": "button", "field": BUTTON }] }))
        .link(json!({ "on": ["button"], "field": BUTTON, "actions": [hide()] }));
    assert_eq!(fired.notes(), "none to change");
}

#[test]
fn a_go_to_makes_the_later_links_of_its_trigger_optional() {
    let example = order()
        .link(json!({ "actions": [lock(), { "jump": "go_to_order" }] }))
        .link(json!({ "order": 1, "actions": [hide()] }));
    assert_eq!(example.notes(), "none to view");
}

/// Guides nested `depth` deep, each of which calls the next `calls` times. The innermost hides.
fn nested_guides(depth: usize, calls: usize) -> ScreenExample {
    let mut example = order().link(json!({ "actions": [call("G0")] }));
    for level in 0..=depth {
        let actions = if level == depth {
            vec![hide()]
        } else {
            vec![call(&format!("G{}", level + 1)); calls]
        };
        let link = format!("L{level}");
        example = example
            .link(json!({ "name": link, "on": [], "actions": actions }))
            .guide(json!({ "name": format!("G{level}"), "links": [link] }));
    }
    example
}

#[test]
fn a_guide_that_calls_itself_ends() {
    let example = order()
        .link(json!({ "name": "Again", "actions": [call("G"), lock()] }))
        .guide(json!({ "name": "G", "links": ["Again"] }));
    assert_eq!(example.notes(), "view");
}

#[test]
fn guides_are_followed_thirty_deep_and_far_deeper_their_links_may_run() {
    assert_eq!(nested_guides(30, 1).notes(), "none");
    assert_eq!(nested_guides(1_000, 1).notes(), "none to change");
}

#[test]
fn guides_that_each_call_the_next_twice_are_not_run_call_by_call() {
    assert_eq!(nested_guides(30, 2).notes(), "none");
    assert_eq!(nested_guides(40, 2).notes(), "none to change");
}

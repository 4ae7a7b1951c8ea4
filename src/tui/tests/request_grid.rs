//! The grid of requests against users.

use crossterm::event::{MouseButton, MouseEventKind};
use serde_json::{Value, json};

use super::explorer::{TWO_TENANTS, TestExplorer, exploring, workshop};

fn request_grid() -> TestExplorer {
    let mut explorer = exploring(TWO_TENANTS, 80, 24);
    explorer.press("T");
    explorer
}

fn with_requests(requests: Vec<Value>) -> String {
    let mut model: Value = serde_json::from_str(TWO_TENANTS).unwrap();
    model["forms"][0]["requests"] = requests.into();
    model.to_string()
}

fn for_acme(id: usize) -> Value {
    json!({ "id": id.to_string(), "values": { "112": "1000000001" } })
}

#[test]
fn it_says_who_sees_which_request_and_why() {
    let mut explorer = request_grid();
    explorer
        .shows("Request │ ada ben cyd")
        .shows("1 │[Sees ] No Sees")
        .shows("2 │ No Sees No")
        .shows("4 │ No No No");
    explorer
        .shows("ada can see request 1")
        .press("jl")
        .shows("ben can see request 2");
    explorer
        .press("/Cyd Marr<enter>")
        .shows("cyd cannot see request 2");
}

#[test]
fn a_fix_shows_the_request_or_takes_it_away() {
    let mut explorer = request_grid();
    explorer
        .press("jx")
        .shows("2 │[Sees▲ ]")
        .shows("4 │ No No No");
    explorer.press("UlXx").shows("[No▼ ]");
}

#[test]
fn enter_opens_the_fields_of_that_request_and_esc_comes_back() {
    let mut explorer = request_grid();
    explorer
        .press("jl<enter>")
        .shows("┌ request 2")
        .press("jj")
        .shows("ben can change Summary");
    explorer.press("<esc>").shows("2 │ No [Sees ] No");
    explorer.press("<esc>").shows("┌ existing requests");

    let click = MouseEventKind::Down(MouseButton::Left);
    explorer.press("T").mouse(click, 16, 5).shows("3 │[No ]");
    explorer.mouse(click, 16, 5).shows("┌ request 3");
}

#[test]
fn it_answers_from_the_permissions_whatever_the_grid_was_asked() {
    let mut explorer = exploring(TWO_TENANTS, 80, 24);
    explorer
        .press("pnT")
        .shows("[permissions]")
        .shows("│ ada can see request 1");
    explorer
        .press("p")
        .shows("permissions alone")
        .press("T")
        .shows("[screen]")
        .shows("submitting");
}

#[test]
fn the_headings_stay_while_many_requests_scroll() {
    let mut explorer = exploring(&with_requests((1..=500).map(for_acme).collect()), 80, 24);
    explorer
        .press("TG$")
        .shows("Request │ ada ben cyd")
        .shows("500 │ Sees No [Sees ]")
        .shows("request 500/500");
    explorer.shows("no request gives Vendor Assignee Groups");
    explorer
        .press("r250<enter>")
        .shows("cyd can see request 250");
}

#[test]
fn the_cursor_keeps_its_request_and_user_across_a_reload() {
    let mut explorer = request_grid();
    let without_ada =
        with_requests(vec![for_acme(7), for_acme(8), for_acme(2)]).replace("\"ada\"", "\"zoe\"");
    explorer
        .press("jl")
        .reload(&without_ada)
        .shows("ben cannot see request 2")
        .shows("request 3/3");
    explorer
        .reload(&with_requests(vec![for_acme(9)]))
        .shows("ben cannot see request 9");

    explorer
        .reload(&with_requests(Vec::new()))
        .shows("No request of this form is loaded now.");
    explorer.press("jl<enter>x<esc>").shows("existing requests");
}

#[test]
fn a_form_without_requests_says_so() {
    workshop(80, 24)
        .press("T")
        .shows("No request of this form is loaded.")
        .shows("existing requests");
}

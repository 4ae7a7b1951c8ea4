//! What the Why pane offers beside fixes that give more: taking access away, advice and other causes.

use super::explorer::{exploring, narrow};

const SEES_TOO_MUCH: &str = include_str!("../../../tests/faults/complaints/sees-too-much.json");
const FINDS_NOTHING: &str =
    include_str!("../../../tests/faults/complaints/search-finds-nothing.json");
const AS_ON_THE_SCREEN: &str =
    include_str!("../../../tests/faults/complaints/as-on-the-screen.json");

#[test]
fn a_fix_that_takes_access_away_is_tried_as_a_what_if() {
    let mut explorer = exploring(SEES_TOO_MUCH, 80, 24);
    explorer
        .press("T<enter>")
        .go_to("piet", "Text")
        .hides("take piet out");
    explorer
        .press("X")
        .shows("fixes take all access away")
        .shows("take piet out of All Tenants");
    explorer
        .press("x")
        .shows("WHAT-IF")
        .shows("[-▼ ]")
        .hides("Fix (x)");
}

#[test]
fn leaving_view_is_offered_only_where_there_is_change() {
    let mut explorer = exploring(AS_ON_THE_SCREEN, 80, 24);
    explorer
        .go_to("olaf", "Detailed")
        .press("XX")
        .hides("Why · fixes");
    explorer
        .go_to("olaf", "Scratch")
        .press("XX")
        .shows("fixes leave View at most");
    explorer
        .press("1")
        .shows("[View▼ ]")
        .press("X")
        .hides("Why · fixes");
}

#[test]
fn the_aim_holds_as_the_cursor_moves_until_esc() {
    narrow()
        .press("Xjl")
        .shows("fixes take all access away")
        .press("<esc>")
        .hides("Why · fixes");
}

#[test]
fn a_fix_that_is_asked_for_early_is_forgotten_when_the_aim_changes() {
    let mut explorer = exploring(AS_ON_THE_SCREEN, 80, 24);
    explorer.go_to("olaf", "Scratch");
    for key in ["k", "x", "X"] {
        explorer.headless.key(key);
    }
    explorer.headless.finish_jobs();
    explorer.shows("Fix (x)").hides("WHAT-IF");
}

#[test]
fn the_forms_row_offers_the_fix_for_what_is_lacking() {
    let mut explorer = exploring(FINDS_NOTHING, 80, 24);
    explorer
        .shows("Fix (x) to show requests:")
        .press("xG")
        .shows("[View▲ ]");
}

#[test]
fn advice_stands_apart_from_the_fixes() {
    let mut explorer = exploring(AS_ON_THE_SCREEN, 100, 45);
    explorer
        .go_to("root", "Audit Key")
        .press("<tab>")
        .shows("│ Advice │")
        .shows("Fixed licence would make root");
}

#[test]
fn only_a_yes_ends_with_what_else_can_stop_the_user() {
    let mut explorer = exploring(AS_ON_THE_SCREEN, 100, 45);
    explorer
        .go_to("olaf", "Scratch")
        .press("<tab>")
        .shows("What else can stop the user")
        .shows("a cache");
    explorer.press("X").hides("What else can stop");
    explorer
        .press("<esc><esc>")
        .go_to("olaf", "Cost")
        .press("<tab>")
        .hides("What else can stop");
}

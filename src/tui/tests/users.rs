//! The list of all users.

use std::fs;

use super::explorer::{SAMPLE, TestExplorer, exploring, loaded, narrow, start_on_sample, wide};
use crate::testing::assert_has;

#[test]
fn the_privileged_come_first_and_enter_opens_a_user() {
    let mut explorer = narrow();
    explorer
        .press("P")
        .shows("15 accounts, 1 disabled")
        .shows("1 administrator: ada");

    explorer
        .press("<enter>")
        .shows("sam · Sam O'Neill · Fixed licence");
    explorer.press("<esc>").shows("15 accounts");
}

#[test]
fn a_baseline_shows_who_joined_and_left() {
    let mut start = start_on_sample();
    let renamed = SAMPLE.replace(r#""login": "hana""#, r#""login": "hugo""#);
    start.baseline = Some(loaded(&renamed));

    let mut explorer = TestExplorer::new(start, 160, 45);
    explorer.press("P").shows("Joined: hana. Left: hugo.");
}

#[test]
fn the_list_follows_a_reload() {
    let mut explorer = wide();
    explorer.press("P").shows("1 dormant administrator: tom");

    let tom = r#""Tom Veldt", "license": "floating""#;
    explorer.reload(&SAMPLE.replace(tom, r#""Tom Veldt", "license": "fixed""#));
    explorer.shows("2 administrators: ada and tom");
}

#[test]
fn the_list_is_the_first_export_on_its_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("review.html");

    wide().press("Po<enter>").enter_path(&path);
    let page = fs::read_to_string(path).unwrap();
    assert_has(&page, "Reviewer");
    assert_has(&page, "Fiona Lindqvist");
}

#[test]
fn without_users_the_page_says_what_to_add() {
    let model = r#"{"forms": [{"name": "Order", "fields": [{"id": 1, "name": "ID"}]}]}"#;
    exploring(model, 80, 24)
        .press("P")
        .shows("No user is loaded");
}

#[test]
fn the_header_says_api_whichever_answer_is_chosen() {
    narrow().press("P").shows("[API]");

    let mut explorer = narrow();
    explorer
        .press("pP")
        .shows("[API]")
        .hides("permissions alone,");
    explorer.press("p").shows("This counts with any client");
    explorer.press("<esc>").shows("[screen]");
}

#[test]
fn a_users_page_lists_the_web_services_that_they_may_call() {
    let services = r#"{"web_services": [
        {"name": "Open_WS", "permissions": {"Public": "hidden"}}, {"name": "Closed_WS"}],"#;
    let mut explorer = TestExplorer::new(start_on_sample(), 160, 100);
    explorer.reload(&SAMPLE.replacen('{', services, 1));
    explorer
        .press("u")
        .shows("Web services: can call 1 of 2")
        .shows("Open_WS");
}

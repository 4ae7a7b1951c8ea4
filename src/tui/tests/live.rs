//! Sources that change while the explorer is open.

use std::sync::Arc;

use serde_json::Value;

use super::explorer::{SAMPLE, TestExplorer, loaded, narrow, start_on_sample, wide};
use crate::source::follow::Update;
use crate::source::{Loaded, Sources};
use crate::tui::Start;
use crate::tui::event::Effect;

/// The sample, with the list at `pointer` in the opposite order.
fn with_reversed(pointer: &str) -> String {
    let mut json: Value = serde_json::from_str(SAMPLE).unwrap();
    let list = json.pointer_mut(pointer).unwrap();
    list.as_array_mut().unwrap().reverse();
    json.to_string()
}

fn with_observer_on_internal() -> String {
    SAMPLE.replace(
        r#"{"role:Insider": "view","#,
        r#"{"role:Observer": "view", "role:Insider": "view","#,
    )
}

#[test]
fn a_reload_keeps_the_cursor_folds_and_form_and_marks_what_changed() {
    let mut explorer = wide();
    explorer
        .press("/related assets<enter> ")
        .go_to("rick", "internal cost");
    let newcomer = with_observer_on_internal().replace(
        r#"{"login": "john""#,
        r#"{"login": "aaron"}, {"login": "john""#,
    );
    explorer
        .reload(&newcomer)
        .shows("▸ Related Assets")
        .shows("[View▲ ]")
        .shows("rick can view but not change Internal Cost");
    explorer.shows("Source changed: new user aaron and 1 more change");
    explorer
        .reload(SAMPLE)
        .shows("[-▼ ]")
        .press("<esc>")
        .hides("▼")
        .hides("Source changed");
}

#[test]
fn a_view_is_known_by_its_name_and_moving_it_marks_nothing() {
    let swapped_views = with_reversed("/forms/0/views");
    let other_change = swapped_views.replace("restricted_read", "read");
    let mut explorer = wide();
    explorer.press("v").shows("view Mobile");
    explorer
        .reload(&other_change)
        .shows("Source changed")
        .shows("view Mobile")
        .hides("▲")
        .hides("▼");
}

#[test]
fn a_request_is_known_by_its_id_until_it_is_gone() {
    let mut explorer = wide();
    explorer.press("r101<enter>");
    explorer
        .reload(&with_reversed("/forms/0/requests"))
        .shows("request 000000000000101");
    explorer
        .reload(&SAMPLE.replace("000000000000101", "000000000000199"))
        .shows("existing requests");
    explorer.reload(SAMPLE).shows("existing requests");
}

#[test]
fn a_pages_cursor_stays_on_its_row_when_a_reload_adds_one_above() {
    let newcomer = SAMPLE.replace(
        r#"{"login": "john""#,
        r#"{"login": "aaron", "groups": ["CS Staff"]}, {"login": "john""#,
    );
    let mut explorer = wide();
    explorer.press("/cs staff<enter>Gkk").shows("›dana");
    explorer.reload(&newcomer).shows("aaron").shows("›dana");
}

#[test]
fn a_broken_file_leaves_the_last_good_model_until_it_is_mended() {
    let mut explorer = narrow();
    explorer.update(Update::Failed("model.json:3:1: the file is cut off".into()));
    explorer
        .shows("Error: model.json:3:1: the file is cut off")
        .shows("● stale")
        .shows("Status 7 │ Change");
    explorer
        .reload(SAMPLE)
        .hides("Error")
        .hides("stale")
        .hides("Source changed");
}

#[test]
fn unsaved_edits_survive_a_reload_or_are_parked() {
    let mut explorer = wide();
    explorer
        .go_to("rick", "internal cost")
        .press("xelicence<enter>fixed<enter>")
        .shows("2 unsaved edits");
    explorer.reload(&SAMPLE.replace("\"rick\"", "\"ricky\""));
    explorer
        .shows("1 unsaved edit,")
        .shows("PARKED 1 edit")
        .press("E")
        .shows("parked: there is no user rick");
    explorer
        .reload(SAMPLE)
        .shows("2 unsaved edits")
        .hides("PARKED");
}

#[test]
fn a_form_that_goes_away_takes_its_panes_with_it() {
    let mut explorer = narrow();
    explorer
        .press("femployee<enter>/sections<enter><enter>")
        .shows("Sections (holder)");
    explorer
        .reload(&SAMPLE.replace("\"Employee\"", "\"Person\""))
        .shows("Employee is no longer")
        .shows("Help Desk > Ticket");
}

#[test]
fn a_baseline_is_marked_like_a_live_change() {
    let start = Start {
        baseline: Some(loaded(&with_observer_on_internal())),
        ..start_on_sample()
    };
    TestExplorer::new(start, 160, 45)
        .shows("Since the baseline: role Observer: View to none on Internal")
        .shows("Internal Cost 911 │ View - -▼");
}

#[test]
fn a_server_s_form_is_fetched_when_opened_and_fetching_is_no_change() {
    let mut json: Value = serde_json::from_str(SAMPLE).unwrap();
    json["forms"].as_array_mut().unwrap().truncate(2);
    let partial = Arc::new(Loaded {
        unfetched: vec!["Employee".into()],
        ..(*loaded(&json.to_string())).clone()
    });
    let mut explorer =
        TestExplorer::new(Start::at_first_cell(Sources::default(), partial), 160, 45);
    explorer
        .press("a")
        .shows("this covers 2 of 3 forms")
        .press("<esc>/")
        .shows("Only part of the server is loaded");
    explorer.press("employee<enter>").shows("fetching the form");
    assert!(matches!(explorer.last_effect(), Effect::Open(form) if form == "Employee"));
    explorer
        .update(Update::Extended(loaded(SAMPLE)))
        .shows("Salary")
        .hides("▲")
        .press("C")
        .shows("Nothing has changed yet");
}

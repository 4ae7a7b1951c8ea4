//! Permissions, screen and API: stepping through them, and all that follows the choice.

use std::fs;

use super::explorer::{TestExplorer, WORKSHOP, start_on_workshop, workshop};
use crate::access::Perspective;
use crate::testing::{assert_has, assert_lacks};
use crate::tui::{Options, Start};

fn header(explorer: &TestExplorer) -> String {
    explorer.screen().lines().next().unwrap().to_owned()
}

#[test]
fn one_key_steps_through_the_three_answers_and_the_header_names_each() {
    let mut explorer = workshop(80, 30);
    explorer.press("/nia<enter>");
    assert_has(&header(&explorer), "[permissions]");
    explorer.shows("p screen");
    explorer.shows("Serial 801 │ Change† Change†");
    explorer.shows("Rate 811 │ Change -");

    explorer.press("p");
    assert_has(&header(&explorer), "[screen]");
    explorer.shows("Serial 801 │ View View").hides("†");

    explorer.press("p");
    assert_has(&header(&explorer), "[API]");
    explorer.shows("Serial 801 │ Change Change").hides("†");
    explorer.shows("Rate 811 │ Change Change");

    explorer.press("p");
    assert_has(&header(&explorer), "[permissions]");
}

#[test]
fn the_perspective_stays_across_forms_users_pages_and_reloads() {
    let mut explorer = workshop(80, 30);
    explorer.press("up<esc>").shows("[screen]");
    explorer.press("fpart<enter>l").shows("Part [screen]");
    explorer.press("b").shows("[screen]");
    explorer.reload(&WORKSHOP.replace("Serial", "Number"));
    explorer.press("b/number<enter>").shows("[screen]");
}

#[test]
fn the_explorer_starts_in_the_perspective_that_it_is_given() {
    let mut start = start_on_workshop();
    start.scenario.perspective = Perspective::Api;
    TestExplorer::new(start, 80, 24).shows("[API]");
}

#[test]
fn the_mark_is_only_on_the_cells_that_the_screen_cuts_down() {
    let mut explorer = workshop(80, 30);
    explorer.shows("Verdict 803 │ Change Change†");
    explorer.shows("† less on screen");
    explorer.press("?G<pgup>").shows("† among the permissions");
    explorer.press("<esc>fpart<enter>").hides("†");

    let options = Options {
        ascii: true,
        ..Options::default()
    };
    let start = Start {
        options,
        ..start_on_workshop()
    };
    TestExplorer::new(start, 80, 30).shows("Verdict 803 | Change Change!");
}

#[test]
fn the_form_is_marked_if_nobody_can_submit_it_on_the_screen() {
    let mut explorer = workshop(80, 30);
    explorer.press("n").shows("[Submit ]");
    explorer.press("v").shows("[Submit† ]");
}

#[test]
fn stepping_marks_no_change_and_a_change_is_marked_where_it_shows() {
    let mut explorer = workshop(80, 30);
    for _ in 0..3 {
        explorer.press("p").hides("▲").hides("▼");
    }

    explorer.reload(&WORKSHOP.replace(r#""access": "read_only", "#, ""));
    explorer.hides("▲");
    explorer.press("p").shows("Serial 801 │ Change▲ Change▲");
    explorer.hides("▼").press("p").hides("▲");
}

#[test]
fn a_cell_under_the_cursor_has_room_for_both_marks() {
    let mut explorer = workshop(80, 30);
    let by_submitter = r#""name": "Serial", "permissions": {"Submitter": "change"}"#;
    let by_anybody = r#""name": "Serial", "permissions": {"Public": "change"}"#;
    let verdict = r#"{"id": 803, "name""#;
    let changed = WORKSHOP.replace(by_anybody, by_submitter).replace(
        verdict,
        &format!(r#"{{"id": 2, "name": "Submitter"}}, {verdict}"#),
    );
    explorer.reload(&changed);
    explorer
        .press("/serial<enter>")
        .shows("[Change?†▼]Change?†▼");
}

#[test]
fn filters_and_the_legend_follow_the_perspective() {
    let mut explorer = workshop(80, 30);
    explorer.press("d").hides("Verdict");
    explorer.press("p").shows("Verdict 803 │ Change View");
    explorer.press("Flevel<enter>").shows("never sees it");

    let mut explorer = workshop(120, 100);
    explorer.press("?").shows("Cells, by permissions");
    explorer.press("p").shows("Cells, on the screen");
    explorer.shows("View? may get to see it");
}

#[test]
fn who_compare_and_the_user_page_follow_the_perspective() {
    let mut explorer = workshop(120, 50);
    explorer.press("/verdict<enter>i").shows("Change: 2 users");
    explorer.shows("The screen gives less to 1 user");
    explorer
        .press("p")
        .shows("Change: 1 user")
        .shows("View: 1 user");
    explorer
        .shows("(on the screen).")
        .hides("Permissions alone");
    explorer.shows("no filters");

    explorer.press("<esc>c<enter>").shows("Verdict Change View");
    explorer.press("p").hides("Verdict Change");

    explorer.press("<esc>pu").shows("up to 15 of 15 fields ·");
    explorer
        .press("p")
        .shows("up to 11 of 15 fields (on the screen)");
}

#[test]
fn pages_about_permissions_alone_say_so_and_leave_the_choice_as_it_is() {
    for keys in ["a", "C", "w", "/foremen<enter>"] {
        let mut explorer = workshop(80, 30);
        explorer.press("p").press(keys).shows("[permissions]");
        explorer.shows("about permissions alone, not what users get on the screen");
        explorer.press("p<esc>").shows("[screen]");
    }
}

#[test]
fn a_table_loses_its_hidden_column_on_the_screen() {
    let mut explorer = workshop(120, 40);
    explorer.press("/parts used<enter><enter>");
    explorer
        .shows("│ Cost │ Item │")
        .shows("The screen gives less");
    explorer
        .press("p")
        .shows("no column: hidden")
        .hides("│ Cost │");
    explorer.hides("The screen gives less");
    explorer.press("p").shows("An API client is shown no table");
}

#[test]
fn a_panel_stops_no_api_client() {
    let mut explorer = workshop(120, 40);
    explorer.go_to("nia", "billing").press("<enter>");
    explorer.shows("hidden by Billing");
    explorer.press("pp").hides("hidden by Billing");
    explorer.shows("nia may read: 1 of 1 data field");
}

#[test]
fn an_export_has_the_perspective_and_the_folded_fields() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grid.csv");
    let mut explorer = workshop(80, 30);
    explorer
        .press("po")
        .shows("This grid (on the screen) as CSV");
    explorer
        .shows("job-screen.csv")
        .press("<down><down><enter>");
    explorer.enter_path(&path).shows("Wrote");

    let csv = fs::read_to_string(&path).unwrap();
    assert_has(&csv, "zScratch");
    for line in csv.lines().filter(|line| line.contains("Serial")) {
        assert_lacks(line, "change");
    }
    assert_has(&csv, "Serial");
}

#[test]
fn on_the_screen_a_typed_request_can_decide_a_condition() {
    let mut explorer = workshop(120, 30);
    explorer
        .press("pr")
        .shows("Any request")
        .hides("Type its values");

    let on_display = r#""on": ["display"],"#;
    let if_old = r#""on": ["display"], "run_if": "'Serial' = \"old\"","#;
    explorer
        .press("<esc>")
        .reload(&WORKSHOP.replace(on_display, if_old));
    explorer.shows("Verdict 803 │ Change View+");
    explorer
        .press("rtype<enter>old<enter>")
        .shows("Verdict 803 │ Change View")
        .hides("View+");
    explorer
        .press("rtype<enter><ctrl-u>new<enter>")
        .shows("Verdict 803 │ Change Change");
    explorer
        .press("rtype<enter><ctrl-u><enter>")
        .shows("Verdict 803 │ Change View+");
}

#[test]
fn the_export_of_marked_changes_has_what_the_marks_show() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("changes.csv");
    let mut explorer = workshop(80, 30);
    explorer.reload(&WORKSHOP.replace(r#""access": "read_only", "#, ""));
    explorer.press("pomarked csv").shows("changes-screen.csv");
    explorer.press("<enter>").enter_path(&path).shows("Wrote");

    assert_has(&fs::read_to_string(&path).unwrap(), "Serial");
}

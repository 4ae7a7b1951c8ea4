//! The grid's rows on a form with views: their labels, their order, and those that fold away.

use super::explorer::{TestExplorer, WORKSHOP, start_on_workshop, workshop};
use crate::model::{FieldId, GridRow};
use crate::tui::Start;

#[track_caller]
fn assert_in_order(explorer: &TestExplorer, names: &[&str]) {
    let screen = explorer.screen();
    let mut rest = screen.as_str();
    for name in names {
        let Some((_, after)) = rest.split_once(name) else {
            panic!("{name} is missing or too early in:\n{screen}");
        };
        rest = after;
    }
}

#[test]
fn a_row_has_the_views_label_beside_the_name_unless_they_are_the_same() {
    let mut explorer = workshop(160, 45);
    explorer.shows("What is wrong · chr_FaultDescription 802 │");
    explorer.shows("│ Verdict 803 │");
    explorer.press("v").shows("Fault · chr_FaultDescription");
}

#[test]
fn a_narrow_pane_gives_most_of_its_room_to_the_label() {
    workshop(80, 30).shows("What is wrong · chr_FaultDes… │");
    workshop(44, 30).shows("│ What is wrong │");
    workshop(160, 45)
        .press("t")
        .shows("Serial Verdict What is wrong");
}

#[test]
fn find_and_the_field_filter_match_labels() {
    let mut explorer = workshop(160, 45);
    explorer.press("/is wrong<enter>").shows("802 │[Change");
    explorer.press("gFfield<enter>is wrong<enter>");
    explorer.shows("802 │").hides("Serial");
}

#[test]
fn rows_go_column_by_column_and_panels_and_columns_by_their_order() {
    let mut explorer = workshop(160, 45);
    let on_bench = [
        "Serial",
        "Verdict",
        "What is wrong",
        "Tabs",
        "Work",
        "Billing",
        "Rate",
        "Parts Used",
        "Request ID",
    ];
    assert_in_order(&explorer, &on_bench);
    assert_in_order(explorer.press("."), &["Parts Used", "Cost", "Item"]);

    // This view has no boxes.
    assert_in_order(
        explorer.press("v"),
        &["Request ID", "Verdict", "Fault", "Serial"],
    );
}

#[test]
fn fields_that_are_never_shown_and_lines_fold_away_and_are_counted() {
    let mut explorer = workshop(80, 40);
    explorer
        .shows("10 of 15 fields")
        .shows("5 fields folded (. shows)");
    for name in ["zScratch", "Legacy", "Vault", "Rule", "Cost"] {
        explorer.hides(name);
    }

    explorer.press(".").shows("· 15 fields").hides("folded");
    explorer.shows("zScratch").shows("Rule");
    explorer.press(".").shows("5 fields folded");
}

#[test]
fn a_field_that_a_link_can_show_keeps_its_row() {
    let mut explorer = workshop(80, 40);
    let locks = r#"{"field": 803, "access": "read_only"}"#;
    explorer.reload(&WORKSHOP.replace(locks, r#"{"field": 804, "hidden": false}"#));
    explorer.shows("zScratch").shows("4 fields folded");
}

#[test]
fn going_to_a_folded_field_reveals_it_with_its_container() {
    let mut explorer = workshop(80, 40);
    explorer
        .press("/legacy<enter>")
        .shows("Legacy 806 │[Change†");
    explorer.shows("▾ Vault").shows("3 fields folded");
    explorer.press("gtt").shows("Legacy");
    explorer
        .press("..")
        .hides("Legacy")
        .shows("5 fields folded");

    let start = Start {
        row: GridRow::Field(FieldId(804)),
        ..start_on_workshop()
    };
    TestExplorer::new(start, 80, 40).shows("zScratch 804 │[Change†");
}

#[test]
fn the_feed_leads_to_a_folded_field() {
    let mut explorer = workshop(80, 40);
    let granted = r#""name": "zScratch", "permissions": {"Public": "change"}"#;
    explorer.reload(&WORKSHOP.replace(granted, r#""name": "zScratch""#));
    explorer.hides("zScratch 804");
    explorer.press("C<enter>").shows("zScratch 804 │[-▼");
}

#[test]
fn nothing_is_folded_by_api_under_a_name_filter_or_if_everything_would_be() {
    let mut explorer = workshop(80, 40);
    explorer.press("pp").shows("zScratch").hides("folded");
    explorer
        .press(".")
        .shows("No view hides a field from the API");
    explorer.press("p").hides("zScratch");

    explorer.press("Ffield<enter>scratch, serial<enter>");
    explorer.shows("zScratch 804").shows("Serial 801");

    explorer
        .press("<esc>fqueue<enter>")
        .shows("Payload")
        .hides("folded");
    explorer
        .press(".")
        .shows("Every field here would fold away");
}

#[test]
fn a_staircase_of_overlapping_fields_is_not_one_line_and_any_coordinates_will_do() {
    let stairs = WORKSHOP
        .replace("[220, 8, 400, 29]", "[400, 0, 500, 21]")
        .replace("[10, 12, 200, 33]", "[200, 6, 450, 27]")
        .replace("[10, 40, 200, 61]", "[0, 12, 250, 33]")
        .replace("[10, 80, 400, 280]", "[0, 2147483646, 9, 2147483647]");
    let mut explorer = workshop(160, 45);
    explorer.reload(&stairs);
    let rows = ["│ Serial", "│ What is", "│ Verdict", "▾ Parts", "▾ Tabs"];
    assert_in_order(&explorer, &rows);
}

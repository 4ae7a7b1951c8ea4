//! Moving about the grid: scrolling, folding, finding, filtering, and the mouse.

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::style::Modifier;

use super::explorer::{TestExplorer, narrow, start_on_file, start_on_sample, wide};
use crate::support::Set;
use crate::testing::assert_has;
use crate::tui::event::Effect;
use crate::tui::keys;

#[test]
fn the_first_screen_has_fields_as_rows_and_the_why_pane_follows_the_cursor() {
    let mut explorer = narrow();
    explorer
        .shows("Field │ john alice rick maria")
        .shows("Summary · Short Descript… │ Change View+† View+ Change?");
    explorer
        .shows("john can open Ticket")
        .press("jjjj<right>")
        .shows("alice can always view Short Description");
}

#[test]
fn headers_stay_put_while_scrolling_both_ways() {
    narrow()
        .press("G$")
        .shows("ada tom dana (guest)")
        .shows("Look Up Cost button │")
        .hides("(form)")
        .press("g0")
        .shows("(form) │[Visible ]");
}

#[test]
fn transposing_keeps_the_cell() {
    narrow()
        .go_to("rick", "status")
        .press("t")
        .shows("User │")
        .shows("rick can always view Status")
        .press("j")
        .shows("maria can change Status");
}

#[test]
fn containers_fold_and_find_unfolds_the_way_to_a_field() {
    let mut explorer = wide();
    explorer
        .press("/priority<enter> ")
        .shows("▸ Details")
        .hides("Priority")
        .shows("can see the panel Details");
    explorer
        .press("z")
        .shows("▸ Tabs")
        .hides("Details")
        .press("/work log<enter>")
        .shows("Work Log 914 │[Change†")
        .shows("▸ Related Assets");
}

#[test]
fn the_form_picker_is_fuzzy() {
    narrow()
        .press("fempl")
        .shows("1 of 6")
        .press("<enter>")
        .shows("fieldlens Employee")
        .shows("Full Name");
}

#[test]
fn groups_and_roles_stand_in_on_a_key_and_where_there_are_no_users() {
    wide()
        .press("b")
        .shows("Field │ Public Support CS Staff")
        .press("b")
        .shows("Field │ john");

    let without_users = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/samples/facilities-def/facilities.def"
    );
    TestExplorer::new(start_on_file(without_users), 80, 24)
        .shows("Field │ Public")
        .press("b")
        .shows("No users are loaded")
        .press("!")
        .shows("export the User form");
}

#[test]
fn find_takes_names_labels_and_ids_in_any_case_accent_or_order() {
    wide()
        .press("/girard EMILE<enter>")
        .shows("emile can open")
        .press("/ticket number<enter>")
        .shows("emile can view but not change Request ID");
    wide()
        .press("/904<enter>")
        .shows("fieldlens Employee")
        .shows("john cannot see Salary");
    wide()
        .press("/1008<enter>")
        .shows("Finance · ID 1008")
        .press("<esc>/zzzz")
        .shows("Nothing matches");
}

#[test]
fn a_forms_name_tells_find_which_of_several_fields_is_meant() {
    wide()
        .press("/survey submitter<enter>")
        .shows("fieldlens Survey")
        .shows("Submitter 2 │[");
}

#[test]
fn find_highlights_the_matched_letters() {
    let mut explorer = narrow();
    explorer.press("/mull");

    let first_item_line = 4;
    let mut underlined = String::new();
    for x in 0..80 {
        let cell = &explorer.buffer()[(x, first_item_line)];
        if cell.modifier.contains(Modifier::UNDERLINED) {
            underlined += cell.symbol();
        }
    }
    assert_eq!(underlined, "Müll");
}

#[test]
fn filters_narrow_the_grid_are_always_shown_and_clear_with_esc() {
    let mut explorer = wide();
    explorer
        .press("Fgroup<enter>cs staff<enter>")
        .shows("Field │ john emile dana │")
        .shows("3 of 16 users");
    explorer
        .press("Ffield<enter>cost<enter>")
        .shows("Filters: members of CS Staff · field \"cost\"")
        .shows("2 of 31 fields")
        .hides("Status");
    explorer
        .press("<esc>Flevel<enter>blank<enter>")
        .shows("Filters: level Blank")
        .shows("Field │ rick maria priya chen tom │");
    explorer
        .press("<esc>Fuser<enter>nobody<enter>")
        .shows("Nothing matches")
        .press("<esc>")
        .hides("Filters")
        .shows("16 users");
}

#[test]
fn only_rows_that_differ_and_identical_users_as_one_column() {
    wide()
        .press("Fuser<enter>john, priya<enter>d")
        .shows("Related Assets")
        .hides("Status")
        .shows("only rows that differ");
    wide()
        .press("=")
        .shows("maria ×2")
        .press("$")
        .shows("hana ×3")
        .hides("chen")
        .shows("user 12/12");
}

#[test]
fn a_chosen_or_typed_request_resolves_the_conditional_cells() {
    let mut explorer = wide();
    explorer
        .press("r101<enter>")
        .shows("request 000000000000101")
        .shows("Short Description 8 │ Change View View Change View");
    explorer.press("rtype<enter><ctrl-u>alice<enter><ctrl-u><enter><ctrl-u>rick<enter><enter>");
    explorer
        .shows("Short Description 8 │ Change Change† View - -")
        .shows("the login rick needs single quotes");
    explorer.press("<esc>").shows("existing requests");
}

#[test]
fn submit_mode_says_who_can_submit_and_what_blocks_the_rest() {
    let mut explorer = wide();
    explorer
        .press("n")
        .shows("submitting new requests")
        .shows("[Submit ] Submit Blocked Blocked")
        .hides("Tabs");
    explorer
        .press("<enter>")
        .shows("Blocked by required fields")
        .shows("maria Blocked Priority");
}

#[test]
fn the_why_pane_abridges_on_a_small_screen_and_tab_shows_every_gate() {
    let mut explorer = narrow();
    explorer
        .go_to("rick", "internal cost")
        .shows("✗ Panel Internal granted only to role Insider and role Accountant")
        .hides("Visible through");
    explorer
        .press("<tab>")
        .shows("✓ Form Visible through role Reader")
        .press("G")
        .shows("add rick to Finance")
        .press("<esc>")
        .shows("tab: in full");
}

#[test]
fn an_explanation_is_copied_as_plain_text() {
    let mut explorer = narrow();
    explorer.go_to("rick", "internal cost").press("y");
    let Effect::Copy(text) = explorer.last_effect() else {
        panic!("nothing was copied")
    };
    assert_has(text, "Ticket: rick cannot see Internal Cost");
    assert_has(text, "1. grant role Observer View on Internal");
}

#[test]
fn the_footer_offers_only_what_works_here() {
    let mut explorer = wide();
    explorer.resize(190, 45);
    explorer
        .hides("x try fix")
        .shows("r request")
        .press("fchange req<enter>")
        .shows("x try fix")
        .hides("r request")
        .press("r")
        .shows("its permissions are the same on all requests");
}

#[test]
fn the_mouse_selects_opens_folds_and_scrolls() {
    let click = MouseEventKind::Down(MouseButton::Left);
    let mut explorer = narrow();
    explorer
        .mouse(click, 56, 5)
        .shows("rick can always view Status");
    explorer
        .mouse(click, 56, 5)
        .shows("who has Status")
        .press("<esc>");
    explorer.mouse(click, 4, 10).shows("▸ Tabs");
    explorer
        .mouse(MouseEventKind::ScrollUp, 56, 6)
        .mouse(MouseEventKind::ScrollUp, 56, 6)
        .shows("rick can view but not change Request ID");
}

#[test]
fn help_and_the_manual_list_every_key_of_the_table() {
    let manual = include_str!("../../../docs/keys.md");
    let mut explorer = TestExplorer::new(start_on_sample(), 120, 100);
    explorer.press("?");

    for binding in keys::bindings().filter(|binding| !binding.help.is_empty()) {
        let keys = binding.key_names();
        explorer.shows(&format!("{keys} {}", binding.help));

        let quoted_keys = keys.replace(", ", "`, `");
        assert_has(manual, &format!("| `{quoted_keys}` | {} |", binding.help));
    }
}

#[test]
fn no_key_is_bound_twice() {
    let mut seen = Set::default();
    for key in keys::bindings().flat_map(|binding| binding.keys) {
        assert!(seen.insert(key.to_string()), "{key} is bound twice");
    }
}

//! Compact cells, and the counts of each row.

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::style::{Color, Modifier};
use serde_json::{Value, json};

use super::explorer::{SAMPLE, TestExplorer, exploring, narrow, start_with, wide};
use crate::access::Cell;
use crate::report::Palette;
use crate::support::Set;
use crate::tui::Options;
use crate::tui::widgets::rich::cell_symbol;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

/// The sample, with these copies of john as its only users.
fn sample_with_logins(logins: impl IntoIterator<Item = String>) -> String {
    let mut model: Value = serde_json::from_str(SAMPLE).unwrap();
    let mut users = Vec::new();
    for login in logins {
        let mut user = model["users"][0].clone();
        user["login"] = json!(login);
        users.push(user);
    }
    model["users"] = json!(users);
    model.to_string()
}

fn numbered_users(count: usize) -> TestExplorer {
    let logins = (0..count).map(|number| format!("contractor.{number:04}"));
    exploring(&sample_with_logins(logins), 160, 45)
}

/// The position of the cursor's opening bracket.
fn cursor(explorer: &TestExplorer) -> (u16, u16) {
    let buffer = explorer.buffer();
    let mut cells = buffer.content.iter();
    let index =
        cells.position(|cell| cell.symbol() == "[" && cell.modifier.contains(Modifier::REVERSED));
    buffer.pos_of(index.unwrap())
}

/// The heading in screen column `x`, read downwards from the top of the pane to the first row.
fn heading_at(explorer: &TestExplorer, x: u16, first_row: u16) -> String {
    let buffer = explorer.buffer();
    let top = (0..first_row).rfind(|&y| buffer[(0, y)].symbol() == "┌");
    let lines = top.unwrap() + 1..first_row;
    lines.map(|y| buffer[(x, y)].symbol().trim()).collect()
}

#[test]
fn each_word_has_a_symbol_that_is_no_other_words_and_no_mark_even_in_ascii() {
    let mut seen: Set<String> = ["!", "^", "v", "*"].map(String::from).into_iter().collect();
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        let symbol = cell_symbol(cell).runs()[0].text.clone();
        assert_eq!(symbol.len(), 1);
        assert!(seen.insert(symbol), "{cell:?}");
    }
}

#[test]
fn forty_users_fit_in_160_columns_with_their_names_told_apart_and_the_why_pane() {
    for count in [40, 3000] {
        let mut explorer = numbered_users(count);
        explorer.press("#").shows("┌ Why").shows("O Visible");
        explorer.shows(&format!("[O]{}", " O".repeat(39)));

        let (x, y) = cursor(&explorer);
        let headings = (0..40).map(|slot| heading_at(&explorer, x + 1 + 3 * slot, y));
        assert_eq!(headings.collect::<Set<_>>().len(), 40);
        let last = format!("contractor.{:04} · (form)", count - 1);
        explorer.press("$h").shows(&last);
    }
}

#[test]
fn a_click_selects_the_compact_cell_under_it_and_a_second_opens_it() {
    // With so many users, the columns have no room to grow.
    let mut logins = ["田中さん", "田中くん", "ann"].map(String::from).to_vec();
    logins.extend((0..20).map(|number| format!("u{number}")));
    let mut explorer = exploring(&sample_with_logins(logins), 80, 24);
    let (x, y) = cursor(explorer.press("#"));
    assert_eq!(heading_at(&explorer, x + 4, y), "田中くん");

    explorer.mouse(CLICK, x + 7, y - 2).shows("ann · (form)");
    explorer
        .mouse(CLICK, x + 4, y + 2)
        .shows("田中くん · Status");
    assert_eq!(cursor(&explorer), (x + 3, y + 2));
    explorer.mouse(CLICK, x + 4, y + 2).shows("Stored list");
}

#[test]
fn a_click_on_a_heading_a_count_or_the_legend_folds_nothing() {
    let mut explorer = narrow();
    let (_, y) = cursor(explorer.press("#/tabs<enter>"));
    for (x, y) in [(3, 4), (75, y), (3, 15)] {
        explorer.mouse(CLICK, x, y).shows("▾ Tabs");
    }
    explorer.mouse(CLICK, 3, y).shows("▸ Tabs");
}

#[test]
fn compact_cells_keep_their_marks_and_the_legend_names_them() {
    let mut explorer = wide();
    explorer.go_to("rick", "internal cost").press("x#");
    explorer.shows("[V▲]").shows("C†");
    explorer.shows("† less on screen ▲ gained").hides("▼ lost");
    explorer.press("#").shows("[View▲ ]");
}

#[test]
fn compact_cells_hold_when_transposed_merged_or_on_another_form() {
    let mut explorer = numbered_users(12);
    explorer.press("#=").shows("│ ×12");
    explorer.shows("contractor.0000 ×12 · (form): open 12");
    explorer.press("t").shows("contractor.0000 ×12 │[O] V C");
    explorer.press("fasset<enter>").shows("- none");
}

#[test]
fn counts_keep_apart_every_request_some_requests_and_unknown() {
    let mut explorer = wide();
    explorer.shows("│13 open │").shows("│9+4 3+9 │");
    explorer.press("/status<enter>");
    explorer.shows("Status: view 9 +4 on some requests · change 3 +9 on some requests");
    explorer.press("Gk").shows("│1? 0 │");
    explorer.shows("Case: view 1, 5 unknown · change 0");
    explorer.press("t").shows("can view │").shows("1?");

    narrow().shows("│9+ 3+ │");
}

#[test]
fn counts_are_of_all_whom_the_filters_leave_and_follow_the_question() {
    let mut explorer = numbered_users(300);
    explorer.shows("(form): open 300");
    explorer
        .press("Fuser<enter>.001<enter>")
        .shows("(form): open 10 ");
    explorer.press("=").shows("(form): open 10 ");
    explorer.press("n").shows("(form): open 10 · submit 10 ");

    let mut explorer = wide();
    explorer.go_to("rick", "internal cost");
    explorer.shows("Cost: view 6 · change 2");
    explorer.press("x").shows("Cost: view 8 · change 2");
}

#[test]
fn a_key_does_not_wait_for_the_counts_and_shows_no_stale_ones() {
    let mut explorer = wide();
    explorer.headless.key("n");
    explorer.shows("(form): counting…").hides("│13");
}

#[test]
fn the_cursor_and_its_label_have_the_terminals_own_colour() {
    let options = Options {
        palette: Palette::Fixed,
        ..Options::default()
    };
    for keys in ["jj", "jj#"] {
        let mut explorer = TestExplorer::new(start_with(options), 160, 45);
        let (x, y) = cursor(explorer.press(keys));
        let buffer = explorer.buffer();
        assert_eq!(buffer[(x + 1, y)].fg, Color::Reset);
        assert_eq!(buffer[(x + 1, y + 1)].fg, Color::Indexed(30));
        // The field's ID, which is grey on any other row.
        assert_eq!(buffer[(x - 3, y)].fg, Color::Reset);
        assert_eq!(buffer[(x - 3, y + 1)].fg, Color::Indexed(243));
    }
}

#[test]
fn short_names_are_whole_on_a_small_terminal() {
    let mut explorer = narrow();
    let (x, y) = cursor(explorer.press("#"));
    assert_eq!(heading_at(&explorer, x + 4, y), "alice");
    assert_eq!(heading_at(&explorer, x + 22, y), "audrey");
}

#[test]
fn a_few_long_names_take_the_spare_width_on_both_screens() {
    let logins = ["importer.one", "importer.two"].map(String::from);
    let mut explorer = exploring(&sample_with_logins(logins), 80, 24);
    explorer.press("#").shows("│ importer. importer. (guest)");
    explorer.shows("Field │ one two");
    explorer.press("W").shows("│ importer.one importer.two");
}

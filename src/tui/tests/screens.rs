//! The main screens, whole. After a change that is meant, `INSTA_UPDATE=always cargo test` records
//! them again.

use insta::assert_snapshot;

use super::explorer::{TestExplorer, narrow, wide};
use crate::testing::assert_has;

#[test]
fn grid() {
    assert_snapshot!(narrow().go_to("rick", "internal cost").screen());
}

#[test]
fn wide_grid_with_an_edit() {
    assert_snapshot!(wide().go_to("rick", "internal cost").press("x").screen());
}

#[test]
fn compact_grid() {
    assert_snapshot!(narrow().press("#lljjjj").screen());
}

#[test]
fn table_page() {
    let mut explorer = narrow();
    explorer.go_to("john", "related assets").press("<enter>");
    assert_snapshot!(explorer.screen());
}

#[test]
fn panel_page() {
    assert_snapshot!(narrow().go_to("rick", "tabs").press("<enter>").screen());
}

#[test]
fn user_page() {
    assert_snapshot!(narrow().press("/priya<enter>u").screen());
}

#[test]
fn edit_menu() {
    assert_snapshot!(narrow().go_to("rick", "internal cost").press("e").screen());
}

/// The main pane of `explorer`, with its border.
fn main_pane(explorer: &TestExplorer) -> String {
    let screen = explorer.screen();
    let start = screen.find('┌').unwrap();
    let end = screen.find("┌ Why").unwrap();
    screen[start..end].to_owned()
}

#[test]
fn the_manual_pictures_the_sample_as_the_program_draws_it() {
    let manual = include_str!("../../../docs/keys.md");
    let after_fix = main_pane(narrow().go_to("rick", "internal cost").press("x"));
    assert_has(manual, &after_fix);
    let table = main_pane(narrow().go_to("alice", "related assets").press("<enter>"));
    assert_has(manual, &table);
    let compact = main_pane(narrow().press("#lljjjj"));
    assert_has(manual, &compact);
}

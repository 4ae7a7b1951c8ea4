//! The main screens, whole. After a change that is meant, `INSTA_UPDATE=always cargo test` records
//! them again.

use insta::assert_snapshot;

use super::explorer::{narrow, wide};

#[test]
fn grid() {
    assert_snapshot!(narrow().go_to("rick", "internal cost").screen());
}

#[test]
fn wide_grid_with_an_edit() {
    assert_snapshot!(wide().go_to("rick", "internal cost").press("x").screen());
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

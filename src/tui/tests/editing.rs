//! Trying changes: the edit menus, fixes, undo, saving, exporting and quitting.

use std::fs;
use std::path::Path;

use super::explorer::{SAMPLE, TestExplorer, narrow, start_on_file, start_with, wide};
use crate::testing::assert_has;
use crate::tui::Options;
use crate::tui::event::Effect;

#[test]
fn a_fix_is_tried_read_undone_redone_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.json");
    let mut explorer = wide();
    explorer
        .go_to("rick", "internal cost")
        .shows("also to tom")
        .press("x");
    explorer
        .shows("WHAT-IF 1 unsaved edit, on no server")
        .shows("[View▲ ]")
        .shows("Before the edits: no access");
    explorer
        .shows("role Observer: none to View on Internal (Ticket) → 2 users gain View on 2 fields");
    explorer
        .press("C")
        .shows("▲ Ticket: rick and tom gain View on Internal and Internal Cost")
        .press("<esc>");
    explorer
        .press("U")
        .hides("WHAT-IF")
        .hides("▲")
        .shows("[- ]")
        .press("R")
        .shows("[View▲ ]");
    explorer
        .press("s")
        .shows("Save as")
        .enter_path(&path)
        .shows("Saved 1 edit")
        .hides("WHAT-IF")
        .shows("● what-if file");
    let Effect::Follow(sources, _) = explorer.last_effect() else {
        panic!("the new file is not followed")
    };
    assert_eq!(sources.paths, [path.as_path()]);

    let before = fs::read_to_string(&path).unwrap();
    explorer
        .press("elicence<enter>floating<enter>s")
        .shows("Saved 1 edit")
        .hides("Save as");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        before.replace(
            r#"Tanaka", "license": "read""#,
            r#"Tanaka", "license": "floating""#
        )
    );
}

#[test]
fn every_kind_of_edit_is_in_the_menu() {
    let cases = [
        (
            "e<enter>seller<enter>change<enter>",
            "role Seller: View to Change on Short Description (Ticket) → 1 user gains Change on 1 field",
        ),
        (
            "ethe form<enter>requester<enter>none<enter>",
            "role Requester: Visible to none on the form Ticket",
        ),
        ("egroups of<enter>finance<enter>", "alice: joins Finance"),
        (
            "elicence<enter>restricted<enter>",
            "alice: licence Fixed to Restricted Read",
        ),
        (
            "eparent<enter>sales<enter>parent<enter>support<enter>",
            "Sales Staff: parent none to Support",
        ),
        (
            "eparent<enter>sales<enter>max<enter>view<enter>",
            "Sales Staff: maximum Change to View",
        ),
        (
            "emapping<enter>approver<enter><enter>sales<enter>",
            "role Approver: mapped to Sales Staff in Production",
        ),
        (
            "estate<enter>test<enter>",
            "Help Desk: state Production to Test",
        ),
        (
            "einheritance ticket<enter>",
            "Ticket: static inheritance off",
        ),
        (
            "eany user<enter>",
            "Allow Any User to Submit off → 4 users can no longer set 1 field on new requests",
        ),
        ("emode<enter>", "Submitter Mode: Locked to Changeable"),
        (
            "edefault short<enter>",
            "role Seller: View to none on Short Description",
        ),
        (
            "gwe<enter>browser<enter>",
            "Browser: added to the active link Ticket:Escalate",
        ),
        (
            "ijenone<enter>",
            "role Seller: View to none on Short Description",
        ),
    ];
    for (keys, wanted) in cases {
        wide()
            .press("jjjjl")
            .press(keys)
            .shows("WHAT-IF 1 unsaved edit")
            .shows(wanted);
    }
}

#[test]
fn change_for_a_view_group_and_a_cycle_are_refused_with_the_reason() {
    wide()
        .press("jje<enter>browser<enter>change<enter>")
        .shows("Refused: the maximum of Browser is View")
        .hides("WHAT-IF");
    wide()
        .press("/support<enter>eparent<enter>cs staff<enter>")
        .shows("that is a cycle");
}

#[test]
fn an_open_pane_follows_an_edit_at_once() {
    narrow()
        .go_to("rick", "related assets")
        .press("<enter>")
        .shows("headings only")
        .press("x")
        .shows("every row, with blank cells");
}

#[test]
fn the_feed_covers_other_forms_and_enter_jumps_to_the_cells() {
    let mut explorer = wide();
    explorer
        .press("/purchase price<enter>x")
        .shows("1 column on another form fills in");
    explorer
        .press("C")
        .shows("Ticket: ")
        .press("j<enter>")
        .shows("changes > Ticket")
        .shows("Price column │[View▲ ]");
}

#[test]
fn quitting_with_unsaved_edits_asks_first() {
    assert!(narrow().press("q").has_quit());

    let mut explorer = narrow();
    explorer
        .go_to("rick", "internal cost")
        .press("xq")
        .shows("Quit with 1 unsaved edit?")
        .press("q<esc>");
    assert!(!explorer.has_quit());

    explorer.press("<ctrl-c>s").shows("Save as").press("<esc>");
    assert!(!explorer.has_quit());

    assert!(explorer.press("qd").has_quit());
}

#[test]
fn a_failed_save_keeps_the_file_and_the_edits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, SAMPLE).unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();

    let mut explorer = TestExplorer::new(start_on_file(&path), 160, 45);
    explorer
        .go_to("rick", "internal cost")
        .press("xqs")
        .shows("Not saved")
        .shows("read-only");
    assert!(!explorer.has_quit());

    explorer
        .enter_path(&folder.path().join("no/such/folder.json"))
        .shows("Not saved")
        .press("<esc>")
        .shows("1 unsaved edit");
    assert_eq!(fs::read_to_string(&path).unwrap(), SAMPLE);
}

#[test]
fn read_only_turns_editing_off() {
    let options = Options {
        read_only: true,
        ..Options::default()
    };
    let mut explorer = TestExplorer::new(start_with(options), 160, 45);
    explorer
        .go_to("rick", "internal cost")
        .shows("read-only")
        .hides("e edit")
        .hides("x try fix")
        .hides("tries one");
    explorer
        .press("x")
        .shows("Editing is off")
        .press("e")
        .hides("what-if")
        .hides("WHAT-IF");
}

/// Exports the item that `words` find in the menu, to a file of that name. Returns the file's text.
fn export(explorer: &mut TestExplorer, words: &str, folder: &Path) -> String {
    let path = folder.join(words);
    explorer
        .press(&format!("o{words}<enter>"))
        .enter_path(&path)
        .shows("Wrote");
    fs::read_to_string(path).unwrap()
}

#[test]
fn the_filtered_grid_and_the_checklist_are_exported_and_a_what_if_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut explorer = wide();
    explorer
        .go_to("rick", "internal cost")
        .press("xFuser<enter>rick<enter>Ffield<enter>internal cost<enter>");

    assert_eq!(
        export(&mut explorer, "grid csv", folder),
        "form,field_id,field,user,access,up_to,what_if\nTicket,911,Internal Cost,rick,view,view,what-if\n"
    );
    assert_has(
        &export(&mut explorer, "checklist", folder),
        "[ ] Form Ticket, field Internal (910), Permissions: set role Observer (-107) to View",
    );
    let page = export(&mut explorer, "grid html", folder);
    assert_has(&page, "WHAT-IF");
    assert_has(&page, "Filter: user &quot;rick&quot;");

    explorer
        .press("ogrid csv<enter>")
        .enter_path(&folder.join("checklist"))
        .shows("exists. Enter replaces it")
        .press("<enter>")
        .shows("Wrote");
}

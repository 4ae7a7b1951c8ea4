//! Edits that must outlast whatever happens to their files.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use tempfile::TempDir;

use super::explorer::{SAMPLE, TestExplorer, loaded, start_on_file, wide};
use crate::model::{GridRow, Model, Name};
use crate::source::Sources;
use crate::source::follow::Update;
use crate::support::progress::Progress;
use crate::testing::{assert_has, load_files};
use crate::tui::Start;

const ORDER: &str = include_str!("../../../tests/faults/explorer/order.json");
const REST: &str = include_str!("../../../tests/faults/explorer/rest.json");
const TWO_VIEWS: &str = include_str!("../../../tests/faults/reassurance/other-view.new.json");

/// An explorer on a folder of two files, in which Staff has been given View on Margin.
struct EditedFolder {
    folder: TempDir,
    order: PathBuf,
    explorer: TestExplorer,
}

impl EditedFolder {
    fn new() -> Self {
        Self::of(ORDER.as_bytes(), REST)
    }

    fn of(order_bytes: &[u8], rest: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let order = folder.path().join("order.json");
        fs::write(&order, order_bytes).unwrap();
        fs::write(folder.path().join("rest.json"), rest).unwrap();

        let mut explorer = TestExplorer::new(start_on_file(folder.path()), 160, 45);
        explorer.press("Gx").shows("1 unsaved edit");
        Self {
            folder,
            order,
            explorer,
        }
    }

    fn reload(&mut self) -> &mut TestExplorer {
        let sources = self.explorer.headless.app.session.sources();
        let loaded = sources.load(&Progress::default()).unwrap();
        self.explorer.update(Update::Changed(Arc::new(loaded)))
    }

    fn order_text(&self) -> String {
        fs::read_to_string(&self.order).unwrap()
    }
}

fn order_with(grant: &str) -> String {
    ORDER.replace("{}", &format!(r#"{{"Staff": "{grant}"}}"#))
}

#[test]
fn an_edit_waits_for_a_file_that_is_gone() {
    let mut edited = EditedFolder::new();
    fs::remove_file(&edited.order).unwrap();
    edited.explorer.press("s").shows("Not saved").shows("gone");
    edited.reload().shows("PARKED 1 edit").hides("WHAT-IF");
    edited
        .explorer
        .press("q")
        .shows("Quit with 1 unsaved edit")
        .press("<esc>");

    fs::write(&edited.order, ORDER).unwrap();
    edited.reload().shows("1 unsaved edit").hides("PARKED");
}

#[test]
fn nothing_is_saved_from_an_emptied_file() {
    let mut edited = EditedFolder::new();
    fs::write(&edited.order, "").unwrap();

    edited
        .explorer
        .press("s")
        .shows("Not saved")
        .shows("1 unsaved edit")
        .hides("Save as");
    assert_eq!(edited.order_text(), "");
}

#[test]
fn the_user_chooses_in_a_conflict() {
    for (choice, grant) in [("keep mine", "view"), ("keep theirs", "change")] {
        let mut edited = EditedFolder::new();
        fs::write(&edited.order, order_with("change")).unwrap();

        edited
            .explorer
            .press("s")
            .shows("Keep theirs: Staff: none to Change on Margin");
        assert_eq!(edited.order_text(), order_with("change"));

        edited
            .explorer
            .press(choice)
            .press("<enter>s")
            .hides("PARKED")
            .hides("WHAT-IF");
        assert_eq!(edited.order_text(), order_with(grant));
    }
}

#[test]
fn a_name_that_the_encoding_lacks_is_escaped() {
    let order = ORDER.replace("Margin", "Marge für uns");
    let bytes = encoding_rs::WINDOWS_1252.encode(&order).0;
    let mut edited = EditedFolder::of(&bytes, &REST.replace("Staff", "Łódź"));
    edited.explorer.press("s").shows("Saved 1 edit");

    let expected = order.replace("{}", r#"{"\u0141ód\u017a": "view"}"#);
    assert_eq!(
        fs::read(&edited.order).unwrap(),
        *encoding_rs::WINDOWS_1252.encode(&expected).0
    );
}

#[test]
fn undo_and_redo_outlast_a_save() {
    let mut edited = EditedFolder::new();
    edited
        .explorer
        .press("sU")
        .shows("1 unsaved edit")
        .press("R")
        .hides("WHAT-IF");
    assert_eq!(edited.order_text(), order_with("view"));

    edited.explorer.press("Us").shows("Saved 1 edit");
    assert_eq!(edited.order_text(), ORDER);
    edited.explorer.press("Rs");
    assert_eq!(edited.order_text(), order_with("view"));
}

#[test]
fn a_new_file_goes_among_the_sources_only_if_the_user_insists() {
    let mut edited = EditedFolder::new();
    let path = edited.folder.path().join("what-if.json");
    // Edits to two files need a new one.
    edited
        .explorer
        .press("elicence<enter>floating<enter>s")
        .shows("what-if.json");
    edited
        .explorer
        .enter_path(&path)
        .shows("would be read as a source");
    assert!(!path.exists());

    edited.explorer.press("<enter>").shows("Saved 2 edits");
    assert_has(&fs::read_to_string(path).unwrap(), "floating");
}

#[test]
fn a_cancelled_save_as_writes_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.json");
    let mut explorer = wide();
    explorer
        .go_to("rick", "internal cost")
        .press("xs")
        .press(&path.display().to_string());

    explorer.headless.key("<enter>");
    explorer.press("<esc>").shows("the save was cancelled");
    assert!(!path.exists());
}

#[test]
fn an_open_menu_and_find_follow_a_reload() {
    let mut explorer = wide();
    explorer.press("/zebed").hides("zebedee");
    explorer.reload(&SAMPLE.replace("\"rick\"", "\"zebedee\""));
    explorer
        .press("<enter>")
        .shows("zebedee can")
        .press("fpersonn")
        .shows("Nothing matches");
    explorer.reload(&SAMPLE.replace("\"Employee\"", "\"Personnel\""));
    explorer.press("<enter>").shows("Salary");
}

#[test]
fn swapping_two_views_marks_nothing() {
    let start = Start::at_first_cell(Sources::default(), loaded(TWO_VIEWS));
    let swapped = TWO_VIEWS.replace(r#"["Desk", "Phone"]"#, r#"["Phone", "Desk"]"#);
    let mut explorer = TestExplorer::new(start, 160, 45);
    explorer
        .press("v")
        .reload(&swapped)
        .shows("view Phone")
        .hides("▲")
        .hides("▼");
}

#[test]
fn a_save_waits_for_a_file_that_a_reload_has_missed() {
    for comes_back in [true, false] {
        let mut edited = EditedFolder::new();
        let extra = edited.folder.path().join("extra.json");
        let users = r#"{"users": [{"login": "temp", "license": "read"}]}"#;
        fs::write(&extra, users).unwrap();
        edited.reload();
        fs::remove_file(&extra).unwrap();
        edited.reload();
        edited
            .reload()
            .press("s")
            .shows("Not saved: 1 source file gone")
            .shows("extra.json");
        assert_eq!(edited.order_text(), ORDER);

        if comes_back {
            fs::write(&extra, users).unwrap();
            edited.explorer.press("<enter>s");
        } else {
            edited.explorer.press("on purpose<enter>");
        }
        assert_eq!(edited.order_text(), order_with("view"));
    }
}

#[test]
fn a_revocation_is_not_saved_over() {
    let mut edited = EditedFolder::new();
    fs::write(&edited.order, order_with("view")).unwrap();
    edited.reload().hides("WHAT-IF");
    fs::write(&edited.order, ORDER).unwrap();

    edited
        .reload()
        .press("s")
        .shows("Keep theirs: Staff: View to none");
    assert_eq!(edited.order_text(), ORDER);
    edited.explorer.press("keep mine<enter>s");
    assert_eq!(edited.order_text(), order_with("view"));
}

#[test]
fn a_source_change_is_told_without_the_edits() {
    for more_keys in ["", "x"] {
        let mut edited = EditedFolder::new();
        edited.explorer.press(more_keys);
        fs::write(&edited.order, order_with("change")).unwrap();
        edited
            .reload()
            .shows("Source changed: Staff: none to Change");

        let session = &edited.explorer.headless.app.session;
        let marks = session.marks().unwrap();
        assert!(marks.before.forms == loaded_with_rest(ORDER).forms);
        assert!(*marks.after_or(session.model()) == session.loaded().model);
    }
}

fn loaded_with_rest(order: &str) -> Model {
    let files = [
        ("order.json", order.as_bytes()),
        ("rest.json", REST.as_bytes()),
    ];
    load_files(&files).unwrap().model
}

#[test]
fn a_step_that_lands_parked_gets_no_all_clear() {
    let parked = "1 edit parked, not applied";
    for (before, after) in [("U", "R"), ("s", "U")] {
        let mut edited = EditedFolder::new();
        edited.explorer.press(before);
        fs::write(&edited.order, order_with("change")).unwrap();
        edited
            .reload()
            .press(after)
            .shows(parked)
            .hides("nobody's access");
    }

    let edited = EditedFolder::new();
    let steps = edited.explorer.headless.app.session.pending_steps();
    fs::write(&edited.order, order_with("change")).unwrap();
    let mut later = TestExplorer::new(start_on_file(edited.folder.path()), 160, 45);
    let app = &mut later.headless.app;
    app.session.recover(steps, app.clock.now);
    later.press("G").shows("Recovered 1 edit").shows(parked);
}

#[test]
fn taking_back_a_saved_edit_can_be_undone_after_another_edit() {
    let mut edited = EditedFolder::new();
    edited
        .explorer
        .press("sU")
        .shows("R redoes")
        .hides("U undoes");
    edited
        .explorer
        .press("elicence<enter>floating<enter>")
        .shows("2 unsaved edits");
    edited.explorer.press("UU").hides("WHAT-IF");
}

#[test]
fn edits_that_end_at_their_value_are_no_conflict() {
    let mut edited = EditedFolder::new();
    edited.explorer.press("x").shows("2 unsaved edits");
    fs::write(&edited.order, order_with("change")).unwrap();
    edited.reload().hides("PARKED").hides("WHAT-IF");

    fs::write(&edited.order, ORDER).unwrap();
    edited.reload().shows("PARKED 2 edits").hides("WHAT-IF");
}

#[test]
fn the_cursor_returns_with_its_form_unless_it_was_moved() {
    for (keys, form) in [("", "Order"), ("G", "Zone")] {
        let mut edited = EditedFolder::new();
        fs::remove_file(&edited.order).unwrap();
        edited.reload().press(keys);
        fs::write(&edited.order, ORDER).unwrap();

        let navigator = &edited.reload().headless.app.navigator;
        assert_eq!(navigator.selection().form, Name::from(form));
        assert_ne!(navigator.screen().focus().row(), Some(GridRow::Form));
    }
}

#[test]
fn a_saved_what_if_does_not_pass_for_the_truth() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.json");
    wide()
        .go_to("rick", "internal cost")
        .press("xs")
        .enter_path(&path)
        .shows("● what-if file");

    let report = folder.path().join("grid.html");
    let mut later = TestExplorer::new(start_on_file(&path), 160, 45);
    later.shows("● what-if file").hides("● live");
    later
        .press("ohtml<enter>")
        .enter_path(&report)
        .press("<enter>");
    assert_has(
        &fs::read_to_string(report).unwrap(),
        "this what-if model file",
    );
}

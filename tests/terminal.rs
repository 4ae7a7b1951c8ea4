//! The explorer in a pseudo-terminal.

#![cfg(unix)]

mod support;

use std::fs;

use rustix::process::Signal;
use support::pty::{COLUMNS, ROWS, Terminal};
use support::{BINARY, Folder, SAMPLE, assert_has, replaced, words};
use vt100::Color;

const CTRL_C: &str = "\x03";
const CTRL_Z: &str = "\x1a";

/// The summary of the cell on which the sample opens.
const DENIAL: &str = "rick cannot see Internal Cost";

/// The explorer on the bundled sample, once it has drawn its first cell.
fn on_sample() -> Terminal {
    let mut terminal = Terminal::fieldlens(&[]);
    terminal.shows(DENIAL);
    terminal
}

/// The explorer on a copy of the sample, at the same cell.
fn on_copy(source: &str) -> Terminal {
    let line = format!("'{source}' --form ticket --user rick --field 911");
    let mut terminal = Terminal::fieldlens(&words(&line));
    terminal.shows(DENIAL);
    terminal
}

/// The sample with the grant that lifts the denial.
fn sample_with_grant() -> String {
    replaced(
        SAMPLE,
        r#"{"role:Insider": "view","#,
        r#"{"Browser": "view", "role:Insider": "view","#,
    )
}

#[test]
fn it_starts_on_the_sample_and_gives_the_terminal_back() {
    for quit in ["q", CTRL_C] {
        let mut terminal = on_sample();
        terminal.shows("invented data");
        assert!(terminal.screen().alternate_screen());

        terminal.press(quit);
        assert_eq!(terminal.exit_status(), 0);
        terminal.assert_restored();
    }
}

#[test]
fn several_forms_open_on_the_whole_server_unless_a_flag_needs_a_form() {
    let folder = Folder::new();
    let path = folder.write("model.json", SAMPLE);
    let mut terminal = Terminal::fieldlens(&[&path, "--user", "rick"]);
    terminal
        .shows("whole server")
        .shows("[-")
        .shows("2 open 13/8");
    terminal.press("jjj\r").shows("rick can open Ticket");
    terminal.shows("(form)").press("W").shows("[Visible 10?/4?");

    for flags in [
        "--form ticket",
        "--field 911",
        "--op submit",
        "--view mobile",
    ] {
        Terminal::fieldlens(&words(&format!("'{path}' {flags}"))).shows("(form)");
    }
    let one_form = folder.write("one.json", r#"{"forms": [{"name": "Only"}]}"#);
    Terminal::fieldlens(&[&one_form]).shows("(form)");
}

#[test]
fn a_signal_gives_the_terminal_back_and_lists_the_unsaved_edits() {
    for signal in [Signal::TERM, Signal::HUP] {
        let mut terminal = on_sample();
        terminal.press("x").shows("WHAT-IF");

        terminal.signal(signal);
        assert_eq!(terminal.exit_status(), 2);
        terminal.shows("not saved: role Observer: none to View on Internal");
        terminal.assert_restored();
    }
}

#[test]
fn ctrl_z_suspends_and_fg_resumes() {
    let mut shell = Terminal::run("sh", &["-i"], &[("PS1", "ready> "), ("ENV", "")]);
    shell.shows("ready> ");
    shell.press(&format!("'{BINARY}'\r")).shows(DENIAL);

    shell.press(CTRL_Z).shows("Stopped");
    assert!(!shell.screen().alternate_screen());

    shell.press("fg\r").shows(DENIAL);
    shell.press("k").shows("rick cannot see the panel Internal");
    assert!(shell.screen().alternate_screen());
    shell.press("q").until(|screen| !screen.alternate_screen());
}

#[test]
fn without_colour_the_cursor_is_still_reversed() {
    let mut terminal = Terminal::run(BINARY, &[], &[("NO_COLOR", "1")]);
    let screen = terminal.shows("q quit").screen();

    let mut reversed = String::new();
    for row in 0..ROWS.get() {
        for column in 0..COLUMNS.get() {
            let cell = screen.cell(row, column).unwrap();
            assert_eq!(cell.fgcolor(), Color::Default);
            if cell.inverse() {
                reversed.push_str(cell.contents());
            }
        }
    }
    assert_eq!(reversed, "[-       ]");
}

#[test]
fn copying_sends_osc_52() {
    let mut terminal = on_sample();
    terminal.press("y").shows("Copied");
    // The text starts with "Ticket: r", which this is in Base64.
    assert_has(&terminal.output(), "\x1b]52;c;VGlja2V0OiBy");
}

#[test]
fn the_grid_follows_a_file_however_it_is_saved() {
    let folder = Folder::new();
    let path = folder.write("model.json", SAMPLE);
    let mut terminal = on_copy(&path);

    // A watch on the file itself would not outlive the first rename.
    for _ in 0..2 {
        let replacement = folder.write("model.json.new", sample_with_grant());
        fs::rename(replacement, &path).unwrap();
        terminal.shows("[View▲");
        fs::write(&path, SAMPLE).unwrap();
        terminal.shows("[-▼");
    }

    fs::write(&path, &SAMPLE[..900]).unwrap();
    terminal.shows("the file is cut off").shows(DENIAL);
    fs::remove_file(&path).unwrap();
    terminal.shows("no such file").shows("Error");

    fs::write(&path, sample_with_grant()).unwrap();
    terminal.shows("[View▲");
    terminal.until(|screen| !screen.contents().contains("Error"));
}

#[test]
fn in_a_folder_a_new_file_counts_and_an_emptied_one_is_an_error() {
    let folder = Folder::new();
    folder.write("a.json", SAMPLE);
    let mut terminal = on_copy(&folder.path(""));

    let rick_in_finance = r#"{"users": [{"login": "rick", "groups": ["Finance"]}]}"#;
    folder.write("b.json", rick_in_finance);
    terminal.shows("[View+▲");

    folder.write("b.json", "");
    terminal.shows("the file is empty").shows("[View+▲");
}

#[test]
fn a_second_explorer_shows_what_the_first_saves() {
    let folder = Folder::new();
    let path = folder.path("saved.json");
    let mut first = on_sample();
    first.press("x").shows("WHAT-IF");
    first.press("s").shows("Save as");
    first.press(&format!("{path}\r")).shows("Saved 1 edit");

    let mut second = Terminal::fieldlens(&[&path, "--form", "ticket"]);
    second.shows("john can open Ticket");

    first.press("egroups of\rfinance\r").shows("WHAT-IF");
    first.press("s");
    second.shows("Source changed: rick: joins Finance");
    second.press("C").shows("Asset: rick gains View on");
}

/// The explorer on the sample, with `state` as the user's state directory.
fn with_state(state: &str, arguments: &[&str]) -> Terminal {
    Terminal::run(BINARY, arguments, &[("XDG_STATE_HOME", state)])
}

#[test]
fn the_edits_of_a_killed_explorer_come_back() {
    for signal in [Signal::KILL, Signal::HUP] {
        let folder = Folder::new();
        let state = folder.path("state");
        let mut killed = with_state(&state, &[]);
        killed.shows(DENIAL).press("x").shows("WHAT-IF");
        killed.signal(signal);
        killed.exit_status();

        // An explorer that cannot edit neither asks nor removes anything.
        let mut read_only = with_state(&state, &["--read-only"]);
        read_only.shows(DENIAL).press("q");
        assert_eq!(read_only.exit_status(), 0);

        let mut next = with_state(&state, &[]);
        next.shows("An earlier explorer left 1 unsaved edit")
            .press("\r");
        next.shows("WHAT-IF").shows("[View▲").press("qd");
        assert_eq!(next.exit_status(), 0);

        let recovery = folder.path("state/fieldlens/recovery");
        assert_eq!(fs::read_dir(recovery).unwrap().count(), 0);
    }
}

#[test]
fn a_state_directory_that_cannot_be_written_is_announced() {
    let folder = Folder::new();
    let mut terminal = with_state(&folder.write("a file", ""), &[]);
    terminal
        .shows(DENIAL)
        .press("x")
        .shows("WHAT-IF")
        .shows("No recovery file");
}

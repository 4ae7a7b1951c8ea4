//! The explorer in a pseudo-terminal.

#![cfg(unix)]

mod support;

use std::fs;

use rustix::process::Signal;
use support::pty::Terminal;
use support::{BINARY, Folder, SAMPLE, assert_has};

const DENIAL: &str = "rick cannot see Internal Cost";
const AT_DENIAL: [&str; 6] = ["--form", "ticket", "--user", "rick", "--field", "911"];

fn on(source: &str) -> Terminal {
    let mut terminal = Terminal::fieldlens(&[&[source][..], &AT_DENIAL].concat());
    terminal.shows(DENIAL);
    terminal
}

fn with_grant() -> String {
    SAMPLE.replace(
        r#"{"Own Staff": "view","#,
        r#"{"Browser": "view", "Own Staff": "view","#,
    )
}

#[test]
fn it_starts_on_the_sample_and_gives_the_terminal_back() {
    for keys in ["q", "\x03"] {
        let mut terminal = Terminal::fieldlens(&[]);
        assert!(
            terminal
                .shows(DENIAL)
                .shows("invented data")
                .screen()
                .alternate_screen()
        );
        assert_eq!(terminal.press(keys).exit_status(), 0);
        terminal.assert_restored();
    }
}

#[test]
fn a_signal_gives_the_terminal_back_and_lists_the_unsaved_edits() {
    for signal in [Signal::TERM, Signal::HUP] {
        let mut terminal = Terminal::fieldlens(&[]);
        terminal
            .shows(DENIAL)
            .press("x")
            .shows("WHAT-IF")
            .signal(signal);
        assert_eq!(terminal.exit_status(), 2);
        terminal
            .shows("not saved: Browser: none to View on Internal")
            .assert_restored();
    }
}

#[test]
fn ctrl_z_suspends_and_fg_resumes() {
    let mut shell = Terminal::run("sh", &["-i"], &[("PS1", "ready> "), ("ENV", "")]);
    shell
        .shows("ready> ")
        .press(&format!("'{BINARY}'\r"))
        .shows(DENIAL)
        .press("\x1a")
        .shows("Stopped");
    assert!(!shell.screen().alternate_screen());
    shell
        .press("fg\r")
        .shows(DENIAL)
        .press("k")
        .shows("rick cannot see the panel Internal")
        .press("q")
        .until(|screen| !screen.alternate_screen());
}

#[test]
fn without_colour_the_cursor_is_still_reversed() {
    let mut terminal = Terminal::run(BINARY, &[], &[("NO_COLOR", "1")]);
    let screen = terminal.shows("q quit").screen();
    let cells: Vec<_> = (0..40)
        .flat_map(|row| (0..160).map(move |column| (row, column)))
        .filter_map(|(row, column)| screen.cell(row, column))
        .collect();
    assert_eq!(
        cells
            .iter()
            .filter(|cell| cell.inverse())
            .map(|cell| cell.contents())
            .collect::<String>(),
        "[-       ]"
    );
    assert!(
        cells
            .iter()
            .all(|cell| cell.fgcolor() == vt100::Color::Default)
    );
}

#[test]
fn copying_sends_osc_52() {
    let mut terminal = Terminal::fieldlens(&[]);
    // "Ticket: r" in Base64.
    assert_has(
        &terminal.shows(DENIAL).press("y").shows("Copied").output(),
        "\x1b]52;c;VGlja2V0OiBy",
    );
}

#[test]
fn the_grid_follows_a_file_however_it_is_saved() {
    let folder = Folder::new();
    let path = folder.write("model.json", SAMPLE);
    let mut terminal = on(&path);
    for _ in 0..2 {
        fs::rename(folder.write("model.json.new", with_grant()), &path).unwrap();
        terminal.shows("[View▲");
        fs::write(&path, SAMPLE).unwrap();
        terminal.shows("[-▼");
    }
    fs::write(&path, &SAMPLE[..900]).unwrap();
    terminal.shows("the file is cut off").shows(DENIAL);
    fs::remove_file(&path).unwrap();
    terminal.shows("no such file");
    fs::write(&path, with_grant()).unwrap();
    terminal
        .shows("[View▲")
        .until(|screen| !screen.contents().contains("Error"));
}

#[test]
fn in_a_folder_a_new_file_counts_and_an_emptied_one_is_an_error() {
    let folder = Folder::new();
    folder.write("a.json", SAMPLE);
    let mut terminal = on(&folder.path(""));
    folder.write(
        "b.json",
        r#"{"users": [{"login": "rick", "groups": ["Finance"]}]}"#,
    );
    terminal.shows("[View+▲");
    folder.write("b.json", "");
    terminal.shows("the file is empty").shows("[View+▲");
}

#[test]
fn a_second_explorer_shows_what_the_first_saves() {
    let folder = Folder::new();
    let path = folder.path("saved.json");
    let mut first = Terminal::fieldlens(&[]);
    first
        .shows(DENIAL)
        .press("x")
        .shows("WHAT-IF")
        .press("s")
        .shows("Save as")
        .press(&format!("{path}\r"))
        .shows("Saved 1 edit");
    let mut second = Terminal::fieldlens(&[&path]);
    second.shows("john can open Ticket");
    first
        .press("egroups of\rfinance\r")
        .shows("WHAT-IF")
        .press("s");
    second
        .shows("Source changed: rick: joins Finance")
        .press("C")
        .shows("Asset: rick gains View on");
}

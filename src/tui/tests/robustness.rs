//! Odd terminals and odd text: every size, wide characters, control characters and ASCII alone.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use rayon::prelude::*;

use super::explorer::{SAMPLE, TestExplorer, loaded, narrow, start_with, workshop};
use crate::source::Sources;
use crate::support::text;
use crate::tui::{Options, Start, layout};

/// Keys that lead from the first screen to each kind of view, and words that prove it was reached.
const VIEWS: [(&str, &str); 32] = [
    ("", "│ Field │"),
    ("t", "│ User │"),
    ("n", "submitting new requests"),
    ("b=", "Public"),
    ("<tab>", "✓ Account enabled"),
    ("Fuser<enter>nobody<enter>", "nobody"),
    ("/related<enter><enter>", "(table) · as"),
    ("/tabs<enter><enter>", "(holder) · as"),
    ("/invoice<enter><enter>", "(pool) · as"),
    ("jji", "Stored list"),
    ("i", "Stored list"),
    ("w", "Active links"),
    ("wj<enter>", "Set Fields"),
    ("#llGx", "▲ gained"),
    ("#t=$", "V View"),
    ("#=G$", "×"),
    ("u", "Fixed licence"),
    ("/role agent<enter>", "> role Agent"),
    ("/1008<enter>", "Finance · ID 1008"),
    ("c<enter>", "john and alice"),
    ("a", "2 errors"),
    ("llGxC", "> changes"),
    ("llGxE", "in none of the sources"),
    ("llGxq", "Quit with"),
    ("!", "Read: 6 forms"),
    ("?", "> help"),
    ("/cost", "Find a user"),
    ("/ARERR 330 field 911", "Error 330 on Ticket"),
    ("/ARERR 330 field 911<enter>", "Error 330"),
    ("jjX", "fixes take all access away"),
    ("TG$", "who sees which request"),
    ("rtype<enter>maria", "A request's values"),
];

/// The same for a form with labels, folded fields and cells that the screen cuts down.
const WORKSHOP_VIEWS: [(&str, &str); 6] = [
    ("/serial<enter>", "[Change† ]"),
    ("t", "fields folded"),
    (".G", "· 15 fields"),
    ("p", "[screen]"),
    ("p/parts used<enter><enter>", "no column"),
    ("pp/billing<enter><enter>", "[API]"),
];

/// Every tiny size, those around the switch to the wide layout, and last the one to start at.
fn sizes() -> Vec<(u16, u16)> {
    let mut sizes = Vec::new();
    for width in 0..=30 {
        for height in 0..=12 {
            sizes.push((width, height));
        }
    }
    sizes.extend([(119, 13), (120, 5), (160, 45), (300, 80), (80, 24)]);
    sizes
}

/// Whether the corners and sides of `pane` are all there. Text that runs over its edge breaks them.
fn has_whole_border(buffer: &Buffer, pane: Rect) -> bool {
    if pane.width < 2 || pane.height < 2 {
        return true;
    }
    (pane.top()..pane.bottom()).all(|y| {
        let expected = if y == pane.top() {
            ["┌", "┐"]
        } else if y == pane.bottom() - 1 {
            ["└", "┘"]
        } else {
            ["│", "│"]
        };
        [pane.left(), pane.right() - 1].map(|x| buffer[(x, y)].symbol()) == expected
    })
}

/// The open dialog, from where every dialog starts down to its bottom left corner.
fn find_dialog(buffer: &Buffer) -> Rect {
    let mut pane = layout::dialog(buffer.area, usize::MAX);
    if !pane.is_empty() {
        let mut lines = pane.top()..pane.bottom();
        if let Some(bottom) = lines.find(|&y| buffer[(pane.x, y)].symbol() == "└") {
            pane.height = bottom - pane.y + 1;
        }
    }
    pane
}

/// What is wrong with the frame on screen, if anything is.
fn drawing_fault(explorer: &TestExplorer) -> Option<&'static str> {
    let app = &explorer.headless.app;
    let buffer = explorer.buffer();
    if app.dialogs.is_open() {
        let is_whole = has_whole_border(buffer, find_dialog(buffer));
        return (!is_whole).then_some("the dialog's border is broken");
    }

    let areas = app.areas_below(&app.banner_lines());
    if !has_whole_border(buffer, areas.main) || !has_whole_border(buffer, areas.why) {
        return Some("a pane's border is broken");
    }

    // A grid needs a line for its headings, and a few columns for its labels.
    let inside = layout::inside(areas.main);
    let has_room = inside.height >= 2 && inside.width >= 4;
    let screen = app.navigator.screen();
    let is_grid =
        screen.as_grid().is_some() || screen.is_request_grid() || screen.as_overview().is_some();
    let has_cursor = is_grid && screen.focus().topic.is_some();
    let mut cells = inside.positions().map(|position| &buffer[position]);
    if has_cursor && has_room && !cells.any(|cell| cell.modifier.contains(Modifier::REVERSED)) {
        return Some("the cursor is out of sight");
    }
    None
}

fn footer(explorer: &TestExplorer) -> String {
    explorer.screen().lines().last().unwrap().to_owned()
}

pub(super) fn assert_draws_at_every_size(mut explorer: TestExplorer, keys: &str, proof: &str) {
    explorer.press(keys).shows(proof);
    let first_footer = footer(&explorer);

    for (width, height) in sizes() {
        explorer.resize(width, height);
        if let Some(fault) = drawing_fault(&explorer) {
            panic!("{keys} at {width}x{height}: {fault}\n{}", explorer.screen());
        }
    }
    assert_eq!(footer(&explorer), first_footer, "{keys}");
}

#[test]
fn every_view_draws_at_every_size_and_is_whole_again_afterwards() {
    VIEWS.par_iter().for_each(|(keys, proof)| {
        assert_draws_at_every_size(narrow(), keys, proof);
    });
}

#[test]
fn labels_marks_and_perspectives_draw_at_every_size() {
    WORKSHOP_VIEWS.par_iter().for_each(|(keys, proof)| {
        assert_draws_at_every_size(workshop(80, 24), keys, proof);
    });
}

/// The screen column at which `word` starts in `line`.
fn column_of(word: &str, line: &str) -> usize {
    text::width(&line[..line.find(word).unwrap()])
}

#[test]
fn a_models_text_stays_text_and_wide_characters_keep_the_columns_straight() {
    let json = SAMPLE
        .replace("\"alice\"", "\"田中さん\"")
        .replace("\"Status\"", r#""状態\u001b[2J\u202e""#);
    let start = Start::at_first_cell(Sources::default(), loaded(&json));
    let mut explorer = TestExplorer::new(start, 140, 24);
    explorer.press("jjl").shows("状態\\u{1b}[2J\\u{202e}");

    let screen = explorer.screen();
    assert!(!screen.contains(['\x1b', '\u{202e}']));

    let lines: Vec<_> = screen.lines().collect();
    assert_eq!(
        column_of("rick", lines[2]),
        column_of("View+     Change?", lines[5])
    );
    for line in &lines[1..23] {
        assert_eq!(text::width(line), 140, "{screen}");
    }
}

#[test]
fn ascii_mode_draws_nothing_else() {
    let options = Options {
        ascii: true,
        ..Options::default()
    };
    for (keys, _) in VIEWS {
        let mut explorer = TestExplorer::new(start_with(options), 80, 24);
        let screen = explorer.press(keys).screen();
        assert!(screen.is_ascii() && !screen.contains("??"), "{screen}");
    }
}

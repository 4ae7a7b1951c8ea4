//! The form as one user sees it, by keys and by the mouse.

use crossterm::event::{MouseButton, MouseEventKind};
use insta::assert_snapshot;
use ratatui::style::Color;
use serde_json::{Value, json};

use super::explorer::{TestExplorer, loaded, narrow, workshop};
use super::robustness::assert_draws_at_every_size;
use crate::report::Palette;
use crate::source::Sources;
use crate::support::text;
use crate::testing::assert_has;
use crate::tui::{Options, Start};

const LIBRARY: &str = include_str!("library.json");

fn start_on(json: &str) -> Start {
    Start::at_first_cell(Sources::default(), loaded(json))
}

/// The grid of the form Loan at 80x24, on lena. After her come sam, mia and guest.
fn library() -> TestExplorer {
    let mut explorer = TestExplorer::new(start_on(LIBRARY), 80, 24);
    explorer.press("floan<enter>");
    explorer
}

/// A sketch of one form that is open to all, with these fields.
fn sketch_of(mut fields: Vec<Value>) -> TestExplorer {
    for field in &mut fields {
        let holds_data = field.get("kind").is_none();
        field["permissions"] = json!({ "Public": if holds_data { "change" } else { "view" } });
    }
    let model = json!({
        "version": 1,
        "users": [{ "login": "ann", "license": "fixed" }],
        "forms": [{
            "name": "Plain", "type": "display_only", "permissions": { "Public": "visible" },
            "fields": fields,
        }],
    });
    let mut explorer = TestExplorer::new(start_on(&model.to_string()), 80, 24);
    explorer.press("S");
    explorer
}

fn boxed(id: u32, name: &str, bounds: [i32; 4]) -> Value {
    json!({ "id": id, "name": name, "display": { "*": { "box": bounds } } })
}

/// The column and the line of the cell in which `words` first start.
fn place_of(explorer: &TestExplorer, words: &str) -> (u16, u16) {
    for (y, line) in explorer.screen().lines().enumerate() {
        if let Some((before, _)) = line.split_once(words) {
            return (text::width(before) as u16, y as u16);
        }
    }
    panic!("no {words} in\n{}", explorer.screen());
}

fn click_on(explorer: &mut TestExplorer, words: &str) {
    let (x, y) = place_of(explorer, words);
    explorer.mouse(MouseEventKind::Down(MouseButton::Left), x, y);
}

#[test]
fn every_kind_of_field() {
    assert_snapshot!(library().press("S").screen());
}

#[test]
fn what_is_missing() {
    assert_snapshot!(library().go_to("sam", "shelf").press("Sm").screen());
}

#[test]
fn the_readme_opens_with_the_sample_as_the_program_draws_it() {
    let screen = narrow().go_to("john", "invoice").press("S").screen();
    assert_has(include_str!("../../../README.md"), &screen);
}

#[test]
fn it_opens_at_the_cursor_and_esc_returns_exactly() {
    let mut explorer = library();
    let grid = explorer.go_to("sam", "format").screen();
    explorer.press("S").shows("as sam").shows("›Format");
    assert_eq!(explorer.press("ljm<esc>").screen(), grid);
    assert_eq!(explorer.press("SS").screen(), grid);

    let page = explorer.press("/holds<enter><enter>").screen();
    let sketch = explorer.press("S").shows("› Holds").screen();
    explorer.press("<enter>").shows("Holds (table) · as sam");
    assert_eq!(explorer.press("<esc>").screen(), sketch);
    assert_eq!(explorer.press("<esc>").screen(), page);
}

#[test]
fn fields_stay_in_their_places_from_one_user_to_the_next() {
    let mut explorer = library();
    explorer.press("S").shows("Shelf [").shows("Fees");
    let places = ["Card PIN", "Scans", "( More )"].map(|words| place_of(&explorer, words));

    explorer
        .press("l")
        .shows("as sam")
        .hides("Shelf")
        .hides("Fees");
    let after = ["Card PIN", "Scans", "( More )"].map(|words| place_of(&explorer, words));
    assert_eq!(after, places);
    explorer.shows("│ blank │").shows("4 fields not shown");
}

#[test]
fn a_column_without_its_source_keeps_its_heading() {
    let mut explorer = library();
    explorer.press("S").shows("│ ░░░░░░░░ ░░░░░░░░ │");
    explorer
        .press("l")
        .shows("│ Who Phone │")
        .shows("│ ░░░░░░░░ │");
}

#[test]
fn the_cursor_stays_on_a_field_that_the_next_user_lacks() {
    let mut explorer = library();
    explorer.go_to("lena", "shelf").press("Sl");
    explorer
        .shows("›✗Shelf not shown")
        .shows("sam cannot see Shelf");
    explorer.press("k").shows("› Title").hides("Shelf");
    explorer.press("j").shows("›Format");
}

#[test]
fn the_why_pane_gives_the_screen_answer_whatever_the_grid_shows() {
    let mut explorer = library();
    explorer.go_to("lena", "borrower").press("ppS");
    explorer.shows("[screen]").shows("! Display");
    explorer.press("p").shows("always of the screen");
    explorer.press("fhold<enter>").shows("Hold · as lena");
    explorer.press("<esc>").shows("[API]");
}

#[test]
fn tabs_open_by_space_enter_find_and_a_click() {
    let mut explorer = library();
    explorer.press("S ").shows("Fine [").hides("Title");
    explorer.press("k").shows("› Item").shows("Fine [");
    explorer.press("<enter>").shows("Title [");
    explorer.press("/fine<enter>").shows("› Fine [");
    click_on(&mut explorer, "Item");
    explorer.shows("Title [").shows("> sketch");
    explorer.press("l ").shows("There is no other tab here.");
}

#[test]
fn a_request_fills_in_its_values_but_never_a_masked_one() {
    let mut explorer = library();
    explorer.press("SrL-17<enter>").shows("request L-17");
    explorer.shows("Loan L-17 ·").shows("Borrower sam ·");
    explorer.shows("Card PIN [ *** ]").hides("4711");
    explorer.press("n").shows("new request").hides("L-17");
}

#[test]
fn a_user_who_gets_no_form_or_no_request_is_told_so() {
    let mut explorer = library();
    explorer
        .press("Sh")
        .shows("guest cannot open this form.")
        .hides("Borrower");
    explorer
        .press("m")
        .shows("✗Borrower")
        .shows("Note: guest cannot open this form.");
    explorer
        .press("mh")
        .shows("mia sees some requests only.")
        .shows("a request they can see")
        .shows("Borrower")
        .hides("?Borrower");
    explorer
        .press("rL-17<enter>")
        .shows("mia cannot see this request.");
    explorer
        .shows("mia cannot see Request ID")
        .hides("Borrower");
}

#[test]
fn what_the_view_shows_to_nobody_is_not_counted_as_lacking() {
    let hidden = json!({ "id": 902, "name": "zFlag", "display": { "*": { "hidden": true } } });
    let elsewhere = json!({ "id": 903, "name": "zOther", "display": {} });
    sketch_of(vec![boxed(901, "One", [0, 0, 300, 21]), hidden, elsewhere]).hides("not shown");
}

#[test]
fn only_the_fields_near_the_cursor_are_evaluated() {
    let mut fields = Vec::new();
    for row in 0..500 {
        let bounds = [0, row * 24, 300, row * 24 + 21];
        fields.push(boxed(900 + row as u32, &format!("Line {row}"), bounds));
    }
    let mut explorer = sketch_of(fields);
    explorer.press("j<pgdn>G").shows("› Line 499");
    let sketch = explorer.headless.app.navigator.screen().as_sketch();
    assert!(sketch.unwrap().evaluated_count() < 60);
}

#[test]
fn a_refused_save_leaves_the_boxes_and_is_noted() {
    let mut explorer = narrow();
    explorer.press("/alice<enter>S").shows("Summary [");
    explorer.shows("Note: alice cannot save: every save is refused (error ");
    explorer.press("h").hides("Note:");

    let mut explorer = workshop(80, 24);
    explorer.press("Sv").shows("Serial [");
    explorer.shows("fred cannot save: this view has Save turned off.");
    explorer.press("n").shows("fred cannot submit: this view");
}

#[test]
fn a_new_request_says_who_cannot_submit_it() {
    let mut explorer = narrow();
    explorer.press("Sn").hides("Note:");
    explorer
        .press("/omar<enter>")
        .shows("omar cannot submit: Priority is required");
}

#[test]
fn left_and_right_follow_the_users_through_a_reload() {
    let renamed = LIBRARY.replace(r#""login": "sam""#, r#""login": "tim""#);
    for keys in ["S", "/holds<enter><enter>", "/holds<enter>S<enter>"] {
        let mut explorer = library();
        explorer.press(keys).reload(&renamed);
        explorer.press("l").shows("as tim");
        explorer.reload(LIBRARY).press("l").shows("as lena");
        explorer.press("l").shows("as sam");
    }

    let mut explorer = library();
    explorer.press("=S").reload(&renamed);
    explorer.press("l").shows("as mia");
}

#[test]
fn a_tab_that_the_user_lacks_does_not_cover_their_own() {
    let mut explorer = library();
    explorer.go_to("sam", "fine").press("S");
    explorer.shows("›✗Fees").shows("Title [");
    explorer.shows("Fine is on a tab that sam does not get; m shows it.");
    explorer.press("m").shows("›✗Fine").hides("Title [");
    explorer.press("m").shows("Title [");
    explorer.press("h").shows("› Fine [").hides("Note:");
    explorer.press("lj").hides("Fees").hides("Note:");
}

#[test]
fn a_perspective_chosen_on_a_page_leaves_the_sketch_below_it_alone() {
    let mut explorer = library();
    explorer.press("S<enter>p").shows("[API]");
    explorer.press("<esc>").shows("> sketch [screen]");
}

#[test]
fn another_view_has_its_own_fields() {
    let mut explorer = library();
    explorer.press("Sv").shows("view Kiosk").hides("Borrower");
    explorer
        .shows("› Barcode [")
        .shows("The layout is not known.");
}

#[test]
fn an_edit_and_a_reload_show_at_once_and_the_cursor_keeps_its_field() {
    let mut explorer = library();
    explorer.go_to("sam", "shelf").press("S").shows("›✗Shelf");
    explorer.press("x").shows("› Shelf");
    explorer.press("U").shows("›✗Shelf");
    explorer
        .reload(&LIBRARY.replace("Shelf", "Stack"))
        .shows("›✗Stack");
    explorer
        .reload(&LIBRARY.replace("822", "829"))
        .shows("› Loan");
}

#[test]
fn fields_without_boxes_fill_two_columns_in_source_order() {
    let mut explorer = sketch_of(vec![
        json!({ "id": 904, "name": "One" }),
        boxed(903, "Two", [0, 0, 0, 0]),
        boxed(902, "Three", [40, 40, 40, 40]),
        json!({ "id": 901, "name": "Four" }),
        json!({ "id": 905, "name": "Print", "kind": "button", "display": { "*": { "style": "menu_item" } } }),
    ]);
    explorer.shows("│ < Print > │\n│› One [ ] Three [ ] │\n│ Two [ ] Four [ ] │");
    explorer.shows("The layout is not known.");
}

#[test]
fn columns_that_do_not_fit_go_below_with_their_labels_whole() {
    let mut fields = Vec::new();
    for column in 0..4 {
        let left = column * 300;
        let name = format!("Quite a long label {column}");
        fields.push(boxed(900 + column as u32, &name, [left, 0, left + 280, 21]));
    }
    let mut explorer = sketch_of(fields);
    explorer.shows("label 0 [ ] Quite a long label 1 [ ] │\n│ Quite a long label 2 [ ] Quite");
    explorer.resize(200, 24);
    explorer.shows("label 1 [ ] Quite a long label 2");
}

#[test]
fn the_grid_lists_the_fields_in_the_order_of_the_sketch() {
    let across = json!({ "*": { "hidden": true, "box": [0, 10, 700, 40] } });
    let mut explorer = sketch_of(vec![
        boxed(901, "Third", [320, 0, 600, 21]),
        boxed(902, "Second", [0, 36, 300, 57]),
        boxed(903, "Fourth", [320, 24, 600, 45]),
        boxed(904, "First", [0, 12, 300, 33]),
        json!({ "id": 905, "name": "zFlag", "display": across }),
    ]);
    let names = ["First", "Second", "Third", "Fourth"];
    for name in names {
        explorer.shows(&format!("can change {name}")).press("j");
    }
    explorer.press("<esc>");
    for name in names {
        explorer.press("j").shows(&format!("can change {name}"));
    }
}

#[test]
fn a_field_without_a_label_is_set_apart_where_the_view_gives_every_label() {
    let labelled = json!({ "id": 901, "name": "Town", "display": { "*": { "label": "Town" } } });
    let bare = json!({ "id": 902, "name": "zTmp" });
    sketch_of(vec![labelled, bare.clone()])
        .shows("{zTmp} [")
        .shows("{ } no label");
    sketch_of(vec![bare]).shows("› zTmp [").hides("no label");
}

#[test]
fn radio_buttons_without_room_for_a_word_are_a_menu() {
    let mut explorer = sketch_of(vec![json!({
        "id": 901, "name": "Kind", "options": { "0": "Quite a long choice", "1": "Other" },
        "display": { "*": { "style": "radio" } },
    })]);
    explorer.shows("[ ○ Quite a long choice").resize(30, 24);
    explorer.shows("Kind [ ▾]");
}

/// A container of this kind, with `count` fields of the kind `inner` in it.
fn container_of(kind: &str, inner: &str, count: u32) -> TestExplorer {
    let mut fields = vec![json!({ "id": 900, "name": "Outer", "kind": kind })];
    for number in 1..=count {
        let name = format!("N{number} of a long name");
        fields.push(json!({ "id": 900 + number, "name": name, "kind": inner, "parent": 900 }));
    }
    sketch_of(fields)
}

#[test]
fn headings_are_cut_before_columns_wrap_and_wrapped_ones_are_announced() {
    let mut explorer = container_of("table", "column", 7);
    assert_eq!(place_of(&explorer, "N7 ").1, place_of(&explorer, "N1 ").1);
    explorer.hides("more columns");
    container_of("table", "column", 12).shows("more columns:");
}

#[test]
fn many_tabs_take_two_lines_and_the_open_one_stays_whole() {
    let mut explorer = container_of("panel_holder", "panel", 11);
    explorer.shows("┤›N1 of a long name ├");
    assert_eq!(
        place_of(&explorer, "N11 ").1,
        place_of(&explorer, "N1 ").1 + 1
    );
}

#[test]
fn a_wrapped_toolbar_keeps_off_the_next_field_and_so_does_the_cursor() {
    let mut fields = vec![boxed(920, "Filter", [400, 0, 600, 21])];
    for number in 0..5 {
        let left = number * 25;
        let mut button = boxed(
            900 + number as u32,
            &format!("Long tool {number}"),
            [left, 0, left + 24, 21],
        );
        button["kind"] = json!("button");
        fields.push(button);
    }
    let mut explorer = sketch_of(fields);
    explorer.shows("│ ( Long tool 4 ) │");
    explorer.press("gj").shows("0 ) ›( Long tool 1 )");
}

#[test]
fn a_narrow_title_keeps_the_form_and_a_cut_sentence_says_so() {
    let mut explorer = library();
    explorer.press("S").resize(42, 14);
    explorer.shows("┌ Loan · as lena").resize(30, 10);
    explorer.shows("… │\n└");
}

#[test]
fn fields_on_one_spot_never_overlap() {
    let spot = [10, 10, 300, 31];
    let fields = vec![boxed(901, "Under", spot), boxed(902, "Over", spot)];
    sketch_of(fields).shows("│› Under [ ] │\n│ Over [ ] │");
}

#[test]
fn a_long_form_scrolls_with_the_cursor() {
    let mut fields = Vec::new();
    for row in 0..60 {
        let bounds = [0, row * 24, 300, row * 24 + 21];
        fields.push(boxed(900 + row as u32, &format!("Line {row:02}"), bounds));
    }
    let mut explorer = sketch_of(fields);
    explorer.shows("› Line 00").shows("↓ ┘");
    explorer.press("<pgdn>").shows("› Line 14").shows("↑↓ ┘");
    explorer.press("G").shows("› Line 59").shows("↑ ┘");
    explorer.press("<pgup>").shows("› Line 45");
    explorer
        .mouse(MouseEventKind::ScrollUp, 5, 5)
        .shows("› Line 42");
    click_on(&mut explorer, "Line 44");
    explorer.shows("› Line 44").press("g").shows("› Line 00");
}

#[test]
fn odd_labels_and_boxes_keep_the_columns_straight() {
    let mut explorer = sketch_of(vec![
        boxed(901, "氏名", [0, 0, 300, 21]),
        boxed(902, "a\u{1b}[2Jb", [0, 24, 300, 45]),
        boxed(903, "Vast", [i32::MIN, 100, i32::MAX, i32::MAX]),
    ]);
    explorer.shows("a\\u{1b}[2Jb [").shows("Vast [");
    let screen = explorer.screen();
    let line = screen.lines().find(|line| line.contains("› 氏名")).unwrap();
    let (before_input, _) = line.split_once('[').unwrap();
    let (x, _) = place_of(&explorer, "b [");
    assert_eq!(text::width(before_input), usize::from(x) + 2);
}

#[test]
fn the_deepest_field_of_a_deep_nest_is_still_drawn() {
    let mut fields = vec![json!({ "id": 1000, "name": "Outermost", "kind": "panel_holder" })];
    for id in 1001..1060 {
        let kind = if id % 2 == 0 { "panel_holder" } else { "panel" };
        fields.push(json!({ "id": id, "name": "Level", "kind": kind, "parent": id - 1 }));
    }
    fields.push(json!({ "id": 900, "name": "Core", "parent": 1059 }));
    sketch_of(fields).press("G").shows("› Core [");
}

#[test]
fn ascii_without_colour_keeps_every_distinction() {
    let options = Options {
        ascii: true,
        palette: Palette::NoColor,
        read_only: false,
        is_remote: false,
    };
    let start = Start {
        options,
        ..start_on(LIBRARY)
    };
    let mut explorer = TestExplorer::new(start, 80, 24);
    explorer.press("floan<enter>Slm");
    explorer
        .shows("+| Item |-!Fees -")
        .shows("Borrower .....")
        .shows("[ o Book o Disc ]");
    explorer.shows("( More ) (.Waive.) +Notes not at first");
    assert!(explorer.screen().is_ascii());
    assert!(
        explorer
            .buffer()
            .content
            .iter()
            .all(|cell| cell.fg == Color::Reset)
    );
}

#[test]
fn it_is_drawn_at_every_size() {
    for (keys, proof) in [("S", "Borrower"), ("Slm", "✗Shelf"), ("Sh", "cannot open")] {
        assert_draws_at_every_size(library(), keys, proof);
    }
}

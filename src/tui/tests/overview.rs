//! The whole server: its cells, the ways in and out, and how it fills in.

use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEventKind};
use serde_json::{Value, json};

use super::explorer::{SAMPLE, TestExplorer, loaded, narrow, start_on_sample, workshop};
use super::robustness::assert_draws_at_every_size;
use crate::source::follow::Update;
use crate::source::{Loaded, Sources};
use crate::tui::event::Effect;
use crate::tui::{FirstScreen, Options, Start};

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);
const TITLE: &str = "existing requests · stored fields · any client";

fn on_overview(start: Start, width: u16, height: u16) -> TestExplorer {
    let start = Start {
        first_screen: FirstScreen::Overview,
        ..start
    };
    TestExplorer::new(start, width, height)
}

fn sample(width: u16, height: u16) -> TestExplorer {
    on_overview(start_on_sample(), width, height)
}

fn server(json: &Value) -> TestExplorer {
    let start = Start::at_first_cell(Sources::default(), loaded(&json.to_string()));
    on_overview(start, 160, 45)
}

fn form(name: &str, permissions: Value, on_request_id: Value) -> Value {
    json!({"name": name, "permissions": permissions, "fields": [
        {"id": 1, "name": "Request ID", "permissions": on_request_id},
        {"id": 2, "name": "Submitter", "permissions": {"Public": "view"}},
        {"id": 8, "name": "Summary", "permissions": {"Public": "change"}},
    ]})
}

/// One form of each kind of cell. No source has the roles of Shop.
fn kinds_of_cell() -> Value {
    let open = json!({"Public": "visible"});
    let seen = json!({"Public": "view"});
    let mut unknown = form("Till", json!({"-5": "visible"}), seen.clone());
    unknown["application"] = "Shop".into();
    let mut unknown_fields = form("Stock", open.clone(), json!({"-5": "view"}));
    unknown_fields["application"] = "Shop".into();

    json!({"users": [{"login": "ann", "license": "fixed"}], "forms": [
        form("Closed", json!({}), seen.clone()),
        form("Full", open.clone(), seen.clone()),
        form("Unlisted", json!({"Public": "hidden"}), seen),
        form("Own", open.clone(), json!({"Submitter": "view"})),
        form("Rowless", open.clone(), json!({})),
        {"name": "Dialog", "permissions": open, "fields": []},
        unknown,
        unknown_fields,
    ]})
}

/// Only the last of 300 users can open the last of 200 forms.
fn many_forms_and_users() -> Value {
    let mut users: Vec<_> = (0..300)
        .map(|number| json!({"login": format!("u{number:03}"), "license": "fixed"}))
        .collect();
    users[299]["groups"] = json!(["Staff"]);
    let seen = json!({"Public": "view"});
    let mut forms: Vec<_> = (0..200)
        .map(|number| {
            form(
                &format!("F{number:03}"),
                json!({"Public": "hidden"}),
                seen.clone(),
            )
        })
        .collect();
    forms[199]["permissions"] = json!({"Staff": "visible"});
    json!({"groups": [{"id": 1001, "name": "Staff"}], "users": users, "forms": forms})
}

#[test]
fn forms_stand_under_their_applications_which_sum_them() {
    sample(80, 24)
        .shows(TITLE)
        .shows("Form Open to │ john alice rick")
        .shows("▾ Help Desk (2) 13 │ 2 open 13/8 2 open 9?/5? 2 open 10?/4?")
        .shows("▾ No application (3) 15 │ 3 open 9?/1 2 open 5?/0 1 open 3?/0")
        .shows("Asset 8 │ Visible 3/0 Hidden 2/0 -")
        .shows("12/5 can view/change ? some requests * maybe more - closed .. counting");
}

#[test]
fn no_kind_of_cell_looks_like_another() {
    let mut explorer = server(&kinds_of_cell());
    let rows = [
        ("Closed 0 │ - │", "Closed 0 │ - │"),
        ("Full 1 │ Visible 3/1 │", "Full 1 │ OC │"),
        ("Unlisted 1 │ Hidden 3/1 │", "Unlisted 1 │ HC │"),
        ("Own 1 │ Visible 3?/1? │", "Own 1 │ Oc │"),
        ("Rowless 1 │ Visible 0/0 │", "Rowless 1 │ O- │"),
        ("Dialog 1 │ Visible │", "Dialog 1 │ O │"),
        ("Till 0* │ Unknown │", "Till 0* │ U │"),
        ("Stock 1 │[Visible 0*/0*", "Stock 1 │[OU]"),
        ("Shop (2) 1 │ 1* open 0*/0* │", "Shop (2) 1 │ AU │"),
        ("(6) 1 │ 5 open 9?/3? │", "(6) 1 │ AC │"),
    ];
    for (words, letters) in rows {
        explorer.shows(words).press("#").shows(letters).press("#");
    }

    explorer
        .shows("ann can view none for certain (unknown for 3)")
        .press("k")
        .shows("Of 2 forms in Shop, ann can open 1 (unknown for 1 more).");
}

#[test]
fn the_why_pane_says_the_cell_in_words_with_the_gates_of_the_form() {
    sample(160, 45)
        .press("jjjll")
        .shows("rick can open Ticket: Visible through role Reader")
        .shows("Of 14 stored fields on it, rick can view 10 (1 only on some requests) and change 4 (only on some requests)")
        .shows("✓ Application Help Desk is in Production")
        .press("kk")
        .shows("Of 2 forms in Help Desk, rick can open 2.")
        .hides("✓ Application");
}

#[test]
fn enter_opens_the_form_at_the_user_and_esc_comes_back_to_the_same_place() {
    let mut explorer = sample(80, 24);
    let before = explorer.press(" jjj$hhh").screen();
    explorer
        .press("<enter>")
        .shows("whole server > Help Desk > Ticket")
        .shows("ada can open Ticket")
        .shows("esc back");
    explorer.press("jjhhfasset<enter><esc>");
    assert_eq!(explorer.screen(), before);

    explorer.press("<enter>jjiuW");
    assert_eq!(explorer.screen(), before);
    explorer.press("<esc>");
    assert_eq!(explorer.screen(), before);
}

#[test]
fn a_filter_left_on_a_form_does_not_hide_the_next_user() {
    sample(80, 24)
        .press("jjj<enter>Fuser<enter>john<enter>Wll<enter>")
        .shows("rick can open Ticket");
}

#[test]
fn from_a_first_form_esc_clears_and_then_leads_to_that_form_and_user() {
    narrow()
        .press("llGx")
        .shows("▲")
        .press("<esc>")
        .hides(TITLE)
        .press("<esc>")
        .shows(TITLE)
        .shows("rick can open Ticket");
}

#[test]
fn esc_stays_on_the_only_form() {
    let json = json!({"forms": [form("Only", json!({}), json!({}))]}).to_string();
    let start = Start::at_first_cell(Sources::default(), loaded(&json));
    TestExplorer::new(start, 80, 24)
        .press("<esc>")
        .hides(TITLE)
        .press("W")
        .shows(TITLE);
}

#[test]
fn applications_fold_by_key_and_by_mouse() {
    let mut explorer = sample(80, 24);
    explorer
        .press("jjj ")
        .shows("▸ Help Desk (2) 13 │[2 open 13/8")
        .hides("Agent Console")
        .press("<enter>")
        .shows("Agent Console")
        .press("z")
        .shows("row 2/3")
        .press("z")
        .shows("row 3/9");

    explorer.mouse(CLICK, 6, 5).hides("Agent Console");
    explorer.mouse(CLICK, 48, 7).shows("alice can open Asset");
    explorer.mouse(CLICK, 48, 7).shows("whole server > Asset");
}

#[test]
fn find_and_the_pages_work_from_it_and_other_keys_say_why_not() {
    let mut explorer = sample(160, 45);
    explorer.press("z/priya<enter>").shows("priya · user 7/16");
    explorer.press("u").shows("whole server > priya");
    explorer.press("l").shows("whole server > audrey");
    explorer.press("<esc>a").shows("whole server > audit");
    explorer.press("o").shows("change-request.html");
    explorer.press("<esc><esc>!").shows("Read: 6 forms");
    explorer.press("<esc>/salary<enter>").shows("priya can");
    explorer.press("<esc>").shows("priya can open Employee");

    explorer.press("t").shows("That shapes a form's grid");
    explorer.press("n").shows("This counts existing requests");
    explorer.press("gS").shows("That needs the cursor on");
}

#[test]
fn a_role_has_cells_in_its_own_application_alone() {
    let mut explorer = sample(80, 24);
    explorer
        .press("b$")
        .shows("Change Request 0 │ n/a n/a [n/a")
        .shows("role:Subscriber is a role of Help Desk, so it gives nothing here.")
        .shows("Survey 18 │ n/a");
    explorer.press("u").shows("A role of Help Desk");
    explorer.press("<esc><enter>").shows("Public cannot open");
    explorer
        .press("<esc>jj<enter>")
        .shows("role:Subscriber cannot open Agent Console");
}

#[test]
fn groups_stand_in_without_users_even_if_only_a_list_names_them() {
    let mut json = kinds_of_cell();
    json["forms"][0]["permissions"] = json!({"7001": "visible"});
    let mut explorer = server(&json);
    json["users"] = json!([]);
    explorer
        .reload(&json.to_string())
        .shows("│ Public 7001")
        .shows("Closed 1 │ - Visible 3/1");

    // Neither a reload nor a visit to a form that never names the group moves the cursor off it.
    json["forms"][1]["permissions"] = json!({});
    explorer
        .press("l")
        .reload(&json.to_string())
        .press("<enter><esc>")
        .shows("7001 · group or role 2/4");
}

#[test]
fn an_edit_is_counted_and_marked_and_undone() {
    sample(160, 45)
        .hides("Fix")
        .press("x")
        .shows("tab lists them")
        .press("<tab>x<tab>")
        .shows("WHAT-IF")
        .shows("Change Request 7 │[Visible 2/0▲")
        .shows("(1) 7 │ 1 open 2/0▲")
        .shows("Before the edits: no access")
        .press("U")
        .shows("Change Request 1 │[-");
}

#[test]
fn a_reload_keeps_the_cursor_by_name_even_while_a_form_is_open() {
    let mut json = kinds_of_cell();
    let mut explorer = server(&json);
    explorer.press("ffull<enter>");

    json["users"] = json!([{"login": "aaron"}, {"login": "ann", "license": "fixed"}]);
    json["forms"][0]["name"] = "Shut".into();
    json["forms"][1]["permissions"] = json!({"Public": "hidden"});
    explorer
        .reload(&json.to_string())
        .press("<esc>")
        .shows("Full 2 │ Hidden 3/0▲ [Hidden 3/1▼");

    json["forms"][1]["name"] = "Gone".into();
    explorer
        .reload(&json.to_string())
        .shows("ann can open Gone");
}

#[test]
fn a_key_is_answered_before_its_cells_are_and_then_nothing_runs() {
    let mut explorer = server(&many_forms_and_users());
    explorer.headless.key("G");
    explorer.headless.key("$");
    explorer
        .shows("F199 1 │ .. ..")
        .shows("still being counted")
        .shows("u299 can open F199");

    explorer.headless.finish_jobs();
    explorer.shows("- [Visible 3/1").hides("│ ..");
    explorer
        .press("g")
        .shows("199 open 597/199 [200 open 600/200");
    assert!(explorer.headless.app.jobs.running().is_empty());
}

#[test]
fn forty_compact_users_fit_in_160_columns_beside_long_names() {
    let mut json = many_forms_and_users();
    json["forms"][0]["name"] = "A form whose name goes on for much too long".into();
    server(&json)
        .press("#G")
        .shows(&format!("F198 300 │{} │", " HC".repeat(40)))
        .press("g")
        .shows("much too long 300 │ HC");
}

#[test]
fn a_form_that_is_not_fetched_is_unknown_until_enter_fetches_it() {
    let mut json: Value = serde_json::from_str(SAMPLE).unwrap();
    json["forms"].as_array_mut().unwrap().truncate(2);
    let partial = Arc::new(Loaded {
        unfetched: vec!["Employee".into()],
        ..(*loaded(&json.to_string())).clone()
    });
    let mut explorer = on_overview(Start::at_first_cell(Sources::default(), partial), 80, 24);
    explorer
        .press("G")
        .shows("2 of 3 forms fetched")
        .shows("Employee │[Unknown");
    assert!(explorer.headless.app.effects.is_empty());

    explorer.press("<enter>").shows("fetching the form");
    assert!(matches!(explorer.last_effect(), Effect::Open(form) if form == "Employee"));
    explorer
        .update(Update::Extended(loaded(SAMPLE)))
        .shows("whole server > Employee");
}

#[test]
fn it_draws_at_every_size_and_in_ascii() {
    for keys in ["", "#G$", "b$", "<tab>"] {
        assert_draws_at_every_size(sample(80, 24), keys, TITLE);

        let options = Options {
            ascii: true,
            ..Options::default()
        };
        let start = Start {
            options,
            ..start_on_sample()
        };
        assert!(on_overview(start, 80, 24).press(keys).screen().is_ascii());
    }
    assert_draws_at_every_size(workshop(80, 24), "Wz", TITLE);
}

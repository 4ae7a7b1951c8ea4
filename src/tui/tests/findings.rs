//! Where the findings of the audit lead.

use serde_json::{Value, json};

use super::explorer::{SAMPLE, TestExplorer, exploring, loaded, narrow, start_on_sample, wide};
use crate::access::{FormAccess, Population};
use crate::analysis::audit::audit;
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::target::NavTarget;

fn sample_messages() -> Vec<String> {
    let findings = audit(&loaded(SAMPLE).model, &[], &Progress::default()).unwrap();
    findings.into_iter().map(|found| found.message).collect()
}

/// Presses Enter on the sample's finding whose message has these words.
fn open_finding(words: &str) -> TestExplorer {
    let messages = sample_messages();
    let position = messages.iter().position(|message| message.contains(words));
    let mut explorer = wide();
    explorer.press("a").press(&"j".repeat(position.unwrap()));
    explorer.press("<enter>");
    explorer
}

/// Where the cursor is: the answer, the form, the subject, and the cell's word or else the page.
fn place(explorer: &TestExplorer) -> String {
    let app = &explorer.headless.app;
    let model = app.session.model();
    let screen = app.navigator.screen();
    let focus = screen.focus();
    let form = focus.selection.form_in(model);
    let subject = focus.selection.subject.label();
    match screen.page_kind() {
        Some(PageKind::Finding(..)) => return "its own page".to_owned(),
        Some(PageKind::User) => return format!("the page of {subject}"),
        Some(kind) => return format!("{} as {subject}", kind.title(model, &focus.selection)),
        None => {}
    }

    let subjects = [focus.selection.subject.resolve(model)];
    let population = Population::new(model, &subjects);
    let scenario = focus.selection.scenario(form);
    let access = FormAccess::new(&population, form, &scenario);
    let row = focus.row().unwrap();
    let name = row.field(form).map_or(&form.name, |field| &field.name);
    let answer = focus.selection.perspective.word();
    format!(
        "{answer}: {subject} has {} on {name}",
        access.cells(row).of(0).word()
    )
}

fn target(explorer: &TestExplorer) -> Option<NavTarget> {
    let app = &explorer.headless.app;
    app.navigator.screen().target(app.session.model())
}

#[test]
fn every_finding_of_the_sample_leads_to_a_place_that_bears_it_out() {
    let mut explorer = wide();
    explorer.press("a");
    let mut places = Vec::new();
    for message in sample_messages() {
        explorer.press("<enter>");
        let mut way_back = "<esc>j";
        let mut reached = place(&explorer);
        if reached == "its own page" && !message.contains("reaches no real user") {
            reached = format!("{reached}, then {}", place(explorer.press("<enter>")));
            way_back = "<esc><esc>j";
        }
        explorer.press(way_back);
        places.push(format!("{message}\n    {reached}"));
    }
    insta::assert_snapshot!(places.join("\n"));
}

#[test]
fn a_finding_about_any_client_opens_in_the_api_answer_and_esc_leaves_it() {
    open_finding("Public is granted Change on Phone")
        .shows("[API]")
        .hides("cannot see Phone")
        .press("<esc><esc>")
        .shows("[permissions]");
}

#[test]
fn a_hidden_form_opens_on_somebody_who_has_it_hidden() {
    let model = json!({
        "groups": [{"id": 100, "name": "Staff"}],
        "users": [
            {"login": "insider", "license": "fixed", "groups": ["Staff"]},
            {"login": "outsider", "license": "fixed"}],
        "forms": [{"name": "Log", "permissions": {"Public": "hidden", "Staff": "visible"},
            "fields": [{"id": 1, "name": "ID", "permissions": {"Public": "view"}}]}]});
    let mut explorer = exploring(&model.to_string(), 80, 24);
    assert_eq!(
        place(explorer.press("a<enter>")),
        "permissions: outsider has Hidden on Log"
    );
}

#[test]
fn a_cut_list_is_whole_on_the_findings_page_and_each_item_leads_on() {
    let mut explorer = open_finding("and 5 more) of Ticket without a write licence");
    explorer.shows("ID: change-without-license:Ticket");
    explorer.shows("8 fields of Ticket").shows("3 users");
    for _ in 0..8 + 3 {
        let reached = place(explorer.press("j<enter>"));
        assert!(reached.starts_with("api: "), "{reached}");
        assert!(!reached.contains("has Change on"), "{reached}");
        assert!(!reached.contains("has - on"), "{reached}");
        explorer.press("<esc>");
    }
    assert!(place(explorer.press("<enter>")).starts_with("api: chen has"));
}

#[test]
fn disabled_accounts_are_all_listed_until_the_finding_is_gone() {
    let mut model = json!({"users": [], "forms": [{"name": "Log",
        "permissions": {"Public": "visible"},
        "fields": [{"id": 1, "name": "ID", "permissions": {"Public": "view"}}]}]});
    let mut disabled: Value = serde_json::from_str(SAMPLE).unwrap();
    let users = disabled["users"].as_array_mut().unwrap();
    let dana = users
        .iter_mut()
        .find(|user| user["login"] == "dana")
        .unwrap();
    dana["groups"] = json!([]);
    for number in 1..=9 {
        dana["login"] = json!(format!("left{number}"));
        model["users"].as_array_mut().unwrap().push(dana.clone());
    }

    let mut explorer = exploring(&model.to_string(), 160, 45);
    explorer.press("a").shows("and 6 more").hides("left9");
    explorer.press("<enter>").shows("ID: disabled-with-fixed");
    assert_eq!(place(explorer.press("G<enter>")), "the page of left9");

    explorer.press("<esc>");
    explorer.reload(&model.to_string().replace("fixed", "read"));
    explorer.shows("The audit no longer finds this.");
}

#[test]
fn a_finding_that_touches_nobody_explains_nobody_and_its_places_lead_on() {
    let mut explorer = open_finding("Group 4711 is named");
    explorer.hides("┌ Why").shows("· Serial Number on Asset");
    explorer.press("G<enter>").shows("who has Serial Number");

    let mut explorer = open_finding("Guests are allowed");
    assert_eq!(
        place(explorer.press("j<enter>")),
        "who has the form as (guest)"
    );
    explorer.shows("Survey · ");
}

#[test]
fn each_press_of_down_or_up_moves_by_one_finding() {
    let mut explorer = narrow();
    explorer.press("a");
    let mut targets = vec![target(&explorer)];
    for _ in 1..sample_messages().len() {
        let next = target(explorer.press("j"));
        assert_ne!(Some(&next), targets.last());
        targets.push(next);
    }
    for earlier in targets.iter().rev().skip(1) {
        assert_eq!(target(explorer.press("k")), *earlier);
    }
}

#[test]
fn down_scrolls_through_text_that_a_move_would_skip() {
    let mut explorer = TestExplorer::new(start_on_sample(), 30, 9);
    let first = target(explorer.press("a"));
    let before = explorer.screen();
    assert_eq!(target(explorer.press("j")), first);
    assert_ne!(explorer.screen(), before);
}

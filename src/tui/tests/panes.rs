//! Each table, panel and pool outcome is reached in the bundled sample by keys alone.

use super::explorer::{exploring, narrow, wide};

#[test]
fn the_table_pane_shows_four_levels_and_left_and_right_step_through_users() {
    let mut explorer = narrow();
    explorer
        .go_to("john", "related assets")
        .press("<enter>")
        .shows("Ticket > Related Assets (table)")
        .shows("as john");
    explorer
        .shows("1 Table Related Assets ✓ View, role Agent")
        .shows("3 Source form Asset ✓ Visible, CS Staff")
        .shows("2 Column 4 Source field john sees");
    explorer
        .shows("✗ Purchase Price")
        .shows("blank cells")
        .shows("│ Asset │ Price │ Owner │")
        .shows("│ ░░░░░ │ │ ░░░░░ │");
    explorer.press("l").shows("as alice").shows("no column");
    explorer
        .press("l")
        .shows("headings only; rows are not shown")
        .hides("░");
    explorer.press("l").shows("As maria sees it: a blank table");
    explorer
        .press("l")
        .shows("some rows; the other rows are not shown")
        .shows("its rows Asset ID ~ View if Assignee");
    explorer
        .press("/hana<enter>")
        .shows("the table is not shown at all")
        .shows("◀ blocks");
}

#[test]
fn an_unknown_source_is_never_shown_as_denied_and_a_local_one_is_named() {
    narrow()
        .go_to("john", "vendor cases")
        .press("<enter>")
        .shows("chosen at run time")
        .shows("? unknown")
        .shows("Escalate (this form)")
        .shows("?????");
}

#[test]
fn enter_follows_a_column_to_its_source_and_esc_returns_exactly() {
    let mut explorer = narrow();
    explorer.go_to("john", "922");
    let grid = explorer.screen();
    let pane = explorer.press("<enter>").shows("›✓ Price").screen();
    explorer
        .press("<enter>")
        .shows("> Asset")
        .shows("Purchase Price 950 │[- ]")
        .shows("john cannot see Purchase Price");
    assert_eq!(explorer.press("jl<esc>").screen(), pane);
    assert_eq!(explorer.press("lj<esc>").screen(), grid);
}

#[test]
fn the_panel_pane_marks_the_blocking_level_and_draws_the_tabs() {
    let mut explorer = narrow();
    explorer
        .go_to("john", "tabs")
        .press("<enter>")
        .shows("Tabs [ Details ] [ Internal ]")
        .shows("Notes [ Diary ]");
    explorer
        .press("ll")
        .shows("✗ Internal panel")
        .shows("- ◀ blocks")
        .shows("✓ Internal Cost field View, role Observer - hidden by Internal")
        .hides("[ Internal ]");
    explorer
        .press("/fiona<enter>")
        .shows("- hidden by Notes")
        .press("jjjjjj<enter>")
        .shows("Tabs (holder) > Notes (holder)")
        .shows("the holder is not shown");
}

#[test]
fn a_key_switches_the_view() {
    narrow()
        .go_to("rick", "tabs")
        .press("<enter>")
        .shows("Internal Cost")
        .press("v")
        .shows("On the view Mobile (2 of 2)")
        .hides("Internal Cost")
        .press("<esc>")
        .shows("view Mobile");
}

#[test]
fn the_pool_pane_shows_each_attachment_and_a_blank_or_hidden_pool() {
    let mut explorer = narrow();
    explorer
        .go_to("priya", "invoice")
        .press("<enter>")
        .shows("Attachments (pool)")
        .shows("[ Screenshot ] [ Invoice ]");
    explorer
        .press("/omar<enter>")
        .shows("the pool is not shown")
        .shows("- hidden by Attachments");
    explorer.press("/maria<enter>").shows("[ Screenshot? ]");
    explorer
        .press("<esc>/rick<enter>r103<enter>/alice<enter>k")
        .press("k")
        .shows("[Blank ]")
        .press("<enter>")
        .shows("a blank pool");
}

#[test]
fn a_pool_can_be_blank_on_every_request() {
    narrow()
        .press("fasset<enter>/manuals<enter>/john<enter>")
        .shows("[Blank ]")
        .press("<enter>")
        .shows("a blank pool, as no attachment in it is visible");
}

#[test]
fn workflow_says_what_runs_and_which_permission_stops_a_value() {
    let mut explorer = wide();
    explorer
        .press("w")
        .shows("✓ Ticket:Escalate runs · through role Agent")
        .shows("✗ Ticket:Old Routing does not run · disabled")
        .shows("2 of 2 values stopped");
    explorer
        .press("/fiona<enter>")
        .shows("✓ Ticket:Triage runs")
        .shows("Ticket:Escalate skipped");
    explorer
        .press("/john<enter>j<enter>")
        .shows("Internal Cost from Purchase Price on Asset: stopped at changing the target");
    wide()
        .go_to("john", "priority")
        .press("w")
        .shows("Priority is used by 1 of the form's 8 active links")
        .hides("Ticket:Greet");
}

#[test]
fn the_user_page_says_how_each_group_and_role_is_held() {
    let mut explorer = wide();
    explorer
        .press("/priya<enter>u")
        .shows("Priya Raman · Fixed licence")
        .shows("✓ Own Staff max Change computed as");
    explorer
        .shows("Agent Help Desk mapped to CS Staff in Production, inherited by its parent Support")
        .shows("Forms: opens 4 of 6");
    explorer
        .press("/tom<enter>")
        .shows("✗ Administrator max Change listed, but ignored without a Fixed licence");
}

#[test]
fn group_and_role_pages_have_members_hierarchy_and_grants() {
    wide()
        .press("/cs staff<enter>")
        .shows("parent Support")
        .shows("Members: 3 users")
        .shows("dana Dana Reyes Fixed, disabled")
        .shows("View: Asset ID, Asset Name");
    wide()
        .press("/approver<enter>")
        .shows("Unmapped in Production")
        .shows("Test Support")
        .shows("Holders: 0 users");
}

#[test]
fn the_field_page_says_who_has_it_through_which_entry() {
    wide()
        .go_to("john", "internal cost")
        .press("i")
        .shows("role Accountant Change reaches 2 users")
        .shows("john View role Agent, role Observer")
        .shows("stopped by another gate: 3 users");
}

#[test]
fn two_users_are_compared_by_their_differences_and_the_memberships_behind_them() {
    let mut explorer = wide();
    explorer
        .press("calice<enter>")
        .shows("alice Fixed alone has Sales Staff")
        .shows("Status Change View+ Field: john has Change, role Agent")
        .hides("Create Date");
    explorer
        .press("<enter>")
        .shows("john can change Short Description");
}

#[test]
fn a_finding_leads_to_its_place_or_its_account() {
    let json = r#"{
        "groups": [{"id": 100, "name": "Auditors", "max": "view"}],
        "users": [
            {"login": "amy", "license": "fixed", "groups": ["Auditors"]},
            {"login": "tom", "name": "Tom Veldt", "license": "read", "groups": ["Administrator"]}],
        "forms": [{"name": "Asset", "permissions": {"Auditors": "visible"}, "fields": [
            {"id": 1, "name": "ID", "permissions": {"Auditors": "view"}},
            {"id": 950, "name": "Price", "permissions": {"Auditors": "change"}}]}]}"#;

    let mut explorer = exploring(json, 160, 45);
    explorer
        .press("a")
        .shows("error: An administrator lacks a Fixed licence")
        .press("<enter>")
        .shows("Tom Veldt");
    explorer
        .press("<esc>j<enter>")
        .shows("Price 950")
        .shows("grant to Auditors is capped");
}

//! `--screen` and `--api` on each command, and expectations about those two answers.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, run, words};

/// Permissions give nearly everything. The view, a link and two filters decide the rest.
fn claims() -> Value {
    let open = json!({ "Public": "change" });
    json!({
        "groups": [
            { "id": 100, "name": "Leads" },
            { "id": 101, "name": "Agents" },
            { "id": 102, "name": "Interns" },
        ],
        "users": [
            { "login": "lea", "license": "fixed", "groups": ["Leads"] },
            { "login": "al", "license": "fixed", "groups": ["Agents"] },
            { "login": "ian", "license": "fixed", "groups": ["Interns"] },
        ],
        "forms": [{
            "name": "Claim",
            "views": ["Desk", "Phone"],
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "ID", "permissions": { "Public": "view" } },
                { "id": 7, "name": "Status", "permissions": open },
                { "id": 910, "name": "Reserve", "permissions": open,
                  "display": { "*": { "hidden": true } } },
                { "id": 911, "name": "Score", "permissions": open, "display": { "Phone": {} } },
                { "id": 920, "name": "Legal", "kind": "panel", "permissions": { "Leads": "view" } },
                { "id": 921, "name": "Advice", "parent": 920, "permissions": open },
                { "id": 930, "name": "Memo", "permissions": { "Leads": "change" },
                  "display": { "*": { "hidden": true } } },
                { "id": 931, "name": "Note", "permissions": { "Leads": "change" } },
            ],
        }],
        "active_links": [{
            "name": "Show Reserve", "forms": ["Claim"], "permissions": ["Public"], "on": ["display"],
            "run_if": "$GROUPIDS$ LIKE \"%;100;%\" OR '7' = 2",
            "actions": [{ "field": 910, "hidden": false }],
        }],
        "filters": [
            { "name": "No Interns", "forms": ["Claim"], "on": ["modify"],
              "run_if": "$GROUPIDS$ LIKE \"%;102;%\"",
              "actions": [{ "error": 20001, "text": "Ask a lead." }] },
            { "name": "No Reopen", "forms": ["Claim"], "on": ["modify"], "run_if": "'DB.7' = 4",
              "actions": [{ "error": 20002, "text": "It is closed." }] },
        ],
    })
}

/// Runs the command in `line` on `model`.
fn on(model: &Value, line: &str) -> Run {
    let folder = Folder::new();
    let source = folder.write("model.json", model.to_string());
    let mut arguments = words(line);
    arguments.push(&source);
    fieldlens(&arguments)
}

fn check(expectation: &Value) -> Run {
    let folder = Folder::new();
    let text = json!({ "expectations": [expectation] }).to_string();
    let file = folder.write("expect.json", text);
    on(&claims(), &format!("check --expect '{file}'"))
}

fn diff(old: &Value, new: &Value, flags: &str) -> Run {
    let folder = Folder::new();
    let old = folder.write("old.json", old.to_string());
    on(new, &format!("diff {flags} '{old}'"))
}

/// The model with `value` at the JSON pointer `path`.
fn changed(path: &str, value: Value) -> Value {
    let mut model = claims();
    *model.pointer_mut(path).expect("the path is there") = value;
    model
}

#[test]
fn flags_that_make_no_sense_together_are_refused() {
    run("grid --sample --screen --api").refuses("cannot be used with");
    run("grid --sample --api --view Mobile").refuses("--api cannot go with --view");
    run("explain --sample --api --user rick --form Ticket --link Ticket:Purge")
        .refuses("--link cannot go with --api");
}

#[test]
fn each_perspective_has_its_own_cells_in_the_same_columns() {
    let wide = "grid --field Reserve --field Advice --format csv --wide";
    let rows = |flag: &str| on(&claims(), &format!("{wide} {flag}")).exits(0).out;

    let header = "form,field_id,field,lea,al,ian\n";
    assert_eq!(
        rows(""),
        format!("{header}Claim,910,Reserve,Change,Change,Change\nClaim,921,Advice,Change,-,-\n")
    );
    assert_eq!(
        rows("--screen"),
        format!("{header}Claim,910,Reserve,Change,Change?,View?\nClaim,921,Advice,Change,-,-\n")
    );
    assert_has(&rows("--api"), "Claim,921,Advice,Change,Change,Change");
}

#[test]
fn a_screen_grid_says_so_and_never_claims_some_requests() {
    let text = on(&claims(), "grid --screen").exits(0).out;
    assert_has(&text, "Claim: existing requests, view Desk, on the screen");
    assert_has(&text, "Change?  may get to change it");
    assert_has(&text, "not protected from an API client");
    assert_lacks(&text, "some requests only");
    assert_lacks(&text, "could not consider");

    let html = on(&claims(), "grid --screen --format html").exits(0).out;
    assert_has(&html, "What the screen gives");
    assert_has(&html, "may get to change it");
    assert_has(&html, "the last change to a field wins");
    assert_has(&html, "2 filters");

    let json = on(&claims(), "grid --api --format json").exits(0).json();
    assert_eq!(json["perspective"], "api");
    assert_eq!(json["scope"], json!(["Claim: existing requests, by API"]));
}

#[test]
fn a_screen_report_names_what_the_sources_lack() {
    let bare = json!({ "forms": [{ "name": "Plain", "fields": [{ "id": 1, "name": "ID" }] }] });
    let no_views = "no display properties for Plain";

    for command in ["grid", "who --form Plain --field 1"] {
        for format in ["text", "json"] {
            let report = on(&bare, &format!("{command} --screen --format {format}")).exits(0);
            assert_has(&report.out, no_views);
            assert_has(&report.out, "no filters");
        }
        let csv = on(&bare, &format!("{command} --screen --format csv")).exits(0);
        assert_has(&csv.err, no_views);
        assert_lacks(&csv.out, no_views);
        assert_lacks(&on(&bare, command).exits(0).out, no_views);
    }
    assert_has(&on(&bare, "grid --screen --format html").out, no_views);
    assert_has(&diff(&bare, &bare, "--screen").out, no_views);
}

#[test]
fn who_names_those_whom_only_the_screen_stops() {
    let who = "who --form Claim --field Score";
    let text = on(&claims(), &format!("{who} --screen")).exits(0).out;
    assert_has(&text, "on the screen of the view Desk");
    assert_has(&text, "0 users who get it on this screen");
    assert_has(&text, "this screen surely gives\n  ! lea, al and ian");
    assert_lacks(&text, "container");
    assert_lacks(&text, "another gate");

    assert_has(&on(&claims(), who).out, "May get less on the screen");
    on(&claims(), &format!("{who} --screen --need view")).exits(1);
    on(
        &claims(),
        &format!("{who} --screen --view Phone --need view"),
    )
    .exits(0);

    let by_api = on(&claims(), "who --form Claim --field Advice --api")
        .exits(0)
        .out;
    assert_has(&by_api, "through an API client");
    assert_has(&by_api, "3 users with access");
}

#[test]
fn a_pass_on_the_screen_says_where_it_would_fail() {
    let mut nobody = json!({ "form": "Claim", "field": "Score", "only": [], "screen": true });
    let text = check(&nobody).exits(0).out;
    assert_has(&text, "on the screen of the view Desk");
    assert_has(
        &text,
        "It would fail elsewhere: on the screen of the view Phone and through an API client",
    );

    nobody["view"] = json!("*");
    assert_has(
        &check(&nobody).exits(1).out,
        "on the screen of the view Phone, 3 users can",
    );
}

#[test]
fn an_undecided_screen_answer_fails_an_expectation_with_may() {
    let only = json!({ "form": "Claim", "field": "Reserve", "only": ["Leads"], "screen": true });
    let text = check(&only).exits(1).out;
    assert_has(&text, "2 users may: al and ian");
    assert_has(&text, "Show Reserve");

    let floor = json!({ "form": "Claim", "field": "Status", "user": "ian", "at_least": "change" });
    let mut on_screen = floor.clone();
    on_screen["screen"] = json!(true);
    check(&floor).exits(0);
    assert_has(&check(&on_screen).exits(1).out, "No Interns");
}

#[test]
fn an_expectation_about_the_api_ignores_containers() {
    let mut ceiling =
        json!({ "form": "Claim", "field": "Advice", "user": "al", "at_most": "none" });
    check(&ceiling).exits(0);

    ceiling["api"] = json!(true);
    assert_has(&check(&ceiling).exits(1).out, "through an API client");

    ceiling["view"] = json!("Phone");
    check(&ceiling).refuses("\"api\" cannot go with \"view\"");
    ceiling["screen"] = json!(true);
    check(&ceiling).refuses("but not both");
}

#[test]
fn a_diff_of_permissions_names_what_only_the_screen_reads() {
    let changes = [
        ("/forms/0/fields/2/display", json!({ "*": {} }), "views"),
        ("/active_links/0/run_if", json!("'7' < 9"), "link actions"),
        ("/filters", json!([]), "filters"),
    ];
    for (path, value, noun) in changes {
        let new = changed(path, value);
        let text = diff(&claims(), &new, "--fail-on-any-gain").exits(0).out;
        assert_has(
            &text,
            &format!("; {noun} have changed, which only diff --screen"),
        );
        diff(&claims(), &new, "--screen --fail-on-gain").exits(1);
    }
}

#[test]
fn a_changed_condition_is_no_all_clear_though_no_cell_changes() {
    let wider = json!("$GROUPIDS$ LIKE \"%;100;%\" OR '7' >= 2");
    let new = changed("/active_links/0/run_if", wider);

    let report = diff(&claims(), &new, "--screen --fail-on-gain --format json")
        .exits(1)
        .json();
    assert_eq!(report["changes"], json!([]));
    assert_eq!(report["other_changes"][0]["object"], "Reserve");
    assert_eq!(report["other_changes"][0]["change"], "may-gain");
    assert_eq!(report["other_changes"][0]["users"], json!(["al", "ian"]));
    assert_has(report["summary"].as_str().unwrap(), "not judged");
}

#[test]
fn an_undecided_refusal_is_a_possible_gain_only_when_it_goes() {
    let without = changed("/filters", json!([claims()["filters"][0]]));
    let text = diff(&claims(), &without, "--screen --fail-on-gain")
        .exits(1)
        .out;
    assert_has(&text, "lea and al may now be able to save Claim");

    let text = diff(&without, &claims(), "--screen --fail-on-any-gain")
        .exits(0)
        .out;
    assert_has(&text, "lea and al may no longer be able to save Claim");
}

#[test]
fn a_reworded_error_or_a_change_to_another_view_passes_the_gate() {
    let reworded = changed("/filters/1/actions/0/text", json!("Closed."));
    let text = diff(&claims(), &reworded, "--screen --fail-on-any-gain")
        .exits(0)
        .out;
    assert_has(&text, "On the screen, nobody's access changes");

    let on_phone = json!({ "Desk": { "hidden": true }, "Phone": {} });
    let new = changed("/forms/0/fields/2/display", on_phone);
    let text = diff(&claims(), &new, "--screen --fail-on-gain")
        .exits(0)
        .out;
    assert_has(&text, "al gains Change on Reserve on the view Phone");
    diff(&claims(), &new, "--screen --fail-on-any-gain").exits(1);
}

#[test]
fn the_screen_does_not_hide_a_gain_from_the_widest_gate() {
    let new = changed(
        "/forms/0/fields/6/permissions",
        json!({ "Public": "change" }),
    );
    let text = diff(&claims(), &new, "--screen --fail-on-gain")
        .exits(0)
        .out;
    assert_has(&text, "the permissions have gains");
    diff(&claims(), &new, "--screen --fail-on-any-gain").exits(1);
}

#[test]
fn a_diff_for_the_api_lists_the_cells_behind_a_container() {
    let old = changed(
        "/forms/0/fields/5/permissions",
        json!({ "Leads": "change" }),
    );
    diff(&old, &claims(), "--fail-on-gain").exits(0);

    let csv = diff(&old, &claims(), "--api --fail-on-gain --format csv")
        .exits(1)
        .out;
    assert_has(&csv, "Claim,921,Advice,al,none,none,change,change");
}

#[test]
fn a_fix_says_when_the_screen_still_stops_the_user() {
    let explain = "explain --user al --form Claim --format json --field";
    let fixes =
        |rest: &str| on(&claims(), &format!("{explain} {rest}")).exits(0).json()["fixes"].clone();

    assert_has(
        fixes("Memo")[0]["effect"].as_str().unwrap(),
        "the screen still hides it",
    );
    assert_eq!(fixes("Memo --screen"), json!([]));

    assert_eq!(fixes("Note")[0]["effect"], "opens nothing else");
    assert_eq!(fixes("Note --screen"), fixes("Note"));
}

/// Agents report to Leads, and a request's field 112 passes its groups' ancestors to field 60001.
fn with_dynamic_inheritance() -> Value {
    json!({
        "groups": [
            { "id": 100, "name": "Leads" },
            { "id": 101, "name": "Agents", "parent": 100 },
            { "id": 60001, "name": "Parents" },
        ],
        "users": [{ "login": "lea", "license": "fixed", "groups": ["Leads"] }],
        "forms": [{
            "name": "Case",
            "permissions": { "Public": "visible" },
            "dynamic_inheritance": { "112": 60001 },
            "fields": [
                { "id": 1, "name": "ID", "permissions": { "7": "view", "60001": "view" } },
                { "id": 112, "name": "Team", "permissions": { "Public": "view" } },
                { "id": 60001, "name": "Above", "permissions": { "Public": "view" } },
            ],
        }],
    })
}

#[test]
fn a_new_pair_or_parent_is_a_gain_that_no_cell_shows() {
    let new = with_dynamic_inheritance();
    let mut unpaired = new.clone();
    unpaired["forms"][0]["dynamic_inheritance"] = json!({});
    let mut flat = new.clone();
    flat["groups"][1] = json!({ "id": 101, "name": "Agents" });

    for old in [unpaired, flat] {
        let text = diff(&old, &new, "--fail-on-gain").exits(1).out;
        assert_has(
            &text,
            "may gain requests of Case through dynamic inheritance",
        );

        let text = diff(&new, &old, "--fail-on-any-gain").exits(0).out;
        assert_has(&text, "may lose requests of Case");
        assert_lacks(&text, "obody's access changes");
    }
}

#[test]
fn an_application_license_is_a_gain_from_either_end() {
    let mut licensed = claims();
    licensed["forms"][0]["license"] = json!("Claims");
    let mut bought = licensed.clone();
    bought["users"][1]["application_licenses"] = json!({ "Claims": "fixed" });

    assert_has(
        &diff(&licensed, &bought, "--fail-on-gain").exits(1).out,
        "al gains Change",
    );
    diff(&licensed, &claims(), "--fail-on-gain").exits(1);
    let by_groups = diff(&licensed, &claims(), "--fail-on-gain --by groups").exits(1);
    assert_has(&by_groups.out, "who lack an application licence may gain");
}

#[test]
fn a_listed_user_with_a_bundled_license_may_be_an_administrator() {
    let listed =
        json!({ "login": "al", "license": "bundled", "groups": ["Agents", "Administrator"] });
    let new = changed("/users/1", listed);

    let text = diff(&claims(), &new, "--fail-on-any-gain").exits(1).out;
    assert_has(&text, "the user al may become an administrator");
    assert_has(
        &on(&new, "who --form Claim --field Note").out,
        "perhaps an administrator",
    );
}

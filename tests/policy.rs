//! A policy as its author uses it: forms alone, patterns, duties kept apart, leavers and acceptances.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project};

/// Bea changes Amount only through the API, since its panel is closed to her.
fn shop() -> Value {
    json!({
        "version": 1,
        "groups": [
            {"id": 10, "name": "Buyers", "max": "change"},
            {"id": 11, "name": "Payers", "max": "change"},
            {"id": 12, "name": "Readers", "max": "change"},
            {"id": 13, "name": "Spenders", "max": "change", "computed": "Buyers OR Payers"},
        ],
        "applications": [{
            "name": "Pay", "permissions": {"Public": "visible"},
            "roles": [{"id": -5, "name": "Clerk", "groups": {"production": ["Payers"]}}],
        }],
        "users": [
            {"login": "bea", "name": "Béa Stone", "license": "fixed", "groups": ["Buyers"]},
            {"login": "pat", "license": "fixed", "groups": ["Payers"]},
            {"login": "max", "license": "fixed", "groups": ["Buyers", "Payers"]},
            {"login": "007", "license": "fixed", "groups": ["Readers"]},
            {"login": "old", "license": "fixed", "groups": ["Buyers", "Payers"], "disabled": true},
            {"login": "root", "license": "fixed", "groups": ["Administrator"]},
        ],
        "forms": [
            {"name": "Shop:Order", "permissions": {"Public": "visible"}, "fields": [
                {"id": 1, "name": "Request ID", "permissions": {"Buyers": "view", "Readers": "view"}},
                {"id": 900, "name": "Box", "kind": "panel", "permissions": {"Readers": "view"}},
                {"id": 901, "name": "Amount", "label": "Cost", "parent": 900, "permissions": {"Buyers": "change"}},
                {"id": 902, "name": "Cost Centre", "permissions": {"Readers": "view"}},
            ]},
            {"name": "Shop:Payment", "application": "Pay", "permissions": {"Public": "visible"}, "fields": [
                {"id": 1, "name": "Request ID", "permissions": {"role:Clerk": "view", "Submitter": "view"}},
                {"id": 2, "name": "Submitter"},
                {"id": 903, "name": "Paid", "permissions": {"role:Clerk": "change"}},
                {"id": 904, "name": "Note", "permissions": {"Submitter": "change"}},
                {"id": 905, "name": "P*"},
            ]},
            {"name": "Shop:Menu", "type": "display_only", "fields": [{"id": 906, "name": "Go"}]},
        ],
    })
}

fn check_in(folder: &Folder, model: &Value, policy: &Value, flags: &[&str]) -> Run {
    let model = folder.write("model.json", model.to_string());
    let policy = folder.write("policy.json", format!("{policy:#}"));
    fieldlens(&[&["check", "-q", &model, "--expect", &policy], flags].concat())
}

fn check(model: &Value, expectation: Value) -> Run {
    let policy = json!({ "expectations": [expectation] });
    check_in(&Folder::new(), model, &policy, &["--format", "json"])
}

fn only_verdict(run: &Run) -> Value {
    run.json()["expectations"][0].clone()
}

#[track_caller]
fn passes(expectation: Value) -> Value {
    only_verdict(&check(&shop(), expectation).exits(0))
}

#[track_caller]
fn fails(expectation: Value) -> Value {
    only_verdict(&check(&shop(), expectation).exits(1))
}

#[track_caller]
fn refused(expectation: Value, wanted: &str) {
    check(&shop(), expectation)
        .refuses("policy.json:")
        .refuses(wanted);
}

fn check_leavers(csv: &[u8]) -> Run {
    let folder = Folder::new();
    folder.write("leavers.csv", csv);
    let policy = json!({ "expectations": [{ "no_access": "leavers.csv" }] });
    check_in(&folder, &shop(), &policy, &["--format", "json"])
}

#[test]
fn a_form_alone_is_about_its_requests_with_any_client() {
    passes(json!({ "form": "Shop:Order", "user": "pat", "at_most": "none" }));
    passes(json!({ "form": "Shop:Order", "user": "007", "exactly": "view" }));

    let verdict = fails(json!({ "form": "Shop:Order", "user": "bea", "at_most": "view" }));
    assert_eq!(verdict["explanations"][0]["field"], "Amount");

    let verdict = fails(json!({ "form": "Shop:Order", "only": ["Buyers", 1] }));
    assert_eq!(verdict["at_fault"], json!(["007"]));
    assert_ne!(verdict["tried"][0]["fixes"], json!([]));

    passes(json!({ "form": "Shop:Payment", "only": ["role:Clerk", "Submitter", 1] }));
    refused(
        json!({ "form": "Shop:Menu", "only": [] }),
        "has no requests",
    );
}

#[test]
fn who_without_a_field_lists_those_who_see_or_change_requests() {
    let folder = Folder::new();
    let model = folder.write("model.json", shop().to_string());
    let who = ["who", "-q", &model, "--form", "Shop:Order", "--format"];

    let csv = fieldlens(&[&who[..], &["csv"]].concat()).exits(0).out;
    assert_has(&csv, "Shop:Order,,,bea,change,change,Buyers,false,");
    assert_has(&csv, "Shop:Order,,,007,view,view,Readers,false,");
    assert_lacks(&csv, "pat");

    let text = fieldlens(&[&who[..], &["text"]].concat()).exits(0).out;
    assert_has(&text, "see no request\n  - pat");

    let on_screen = fieldlens(&[&who[..], &["json", "--screen"]].concat()).json();
    assert_eq!(on_screen["field_id"], Value::Null);
    assert_eq!(on_screen["hidden_by_container"], json!(["bea", "max"]));
}

#[test]
fn a_pattern_covers_names_and_labels_and_lists_each_failure() {
    let verdict = fails(json!({ "form": "shop:*", "field": "cost*", "view": "*", "only": [1] }));
    assert_eq!(verdict["matched"], 2);
    assert_has(&verdict["expectation"].to_string(), "2 fields on 1 form");
    assert_eq!(verdict["failing"][0]["field"], "Amount");
    assert_eq!(verdict["failing"][1]["field"], "Cost Centre");
    assert_eq!(verdict["at_fault"], json!(["bea", "max", "007"]));

    // A label that is the pattern without its star must not hide the other matches.
    let verdict = fails(json!({ "form": "Shop:Order", "field": "Cost*", "only": [] }));
    assert_eq!(verdict["matched"], 2);

    let verdict = passes(json!({ "form": "Shop:Payment", "field": "P*", "only": [1] }));
    assert_eq!(verdict["matched"], 1);
}

#[test]
fn what_only_some_forms_have_is_judged_there_and_never_on_nothing() {
    let verdict = passes(json!({ "form": "*", "group": "role:Clerk", "at_least": "change" }));
    assert_eq!(verdict["matched"], 1);
    assert_has(
        &verdict["notes"].to_string(),
        "1 matching form with no such role",
    );

    // The role excuses nobody on a form of no application.
    let verdict = fails(json!({ "form": "*", "can": "change", "only": ["role:Clerk", 1, 3] }));
    assert_eq!(verdict["failing"][0]["form"], "Shop:Order");
    assert_eq!(verdict["failing"][1], Value::Null);

    refused(json!({ "form": "HR*", "only": [] }), "no form matches");
    refused(
        json!({ "form": "*", "field": "Payd", "only": [] }),
        "did you mean \"Paid\"",
    );
    refused(
        json!({ "form": "Shop:Order", "field": "x*", "only": [] }),
        "matches \"x*\"",
    );
    refused(json!({ "form": "*", "view": "Phone", "only": [] }), "Phone");
    refused(
        json!({ "form": "*Order", "group": "role:Clerk", "at_most": "none" }),
        "role:Clerk",
    );
}

#[test]
fn never_both_counts_roles_and_computed_groups_but_no_disabled_account() {
    let verdict =
        fails(json!({ "never_both": [{ "group": "Buyers" }, { "group": "role:Clerk" }] }));
    assert_eq!(verdict["found"], "1 user has both: max");
    assert_has(&verdict["notes"].to_string(), "not counted: old");

    let verdict = fails(json!({ "never_both": [{ "group": "Spenders" }, { "group": 11 }] }));
    assert_eq!(verdict["at_fault"], json!(["pat", "max"]));
    passes(json!({ "never_both": [{ "group": "Spenders" }, { "group": "Readers" }] }));
}

#[test]
fn never_both_counts_any_client_any_request_and_administrators() {
    let amount = json!({ "form": "Shop:Order", "field": "Amount", "can": "change" });
    let paid = json!({ "form": "Shop:Payment", "field": "Paid", "can": "change" });
    let note = json!({ "form": "Shop:Payment", "field": "Note", "can": "change" });

    let verdict = fails(json!({ "never_both": [amount, paid] }));
    assert_eq!(verdict["at_fault"], json!(["max", "root"]));

    let verdict = fails(json!({ "never_both": [amount, note], "except": ["Administrator"] }));
    assert_eq!(verdict["at_fault"], json!(["bea", "max"]));
    assert_has(&verdict["found"].to_string(), "not on every request");
}

#[test]
fn never_both_fails_on_what_is_unknown() {
    let mut model = shop();
    model["users"] = json!([{ "login": "bun", "license": "bundled", "groups": [1, "Buyers"] }]);
    let expectation =
        json!({ "never_both": [{ "group": "Buyers" }, { "group": "Administrator" }] });

    let verdict = only_verdict(&check(&model, expectation).exits(1));
    assert_eq!(
        verdict["found"],
        "1 user may have both, which is unknown: bun"
    );
}

#[test]
fn expectations_about_people_are_an_error_without_users() {
    let mut model = shop();
    model["users"] = json!([]);
    check(&model, json!({ "no_access": ["bea"] })).refuses("needs users");
    let duties = json!({ "never_both": [{ "group": 10 }, { "group": 11 }] });
    check(&model, duties).refuses("needs users");
}

#[test]
fn no_access_counts_the_disabled_and_the_absent() {
    let verdict = passes(json!({ "no_access": ["old", "gone", "left", "gone"] }));
    assert_has(
        &verdict["expectation"].to_string(),
        "3 logins listed (1 disabled, 2 absent)",
    );

    let verdict = fails(json!({ "no_access": ["old", "pat"] }));
    assert_eq!(verdict["found"], "1 account is still enabled: pat");
}

#[test]
fn no_access_fails_on_whatever_may_mean_an_enabled_account() {
    for entry in [
        "BEA",
        " bea\u{a0}",
        "CORP\\bea",
        "bea@example.com",
        "Béa Stone",
        "stone, bea",
        "bea.stone@example.com",
        "bea (temp)",
    ] {
        let verdict = fails(json!({ "no_access": [entry] }));
        assert_eq!(verdict["at_fault"], json!(["bea"]), "{entry}");
        passes(json!({ "no_access": [entry], "except": ["bea"] }));
    }
    assert_eq!(
        fails(json!({ "no_access": [7] }))["at_fault"],
        json!(["007"])
    );
    fails(json!({ "no_access": ["bea"], "except": ["bea"] }));
}

#[test]
fn a_list_of_leavers_is_read_however_it_was_saved() {
    let utf16 = "\u{feff}Login\tName\r\n007\tJ\r\nold\tO\r\n".encode_utf16();
    let utf16: Vec<u8> = utf16.flat_map(u16::to_le_bytes).collect();
    let lists: [&[u8]; 9] = [
        b"007\nold",
        b"\xef\xbb\xbfLogin Name\r\n=\"007\"\r\nold\r\n",
        b"Leavers of Q4 2026\n\n007;;\nold;;\n\nTotal: 2\n",
        b"Leavers\nUser ID\n007\nold\n",
        b"sep=;\nName;Login\nJ, B;007\nM\xfcller;old\nTotal;2\n",
        b"Users\nLogin;Name\n007;J\nLogin;Name\nold;O\nPage 1 of 1\n",
        b"Login Name,User ID,Manager\n007,1,pat\nold,2,pat\n",
        b"# from HR\n\"007\"\r\"old\"\r",
        &utf16,
    ];
    for list in lists {
        let verdict = only_verdict(&check_leavers(list).exits(1));
        let shown = String::from_utf8_lossy(list);
        assert_eq!(
            verdict["found"], "1 account is still enabled: 007",
            "{shown}"
        );
        assert_eq!(verdict["matched"], 2, "{shown}");
    }
}

#[test]
fn a_line_that_is_taken_for_no_login_cannot_hide_an_account() {
    for list in [
        "bea\nuser\nold\n",
        "Name,Login\nBea Stone,\nO,old\n",
        "bea,User\nold,old\n",
    ] {
        let verdict = only_verdict(&check_leavers(list.as_bytes()).exits(1));
        assert_eq!(verdict["at_fault"], json!(["bea"]), "{list}");
    }
}

#[test]
fn a_leaver_is_found_in_a_list_that_is_misread() {
    for list in [
        "Login,Note\nold,\"5 inch\nBEA,left\ngone,said \"bye\"\n",
        "Login\nold\n'bea'\n",
        "Login\nold\n‘BEA’ (temp)\n",
        "Name,User ID\nO,old\nBea Stone,E1234\n",
        "First,Last,User ID\nBea,Stone,E1234\n",
        "User ID,Email,Manager\nE1234,B <bea@example.com>,pat\n",
        "Login,Manager\nold,pat\n\nTeam,Username\nx,bea\n",
    ] {
        let verdict = only_verdict(&check_leavers(list.as_bytes()).exits(1));
        assert_eq!(verdict["at_fault"], json!(["bea"]), "{list}");
    }
    check_leavers(b"Login,Manager,Note\ngone,pat,ask max\n").exits(0);
}

#[test]
fn a_list_that_cannot_show_its_leavers_is_refused() {
    check_leavers(b"Login,Team\nold,x\n\nTeam,Login\nx,bea\n").refuses("csv:4: a second table");
    check_leavers(b"Employee No\n1001\n1002\n").refuses("no entry is a loaded user");
    check_leavers(b"User ID,Team\n1001,x\n").refuses("no entry is a loaded user");
    check_leavers(b"Login Name\n1001\n1002\n").exits(0);
    check_leavers(b"old\nbe%\n").refuses("takes no patterns");
    refused(json!({ "no_access": ["old", "be*"] }), "takes no patterns");
}

#[test]
fn a_name_never_hides_another_field_that_it_fits() {
    let mut model = shop();
    let fields = model["forms"][0]["fields"].as_array_mut().unwrap();
    fields.push(json!({ "id": 910, "name": "Cost" }));
    fields.push(json!({ "id": 911, "name": "COST" }));

    let everywhere = json!({ "form": "*", "field": "Cost", "view": "*", "only": [1] });
    let verdict = only_verdict(&check(&model, everywhere).exits(1));
    assert_eq!(verdict["matched"], 3);
    assert_eq!(verdict["failing"][0]["field"], "Amount");
    let duties = json!({ "never_both": [{ "group": 10 }, { "form": "*", "field": "Cost" }] });
    check(&model, duties).exits(1);

    for on_one_form in [
        json!({ "form": "Shop:Order", "field": "Cost", "only": [1] }),
        json!({ "never_both": [{ "group": 10 }, { "form": "Shop:Order", "field": "Cost" }] }),
    ] {
        let verdict = only_verdict(&check(&model, on_one_form).exits(0));
        assert_has(&verdict["notes"].to_string(), "Amount (901) and COST (911)");
    }
}

#[test]
fn never_both_names_those_who_inherit_a_side() {
    let mut model = shop();
    model["groups"][1]["parent"] = json!("Readers");
    model["users"] =
        json!([{ "login": "boss", "groups": [10, 12] }, { "login": "top", "groups": [12] }]);
    let duties = json!({ "never_both": [{ "group": "Buyers" }, { "group": "Payers" }] });

    let verdict = only_verdict(&check(&model, duties).exits(0));
    assert_has(&verdict["notes"].to_string(), "inheritance is on: boss.");
}

#[test]
fn an_expectation_that_cannot_fail_says_so() {
    for expectation in [
        json!({ "form": "Shop:Order", "user": "bea", "at_least": "none" }),
        json!({ "form": "Shop:Order", "group": 10, "at_most": "change" }),
    ] {
        assert_has(&passes(expectation)["notes"].to_string(), "can never fail");
    }
    let verdict = passes(json!({ "form": "Shop:Order", "only": ["Public"] }));
    assert_has(&verdict["notes"].to_string(), "cannot fail");
    let verdict = passes(json!({ "form": "Shop:Order", "only": [1, 10, 12] }));
    assert_eq!(verdict["notes"], json!([]));

    for except in ["Public", "Buyers"] {
        let duties =
            json!({ "never_both": [{ "group": 10 }, { "group": 11 }], "except": [except] });
        refused(duties, "nothing would be checked");
    }
}

/// Audits a form on which Public changes two fields. `coverage` is added to the acceptance of that.
fn audit_accepting(coverage: Value, format: &str) -> Run {
    let mut model = shop();
    model["forms"][0]["fields"][0]["permissions"] = json!({ "Public": "view" });
    model["forms"][0]["fields"][2]["permissions"] = json!({ "Public": "change" });
    model["forms"][0]["fields"][3]["permissions"] = json!({ "Public": "change" });

    let mut acceptance = coverage;
    acceptance["id"] = json!("public-change:Order");
    acceptance["why"] = json!("agreed");
    acceptance["until"] = json!("2999-01-01");

    let folder = Folder::new();
    let model = folder.write(
        "model.json",
        model.to_string().replace("Shop:Order", "Order"),
    );
    let policy = folder.write(
        "policy.json",
        json!({ "accepted": [acceptance] }).to_string(),
    );
    fieldlens(&[
        "audit", "-q", &model, "--expect", &policy, "--format", format,
    ])
}

#[test]
fn a_finding_that_outgrows_its_acceptance_counts_again() {
    let report = audit_accepting(json!({}), "json").json();
    let finding = &report["accepted"][0];
    let whole = json!({ "field_ids": [901, 902, 903], "logins": finding["logins"], "places": [] });
    assert_eq!(
        audit_accepting(whole, "json").json()["accepted"][0],
        *finding
    );

    let part = json!({ "field_ids": [901], "logins": ["bea"] });
    let report = audit_accepting(part.clone(), "json").json();
    assert_eq!(report["accepted"], json!([]));
    let mut open = report["findings"].as_array().unwrap().iter();
    let new = &open.find(|open| open["id"] == finding["id"]).unwrap()["outgrown"]["new"];
    assert_eq!(new["field_ids"], json!([902]));
    assert_has(&new["logins"].to_string(), "pat");
    assert_lacks(&new["logins"].to_string(), "bea");

    for format in ["text", "html"] {
        assert_has(
            &audit_accepting(part.clone(), format).out,
            "1 new field: Cost Centre (902)",
        );
    }
    assert_has(
        &audit_accepting(part, "csv").out,
        ",outgrown,2999-01-01,agreed",
    );
}

#[test]
fn a_list_that_is_empty_or_ambiguous_is_refused() {
    check_leavers(b"").refuses("lists no login");
    check_leavers(b"Login,Name\n").refuses("lists no login");
    check_leavers(b"old,2026-10-01\n").refuses("no header says which is the login");
    check_leavers(b"Login,Username\nold,pat\n").refuses("leavers.csv:1: more than one column");
    check_leavers(b"Name,Login\nStone, Bea,bea\n").refuses("leavers.csv:2: this row has 3");
    check_leavers(b"old\n\"bea\npat\n").refuses("never closed");
    refused(json!({ "no_access": [] }), "lists no login");
    refused(json!({ "no_access": "missing.csv" }), "missing.csv");

    let folder = Folder::new();
    folder.write("leavers.csv", "Login,Kennung\npat,old\n");
    let policy = json!({ "expectations": [{ "no_access": "leavers.csv", "column": "Kennung" }] });
    check_in(&folder, &shop(), &policy, &[]).exits(0);
}

#[test]
fn a_key_that_is_mistyped_or_has_no_effect_is_an_error() {
    let buyers = json!({ "group": "Buyers" });
    refused(json!({ "neverboth": [] }), "did you mean \"never_both\"?");
    refused(
        json!({ "never_both": [buyers, { "grup": 11 }] }),
        "did you mean \"group\"?",
    );
    refused(json!({ "never_both": [buyers] }), "exactly two sides");
    refused(
        json!({ "never_both": [buyers, { "group": 11, "can": "view" }] }),
        "either",
    );
    refused(
        json!({ "never_both": [buyers, { "group": "Submitter" }] }),
        "each request says",
    );
    refused(
        json!({ "no_access": ["old"], "form": "*" }),
        "\"form\" cannot go with",
    );
    refused(json!({ "form": "*", "field": null, "only": [] }), "null");
}

#[test]
fn an_acceptance_needs_an_id_of_its_own_a_reason_and_a_real_date() {
    let accepted = |entries: Value| {
        check_in(
            &Folder::new(),
            &shop(),
            &json!({ "accepted": entries }),
            &[],
        )
    };
    let good = json!({ "id": "a", "why": "b", "until": "2099-03-31" });

    accepted(json!([good])).refuses("nothing would be checked");
    accepted(json!([good, good])).refuses("policy.json:8:5: \"a\" is already accepted on line 3");
    accepted(json!([{ "id": "a", "until": "2099-03-31" }])).refuses("has no \"why\"");
    accepted(json!([{ "id": "a", "why": "b", "untill": "" }])).refuses("did you mean \"until\"?");
    for date in ["2099-02-30", "31/03/2099", "2099-03-31T10:00"] {
        accepted(json!([{ "id": "a", "why": "b", "until": date }])).refuses("is not a date");
    }
}

#[test]
fn html_has_the_verdict_as_its_title_and_everybody_at_fault() {
    let mut model = shop();
    let users = (0..30).map(|n| json!({ "login": format!("<u{n}>"), "groups": [10, 11] }));
    model["users"] = users.collect();
    let policy = json!({ "expectations": [{ "never_both": [{ "group": 10 }, { "group": 11 }] }] });

    let html = check_in(&Folder::new(), &model, &policy, &["--format", "html"])
        .exits(1)
        .out;
    assert_has(
        &html,
        "<h1>Policy not met: 1 expectation checked, 1 failed</h1>",
    );
    assert_has(&html, "&lt;u29&gt;");
}

#[test]
fn the_sample_policy_finds_a_leaver_and_an_exposed_salary() {
    let policy = in_project("samples/service-desk.policy.json");
    let arguments = ["check", "--sample", "--expect", &policy, "--format", "json"];
    let report = fieldlens(&arguments).exits(1).json();

    assert_eq!(report["failed"], 2);
    assert_eq!(report["expectations"][4]["at_fault"], json!(["fiona"]));
    assert_eq!(report["expectations"][0]["at_fault"], json!(["omar"]));
}

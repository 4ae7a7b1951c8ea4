//! Who sees which request: the `requests` command, and what `explain` says of a request.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, words};

/// Runs the command in `line` on one of the complaints.
fn on_complaint(name: &str, line: &str) -> Run {
    let source = in_project(&format!("tests/faults/complaints/{name}.json"));
    let mut arguments = words(line);
    arguments.push(&source);
    fieldlens(&arguments)
}

fn on(model: &Value, line: &str) -> Run {
    let folder = Folder::new();
    let source = folder.write("model.json", model.to_string());
    let mut arguments = words(line);
    arguments.push(&source);
    fieldlens(&arguments)
}

fn explained(name: &str, flags: &str) -> Value {
    on_complaint(name, &format!("explain --format json {flags}")).json()
}

fn summary(explanation: &Value) -> &str {
    explanation["summary"].as_str().expect("a summary")
}

fn detail<'a>(explanation: &'a Value, gate: &str) -> &'a str {
    let mut checks = explanation["checks"].as_array().expect("checks").iter();
    let check = checks
        .find(|check| check["gate"] == gate)
        .expect("the gate");
    check["detail"].as_str().expect("a detail")
}

/// A form with one request, which holds `values`. kim is in Region, between Company and Desk.
fn cases(values: &Value) -> Value {
    json!({
        "groups": [
            { "id": 100, "name": "Company" },
            { "id": 101, "name": "Region", "parent": 100 },
            { "id": 102, "name": "Desk", "parent": 101 },
            { "id": 103, "name": "Auditors" },
        ],
        "users": [
            { "login": "kim", "name": "Kim Aho", "license": "fixed", "groups": ["Region"] },
            { "login": "lou", "license": "read", "groups": ["Auditors", "Desk"] },
        ],
        "forms": [{
            "name": "Case",
            "permissions": { "Public": "visible" },
            "dynamic_inheritance": { "60001": 60002 },
            "fields": [
                { "id": 1, "name": "ID", "permissions": {
                    "Submitter": "view", "Assignee Group": "view", "60002": "view", "Auditors": "view",
                } },
                { "id": 2, "name": "Author" },
                { "id": 4, "name": "Owner" },
                { "id": 8, "name": "Text", "permissions": { "Public": "view", "Assignee": "change" } },
                { "id": 112, "name": "Readers" },
                { "id": 60001, "name": "Team" },
                { "id": 60002, "name": "Team Parents" },
            ],
            "requests": [{ "id": "1", "values": values }],
        }],
    })
}

fn explained_case(user: &str, values: &Value) -> Value {
    let line = format!("explain --format json --form Case --field Text --request 1 --user {user}");
    on(&cases(values), &line).json()
}

#[test]
fn the_check_says_what_the_request_holds() {
    let ada = "--user ada --form Incident --field 8";
    let second = explained("two-tenants", &format!("{ada} --request 2"));
    let check = detail(&second, "request-id");
    assert_has(check, "Assignee Groups (field 112) holds Birch");
    assert_has(check, "(field 60900) holds Network Team");
    assert_has(
        summary(&second),
        "not name ada, only Birch and Network Team",
    );

    let fourth = explained("two-tenants", &format!("{ada} --request 4"));
    assert_has(summary(&fourth), "does not name ada");
    assert_has(
        summary(&fourth),
        "'Desktop Team' is in quotes, so it is read as a login",
    );
}

#[test]
fn an_entry_that_comes_near_is_named() {
    let near_misses = [
        (json!({ "112": "'101'" }), "'101' is in quotes"),
        (
            json!({ "112": "'KIM'" }),
            "'KIM' differs from kim in letter case",
        ),
        (json!({ "2": "Kim" }), "Kim differs from kim in letter case"),
        (json!({ "2": "Kim Aho" }), "Kim Aho is kim's full name"),
        (json!({ "2": "'kim'" }), "takes a bare login"),
        (json!({ "2": "Region" }), "takes no group or role"),
        (json!({ "112": "kim;" }), "kim is not in quotes"),
        (
            json!({ "112": "102" }),
            "kim is in Region, a parent group of Desk",
        ),
        (
            json!({ "112": "Company" }),
            "kim is in Region, a child group of Company",
        ),
        (
            json!({ "112": "region" }),
            "Region differs only in letter case",
        ),
        (
            json!({ "112": "Nowhere" }),
            "no loaded group or role is named Nowhere",
        ),
        (
            json!({ "4": "kim" }),
            "names kim, but Assignee has no grant on Request ID",
        ),
        (
            json!({ "60001": "102", "60002": "100" }),
            "is out of date, and lacks Region",
        ),
    ];
    for (values, wanted) in near_misses {
        let explanation = explained_case("kim", &values);
        assert_eq!(explanation["access"], "none", "{values}");
        assert_has(summary(&explanation), wanted);
        assert_has(detail(&explanation, "request-id"), wanted);
    }
}

#[test]
fn derived_inheritance_counts_and_is_named() {
    let explanation = explained_case("kim", &json!({ "60001": "102" }));
    assert_has(
        detail(&explanation, "request-id"),
        "inherits Region and Company, of which Region matches kim",
    );
    assert_has(
        summary(&explanation),
        "as Team Parents (field 60002) names Region",
    );
}

#[test]
fn a_field_that_rests_on_a_row_level_group_says_what_the_request_holds() {
    let explanation = explained_case("kim", &json!({ "2": "kim", "4": "KIM" }));
    assert_has(detail(&explanation, "field"), "Owner (field 4) holds KIM");
    assert_has(summary(&explanation), "KIM differs from kim in letter case");
}

#[test]
fn a_yes_names_every_way_to_the_request() {
    let piet = explained(
        "sees-too-much",
        "--user piet --form Note --field Text --request 1",
    );
    assert_has(summary(&piet), "see this request only through All Tenants");

    let lou = explained_case("lou", &json!({ "112": "102" }));
    assert_has(summary(&lou), "through Auditors");
    assert_has(summary(&lou), "as Readers (field 112) names Desk");
    assert_lacks(summary(&lou), "only through");
}

#[test]
fn opening_a_form_never_stands_alone() {
    let nora = explained("search-finds-nothing", "--user nora --form Article");
    assert_eq!(nora["verdict"], "yes");
    assert_has(summary(&nora), "nora can open Article");
    assert_has(summary(&nora), "sees no request");

    let model = cases(&json!({}));
    let kim = on(&model, "explain --format json --form Case --user kim").json();
    assert_has(
        summary(&kim),
        "only some requests, and have permission to change",
    );
    let lou = on(&model, "explain --format json --form Case --user lou").json();
    assert_has(summary(&lou), "all requests, and can change nothing");
}

#[test]
fn a_grant_that_a_server_strips_is_noted_only_where_the_yes_rests_on_it() {
    let nora = "explain --user nora --form Case --field";
    let reports = on_complaint("group-on-a-deployable-form", &format!("{nora} Reports"));
    assert_has(&reports.out, "rests on the grant to Report Readers");
    assert_has(&reports.out, "warning 8984");

    // The form is granted to Report Readers too, but a role opens it as well.
    let side_bar = on_complaint("group-on-a-deployable-form", &format!("{nora} 900"));
    assert_lacks(&side_bar.out, "8984");
}

#[test]
fn a_submit_to_a_join_says_that_it_stores_nothing() {
    let svc = "explain --user svc --op submit --form";
    let join = on_complaint("integration-account", &format!("{svc} 'Disk Join'"));
    assert_has(&join.out, "a join stores nothing by itself");
    let regular = on_complaint("integration-account", &format!("{svc} Disk"));
    assert_lacks(&regular.out, "stores nothing");
}

#[test]
fn the_list_has_a_row_for_each_request_that_a_user_sees() {
    let list = on_complaint("sees-too-much", "requests --form Note --format csv").exits(0);
    assert_eq!(
        list.out,
        "form,request,user,through\n\
         Note,1,nora,Readers (field 112) names Investigators\n\
         Note,1,piet,Request ID is granted to All Tenants\n"
    );

    let ben = on_complaint("two-tenants", "requests --form Incident --user ben");
    assert_has(&ben.out, "ben sees 2 of 4 requests.");
    let second = on_complaint("two-tenants", "requests --form Incident --request 2");
    assert_has(&second.out, "ada and cyd cannot see it.");
}

#[test]
fn groups_are_listed_without_the_row_level_ones() {
    let line = "requests --form Case --by groups --format csv";
    let list = on(&cases(&json!({ "112": "4711" })), line);
    assert_has(
        &list.out,
        "Case,1,4711,Readers (field 112) names group 4711",
    );
    assert_lacks(&list.out, "Submitter");
    assert_has(&list.err, "has a value in Author (field 2)");
}

#[test]
fn what_is_unknown_is_listed_as_unknown() {
    let mut model = cases(&json!({ "112": "-5" }));
    model["forms"][0]["application"] = json!("Roles Not Loaded");
    let kim = "requests --form Case --user kim --format";

    let csv = on(&model, &format!("{kim} csv"));
    assert_has(
        &csv.out,
        "kim,unknown: perhaps Readers (field 112) names role -5",
    );
    let json = on(&model, &format!("{kim} json")).json();
    assert_eq!(json["requests"][0]["unknown"], true);
    let text = on(&model, &format!("{kim} text"));
    assert_has(&text.out, "kim sees 0 of 1 request; for 1 it is unknown.");
}

#[test]
fn a_form_without_loaded_requests_is_refused() {
    on_complaint("search-finds-nothing", "requests --form Article")
        .refuses("no request of Article is loaded");
}

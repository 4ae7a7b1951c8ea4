//! Web services: reading their lists, explaining them, and counting them in `diff` and the audit.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, words};

const OLD: &str = "tests/faults/files/web-service.old.def";
const NEW: &str = "tests/faults/files/web-service.new.def";

/// A model without any form. Only amy holds the role that may call `Orders`.
fn server() -> Value {
    json!({
        "groups": [
            { "id": 100, "name": "Robots", "parent": 101 },
            { "id": 101, "name": "Systems" },
            { "id": 102, "name": "Testers" },
        ],
        "users": [
            { "login": "amy", "license": "read", "groups": ["Robots"] },
            { "login": "bob", "license": "fixed", "groups": ["Testers"] },
            { "login": "old", "license": "fixed", "groups": ["Robots"], "disabled": true },
            { "login": "root", "license": "fixed", "groups": ["Administrator"] },
        ],
        "applications": [{
            "name": "Shop",
            "state": "production",
            "roles": [{ "id": -1, "name": "Caller",
                        "groups": { "production": ["Robots"], "test": ["Testers"] } }],
        }],
        "web_services": [
            { "name": "Orders", "application": "Shop", "permissions": { "role:Caller": "hidden" } },
        ],
    })
}

fn with(mut model: Value, pointer: &str, value: Value) -> Value {
    *model.pointer_mut(pointer).expect("the key is there") = value;
    model
}

fn with_a_form(mut model: Value) -> Value {
    model["forms"] = json!([{
        "name": "F",
        "permissions": { "Public": "visible" },
        "fields": [{ "id": 1, "name": "ID", "permissions": { "Public": "view" } }],
    }]);
    model
}

/// Runs `fieldlens COMMAND SOURCE... FLAGS` on sources with these contents.
fn run_on(command: &str, sources: &[&dyn ToString], flags: &str) -> Run {
    let folder = Folder::new();
    let mut paths = Vec::new();
    for (number, source) in sources.iter().enumerate() {
        paths.push(folder.write(&format!("source{number}"), source.to_string()));
    }
    let mut arguments = vec![command];
    arguments.extend(paths.iter().map(String::as_str));
    arguments.extend(words(flags));
    fieldlens(&arguments)
}

fn def_service(name: &str, lines: &str) -> String {
    format!("char-set: UTF-8\nbegin container\n name : {name}\n type : 5\n{lines}end\n")
}

#[test]
fn a_service_that_opens_to_public_fails_only_the_wider_gate() {
    let diff = |flags: &[&str]| {
        fieldlens(&[&["diff", &in_project(OLD), &in_project(NEW)], flags].concat())
    };

    let out = diff(&["--fail-on-any-gain"]).exits(1).out;
    assert_has(&out, "Public: none to Visible on the web service Case_WS");
    assert_has(&out, "+ Public can now call the web service Case_WS");
    assert_has(
        &diff(&["--fail-on-gain"]).exits(0).err,
        "--fail-on-any-gain covers them",
    );
    diff(&["--fail-on-any-gain", "--screen"]).exits(1);
    diff(&["--fail-on-any-gain", "--api"]).exits(1);
    assert_has(
        &diff(&["--format", "html"]).out,
        "Public can now call the web service Case_WS",
    );

    let expected = json!([{
        "form": null, "aspect": "web-service", "view": null, "field_id": null,
        "object": "Case_WS", "change": "gains", "users": ["Public"],
    }]);
    assert_eq!(
        diff(&["--format", "json"]).json()["other_changes"],
        expected
    );
}

#[test]
fn every_way_to_a_service_is_a_gain() {
    let another = json!([{ "name": "Stock", "permissions": { "Testers": "visible" } }]);
    let newcomer = json!({ "login": "eve", "license": "read", "groups": ["Systems"] });
    for (pointer, value, gain) in [
        ("/users/1/groups", json!(["Robots"]), "bob can now call"),
        ("/users/2/disabled", json!(false), "old can now call"),
        ("/users/1", newcomer, "eve can now call"),
        ("/groups/0/parent", json!(102), "bob can now call"),
        ("/applications/0/state", json!("test"), "bob can now call"),
        (
            "/applications/0/roles/0/groups/production",
            json!(["Testers"]),
            "bob can now call",
        ),
        (
            "/web_services",
            another,
            "bob and root can now call the web service Stock",
        ),
    ] {
        let new = with(server(), pointer, value);
        let out = run_on("diff", &[&server(), &new], "--fail-on-any-gain")
            .exits(1)
            .out;
        assert_has(&out, gain);
    }
}

#[test]
fn hidden_to_visible_is_a_cause_but_no_gain() {
    let new = with(
        server(),
        "/web_services/0/permissions/role:Caller",
        json!("visible"),
    );
    let out = run_on("diff", &[&server(), &new], "--fail-on-any-gain")
        .exits(0)
        .out;
    assert_has(&out, "or on any loaded web service");
    assert_has(
        &out,
        "role Caller: Hidden to Visible on the web service Orders",
    );
}

#[test]
fn a_further_role_whose_holders_are_unknown_may_be_a_gain() {
    let service = |list| json!([{ "name": "W", "application": "Gone", "permissions": list }]);
    let old = with(
        server(),
        "/web_services",
        service(json!({ "-1": "visible" })),
    );
    let new = with(
        server(),
        "/web_services",
        service(json!({ "-1": "visible", "-2": "visible" })),
    );

    let out = run_on("diff", &[&old, &new], "--fail-on-any-gain")
        .exits(1)
        .out;
    assert_has(
        &out,
        "amy and bob may now be able to call the web service W",
    );
    let out = run_on("explain", &[&old], "--user amy --web-service W --need view")
        .exits(1)
        .out;
    assert_has(
        &out,
        "may or may not be able to call the web service W: the roles of Gone are not loaded",
    );
}

#[test]
fn explain_says_through_which_entry_and_what_still_decides() {
    let explain = |flags: &str| {
        run_on(
            "explain",
            &[&server()],
            &format!("--web-service orders {flags}"),
        )
    };

    let out = explain("--user amy --need change").exits(0).out;
    assert_has(&out, "amy can call the web service Orders");
    assert_has(&out, "role Caller, mapped to Robots in Production");
    assert_has(&out, "still decide what data it gives");
    assert_has(
        &explain("--user old --need view").exits(1).out,
        "the account is disabled",
    );
    explain("--user root --at-most none").exits(1);
    explain("--user amy --screen").refuses("cannot be used with");

    let json = explain("--user bob --format json").exits(0).json();
    assert_eq!(json["verdict"], "no");
    assert_eq!(json["checks"][2]["gate"], "web-service");
    assert_eq!(json["checks"][2]["outcome"], "blocked");

    run_on("explain", &[&server()], "--user amy --link Orders").refuses("ask with --web-service");
    run_on("explain", &[&server()], "--user amy --web-service Order").refuses("Orders");
}

#[test]
fn who_lists_the_callers() {
    let out = run_on("who", &[&server()], "--web-service Orders")
        .exits(0)
        .out;
    assert_has(&out, "2 of 4 users can call the web service Orders.");
    assert_has(&out, "role Caller (Hidden)");
    assert_lacks(&out, "bob");

    let closed = with(server(), "/applications/0/state", json!("maintenance"));
    let json = run_on("who", &[&closed], "--web-service Orders --format json").json();
    assert_eq!(json["users"].as_array().map(Vec::len), Some(1));
    assert_eq!(json["users"][0]["user"], "root");
}

#[test]
fn an_export_gives_the_list_with_its_overlay_application_and_inheritance() {
    let origin = def_service(
        "W",
        " permission : 100\\1\n object-prop : 2\\90015\\2\\1\\90002\\4\\4\\Shop\\\n",
    );
    let overlay = def_service(
        "W__o",
        " add-permission : 102\\2\n object-prop : 3\\90015\\2\\2\\60069\\2\\1\\60039\\2\\1\\\n",
    );
    let converted = run_on("convert", &[&server(), &overlay, &origin], "").exits(0);
    assert_lacks(&converted.err, "nothing about permissions");
    let expected = json!({
        "name": "W", "application": "Shop", "inherit": true,
        "permissions": { "Robots": "visible", "Testers": "hidden" },
    });
    assert_eq!(converted.json()["web_services"][1], expected);

    let out = run_on(
        "explain",
        &[&server(), &origin],
        "--user bob --web-service W",
    )
    .out;
    assert_has(&out, "the web service W has an overlay that is not loaded");
}

#[test]
fn xml_gives_the_list() {
    let xml = "<?xml version=\"1.0\"?>\n<root><container><containerName>W</containerName>\
        <containerType>webService</containerType><viewPermissionList><viewPermission>\
        <groupID>102</groupID><viewRights>hidden</viewRights></viewPermission>\
        </viewPermissionList></container></root>";
    run_on(
        "explain",
        &[&server(), &xml],
        "--user bob --web-service W --need view",
    )
    .exits(0);
}

#[test]
fn the_audit_counts_a_services_list() {
    let mut model = with_a_form(server());
    model["applications"][0]["roles"][0]["groups"] = json!({});
    model["web_services"][0]["permissions"] = json!({ "role:Caller": "hidden", "Robots": "visible", "4711": "visible", "Public": "hidden" });

    let out = run_on("audit", &[&model], "").out;
    assert_has(&out, "The web service Orders is open to Public");
    assert_has(&out, "Group 4711 is named by the web service Orders");
    assert_has(
        &out,
        "its grant on the web service Orders reaches no real user",
    );
    assert_has(&out, "Testers grants nothing");
    assert_lacks(&out, "Robots");
}

#[test]
fn a_fix_names_the_service_that_it_opens() {
    let mut model = with_a_form(server());
    model["forms"][0]["permissions"] = json!({ "Robots": "visible" });
    let out = run_on("explain", &[&model], "--user bob --form F").out;
    assert_has(&out, "call Orders");
}

#[test]
fn an_answer_names_the_gaps_that_could_change_it() {
    let mut model = server();
    model["gaps"] = json!([{ "topic": "group_parents", "text": "no group has a known parent" }]);
    let explain = |flags| run_on("explain", &[&model], flags).exits(0).out;

    let lead = "As far as is known without parent groups, bob cannot call";
    assert_has(&explain("--user bob --web-service Orders"), lead);
    assert_lacks(&explain("--user amy --web-service Orders"), "As far as");
}

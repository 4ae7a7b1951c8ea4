//! What a pull that succeeds reads and writes.

use serde_json::{Value, json};

use crate::fixture::{TOKEN_START, TestServer};
use crate::mock::{PASSWORD, Spelling, Tables, metadata_form};
use crate::support::{assert_has, assert_lacks, read, run};

#[track_caller]
fn assert_pull_gives_the_samples_grid(server: &TestServer) {
    server.pull("").exits(0);
    let pulled = server.pulled_path();
    // The server's metadata does not say whether guests are allowed.
    let settings = r#"{"settings": {"allow_guests": true}}"#;
    let guests = server.folder.write("guests.json", settings);
    // Nor does it say which forms need an application licence.
    let mut sample: Value =
        serde_json::from_str(&run("convert --sample").exits(0).out).expect("a model");
    for form in sample["forms"].as_array_mut().expect("forms") {
        form["license"] = Value::Null;
    }
    let sample = server.folder.write("sample.json", sample.to_string());

    for question in ["--op existing", "--op submit", "--view Mobile"] {
        let grid = format!("grid --format csv {question}");
        let expected = run(&format!("{grid} '{sample}'")).exits(0).out;
        assert_has(&expected, ",change,change\n");

        let found = run(&format!("{grid} '{pulled}' '{guests}'")).exits(0).out;
        assert_eq!(found, expected, "{question}");
    }
}

#[test]
fn a_pull_gives_the_same_grid_and_only_reads() {
    let server = TestServer::start();
    assert_pull_gives_the_samples_grid(&server);

    let messages = server.pull("").exits(0).err;
    let contents = "read: 6 forms, 60 fields, 15 users, 13 groups, 13 roles, 8 active links";
    assert_has(&messages, contents);
    assert_has(&messages, "Set Fields actions are not shown");

    // Each of the two pulls posts a login and a logout, and nothing else.
    assert_eq!(server.count_requests("POST"), 4);
    assert_eq!(server.count_requests("POST /api/jwt/log"), 4);
    // The log shows which fields were asked for, and the password is not among them.
    assert!(server.count_requests("Login Name") > 0);
    assert_eq!(server.count_requests("Password"), 0);

    let file = read(server.pulled_path());
    for secret in [PASSWORD, TOKEN_START, "never-asked-for"] {
        assert_lacks(&file, secret);
    }
}

#[test]
fn a_pull_claims_nothing_about_the_screen_or_application_licences() {
    let server = TestServer::start();
    server.pull("").exits(0);
    let file = read(server.pulled_path());

    for key in ["display", "run_if", "filters", "application_licenses"] {
        assert_lacks(&file, &format!("\"{key}\":"));
    }
    let model: Value = serde_json::from_str(&file).unwrap();
    assert_eq!(model["application_licenses_unknown"], true);
}

#[test]
fn capped_pages_and_an_expiring_token_lose_nothing() {
    let server = TestServer::start();
    server.mock.state().page_cap = Some(7);
    server.mock.state().token_life = Some(20);

    assert_pull_gives_the_samples_grid(&server);
    assert!(server.count_requests("offset=7") > 0);
    assert!(server.count_requests("jwt/login") > 3);
}

/// Spells the fields of the metadata otherwise, and translates those of the other forms.
fn rename_fields(tables: &mut Tables) {
    for (form, table) in tables {
        for field in &mut table.fields {
            field.name = if form.contains("Metadata") {
                field.name.to_uppercase().replace("ID", "_ID")
            } else {
                format!("Feld {}", field.id)
            };
        }
    }
}

#[test]
fn codes_may_be_names_and_fields_may_be_named_otherwise() {
    let server = TestServer::start();
    server.mock.state().spelling = Spelling::Names;
    server.mock.state().tamper = Some(rename_fields);

    assert_pull_gives_the_samples_grid(&server);
    assert!(server.count_requests("Feld 101") > 0);
}

#[test]
fn form_limits_a_pull_to_it_and_the_sources_of_its_tables() {
    let server = TestServer::start();
    server.pull("--form ticket").exits(0);

    let model = server.pulled_model();
    let forms = model["forms"].as_array().unwrap();
    let names: Vec<_> = forms.iter().map(|form| &form["name"]).collect();
    assert_eq!(names, ["Ticket", "Asset"]);

    server
        .pull("--form Tiket")
        .refuses(r#"did you mean "Ticket"?"#);
}

/// Adds an overlay of Employee, which is form 3. It grants group 1001 View on field 904 in place of
/// that field's list, and Change on field 8 on top of its list.
fn add_overlay(tables: &mut Tables) {
    let properties = r"1\60070\40\1\";
    let form = json!(["3-1", "Employee__o", 1, properties, null, "Default", 1]);
    add_row(tables, "arschema", &form);

    let overwriting = json!(["901", 3, 904, 1001, 1, 0, 1]);
    let extending = json!(["902", 3, 8, 1001, 2, 1, 1]);
    add_row(tables, "field_permissions", &overwriting);
    add_row(tables, "field_permissions", &extending);
}

fn add_row(tables: &mut Tables, name: &str, row: &Value) {
    let table = tables
        .get_mut(&metadata_form(name))
        .expect("the table is there");
    table
        .rows
        .push(row.as_array().expect("a row is a list").clone());
}

#[test]
fn an_overlay_overwrites_or_extends_its_origins_list() {
    let server = TestServer::start();
    server.mock.state().tamper = Some(add_overlay);
    server.pull("").exits(0);

    let employee = &server.pulled_model()["forms"][2];
    assert_eq!(employee["name"], "Employee");
    assert_eq!(employee["permissions"].as_object().unwrap().len(), 4);

    let overwritten = json!({ "Support": "view" });
    let extended = json!({ "HR Staff": "change", "Public": "view", "Support": "change" });
    assert_eq!(employee["fields"][6]["permissions"], overwritten);
    assert_eq!(employee["fields"][1]["permissions"], extended);
}

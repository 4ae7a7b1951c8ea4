//! A pull that fails says what happened and what to try, and leaves the old file whole.

use serde_json::json;

use crate::fixture::TestServer;
use crate::mock::{Fault, PASSWORD, Tables, ar_error};
use crate::support::{assert_has, read};

/// Asserts that a pull with `flags` meets `fault`, and stops with the message `wanted`.
#[track_caller]
fn assert_fails_with_flags(fault: Fault, flags: &str, wanted: &str) {
    let server = TestServer::with_fault(fault);
    let path = server.folder.write("pulled.json", "old");
    assert_eq!(path, server.pulled_path());

    server.pull(flags).refuses(wanted);
    assert_eq!(read(path), "old");
    // More attempts than this could lock the account.
    assert!((1..=2).contains(&server.count_requests("jwt/login")));
}

#[track_caller]
fn assert_fails(fault: Fault, wanted: &str) {
    assert_fails_with_flags(fault, "", wanted);
}

#[test]
fn a_login_fails() {
    let body = json!({ "message": "HTTPS required", "code": 403 }).to_string();
    assert_fails(Fault::reply("login", 403, body), "the server wants HTTPS");

    let body = ar_error(9093, "User is currently connected from another machine");
    assert_fails(Fault::reply("login", 500, body), "log out there");

    let body = ar_error(623, &format!("No such user with password {PASSWORD}"));
    assert_fails(Fault::reply("login", 500, body), "with password ***");

    let body = "<html>Welcome</html>";
    assert_fails(
        Fault::reply("login", 200, body),
        "is no token; check that the URL",
    );
}

#[test]
fn a_read_fails() {
    assert_fails(
        Fault::reply("entry/Group", 500, ar_error(552, "SQL failed for {token}")),
        "reading Group was refused: HTTP 500, error 552 (SQL failed for ***)",
    );
    assert_fails(
        Fault::reply("entry/Group", 401, ar_error(623, "Authentication failed")),
        "HTTP 401",
    );
    assert_fails(
        Fault::reply("entry/Group", 200, r#"{"entries": ["#),
        "is not the JSON that is expected",
    );

    let without_ids = json!({ "entries": [{ "values": { "Group Name": "A" } }] });
    assert_fails(
        Fault::reply("entry/Group", 200, without_ids.to_string()),
        "the account probably sees too little",
    );
}

#[test]
fn a_read_is_never_answered() {
    assert_fails_with_flags(
        Fault::silence("Metadata: field_column?"),
        "--timeout 2",
        "did not answer within 2 s; try again, or raise --timeout",
    );
}

/// Empties each table whose form's name ends in `ending`.
fn empty(tables: &mut Tables, ending: &str) {
    for (form, table) in tables {
        if form.ends_with(ending) {
            table.rows.clear();
        }
    }
}

#[track_caller]
fn assert_refused_as_partial(tamper: fn(&mut Tables), wanted: &str) {
    let server = TestServer::start();
    server.mock.state().tamper = Some(tamper);

    let pull = server.pull("").refuses(wanted);
    assert_has(&pull.err, "Administrator group");
}

#[test]
fn a_plainly_partial_model_is_refused() {
    assert_refused_as_partial(|tables| empty(tables, "User"), "lists no users");
    assert_refused_as_partial(|tables| empty(tables, "arschema"), "lists no forms");
    assert_refused_as_partial(
        |tables| empty(tables, ": field"),
        "the form Ticket comes without fields",
    );
}

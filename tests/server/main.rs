//! Reading a server. Every connection here goes to a mock that the test starts on loopback.

#![cfg(all(feature = "server", unix))]

#[path = "../../examples/mock_server/mock/mod.rs"]
mod mock;
#[path = "../support/mod.rs"]
mod support;

use std::io::{Read, Write};
use std::sync::Arc;

use mock::server::{LOGIN, Mock, PASSWORD, Tables, ar_error};
use mock::tables;
use rustix::process::Signal;
use serde_json::{Value, json};
use support::pty::{Terminal, wait_until};
use support::{BINARY, Folder, Run, SAMPLE, assert_has, command, fieldlens, read};

struct Site {
    mock: Mock,
    folder: Folder,
}

impl Site {
    fn new() -> Self {
        Self {
            mock: Mock::start(
                &serde_json::from_str(SAMPLE).expect("the sample is JSON"),
                0,
            ),
            folder: Folder::new(),
        }
    }

    /// Whatever happens, no secret is printed and nobody stays logged in.
    fn pull_from(&self, url: &str, password: &str, extra: &[&str]) -> Run {
        let arguments = [
            "pull",
            url,
            "--login",
            LOGIN,
            "--submitter-mode",
            "locked",
            "-o",
            &self.folder.path("pulled.json"),
        ];
        let run =
            Run::of(command(&[&arguments, extra].concat()).env("FIELDLENS_PASSWORD", password));
        assert!(
            ![password, "mock.token"]
                .iter()
                .any(|secret| run.err.contains(secret) || run.out.contains(secret)),
            "{}",
            run.err
        );
        assert!(
            self.mock.state().tokens.is_empty(),
            "a token was not logged out"
        );
        run
    }

    fn pull(&self, extra: &[&str]) -> Run {
        self.pull_from(&self.mock.url, PASSWORD, extra)
    }

    fn pulled(&self) -> Value {
        serde_json::from_str(&read(self.folder.path("pulled.json"))).expect("a model was written")
    }

    /// The server's metadata does not say whether guests are allowed.
    fn assert_gives_the_samples_grid(&self) {
        self.pull(&[]).exits(0);
        let guests = self
            .folder
            .write("guests.json", r#"{"settings": {"allow_guests": true}}"#);
        for question in ["--op=existing", "--op=submit", "--view=Mobile"] {
            let pulled = fieldlens(&[
                "grid",
                &self.folder.path("pulled.json"),
                &guests,
                "--format=csv",
                question,
            ])
            .exits(0);
            assert_eq!(
                pulled.out,
                fieldlens(&["grid", "--sample", "--format=csv", question]).out
            );
        }
    }

    fn requests(&self, part: &str) -> usize {
        self.mock
            .state()
            .log
            .iter()
            .filter(|request| request.contains(part))
            .count()
    }

    fn explorer(&self, extra: &[&str]) -> Terminal {
        let arguments = [
            &self.mock.url,
            "--login",
            LOGIN,
            "--interval",
            "0.2",
            "--user",
            "rick",
            "--field",
            "911",
        ];
        let mut terminal = Terminal::run(
            BINARY,
            &[&arguments, extra].concat(),
            &[("FIELDLENS_PASSWORD", PASSWORD)],
        );
        terminal.shows("rick cannot see Internal Cost");
        terminal
    }

    fn wait_for_logout(&self) {
        wait_until(
            || self.mock.state().tokens.is_empty(),
            || "a token was not logged out".to_owned(),
        );
    }
}

#[test]
fn a_pull_gives_the_same_grid_and_only_reads() {
    let site = Site::new();
    site.assert_gives_the_samples_grid();
    let err = site.pull(&[]).err;
    assert_has(
        &err,
        "read: 6 forms, 57 fields, 15 users, 13 groups, 5 roles, 5 active links",
    );
    assert_has(&err, "Set Fields actions are not shown");
    assert_eq!(
        [
            site.requests("POST"),
            site.requests("POST /api/jwt/log"),
            site.requests("Password")
        ],
        [4, 4, 0]
    );
    let file = read(site.folder.path("pulled.json"));
    assert!(
        ![PASSWORD, "mock.token", "never-asked-for"]
            .iter()
            .any(|secret| file.contains(secret))
    );
}

#[test]
fn capped_pages_and_an_expiring_token_lose_nothing() {
    let site = Site::new();
    site.mock.state().page_cap = Some(7);
    site.mock.state().token_life = Some(20);
    site.assert_gives_the_samples_grid();
    assert!(site.requests("jwt/login") > 3);
}

#[test]
fn codes_may_be_names_and_fields_may_be_named_otherwise() {
    let site = Site::new();
    site.mock.state().uses_names = true;
    site.mock.state().tamper = Some(|tables| {
        for (form, table) in tables {
            for (id, name) in &mut table.fields {
                *name = if form.contains("Metadata") {
                    name.to_uppercase().replace("ID", "_ID")
                } else {
                    format!("Feld {id}")
                };
            }
        }
    });
    site.assert_gives_the_samples_grid();
}

#[test]
fn form_limits_a_pull_to_it_and_the_sources_of_its_tables() {
    let site = Site::new();
    site.pull(&["--form", "ticket"]).exits(0);
    assert_eq!(
        site.pulled()["forms"]
            .as_array()
            .unwrap()
            .iter()
            .map(|form| &form["name"])
            .collect::<Vec<_>>(),
        ["Ticket", "Asset"]
    );
    site.pull(&["--form", "Tiket"])
        .refuses("did you mean \"Ticket\"?");
}

#[test]
fn an_overlay_overwrites_or_extends_its_origins_list() {
    let site = Site::new();
    site.mock.state().tamper = Some(|tables| {
        let mut add = |table: &str, row: Value| {
            tables
                .get_mut(&tables::metadata(table))
                .unwrap()
                .rows
                .push(row.as_array().unwrap().clone())
        };
        add(
            "arschema",
            json!([
                "3-1",
                "Employee__o",
                1,
                "1\\60070\\40\\1\\",
                null,
                "Default",
                1
            ]),
        );
        add("field_permissions", json!(["901", 3, 904, 1001, 1, 0, 1]));
        add("field_permissions", json!(["902", 3, 8, 1001, 2, 1, 1]));
    });
    site.pull(&[]).exits(0);
    let employee = &site.pulled()["forms"][2];
    assert_eq!(
        (
            &employee["name"],
            employee["permissions"].as_object().unwrap().len()
        ),
        (&json!("Employee"), 4)
    );
    assert_eq!(
        employee["fields"][6]["permissions"],
        json!({ "Support": "view" })
    );
    assert_eq!(
        employee["fields"][1]["permissions"],
        json!({ "HR Staff": "change", "Public": "view", "Support": "change" })
    );
}

#[test]
fn a_wrong_password_is_tried_once() {
    let site = Site::new();
    site.pull_from(&site.mock.url, "not-the-password", &[])
        .refuses("error 623 (Authentication failed); check the login and password");
    assert_eq!(site.mock.state().log, ["POST /api/jwt/login"]);
}

#[test]
fn each_fault_says_what_happened_and_what_to_try_and_leaves_the_file_whole() {
    let faults = [
        (
            "login",
            403,
            json!({ "message": "HTTPS required", "code": 403 }).to_string(),
            "the server wants HTTPS",
        ),
        (
            "login",
            500,
            ar_error(9093, "User is currently connected from another machine"),
            "log out there",
        ),
        (
            "login",
            500,
            ar_error(623, &format!("No such user with password {PASSWORD}")),
            "with password ***",
        ),
        (
            "login",
            200,
            "<html>Welcome</html>".to_owned(),
            "is no token; check that the URL",
        ),
        (
            "entry/Group",
            500,
            ar_error(552, "SQL failed for {token}"),
            "reading Group was refused: HTTP 500, error 552 (SQL failed for ***)",
        ),
        (
            "entry/Group",
            401,
            ar_error(623, "Authentication failed"),
            "HTTP 401",
        ),
        (
            "entry/Group",
            200,
            "{\"entries\": [".to_owned(),
            "is not the JSON that is expected",
        ),
        (
            "entry/Group",
            200,
            json!({ "entries": [{ "values": { "Group Name": "A" } }] }).to_string(),
            "the account probably sees too little",
        ),
        (
            "Metadata: field_column?",
            0,
            String::new(),
            "did not answer within 2 s; try again, or raise --timeout",
        ),
    ];
    for (part, status, body, wanted) in faults {
        let site = Site::new();
        let path = site.folder.write("pulled.json", "old");
        site.mock.state().faults.push((part, status, body));
        site.pull(&["--timeout", if status == 0 { "2" } else { "60" }])
            .refuses(wanted);
        assert_eq!(read(path), "old");
        assert!(site.requests("jwt/login") <= 2);
    }
}

#[test]
fn a_plainly_partial_model_is_refused() {
    fn empty(tables: &mut Tables, name: &str) {
        tables
            .iter_mut()
            .filter(|(form, _)| form.ends_with(name))
            .for_each(|(_, table)| table.rows.clear());
    }
    let cases: [(fn(&mut Tables), _); 3] = [
        (|tables| empty(tables, "User"), "lists no users"),
        (|tables| empty(tables, "arschema"), "lists no forms"),
        (
            |tables| empty(tables, ": field"),
            "the form Ticket comes without fields",
        ),
    ];
    for (tamper, wanted) in cases {
        let site = Site::new();
        site.mock.state().tamper = Some(tamper);
        assert_has(&site.pull(&[]).refuses(wanted).err, "Administrator group");
    }
}

#[test]
fn a_redirect_is_not_followed() {
    for (part, status) in [("login", 307), ("entry/User", 302)] {
        let (site, other) = (Site::new(), Site::new());
        site.mock
            .state()
            .faults
            .push((part, status, format!("{}/api/jwt/login", other.mock.url)));
        site.pull(&[]).refuses("redirects are never followed");
        assert_eq!(other.requests(""), 0);
    }
}

#[test]
fn a_proxy_is_not_shown_a_plain_login() {
    let (site, proxy) = (Site::new(), Site::new());
    let mut pull = command(&[
        "pull",
        &site.mock.url,
        "--login",
        LOGIN,
        "-o",
        &site.folder.path("pulled.json"),
    ]);
    Run::of(
        pull.env("FIELDLENS_PASSWORD", PASSWORD)
            .env("ALL_PROXY", &proxy.mock.url)
            .env_remove("NO_PROXY")
            .env_remove("no_proxy"),
    )
    .exits(0);
    assert_eq!(proxy.requests(""), 0);
}

#[test]
fn tls_is_verified_and_a_private_authority_can_be_trusted() {
    let site = Site::new();
    let own = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = rustls::pki_types::PrivateKeyDer::Pkcs8(own.signing_key.serialize_der().into());
    #[allow(deprecated, reason = "the provider that the program uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = Arc::new(
        rustls::ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![own.cert.der().clone()], key)
            .unwrap(),
    );
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    // Refuses whichever login gets through the handshake.
    std::thread::spawn(move || {
        for socket in listener.incoming().take(2) {
            let mut stream = rustls::StreamOwned::new(
                rustls::ServerConnection::new(config.clone()).unwrap(),
                socket.unwrap(),
            );
            if stream.read(&mut [0; 4096]).is_ok() {
                let _ = stream.write_all(b"HTTP/1.1 418 Reached\r\ncontent-length: 0\r\n\r\n");
                let _ = stream.read_to_end(&mut Vec::new());
            }
        }
    });
    site.pull_from(&url, PASSWORD, &[])
        .refuses("for a private authority give --ca-cert");
    site.pull_from(
        &url,
        PASSWORD,
        &["--ca-cert", &site.folder.write("ca.pem", own.cert.pem())],
    )
    .refuses("HTTP 418");
    site.pull_from(
        &url,
        PASSWORD,
        &["--ca-cert", &site.folder.write("ca.pem", "nothing")],
    )
    .refuses("holds no certificate");
}

#[test]
fn the_password_is_asked_for_without_echo_and_an_interrupted_pull_logs_out() {
    let site = Site::new();
    site.mock
        .state()
        .faults
        .push(("entry/Group", 0, String::new()));
    let mut terminal = Terminal::fieldlens(&[
        "pull",
        &site.mock.url,
        "--login",
        LOGIN,
        "-o",
        &site.folder.path("pulled.json"),
    ]);
    terminal
        .shows("Password of Demo")
        .until_silent()
        .press(&format!("{PASSWORD}\r"))
        .shows("pulling [");
    wait_until(|| site.requests("entry/Group") > 0, String::new);
    assert_ne!(terminal.press("\x03").exit_status(), 0);
    site.wait_for_logout();
    assert!(!terminal.output().contains(PASSWORD));
}

#[test]
fn the_explorer_fetches_forms_as_they_are_opened_and_follows_the_servers_grants() {
    let site = Site::new();
    let mut terminal = site.explorer(&[]);
    site.mock.state().model["forms"][0]["fields"][7]["permissions"]["Browser"] = "view".into();
    terminal
        .shows("[View▲")
        .shows("Browser: none to View on Internal")
        .shows("s old");
    assert_eq!(site.requests("'schemaId' = 3"), 0);
    terminal
        .press("femployee")
        .shows("not fetched yet")
        .press("\r")
        .shows("Salary")
        .press("a")
        .shows("this covers 3 of 6 forms");
    assert_eq!(terminal.press("q").exit_status(), 0);
    site.wait_for_logout();
}

#[test]
fn while_the_server_is_away_the_last_model_stays_marked_stale() {
    let site = Site::new();
    let mut terminal = site.explorer(&[&site
        .folder
        .write("more.json", r#"{"users": [{"login": "from-a-file"}]}"#)]);
    terminal.shows("16 users");
    site.mock.state().faults.push(("arsys", 503, String::new()));
    terminal
        .shows("● stale")
        .shows("Trying again in")
        .shows("rick cannot see Internal Cost");
    site.mock.state().faults.clear();
    terminal.shows("● live").signal(Signal::TERM);
    site.wait_for_logout();
}

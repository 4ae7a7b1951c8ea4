//! The explorer on a server, which it fetches form by form and then polls.

use rustix::process::Signal;

use crate::fixture::TestServer;
use crate::mock::{Fault, LOGIN, PASSWORD};
use crate::support::pty::Terminal;
use crate::support::{BINARY, words};

/// The summary of the cell on which these tests start.
const DENIAL: &str = "rick cannot see Internal Cost";

/// Every request for the details of Employee, the third form, holds this.
const ABOUT_EMPLOYEE: &str = "'schemaId' = 3";

/// The explorer on `server` and any `more_sources`, once it has drawn its first cell.
fn explore(server: &TestServer, more_sources: &[&str]) -> Terminal {
    let url = &server.mock.url;
    let line = format!("{url} --login {LOGIN} --interval 0.2 --user rick --field 911");
    let mut arguments = words(&line);
    arguments.extend(more_sources);

    let mut terminal = Terminal::run(BINARY, &arguments, &[("FIELDLENS_PASSWORD", PASSWORD)]);
    terminal.shows(DENIAL);
    terminal
}

#[test]
fn the_explorer_fetches_forms_as_they_are_opened_and_follows_the_servers_grants() {
    let server = TestServer::start();
    let mut terminal = explore(&server, &[]);

    // This field is the panel Internal, on Ticket.
    server.mock.state().model["forms"][0]["fields"][7]["permissions"]["Browser"] = "view".into();
    terminal.shows("[View▲");
    terminal.shows("Browser: none to View on Internal");
    terminal.shows("s old");

    assert_eq!(server.count_requests(ABOUT_EMPLOYEE), 0);
    terminal.press("femployee").shows("not fetched yet");
    terminal.press("\r").shows("Salary");
    assert!(server.count_requests(ABOUT_EMPLOYEE) > 0);
    terminal.press("a").shows("this covers 3 of 6 forms");

    assert!(!server.is_logged_out());
    terminal.press("q");
    assert_eq!(terminal.exit_status(), 0);
    server.wait_for_logout();
}

#[test]
fn without_a_form_it_opens_on_the_whole_server_and_fetches_none_for_that() {
    let server = TestServer::start();
    let arguments = [server.mock.url.as_str(), "--login", LOGIN];
    let mut terminal = Terminal::run(BINARY, &arguments, &[("FIELDLENS_PASSWORD", PASSWORD)]);
    terminal.shows("2 of 6 forms fetched").shows("[Visible 13/");
    assert_eq!(server.count_requests(ABOUT_EMPLOYEE), 0);

    terminal.press("femployee\r").shows("Salary");
    terminal.press("W").shows("3 of 6 forms fetched");
}

#[test]
fn while_the_server_is_away_the_last_model_stays_marked_stale() {
    let server = TestServer::start();
    let one_more_user = r#"{"users": [{"login": "from-a-file"}]}"#;
    let file = server.folder.write("more.json", one_more_user);
    let mut terminal = explore(&server, &[&file]);
    terminal.shows("16 users");

    server
        .mock
        .state()
        .faults
        .push(Fault::reply("arsys", 503, ""));
    terminal.shows("● stale");
    terminal.shows("Trying again in").shows(DENIAL);

    server.mock.state().faults.clear();
    terminal.shows("● live");

    assert!(!server.is_logged_out());
    terminal.signal(Signal::TERM);
    server.wait_for_logout();
}

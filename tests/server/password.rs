//! The password goes to the server that was named, and nowhere else.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::thread;

use rcgen::{CertifiedKey, KeyPair};
use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::fixture::TestServer;
use crate::mock::{Fault, PASSWORD};
use crate::support::pty::{Terminal, wait_until};
use crate::support::{Run, assert_lacks, words};

const CTRL_C: &str = "\x03";

#[test]
fn a_wrong_password_is_tried_once() {
    let server = TestServer::start();
    server
        .pull_from(&server.mock.url, "not-the-password", "")
        .refuses("error 623 (Authentication failed); check the login and password");
    assert_eq!(server.mock.state().log, ["POST /api/jwt/login"]);
}

#[test]
fn a_redirect_is_not_followed() {
    for (url_part, status) in [("login", 307), ("entry/User", 302)] {
        let other = TestServer::start();
        let location = format!("{}/api/jwt/login", other.mock.url);
        let server = TestServer::with_fault(Fault::reply(url_part, status, location));

        server.pull("").refuses("redirects are never followed");
        assert!(other.mock.state().log.is_empty());
    }
}

#[test]
fn a_proxy_is_not_shown_a_plain_login() {
    let server = TestServer::start();
    let proxy = TestServer::start();

    let mut pull = server.pull_command(&server.mock.url, PASSWORD, "");
    pull.env("ALL_PROXY", &proxy.mock.url);
    pull.env_remove("NO_PROXY").env_remove("no_proxy");
    Run::of(&mut pull).exits(0);
    assert!(proxy.mock.state().log.is_empty());
}

/// Starts a TLS server on loopback for two connections, and returns its URL.
///
/// It answers whichever login gets through the handshake with HTTP 418.
fn start_tls_server(identity: &CertifiedKey<KeyPair>) -> String {
    let key = PrivateKeyDer::Pkcs8(identity.signing_key.serialize_der().into());
    #[allow(deprecated, reason = "it is the provider that the program uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .expect("the provider has those versions")
        .with_no_client_auth()
        .with_single_cert(vec![identity.cert.der().clone()], key)
        .expect("the key is the certificate's");
    let config = Arc::new(config);

    let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let address = listener.local_addr().expect("it is bound");
    thread::spawn(move || {
        for socket in listener.incoming().take(2) {
            let connection = ServerConnection::new(Arc::clone(&config)).expect("a TLS session");
            let mut stream = StreamOwned::new(connection, socket.expect("a client"));
            if stream.read(&mut [0; 4096]).is_ok() {
                let _ = stream.write_all(b"HTTP/1.1 418 Reached\r\ncontent-length: 0\r\n\r\n");
                let _ = stream.read_to_end(&mut Vec::new());
            }
        }
    });
    format!("https://{address}")
}

#[test]
fn tls_is_verified_and_a_private_authority_can_be_trusted() {
    let identity = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let url = start_tls_server(&identity);
    let server = TestServer::start();

    let untrusting = server.pull_from(&url, PASSWORD, "");
    untrusting.refuses("for a private authority give --ca-cert");

    let authority = server.folder.write("ca.pem", identity.cert.pem());
    let trusting = server.pull_from(&url, PASSWORD, &format!("--ca-cert '{authority}'"));
    trusting.refuses("HTTP 418");

    let no_authority = server.folder.write("ca.pem", "nothing");
    let mistaken = server.pull_from(&url, PASSWORD, &format!("--ca-cert '{no_authority}'"));
    mistaken.refuses("holds no certificate");
}

#[test]
fn the_password_is_asked_for_without_echo_and_an_interrupted_pull_logs_out() {
    let server = TestServer::with_fault(Fault::silence("entry/Group"));
    let mut terminal = Terminal::fieldlens(&words(&server.pull_line(&server.mock.url)));
    terminal.shows("Password of Demo").until_silent();
    terminal.press(&format!("{PASSWORD}\r")).shows("pulling [");
    wait_until(
        || server.count_requests("entry/Group") > 0,
        || "the groups were never asked for".to_owned(),
    );
    assert!(!server.is_logged_out());

    terminal.press(CTRL_C);
    assert_ne!(terminal.exit_status(), 0);
    server.wait_for_logout();
    assert_lacks(&terminal.output(), PASSWORD);
}

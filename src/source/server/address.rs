//! Where a password may be sent. An error never repeats the URL, which could hold one.

use std::fmt;
use std::net::IpAddr;

use ureq::http::Uri;

const MALFORMED: &str = "the server's URL must be like https://arsystem.example.com:8443";

/// The URL of a server, checked so that it is safe to print and to log in to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    /// The URL up to but without `/api`.
    base: String,
    is_encrypted: bool,
    is_loopback: bool,
}

impl Address {
    /// Plain HTTP is accepted for this machine, and for any other only if `allows_plain_http`.
    pub(crate) fn parse(url: &str, allows_plain_http: bool) -> Result<Self, String> {
        if url.contains('@') {
            let cause = "a URL must not hold a login or password; \
                         use --login, and the prompt or FIELDLENS_PASSWORD";
            return Err(cause.into());
        }
        if url.contains(['?', '#', '\\']) {
            return Err(MALFORMED.into());
        }

        let uri: Uri = url.parse().map_err(|_| MALFORMED)?;
        let scheme = uri.scheme_str().ok_or(MALFORMED)?.to_ascii_lowercase();
        let authority = uri.authority().ok_or(MALFORMED)?;
        let host = authority.host().trim_matches(['[', ']']);
        if host.is_empty() || !matches!(scheme.as_str(), "http" | "https") {
            return Err(MALFORMED.into());
        }

        let is_encrypted = scheme == "https";
        let is_loopback = is_loopback(host);
        if !is_encrypted && !is_loopback && !allows_plain_http {
            return Err(format!(
                "plain HTTP would show the password to the network on its way to {host}; \
                 use https://, or --allow-http"
            ));
        }

        let path = uri.path().trim_end_matches('/');
        let path = path.strip_suffix("/api").unwrap_or(path);
        Ok(Self {
            base: format!("{scheme}://{authority}{path}"),
            is_encrypted,
            is_loopback,
        })
    }

    /// A proxy may tunnel TLS. It must never be shown a password, and it cannot reach this
    /// machine's loopback.
    pub(super) fn may_use_proxy(&self) -> bool {
        self.is_encrypted && !self.is_loopback
    }

    /// The URL of `path` in the REST API.
    pub(super) fn join(&self, path: &str) -> String {
        format!("{}/api/{path}", self.base)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.base)
    }
}

fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost") || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_has, assert_lacks};

    fn parse(url: &str) -> Result<Address, String> {
        Address::parse(url, false)
    }

    fn parse_allowing_http(url: &str) -> Result<Address, String> {
        Address::parse(url, true)
    }

    #[test]
    fn plain_http_to_loopback_is_accepted_and_uses_no_proxy() {
        for url in [
            "http://localhost:8008",
            "http://127.0.0.1",
            "http://127.9.9.9:1/",
            "http://[::1]:8008",
        ] {
            assert!(!parse(url).unwrap().may_use_proxy(), "{url}");
        }
    }

    #[test]
    fn plain_http_to_another_host_must_be_asked_for_and_uses_no_proxy() {
        for url in [
            "http://ar.example",
            "http://localhost.ar.example",
            "http://127.0.0.1.ar.example",
            "HTTP://ar.example",
        ] {
            assert_has(&parse(url).unwrap_err(), "--allow-http");
            assert!(!parse_allowing_http(url).unwrap().may_use_proxy(), "{url}");
        }
    }

    #[test]
    fn https_to_another_host_may_use_a_proxy() {
        assert!(parse("https://ar.example").unwrap().may_use_proxy());
    }

    #[test]
    fn a_password_in_the_url_is_refused_and_not_repeated() {
        for url in [
            "https://amy:hunter2@ar.example",
            "http://localhost:hunter2@ar.example",
            "https://ar.example/?password=hunter2",
        ] {
            assert_lacks(&parse_allowing_http(url).unwrap_err(), "hunter2");
        }
    }

    #[test]
    fn the_api_path_may_be_given_or_not() {
        for url in ["https://ar.example/rest", "https://ar.example/rest/api/"] {
            let login = parse(url).unwrap().join("jwt/login");
            assert_eq!(login, "https://ar.example/rest/api/jwt/login");
        }
    }

    #[test]
    fn other_schemes_are_refused() {
        assert!(parse_allowing_http("ftp://ar.example").is_err());
    }
}

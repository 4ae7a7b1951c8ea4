//! Where a password may be sent. Errors never repeat the URL, which could hold one.

use std::net::IpAddr;

use ureq::http::Uri;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    /// Up to but without `/api`.
    base: String,
    is_encrypted: bool,
    is_loopback: bool,
}

impl Address {
    pub(crate) fn parse(url: &str, allows_plain_http: bool) -> Result<Self, String> {
        if url.contains('@') {
            return Err(
                "a URL must not hold a login or password; use --login, and the prompt or FIELDLENS_PASSWORD"
                    .into(),
            );
        }
        let malformed =
            || "the server's URL must be like https://arsystem.example.com:8443".to_owned();
        let uri: Uri = url
            .parse()
            .ok()
            .filter(|_| !url.contains(['?', '#', '\\']))
            .ok_or_else(malformed)?;
        let (scheme, authority) = uri
            .scheme_str()
            .map(str::to_ascii_lowercase)
            .zip(uri.authority())
            .ok_or_else(malformed)?;
        let host = authority.host().trim_matches(['[', ']']);
        let is_loopback = host.eq_ignore_ascii_case("localhost")
            || host.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback());
        match scheme.as_str() {
            _ if host.is_empty() => return Err(malformed()),
            "https" => {}
            "http" if is_loopback || allows_plain_http => {}
            "http" => {
                return Err(format!(
                    "plain HTTP would show the password to the network on its way to {host}; use https://, or --allow-http"
                ));
            }
            _ => return Err(malformed()),
        }
        let path = uri.path().trim_end_matches('/');
        let base = format!(
            "{scheme}://{authority}{}",
            path.strip_suffix("/api").unwrap_or(path)
        );
        Ok(Self {
            base,
            is_encrypted: scheme == "https",
            is_loopback,
        })
    }

    /// A proxy may tunnel TLS, but is never shown a password, and cannot reach this machine's loopback.
    pub(super) fn may_use_proxy(&self) -> bool {
        self.is_encrypted && !self.is_loopback
    }

    pub(super) fn join(&self, path: &str) -> String {
        format!("{}/api/{path}", self.base)
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.base)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_http_is_for_loopback_unless_asked_for() {
        for url in [
            "http://localhost:8008",
            "http://127.0.0.1",
            "http://127.9.9.9:1/",
            "http://[::1]:8008",
        ] {
            assert!(
                !Address::parse(url, false).unwrap().may_use_proxy(),
                "{url}"
            );
        }
        for url in [
            "http://ar.example",
            "http://localhost.ar.example",
            "http://127.0.0.1.ar.example",
            "HTTP://ar.example",
        ] {
            assert!(
                Address::parse(url, false)
                    .unwrap_err()
                    .contains("--allow-http"),
                "{url}"
            );
            assert!(!Address::parse(url, true).unwrap().may_use_proxy(), "{url}");
        }
    }

    #[test]
    fn a_password_in_the_url_is_refused_and_not_repeated() {
        for url in [
            "https://amy:hunter2@ar.example",
            "http://localhost:hunter2@ar.example",
            "https://ar.example/?password=hunter2",
        ] {
            assert!(
                !Address::parse(url, true).unwrap_err().contains("hunter2"),
                "{url}"
            );
        }
    }

    #[test]
    fn the_api_path_may_be_given_or_not() {
        for url in ["https://ar.example/rest", "https://ar.example/rest/api/"] {
            assert_eq!(
                Address::parse(url, false).unwrap().join("jwt/login"),
                "https://ar.example/rest/api/jwt/login"
            );
        }
        assert!(Address::parse("ftp://ar.example", true).is_err());
    }
}

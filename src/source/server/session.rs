//! One login. The password and the token stay in this file.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::de::DeserializeOwned;
use ureq::http::Response;
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::failure::Reply;
use super::{Address, ServerError};

/// A page of 2,000 rows is a few megabytes.
const LONGEST_REPLY: u64 = 256 << 20;
const LOGOUT_TIMEOUT: Duration = Duration::from_secs(5);

/// Has neither `Debug` nor `Display`, so it cannot be printed by accident.
#[derive(Clone, PartialEq)]
pub(crate) struct Secret(String);

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl Secret {
    /// Servers echo what they were sent, as it was or as it was encoded.
    fn removed_from(&self, text: String) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~*".contains(c);
        let in_form = self
            .0
            .chars()
            .map(|c| {
                if is_plain(c) {
                    c.to_string()
                } else {
                    encoded(&c.to_string())
                }
            })
            .collect::<String>();
        let spellings = [
            self.0.clone(),
            encoded(&self.0),
            in_form.replace("%20", "+"),
            in_form,
        ];
        spellings
            .iter()
            .filter(|secret| !secret.is_empty())
            .fold(text, |text, secret| text.replace(secret, "***"))
    }
}

pub(super) fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

pub(crate) struct Connection {
    pub(crate) address: Address,
    pub(crate) login: String,
    pub(crate) password: Secret,
    pub(crate) auth_string: Option<String>,
    /// Certificates in PEM to trust instead of the public authorities.
    pub(crate) authorities: Option<Vec<u8>>,
    pub(crate) timeout: Duration,
}

enum Login {
    Out,
    In(Secret),
    /// Closed, or refused. Nothing more is sent.
    Over(ServerError),
}

pub(crate) struct Session {
    connection: Connection,
    agent: Agent,
    login: Mutex<Login>,
}

impl Session {
    /// Logs in with the first request. Whoever makes a session must [`close`](Self::close) it.
    pub(crate) fn new(connection: Connection) -> Result<Arc<Self>, String> {
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but builds in seconds, not minutes"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let mut tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
        if let Some(pem) = &connection.authorities {
            let certificate = |item| {
                if let Ok(PemItem::Certificate(certificate)) = item {
                    Some(certificate)
                } else {
                    None
                }
            };
            let certificates: Vec<_> = ureq::tls::parse_pem(pem).filter_map(certificate).collect();
            if certificates.is_empty() {
                return Err(
                    "--ca-cert holds no certificate in PEM form (BEGIN CERTIFICATE)".to_owned(),
                );
            }
            tls = tls.root_certs(RootCerts::new_with_certs(&certificates));
        }
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(ureq::Proxy::try_from_env().filter(|_| connection.address.may_use_proxy()))
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(connection.timeout))
            .user_agent(concat!("fieldlens/", env!("CARGO_PKG_VERSION")));
        Ok(Arc::new(Self {
            connection,
            agent: config.build().into(),
            login: Mutex::new(Login::Out),
        }))
    }

    pub(crate) fn address(&self) -> &Address {
        &self.connection.address
    }

    fn state(&self) -> MutexGuard<'_, Login> {
        self.login.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Logs out, and refuses any further request.
    pub(crate) fn close(&self) {
        let mut state = self.state();
        if let Login::In(token) =
            std::mem::replace(&mut *state, Login::Over(ServerError::Cancelled))
        {
            self.log_out(&token);
        }
    }

    /// If this fails, the token runs out by itself.
    fn log_out(&self, token: &Secret) {
        let request = self
            .agent
            .post(self.address().join("jwt/logout"))
            .header("Authorization", format!("AR-JWT {}", token.0));
        let _ = request
            .config()
            .timeout_global(Some(LOGOUT_TIMEOUT))
            .build()
            .send_empty();
    }

    /// The lock is held while logging in, so that `close` cannot miss a token.
    fn token(&self, expired: Option<&Secret>) -> Result<Secret, ServerError> {
        let mut state = self.state();
        match &*state {
            Login::Over(failure) => return Err(failure.clone()),
            Login::In(token) if Some(token) != expired => return Ok(token.clone()),
            Login::In(token) => self.log_out(token),
            Login::Out => {}
        }
        let result = self.log_in();
        *state = match &result {
            Ok(token) => Login::In(token.clone()),
            Err(refusal @ ServerError::LoginRefused(_)) => Login::Over(refusal.clone()),
            Err(_) => Login::Out,
        };
        result
    }

    fn log_in(&self) -> Result<Secret, ServerError> {
        let Connection {
            address,
            login,
            password,
            auth_string,
            ..
        } = &self.connection;
        let form = [("username", login), ("password", &password.0)]
            .into_iter()
            .chain(auth_string.iter().map(|it| ("authString", it)));
        match self.body(
            self.agent.post(address.join("jwt/login")).send_form(form),
            None,
        )? {
            Ok(body)
                if !body.trim().is_empty()
                    && body
                        .trim()
                        .bytes()
                        .all(|byte| byte.is_ascii_graphic() && byte != b'<') =>
            {
                Ok(Secret(body.trim().to_owned()))
            }
            Ok(_) => Err(ServerError::Unexpected(
                "the reply to the login is no token".to_owned(),
            )),
            Err(reply) if reply.is_from_gateway() => Err(ServerError::Refused {
                what: "the login".to_owned(),
                reply,
            }),
            Err(reply) => Err(ServerError::LoginRefused(format!(
                "{reply}; {}",
                reply.advice()
            ))),
        }
    }

    /// `what` names the request in an error. An expired token is renewed once.
    pub(super) fn get<T: DeserializeOwned>(
        &self,
        what: &str,
        path: &str,
    ) -> Result<T, ServerError> {
        let send = |token: &Secret| {
            let request = self
                .agent
                .get(self.address().join(path))
                .header("Authorization", format!("AR-JWT {}", token.0));
            self.body(
                request.header("Accept", "application/json").call(),
                Some(token),
            )
        };
        let token = self.token(None)?;
        let reply = match send(&token)? {
            Err(reply) if reply.is_expired_token() => send(&self.token(Some(&token))?)?,
            reply => reply,
        };
        let body = reply.map_err(|reply| ServerError::Refused {
            what: what.to_owned(),
            reply,
        })?;
        serde_json::from_str(body.trim_start_matches('\u{feff}')).map_err(|_| {
            ServerError::Unexpected(format!(
                "the reply to {what} is not the JSON that is expected"
            ))
        })
    }

    /// The outer error is a failure to get any answer; the inner one is an answer that says no.
    fn body(
        &self,
        sent: Result<Response<Body>, ureq::Error>,
        token: Option<&Secret>,
    ) -> Result<Result<String, Reply>, ServerError> {
        let scrubbed = |text: String| {
            token
                .into_iter()
                .chain([&self.connection.password])
                .fold(text, |text, it| it.removed_from(text))
        };
        let failure = |error: ureq::Error| match &error {
            ureq::Error::Timeout(_) => ServerError::TimedOut(self.connection.timeout.as_secs()),
            ureq::Error::Rustls(_) | ureq::Error::Tls(_) => {
                ServerError::Tls(scrubbed(error.to_string()))
            }
            ureq::Error::Io(io)
                if io
                    .get_ref()
                    .is_some_and(|inner| inner.is::<rustls::Error>()) =>
            {
                ServerError::Tls(scrubbed(io.to_string()))
            }
            _ => ServerError::Unreachable(scrubbed(
                error.to_string().trim_start_matches("io: ").to_owned(),
            )),
        };
        let mut response = sent.map_err(failure)?;
        let status = response.status();
        if status.is_redirection() {
            let location = response
                .headers()
                .get("location")
                .and_then(|it| it.to_str().ok())
                .unwrap_or("an unnamed place");
            return Err(ServerError::Redirected(scrubbed(
                location
                    .split(['?', '#'])
                    .next()
                    .unwrap_or_default()
                    .to_owned(),
            )));
        }
        let body = response
            .body_mut()
            .with_config()
            .limit(LONGEST_REPLY)
            .lossy_utf8(true)
            .read_to_string()
            .map_err(failure)?;
        if status.is_success() {
            return Ok(Ok(body));
        }
        let reply = Reply::parse(status.as_u16(), &body);
        Ok(Err(Reply {
            text: scrubbed(reply.text),
            ..reply
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_echoed_password_is_removed_however_it_was_encoded() {
        let secret = Secret::from("p&ss w-rd".to_owned());
        let echo = "got p&ss w-rd, p%26ss+w-rd, p%26ss%20w-rd and p%26ss%20w%2Drd".to_owned();
        assert_eq!(secret.removed_from(echo), "got ***, ***, *** and ***");
    }
}

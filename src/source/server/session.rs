//! One login to a server. The password and the token never leave this file, except to that server.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::de::DeserializeOwned;
use ureq::http::Response;
use ureq::{Agent, Body};

use super::address::Address;
use super::agent;
use super::error::{ErrorReply, ServerError};

/// A page of 2,000 rows is a few megabytes.
const LONGEST_REPLY_BYTES: u64 = 256 << 20;
const LOGOUT_TIMEOUT: Duration = Duration::from_secs(5);

/// The characters that are escaped in the body of a submitted form.
const ESCAPED_IN_FORMS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'*');

/// A password or a token. It has neither `Debug` nor `Display`, so it cannot be printed by
/// accident.
#[derive(Clone, PartialEq)]
pub(crate) struct Secret(String);

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl Secret {
    /// Servers echo what they were sent, either as it was or as it was encoded.
    fn removed_from(&self, mut text: String) -> String {
        if self.0.is_empty() {
            return text;
        }

        let in_form = utf8_percent_encode(&self.0, ESCAPED_IN_FORMS).to_string();
        let spellings = [
            self.0.clone(),
            url_encoded(&self.0),
            in_form.replace("%20", "+"),
            in_form,
        ];
        for spelling in spellings {
            text = text.replace(&spelling, "***");
        }
        text
    }

    /// The value of the `Authorization` header for this token.
    fn authorization(&self) -> String {
        format!("AR-JWT {}", self.0)
    }
}

/// `text` as it can stand anywhere in a URL.
pub(super) fn url_encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

/// All that is needed to log in to a server.
pub(crate) struct Connection {
    pub(crate) address: Address,
    pub(crate) login: String,
    pub(crate) password: Secret,
    /// Some servers also want this, such as a Windows domain.
    pub(crate) auth_string: Option<String>,
    /// Certificates in PEM to trust instead of the public authorities.
    pub(crate) authorities: Option<Vec<u8>>,
    /// How long to wait for each reply.
    pub(crate) timeout: Duration,
}

enum LoginState {
    LoggedOut,
    LoggedIn {
        token: Secret,
    },
    /// The session was closed or its login was refused. Every request now fails with this error.
    Ended(ServerError),
}

/// What a server answered. That it could not be reached at all is a [`ServerError`].
enum ServerReply {
    Success { body: String },
    Refusal(ErrorReply),
}

/// Sends requests to a server, and logs in whenever that is needed.
pub(crate) struct ServerSession {
    connection: Connection,
    agent: Agent,
    state: Mutex<LoginState>,
}

impl ServerSession {
    /// The login is sent with the first request. Whoever makes a session must
    /// [`close`](Self::close) it.
    pub(crate) fn new(connection: Connection) -> Result<Arc<Self>, String> {
        let authorities = connection.authorities.as_deref();
        let agent = agent::new(&connection.address, authorities, connection.timeout)?;

        Ok(Arc::new(Self {
            connection,
            agent,
            state: Mutex::new(LoginState::LoggedOut),
        }))
    }

    pub(crate) fn address(&self) -> &Address {
        &self.connection.address
    }

    /// Logs out, and refuses any further request.
    pub(crate) fn close(&self) {
        let mut state = self.lock_state();
        let before = mem::replace(&mut *state, LoginState::Ended(ServerError::Cancelled));
        if let LoginState::LoggedIn { token } = before {
            self.log_out(&token);
        }
    }

    /// Fetches `path` and parses the reply. An expired token is renewed once. `what` names the
    /// request in an error, as in "reading User".
    pub(super) fn get<T: DeserializeOwned>(
        &self,
        what: &str,
        path: &str,
    ) -> Result<T, ServerError> {
        let token = self.token(None)?;
        let mut reply = self.send_get(path, &token)?;
        if let ServerReply::Refusal(refusal) = &reply
            && refusal.is_expired_token()
        {
            let renewed = self.token(Some(&token))?;
            reply = self.send_get(path, &renewed)?;
        }

        match reply {
            ServerReply::Success { body } => {
                serde_json::from_str(body.trim_start_matches('\u{feff}')).map_err(|_| {
                    let cause = format!("the reply to {what} is not the JSON that is expected");
                    ServerError::Unexpected(cause)
                })
            }
            ServerReply::Refusal(reply) => Err(ServerError::Refused {
                what: what.to_owned(),
                reply,
            }),
        }
    }

    fn send_get(&self, path: &str, token: &Secret) -> Result<ServerReply, ServerError> {
        let sent = self
            .agent
            .get(self.address().join(path))
            .header("Authorization", token.authorization())
            .header("Accept", "application/json")
            .call();
        self.receive(sent, Some(token))
    }

    fn lock_state(&self) -> MutexGuard<'_, LoginState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The current token, or a new one if there is none or it is the `expired` one. The lock is
    /// held while logging in, so that `close` cannot miss a token.
    fn token(&self, expired: Option<&Secret>) -> Result<Secret, ServerError> {
        let mut state = self.lock_state();
        match &*state {
            LoginState::Ended(error) => return Err(error.clone()),
            LoginState::LoggedIn { token } if Some(token) == expired => self.log_out(token),
            LoginState::LoggedIn { token } => return Ok(token.clone()),
            LoginState::LoggedOut => {}
        }

        let result = self.log_in();
        *state = match result.clone() {
            Ok(token) => LoginState::LoggedIn { token },
            Err(refusal @ ServerError::LoginRefused(_)) => LoginState::Ended(refusal),
            Err(_) => LoginState::LoggedOut,
        };
        result
    }

    fn log_in(&self) -> Result<Secret, ServerError> {
        let connection = &self.connection;
        let mut form = vec![
            ("username", &connection.login),
            ("password", &connection.password.0),
        ];
        if let Some(auth_string) = &connection.auth_string {
            form.push(("authString", auth_string));
        }
        let url = self.address().join("jwt/login");
        let sent = self.agent.post(url).send_form(form);

        match self.receive(sent, None)? {
            ServerReply::Success { body } => parse_token(&body),
            ServerReply::Refusal(reply) if reply.is_from_gateway() => Err(ServerError::Refused {
                what: "the login".to_owned(),
                reply,
            }),
            ServerReply::Refusal(reply) => {
                let cause = format!("{reply}; {}", reply.advice());
                Err(ServerError::LoginRefused(cause))
            }
        }
    }

    /// If this fails, the token runs out by itself.
    fn log_out(&self, token: &Secret) {
        let _ = self
            .agent
            .post(self.address().join("jwt/logout"))
            .header("Authorization", token.authorization())
            .config()
            .timeout_global(Some(LOGOUT_TIMEOUT))
            .build()
            .send_empty();
    }

    /// Reads the reply to a request that carried `token`. No error that comes of it holds a secret.
    fn receive(
        &self,
        sent: Result<Response<Body>, ureq::Error>,
        token: Option<&Secret>,
    ) -> Result<ServerReply, ServerError> {
        let mut response = sent.map_err(|error| self.transport_error(&error, token))?;
        let status = response.status();
        if status.is_redirection() {
            let target = redirect_target(&response).to_owned();
            return Err(ServerError::Redirected(self.without_secrets(target, token)));
        }

        let body = response
            .body_mut()
            .with_config()
            .limit(LONGEST_REPLY_BYTES)
            .lossy_utf8(true)
            .read_to_string()
            .map_err(|error| self.transport_error(&error, token))?;
        if status.is_success() {
            return Ok(ServerReply::Success { body });
        }

        let mut reply = ErrorReply::parse(status.as_u16(), &body);
        reply.text = self.without_secrets(reply.text, token);
        Ok(ServerReply::Refusal(reply))
    }

    fn transport_error(&self, error: &ureq::Error, token: Option<&Secret>) -> ServerError {
        if let ureq::Error::Timeout(_) = error {
            return ServerError::TimedOut(self.connection.timeout.as_secs());
        }
        if let Some(cause) = tls_cause(error) {
            return ServerError::Tls(self.without_secrets(cause, token));
        }
        let cause = error.to_string().trim_start_matches("io: ").to_owned();
        ServerError::Unreachable(self.without_secrets(cause, token))
    }

    fn without_secrets(&self, mut text: String, token: Option<&Secret>) -> String {
        if let Some(token) = token {
            text = token.removed_from(text);
        }
        self.connection.password.removed_from(text)
    }
}

/// The reply to a login is the bare token. This refuses anything else, such as a web page.
fn parse_token(body: &str) -> Result<Secret, ServerError> {
    let token = body.trim();
    let is_one_word = token.bytes().all(|byte| byte.is_ascii_graphic());
    if token.is_empty() || !is_one_word || token.contains('<') {
        let cause = "the reply to the login is no token";
        return Err(ServerError::Unexpected(cause.to_owned()));
    }
    Ok(Secret(token.to_owned()))
}

/// Where a redirect points, without its query, which could hold a secret.
fn redirect_target(response: &Response<Body>) -> &str {
    let header = response.headers().get("location");
    match header.and_then(|value| value.to_str().ok()) {
        Some(location) => location.split(['?', '#']).next().unwrap_or_default(),
        None => "an unnamed place",
    }
}

/// What went wrong, if it was TLS. Some such errors come wrapped in an I/O error.
fn tls_cause(error: &ureq::Error) -> Option<String> {
    match error {
        ureq::Error::Rustls(_) | ureq::Error::Tls(_) => Some(error.to_string()),
        ureq::Error::Io(io) if io.get_ref()?.is::<rustls::Error>() => Some(io.to_string()),
        _ => None,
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

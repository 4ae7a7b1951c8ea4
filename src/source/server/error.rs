//! What can go wrong with a server, each with what to try.

use std::fmt;

use serde_json::Value;

use crate::support::progress::Cancelled;

/// Why a server could not be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ServerError {
    #[error("cannot reach the server: {0}; check the URL, the port and the network")]
    Unreachable(String),

    #[error("the server did not answer within {0} s; try again, or raise --timeout")]
    TimedOut(u64),

    #[error(
        "the TLS connection failed: {0}; \
         for a private authority give --ca-cert, and check that the port speaks HTTPS"
    )]
    Tls(String),

    #[error(
        "the server redirects to {0}; \
         redirects are never followed, so give that URL if you trust it"
    )]
    Redirected(String),

    /// Such a login is never tried again, because accounts lock.
    #[error("the login was refused: {0}")]
    LoginRefused(String),

    #[error("{what} was refused: {reply}; {}", reply.advice())]
    Refused { what: String, reply: ErrorReply },

    /// The server answered, but not as AR System does.
    #[error("{0}; check that the URL is that of AR System's REST API")]
    Unexpected(String),

    /// An account with too few rights gets fewer rows or fields, and no error from the server.
    #[error(
        "{0}; the account probably sees too little, \
         so use one in the Administrator group with a Fixed licence"
    )]
    Partial(String),

    /// The server has no form of the name that the user gave.
    #[error("{0}")]
    NotFound(String),

    #[error("cancelled")]
    Cancelled,
}

impl From<Cancelled> for ServerError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

// These are AR System's own error numbers.
const NO_SUCH_FORM: u64 = 303;
const FAILED_LOGIN: u64 = 623;
const LOGGED_IN_ELSEWHERE: [u64; 2] = [9084, 9093];

/// How many characters of a server's message are shown.
const SHOWN_CHARACTERS: usize = 300;

/// A reply that is not a success.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ErrorReply {
    /// The HTTP status.
    status: u16,
    /// AR System's own error number.
    number: Option<u64>,
    pub(super) text: String,
}

impl ErrorReply {
    /// The body is a list of messages, of which the first counts, or a single message.
    pub(super) fn parse(status: u16, body: &str) -> Self {
        let body: Value = serde_json::from_str(body).unwrap_or_default();
        let message = body.get(0).unwrap_or(&body);

        let mut texts = Vec::new();
        for key in ["messageText", "messageAppendedText", "message"] {
            if let Some(text) = message[key].as_str()
                && !text.is_empty()
            {
                texts.push(text);
            }
        }
        let number = match &message["messageNumber"] {
            Value::String(digits) => digits.parse().ok(),
            number => number.as_u64(),
        };

        Self {
            status,
            number,
            text: texts.join(": "),
        }
    }

    pub(super) fn is_expired_token(&self) -> bool {
        self.status == 401 || self.number == Some(FAILED_LOGIN)
    }

    pub(super) fn is_missing_form(&self) -> bool {
        self.status == 404 || self.number == Some(NO_SUCH_FORM)
    }

    /// A gateway answered for a server that is away, so no password was judged.
    pub(super) fn is_from_gateway(&self) -> bool {
        self.number.is_none() && matches!(self.status, 429 | 502..=504)
    }

    /// What the user could try.
    pub(super) fn advice(&self) -> &'static str {
        let Self {
            status,
            number,
            ref text,
        } = *self;

        if number == Some(FAILED_LOGIN) || (number.is_none() && status == 401) {
            "check the login and password; they are not tried again, as accounts lock"
        } else if number.is_some_and(|number| LOGGED_IN_ELSEWHERE.contains(&number)) {
            "the account is logged in on another machine; log out there, or use an administrator's"
        } else if number.is_none() && status == 403 && text.to_lowercase().contains("https") {
            "the server wants HTTPS; use an https:// URL"
        } else if self.is_missing_form() {
            "check the URL, and that the account can open that form"
        } else if status == 403 {
            "the server may want HTTPS, or the account may lack the right; an administrator has it"
        } else if status == 400 {
            "this release may name its fields differently; use exported files instead"
        } else {
            "try again later, or ask the server's administrator"
        }
    }
}

impl fmt::Display for ErrorReply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HTTP {}", self.status)?;
        if let Some(number) = self.number {
            write!(f, ", error {number}")?;
        }
        if !self.text.is_empty() {
            let shown: String = self.text.chars().take(SHOWN_CHARACTERS).collect();
            write!(f, " ({shown})")?;
        }
        Ok(())
    }
}

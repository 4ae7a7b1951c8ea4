//! What can go wrong with a server, each with what to try.

use serde_json::Value;

use crate::support::progress::Cancelled;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ServerError {
    #[error("cannot reach the server: {0}; check the URL, the port and the network")]
    Unreachable(String),
    #[error("the server did not answer within {0} s; try again, or raise --timeout")]
    TimedOut(u64),
    #[error(
        "the TLS connection failed: {0}; for a private authority give --ca-cert, and check that the port speaks HTTPS"
    )]
    Tls(String),
    #[error(
        "the server redirects to {0}; redirects are never followed, so give that URL if you trust it"
    )]
    Redirected(String),
    /// Never tried again: accounts lock.
    #[error("the login was refused: {0}")]
    LoginRefused(String),
    #[error("{what} was refused: {reply}; {}", reply.advice())]
    Refused { what: String, reply: Reply },
    #[error("{0}; check that the URL is that of AR System's REST API")]
    Unexpected(String),
    #[error(
        "{0}; the account probably sees too little, so use one in the Administrator group with a Fixed licence"
    )]
    Partial(String),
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

/// A reply that is not a success.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reply {
    pub(super) status: u16,
    /// AR System's own error number.
    pub(super) number: Option<u64>,
    pub(super) text: String,
}

impl Reply {
    const FAILED_LOGIN: u64 = 623;
    const NO_SUCH_FORM: u64 = 303;
    const LOGGED_IN_ELSEWHERE: [u64; 2] = [9084, 9093];

    /// Errors come as a list of messages, or as one object.
    pub(super) fn parse(status: u16, body: &str) -> Self {
        let body: Value = serde_json::from_str(body).unwrap_or_default();
        let message = body.get(0).unwrap_or(&body);
        let texts = ["messageText", "messageAppendedText", "message"]
            .into_iter()
            .filter_map(|key| message.get(key)?.as_str());
        let number = message
            .get("messageNumber")
            .and_then(|number| number.as_u64().or_else(|| number.as_str()?.parse().ok()));
        Self {
            status,
            number,
            text: texts
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(": "),
        }
    }

    pub(super) fn is_expired_token(&self) -> bool {
        self.status == 401 || self.number == Some(Self::FAILED_LOGIN)
    }

    pub(super) fn is_missing_form(&self) -> bool {
        self.status == 404 || self.number == Some(Self::NO_SUCH_FORM)
    }

    /// A gateway answered for a server that is away, so no password was judged.
    pub(super) fn is_from_gateway(&self) -> bool {
        self.number.is_none() && matches!(self.status, 429 | 502..=504)
    }

    pub(super) fn advice(&self) -> &'static str {
        match (self.number, self.status) {
            (Some(Self::FAILED_LOGIN), _) | (None, 401) => {
                "check the login and password; they are not tried again, as accounts lock"
            }
            (Some(number), _) if Self::LOGGED_IN_ELSEWHERE.contains(&number) => {
                "the account is logged in on another machine; log out there, or use an administrator's"
            }
            (None, 403) if self.text.to_lowercase().contains("https") => {
                "the server wants HTTPS; use an https:// URL"
            }
            _ if self.is_missing_form() => "check the URL, and that the account can open that form",
            (_, 403) => {
                "the server may want HTTPS, or the account may lack the right; an administrator has it"
            }
            (_, 400) => "this release may name its fields differently; use exported files instead",
            _ => "try again later, or ask the server's administrator",
        }
    }
}

impl std::fmt::Display for Reply {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "HTTP {}", self.status)?;
        self.number
            .iter()
            .try_for_each(|number| write!(f, ", error {number}"))?;
        if self.text.is_empty() {
            Ok(())
        } else {
            write!(f, " ({})", self.text.chars().take(300).collect::<String>())
        }
    }
}

//! The REST API, with switches for the ways in which a server can be difficult.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use tiny_http::{Header, Request, Response};

use super::codes::Spelling;
use super::layout;
use super::query::{self, parameters, url_decode};
use super::tables::{Table, Tables};

pub const LOGIN: &str = "Demo";
pub const PASSWORD: &str = "invented pass&word";

/// The most entries in one page, unless a test sets its own cap.
const USUAL_PAGE_CAP: usize = 2_000;

/// What the mock serves, how it behaves, and what it has been asked.
#[derive(Default)]
pub struct MockState {
    /// The model file that is served. It may be changed at any time.
    pub model: Value,
    /// How codes and Group Lists are sent.
    pub spelling: Spelling,
    /// This changes the tables before they are served.
    pub tamper: Option<fn(&mut Tables)>,
    /// The most entries in one page, whatever limit is asked for.
    pub page_cap: Option<usize>,
    /// A token stops working after this many requests.
    pub token_life: Option<usize>,
    pub faults: Vec<Fault>,
    /// The method and the decoded URL of each request.
    pub log: Vec<String>,
    /// The tokens that have not been logged out, and how often each was used.
    pub tokens: BTreeMap<String, usize>,
    /// These requests are kept, since dropping one would answer it.
    unanswered: Vec<Request>,
    cache: Option<CachedTables>,
}

/// The tables of a model, which serve until the model changes.
struct CachedTables {
    model: Value,
    tables: Tables,
}

/// What some requests get in place of their answer.
pub struct Fault {
    /// The fault hits each request whose decoded URL holds this text.
    url_part: &'static str,
    /// Without a reply, the request is left waiting.
    reply: Option<Reply>,
}

impl Fault {
    /// In `body`, `{token}` stands for the request's token. A redirect leads to the URL in `body`.
    pub fn reply(url_part: &'static str, status: u16, body: impl Into<String>) -> Self {
        Self {
            url_part,
            reply: Some(Reply::new(status, body)),
        }
    }

    pub fn silence(url_part: &'static str) -> Self {
        Self {
            url_part,
            reply: None,
        }
    }

    fn reply_to(&self, token: &str) -> Option<Reply> {
        let reply = self.reply.as_ref()?;
        Some(Reply::new(
            reply.status,
            reply.body.replace("{token}", token),
        ))
    }
}

/// An HTTP status and a body.
struct Reply {
    status: u16,
    body: String,
}

impl Reply {
    fn new(status: u16, body: impl Into<String>) -> Self {
        Self {
            status,
            body: body.into(),
        }
    }

    fn authentication_failed() -> Self {
        Self::new(401, ar_error(623, "Authentication failed"))
    }

    fn send(self, request: Request) {
        let mut response = Response::from_string(self.body.as_str()).with_status_code(self.status);
        if (300..400).contains(&self.status)
            && let Ok(location) = Header::from_bytes("Location", self.body)
        {
            response.add_header(location);
        }
        // The client may have given up already.
        let _ = request.respond(response);
    }
}

/// The body with which a server reports one of its numbered errors.
pub fn ar_error(number: u32, text: &str) -> String {
    let message = json!({
        "messageType": "ERROR",
        "messageText": text,
        "messageAppendedText": null,
        "messageNumber": number,
    });
    json!([message]).to_string()
}

impl MockState {
    pub(super) fn new(model: Value) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    pub(super) fn serve(&mut self, mut request: Request) {
        let url = request.url().to_owned();
        let decoded_url = url_decode(&url);
        self.log.push(format!("{} {decoded_url}", request.method()));

        let mut body = String::new();
        let _ = request.as_reader().read_to_string(&mut body);
        let token = token_of(&request).unwrap_or_default();

        let fault = self
            .faults
            .iter()
            .find(|fault| decoded_url.contains(fault.url_part));
        let reply = match fault {
            Some(fault) => fault.reply_to(token),
            None => Some(self.answer(&url, &body, token)),
        };
        match reply {
            Some(reply) => reply.send(request),
            None => self.unanswered.push(request),
        }
    }

    fn answer(&mut self, url: &str, body: &str, token: &str) -> Reply {
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        match path {
            "/api/jwt/login" => self.log_in(body),
            "/api/jwt/logout" => self.log_out(token),
            _ => self.read_form(path, query, token),
        }
    }

    fn log_in(&mut self, body: &str) -> Reply {
        let form = parameters(body);
        let knows_login = form.get("username").is_some_and(|given| given == LOGIN);
        let knows_password = form.get("password").is_some_and(|given| given == PASSWORD);
        if !knows_login || !knows_password {
            return Reply::authentication_failed();
        }

        let token = format!("mock.token.{}", self.log.len());
        self.tokens.insert(token.clone(), 0);
        Reply::new(200, token)
    }

    fn log_out(&mut self, token: &str) -> Reply {
        self.tokens.remove(token);
        Reply::new(204, "")
    }

    /// Answers a request for the fields or the entries of the form at the end of `path`.
    fn read_form(&mut self, path: &str, query: &str, token: &str) -> Reply {
        let Some(uses) = self.tokens.get_mut(token) else {
            return Reply::authentication_failed();
        };
        if self.token_life.is_some_and(|life| *uses >= life) {
            return Reply::authentication_failed();
        }
        *uses += 1;

        let page_cap = self.page_cap.unwrap_or(USUAL_PAGE_CAP);
        let (route, form) = path.rsplit_once('/').unwrap_or_default();
        let Some(table) = self.tables().get(&url_decode(form)) else {
            return Reply::new(404, ar_error(303, "Form does not exist on the server"));
        };

        match route {
            "/api/arsys/v1.0/fields" => Reply::new(200, field_list(table).to_string()),
            "/api/arsys/v1/entry" => match query::entries(table, query, page_cap) {
                Some(page) => Reply::new(200, page.to_string()),
                None => Reply::new(400, ar_error(1587, "Unknown field")),
            },
            _ => Reply::new(404, ""),
        }
    }

    fn tables(&mut self) -> &Tables {
        self.cache.take_if(|cache| cache.model != self.model);
        let cache = self.cache.get_or_insert_with(|| {
            let mut tables = layout::lay_out(&self.model, self.spelling);
            if let Some(tamper) = self.tamper {
                tamper(&mut tables);
            }
            CachedTables {
                model: self.model.clone(),
                tables,
            }
        });
        &cache.tables
    }
}

fn token_of(request: &Request) -> Option<&str> {
    let headers = request.headers();
    let authorization = headers
        .iter()
        .find(|header| header.field.equiv("Authorization"))?;
    authorization.value.as_str().strip_prefix("AR-JWT ")
}

fn field_list(table: &Table) -> Value {
    let fields = table.fields.iter();
    fields
        .map(|field| json!({ "id": field.id, "name": field.name }))
        .collect()
}

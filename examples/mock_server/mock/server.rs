//! The REST API over those tables, with switches for the ways in which a server can be difficult.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value, json};
use tiny_http::{Header, Request, Response, Server};

use super::tables::{self, Table};

pub const LOGIN: &str = "Demo";
pub const PASSWORD: &str = "invented pass&word";

pub type Tables = BTreeMap<String, Table>;

#[derive(Default)]
pub struct State {
    pub model: Value,
    /// Codes and Group Lists come as names.
    pub uses_names: bool,
    /// Changes the tables before they are served.
    pub tamper: Option<fn(&mut Tables)>,
    pub page_cap: Option<usize>,
    /// A token stops working after this many requests.
    pub token_life: Option<usize>,
    /// Requests whose URL holds the text get this status and body instead. Status 0 gets no reply.
    pub faults: Vec<(&'static str, u16, String)>,
    /// The method and decoded URL of each request.
    pub log: Vec<String>,
    /// The tokens that have not been logged out, and how often each was used.
    pub tokens: BTreeMap<String, usize>,
    unanswered: Vec<Request>,
    laid_out: Option<(Value, Tables)>,
}

pub struct Mock {
    pub url: String,
    state: Arc<Mutex<State>>,
    server: Arc<Server>,
}

impl Mock {
    /// Port 0 takes any free one.
    pub fn start(model: &Value, port: u16) -> Self {
        let server = Arc::new(Server::http(("127.0.0.1", port)).expect("the port is free"));
        let state = Arc::new(Mutex::new(State {
            model: model.clone(),
            ..State::default()
        }));
        let mock = Self {
            url: format!("http://{}", server.server_addr()),
            state: state.clone(),
            server: server.clone(),
        };
        std::thread::spawn(move || {
            server
                .incoming_requests()
                .for_each(|request| lock(&state).serve(request))
        });
        mock
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn decoded(text: &str) -> String {
    percent_decode_str(&text.replace('+', " "))
        .decode_utf8_lossy()
        .into_owned()
}

fn parameters(query: &str) -> BTreeMap<String, String> {
    query
        .split('&')
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, value)| (decoded(key), decoded(value)))
        .collect()
}

pub fn ar_error(number: u32, text: &str) -> String {
    json!([{ "messageType": "ERROR", "messageText": text, "messageAppendedText": null, "messageNumber": number }]).to_string()
}

impl State {
    fn serve(&mut self, mut request: Request) {
        let url = request.url().to_owned();
        self.log
            .push(format!("{} {}", request.method(), decoded(&url)));
        let mut body = String::new();
        let _ = request.as_reader().read_to_string(&mut body);
        let authorization = request
            .headers()
            .iter()
            .find(|header| header.field.equiv("Authorization"));
        let token = authorization
            .and_then(|header| header.value.as_str().strip_prefix("AR-JWT "))
            .unwrap_or_default()
            .to_owned();
        let fault = self
            .faults
            .iter()
            .find(|(part, ..)| decoded(&url).contains(part));
        let (status, reply) = fault
            .map(|(_, status, body)| (*status, body.replace("{token}", &token)))
            .unwrap_or_else(|| self.answer(&url, &body, &token));
        let mut response = Response::from_string(reply.as_str()).with_status_code(status);
        if let (300..400, Ok(location)) = (status, Header::from_bytes("Location", reply)) {
            response.add_header(location);
        }
        match status {
            0 => self.unanswered.push(request),
            _ => drop(request.respond(response)),
        }
    }

    fn answer(&mut self, url: &str, body: &str, token: &str) -> (u16, String) {
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        if path == "/api/jwt/login" {
            let form = parameters(body);
            if ["username", "password"].map(|key| form.get(key).map(String::as_str))
                != [Some(LOGIN), Some(PASSWORD)]
            {
                return (401, ar_error(623, "Authentication failed"));
            }
            let token = format!("mock.token.{}", self.log.len());
            self.tokens.insert(token.clone(), 0);
            return (200, token);
        }
        if path == "/api/jwt/logout" {
            self.tokens.remove(token);
            return (204, String::new());
        }
        match self.tokens.get_mut(token) {
            Some(uses) if self.token_life.is_none_or(|life| *uses < life) => *uses += 1,
            _ => return (401, ar_error(623, "Authentication failed")),
        }
        let (page_cap, (route, form)) = (
            self.page_cap.unwrap_or(2_000),
            path.rsplit_once('/').unwrap_or_default(),
        );
        let Some(table) = self.tables().get(&decoded(form)) else {
            return (404, ar_error(303, "Form does not exist on the server"));
        };
        match route {
            "/api/arsys/v1.0/fields" => (
                200,
                table
                    .fields
                    .iter()
                    .map(|(id, name)| json!({ "id": id, "name": name }))
                    .collect::<Value>()
                    .to_string(),
            ),
            "/api/arsys/v1/entry" => entries(table, &parameters(query), page_cap)
                .map_or((400, ar_error(1587, "Unknown field")), |page| (200, page)),
            _ => (404, String::new()),
        }
    }

    fn tables(&mut self) -> &Tables {
        self.laid_out.take_if(|(model, _)| *model != self.model);
        let lay_out = || {
            let mut tables = tables::tables(&self.model, self.uses_names);
            self.tamper.inspect(|tamper| tamper(&mut tables));
            (self.model.clone(), tables)
        };
        &self.laid_out.get_or_insert_with(lay_out).1
    }
}

/// `None` for a request that names a field that the table lacks, or that has no limit or sort.
fn entries(table: &Table, query: &BTreeMap<String, String>, page_cap: usize) -> Option<String> {
    let column = |name: &str| table.fields.iter().position(|(_, known)| known == name);
    let names = query
        .get("fields")?
        .strip_prefix("values(")?
        .strip_suffix(')')?
        .split(',');
    let columns: Vec<_> = names
        .map(|name| Some((name, column(name)?)))
        .collect::<Option<_>>()?;
    query
        .get("sort")?
        .split(',')
        .try_for_each(|key| column(key.strip_suffix(".asc")?).map(drop))?;
    let filter = match query.get("q").and_then(|q| q.split_once(" = ")) {
        Some((name, number)) => Some((
            column(name.trim_matches('\''))?,
            number.parse::<u64>().ok()?,
        )),
        None => None,
    };
    let number = |key: &str| query.get(key)?.parse::<usize>().ok();
    let rows = table
        .rows
        .iter()
        .filter(|row| filter.is_none_or(|(column, number)| row[column] == number));
    let entry = |row: &Vec<Value>| {
        let values: Map<_, _> = columns
            .iter()
            .map(|&(name, at)| (name.to_owned(), row.get(at).cloned().unwrap_or_default()))
            .collect();
        json!({ "values": values })
    };
    let page: Vec<_> = rows
        .skip(number("offset").unwrap_or(0))
        .take(number("limit")?.min(page_cap))
        .map(entry)
        .collect();
    Some(json!({ "entries": page }).to_string())
}

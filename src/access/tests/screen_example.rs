//! A small form on which everybody is granted everything, for examples to add one thing to.

use serde_json::{Value, json};

use crate::access::explain::Explanation;
use crate::access::{Operation, Perspective, Scenario};
use crate::model::{ViewIndex, lookup};
use crate::testing::{explain_in, model};

pub(super) const PANEL: u32 = 20;
/// The field that most examples ask about. It is inside [`PANEL`].
pub(super) const NOTES: u32 = 21;
pub(super) const FLAG: u32 = 30;
pub(super) const BUTTON: u32 = 40;

/// A model file, and a question to ask of it. The first question is about the screen.
#[derive(Clone)]
pub(super) struct ScreenExample {
    pub(super) json: Value,
    scenario: Scenario,
    request: Option<&'static str>,
}

impl ScreenExample {
    /// The form `Order`, with the users `boss` of Managers, `clerk` of Clerks and `admin`.
    pub(super) fn new() -> Self {
        let mut fields = json!([
            { "id": 1, "name": "ID" },
            { "id": 2, "name": "Submitter" },
            { "id": 7, "name": "Status", "options": { "0": "Open", "4": "Closed" } },
            { "id": 112, "name": "Team" },
            { "id": 60_001, "name": "Parent Teams" },
            { "id": PANEL, "name": "Panel", "kind": "panel" },
            { "id": NOTES, "name": "Notes", "parent": PANEL },
            { "id": FLAG, "name": "Flag", "mode": "display_only" },
            { "id": BUTTON, "name": "More", "kind": "button" },
        ]);
        for field in fields.as_array_mut().unwrap() {
            field["permissions"] = json!({ "Public": "change" });
        }
        let json = json!({
            "groups": [
                { "id": 100, "name": "Managers" },
                { "id": 101, "name": "Clerks", "parent": 100 },
                { "id": 102, "name": "Leaders", "computed": "Managers" },
            ],
            "users": [
                { "login": "boss", "license": "fixed", "groups": [100] },
                { "login": "clerk", "license": "fixed", "groups": [101] },
                { "login": "admin", "license": "fixed", "groups": [1] },
            ],
            "forms": [{
                "name": "Order",
                "views": ["Desk", "Phone"],
                "view_labels": { "Phone": "Mobile" },
                "permissions": { "Public": "visible" },
                "fields": fields,
                "requests": [
                    { "id": "open", "values": { "2": "clerk", "7": "0", "112": "Clerks" } },
                    { "id": "closed", "values": { "2": "boss", "7": "Closed" } },
                    { "id": "empty", "values": { "7": "" } },
                    { "id": "silent", "values": {} },
                ],
            }],
            "active_links": [],
            "guides": [],
            "filters": [],
        });
        let scenario = Scenario {
            perspective: Perspective::Screen,
            ..Scenario::default()
        };
        Self {
            json,
            scenario,
            request: None,
        }
    }

    pub(super) fn form(mut self, keys: Value) -> Self {
        set_keys(&mut self.json["forms"][0], &keys);
        self
    }

    pub(super) fn field(mut self, id: u32, keys: Value) -> Self {
        let fields = self.json["forms"][0]["fields"].as_array_mut().unwrap();
        let field = fields.iter_mut().find(|field| field["id"] == id).unwrap();
        set_keys(field, &keys);
        self
    }

    /// Gives a field these display properties on every view.
    pub(super) fn display(self, id: u32, properties: Value) -> Self {
        self.field(id, json!({ "display": { "*": properties } }))
    }

    pub(super) fn clerk(mut self, keys: Value) -> Self {
        set_keys(&mut self.json["users"][1], &keys);
        self
    }

    /// Adds a link, which is for Public and fires on `display` unless `keys` say otherwise.
    pub(super) fn link(self, keys: Value) -> Self {
        let usual = json!({ "forms": ["Order"], "permissions": ["Public"], "on": ["display"] });
        self.add("active_links", usual, &keys)
    }

    pub(super) fn guide(self, keys: Value) -> Self {
        self.add(
            "guides",
            json!({ "permissions": { "Public": "hidden" } }),
            &keys,
        )
    }

    /// Adds a filter, which raises an error on `modify` unless `keys` say otherwise.
    pub(super) fn filter(self, keys: Value) -> Self {
        let usual = json!({ "forms": ["Order"], "on": ["modify"], "actions": [error()] });
        self.add("filters", usual, &keys)
    }

    fn add(mut self, list: &str, mut item: Value, keys: &Value) -> Self {
        let items = self.json[list].as_array_mut().unwrap();
        item["name"] = json!(format!("{list} {}", items.len()));
        set_keys(&mut item, keys);
        items.push(item);
        self
    }

    pub(super) fn on_request(mut self, id: &'static str) -> Self {
        self.request = Some(id);
        self
    }

    pub(super) fn on_new_request(mut self) -> Self {
        self.scenario.operation = Operation::Submit;
        self
    }

    pub(super) fn on_phone(mut self) -> Self {
        self.scenario.view = ViewIndex(1);
        self
    }

    pub(super) fn seen_from(mut self, perspective: Perspective) -> Self {
        self.scenario.perspective = perspective;
        self
    }

    pub(super) fn explain(&self, user: &str, field: &str) -> Explanation {
        let model = model(&self.json);
        let mut scenario = self.scenario.clone();
        if let Some(id) = self.request {
            let form = lookup::form(&model, "Order").unwrap();
            scenario.request = Some(lookup::request(form, id).unwrap().clone());
        }
        explain_in(&model, &scenario, user, "Order", field)
    }

    /// The answer as one level, such as `view`, or as two, such as `none to change`.
    pub(super) fn answer(&self, user: &str, field: &str) -> String {
        let answer = self.explain(user, field).answer;
        let levels = if answer.access == answer.up_to {
            format!("{:?}", answer.access)
        } else {
            format!("{:?} to {:?}", answer.access, answer.up_to)
        };
        levels.to_lowercase()
    }

    /// The clerk's answer for the field Notes.
    pub(super) fn notes(&self) -> String {
        self.answer("clerk", "Notes")
    }
}

fn set_keys(object: &mut Value, keys: &Value) {
    for (key, value) in keys.as_object().unwrap() {
        object[key] = value.clone();
    }
}

pub(super) fn hide() -> Value {
    json!({ "field": NOTES, "hidden": true })
}

pub(super) fn show() -> Value {
    json!({ "field": NOTES, "hidden": false })
}

pub(super) fn lock() -> Value {
    json!({ "field": NOTES, "access": "read_only" })
}

pub(super) fn error() -> Value {
    json!({ "error": 20_001, "text": "Not now." })
}

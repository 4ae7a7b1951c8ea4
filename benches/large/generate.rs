//! A seeded model the size of a large ITSM server. Everything in it is invented.
//!
//! Figures can be compared only if they come from the same model, so keep the order of the draws.

use fastrand::Rng;
use serde_json::{Map, Value, json};

// These counts are those at scale 1.
const USERS: usize = 50_000;
const GROUPS: usize = 5_000;
const FORMS: usize = 5_000;
/// No scale takes any of those three counts below this.
const MIN_COUNT: usize = 100;

const APPLICATIONS: usize = 10;
const ROLES_PER_APPLICATION: i64 = 20;
const LINKS_PER_FORM: usize = 12;

const PUBLIC: i64 = 0;
const FIRST_GROUP: i64 = 100_000;
/// Most grants go to this many groups, which come first.
const POPULAR_GROUPS: i64 = 60;
/// This many groups, which come last, are computed.
const COMPUTED_GROUPS: i64 = 20;
/// The IDs of Submitter, Assignee and Assignee Group.
const ROW_LEVEL_GROUPS: [&str; 3] = ["3", "4", "7"];

/// Every form has these fields, of which Request ID comes first.
const CORE_FIELDS: [usize; 7] = [1, 2, 3, 4, 7, 8, 112];
const FIRST_CUSTOM_FIELD: usize = 1_000;
/// Custom fields come in blocks of this many, each in one panel holder. Most forms have one block.
const FIELDS_PER_BLOCK: usize = 63;
/// The number of fields on the first form, at any scale.
const INCIDENT_FIELDS: usize = 2_000;

/// A server that uses every rule.
///
/// At scale 1 it has 50,000 users, 5,000 groups, 5,000 forms, 350,000 fields and 60,000 active
/// links. Every user has a mix of groups of their own.
pub fn full_model(scale: f64) -> Value {
    ModelGenerator::new(Rules::All, scale).model()
}

/// One form, as many users and groups as at scale 1, and only the rules that a general policy
/// engine also has: the lists of the form, of Request ID and of each field.
#[allow(dead_code, reason = "only the comparison with Cedar uses it")]
pub fn plain_model() -> Value {
    ModelGenerator::new(Rules::Plain, 1.0).model()
}

/// Which of AR System's rules a model makes use of.
#[derive(PartialEq)]
enum Rules {
    All,
    Plain,
}

/// Draws the objects of one model.
struct ModelGenerator {
    rng: Rng,
    rules: Rules,
    user_count: usize,
    group_count: i64,
    form_count: usize,
}

impl ModelGenerator {
    fn new(rules: Rules, scale: f64) -> Self {
        let form_count = match rules {
            Rules::All => scaled(FORMS, scale),
            Rules::Plain => 1,
        };
        Self {
            rng: Rng::with_seed(1),
            rules,
            user_count: scaled(USERS, scale),
            group_count: scaled(GROUPS, scale) as i64,
            form_count,
        }
    }

    fn model(&mut self) -> Value {
        let submitter_mode = match self.rules {
            Rules::All => "locked",
            Rules::Plain => "changeable",
        };
        let link_count = LINKS_PER_FORM * self.form_count;

        let groups: Value = (0..self.group_count).map(|n| self.group(n)).collect();
        let users: Value = (0..self.user_count).map(|n| self.user(n)).collect();
        let applications: Value = (0..APPLICATIONS).map(|n| self.application(n)).collect();
        let forms: Value = (0..self.form_count).map(|n| self.form(n)).collect();
        let links: Value = (0..link_count).map(|n| self.link(n)).collect();

        json!({
            "version": 1,
            "settings": { "submitter_mode": submitter_mode },
            "groups": groups,
            "users": users,
            "applications": applications,
            "forms": forms,
            "active_links": links,
        })
    }

    fn group(&mut self, number: i64) -> Value {
        let id = FIRST_GROUP + number;
        let max = if is_view_group(id) { "view" } else { "change" };
        let mut group = json!({ "id": id, "name": format!("Group {number}"), "max": max });
        if self.rules == Rules::Plain {
            return group;
        }

        if number >= self.group_count - COMPUTED_GROUPS {
            let first = self.popular_group();
            let second = self.popular_group();
            let excluded = self.popular_group();
            group["computed"] = format!("({first} OR {second}) AND NOT {excluded}").into();
        } else if number >= 10 && self.chance(0.5) {
            group["parent"] = (FIRST_GROUP + number / 6).into();
        }
        group
    }

    fn user(&mut self, number: usize) -> Value {
        let license = match self.rules {
            Rules::All => self.one_of(&["read", "read", "floating", "fixed"]),
            Rules::Plain => "fixed",
        };

        let mut groups = Vec::new();
        for _ in 0..4 {
            groups.push(self.popular_group());
        }
        for _ in 0..4 {
            groups.push(self.rare_group());
        }
        json!({ "login": format!("user{number}"), "license": license, "groups": groups })
    }

    fn application(&mut self, number: usize) -> Value {
        let mut roles = Vec::new();
        for role in 1..=ROLES_PER_APPLICATION {
            roles.push(json!({
                "id": -role,
                "name": format!("Role {role}"),
                "groups": { "production": [self.popular_group()] },
            }));
        }
        json!({ "name": format!("App {number}"), "state": "production", "roles": roles })
    }

    fn form(&mut self, number: usize) -> Value {
        let mut application = None;
        if self.rules == Rules::All && number.is_multiple_of(2) {
            application = Some(format!("App {}", number / 2 % APPLICATIONS));
        }

        let mut fields = self.bare_fields(number);
        for field in &mut fields {
            let grantees = match application {
                Some(_) => self.some_roles(),
                None => self.some_groups(),
            };
            field["name"] = format!("Field {}", field["id"]).into();
            field["permissions"] = self.grants(&grantees, odds_of_public(field)).into();
        }

        let mut permissions = json!({ "0": "visible" });
        if self.rules == Rules::Plain {
            // Both gates let most users through and stop some, so each has a part in the answers.
            permissions = self.grants_to_many_groups("visible");
            fields[0]["permissions"] = self.grants_to_many_groups("view");
        }

        json!({
            "name": form_name(number),
            "application": application,
            "inherit": self.rules == Rules::All && number.is_multiple_of(3),
            "permissions": permissions,
            "fields": fields,
        })
    }

    /// The fields of a form, still without names and permissions.
    fn bare_fields(&self, form_number: usize) -> Vec<Value> {
        let custom_count = if form_number == 0 {
            INCIDENT_FIELDS - CORE_FIELDS.len()
        } else {
            FIELDS_PER_BLOCK
        };

        let mut fields = Vec::from(CORE_FIELDS.map(|id| json!({ "id": id })));
        for id in FIRST_CUSTOM_FIELD..FIRST_CUSTOM_FIELD + custom_count {
            fields.push(match self.rules {
                Rules::All => field_in_block(id),
                Rules::Plain => json!({ "id": id }),
            });
        }
        fields
    }

    fn some_roles(&mut self) -> Vec<i64> {
        let count = self.rng.usize(1..=4);
        (0..count)
            .map(|_| -self.rng.i64(1..=ROLES_PER_APPLICATION))
            .collect()
    }

    fn some_groups(&mut self) -> Vec<i64> {
        let count = self.rng.usize(1..=4);
        let mut groups: Vec<_> = (0..count).map(|_| self.popular_group()).collect();
        groups.push(self.rare_group());
        groups
    }

    /// A field's list: `grantees`, and by chance a row-level group and Public.
    fn grants(&mut self, grantees: &[i64], odds_of_public: f64) -> Map<String, Value> {
        let mut grants = Map::new();
        for &id in grantees {
            let is_view_only = is_view_group(id) || self.rng.bool();
            let level = if is_view_only { "view" } else { "change" };
            grants.insert(id.to_string(), level.into());
        }

        if self.rules == Rules::All && self.chance(0.3) {
            let group = self.one_of(&ROW_LEVEL_GROUPS);
            grants.insert(group.to_owned(), "change".into());
        }
        if self.chance(odds_of_public) {
            grants.insert(PUBLIC.to_string(), "view".into());
        }
        grants
    }

    fn grants_to_many_groups(&mut self, level: &str) -> Value {
        let mut grants = Map::new();
        for _ in 0..25 {
            grants.insert(self.popular_group().to_string(), level.into());
        }
        grants.into()
    }

    /// Links are spread over all forms but the first, unless that is the only one.
    fn link(&mut self, number: usize) -> Value {
        let form_number = match self.form_count {
            1 => 0,
            forms => 1 + number % (forms - 1),
        };
        let grantee = if self.chance(0.25) {
            PUBLIC
        } else {
            self.popular_group()
        };

        json!({
            "name": format!("Link {number}"),
            "forms": [form_name(form_number)],
            "permissions": [grantee],
            "set_fields": [{ "target": 8, "sources": [{ "field": 2 }] }],
        })
    }

    fn popular_group(&mut self) -> i64 {
        FIRST_GROUP + self.rng.i64(0..POPULAR_GROUPS)
    }

    /// A group that is neither popular nor computed.
    fn rare_group(&mut self) -> i64 {
        let first_computed = self.group_count - COMPUTED_GROUPS;
        FIRST_GROUP + self.rng.i64(POPULAR_GROUPS..first_computed)
    }

    fn chance(&mut self, odds: f64) -> bool {
        self.rng.f64() < odds
    }

    fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        words[self.rng.usize(..words.len())]
    }
}

fn scaled(count: usize, scale: f64) -> usize {
    ((count as f64 * scale) as usize).max(MIN_COUNT)
}

/// Whether `id` is that of a group whose type allows View at most.
fn is_view_group(id: i64) -> bool {
    id >= FIRST_GROUP && id % 7 == 0
}

fn form_name(number: usize) -> String {
    if number == 0 {
        "Incident".to_owned()
    } else {
        format!("Form {number}")
    }
}

/// A block is a panel holder with one panel. On the panel are a table of three columns, an
/// attachment pool with one attachment, and data fields.
fn field_in_block(id: usize) -> Value {
    let position = (id - FIRST_CUSTOM_FIELD) % FIELDS_PER_BLOCK;
    let holder = id - position;
    let panel = holder + 1;
    let table = holder + 2;
    let pool = holder + 6;

    match position {
        0 => json!({ "id": id, "kind": "panel_holder" }),
        1 => json!({ "id": id, "kind": "panel", "parent": holder }),
        2 => json!({ "id": id, "kind": "table", "parent": panel, "source_form": "Incident" }),
        3 => json!({ "id": id, "kind": "column", "parent": table, "source_field": 1 }),
        4 => json!({ "id": id, "kind": "column", "parent": table, "source_field": 7 }),
        5 => json!({ "id": id, "kind": "column", "parent": table, "source_field": 8 }),
        6 => json!({ "id": id, "kind": "attachment_pool", "parent": panel }),
        7 => json!({ "id": id, "kind": "attachment", "parent": pool }),
        _ => json!({ "id": id, "parent": panel }),
    }
}

/// Containers and Request ID are more often public, since they stand before other fields.
fn odds_of_public(field: &Value) -> f64 {
    if field.get("kind").is_some() {
        0.75
    } else if field["id"] == 1 {
        0.5
    } else {
        0.2
    }
}

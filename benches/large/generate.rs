//! Seeded models and exports the size of a large ITSM server. Everything in them is invented.

use std::io::{self, Write};

use fastrand::Rng;
use serde_json::{Map, Value, json};

const FIRST_GROUP: i64 = 100_000;
/// Most grants go to a few groups.
const POPULAR_GROUPS: i64 = 60;
const COMPUTED_GROUPS: i64 = 20;
const ROLES: i64 = 20;
const APPLICATIONS: usize = 10;

/// At scale 1: 50,000 users, 5,000 groups, 5,000 forms, 350,000 fields and 60,000 active links.
/// The first form has 2,000 fields at any scale, and every user has a mix of groups of their own.
pub struct Server {
    rng: Rng,
    scale: f64,
    /// Only forms, Request ID and field lists: the rules that a general policy engine also has.
    is_plain: bool,
}

impl Server {
    pub fn json(scale: f64, is_plain: bool) -> Value {
        let mut server = Self {
            rng: Rng::with_seed(1),
            scale,
            is_plain,
        };
        let forms = if is_plain { 1 } else { server.scaled(5_000) };
        json!({
            "version": 1,
            "settings": { "submitter_mode": if is_plain { "changeable" } else { "locked" } },
            "groups": (0..server.groups()).map(|number| server.group(number)).collect::<Value>(),
            "users": (0..server.scaled(50_000)).map(|number| server.user(number)).collect::<Value>(),
            "applications": (0..APPLICATIONS).map(|number| server.application(number)).collect::<Value>(),
            "forms": (0..forms).map(|number| server.form(number)).collect::<Value>(),
            "active_links": (0..12 * forms).map(|number| server.link(number, forms)).collect::<Value>(),
        })
    }

    fn scaled(&self, count: usize) -> usize {
        ((count as f64 * self.scale) as usize).max(100)
    }

    fn groups(&self) -> i64 {
        self.scaled(5_000) as i64
    }

    fn chance(&mut self, odds: f64) -> bool {
        self.rng.f64() < odds
    }

    fn popular(&mut self) -> i64 {
        FIRST_GROUP + self.rng.i64(0..POPULAR_GROUPS)
    }

    fn rare(&mut self) -> i64 {
        FIRST_GROUP
            + self
                .rng
                .i64(POPULAR_GROUPS..self.groups() - COMPUTED_GROUPS)
    }

    fn is_view_group(id: i64) -> bool {
        id >= FIRST_GROUP && id % 7 == 0
    }

    fn group(&mut self, number: i64) -> Value {
        let id = FIRST_GROUP + number;
        let mut group = json!({ "id": id, "name": format!("Group {number}"), "max": if Self::is_view_group(id) { "view" } else { "change" } });
        if !self.is_plain && number >= self.groups() - COMPUTED_GROUPS {
            group["computed"] = format!(
                "({} OR {}) AND NOT {}",
                self.popular(),
                self.popular(),
                self.popular()
            )
            .into();
        } else if !self.is_plain && number >= 10 && self.chance(0.5) {
            group["parent"] = (FIRST_GROUP + number / 6).into();
        }
        group
    }

    fn user(&mut self, number: usize) -> Value {
        let license = if self.is_plain {
            "fixed"
        } else {
            ["read", "read", "floating", "fixed"][self.rng.usize(..4)]
        };
        let groups: Vec<_> = (0..8)
            .map(|nth| if nth < 4 { self.popular() } else { self.rare() })
            .collect();
        json!({ "login": format!("user{number}"), "license": license, "groups": groups })
    }

    fn application(&mut self, number: usize) -> Value {
        let role = |id: i64| json!({ "id": -id, "name": format!("Role {id}"), "groups": { "production": [self.popular()] } });
        json!({ "name": format!("App {number}"), "state": "production", "roles": (1..=ROLES).map(role).collect::<Value>() })
    }

    fn grants(&mut self, uses_roles: bool, public: f64) -> Map<String, Value> {
        let mut grantees: Vec<_> = (0..self.rng.usize(1..=4))
            .map(|_| {
                if uses_roles {
                    -self.rng.i64(1..=ROLES)
                } else {
                    self.popular()
                }
            })
            .collect();
        grantees.extend((!uses_roles).then(|| self.rare()));
        let entry = |id: i64| {
            (
                id.to_string(),
                if Self::is_view_group(id) || self.rng.bool() {
                    "view"
                } else {
                    "change"
                }
                .into(),
            )
        };
        let mut grants: Map<_, _> = grantees.into_iter().map(entry).collect();
        if !self.is_plain && self.chance(0.3) {
            grants.insert(
                ["3", "4", "7"][self.rng.usize(..3)].to_owned(),
                "change".into(),
            );
        }
        grants.extend(self.chance(public).then(|| ("0".to_owned(), "view".into())));
        grants
    }

    fn many_groups(&mut self, level: &str) -> Value {
        (0..25)
            .map(|_| (self.popular().to_string(), level))
            .collect()
    }

    fn form(&mut self, number: usize) -> Value {
        let uses_roles = !self.is_plain && number.is_multiple_of(2);
        let mut fields: Vec<Value> = [1, 2, 3, 4, 7, 8, 112].map(|id| json!({ "id": id })).into();
        for id in 1_000..1_000 + if number == 0 { 1_993 } else { 63 } {
            let holder = id - (id - 1_000) % 63;
            let mut field = match id - holder {
                _ if self.is_plain => json!({}),
                0 => json!({ "kind": "panel_holder" }),
                1 => json!({ "kind": "panel", "parent": holder }),
                2 => json!({ "kind": "table", "parent": holder + 1, "source_form": "Incident" }),
                nth @ 3..6 => {
                    json!({ "kind": "column", "parent": holder + 2, "source_field": ([1, 7, 8][nth - 3]) })
                }
                6 => json!({ "kind": "attachment_pool", "parent": holder + 1 }),
                7 => json!({ "kind": "attachment", "parent": holder + 6 }),
                _ => json!({ "parent": holder + 1 }),
            };
            field["id"] = id.into();
            fields.push(field);
        }
        for field in &mut fields {
            let public = match field.get("kind") {
                Some(_) => 0.75,
                None if field["id"] == 1 => 0.5,
                None => 0.2,
            };
            field["name"] = format!("Field {}", field["id"]).into();
            field["permissions"] = self.grants(uses_roles, public).into();
        }
        let mut openers = json!({ "0": "visible" });
        if self.is_plain {
            // Both gates let most users through and stop some, so that each has a part in the answers.
            openers = self.many_groups("visible");
            fields[0]["permissions"] = self.many_groups("view");
        }
        json!({
            "name": if number == 0 { "Incident".to_owned() } else { format!("Form {number}") },
            "application": uses_roles.then(|| format!("App {}", number / 2 % APPLICATIONS)),
            "inherit": !self.is_plain && number.is_multiple_of(3),
            "permissions": openers,
            "fields": fields,
        })
    }

    fn link(&mut self, number: usize, forms: usize) -> Value {
        let form = if forms == 1 {
            "Incident".to_owned()
        } else {
            format!("Form {}", 1 + number % (forms - 1))
        };
        let grantee = if self.chance(0.25) { 0 } else { self.popular() };
        json!({ "name": format!("Link {number}"), "forms": [form], "permissions": [grantee], "set_fields": [{ "target": 8, "sources": [{ "field": 2 }] }] })
    }
}

/// A definition export of at least `bytes`, in which filters take up `filters_per_form` blocks beside each form.
pub fn write_def(out: &mut impl Write, bytes: usize, filters_per_form: usize) -> io::Result<()> {
    let (mut rng, mut written, mut text) =
        (Rng::with_seed(1), 0, String::from("char-set: UTF-8\n"));
    let key = |key: &str, value: &dyn std::fmt::Display| format!("   {key:<15}: {value}\n");
    let audit_trail = [
        key("timestamp", &1_700_000_000),
        key("owner", &"nobody"),
        key("last-changed", &"nobody"),
    ]
    .concat();
    for form in 0.. {
        text += &[
            "begin schema\n",
            &key("name", &format!("Form {form}")),
            &key("num-fields", &70),
            &audit_trail,
            &key("permission", &"0\\1"),
        ]
        .concat();
        (1..=2).for_each(|view| {
            text += &[
                "vui  {\n",
                &key("id", &view),
                &key("name", &format!("View {view}")),
                &audit_trail,
                "}\n",
            ]
            .concat()
        });
        for id in 1..=70 {
            text += &[
                "field {\n",
                &key("id", &id),
                &key("name", &format!("Field {id}")),
                &key("datatype", &4),
                &key("option", &2),
                &audit_trail,
            ]
            .concat();
            text += &[
                "fieldtype",
                "create-mode",
                "length-units",
                "maxlength",
                "menu-style",
                "qbe-match-op",
                "fulltext-optns",
            ]
            .map(|name| key(name, &2))
            .concat();
            (0..3).for_each(|_| {
                text += &key(
                    "permission",
                    &format!("{}\\{}", rng.u32(100_000..100_060), rng.u8(1..=2)),
                )
            });
            for view in 1..=2 {
                let corners: String = [3, 21, 65, 66, 151]
                    .map(|tag| {
                        format!(
                            "{tag}\\41\\2\\{0}\\{0}\\{1}\\{1}\\",
                            rng.u16(..),
                            rng.u16(..)
                        )
                    })
                    .concat();
                let numbers: String = (4..14)
                    .map(|tag| format!("{tag}\\40\\{}\\", rng.u8(..)))
                    .collect();
                let list = format!("{view}\\17\\20\\4\\7\\A label\\{corners}{numbers}170\\40\\0\\");
                text += &format!(
                    " display-instance : {}&\n display-instance : {}\n",
                    &list[..160],
                    &list[160..]
                );
            }
            text += "}\n";
        }
        text += "end\n";
        for number in 0..12 + filters_per_form {
            let kind = if number < 12 { "active link" } else { "filter" };
            text += &[
                &format!("begin {kind}\n"),
                &key("name", &format!("{kind} {form}.{number}")),
                &audit_trail,
                &key("schema-name", &format!("Form {form}"))[..],
            ]
            .concat();
            text += &[&key("enable", &1), &key("permission", &0), "   action {\n"].concat();
            (0..3).for_each(|nth| {
                text += &key(
                    "set-field",
                    &format!(
                        "{nth}\\{}\\102\\1\\@\\1\\*\\1\\{}\\0\\1\\4\\",
                        rng.u8(1..70),
                        rng.u8(1..70)
                    ),
                )
            });
            text += "   }\nend\n";
        }
        out.write_all(text.as_bytes())?;
        written += std::mem::take(&mut text).len();
        if written >= bytes {
            break;
        }
    }
    Ok(())
}

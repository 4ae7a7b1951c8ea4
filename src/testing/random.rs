//! Small seeded models in which all the rules meet, and edits to them.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::edit::{Edit, InheritingObject};
use crate::model::{Grantee, GroupId, Model, State};
use crate::support::word::Word;

const GROUPS: [i64; 7] = [100, 101, 102, 103, 104, 105, 106];
const COMPUTED: [i64; 2] = [107, 108];
const ROLES: [i64; 3] = [-1, -2, -3];
const SPECIAL: [i64; 8] = [0, 0, 0, 3, 4, 7, 60_001, 999];
const FORMS: [&str; 3] = ["A", "B", "C"];

struct Generator(Rng);

/// With more than 64 users, so that sets span several words.
pub(crate) fn random_json(seed: u64) -> Value {
    let mut it = Generator(Rng::with_seed(seed));
    let users = if seed.is_multiple_of(10) { 70 } else { 8 };
    json!({
        "settings": { "submitter_mode": it.pick(&["locked", "changeable"]), "allow_guests": it.chance(0.3) },
        "groups": it.groups(),
        "users": (0..users).map(|number| it.user(number)).collect::<Vec<_>>(),
        "applications": [it.application("X"), it.application("Y")],
        "forms": FORMS.map(|name| it.form(name)),
        "active_links": (0..3).map(|number| it.link(number)).collect::<Vec<_>>(),
    })
}

impl Generator {
    fn chance(&mut self, odds: f64) -> bool {
        self.0.f64() < odds
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.0.usize(..options.len())].clone()
    }

    fn some(&mut self, options: &[i64], most: usize) -> Vec<i64> {
        let mut chosen: Vec<_> = (0..self.0.usize(..=most))
            .map(|_| self.pick(options))
            .collect();
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }

    fn grantees(&mut self, most: usize) -> Vec<i64> {
        self.some(&[&GROUPS[..], &COMPUTED, &ROLES, &SPECIAL].concat(), most)
    }

    fn list(&mut self, levels: [&str; 2], public: f64) -> Map<String, Value> {
        let grantees = self
            .grantees(4)
            .into_iter()
            .chain(self.chance(public).then_some(0));
        grantees
            .collect::<Vec<_>>()
            .into_iter()
            .map(|id| (id.to_string(), self.pick(&levels).into()))
            .collect()
    }

    fn groups(&mut self) -> Vec<Value> {
        let ids = GROUPS.into_iter().chain(COMPUTED);
        let group = |id: i64| {
            let max = self.pick(&["change", "change", "change", "view", "view", "none"]);
            let parent = (id > 100 && self.chance(0.5)).then(|| self.0.i64(100..id));
            let (a, b) = (
                self.0.i64(100..id.max(101)),
                self.pick(&[100, 101, 102, 1, 0]),
            );
            let formulas = [
                format!("{a} AND NOT {b}"),
                format!("NOT {a} OR 'u1'"),
                format!("{a} OR G101 AND {b}"),
            ];
            let computed = COMPUTED.contains(&id).then(|| self.pick(&formulas));
            json!({ "id": id, "name": format!("G{id}"), "max": max, "parent": parent, "computed": computed })
        };
        ids.map(group).collect()
    }

    fn user(&mut self, number: usize) -> Value {
        json!({
            "login": format!("u{number}"),
            "license": self.pick(&["fixed", "fixed", "floating", "read", "read", "restricted_read"]),
            "groups": self.some(&[&GROUPS[..], &GROUPS, &[1, 5, 5, 3, 107, 999]].concat(), 4),
            "disabled": self.chance(0.05),
        })
    }

    fn application(&mut self, name: &str) -> Value {
        let mappable = [&GROUPS[..], &COMPUTED, &[7]].concat();
        let roles = ROLES.map(|id| {
            let groups = json!({ "production": self.some(&mappable, 2), "test": self.some(&mappable, 2) });
            json!({ "id": id, "name": format!("R{}", -id), "max": self.pick(&["change", "change", "view"]), "groups": groups })
        });
        json!({ "name": name, "state": self.pick(&["production", "production", "production", "test", "maintenance"]), "roles": roles })
    }

    fn form(&mut self, name: &str) -> Value {
        let source = self.pick(&[
            Some("A"),
            Some("B"),
            Some("B"),
            Some("C"),
            Some("Gone"),
            None,
        ]);
        let mut fields = vec![
            json!({ "id": 8, "mode": "required" }),
            json!({ "id": 9, "mode": self.pick(&["optional", "required", "display_only", "system"]) }),
            json!({ "id": 20, "kind": "panel_holder" }),
            json!({ "id": 21, "kind": "panel", "parent": 20 }),
            json!({ "id": 22, "parent": { "one": 21 } }),
            json!({ "id": 30, "kind": "table", "parent": self.chance(0.5).then_some(21), "source_form": source }),
            json!({ "id": 31, "kind": "column", "parent": 30, "source_field": self.pick(&[1, 8, 9, 22, 77]) }),
            json!({ "id": 32, "kind": "column", "parent": self.chance(0.9).then_some(30), "source_field": 9, "local": true }),
            json!({ "id": 40, "kind": "attachment_pool" }),
            json!({ "id": 41, "kind": "attachment", "parent": 40 }),
        ];
        let drivers = [(1, 0.9), (2, 0.7), (4, 0.5), (112, 0.5), (60_001, 0.3)];
        fields.extend(
            drivers
                .into_iter()
                .filter(|&(_, odds)| self.chance(odds))
                .map(|(id, _)| json!({ "id": id })),
        );
        for field in &mut fields {
            field["name"] = format!("F{}", field["id"]).into();
            field["permissions"] = self.list(["view", "change"], 0.35).into();
            field["any_user_submit"] = self.chance(0.2).into();
        }
        let lists = ["'u2';100", "-1;G102;", "R2;'u3'", "107;3", ""];
        let values = json!({ "2": self.pick(&["u0", "u1", "U0"]), "4": "u2", "112": self.pick(&lists), "60001": self.pick(&lists) });
        json!({
            "name": name,
            "type": self.pick(&["regular", "regular", "regular", "join", "display_only"]),
            "application": self.pick(&[Some("X"), Some("X"), Some("Y"), None, Some("Z")]),
            "inherit": self.chance(0.5),
            "permissions": self.list(["visible", "hidden"], 0.5),
            "subadministrators": self.grantees(2),
            "views": ["one", "two"],
            "fields": fields,
            "requests": [{ "id": "1", "values": values }],
        })
    }

    fn link(&mut self, number: usize) -> Value {
        let set = json!({ "target": self.pick(&[8, 22, 77]), "sources": [{ "form": self.pick(&[None, Some("B")]), "field": 8 }] });
        json!({
            "name": format!("L{number}"),
            "forms": [self.pick(&FORMS)],
            "permissions": self.grantees(3),
            "field": self.some(&[8, 22], 2),
            "set_fields": [set],
        })
    }

    fn word<T: Word>(&mut self) -> T {
        self.pick(T::ALL)
    }

    fn edit(&mut self, model: &Model) -> Edit {
        let form = self.pick(model.forms.shared());
        let (field, form) = (self.pick(form.fields()).id, form.name.clone());
        let grantee =
            Grantee::from_number(self.pick(&[&GROUPS[..], &ROLES, &[0, 3]].concat())).unwrap();
        let [group, other] =
            [(); 2].map(|()| GroupId(self.pick(&[100, 101, 102, 103, 104, 105, 107, 0, 7])));
        let (login, application) = (
            self.pick(model.users.shared()).login.clone(),
            self.pick(&["X", "Y"]).into(),
        );
        let (on, state) = (self.0.bool(), self.pick(&State::STANDARD));
        match self.0.usize(..13) {
            0 | 1 => Edit::FieldGrant {
                form,
                field,
                grantee,
                grant: on.then(|| self.word()),
            },
            2 => Edit::FormGrant {
                form,
                grantee,
                visibility: on.then(|| self.word()),
            },
            3 => Edit::LinkGrant {
                link: "L1".into(),
                grantee,
                granted: on,
            },
            4 => Edit::Membership {
                login,
                group,
                member: on,
            },
            5 => Edit::License {
                login,
                license: self.word(),
            },
            6 => Edit::Parent {
                group,
                parent: on.then_some(other),
            },
            7 => Edit::Maximum {
                group,
                max: self.word(),
            },
            8 => Edit::Mapping {
                application,
                role: self.pick(&ROLES).try_into().unwrap(),
                state,
                group,
                mapped: on,
            },
            9 => Edit::State { application, state },
            10 => Edit::Inherit {
                object: InheritingObject::Form(form),
                on,
            },
            11 => Edit::AnyUserSubmit { form, field, on },
            _ => Edit::SubmitterMode(self.word()),
        }
    }
}

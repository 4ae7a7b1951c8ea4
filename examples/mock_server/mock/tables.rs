//! A model file laid out as the forms that a server keeps it in.

use std::collections::BTreeMap;

use serde_json::{Value, json};

/// Each field's ID and name, and the rows.
#[derive(Clone, Default)]
pub struct Table {
    pub fields: Vec<(u32, String)>,
    pub rows: Vec<Vec<Value>>,
}

const METADATA: [(&str, &str); 14] = [
    (
        "arschema",
        "Schema ID,name,schemaType,objProp,smObjProp,defaultVui",
    ),
    (
        "schema_group_ids",
        "Request ID,schemaId,groupId,permission,overlayExtended",
    ),
    ("subadmin_group", "Request ID,schemaId,groupId"),
    ("vui", "Request ID,schemaId,vuiId,vuiName"),
    (
        "field",
        "Request ID,schemaId,fieldId,fieldName,datatype,fOption,createMode",
    ),
    (
        "field_permissions",
        "Request ID,schemaId,fieldId,groupId,permission,overlayExtended",
    ),
    (
        "field_table",
        "Request ID,schemaId,fieldId,tfSchema,tfServer",
    ),
    (
        "field_column",
        "Request ID,schemaId,fieldId,parent,dataField,dataSource",
    ),
    (
        "field_dispprop",
        "Request ID,schemaId,fieldId,vuiId,propShort,propLong",
    ),
    ("actlink", "Active Link ID,name,enable,controlfieldId"),
    ("actlink_group_ids", "Request ID,actlinkId,groupId"),
    ("actlink_mapping", "Request ID,actlinkId,schemaId"),
    ("arcontainer", "Container ID,name,containerType"),
    (
        "arctr_group_ids",
        "Request ID,containerId,groupId,permission",
    ),
];

const ACCESS_FORMS: [(&str, &str); 4] = [
    (
        "User",
        "1 Request ID,101 Login Name,102 Password,8 Full Name,104 Group List,109 License Type,7 Status",
    ),
    (
        "Group",
        "1 Request ID,105 Group Name,106 Group ID,107 Group Type,120 Group Category,121 Computed Group Definition,134 Parent Group",
    ),
    (
        "Roles",
        "1 Request ID,1700 Application Name,1701 Role Name,1702 Role ID,2001 Test,2002 Production",
    ),
    (
        "AR System Application State",
        "1 Request ID,2200 Application Name,2201 State",
    ),
];

const BUILT_IN: [&str; 8] = [
    "Public",
    "Administrator",
    "Customize",
    "Submitter",
    "Assignee",
    "Sub Administrator",
    "",
    "Assignee Group",
];

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn entries(value: &Value) -> impl Iterator<Item = (Value, &Value)> {
    value
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.as_str().into(), value))
}

fn text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// `uses_names` sends codes and Group Lists as names instead of numbers.
pub fn tables(model: &Value, uses_names: bool) -> BTreeMap<String, Table> {
    let mut layout = Layout {
        model,
        uses_names,
        tables: BTreeMap::new(),
    };
    for (name, fields) in ACCESS_FORMS {
        let field = |field: &str| {
            field
                .split_once(' ')
                .and_then(|(id, name)| Some((id.parse().ok()?, name.to_owned())))
        };
        layout.tables.insert(
            name.to_owned(),
            Table {
                fields: fields.split(',').filter_map(field).collect(),
                rows: Vec::new(),
            },
        );
    }
    for (name, fields) in METADATA {
        let names = fields.split(',').chain(["overlayGroup"]).map(str::to_owned);
        layout.tables.insert(
            metadata(name),
            Table {
                fields: std::iter::once(1).chain(20_000..).zip(names).collect(),
                rows: Vec::new(),
            },
        );
    }
    layout.people();
    items(&model["forms"])
        .iter()
        .zip(1..)
        .for_each(|(form, id)| layout.form(form, id));
    layout.workflow();
    layout.tables
}

pub fn metadata(table: &str) -> String {
    format!("AR System Metadata: {table}")
}

struct Layout<'a> {
    model: &'a Value,
    uses_names: bool,
    tables: BTreeMap<String, Table>,
}

impl Layout<'_> {
    /// The entry ID is the row's number, which is also the ID of a form, link or container.
    fn add(&mut self, table: &str, row: Value) {
        let name = if self.tables.contains_key(table) {
            table.to_owned()
        } else {
            metadata(table)
        };
        let rows = &mut self.tables.entry(name).or_default().rows;
        rows.push(
            std::iter::once((rows.len() + 1).to_string().into())
                .chain(items(&row).iter().cloned())
                .collect(),
        );
    }

    /// The code of `word`, whose place among `words` counts from `first`.
    fn code(&self, word: &Value, default: &str, first: usize, words: &str) -> Value {
        let word = word.as_str().unwrap_or(default).to_lowercase();
        let number = first
            + words
                .split(' ')
                .position(|known| known == word)
                .unwrap_or(0);
        if self.uses_names {
            word.replace('_', " ").into()
        } else {
            number.into()
        }
    }

    fn id(&self, reference: &Value, application: &Value) -> i64 {
        let name = text(reference);
        let owner = items(&self.model["applications"])
            .iter()
            .find(|it| it["name"] == *application);
        let (list, wanted) = match name.strip_prefix("role:") {
            Some(role) => (owner.map_or(&[][..], |it| items(&it["roles"])), role),
            None => (items(&self.model["groups"]), name.as_str()),
        };
        let declared = list
            .iter()
            .find(|it| it["name"] == wanted)
            .and_then(|it| it["id"].as_i64());
        declared
            .or(name.parse().ok())
            .unwrap_or_else(|| BUILT_IN.iter().position(|it| *it == name).unwrap_or(0) as i64)
    }

    fn group_list(&self, groups: &Value) -> String {
        let one = |group| {
            if self.uses_names {
                format!("{} ", text(group))
            } else {
                format!("{};", self.id(group, &Value::Null))
            }
        };
        items(groups).iter().map(one).collect()
    }

    fn people(&mut self) {
        let model = self.model;
        for user in items(&model["users"]) {
            let license = self.code(
                &user["license"],
                "read",
                0,
                "read fixed floating restricted_read",
            );
            let status = self.code(
                &Value::Null,
                if user["disabled"] == true {
                    "disabled"
                } else {
                    "current"
                },
                0,
                "current disabled",
            );
            self.add(
                "User",
                json!([
                    user["login"],
                    "never-asked-for",
                    user["name"],
                    self.group_list(&user["groups"]),
                    license,
                    status
                ]),
            );
        }
        for group in items(&model["groups"]) {
            let category = self.code(
                &Value::Null,
                if group["computed"].is_null() {
                    "regular"
                } else {
                    "computed"
                },
                0,
                "regular dynamic computed",
            );
            let parent =
                (!group["parent"].is_null()).then(|| self.id(&group["parent"], &Value::Null));
            let max = self.code(&group["max"], "change", 0, "none view change");
            self.add(
                "Group",
                json!([
                    group["name"],
                    group["id"],
                    max,
                    category,
                    group["computed"],
                    parent
                ]),
            );
        }
        for (application, id) in items(&model["applications"]).iter().zip(1..) {
            let name = &application["name"];
            self.add(
                "AR System Application State",
                json!([name, application["state"]]),
            );
            self.add(
                "arcontainer",
                json!([
                    name,
                    self.code(&Value::Null, "application", 1, "guide application")
                ]),
            );
            for (grantee, level) in entries(&application["permissions"]) {
                self.add(
                    "arctr_group_ids",
                    json!([
                        id,
                        self.id(&grantee, name),
                        self.code(level, "", 1, "visible hidden")
                    ]),
                );
            }
            for role in items(&application["roles"]) {
                let [test, production] =
                    ["test", "production"].map(|state| self.group_list(&role["groups"][state]));
                self.add(
                    "Roles",
                    json!([name, role["name"], role["id"], test, production]),
                );
            }
        }
    }

    fn form(&mut self, form: &Value, id: u32) {
        let owner = &form["application"];
        let views = if form["views"].is_null() {
            vec![json!("Default")]
        } else {
            items(&form["views"]).to_vec()
        };
        let application = owner
            .as_str()
            .map(|name| format!("1\\90002\\4\\{}\\{name}\\", name.len()));
        let form_type = self.code(
            &form["type"],
            "regular",
            1,
            "regular join view display_only vendor",
        );
        self.add(
            "arschema",
            json!([
                form["name"],
                form_type,
                application,
                (form["inherit"] == true).then_some("1\\60039\\40\\1\\"),
                views[0]
            ]),
        );
        for (grantee, level) in entries(&form["permissions"]) {
            self.add(
                "schema_group_ids",
                json!([
                    id,
                    self.id(&grantee, owner),
                    self.code(level, "", 1, "visible hidden")
                ]),
            );
        }
        for grantee in items(&form["subadministrators"]) {
            self.add("subadmin_group", json!([id, self.id(grantee, owner)]));
        }
        views
            .iter()
            .zip(500..)
            .for_each(|(view, number)| self.add("vui", json!([id, number, view])));
        items(&form["fields"])
            .iter()
            .for_each(|field| self.field(field, id, owner, &views));
    }

    fn field(&mut self, field: &Value, form: u32, owner: &Value, views: &[Value]) {
        let id = &field["id"];
        let datatype = match field["kind"].as_str().unwrap_or("data") {
            "data" => self.code(&Value::Null, "character", 4, ""),
            "attachment" => self.code(&field["kind"], "", 11, ""),
            _ => self.code(
                &field["kind"],
                "",
                31,
                "trim button table column panel panel_holder attachment_pool",
            ),
        };
        let usual_mode = if [1, 3, 5, 6, 15].iter().any(|system| id == system) {
            "system"
        } else {
            "optional"
        };
        let option = self.code(
            &field["mode"],
            usual_mode,
            1,
            "required optional system display_only",
        );
        let create_mode = self.code(
            &Value::Null,
            if field["any_user_submit"] == true {
                "open"
            } else {
                "protected"
            },
            1,
            "open protected",
        );
        self.add(
            "field",
            json!([form, id, field["name"], datatype, option, create_mode]),
        );
        for (grantee, level) in entries(&field["permissions"]) {
            self.add(
                "field_permissions",
                json!([
                    form,
                    id,
                    self.id(&grantee, owner),
                    self.code(level, "", 1, "view change")
                ]),
            );
        }
        if field["kind"] == "table" {
            self.add(
                "field_table",
                json!([
                    form,
                    id,
                    field["source_form"].as_str().unwrap_or("$536870999$"),
                    "@"
                ]),
            );
        } else if field["kind"] == "column" {
            self.add(
                "field_column",
                json!([
                    form,
                    id,
                    field["parent"],
                    field["source_field"],
                    u8::from(field["local"] == true)
                ]),
            );
        }
        for (view, number) in views.iter().zip(500..) {
            let parent = field["parent"]
                .as_u64()
                .or(field["parent"][text(view)].as_u64())
                .unwrap_or(0);
            let label = field["label"].as_str().unwrap_or_default();
            self.add(
                "field_dispprop",
                json!([
                    form,
                    id,
                    number,
                    format!("2\\20\\4\\{}\\{label}\\170\\40\\{parent}\\", label.len())
                ]),
            );
        }
    }

    fn workflow(&mut self) {
        let forms = items(&self.model["forms"]);
        for (link, id) in items(&self.model["active_links"]).iter().zip(1..) {
            let enable = self.code(
                &Value::Null,
                if link["enabled"] == false {
                    "disabled"
                } else {
                    "enabled"
                },
                0,
                "disabled enabled",
            );
            self.add(
                "actlink",
                json!([link["name"], enable, link["field"].as_u64()]),
            );
            let on: Vec<_> = forms
                .iter()
                .zip(1..)
                .filter(|(form, _)| items(&link["forms"]).contains(&form["name"]))
                .collect();
            on.iter()
                .for_each(|(_, form)| self.add("actlink_mapping", json!([id, form])));
            let owner = on
                .first()
                .map_or(&Value::Null, |(form, _)| &form["application"]);
            items(&link["permissions"]).iter().for_each(|grantee| {
                self.add("actlink_group_ids", json!([id, self.id(grantee, owner)]))
            });
        }
    }
}

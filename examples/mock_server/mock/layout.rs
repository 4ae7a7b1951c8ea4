//! A model file laid out in the tables that a server keeps it in.
//!
//! This reads the JSON by itself, so that a mistake in the program's reader cannot cancel out.

use serde_json::{Value, json};

use super::codes::{self, Codes, Spelling};
use super::tables::{Tables, empty_tables, metadata_form};

/// The ID of each form's first view.
const FIRST_VIEW_ID: u32 = 500;

/// The server sets these fields itself, unless the model gives another mode.
const SYSTEM_FIELDS: [u32; 5] = [1, 3, 5, 6, 15];

/// The source of a table field whose form is chosen at run time: a reference to a field.
const RUN_TIME_FORM: &str = "$536870999$";

/// The packed list of properties that turns static inheritance on.
const INHERITANCE_ON: &str = r"1\60039\40\1\";

pub(super) fn lay_out(model: &Value, spelling: Spelling) -> Tables {
    let mut layout = TableFiller {
        model,
        spelling,
        tables: empty_tables(),
    };

    for user in items(&model["users"]) {
        layout.add_user(user);
    }
    for group in items(&model["groups"]) {
        layout.add_group(group);
    }
    for application in items(&model["applications"]) {
        layout.add_application(application);
    }
    for form in items(&model["forms"]) {
        layout.add_form(form);
    }
    for link in items(&model["active_links"]) {
        layout.add_link(link);
    }
    layout.tables
}

/// Adds the rows of a model's objects to the tables.
struct TableFiller<'a> {
    model: &'a Value,
    spelling: Spelling,
    tables: Tables,
}

/// What the rows of a field need to know about its form.
struct FieldOwner<'a> {
    form_id: usize,
    application: &'a Value,
    views: &'a [Value],
}

impl TableFiller<'_> {
    fn add_user(&mut self, user: &Value) {
        let login = &user["login"];
        let groups = self.group_list(&user["groups"]);
        let license = self.code(&codes::LICENSE, word_or(&user["license"], "read"));
        let is_disabled = user["disabled"] == true;
        let status = if is_disabled { "disabled" } else { "current" };
        let status = self.code(&codes::USER_STATUS, status);

        // The tests look for this password in whatever the program writes.
        let row = json!([
            login,
            "never-asked-for",
            user["name"],
            groups,
            license,
            status
        ]);
        self.add_row("User", row);
    }

    fn add_group(&mut self, group: &Value) {
        let max = self.code(&codes::GROUP_TYPE, word_or(&group["max"], "change"));
        let definition = &group["computed"];
        let category = match definition {
            Value::Null => self.code(&codes::GROUP_CATEGORY, "regular"),
            _ => self.code(&codes::GROUP_CATEGORY, "computed"),
        };
        let parent = match &group["parent"] {
            Value::Null => None,
            parent => Some(self.group_id(parent)),
        };

        let row = json!([
            group["name"],
            group["id"],
            max,
            category,
            definition,
            parent
        ]);
        self.add_row("Group", row);
    }

    fn add_application(&mut self, application: &Value) {
        let name = &application["name"];
        self.add_row(
            "AR System Application State",
            json!([name, application["state"]]),
        );

        let container_type = self.code(&codes::CONTAINER_TYPE, "application");
        let id = self.add_metadata("arcontainer", json!([name, container_type]));
        for grant in self.grants(application, name, &codes::VISIBILITY) {
            self.add_metadata("arctr_group_ids", json!([id, grant.grantee, grant.level]));
        }

        for role in items(&application["roles"]) {
            let test = self.group_list(&role["groups"]["test"]);
            let production = self.group_list(&role["groups"]["production"]);
            let row = json!([name, role["name"], role["id"], test, production]);
            self.add_row("Roles", row);
        }
    }

    fn add_form(&mut self, form: &Value) {
        let application = &form["application"];
        let views = match &form["views"] {
            Value::Null => &[json!("Default")],
            views => items(views),
        };

        let form_type = self.code(&codes::FORM_TYPE, word_or(&form["type"], "regular"));
        let owner = application.as_str().map(packed_owner);
        let inheritance = (form["inherit"] == true).then_some(INHERITANCE_ON);
        let row = json!([form["name"], form_type, owner, inheritance, views[0]]);
        let id = self.add_metadata("arschema", row);

        for grant in self.grants(form, application, &codes::VISIBILITY) {
            self.add_metadata("schema_group_ids", json!([id, grant.grantee, grant.level]));
        }
        for grantee in items(&form["subadministrators"]) {
            let grantee = self.grantee_id(grantee, application);
            self.add_metadata("subadmin_group", json!([id, grantee]));
        }
        for (view_id, view) in (FIRST_VIEW_ID..).zip(views) {
            self.add_metadata("vui", json!([id, view_id, view]));
        }

        let owner = FieldOwner {
            form_id: id,
            application,
            views,
        };
        for field in items(&form["fields"]) {
            self.add_field(field, &owner);
        }
    }

    fn add_field(&mut self, field: &Value, owner: &FieldOwner) {
        let form_id = owner.form_id;
        let id = &field["id"];
        let kind = word_or(&field["kind"], "data");

        let data_type = self.data_type(kind);
        let entry_mode = self.entry_mode(field);
        let is_open = field["any_user_submit"] == true;
        let create_mode = if is_open { "open" } else { "protected" };
        let create_mode = self.code(&codes::CREATE_MODE, create_mode);
        let row = json!([
            form_id,
            id,
            field["name"],
            data_type,
            entry_mode,
            create_mode
        ]);
        self.add_metadata("field", row);

        for grant in self.grants(field, owner.application, &codes::GRANT) {
            let row = json!([form_id, id, grant.grantee, grant.level]);
            self.add_metadata("field_permissions", row);
        }

        if kind == "table" {
            let source_form = word_or(&field["source_form"], RUN_TIME_FORM);
            self.add_metadata("field_table", json!([form_id, id, source_form, "@"]));
        } else if kind == "column" {
            let data_source = u8::from(field["local"] == true);
            let row = json!([
                form_id,
                id,
                field["parent"],
                field["source_field"],
                data_source
            ]);
            self.add_metadata("field_column", row);
        }

        for (view_id, view) in (FIRST_VIEW_ID..).zip(owner.views) {
            let properties = packed_display_properties(field, view);
            self.add_metadata("field_dispprop", json!([form_id, id, view_id, properties]));
        }
    }

    fn data_type(&self, kind: &str) -> Value {
        match kind {
            "data" => self.code(&codes::CHARACTER_TYPE, "character"),
            "attachment" => self.code(&codes::ATTACHMENT_TYPE, kind),
            _ => self.code(&codes::NON_DATA_TYPE, kind),
        }
    }

    fn entry_mode(&self, field: &Value) -> Value {
        let is_system = SYSTEM_FIELDS.iter().any(|&id| field["id"] == id);
        let usual = if is_system { "system" } else { "optional" };
        self.code(&codes::ENTRY_MODE, word_or(&field["mode"], usual))
    }

    fn add_link(&mut self, link: &Value) {
        let is_disabled = link["enabled"] == false;
        let status = if is_disabled { "disabled" } else { "enabled" };
        let status = self.code(&codes::LINK_STATUS, status);
        let row = json!([link["name"], status, link["field"].as_u64()]);
        let id = self.add_metadata("actlink", row);

        // The roles in a link's list are those of its first form's application.
        let mut application = None;
        for (form_id, form) in (1..).zip(items(&self.model["forms"])) {
            if items(&link["forms"]).contains(&form["name"]) {
                self.add_metadata("actlink_mapping", json!([id, form_id]));
                application.get_or_insert(&form["application"]);
            }
        }
        for grantee in items(&link["permissions"]) {
            let grantee = self.grantee_id(grantee, application.unwrap_or(&Value::Null));
            self.add_metadata("actlink_group_ids", json!([id, grantee]));
        }
    }

    /// Adds a row with the list `values` after its entry ID, and returns that ID.
    ///
    /// The entry ID is the row's number. It also serves as the ID of a form, link or container.
    fn add_row(&mut self, form: &str, values: Value) -> usize {
        let table = self.tables.get_mut(form).expect("the form has a table");
        let id = table.rows.len() + 1;

        let mut row = vec![Value::from(id.to_string())];
        row.extend_from_slice(items(&values));
        table.rows.push(row);
        id
    }

    fn add_metadata(&mut self, table: &str, values: Value) -> usize {
        self.add_row(&metadata_form(table), values)
    }

    fn code(&self, codes: &Codes, word: &str) -> Value {
        codes.value(word, self.spelling)
    }

    /// The permission list of `object`, whose roles are those of `application`.
    fn grants(&self, object: &Value, application: &Value, levels: &Codes) -> Vec<StoredGrant> {
        let Some(permissions) = object["permissions"].as_object() else {
            return Vec::new();
        };

        let mut grants = Vec::new();
        for (grantee, level) in permissions {
            grants.push(StoredGrant {
                grantee: self.grantee_id(&json!(grantee), application),
                level: self.code(levels, word_or(level, "")),
            });
        }
        grants
    }

    /// A Group List, as the User and Roles forms hold it.
    fn group_list(&self, groups: &Value) -> String {
        let mut list = String::new();
        for group in items(groups) {
            list += &match self.spelling {
                Spelling::Names => format!("{} ", text(group)),
                Spelling::Numbers => format!("{};", self.group_id(group)),
            };
        }
        list
    }

    /// The ID of a group, or of a `role:Name` of `application`. An unknown name is taken for
    /// Public.
    fn grantee_id(&self, reference: &Value, application: &Value) -> i64 {
        let Some(role) = reference
            .as_str()
            .and_then(|name| name.strip_prefix("role:"))
        else {
            return self.group_id(reference);
        };
        let applications = items(&self.model["applications"]);
        let owner = applications
            .iter()
            .find(|known| known["name"] == *application);
        owner
            .and_then(|owner| id_by_name(&owner["roles"], role))
            .unwrap_or(0)
    }

    /// The ID of a group that is given by name or by number.
    fn group_id(&self, reference: &Value) -> i64 {
        let name = text(reference);
        id_by_name(&self.model["groups"], &name)
            .or(name.parse().ok())
            .or(codes::built_in_group(&name))
            .unwrap_or(0)
    }
}

/// An entry of a permission list, as a server stores it.
struct StoredGrant {
    grantee: i64,
    level: Value,
}

fn id_by_name(list: &Value, name: &str) -> Option<i64> {
    let found = items(list).iter().find(|item| item["name"] == name)?;
    found["id"].as_i64()
}

/// The packed list of properties that names a form's application.
fn packed_owner(application: &str) -> String {
    format!(r"1\90002\4\{}\{application}\", application.len())
}

/// The packed list of a field's label and its parent on `view`. Parent 0 is the form itself.
fn packed_display_properties(field: &Value, view: &Value) -> String {
    let label = word_or(&field["label"], "");
    let on_every_view = field["parent"].as_u64();
    let on_this_view = field["parent"][text(view)].as_u64();
    let parent = on_every_view.or(on_this_view).unwrap_or(0);
    format!(r"2\20\4\{}\{label}\170\40\{parent}\", label.len())
}

/// The items of a list. What is absent from the model file has none.
fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn word_or<'a>(word: &'a Value, default: &'a str) -> &'a str {
    word.as_str().unwrap_or(default)
}

/// A string without its quotes, or a number in digits.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

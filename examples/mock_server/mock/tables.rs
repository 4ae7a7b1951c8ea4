//! The forms in which a server keeps its users, groups and metadata, each as a table.

use std::collections::BTreeMap;

use serde_json::Value;

// The ID and name of each field on the four forms that an admin fills in.
const USER_FIELDS: &[(u32, &str)] = &[
    (1, "Request ID"),
    (101, "Login Name"),
    (102, "Password"),
    (8, "Full Name"),
    (104, "Group List"),
    (109, "License Type"),
    (7, "Status"),
];
const GROUP_FIELDS: &[(u32, &str)] = &[
    (1, "Request ID"),
    (105, "Group Name"),
    (106, "Group ID"),
    (107, "Group Type"),
    (120, "Group Category"),
    (121, "Computed Group Definition"),
    (134, "Parent Group"),
];
const ROLE_FIELDS: &[(u32, &str)] = &[
    (1, "Request ID"),
    (1700, "Application Name"),
    (1701, "Role Name"),
    (1702, "Role ID"),
    (2001, "Test"),
    (2002, "Production"),
];
const STATE_FIELDS: &[(u32, &str)] = &[
    (1, "Request ID"),
    (2200, "Application Name"),
    (2201, "State"),
];

/// Each table of the metadata with the names of its fields, of which the first is the entry ID.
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

/// The entry ID is field 1. The mock makes up the IDs of the other metadata fields, from here on.
const FIRST_INVENTED_ID: u32 = 20_000;

/// Every table, by the name of its form.
pub type Tables = BTreeMap<String, Table>;

/// The fields and the entries of one form.
#[derive(Default)]
pub struct Table {
    pub fields: Vec<TableField>,
    /// Each row has its values in the order of `fields`. Those that it lacks at the end are null.
    pub rows: Vec<Vec<Value>>,
}

/// A field of a table.
pub struct TableField {
    pub id: u32,
    pub name: String,
}

impl Table {
    /// The position of the field that has this name.
    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    fn add_field(&mut self, id: u32, name: &str) {
        let name = name.to_owned();
        self.fields.push(TableField { id, name });
    }
}

/// The name of the form through which a server shows a table of its metadata.
pub fn metadata_form(table: &str) -> String {
    format!("AR System Metadata: {table}")
}

/// Every table, with its fields and without rows.
pub(super) fn empty_tables() -> Tables {
    let mut tables = Tables::new();

    for (form, fields) in [
        ("User", USER_FIELDS),
        ("Group", GROUP_FIELDS),
        ("Roles", ROLE_FIELDS),
        ("AR System Application State", STATE_FIELDS),
    ] {
        let table = tables.entry(form.to_owned()).or_default();
        for &(id, name) in fields {
            table.add_field(id, name);
        }
    }

    for (name, fields) in METADATA {
        tables.insert(metadata_form(name), metadata_table(fields));
    }
    tables
}

/// A table with the fields in the list `names`, and last the one that marks an overlay's rows.
fn metadata_table(names: &str) -> Table {
    let mut names: Vec<_> = names.split(',').collect();
    names.push("overlayGroup");

    let mut table = Table::default();
    table.add_field(1, names[0]);
    for (id, name) in (FIRST_INVENTED_ID..).zip(&names[1..]) {
        table.add_field(id, name);
    }
    table
}

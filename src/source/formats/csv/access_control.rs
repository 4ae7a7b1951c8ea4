//! Recognising a CSV of users, groups, roles or application states by its header.

use super::header;
use super::table::CsvTable;
use crate::model::{FieldId, Name};
use crate::source::formats::rows::{TableKind, field_ids as id, simplified};

/// The first header in `text` that is that of an access-control form.
pub(super) fn find_table(text: &str) -> Option<CsvTable> {
    for header in header::candidates(text) {
        for kind in TableKind::ACCESS_CONTROL {
            let columns = header.columns(|name| field_named(kind, name));
            if TableKind::of(&columns) == kind {
                return Some(CsvTable {
                    form: Name::default(),
                    header,
                    columns,
                });
            }
        }
    }
    None
}

/// The field that a simplified header stands for in a table of this kind.
fn field_named(kind: TableKind, name: &str) -> Option<FieldId> {
    use TableKind::{Groups, Roles, States, Users};

    Some(match (kind, name) {
        (Users, "loginname" | "login") => id::LOGIN,
        (Users, "fullname") => id::FULL_NAME,
        (Users, "grouplist") => id::GROUP_LIST,
        (Users, "licensetype" | "licencetype") => id::LICENSE,
        (
            Users,
            "applicationlicense"
            | "applicationlicenses"
            | "applicationlicensetype"
            | "applicationlicence"
            | "applicationlicences",
        ) => id::APPLICATION_LICENSES,
        (Users, "status") => id::STATUS,

        (Groups, "groupname") => id::GROUP_NAME,
        (Groups, "groupid") => id::GROUP_ID,
        (Groups, "grouptype") => id::GROUP_TYPE,
        (Groups, "groupcategory") => id::GROUP_CATEGORY,
        (Groups, "computedgroupdefinition" | "groupdefinition") => id::GROUP_DEFINITION,
        (Groups, "parentgroup") => id::PARENT_GROUP,
        (Groups, "displayparentgroup") => id::PARENT_GROUP_SHOWN,

        (Roles, "applicationname" | "application") => id::ROLE_APPLICATION,
        (Roles, "rolename") => id::ROLE_NAME,
        (Roles, "roleid") => id::ROLE_ID,
        (Roles, "test") => id::TEST,
        (Roles, "production") => id::PRODUCTION,

        (States, "applicationname" | "application") => id::STATE_APPLICATION,
        (States, "state" | "applicationstate") => id::STATE,

        _ => return None,
    })
}

/// The end of the message for a text that was not recognised. If it has some of the right headers,
/// this names those that it would need.
pub(super) fn advice(text: &str) -> &'static str {
    if has_any_header(text, ["loginname", "grouplist"]) {
        "; a CSV of users needs the columns Login Name and Group List"
    } else if has_any_header(text, ["roleid", "rolename"]) {
        "; a CSV of roles needs the columns Application Name and Role ID"
    } else if has_any_header(text, ["groupname", "groupid"]) {
        "; a CSV of groups needs the columns Group Name and Group ID"
    } else {
        " (it is not JSON, .def, .arx or XML, nor a CSV with a known header)"
    }
}

fn has_any_header(text: &str, names: [&str; 2]) -> bool {
    for header in header::candidates(text) {
        for cell in &header.cells {
            if names.contains(&simplified(cell).as_str()) {
                return true;
            }
        }
    }
    false
}

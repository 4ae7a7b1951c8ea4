//! Recognising a CSV of users, groups, roles or application states by its header.

use super::header;
use super::table::CsvTable;
use crate::model::{FieldId, Name};
use crate::source::formats::rows::{TableKind, field_ids as id};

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

/// The field that a simplified header stands for in a table of this kind. The German headers
/// are translations, and come from no real export.
pub(super) fn field_named(kind: TableKind, name: &str) -> Option<FieldId> {
    use TableKind::{Groups, Roles, States, Users};

    Some(match (kind, name) {
        (Users, "loginname" | "login" | "anmeldename" | "anmeldungsname") => id::LOGIN,
        (Users, "fullname" | "vollständigername") => id::FULL_NAME,
        (Users, "grouplist" | "gruppenliste") => id::GROUP_LIST,
        (Users, "licensetype" | "licencetype" | "lizenztyp" | "lizenzart") => id::LICENSE,
        (
            Users,
            "applicationlicense"
            | "applicationlicenses"
            | "applicationlicensetype"
            | "applicationlicence"
            | "applicationlicences"
            | "anwendungslizenz"
            | "anwendungslizenzen",
        ) => id::APPLICATION_LICENSES,
        (Users, "status") => id::STATUS,

        (Groups, "groupname" | "gruppenname") => id::GROUP_NAME,
        (Groups, "groupid" | "gruppenid") => id::GROUP_ID,
        (Groups, "grouptype" | "gruppentyp") => id::GROUP_TYPE,
        (Groups, "groupcategory" | "gruppenkategorie") => id::GROUP_CATEGORY,
        (
            Groups,
            "computedgroupdefinition"
            | "groupdefinition"
            | "gruppendefinition"
            | "berechnetegruppendefinition"
            | "definitionderberechnetengruppe",
        ) => id::GROUP_DEFINITION,
        (Groups, "parentgroup" | "übergeordnetegruppe") => id::PARENT_GROUP,
        // A spreadsheet numbers the second of two columns with one header.
        (Groups, "parentgroup1" | "parentgroup2") => id::PARENT_GROUP,
        (Groups, "displayparentgroup") => id::PARENT_GROUP_SHOWN,

        (Roles, "applicationname" | "application" | "anwendungsname") => id::ROLE_APPLICATION,
        (Roles, "rolename" | "rollenname") => id::ROLE_NAME,
        (Roles, "roleid" | "rollenid") => id::ROLE_ID,
        (Roles, "test") => id::TEST,
        (Roles, "production" | "produktion") => id::PRODUCTION,

        (States, "applicationname" | "application" | "anwendungsname") => id::STATE_APPLICATION,
        (States, "state" | "applicationstate" | "anwendungsstatus" | "zustand") => id::STATE,

        _ => return None,
    })
}

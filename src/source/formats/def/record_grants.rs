//! The permission lists of a record definition and of its fields.

use serde_json::Value;

use super::record_json::{quoted, whole_number};
use crate::model::{Grant, Grantee, Visibility};
use crate::source::document::{Pairs, Reference};
use crate::support::Set;

/// What could be read of a list, and a doubt for each thing that could not.
pub(super) struct RecordGrants<L> {
    pub(super) list: Pairs<Reference, L>,
    pub(super) doubts: Vec<String>,
}

/// `full` is the definition's `fullPermissions`.
pub(super) fn of_form(permissions: Option<&Value>, full: &Value) -> RecordGrants<Visibility> {
    let levels = [
        ("VISIBLE", Visibility::Visible),
        ("HIDDEN", Visibility::Hidden),
    ];
    let mut grants = read_list(permissions, &levels);
    grants
        .doubts
        .extend(further_grants(permissions, full, "fullPermissions"));
    grants
}

/// `explicit` is the field's `explicitPermissions`.
pub(super) fn of_field(permissions: Option<&Value>, explicit: &Value) -> RecordGrants<Grant> {
    let levels = [("VIEW", Grant::View), ("CHANGE", Grant::Change)];
    let mut grants = read_list(permissions, &levels);
    grants
        .doubts
        .extend(further_grants(permissions, explicit, "explicitPermissions"));
    grants
}

fn read_list<L: Copy>(permissions: Option<&Value>, levels: &[(&str, L)]) -> RecordGrants<L> {
    let mut list = Vec::new();
    let mut doubts = Vec::new();
    match permissions {
        Some(Value::Null) => {}
        Some(Value::Array(entries)) => {
            for entry in entries {
                match read_grant(entry, levels) {
                    Ok(grant) => list.push(grant),
                    Err(doubt) => doubts.push(doubt),
                }
            }
        }
        Some(_) => doubts.push("permissions that are no list, and are left out".to_owned()),
        None => doubts.push("no \"permissions\" key, which is taken for an empty list".to_owned()),
    }
    RecordGrants {
        list: Pairs(list),
        doubts,
    }
}

/// The error is a doubt that says why the grant is left out.
fn read_grant<L: Copy>(entry: &Value, levels: &[(&str, L)]) -> Result<(Reference, L), String> {
    let owner = &entry["ownerId"];
    let Some(grantee) = grantee(owner) else {
        return Err(format!(
            "a grant to an unknown owner (type {}, value {}), which is left out",
            quoted(&owner["type"]),
            quoted(&owner["value"])
        ));
    };

    let word = entry["type"].as_str().unwrap_or_default();
    for &(known, level) in levels {
        if word.eq_ignore_ascii_case(known) {
            return Ok((Reference::Id(grantee), level));
        }
    }
    Err(format!(
        "a grant of the unknown type {} to ID {}, which is left out",
        quoted(&entry["type"]),
        grantee.number()
    ))
}

/// The owner's type has to agree with the sign of its ID, since a role's ID is negative.
fn grantee(owner: &Value) -> Option<Grantee> {
    let grantee = Grantee::from_number(whole_number(&owner["value"])?)?;
    let expected = match grantee {
        Grantee::Group(_) => "GROUP",
        Grantee::Role(_) => "ROLE",
    };
    let word = owner["type"].as_str()?;
    word.eq_ignore_ascii_case(expected).then_some(grantee)
}

/// Each list has a twin under another `key`, whose meaning is not documented. It matters only if it
/// names somebody whom the list itself does not.
fn further_grants(permissions: Option<&Value>, twin: &Value, key: &str) -> Option<String> {
    let listed = permissions.map(owner_ids).unwrap_or_default();
    if owner_ids(twin).is_subset(&listed) {
        return None;
    }
    Some(format!("further grants in \"{key}\", which are left out"))
}

fn owner_ids(list: &Value) -> Set<i64> {
    let mut ids = Set::default();
    for entry in list.as_array().into_iter().flatten() {
        ids.extend(whole_number(&entry["ownerId"]["value"]));
    }
    ids
}

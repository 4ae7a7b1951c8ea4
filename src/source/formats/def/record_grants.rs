//! The permission lists of a record definition and of its fields.

use serde_json::Value;

use super::record_json::{quoted, whole_number};
use crate::model::{Grant, Grantee, Visibility};
use crate::source::document::{Pairs, Reference};
use crate::support::Map;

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
    grants.doubts.extend(further_grants(
        permissions,
        full,
        &levels,
        "fullPermissions",
    ));
    grants
}

/// `explicit` is the field's `explicitPermissions`.
pub(super) fn of_field(permissions: Option<&Value>, explicit: &Value) -> RecordGrants<Grant> {
    let levels = [("VIEW", Grant::View), ("CHANGE", Grant::Change)];
    let mut grants = read_list(permissions, &levels);
    grants.doubts.extend(further_grants(
        permissions,
        explicit,
        &levels,
        "explicitPermissions",
    ));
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

    if let Some(level) = level_of(entry, levels) {
        return Ok((Reference::Id(grantee), level));
    }
    Err(format!(
        "a grant of the unknown type {} to ID {}, which is left out",
        quoted(&entry["type"]),
        grantee.number()
    ))
}

fn level_of<L: Copy>(entry: &Value, levels: &[(&str, L)]) -> Option<L> {
    let word = entry["type"].as_str()?;
    let known = levels
        .iter()
        .find(|(known, _)| word.eq_ignore_ascii_case(known));
    known.map(|&(_, level)| level)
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
/// may give somebody more than the list itself does.
fn further_grants<L: Copy + Ord>(
    permissions: Option<&Value>,
    twin: &Value,
    levels: &[(&str, L)],
    key: &str,
) -> Option<String> {
    let mut listed: Map<i64, Option<L>> = Map::default();
    for entry in permissions.and_then(Value::as_array).into_iter().flatten() {
        if let Some(id) = owner_id(entry) {
            let highest = listed.entry(id).or_default();
            *highest = level_of(entry, levels).max(*highest);
        }
    }

    for entry in twin.as_array()? {
        let Some(id) = owner_id(entry) else { continue };
        let gives_more = match (listed.get(&id), level_of(entry, levels)) {
            (None, _) => true,
            (Some(&highest), Some(level)) => Some(level) > highest,
            // An unknown level may be any. If the list has one too, that has its own doubt.
            (Some(highest), None) => highest.is_some(),
        };
        if gives_more {
            return Some(format!("further grants in \"{key}\", which are left out"));
        }
    }
    None
}

fn owner_id(entry: &Value) -> Option<i64> {
    whole_number(&entry["ownerId"]["value"])
}

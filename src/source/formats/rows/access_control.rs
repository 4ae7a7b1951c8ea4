//! Rows of the User, Group, Roles and AR System Application State forms.

use super::application_licenses;
use super::cells::{cut_off_group_list, group_list, selection, without_ellipsis};
use super::field_ids as id;
use super::lacking;
use super::numbers::{integer, refuse_shortened};
use super::row::{DataCell, DataRow};
use crate::model::{FieldId, Gap, GapTopic, GroupId, Level, License, Name, RoleId, State};
use crate::source::document::{
    ApplicationEntry, GapIndex, GroupEntry, ParsedSource, PossibleMapping, Reference, RoleEntry,
    UserEntry,
};

// A selection can also be given by number, so each of these lists is in the server's order.

const LICENSES: [(&str, License); 5] = [
    ("Read", License::Read),
    ("Fixed", License::Fixed),
    ("Floating", License::Floating),
    ("Restricted Read", License::RestrictedRead),
    ("Bundled", License::Bundled),
];

/// Each status, with whether it disables the user.
const STATUSES: [(&str, bool); 2] = [("Current", false), ("Disabled", true)];

const GROUP_TYPES: [(&str, Level); 3] = [
    ("None", Level::None),
    ("View", Level::View),
    ("Change", Level::Change),
];

/// Each category, with whether a group of it is computed.
const GROUP_CATEGORIES: [(&str, bool); 3] =
    [("Regular", false), ("Dynamic", false), ("Computed", true)];

pub(super) fn read_user(row: &DataRow, parsed: &mut ParsedSource) -> Result<(), String> {
    let login = row.required(id::LOGIN, "Login Name")?;
    refuse_shortened(&login)?;
    let license = selection("License Type", row.text(id::LICENSE), &LICENSES)?;

    let application_licenses = match application_licenses::parse(row.text(id::APPLICATION_LICENSES))
    {
        Ok(held) => row.has_column(id::APPLICATION_LICENSES).then_some(held),
        // With this licence the field names the bundle.
        Err(_) if license == Some(License::Bundled) => None,
        Err(entry) => {
            let warning = format!(
                "the application licences of {login} are unknown: \
                 \"{entry}\" ends in neither \"User Fixed\" nor \"User Floating\""
            );
            parsed.warn(row.line, warning);
            None
        }
    };

    let mut gaps = Vec::new();
    gaps.extend(lacking::LICENSE.record_if_empty(row, parsed));
    gaps.extend(lacking::STATUS.record_if_empty(row, parsed));
    let groups = listed_groups(row, &mut gaps, parsed)?;

    parsed.document.users.push(UserEntry {
        name: row.optional(id::FULL_NAME),
        license,
        application_licenses_unknown: application_licenses.is_none(),
        application_licenses,
        disabled: is_disabled(row.text(id::STATUS))?,
        groups,
        gaps,
        lacks_name_column: !row.has_column(id::FULL_NAME),
        lacks_application_licenses_column: !row.has_column(id::APPLICATION_LICENSES),
        line: row.line,
        ..UserEntry::new(login)
    });
    Ok(())
}

/// A user's Group List. One that is cut off adds to `gaps`.
fn listed_groups(
    row: &DataRow,
    gaps: &mut Vec<GapIndex>,
    parsed: &mut ParsedSource,
) -> Result<Vec<Reference>, String> {
    let list = row.text(id::GROUP_LIST);
    let Some(start) = without_ellipsis(list) else {
        return group_list(list);
    };

    let text = "the Group List is cut off in some rows, so these users may be in more groups";
    gaps.push(parsed.lack(row.line, Gap::new(GapTopic::GroupLists, text)));
    cut_off_group_list(start)
}

fn is_disabled(status: &str) -> Result<bool, String> {
    // This is another word for Current.
    if status.eq_ignore_ascii_case("enabled") {
        return Ok(false);
    }
    Ok(selection("Status", status, &STATUSES)?.unwrap_or(false))
}

pub(super) fn read_group(row: &DataRow, parsed: &mut ParsedSource) -> Result<(), String> {
    let group_id = GroupId(row.id(id::GROUP_ID, "Group ID")?);
    let name = row.required(id::GROUP_NAME, "Group Name")?;
    let max = selection("Group Type", row.text(id::GROUP_TYPE), &GROUP_TYPES)?;

    // Where no category is given, a definition alone makes the group a computed one.
    let category = row.text(id::GROUP_CATEGORY);
    let is_computed = selection("Group Category", category, &GROUP_CATEGORIES)?;
    let computed = match is_computed {
        Some(false) => None,
        Some(true) | None => row.optional(id::GROUP_DEFINITION),
    };

    let gaps = gaps_of_group(row, is_computed, parsed);

    parsed.document.groups.push(GroupEntry {
        id: group_id,
        name,
        aliases: Vec::new(),
        max,
        parent: parent_group(row)?,
        overruled_parent: overruled_parent(row),
        members_unknown: is_computed == Some(true) && computed.is_none(),
        computed,
        gaps,
        line: row.line,
    });
    Ok(())
}

/// `is_computed` is what the row's category says, if it has one.
fn gaps_of_group(
    row: &DataRow,
    is_computed: Option<bool>,
    parsed: &mut ParsedSource,
) -> Vec<GapIndex> {
    let mut gaps = Vec::from_iter(lacking::GROUP_TYPE.record_if_empty(row, parsed));

    if !lacking::PARENT_GROUP.has_column_in(row) {
        if !row.has_column(id::PARENT_GROUP_SHOWN) {
            gaps.push(lacking::PARENT_GROUP.record(row, parsed));
        } else if row.text(id::PARENT_GROUP_SHOWN).is_empty() {
            gaps.push(lacking::record_empty_twin(row, parsed));
        }
    }

    // Without a category, an empty definition is enough to show that a group is not computed.
    let has_definition = !row.text(id::GROUP_DEFINITION).is_empty();
    if is_computed == Some(true) {
        gaps.extend(lacking::DEFINITION.record_if_empty(row, parsed));
    } else if is_computed.is_none() && has_definition {
        gaps.push(lacking::CATEGORY_OF_DEFINED.record(row, parsed));
    } else if is_computed.is_none() && !lacking::DEFINITION.has_column_in(row) {
        gaps.push(lacking::CATEGORY.record(row, parsed));
    }
    gaps
}

/// The parent is an ID or a name, and ID 0 means that there is none.
fn parent_group(row: &DataRow) -> Result<Option<Reference>, String> {
    let stored = row.optional(id::PARENT_GROUP);
    let Some(parent) = stored.or_else(|| row.optional(id::PARENT_GROUP_SHOWN)) else {
        return Ok(None);
    };

    Ok(match integer(&parent)? {
        Some(0) => None,
        Some(number) => Some(Reference::parse(&number.to_string())),
        None => Some(Reference::Name(parent.as_str().into())),
    })
}

/// What another Parent Group column has, if that is not the text that counts. An ID is in digits.
fn overruled_parent(row: &DataRow) -> Option<Name> {
    let counting = row.optional(id::PARENT_GROUP)?;
    for DataCell { column, value } in &row.cells {
        let value = value.trim();
        let is_parent = matches!(column.id, Some(id::PARENT_GROUP | id::PARENT_GROUP_SHOWN));
        if is_parent && !value.is_empty() && value != counting.as_str() {
            return Some(match integer(value) {
                Ok(Some(number)) => number.to_string().into(),
                _ => value.into(),
            });
        }
    }
    None
}

/// A column that the table lacks leaves an earlier mapping alone, while an empty one clears it.
pub(super) fn read_role(row: &DataRow, parsed: &mut ParsedSource) -> Result<(), String> {
    let mut role = RoleEntry::new(row.id::<RoleId>(id::ROLE_ID, "Role ID")?);
    role.name = row.optional(id::ROLE_NAME);
    role.line = row.line;

    for DataCell { column, value } in &row.cells {
        let Some(field) = column.id else {
            role.possible_mappings.push(PossibleMapping {
                state: State::from(column.name.clone()),
                groups: group_list(value),
            });
            continue;
        };
        let state = match field {
            id::TEST => State::Test,
            id::PRODUCTION => State::Production,
            custom if id::is_mapping(custom) => State::from(column.name.clone()),
            _ => continue,
        };
        role.groups.0.push((state, group_list(value)?));
    }

    for mapping in [lacking::TEST, lacking::PRODUCTION] {
        if !mapping.has_column_in(row) {
            mapping.record(row, parsed);
        }
    }

    let application = application_of(row, id::ROLE_APPLICATION, parsed)?;
    application.roles.push(role);
    Ok(())
}

pub(super) fn read_state(row: &DataRow, parsed: &mut ParsedSource) -> Result<(), String> {
    let state = row.text(id::STATE);
    if state.is_empty() || state.parse::<i64>().is_ok() {
        let name = row.required(id::STATE_APPLICATION, "Application Name")?;
        let text = match state {
            "" => format!("the state of {name} is empty"),
            _ => format!(
                "the state of {name} is the number {state}, whose meaning is not documented"
            ),
        };
        let mut gap = Gap::new(GapTopic::States, text);
        gap.scope.applications.insert(name);
        parsed.lack(row.line, gap);
        return Ok(());
    }

    let application = application_of(row, id::STATE_APPLICATION, parsed)?;
    application.state = Some(state_named(state));
    Ok(())
}

/// A German report translates the standard states.
fn state_named(label: &str) -> State {
    match label {
        "Produktion" => State::Production,
        "Wartung" => State::Maintenance,
        _ => State::from(Name::from(label)),
    }
}

/// The entry of the application that `field` names. One is added if the source has none yet.
fn application_of<'p>(
    row: &DataRow,
    field: FieldId,
    parsed: &'p mut ParsedSource,
) -> Result<&'p mut ApplicationEntry, String> {
    let name = row.required(field, "Application Name")?;
    let applications = &mut parsed.document.applications;

    let position = match applications.iter().rposition(|known| known.name == name) {
        Some(position) => position,
        None => {
            applications.push(ApplicationEntry {
                line: row.line,
                ..ApplicationEntry::new(name)
            });
            applications.len() - 1
        }
    };
    Ok(&mut applications[position])
}

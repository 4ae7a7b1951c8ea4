//! The permission lists and property lists that several kinds of object have.

use super::element::XmlElement;
use crate::model::{Grant, Grantee, Name, Visibility};
use crate::source::document::{Flaw, Flaws, Pairs, Reference};
use crate::source::formats::export::properties::Properties;
use crate::source::notes::ReadError;

/// The permission list of a form or a container.
pub(super) fn view_permissions(
    object: &XmlElement,
) -> Result<Pairs<Reference, Visibility>, ReadError> {
    let levels = [
        ("visible", Some(Visibility::Visible)),
        ("hidden", Some(Visibility::Hidden)),
        ("none", None),
    ];
    let entries = entries(object, "viewPermissionList");
    permissions(&entries, "viewRights", &levels)
}

/// The permission list of a field.
pub(super) fn modify_permissions(field: &XmlElement) -> Result<Pairs<Reference, Grant>, ReadError> {
    let levels = [
        ("readOnly", Some(Grant::View)),
        ("readWrite", Some(Grant::Change)),
        ("none", None),
    ];
    let entries = entries(field, "modifyPermissionList");
    permissions(&entries, "modifyRights", &levels)
}

/// Whether `element` holds what an overlay adds to the list called `list`. Such elements are not
/// documented, so any that is named like `addedAccessList` counts (assumed).
pub(super) fn adds_to(element: &XmlElement, list: &str) -> bool {
    element.name.starts_with("add") && element.name.to_lowercase().ends_with(&list.to_lowercase())
}

/// What is in the list called `list`, and in any that adds to it.
fn entries<'a>(object: &'a XmlElement, list: &str) -> Vec<&'a XmlElement> {
    let mut entries = Vec::new();
    for child in &object.children {
        if child.name == list || adds_to(child, list) {
            entries.extend(&child.children);
        }
    }
    entries
}

/// A child of `object` that names groups, although it is none of the `known` lists.
pub(super) fn unknown_list<'a>(object: &'a XmlElement, known: &[&str]) -> Option<&'a XmlElement> {
    object.children.iter().find(|child| {
        let is_known = known
            .iter()
            .any(|&list| child.name == list || adds_to(child, list));
        !is_known && !descendants(child, "groupID").is_empty()
    })
}

/// The elements called `name` at any depth below `outer`.
pub(super) fn descendants<'a>(outer: &'a XmlElement, name: &str) -> Vec<&'a XmlElement> {
    let mut found = Vec::new();
    let mut unvisited: Vec<&XmlElement> = outer.children.iter().rev().collect();
    while let Some(element) = unvisited.pop() {
        if element.name == name {
            found.push(element);
        }
        unvisited.extend(element.children.iter().rev());
    }
    found
}

/// The flaws of a link, filter or container whose lists of groups are the `known` ones.
pub(super) fn flaws_of(object: &XmlElement, properties: &Properties, known: &[&str]) -> Flaws {
    let mut flaws = Flaws::default();
    if properties.has_damaged_layer() || unknown_list(object, known).is_some() {
        flaws.add(Flaw::UnreadProperties);
    }
    flaws
}

/// Each entry has a `groupID`, and a child called `rights` that holds one of `levels`.
fn permissions<L: Copy>(
    entries: &[&XmlElement],
    rights: &str,
    levels: &[(&str, Option<L>)],
) -> Result<Pairs<Reference, L>, ReadError> {
    let mut list = Vec::new();
    for entry in entries {
        let Some(group_id) = entry.child("groupID") else {
            return Err(entry.missing("groupID"));
        };
        let grantee = reference(group_id)?;
        let Some(level) = entry.choice(rights, levels)? else {
            return Err(entry.missing(rights));
        };
        if let Some(level) = level {
            list.push((grantee, level));
        }
    }
    Ok(Pairs(list))
}

/// The groups and roles whose IDs are at `path`.
pub(super) fn references(object: &XmlElement, path: &str) -> Result<Vec<Reference>, ReadError> {
    object.all(path).into_iter().map(reference).collect()
}

/// The groups and roles that an overlay adds to the list called `list`.
pub(super) fn added_references(
    object: &XmlElement,
    list: &str,
) -> Result<Vec<Reference>, ReadError> {
    let mut added = Vec::new();
    for child in object.children.iter().filter(|child| adds_to(child, list)) {
        added.append(&mut references(child, "groupID")?);
    }
    Ok(added)
}

fn reference(element: &XmlElement) -> Result<Reference, ReadError> {
    match Grantee::parse(element.text.trim()) {
        Some(id) => Ok(Reference::Id(id)),
        None => Err(element.bad_text("a group or role ID")),
    }
}

pub(super) fn object_properties(object: &XmlElement) -> Properties {
    properties(object, "objectProperties")
}

/// The properties in the child `list`. One without a readable tag is passed over.
pub(super) fn properties(object: &XmlElement, list: &str) -> Properties {
    let mut properties = Properties::default();
    let Some(list) = object.child(list) else {
        return properties;
    };

    for property in &list.children {
        if let Some(tag) = property.text_of("tag")
            && let Ok(tag) = tag.parse()
        {
            let text = property.child("value").map(property_text);
            properties.push(tag, text.unwrap_or_default());
        }
    }
    properties
}

fn property_text(value: &XmlElement) -> Name {
    let Some(points) = value.child("coordinateList") else {
        return value.innermost_text().trim().into();
    };

    let mut text = Name::default();
    for point in &points.children {
        for axis in ["X", "Y"] {
            text.push_str(point.text_of(axis).unwrap_or_default());
            text.push('\\');
        }
    }
    text
}

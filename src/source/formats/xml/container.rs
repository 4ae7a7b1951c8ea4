//! `<container>`: an active link guide, an application or a web service. Its members are not read
//! from XML.

use super::element::XmlElement;
use super::lists;
use crate::model::Name;
use crate::source::document::{Flaw, ParsedSource};
use crate::source::formats::export::codes::ContainerKind;
use crate::source::formats::export::objects::ExportedContainer;
use crate::source::formats::export::references::CrossReferences;
use crate::source::notes::ReadError;

/// The children of a container that are expected to name groups. Its subadministrators may change
/// its definition, which is no access to data.
const LISTS: &[&str] = &["viewPermissionList", "subAdminAccessList"];

pub(super) fn read(
    element: &XmlElement,
    references: &mut CrossReferences,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let kind = match element.text_of("containerType") {
        Some("application") => ContainerKind::Application,
        Some("activeLinkGuide") => ContainerKind::Guide,
        // No export with a web service has been seen, so the spelling is assumed.
        Some(word) if word.eq_ignore_ascii_case("webService") => ContainerKind::WebService,
        other => {
            tally_if_it_has_permissions(element, other.unwrap_or_default(), parsed);
            return Ok(());
        }
    };

    let properties = lists::object_properties(element);
    let mut flaws = lists::flaws_of(element, &properties, LISTS);
    if kind == ContainerKind::Guide {
        flaws.add(Flaw::UnknownLinks);
    }

    let container = ExportedContainer {
        kind,
        name: element.required_text("containerName")?,
        permissions: lists::view_permissions(element)?,
        properties,
        members: Vec::new(),
        flaws,
        line: Some(element.line),
    };
    if kind == ContainerKind::Application {
        references.add_application(&container.name, &container.properties);
    }
    container.add_to(&mut parsed.document);
    Ok(())
}

fn tally_if_it_has_permissions(
    element: &XmlElement,
    container_type: &str,
    parsed: &mut ParsedSource,
) {
    if lists::descendants(element, "groupID").is_empty() {
        return;
    }
    let kind = match container_type {
        "packingList" => "packing lists".to_owned(),
        "filterGuide" => "filter guides".to_owned(),
        other => format!("containers of the type \"{other}\""),
    };
    let name = element.text_of("containerName").map(Name::from);
    parsed.tally.add_unread(element.line, kind, name);
}

//! `<container>`: an active link guide or an application. Its members are not read from XML.

use super::element::XmlElement;
use super::lists;
use crate::source::document::ParsedSource;
use crate::source::formats::export::codes::ContainerKind;
use crate::source::formats::export::objects::ExportedContainer;
use crate::source::notes::ReadError;

pub(super) fn read(element: &XmlElement, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let kind = match element.text_of("containerType") {
        Some("application") => ContainerKind::Application,
        Some("activeLinkGuide") => ContainerKind::Guide,
        _ => return Ok(()),
    };

    let container = ExportedContainer {
        kind,
        name: element.required_text("containerName")?,
        permissions: lists::view_permissions(element)?,
        properties: lists::object_properties(element),
        members: Vec::new(),
        line: Some(element.line),
    };
    container.add_to(&mut parsed.document);
    Ok(())
}

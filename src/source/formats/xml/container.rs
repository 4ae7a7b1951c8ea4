//! `<container>`: an active link guide or an application. Its members are not read from XML.

use super::element::XmlElement;
use super::lists;
use crate::model::{Name, WorkflowAction};
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::codes::ContainerKind;
use crate::source::formats::export::objects::ExportedContainer;
use crate::source::formats::export::references::CrossReferences;
use crate::source::notes::ReadError;
use crate::support::Set;

pub(super) fn read(
    element: &XmlElement,
    references: &mut CrossReferences,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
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
    if kind == ContainerKind::Application {
        references.add_application(&container.name, &container.properties);
    }
    container.add_to(&mut parsed.document);
    Ok(())
}

/// The elements that give a guide's links are not known, so a guide seems to do nothing. Each form
/// whose links call one gets a doubt.
pub(super) fn doubt_called_guides(parsed: &mut ParsedSource) {
    let guides: Set<&Name> = parsed
        .document
        .guides
        .iter()
        .map(|guide| &guide.name)
        .collect();
    let mut calling_forms: Set<&Name> = Set::default();
    for link in &parsed.document.active_links {
        for ActionEntry(action) in link.actions.iter().chain(&link.else_actions) {
            if let WorkflowAction::CallGuide(call) = action
                && guides.contains(&call.guide)
            {
                calling_forms.extend(&link.forms);
            }
        }
    }
    if calling_forms.is_empty() {
        return;
    }

    let doubt = "the links of guides are unknown in XML, so what they do on the screen is missing";
    for form in &mut parsed.document.forms {
        if calling_forms.contains(&form.name) {
            form.add_doubt(doubt.to_owned());
        }
    }
    parsed.warn(None, format!("{doubt}; a .def export has them"));
}

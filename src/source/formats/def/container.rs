//! `begin container`: an active link guide, an application or a web service.

use super::block::ClauseKind;
use super::key::DefKey;
use super::section::{DefSection, flaws_of};
use crate::model::Name;
use crate::source::document::ParsedSource;
use crate::source::formats::export::codes::{self, ContainerKind};
use crate::source::formats::export::objects::ExportedContainer;
use crate::source::formats::export::references::CrossReferences;
use crate::source::notes::ReadError;

// These are the types of `reference` clause that matter.
const FORM: u32 = 2;
const ACTIVE_LINK: u32 = 5;
const OWNED_FORMS_FOLLOW: u32 = 32_771;

pub(super) fn read(
    block: DefSection,
    references: &mut CrossReferences,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let Some(kind) = block.number(DefKey::Type)?.and_then(codes::container_kind) else {
        if block.has_permissions() {
            let kind = codes::unread_containers(block.number(DefKey::Type)?.unwrap_or(0));
            parsed.tally.add_unread(block.line, kind, block.name());
        }
        return Ok(());
    };
    let name = block.required_name("container")?;
    let properties = block.properties(&name, parsed);
    let flaws = flaws_of(&properties);
    let properties = properties.value;

    let container = ExportedContainer {
        kind,
        name,
        permissions: block.permissions(properties.layer(), codes::visibility)?,
        properties,
        members: read_members(block, kind)?,
        flaws,
        line: Some(block.line),
    };
    if kind == ContainerKind::Application {
        references.add_application(&container.name, &container.properties);
    }
    container.add_to(&mut parsed.document);
    Ok(())
}

/// A guide's links, or an application's forms. An application also refers to forms that it does
/// not own, so only those that directly follow a marker count.
fn read_members(block: DefSection, kind: ContainerKind) -> Result<Vec<Name>, ReadError> {
    let mut members = Vec::new();
    let mut follows_marker = false;
    for reference in block.clauses(ClauseKind::Reference) {
        let code = reference.number(DefKey::Type)?;
        let object = reference.text(DefKey::Object);

        let is_member = match kind {
            ContainerKind::Guide => code == Some(ACTIVE_LINK),
            ContainerKind::Application => code == Some(FORM) && follows_marker,
            ContainerKind::WebService => false,
        };
        if is_member {
            members.extend(object);
        } else {
            follows_marker = code == Some(OWNED_FORMS_FOLLOW);
        }
    }
    Ok(members)
}

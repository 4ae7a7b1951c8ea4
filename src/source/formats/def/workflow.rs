//! `begin active link` and `begin container`.

use super::block::{ClauseKind, Key, Section};
use super::set_field;
use crate::model::Name;
use crate::source::ParsedSource;
use crate::source::document::LinkEntry;
use crate::source::export::{self, Container, ContainerKind};
use crate::source::notes::ReadError;

pub(super) fn read_link(block: Section, part: &mut ParsedSource) -> Result<(), ReadError> {
    let mut link = LinkEntry::new(block.name("active link")?);
    let (properties, _) = block.properties(&link.name, part);
    (link.application, link.inherit, link.layer) = (
        properties.application(),
        properties.inherit(),
        properties.layer(),
    );
    link.line = Some(block.line);
    link.enabled = block.number(Key::Enable)?.map(|enabled| enabled != 0);
    link.forms = block
        .all(Key::FormName)
        .map(|(_, name)| block.charset.name(name))
        .collect();
    link.permissions = block.references(Section::permission_key(link.layer))?;
    for key in [Key::Control, Key::Focus] {
        link.field
            .0
            .extend(block.number(key)?.and_then(export::field_id));
    }
    for (line, value) in block
        .clauses(ClauseKind::Other)
        .flat_map(|action| action.all(Key::SetField))
    {
        match set_field::parse(value, block.charset) {
            Ok(assignment) => assignment.into_iter().for_each(|it| link.add_set_field(it)),
            Err(damage) => part.warn(
                Some(line),
                format!("a Set Fields value of {} is left out: {damage}", link.name),
            ),
        }
    }
    part.document.active_links.push(link);
    Ok(())
}

pub(super) fn read_container(block: Section, part: &mut ParsedSource) -> Result<(), ReadError> {
    let Some(kind) = block.number(Key::Type)?.and_then(ContainerKind::from_code) else {
        return Ok(());
    };
    let name = block.name("container")?;
    let (properties, _) = block.properties(&name, part);
    let permissions = block.permissions(properties.layer(), export::visibility)?;
    let members = members(block, kind)?;
    Container {
        kind,
        name,
        permissions,
        properties,
        members,
        line: Some(block.line),
    }
    .add_to(&mut part.document);
    Ok(())
}

fn members(block: Section, kind: ContainerKind) -> Result<Vec<Name>, ReadError> {
    const FORM: u32 = 2;
    const ACTIVE_LINK: u32 = 5;
    const FORMS_FOLLOW: u32 = 32_771;
    let (mut members, mut forms_follow) = (Vec::new(), false);
    for reference in block.clauses(ClauseKind::Reference) {
        let code = reference.number(Key::Type)?;
        let is_member = match kind {
            ContainerKind::Guide => code == Some(ACTIVE_LINK),
            ContainerKind::Application => code == Some(FORM) && forms_follow,
        };
        forms_follow = code == Some(FORMS_FOLLOW) || is_member;
        members.extend(reference.text(Key::Object).filter(|_| is_member));
    }
    Ok(members)
}

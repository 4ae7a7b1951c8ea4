//! `begin active link`: a link with its forms, permissions and Set Fields actions.

use super::block::ClauseKind;
use super::key::DefKey;
use super::section::{DefSection, permission_key};
use super::set_field;
use crate::source::document::{LinkEntry, ParsedSource};
use crate::source::formats::export::{codes, objects};
use crate::source::notes::ReadError;

pub(super) fn read(block: DefSection, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let name = block.required_name("active link")?;
    let properties = block.properties(&name, parsed).value;

    let mut link = objects::new_link(name, &properties, Some(block.line));
    link.enabled = block.number(DefKey::Enable)?.map(|code| code != 0);
    link.forms = block
        .all(DefKey::FormName)
        .map(|form| block.charset.name(form.bytes))
        .collect();
    link.permissions = block.references(permission_key(link.layer))?;

    for key in [DefKey::Control, DefKey::Focus] {
        if let Some(field) = block.number(key)?.and_then(codes::field_id) {
            link.field.0.push(field);
        }
    }
    for action in block.clauses(ClauseKind::Other) {
        read_set_fields(action, &mut link, parsed);
    }

    parsed.document.active_links.push(link);
    Ok(())
}

/// A value that cannot be read costs a warning and itself, never the link.
fn read_set_fields(action: DefSection, link: &mut LinkEntry, parsed: &mut ParsedSource) {
    for value in action.all(DefKey::SetField) {
        match set_field::parse(value.bytes, action.charset) {
            Ok(Some(assignment)) => link.add_set_field(assignment),
            Ok(None) => {}
            Err(error) => {
                let warning = format!("a Set Fields value of {} is left out: {error}", link.name);
                parsed.warn(Some(value.number), warning);
            }
        }
    }
}

//! `<activeLink>`: a link with its forms, permissions and Set Fields actions.

use super::element::XmlElement;
use super::lists;
use crate::model::{FieldId, FieldRef, SetField};
use crate::source::document::ParsedSource;
use crate::source::formats::export::{codes, fields, objects};
use crate::source::notes::ReadError;

const BOOLEANS: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];

pub(super) fn read(element: &XmlElement, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let name = element.required_text("activeLinkName")?;
    let properties = lists::object_properties(element);

    let mut link = objects::new_link(name, &properties, Some(element.line));
    for form in element.all("workflowConnect/formNameList/formName") {
        link.forms.push(form.text.trim().into());
    }
    link.permissions = lists::references(element, "accessList/groupID")?;
    link.enabled = element.choice("enabled", &BOOLEANS)?;

    for name in ["controlFieldID", "focusFieldID"] {
        if let Some(field) = element.number(name)?.and_then(codes::field_id) {
            link.field.0.push(field);
        }
    }
    for branch in ["ifActions", "elseActions"] {
        let Some(actions) = element.child(branch) else {
            continue;
        };
        for assignment in actions.all("action/setFields/setFieldList/setField") {
            link.add_set_field(SetField {
                target: FieldId(assignment.required_number("fieldID")?),
                sources: read_sources(assignment)?,
                confirms_group: None,
            });
        }
    }

    parsed.document.active_links.push(link);
    Ok(())
}

/// The fields that an assignment reads, also inside arithmetic and functions. The fields in a
/// source's own qualification do not count.
fn read_sources(assignment: &XmlElement) -> Result<Vec<FieldRef>, ReadError> {
    let mut sources = Vec::new();
    let mut unvisited = assignment.all("fieldValue");
    while let Some(element) = unvisited.pop() {
        let is_source = element.name == "field" && element.child("fieldID").is_some();
        if !is_source {
            unvisited.extend(element.children.iter().rev());
            continue;
        }

        let server = element.text_of("serverName").unwrap_or_default();
        let form = element.text_of("formName").unwrap_or_default();
        let source = FieldRef {
            form: fields::set_fields_form(server, form),
            field: FieldId(element.required_number("fieldID")?),
        };
        if !sources.contains(&source) {
            sources.push(source);
        }
    }
    Ok(sources)
}

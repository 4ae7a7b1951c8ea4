//! What the elements of active links and of filters have in common.

use super::element::XmlElement;
use crate::model::{
    FieldId, FieldRef, GroupId, Name, OtherWrites, SetField, Trigger, WorkflowAction,
};
use crate::source::document::ParsedSource;
use crate::source::formats::export::fields;
use crate::source::formats::export::workflow::{self, ActionList, TriggerTable};
use crate::source::notes::ReadError;

const BOOLEANS: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];

pub(super) fn forms(object: &XmlElement) -> Vec<Name> {
    let forms = object.all("workflowConnect/formNameList/formName");
    forms.iter().map(|form| form.text.trim().into()).collect()
}

pub(super) fn enabled(object: &XmlElement) -> Result<Option<bool>, ReadError> {
    object.choice("enabled", &BOOLEANS)
}

/// `executeOn` holds words with spaces between them, and may come several times.
pub(super) fn triggers(
    object: &XmlElement,
    table: &TriggerTable,
    owner: &str,
    parsed: &mut ParsedSource,
) -> Vec<Trigger> {
    let mut mask = 0;
    for list in object.all("executeOn") {
        for word in list.text.split_whitespace() {
            let bit = table.bit_of_word(word);
            if bit == TriggerTable::UNKNOWN_BIT {
                let warning = format!(
                    "the trigger \"{word}\" of {owner} is not known, and counts as another event"
                );
                parsed.warn(Some(list.line), warning);
            }
            mask |= bit;
        }
    }
    table.of_mask(mask)
}

/// The element inside each `action`, whose name says what kind it is, with the list that it is in.
pub(super) fn actions(object: &XmlElement) -> Vec<(ActionList, &XmlElement)> {
    let mut actions = Vec::new();
    for (list, path) in [
        (ActionList::If, "ifActions/action"),
        (ActionList::Else, "elseActions/action"),
    ] {
        for wrapper in object.all(path) {
            actions.extend(wrapper.children.iter().map(|action| (list, action)));
        }
    }
    actions
}

/// A part of the link or filter `owner`. One that cannot be read costs a warning and itself.
pub(super) fn or_warning<T: Default>(
    part: Result<T, ReadError>,
    owner: &str,
    parsed: &mut ParsedSource,
) -> T {
    part.unwrap_or_else(|error| {
        if let ReadError::Invalid { line, cause, .. } = error {
            parsed.warn(line, format!("a part of {owner} is left out: {cause}"));
        }
        T::default()
    })
}

/// The action, if it is a message of the type Error.
pub(super) fn error(action: &XmlElement) -> Result<Option<WorkflowAction>, ReadError> {
    let is_message = matches!(action.name.as_str(), "message" | "filterMessage");
    let message_type = action.text_of("messageType").unwrap_or_default();
    if !is_message || !message_type.eq_ignore_ascii_case("error") {
        return Ok(None);
    }
    let number = action.number("messageNumber")?.unwrap_or(0);
    let text = action.text_of("messageText").unwrap_or_default();
    Ok(Some(workflow::error(number, text)))
}

/// The assignments of the action, if it is a Set Fields.
pub(super) fn assignments(
    action: &XmlElement,
    list: ActionList,
) -> Result<Vec<SetField>, ReadError> {
    let mut assignments = Vec::new();
    if action.name != "setFields" {
        return Ok(assignments);
    }
    for assignment in action.all("setFieldList/setField") {
        assignments.push(SetField {
            target: FieldId(assignment.required_number("fieldID")?),
            sources: read_sources(assignment)?,
            // A flag field is taken to be set when its link's Run If holds.
            confirms_group: confirmed_group(assignment).filter(|_| list == ActionList::If),
        });
    }
    Ok(assignments)
}

/// Adds the fields that receive the results of a dialog, a service or a guide. The elements are not
/// documented, so any with "output" in its name is taken for a list of assignments (assumed).
pub(super) fn add_outputs(action: &XmlElement, writes: &mut OtherWrites) {
    for child in &action.children {
        if !child.name.to_lowercase().contains("output") {
            add_outputs(child, writes);
            continue;
        }
        for assignment in &child.children {
            match assignment.number("fieldID") {
                Ok(Some(id)) => writes.add(FieldId(id)),
                Ok(None) | Err(_) => *writes = OtherWrites::AnyField,
            }
        }
    }
}

fn confirmed_group(assignment: &XmlElement) -> Option<GroupId> {
    let process = assignment.child("fieldValue")?.child("process")?;
    workflow::confirmed_group(process.innermost_text())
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

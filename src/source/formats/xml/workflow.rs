//! What the elements of active links and of filters have in common.

use super::element::XmlElement;
use super::lists;
use crate::model::{
    FieldId, FieldRef, GroupId, Name, OtherWrites, SetField, Trigger, WorkflowAction,
    WorkflowBranch,
};
use crate::source::document::{Flaw, Flaws, ParsedSource};
use crate::source::formats::export::fields;
use crate::source::formats::export::workflow::{self, TriggerTable};
use crate::source::notes::ReadError;

const BOOLEANS: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];

/// The field that keeps who set each status, and when.
const STATUS_HISTORY: FieldId = FieldId(15);

/// How the types of message that are no error start, in lower case.
const HARMLESS_MESSAGES: [&str; 5] = ["note", "warning", "prompt", "accessib", "tooltip"];

/// The children of a link or filter that are expected to name groups.
pub(super) const LISTS: &[&str] = &["accessList", "ifActions", "elseActions"];

/// The forms of a link or filter, with those that an overlay adds to its origin's. The element for
/// those is not documented, so it may be in `workflowConnect` or have "add" at its start (assumed).
pub(super) fn forms(object: &XmlElement) -> Vec<Name> {
    let mut forms = Vec::new();
    for child in &object.children {
        if child.name == "workflowConnect" || child.name.starts_with("add") {
            let named = lists::descendants(child, "formName");
            forms.extend(named.iter().map(|form| Name::from(form.text.trim())));
        }
    }
    forms
}

/// A locked part may write any field. Its element is not documented, so any whose name starts with
/// "encrypt" is taken for one, as in a `.def` (assumed).
pub(super) fn check_for_lock(object: &XmlElement, flaws: &mut Flaws, writes: &mut OtherWrites) {
    let mut unvisited = vec![object];
    while let Some(element) = unvisited.pop() {
        if element.name.starts_with("encrypt") {
            flaws.add(Flaw::Locked);
            *writes = OtherWrites::AnyField;
        }
        unvisited.extend(&element.children);
    }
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
pub(super) fn actions(object: &XmlElement) -> Vec<(WorkflowBranch, &XmlElement)> {
    let mut actions = Vec::new();
    for (list, path) in [
        (WorkflowBranch::If, "ifActions/action"),
        (WorkflowBranch::Else, "elseActions/action"),
    ] {
        for wrapper in object.all(path) {
            actions.extend(wrapper.children.iter().map(|action| (list, action)));
        }
    }
    actions
}

/// A part of the link or filter `owner`. One that cannot be read costs a warning, a flaw and itself.
pub(super) fn or_warning<T: Default>(
    part: Result<T, ReadError>,
    owner: &str,
    flaws: &mut Flaws,
    parsed: &mut ParsedSource,
) -> T {
    part.unwrap_or_else(|error| {
        if let ReadError::Invalid { line, cause, .. } = error {
            parsed.warn(line, format!("a part of {owner} is left out: {cause}"));
        }
        flaws.add(Flaw::UnreadAction);
        T::default()
    })
}

/// The action, if it is a message of the type Error.
pub(super) fn error(action: &XmlElement) -> Result<Option<WorkflowAction>, ReadError> {
    let is_message = matches!(action.name.as_str(), "message" | "filterMessage");
    let Some(message_type) = action.child("messageType").filter(|_| is_message) else {
        return Ok(None);
    };
    let word = message_type.text.trim().to_lowercase();
    if HARMLESS_MESSAGES
        .iter()
        .any(|start| word.starts_with(start))
    {
        return Ok(None);
    }
    if word != "error" {
        return Err(message_type.bad_text("a known type of message"));
    }

    let number = action.number("messageNumber")?.unwrap_or(0);
    let text = action.text_of("messageText").unwrap_or_default();
    Ok(Some(workflow::error(number, text)))
}

/// The assignments of the action, if it is a Set Fields.
pub(super) fn assignments(
    action: &XmlElement,
    list: WorkflowBranch,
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
            confirms_group: confirmed_group(assignment).filter(|_| list == WorkflowBranch::If),
            branch: None,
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
        if element.name != "field" {
            unvisited.extend(element.children.iter().rev());
            continue;
        }

        let server = element.text_of("serverName").unwrap_or_default();
        let form = element.text_of("formName").unwrap_or_default();
        let source = FieldRef {
            form: fields::set_fields_form(server, form),
            field: source_field(element)?,
        };
        if !sources.contains(&source) {
            sources.push(source);
        }
    }
    Ok(sources)
}

/// The field that a source reads, of which it may take only a part. The elements for a part of a
/// currency value or of the status history are not documented, and are told by their names (assumed).
fn source_field(source: &XmlElement) -> Result<FieldId, ReadError> {
    if let Some(id) = source.number("fieldID")? {
        return Ok(FieldId(id));
    }
    for part in &source.children {
        if part.name.starts_with("statusHistory") {
            return Ok(STATUS_HISTORY);
        }
        if part.name.starts_with("currency") {
            return Ok(FieldId(part.required_number("fieldID")?));
        }
    }
    Err(source.missing("fieldID"))
}

//! `<activeLink>`: a link with its forms, permissions, triggers, Run If and actions.

use super::element::XmlElement;
use super::workflow::{
    LISTS, actions, add_outputs, assignments, check_for_lock, enabled, error, forms, or_warning,
    triggers,
};
use super::{lists, qualification};
use crate::model::{DisplayAccess, FieldId, Jump, OtherWrites, WorkflowAction, WorkflowBranch};
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::field_change::{
    self, ActionValue, FieldChange, UndecidedChanges,
};
use crate::source::formats::export::workflow::{self, LINK_TRIGGERS};
use crate::source::formats::export::{codes, objects};
use crate::source::notes::ReadError;

pub(super) fn read(element: &XmlElement, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let name = element.required_text("activeLinkName")?;
    let properties = lists::object_properties(element);

    let mut link = objects::new_link(name.clone(), &properties, Some(element.line));
    link.forms = forms(element);
    link.permissions = lists::references(element, "accessList/groupID")?;
    link.permissions
        .append(&mut lists::added_references(element, "accessList")?);
    link.flaws = lists::flaws_of(element, &properties, LISTS);
    check_for_lock(element, &mut link.flaws, &mut link.writes);
    link.enabled = enabled(element)?;
    for name in ["controlFieldID", "focusFieldID"] {
        if let Some(field) = element.number(name)?.and_then(codes::field_id) {
            link.field.0.push(field);
        }
    }

    link.order = or_warning(
        element.number("executionOrder"),
        &name,
        &mut link.flaws,
        parsed,
    )
    .unwrap_or(0);
    link.on = triggers(element, &LINK_TRIGGERS, &name, parsed);
    link.run_if = qualification::run_if(element, &name, parsed);

    let mut undecided = UndecidedChanges::default();
    for (list, action) in actions(element) {
        let written = assignments(action, list);
        if written.is_err() {
            link.writes = OtherWrites::AnyField;
        }
        for assignment in or_warning(written, &name, &mut link.flaws, parsed) {
            link.add_set_field(assignment);
        }
        add_outputs(action, &mut link.writes);
        let entries = match list {
            WorkflowBranch::If => &mut link.actions,
            WorkflowBranch::Else => &mut link.else_actions,
        };
        if action.name == "changeField" {
            let change = read_change_field(action);
            if change.is_damaged() {
                parsed.warn(Some(action.line), field_change::damage_warning(&name));
            }
            entries.extend(change.into_action(&mut undecided).map(ActionEntry));
        }
        let found = or_warning(read_action(action), &name, &mut link.flaws, parsed);
        entries.extend(found.into_iter().map(ActionEntry));
    }
    undecided.add_to(&mut link);

    parsed.document.active_links.push(link);
    Ok(())
}

/// What any action but Change Field does on the screen. The elements of Open Window, of the jumps
/// and of a guide's server and table are not documented, so their names are assumed.
fn read_action(action: &XmlElement) -> Result<Vec<WorkflowAction>, ReadError> {
    let server = action.text_of("serverName").unwrap_or_default();
    let found = match action.name.as_str() {
        "callGuide" => {
            let guide = action.required_text("guideName")?;
            Some(workflow::guide_call(server, &guide, looped_table(action)))
        }
        "openWindow" => {
            workflow::open_window(server, action.text_of("formName").unwrap_or_default())
        }
        "runProcess" => {
            let command = action.text_of("command").unwrap_or_default();
            return Ok(workflow::fired_links(command));
        }
        "exitGuide" => Some(WorkflowAction::Jump(Jump::ExitGuide)),
        "gotoGuide" | "gotoGuideLabel" => Some(WorkflowAction::Jump(Jump::GoToLabel)),
        "goto" | "gotoAction" => Some(WorkflowAction::Jump(Jump::GoToOrder)),
        _ => error(action)?,
    };
    Ok(Vec::from_iter(found))
}

fn read_change_field(action: &XmlElement) -> FieldChange {
    let access = match action.text_of("accessOption") {
        Some("readOnly") => ActionValue::Given(DisplayAccess::ReadOnly),
        Some("readWrite") => ActionValue::Given(DisplayAccess::ReadWrite),
        Some("disabled") => ActionValue::Given(DisplayAccess::Disabled),
        _ => ActionValue::Absent,
    };
    FieldChange {
        field: ActionValue::of(action.number("fieldID")),
        option: ActionValue::of(action.number("option")),
        hidden: field_change::hides(&lists::properties(action, "propertyList")),
        access,
    }
}

/// The field ID in any child that has "table" in its name.
fn looped_table(call: &XmlElement) -> Option<FieldId> {
    let mut children = call.children.iter();
    let table = children.find(|child| child.name.to_lowercase().contains("table"))?;
    codes::field_id(table.text.trim().parse().ok()?)
}

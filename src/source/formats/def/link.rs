//! `begin active link`: a link with its forms, permissions, triggers, Run If and actions.

use super::key::DefKey;
use super::section::{DefSection, flaws_of, permission_key};
use super::workflow::{WorkflowReader, actions, forms};
use crate::model::{Jump, WorkflowAction, WorkflowBranch};
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::field_change::{
    self, ActionValue, FieldChange, UndecidedChanges,
};
use crate::source::formats::export::properties::tag;
use crate::source::formats::export::workflow::{self, LINK_TRIGGERS};
use crate::source::formats::export::{codes, display, objects, packed};
use crate::source::notes::ReadError;

const JUMPS: [(DefKey, Jump); 3] = [
    (DefKey::ExitGuide, Jump::ExitGuide),
    (DefKey::GoToLabel, Jump::GoToLabel),
    (DefKey::GoToOrder, Jump::GoToOrder),
];

pub(super) fn read(block: DefSection, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let name = block.required_name("active link")?;
    let properties = block.properties(&name, parsed);

    let mut link = objects::new_link(name.clone(), &properties.value, Some(block.line));
    link.enabled = block.number(DefKey::Enable)?.map(|code| code != 0);
    link.forms = forms(block);
    link.permissions = block.references(permission_key(link.layer))?;
    for key in [DefKey::Control, DefKey::Focus] {
        if let Some(field) = block.number(key)?.and_then(codes::field_id) {
            link.field.0.push(field);
        }
    }

    let mut reader = WorkflowReader {
        name: &name,
        parsed,
        flaws: flaws_of(&properties),
    };
    reader.check_for_lock(block, &mut link.writes);
    link.order = reader.number(block, DefKey::LinkOrder).unwrap_or(0);
    link.on = reader.triggers(block, DefKey::LinkTriggers, &LINK_TRIGGERS);
    link.run_if = reader.run_if(block, DefKey::LinkRunIf);

    let mut undecided = UndecidedChanges::default();
    for (list, clause) in actions(block) {
        for assignment in reader.assignments(clause, list, &mut link.writes) {
            link.add_set_field(assignment);
        }
        let entries = match list {
            WorkflowBranch::If => &mut link.actions,
            WorkflowBranch::Else => &mut link.else_actions,
        };
        let found = read_action(clause, &mut reader, &mut undecided);
        entries.extend(found.into_iter().map(ActionEntry));
    }
    undecided.add_to(&mut link);
    link.flaws = reader.flaws;

    parsed.document.active_links.push(link);
    Ok(())
}

/// What one clause does that bears on the screen. Only its keys say what kind of action it is.
fn read_action(
    clause: DefSection,
    reader: &mut WorkflowReader,
    undecided: &mut UndecidedChanges,
) -> Vec<WorkflowAction> {
    let mut found = Vec::new();
    found.extend(read_change_field(clause, reader, undecided));
    found.extend(reader.error(clause));

    if let Some(guide) = clause.text(DefKey::CallGuide) {
        let server = clause.text(DefKey::CallServer).unwrap_or_default();
        let table = reader.number(clause, DefKey::CallTable);
        let table = table.and_then(codes::field_id);
        found.push(workflow::guide_call(&server, &guide, table));
    }
    if let Some(form) = clause.text(DefKey::OpenForm) {
        let server = clause.text(DefKey::OpenServer).unwrap_or_default();
        found.extend(workflow::open_window(&server, &form));
    }
    if let Some(command) = clause.text(DefKey::Command) {
        found.extend(workflow::fired_links(&command));
    }
    for (key, jump) in JUMPS {
        if clause.all(key).next().is_some() {
            found.push(WorkflowAction::Jump(jump));
        }
    }
    found
}

fn read_change_field(
    clause: DefSection,
    reader: &mut WorkflowReader,
    undecided: &mut UndecidedChanges,
) -> Option<WorkflowAction> {
    const UNCHANGED: u32 = 0;

    let field = ActionValue::of(clause.number(DefKey::Id));
    let access_code = ActionValue::of(clause.number(DefKey::AccessOption));
    if field == ActionValue::Absent && access_code == ActionValue::Absent {
        return None;
    }

    let access = match access_code {
        ActionValue::Absent | ActionValue::Given(UNCHANGED) => ActionValue::Absent,
        ActionValue::Given(code) => {
            display::access_of_code(code).map_or(ActionValue::Damaged, ActionValue::Given)
        }
        ActionValue::Damaged => ActionValue::Damaged,
    };
    let change = FieldChange {
        field,
        option: ActionValue::of(clause.number(DefKey::Option)),
        hidden: read_hidden(clause, reader),
        access,
    };
    if change.is_damaged() {
        let warning = field_change::damage_warning(reader.name);
        reader.parsed.warn(Some(clause.line), warning);
    }
    change.into_action(undecided)
}

fn read_hidden(clause: DefSection, reader: &mut WorkflowReader) -> ActionValue<bool> {
    const WANTED: &[u64] = &[tag::VISIBLE];

    let Some(list) = clause.all(DefKey::DisplayProperties).next() else {
        return ActionValue::Absent;
    };
    let properties = packed::properties(list.bytes, clause.charset, WANTED);
    let Some(error) = properties.error else {
        return field_change::hides(&properties.value);
    };
    if let Some(mended) = packed::mended_properties(list.bytes, clause.charset, WANTED) {
        reader.warn_of_wrong_length("a Change Field action", list.number);
        return field_change::hides(&mended);
    }

    let name = reader.name;
    let warning = format!("the properties in a Change Field action of {name} are damaged: {error}");
    reader.parsed.warn(Some(list.number), warning);
    match field_change::hides(&properties.value) {
        ActionValue::Absent => ActionValue::Damaged,
        before_the_damage => before_the_damage,
    }
}

//! `begin filter`: a filter with its forms, triggers, Run If, errors and the fields that it writes.

use super::key::DefKey;
use super::section::DefSection;
use super::set_field;
use super::workflow::{WorkflowReader, actions};
use crate::model::SetField;
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::objects;
use crate::source::formats::export::workflow::{self, ActionList, FILTER_TRIGGERS};

pub(super) fn read(block: DefSection, parsed: &mut ParsedSource) {
    let Some(name) = block.name() else {
        parsed.warn(Some(block.line), "a filter without a name is left out");
        return;
    };
    let properties = block.properties(&name, parsed).value;
    let mut filter = objects::new_filter(name.clone(), &properties, Some(block.line));

    let mut reader = WorkflowReader {
        name: &name,
        parsed,
    };
    for (list, clause) in actions(block) {
        let entries = match list {
            ActionList::If => &mut filter.actions,
            ActionList::Else => &mut filter.else_actions,
        };
        entries.extend(reader.error(clause).map(ActionEntry));

        workflow::add_writes(&mut filter, read_writes(clause, list, &mut reader));
        workflow::add_writes(&mut filter, read_outputs(clause, &mut reader));
    }
    if !workflow::is_worth_keeping(&filter) {
        return;
    }

    filter.forms = block.texts(DefKey::FormName);
    filter.enabled = reader.number(block, DefKey::Enable).map(|code| code != 0);
    filter.error_handler = reader.number(block, DefKey::ErrorHandler).unwrap_or(0) != 0;
    filter.order = reader.number(block, DefKey::FilterOrder).unwrap_or(0);
    filter.on = reader.triggers(block, DefKey::FilterTriggers, &FILTER_TRIGGERS);
    filter.run_if = reader.run_if(block, DefKey::FilterRunIf);

    parsed.document.filters.push(filter);
}

/// A value that cannot be decoded still says which field it writes, and little else is needed.
fn read_writes(clause: DefSection, list: ActionList, reader: &mut WorkflowReader) -> Vec<SetField> {
    let mut assignments = reader.assignments(clause, list);
    for value in clause.all(DefKey::SetField) {
        if let Some(target) = set_field::target(value.bytes)
            && !assignments.iter().any(|known| known.target == target)
        {
            assignments.push(SetField {
                target,
                sources: Vec::new(),
                confirms_group: None,
            });
        }
    }
    assignments
}

/// The fields that receive the results of a Service or a Call Guide action.
fn read_outputs(clause: DefSection, reader: &mut WorkflowReader) -> Vec<SetField> {
    let mut assignments = Vec::new();
    for key in [DefKey::ServiceOutput, DefKey::CallOutput] {
        for value in clause.all(key) {
            match set_field::parse_mapping(value.bytes, clause.charset) {
                Ok(mut mapping) => assignments.append(&mut mapping.value),
                Err(error) => {
                    let warning = format!("the {key} of {} is left out: {error}", reader.name);
                    reader.parsed.warn(Some(value.number), warning);
                }
            }
        }
    }
    assignments
}

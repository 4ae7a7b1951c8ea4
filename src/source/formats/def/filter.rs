//! `begin filter`: a filter with its forms, triggers, Run If, errors and the fields that it writes.

use super::key::DefKey;
use super::section::{DefSection, flaws_of};
use super::workflow::{WorkflowReader, actions, forms};
use crate::model::WorkflowBranch;
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::objects;
use crate::source::formats::export::workflow::{self, FILTER_TRIGGERS};

pub(super) fn read(block: DefSection, parsed: &mut ParsedSource) {
    parsed.tally.has_filters = true;
    let Some(name) = block.name() else {
        workflow::leave_out_unnamed_filter(block.line, forms(block), parsed);
        return;
    };
    let properties = block.properties(&name, parsed);
    let mut filter = objects::new_filter(name.clone(), &properties.value, Some(block.line));

    let mut reader = WorkflowReader {
        name: &name,
        parsed,
        flaws: flaws_of(&properties),
    };
    reader.check_for_lock(block, &mut filter.writes);
    for (list, clause) in actions(block) {
        let entries = match list {
            WorkflowBranch::If => &mut filter.actions,
            WorkflowBranch::Else => &mut filter.else_actions,
        };
        entries.extend(reader.error(clause).map(ActionEntry));

        let assignments = reader.assignments(clause, list, &mut filter.writes);
        workflow::add_writes(&mut filter, list, assignments);
    }
    filter.flaws = reader.flaws.clone();
    if !workflow::is_worth_keeping(&filter) {
        return;
    }

    filter.forms = forms(block);
    filter.enabled = reader.number(block, DefKey::Enable).map(|code| code != 0);
    filter.error_handler = reader.number(block, DefKey::ErrorHandler).unwrap_or(0) != 0;
    filter.order = reader.number(block, DefKey::FilterOrder).unwrap_or(0);
    filter.on = reader.triggers(block, DefKey::FilterTriggers, &FILTER_TRIGGERS);
    filter.run_if = reader.run_if(block, DefKey::FilterRunIf);
    filter.flaws = reader.flaws;

    workflow::forget_plain_branches(&mut filter);
    parsed.document.filters.push(filter);
}

//! `<filter>`: a filter with its forms, triggers, Run If, errors and the fields that it writes.

use super::element::XmlElement;
use super::workflow::{
    LISTS, actions, add_outputs, assignments, check_for_lock, enabled, error, forms, or_warning,
    triggers,
};
use super::{lists, qualification};
use crate::model::{OtherWrites, WorkflowBranch};
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::objects;
use crate::source::formats::export::workflow::{self, FILTER_TRIGGERS};

pub(super) fn read(element: &XmlElement, parsed: &mut ParsedSource) {
    parsed.tally.has_filters = true;
    let Some(name) = element.text_of("filterName") else {
        workflow::leave_out_unnamed_filter(element.line, forms(element), parsed);
        return;
    };
    let properties = lists::object_properties(element);
    let mut filter = objects::new_filter(name.into(), &properties, Some(element.line));
    filter.flaws = lists::flaws_of(element, &properties, LISTS);
    check_for_lock(element, &mut filter.flaws, &mut filter.writes);

    for (list, action) in actions(element) {
        let entries = match list {
            WorkflowBranch::If => &mut filter.actions,
            WorkflowBranch::Else => &mut filter.else_actions,
        };
        entries.extend(or_warning(error(action), name, &mut filter.flaws, parsed).map(ActionEntry));

        let written = assignments(action, list);
        if written.is_err() {
            filter.writes = OtherWrites::AnyField;
        }
        let written = or_warning(written, name, &mut filter.flaws, parsed);
        workflow::add_writes(&mut filter, list, written);
        add_outputs(action, &mut filter.writes);
    }
    if !workflow::is_worth_keeping(&filter) {
        return;
    }

    filter.forms = forms(element);
    filter.enabled = or_warning(enabled(element), name, &mut filter.flaws, parsed);
    filter.error_handler = element.text_of("errorHandlerName").is_some();
    filter.order = or_warning(
        element.number("executionOrder"),
        name,
        &mut filter.flaws,
        parsed,
    )
    .unwrap_or(0);
    filter.on = triggers(element, &FILTER_TRIGGERS, name, parsed);
    filter.run_if = qualification::run_if(element, name, parsed);

    workflow::forget_plain_branches(&mut filter);
    parsed.document.filters.push(filter);
}

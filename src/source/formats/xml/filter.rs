//! `<filter>`: a filter with its forms, triggers, Run If, errors and the fields that it writes.

use super::element::XmlElement;
use super::workflow::{
    actions, add_outputs, assignments, enabled, error, forms, or_warning, triggers,
};
use super::{lists, qualification};
use crate::model::OtherWrites;
use crate::source::document::{ActionEntry, ParsedSource};
use crate::source::formats::export::objects;
use crate::source::formats::export::workflow::{self, ActionList, FILTER_TRIGGERS};

pub(super) fn read(element: &XmlElement, parsed: &mut ParsedSource) {
    let Some(name) = element.text_of("filterName") else {
        parsed.warn(Some(element.line), "a filter without a name is left out");
        return;
    };
    let properties = lists::object_properties(element);
    let mut filter = objects::new_filter(name.into(), &properties, Some(element.line));

    for (list, action) in actions(element) {
        let entries = match list {
            ActionList::If => &mut filter.actions,
            ActionList::Else => &mut filter.else_actions,
        };
        entries.extend(or_warning(error(action), name, parsed).map(ActionEntry));

        let written = assignments(action, list);
        if written.is_err() {
            filter.writes = OtherWrites::AnyField;
        }
        workflow::add_writes(&mut filter, or_warning(written, name, parsed));
        add_outputs(action, &mut filter.writes);
    }
    if !workflow::is_worth_keeping(&filter) {
        return;
    }

    filter.forms = forms(element);
    filter.enabled = or_warning(enabled(element), name, parsed);
    filter.error_handler = element.text_of("errorHandlerName").is_some();
    filter.order = or_warning(element.number("executionOrder"), name, parsed).unwrap_or(0);
    filter.on = triggers(element, &FILTER_TRIGGERS, name, parsed);
    filter.run_if = qualification::run_if(element, name, parsed);

    parsed.document.filters.push(filter);
}

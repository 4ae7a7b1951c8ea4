//! The menu of requests to ask about.

use crate::model::{Field, FieldId, Form, Model, Request};
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::typed_request;
use crate::tui::selection::{RequestKey, Selection};

/// Any request, a typed one, and each of the form's samples. It starts at the selected one.
pub(super) fn menu(selection: &Selection, model: &Model) -> Picker {
    let form = selection.form_in(model);
    let current = selection.request_in(form);

    let any = Choice::Request(None);
    let mut items = vec![PickerItem::new(
        "Any request",
        "conditional cells stay open",
        any,
    )];
    if let Some(prompt) = typed_request::prompt(model, form, selection.perspective, current) {
        items.push(PickerItem::new("Type its values…", "", Choice::Ask(prompt)));
    }

    let mut start = None;
    for request in &form.requests {
        if current == Some(request) {
            start = Some(items.len());
        }
        let choice = Choice::Request(Some(RequestKey::Sample(request.id.clone())));
        items.push(PickerItem::new(label(request, form), "", choice));
    }
    Picker::new("Request", items).starting_at(start)
}

/// The request's ID and its values.
fn label(request: &Request, form: &Form) -> String {
    let mut values = Vec::new();
    for (id, value) in request.given_values() {
        if value.is_empty() || *id == FieldId::REQUEST_ID {
            continue;
        }
        values.push(match form.field(*id) {
            Some(field) => format!("{} {}", field.name, shown_value(field, value)),
            None => format!("field {id} {value}"),
        });
    }
    format!("{}  {}", request.id, values.join(", "))
}

/// A selection's label stands for its number.
fn shown_value<'a>(field: &'a Field, value: &'a str) -> &'a str {
    match field.options.find(value) {
        Some(option) => &option.label,
        None => value,
    }
}

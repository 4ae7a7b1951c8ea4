//! The menu of requests to ask about.

use crate::model::{Form, Request};
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::typed_request;
use crate::tui::selection::RequestKey;

/// Any request, a typed one, and each of the form's samples. It starts at the `current` one.
pub(super) fn menu(form: &Form, current: Option<&Request>) -> Picker {
    let any = Choice::Request(None);
    let mut items = vec![PickerItem::new(
        "Any request",
        "conditional cells stay open",
        any,
    )];
    if form.fields().iter().any(|field| field.id.drives_a_group()) {
        let typed = Choice::Ask(typed_request::prompt(form, current));
        items.push(PickerItem::new("Type its values…", "", typed));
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
    for (id, value) in request.values() {
        values.push(match form.field(*id) {
            Some(field) => format!("{} {value}", field.name),
            None => format!("field {id} {value}"),
        });
    }
    format!("{}  {}", request.id, values.join(", "))
}

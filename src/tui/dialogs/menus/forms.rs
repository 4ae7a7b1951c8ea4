//! The menu of forms.

use crate::model::{GridRow, Name};
use crate::source::Loaded;
use crate::support::text;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;

/// The loaded forms, and then those that a server has yet to send. It starts at the `open` one.
pub(super) fn menu(loaded: &Loaded, open: &Name) -> Picker {
    let forms = &loaded.model.forms;
    let mut items = Vec::new();
    for form in forms.iter() {
        let fields = text::count(form.fields().len(), "field");
        let detail = match &form.application {
            Some(application) => format!("{application} · {fields}"),
            None => fields,
        };
        items.push(item(&form.name, &detail));
    }
    for name in &loaded.unfetched {
        items.push(item(name, "not fetched yet"));
    }

    let current = forms.iter().position(|form| form.name == *open);
    Picker::new("Form", items).starting_at(current)
}

fn item(form: &Name, detail: &str) -> PickerItem {
    PickerItem::new(form, detail, Choice::Form(form.clone(), GridRow::Form))
}

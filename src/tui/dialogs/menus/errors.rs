//! What find offers for text that reads as an error message.

use std::sync::Arc;

use crate::analysis::complaint::{self, Clues, Diagnosis, ReportedError};
use crate::model::Name;
use crate::source::Loaded;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::{PickerItem, TypedTextReader};
use crate::tui::reported_error;

/// Offers one item for each form that an error fits, with the open form first.
pub(super) struct ErrorReader {
    pub(super) loaded: Arc<Loaded>,
    pub(super) open_form: Name,
}

impl TypedTextReader for ErrorReader {
    fn items(&self, typed: &str) -> Vec<PickerItem> {
        let Ok(error) = ReportedError::parse(typed) else {
            return Vec::new();
        };
        let model = &self.loaded.model;
        let number = error.number;

        if Diagnosis::is_unknown_to(model, &error) {
            // A number that means nothing as an error is an ID, or the start of one.
            if typed.trim().parse::<u64>().is_ok() {
                return Vec::new();
            }
            let choice = Choice::Error(error, self.open_form.clone());
            let detail = "nothing that is loaded raises it";
            return vec![PickerItem::new(format!("Error {number}"), detail, choice)];
        }

        let clues = Clues {
            error: Some(&error),
            ..Clues::default()
        };
        let mut forms = match complaint::fitting_forms(model, clues) {
            Ok(forms) => forms,
            Err(cause) => {
                let sentence = reported_error::in_explorer_words(&cause);
                let label = format!("Error {number}: {sentence}");
                return vec![PickerItem::new(label, "", Choice::Say(sentence))];
            }
        };
        forms.sort_by_key(|form| form.name != self.open_form);

        let mut items = Vec::new();
        for form in forms {
            let label = format!("Error {number} on {}", form.name);
            let choice = Choice::Error(error.clone(), form.name.clone());
            items.push(PickerItem::new(label, "its cause and its fix", choice));
        }
        items
    }
}

//! The menu of whom to compare a subject with.

use crate::model::{Form, Model};
use crate::support::word::Word;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::SubjectKey;
use crate::tui::target::NavTarget;

/// All others of the same kind as `subject`.
pub(super) fn menu(subject: &SubjectKey, form: &Form, model: &Model) -> Picker {
    let mut items = Vec::new();
    for other in subject.kind().subjects(model, form) {
        if subject.matches(&other) {
            continue;
        }
        let label = match other.user().and_then(|user| user.name.as_ref()) {
            Some(name) => format!("{} ({name})", other.label()),
            None => other.label().to_owned(),
        };
        let page = PageKind::Compare(SubjectKey::of(&other));
        let choice = Choice::Open(NavTarget::Page(page));
        items.push(PickerItem::new(label, other.license().label(), choice));
    }
    Picker::new(format!("Compare {} with", subject.label()), items)
}

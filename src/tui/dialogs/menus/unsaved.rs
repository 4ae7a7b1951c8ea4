//! The questions about edits that are parked, cannot be saved yet, or were left unsaved earlier.

use crate::session::step::{Decision, EditStep, Standing};
use crate::session::undo::EditHistory;
use crate::support::text;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;

/// Returns `None` if no edit is parked. The first item decides nothing, so a stray Enter is safe.
pub(super) fn parked_menu(history: &EditHistory) -> Option<Picker> {
    history.parked().next()?;

    let mut items = vec![PickerItem::new("Decide later", "", Choice::Close)];
    for held in history.parked() {
        let mine = &held.step.description;
        let discard = Choice::Decide(Box::new(held.clone()), Decision::Discard);
        if let Standing::Conflict(theirs) = &held.standing {
            let keep = Choice::Decide(Box::new(held.clone()), Decision::KeepMine);
            items.push(PickerItem::new(
                format!("Keep theirs: {theirs}"),
                "",
                discard,
            ));
            items.push(PickerItem::new(format!("Keep mine: {mine}"), "", keep));
        } else {
            let reason = held.parked_because().unwrap_or_default();
            items.push(PickerItem::new(format!("Discard: {mine}"), reason, discard));
        }
    }

    let title = if history.has_conflict() {
        "Conflict: the sources changed a value that you edited"
    } else {
        "Parked edits, which apply again when they fit"
    };
    Some(Picker::new(title, items))
}

pub(crate) fn recovery_menu(steps: Vec<EditStep>) -> Picker {
    let edits = text::count(steps.len(), "unsaved edit");
    let descriptions: Vec<_> = steps.iter().map(|step| step.description.as_str()).collect();
    let summary = descriptions.join("; ");

    let items = vec![
        PickerItem::new("Recover", summary, Choice::Recover(steps)),
        PickerItem::new("Not now", "the next start asks again", Choice::Close),
        PickerItem::new("Discard", "for good", Choice::DiscardRecovered),
    ];
    Picker::new(format!("An earlier explorer left {edits}"), items)
}

/// The first item decides nothing, so a stray Enter is safe.
pub(crate) fn gone_files_menu(names: Vec<String>) -> Picker {
    let files = text::count(names.len(), "source file");
    let listed = names.join(", ");

    let items = vec![
        PickerItem::new("Wait for", listed, Choice::Close),
        PickerItem::new(
            "Removed on purpose: save anyway",
            "",
            Choice::SaveWithout(names),
        ),
    ];
    Picker::new(format!("Not saved: {files} gone"), items)
}

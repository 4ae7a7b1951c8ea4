//! What a load says about forms that were made in Innovation Studio.

use super::gap_notes::{missing, short_list};
use crate::model::Model;
use crate::source::notes::Note;

/// One note for all record definitions, whether or not the sources held their views and rules.
pub(super) fn unread_definitions(model: &Model) -> Option<Note> {
    let records = model.forms.iter().filter(|form| form.record_definition);

    let names = short_list(records.map(|form| &form.name))?;
    let note = missing(format!(
        "Innovation Studio's view, rule and process definitions are not read, so the screen \
         answer is unknown on record definitions ({names}), and a rule may refuse a save"
    ));
    Some(names.kept_in(note))
}

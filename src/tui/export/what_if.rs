//! What makes an export a what-if.

use super::writer::ExportKind;
use crate::session::{Session, save};

/// The session does not remember which edits were unsaved at an earlier step of the feed.
const EARLIER_STEP: &str =
    "A step of the change feed, which may include edits that were never saved";

const SAVED_WHAT_IF: &str = "The edits that were saved into this what-if model file";

/// Describes each thing that an export of `kind` includes, but that is only a what-if.
pub(crate) fn unsaved_in(kind: ExportKind, session: &Session) -> Vec<String> {
    let mut unsaved = Vec::new();
    if save::is_saved_what_if(session.model()) {
        unsaved.push(SAVED_WHAT_IF.to_owned());
    }
    for step in session.unsaved_steps() {
        unsaved.push(step.description.clone());
    }

    let marks_one_step = session.marks().is_some_and(|marks| marks.after.is_some());
    if marks_one_step && matches!(kind, ExportKind::Changes(_)) {
        unsaved.push(EARLIER_STEP.to_owned());
    }
    unsaved
}

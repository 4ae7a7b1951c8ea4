//! The conversation around a save: starting it, asking for a file, and saying how it went.

use super::dialogs::Dialogs;
use super::dialogs::prompt::{Prompt, PromptPurpose};
use super::jobs::{JobResult, Jobs, Task};
use super::messages;
use super::widgets::rich::{Rich, muted, toned};
use crate::report::Tone;
use crate::session::save::SaveError;
use crate::session::{SaveSummary, Session};
use crate::source::Loaded;
use crate::support::text;

/// What is remembered from asking for a save to its end.
#[derive(Default)]
pub(crate) struct Saving {
    /// The user chose to save and quit.
    pub(crate) quits_afterwards: bool,
}

impl Saving {
    /// Handles a save in place that failed. Returns what to tell the user, if a prompt does not.
    pub(crate) fn fail(
        &mut self,
        error: &SaveError,
        loaded: &Loaded,
        dialogs: &mut Dialogs,
    ) -> Option<Rich> {
        let mut prompt = new_file_prompt(loaded);
        if matches!(error, SaveError::NeedsNewFile) {
            dialogs.ask(prompt);
            return None;
        }

        self.quits_afterwards = false;
        // A file that stays broken or unwritable must not hold the edits hostage.
        if !matches!(error, SaveError::Raced(_)) {
            prompt.advice = "Press esc and save again once that is mended, \
                             or name a new JSON file for the whole model."
                .to_owned();
            ask_again(prompt, error, dialogs);
        }
        let words = format!("Not saved: {error}. The edits are still here.");
        Some(toned(Tone::Bad, words))
    }

    /// Handles a save that succeeded. Returns whether the explorer is to quit now, which it does
    /// only if no edit would be lost.
    pub(crate) fn succeed(&mut self, summary: &SaveSummary, session: &Session) -> bool {
        let was_asked_to_quit = std::mem::take(&mut self.quits_afterwards);
        was_asked_to_quit && summary.conflicts.is_empty() && !session.has_unsaved_edits()
    }
}

/// Starts a save into the sources. Returns a message if there is one under way already.
pub(crate) fn start_in_place(session: &Session, jobs: &mut Jobs) -> Option<Rich> {
    if jobs.is_running(Task::Save) {
        return Some(muted("A save is under way."));
    }
    let save = session.prepare_save();
    jobs.start(Task::Save, move |progress| {
        JobResult::SavedInPlace(save.write_in_place(progress).map(Box::new))
    });
    None
}

/// Starts a save into the file that `prompt` names.
pub(crate) fn start_as_new_file(prompt: Prompt, session: &Session, jobs: &mut Jobs) {
    let save = session.prepare_save();
    jobs.start(Task::Save, move |progress| {
        let result = save.write_new_file(&prompt.path(), progress);
        JobResult::SavedAsNewFile(result.map(Box::new), prompt)
    });
}

/// Asks for a file again, with the reason why the last one would not do.
pub(crate) fn ask_again(prompt: Prompt, error: &SaveError, dialogs: &mut Dialogs) {
    dialogs.ask(prompt.with_complaint(format!("Not saved: {error}")));
}

/// What to tell the user after a save. Edits that were left out matter more than those that were not.
pub(crate) fn report(summary: &SaveSummary) -> Rich {
    if let Some(warning) = messages::dropped(&summary.conflicts) {
        return warning;
    }
    let edits = text::count(summary.steps_written, "edit");
    let path = summary.path.display();
    let words = format!("Saved {edits} to {path}. No server was changed.");
    toned(Tone::Good, words)
}

fn new_file_prompt(loaded: &Loaded) -> Prompt {
    let mut advice = "Exports, servers and the sample are never overwritten. The whole model, \
                      with the edits, goes into a new JSON file, which the explorer then follows."
        .to_owned();
    if let Some(warning) = messages::partly_loaded(loaded) {
        advice = format!("{advice} {warning}");
    }
    Prompt::single(PromptPurpose::SaveAs, "Save as", &advice, "model.json")
}

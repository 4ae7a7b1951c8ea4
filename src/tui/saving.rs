//! The conversation around a save: starting it, asking for a file, and saying how it went.

use super::dialogs::Dialogs;
use super::dialogs::prompt::{Prompt, PromptPurpose};
use super::jobs::{JobResult, Jobs, Task};
use super::messages;
use super::widgets::rich::{Rich, muted, toned};
use crate::report::Tone;
use crate::session::save::{Placement, SaveError};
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
        // If the file stays unwritable, a new file is the way to keep the edits.
        if matches!(error, SaveError::Unwritable(..)) {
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
    pub(crate) fn should_quit_after_save(&mut self, session: &Session) -> bool {
        let was_asked_to_quit = std::mem::take(&mut self.quits_afterwards);
        was_asked_to_quit && !session.has_pending_edits()
    }
}

/// Starts a save into the sources. Returns a message if there is one under way already.
pub(crate) fn start_in_place(session: &Session, jobs: &mut Jobs) -> Option<Rich> {
    if jobs.is_running(Task::Save) {
        return Some(muted(messages::SAVE_UNDER_WAY));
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
    let placement = match &prompt.purpose {
        PromptPurpose::SaveAs {
            warned_about: Some(name),
        } if name == prompt.answer() => Placement::Anywhere,
        _ => Placement::OutsideSources,
    };
    jobs.start(Task::Save, move |progress| {
        let result = save.write_new_file(&prompt.path(), placement, progress);
        JobResult::SavedAsNewFile(result.map(Box::new), prompt)
    });
}

/// Asks for a file again, with the reason why the last one would not do.
pub(crate) fn ask_again(mut prompt: Prompt, error: &SaveError, dialogs: &mut Dialogs) {
    if matches!(error, SaveError::AmongSources(_) | SaveError::BesideSources) {
        let warned_about = Some(prompt.answer().to_owned());
        prompt.purpose = PromptPurpose::SaveAs { warned_about };
    }
    dialogs.ask(prompt.with_complaint(format!("Not saved: {error}")));
}

/// What to tell the user after a save.
pub(crate) fn report(summary: &SaveSummary, session: &Session) -> Rich {
    let edits = text::count(summary.steps_written, "edit");
    let path = summary.path.display();
    let parked = session.history().parked().count();
    if parked > 0 {
        let parked = text::count(parked, "parked edit");
        return toned(
            Tone::Caution,
            format!("Saved {edits}, but not {parked}, to {path}."),
        );
    }
    toned(
        Tone::Good,
        format!("Saved {edits} to {path}. No server was changed."),
    )
}

fn new_file_prompt(loaded: &Loaded) -> Prompt {
    let mut advice = "Exports, servers and the sample are never overwritten. The whole model, \
                      with the edits, goes into a new JSON file, which the explorer then follows."
        .to_owned();
    if let Some(warning) = messages::partly_loaded(loaded) {
        advice = format!("{advice} {warning}");
    }
    let purpose = PromptPurpose::SaveAs { warned_about: None };
    Prompt::single(purpose, "Save as", &advice, "what-if.json")
}

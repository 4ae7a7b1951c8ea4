//! Keeping the recovery file in step with the explorer, and offering what an earlier one left.

use std::io;

use super::app::App;
use super::dialogs::menus::unsaved;
use super::widgets::rich::toned;
use crate::report::Tone;
use crate::session::recovery::RecoveryStore;
use crate::session::step::EditStep;

/// The recovery files, and what this explorer has put in its own.
pub(super) struct Recovery {
    store: RecoveryStore,
    /// The steps that were last to be written, whether or not that worked.
    kept: Vec<EditStep>,
}

impl Recovery {
    /// Asks the user about the edits that earlier explorers left, if there are any.
    pub(super) fn start(mut store: RecoveryStore, app: &mut App) -> Self {
        let found = store.find_left_behind();
        if !found.steps.is_empty() {
            app.dialogs.pick(unsaved::recovery_menu(found.steps));
        }
        if !found.problems.is_empty() {
            app.message = Some(toned(Tone::Bad, found.problems.join(" ")));
        }
        Self {
            store,
            kept: Vec::new(),
        }
    }

    /// Writes the unsaved edits if they have changed.
    pub(super) fn keep_up(&mut self, app: &mut App) {
        let pending = app.session.history().pending();
        if pending.map(|held| &held.step).eq(&self.kept) {
            return;
        }
        self.kept = app.session.pending_steps();
        show_outcome(self.store.keep(&self.kept), app);
    }

    /// Files the unsaved edits under the sources that the explorer has turned to.
    pub(super) fn follow_new_sources(&mut self, app: &mut App) {
        show_outcome(self.store.move_to(app.session.sources(), &self.kept), app);
    }

    /// Removes the files that were offered, unless they are the last copy of recovered edits.
    pub(super) fn remove_offered(&mut self, app: &App) {
        if app.recovery_failure.is_none() {
            self.store.remove_offered();
        }
    }

    /// The user has quit, and so has saved or discarded every edit.
    pub(super) fn finish(&mut self) {
        let _ = self.store.keep(&[]);
    }
}

fn show_outcome(outcome: io::Result<()>, app: &mut App) {
    app.recovery_failure = outcome.err().map(|error| error.to_string());
}

//! One sitting with a model: what is loaded, what has been edited, and what has changed.
//!
//! Nothing here knows about a terminal, starts a thread or reads the clock. Slow work is handed to
//! the caller, who brings the result back.
//!
//! - [`undo`]: the unsaved edits, with undo and redo
//! - [`step`]: one step of editing, which is parked while it does not fit the sources
//! - [`recovery`]: keeping the unsaved edits on disk
//! - [`save`]: writing the edits to a JSON file
//! - [`feed`]: the list of changes, with who gains and loses
//! - [`marks`]: which changes are marked in the cells
//! - [`status`]: how fresh the loaded model is

pub(crate) mod feed;
pub(crate) mod marks;
pub(crate) mod recovery;
pub(crate) mod save;
pub(crate) mod status;
pub(crate) mod step;
pub(crate) mod undo;

#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;

use self::feed::{Feed, FeedId, FeedOrigin, Transition};
use self::marks::{MarkedSince, Marks};
use self::save::{PendingSave, Saved};
use self::status::{LoadStatus, Upstream};
use self::step::{Decision, EditStep, HeldStep};
use self::undo::EditHistory;
use crate::analysis::diff;
use crate::edit::{Edit, Refusal};
use crate::model::Model;
use crate::source::follow::{self, Update};
use crate::source::{Loaded, Sources};

/// The sources, the model that was loaded from them, and the unsaved edits on top.
pub(crate) struct Session {
    sources: Sources,
    loaded: Arc<Loaded>,
    /// The files that have left a source folder during this sitting, and have not come back.
    gone_files: Vec<String>,
    status: LoadStatus,
    history: EditHistory,
    baseline: Option<Baseline>,
    feed: Feed,
    marks: Option<Marks>,
}

/// Older sources, against which everything is marked.
struct Baseline {
    loaded: Arc<Loaded>,
    model: Arc<Model>,
}

/// How a session stood before an edit, an undo or the like.
struct BeforeStep {
    model: Arc<Model>,
    parked: usize,
}

/// What reading the sources again did to a session.
#[derive(Debug, Default)]
pub(crate) struct Reload {
    /// The edited model as it was before, if the sources now hold a different one.
    pub(crate) replaced: Option<Arc<Model>>,
}

/// What a save did to a session.
#[derive(Debug)]
pub(crate) struct SaveSummary {
    pub(crate) path: PathBuf,
    pub(crate) steps_written: usize,
    /// The save went to a new file, which is the only source from now on.
    pub(crate) has_new_sources: bool,
    /// A save reads the sources again, and they may have changed in other ways too.
    pub(crate) reload: Reload,
}

impl Session {
    pub(crate) fn new(
        sources: Sources,
        upstream: Upstream,
        loaded: Arc<Loaded>,
        now: Timestamp,
    ) -> Self {
        Self {
            sources,
            status: LoadStatus::new(upstream, now),
            history: EditHistory::new(Arc::new(loaded.model.clone())),
            loaded,
            gone_files: Vec::new(),
            baseline: None,
            feed: Feed::default(),
            marks: None,
        }
    }

    /// From now on, marks everything that differs from the older sources `loaded`.
    pub(crate) fn set_baseline(&mut self, loaded: Arc<Loaded>, now: Timestamp) {
        let model = Arc::new(loaded.model.clone());
        self.record(FeedOrigin::Baseline, model.clone(), now);
        self.baseline = Some(Baseline { loaded, model });
        self.set_marks(None);
    }

    /// The model with the unsaved edits.
    pub(crate) fn model(&self) -> &Arc<Model> {
        self.history.current()
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// What the sources held when they were last read without a failure.
    pub(crate) fn loaded(&self) -> &Arc<Loaded> {
        &self.loaded
    }

    pub(crate) fn baseline(&self) -> Option<&Arc<Loaded>> {
        self.baseline.as_ref().map(|baseline| &baseline.loaded)
    }

    pub(crate) fn status(&self) -> &LoadStatus {
        &self.status
    }

    pub(crate) fn history(&self) -> &EditHistory {
        &self.history
    }

    /// The unsaved steps that the model has. Parked ones are not among them.
    pub(crate) fn unsaved_steps(&self) -> &[EditStep] {
        self.history.steps()
    }

    /// Whether the model is a what-if.
    pub(crate) fn has_unsaved_edits(&self) -> bool {
        !self.unsaved_steps().is_empty()
    }

    /// Whether quitting would lose an edit, be it applied or parked.
    pub(crate) fn has_pending_edits(&self) -> bool {
        self.history.pending().next().is_some()
    }

    /// The steps that quitting would lose, oldest first.
    pub(crate) fn pending_steps(&self) -> Vec<EditStep> {
        self.history
            .pending()
            .map(|held| held.step.clone())
            .collect()
    }

    pub(crate) fn feed(&self) -> &Feed {
        &self.feed
    }

    /// For running the feed's comparisons. Only the session itself adds entries.
    pub(crate) fn feed_mut(&mut self) -> &mut Feed {
        &mut self.feed
    }

    pub(crate) fn marks(&self) -> Option<&Marks> {
        self.marks.as_ref()
    }

    /// Makes `edits` as one step that can be undone.
    pub(crate) fn edit(&mut self, edits: Vec<Edit>, now: Timestamp) -> Result<(), Refusal> {
        let before = self.before_step();
        let step = self.history.edit(&edits)?;
        self.record_step(FeedOrigin::Edit(step.description), before, now);
        Ok(())
    }

    pub(crate) fn undo(&mut self, now: Timestamp) -> Result<(), Refusal> {
        let before = self.before_step();
        if let Some(step) = self.history.undo()? {
            self.record_step(FeedOrigin::Undo(step.description), before, now);
        }
        Ok(())
    }

    pub(crate) fn redo(&mut self, now: Timestamp) -> Result<(), Refusal> {
        let before = self.before_step();
        if let Some(step) = self.history.redo()? {
            self.record_step(FeedOrigin::Redo(step.description), before, now);
        }
        Ok(())
    }

    /// Carries out the user's decision about a parked step, unless that stands otherwise by now.
    pub(crate) fn decide(&mut self, parked: &HeldStep, decision: Decision, now: Timestamp) {
        let before = self.before_step();
        if !self.history.decide(parked, decision) {
            return;
        }

        let description = parked.step.description.clone();
        let origin = match decision {
            Decision::KeepMine => FeedOrigin::Kept(description),
            Decision::Discard => FeedOrigin::Discarded(description),
        };
        self.record_step(origin, before, now);
    }

    /// Takes over the steps that an earlier sitting left unsaved. Any that does not fit is parked.
    pub(crate) fn recover(&mut self, steps: Vec<EditStep>, now: Timestamp) {
        let before = self.before_step();
        let origin = FeedOrigin::Recovered(steps.len());
        self.history.adopt(steps);
        self.record_step(origin, before, now);
    }

    /// Takes news from whatever follows the sources. Returns a reload if it brought a model.
    pub(crate) fn apply_update(&mut self, update: Update, now: Timestamp) -> Option<Reload> {
        self.status.reloading = None;
        match update {
            Update::Reading(progress) => self.status.reloading = Some(progress),
            Update::Failed(failure) => self.status.failure = Some(failure),
            Update::Confirmed => self.status.confirm(now),
            Update::Changed(loaded) => return Some(self.apply_reload(loaded, now)),
            Update::Extended(loaded) => return Some(self.apply_fetch(loaded, now)),
        }
        None
    }

    /// Notes that the files with these `names` were removed on purpose, so no save waits for them.
    pub(crate) fn accept_removal(&mut self, names: &[String]) {
        self.gone_files.retain(|name| !names.contains(name));
    }

    /// All that a save needs, so that it can run on another thread while editing goes on.
    pub(crate) fn prepare_save(&self) -> PendingSave {
        PendingSave {
            sources: self.sources.clone(),
            upstream: self.status.upstream,
            last_good: self.loaded.clone(),
            gone_files: self.gone_files.clone(),
            failure: self.status.failure.clone(),
            history: self.history.clone(),
        }
    }

    /// Takes the result of a save that [`Self::prepare_save`] began.
    pub(crate) fn finish_save(&mut self, saved: Saved, now: Timestamp) -> SaveSummary {
        let Saved {
            path,
            sources,
            mut loaded,
            history,
        } = saved;

        let has_new_sources = sources.paths != self.sources.paths;
        if has_new_sources {
            self.sources = sources;
            self.status.upstream = Upstream::Files;
        }

        loaded.model.share_with(self.model());
        self.history.forget_saved(&history);
        let before = self.history.saved().clone();
        let reload = self.replace_loaded(Arc::new(loaded), now);
        if reload.replaced.is_some() {
            // Only what the save found on disk is news. The edits are in the feed already.
            self.record_reload(before, history.saved().clone(), now);
        }
        if has_new_sources {
            self.gone_files.clear();
        }
        // A reload rebases only on a different model, and the saved file may have been seen already.
        self.history.rebase(self.history.saved().clone());

        if let Some(marks) = &mut self.marks
            && marks.since == MarkedSince::Edits
        {
            marks.since = MarkedSince::SavedEdits;
        }

        SaveSummary {
            path,
            steps_written: history.steps().len(),
            has_new_sources,
            reload,
        }
    }

    /// Marks what one entry of the feed changed, and nothing else.
    pub(crate) fn mark_feed_entry(&mut self, id: FeedId) {
        if let Some(entry) = self.feed.get(id) {
            self.marks = Some(Marks {
                before: entry.transition.before.clone(),
                after: Some(entry.transition.after.clone()),
                since: MarkedSince::Change(entry.time),
            });
        }
    }

    /// Clears the notice about the last change, and all marks but those against a baseline.
    pub(crate) fn clear_marks(&mut self) {
        self.feed.dismiss_notice();
        self.set_marks(None);
    }

    /// Takes sources that may have changed. A change goes into the feed and is marked.
    fn apply_reload(&mut self, loaded: Arc<Loaded>, now: Timestamp) -> Reload {
        let before = self.history.saved().clone();
        let reload = self.replace_loaded(loaded, now);
        if reload.replaced.is_some() {
            self.record_reload(before, self.history.saved().clone(), now);
        }
        reload
    }

    /// Records and marks a change in the sources. Neither model has the unsaved edits, which would
    /// hide a change or show values that no source ever held.
    fn record_reload(&mut self, before: Arc<Model>, after: Arc<Model>, now: Timestamp) {
        if !diff::differ(&before, &after) {
            return;
        }

        let mut marks = Marks::against(before.clone(), MarkedSince::Change(now));
        if !Arc::ptr_eq(&after, self.model()) {
            marks.after = Some(after.clone());
        }
        self.set_marks(Some(marks));

        let transition = Transition { before, after };
        let unfetched = self.loaded.unfetched.len();
        self.feed
            .record(FeedOrigin::Reload, transition, unfetched, now);
    }

    /// Takes more forms of a server. They did not change, so they must not be marked as gained.
    fn apply_fetch(&mut self, loaded: Arc<Loaded>, now: Timestamp) -> Reload {
        let reload = self.replace_loaded(loaded, now);
        if let Some(marks) = &mut self.marks {
            marks.before = Arc::new(marks.before.with_forms_of(self.history.saved()));
            if let Some(after) = &mut marks.after {
                *after = Arc::new(after.with_forms_of(self.history.saved()));
            }
        }
        reload
    }

    /// Makes `loaded` the saved model, and puts the unsaved edits back on top of it.
    fn replace_loaded(&mut self, loaded: Arc<Loaded>, now: Timestamp) -> Reload {
        self.status.confirm(now);
        self.gone_files = follow::files_gone(&self.gone_files, &self.loaded, &loaded);
        self.loaded = loaded;
        if **self.history.saved() == self.loaded.model {
            return Reload::default();
        }

        let before = self.model().clone();
        self.history.rebase(Arc::new(self.loaded.model.clone()));
        Reload {
            replaced: Some(before),
        }
    }

    fn before_step(&self) -> BeforeStep {
        BeforeStep {
            model: self.model().clone(),
            parked: self.history.parked().count(),
        }
    }

    /// After an edit, an undo or a redo, the marks show all that the unsaved edits do together.
    fn record_step(&mut self, origin: FeedOrigin, before: BeforeStep, now: Timestamp) {
        self.record(origin, before.model, now);
        let parked = self.history.parked().count();
        self.feed.note_parked(parked.saturating_sub(before.parked));

        if self.has_unsaved_edits() {
            let saved = self.history.saved().clone();
            self.set_marks(Some(Marks::against(saved, MarkedSince::Edits)));
        } else {
            self.set_marks(None);
        }
    }

    /// Adds the step from `before` to the current model to the feed.
    fn record(&mut self, origin: FeedOrigin, before: Arc<Model>, now: Timestamp) {
        let transition = Transition {
            before,
            after: self.model().clone(),
        };
        let unfetched = self.loaded.unfetched.len();
        self.feed.record(origin, transition, unfetched, now);
    }

    /// Where there is a baseline, the marks against it win over `marks`.
    fn set_marks(&mut self, marks: Option<Marks>) {
        self.marks = match &self.baseline {
            Some(Baseline { model, .. }) => {
                Some(Marks::against(model.clone(), MarkedSince::Baseline))
            }
            None => marks,
        };
    }
}

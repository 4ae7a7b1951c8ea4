//! The change feed: each edit and reload, with who gains and loses by it.

use std::sync::Arc;

use jiff::Timestamp;

use crate::analysis::diff::{Comparison, DiffSummary};
use crate::model::Model;
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;

/// Beyond this many entries the oldest is forgotten.
const MOST_ENTRIES: usize = 100;

/// Identifies an entry of the feed, however many come and go around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FeedId(usize);

/// What changed the model. An edit, an undo and a redo carry the step's description.
#[derive(Clone, Debug)]
pub(super) enum FeedOrigin {
    Edit(String),
    Undo(String),
    Redo(String),
    /// A parked step was chosen over somebody else's change.
    Kept(String),
    /// A parked step was given up.
    Discarded(String),
    /// This many steps came back from a recovery file.
    Recovered(usize),
    Reload,
    Baseline,
}

/// A step from one model to another.
#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub(crate) before: Arc<Model>,
    pub(crate) after: Arc<Model>,
}

impl Transition {
    /// Works out who gains and loses. This looks at every cell that may have changed, so it is slow.
    pub(crate) fn compare(&self, progress: &Progress) -> Result<DiffSummary, Cancelled> {
        Comparison::new(&self.before, &self.after).summary(progress)
    }
}

/// How far the comparison of an entry's two models has got.
enum ComparisonState {
    NotStarted,
    Running,
    Cancelled,
    Done(Box<DiffSummary>),
}

/// One change to the model.
pub(crate) struct FeedEntry {
    pub(crate) id: FeedId,
    pub(crate) time: Timestamp,
    pub(crate) transition: Transition,
    origin: FeedOrigin,
    comparison: ComparisonState,
    /// How many forms of the server the comparison could not cover.
    unfetched: usize,
    /// How many steps were parked by this change, and so are in neither model.
    parked: usize,
}

impl FeedEntry {
    /// The result of the comparison, once there is one.
    pub(crate) fn change(&self) -> Option<&DiffSummary> {
        match &self.comparison {
            ComparisonState::Done(change) => Some(change),
            _ => None,
        }
    }

    /// What happened, in one line.
    pub(crate) fn cause(&self) -> String {
        match &self.origin {
            FeedOrigin::Edit(step) => format!("What-if: {step}"),
            FeedOrigin::Undo(step) => format!("Undone: {step}"),
            FeedOrigin::Redo(step) => format!("Redone: {step}"),
            FeedOrigin::Kept(step) => format!("Kept: {step}"),
            FeedOrigin::Discarded(step) => format!("Discarded: {step}"),
            FeedOrigin::Recovered(steps) => format!("Recovered {}", text::count(*steps, "edit")),
            FeedOrigin::Reload => self.with_found_causes("Source changed"),
            FeedOrigin::Baseline => self.with_found_causes("Since the baseline"),
        }
    }

    /// Who gains and loses, in one line.
    pub(crate) fn effect(&self) -> String {
        if self.parked == 0 {
            return self.compared_effect();
        }

        let edits = text::count(self.parked, "edit");
        if self.transition.before == self.transition.after {
            return format!("{edits} parked, not applied, so the effect is not known");
        }
        format!(
            "{edits} parked and not counted; of the rest: {}",
            self.compared_effect()
        )
    }

    fn compared_effect(&self) -> String {
        match &self.comparison {
            ComparisonState::NotStarted | ComparisonState::Running => {
                "working out the effect…".to_owned()
            }
            ComparisonState::Cancelled => "working out the effect was cancelled".to_owned(),
            ComparisonState::Done(change) if self.unfetched > 0 => {
                let forms = text::count(self.unfetched, "form");
                format!("{} (not counting {forms} not yet fetched)", change.effect)
            }
            ComparisonState::Done(change) => change.effect.to_string(),
        }
    }

    /// `lead`, followed by what the comparison found to be different in the sources.
    fn with_found_causes(&self, lead: &str) -> String {
        let Some(change) = self.change() else {
            return lead.to_owned();
        };
        match change.causes.as_slice() {
            [] => format!("{lead}: no difference in permissions"),
            [only] => format!("{lead}: {only}"),
            [first, others @ ..] => {
                let others = text::count(others.len(), "more change");
                format!("{lead}: {first} and {others}")
            }
        }
    }
}

/// The latest changes, oldest first.
///
/// An entry is added at once, and its comparison is left to the caller, who can run it on another
/// thread: see [`Self::start_comparison`].
#[derive(Default)]
pub(crate) struct Feed {
    entries: Vec<FeedEntry>,
    /// The user has cleared away the notice about the latest entry.
    is_latest_dismissed: bool,
}

impl Feed {
    pub(crate) fn entries(&self) -> &[FeedEntry] {
        &self.entries
    }

    pub(crate) fn get(&self, id: FeedId) -> Option<&FeedEntry> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    /// The latest entry, unless it has been dismissed.
    pub(crate) fn notice(&self) -> Option<&FeedEntry> {
        if self.is_latest_dismissed {
            return None;
        }
        self.entries.last()
    }

    /// Hands out the oldest comparison that has not been started. Its result is expected in
    /// [`Self::finish_comparison`].
    pub(crate) fn start_comparison(&mut self) -> Option<(FeedId, Transition)> {
        for entry in &mut self.entries {
            if matches!(entry.comparison, ComparisonState::NotStarted) {
                entry.comparison = ComparisonState::Running;
                return Some((entry.id, entry.transition.clone()));
            }
        }
        None
    }

    pub(crate) fn finish_comparison(&mut self, id: FeedId, result: Result<DiffSummary, Cancelled>) {
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.id == id) else {
            return;
        };
        entry.comparison = match result {
            Ok(change) => ComparisonState::Done(Box::new(change)),
            Err(Cancelled) => ComparisonState::Cancelled,
        };
    }

    pub(super) fn record(
        &mut self,
        origin: FeedOrigin,
        transition: Transition,
        unfetched: usize,
        time: Timestamp,
    ) {
        let number = self.entries.last().map_or(0, |last| last.id.0 + 1);
        self.entries.push(FeedEntry {
            id: FeedId(number),
            time,
            transition,
            origin,
            comparison: ComparisonState::NotStarted,
            unfetched,
            parked: 0,
        });
        self.is_latest_dismissed = false;

        if self.entries.len() > MOST_ENTRIES {
            self.entries.remove(0);
        }
    }

    /// Notes that the latest change left this many more `steps` parked.
    pub(super) fn note_parked(&mut self, steps: usize) {
        if let Some(latest) = self.entries.last_mut() {
            latest.parked = steps;
        }
    }

    pub(super) fn dismiss_notice(&mut self) {
        self.is_latest_dismissed = true;
    }
}

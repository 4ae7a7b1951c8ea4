//! A changing model: reloads, the change feed, and the marks on changed cells.

use std::sync::Arc;

use jiff::Timestamp;

use super::{App, Marks, Screen};
use crate::access::Subject;
use crate::analysis::diff::{self, Change, Comparison};
use crate::model::{Model, lookup};
use crate::report::Tone;
use crate::session::conflict::Conflict;
use crate::source::Loaded;
use crate::source::follow::Update;
use crate::support::text;
use crate::tui::jobs::Task;
use crate::tui::widgets::rich::{muted, toned};

const FEED_LENGTH: usize = 100;

#[derive(Clone, Debug)]
pub(in crate::tui) enum Origin {
    Edit(String),
    Undo(String),
    Redo(String),
    Reload,
    Baseline,
}

pub(in crate::tui) struct FeedEntry {
    pub(in crate::tui) number: usize,
    pub(in crate::tui) time: Timestamp,
    origin: Origin,
    pub(super) before: Arc<Model>,
    pub(super) after: Arc<Model>,
    /// `None` while it is being worked out, and if that was cancelled.
    pub(in crate::tui) change: Option<Change>,
    is_cancelled: bool,
    /// Its line above the grid has been cleared away.
    pub(in crate::tui) is_dismissed: bool,
    /// Forms of the server that the effect could not cover.
    unfetched: usize,
}

impl FeedEntry {
    pub(in crate::tui) fn cause(&self) -> String {
        let found = |lead: &str| match self.change.as_ref().map(|change| &change.causes[..]) {
            None => lead.to_owned(),
            Some([]) => format!("{lead}: no difference in permissions"),
            Some([only]) => format!("{lead}: {only}"),
            Some(many) => format!(
                "{lead}: {} and {}",
                many[0],
                text::count(many.len() - 1, "more change")
            ),
        };
        match &self.origin {
            Origin::Edit(words) => format!("What-if: {words}"),
            Origin::Undo(words) => format!("Undone: {words}"),
            Origin::Redo(words) => format!("Redone: {words}"),
            Origin::Reload => found("Source changed"),
            Origin::Baseline => found("Since the baseline"),
        }
    }

    pub(in crate::tui) fn effect(&self) -> String {
        let scope = if self.unfetched > 0 {
            format!(
                " (not counting {} not yet fetched)",
                text::count(self.unfetched, "form")
            )
        } else {
            String::new()
        };
        match &self.change {
            Some(change) => format!("{}{scope}", change.effect),
            None if self.is_cancelled => "working out the effect was cancelled".to_owned(),
            None => "working out the effect…".to_owned(),
        }
    }
}

impl App {
    pub(super) fn source_update(&mut self, update: Update) {
        self.reloading = None;
        match update {
            Update::Reading(progress) => self.reloading = Some(progress),
            Update::Failed(failure) => self.failure = Some(failure),
            Update::Confirmed => (self.failure, self.read_at) = (None, self.now),
            Update::Changed(loaded) => self.apply_reload(loaded, true),
            Update::Extended(loaded) => self.apply_reload(loaded, false),
        }
    }

    /// Makes `loaded` the saved model and puts the unsaved edits back on top of it.
    pub(super) fn apply_reload(&mut self, loaded: Arc<Loaded>, is_news: bool) {
        (self.failure, self.read_at) = (None, self.now);
        let before = self.model().clone();
        if **self.history.saved() != loaded.model {
            let conflicts = self.history.rebase(Arc::new(loaded.model.clone()));
            self.report_conflicts(conflicts);
            self.follow_model(&before);
        }
        (self.loaded, self.finder) = (loaded, None);
        if !is_news {
            // What was only fetched did not change, so it must not show as gained.
            let fetched = self.history.saved().clone();
            self.marks
                .iter_mut()
                .for_each(|marks| marks.before = Arc::new(marks.before.with_forms_of(&fetched)));
        } else if !Arc::ptr_eq(&before, self.model()) && diff::differ(&before, self.model()) {
            self.record(Origin::Reload, before.clone());
            let since = format!("the change at {}", self.clock(self.now));
            self.marks = self.baseline_marks().or(Some(Marks {
                before,
                after: None,
                since,
            }));
        }
        if let Some(form) = self.awaited.take() {
            self.show_form(form, None);
        }
    }

    pub(super) fn report_conflicts(&mut self, conflicts: Vec<Conflict>) {
        if let Some(first) = conflicts.first() {
            let count = text::count(conflicts.len(), "unsaved edit");
            self.say(toned(
                Tone::Bad,
                format!("Dropped {count} that no longer fit the source (! lists them): {first}"),
            ));
        }
        self.conflicts.extend(conflicts);
    }

    /// Keeps each screen on its form, view, request and subject, as far as the new model has them.
    fn follow_model(&mut self, before: &Model) {
        let model = self.model().clone();
        if let Some(gone) = self
            .screens
            .iter()
            .position(|screen| model.forms.get(&screen.selection().form).is_none())
        {
            let name = self.screens[gone].selection().form.clone();
            self.screens.truncate(gone.max(1));
            self.jobs.cancel(Task::Page);
            if gone == 0 {
                self.show_form(model.forms.shared()[0].name.clone(), None);
            }
            self.say(muted(format!(
                "The form {name} is no longer in the sources."
            )));
        }
        for screen in &mut self.screens {
            let selection = screen.selection_mut();
            let (Some(old), Some(new)) = (
                before.forms.get(&selection.form),
                model.forms.get(&selection.form),
            ) else {
                continue;
            };
            let scenario = &mut selection.scenario;
            scenario.view = old
                .views
                .get(scenario.view.0)
                .and_then(|name| lookup::view(new, name).ok())
                .unwrap_or_default();
            if let Some(request) = scenario
                .request
                .take_if(|request| old.requests.contains(request))
            {
                scenario.request = new.requests.iter().find(|it| it.id == request.id).cloned();
            }
            if let (Screen::Grid(grid), true) =
                (screen, model.users.is_empty() && !before.users.is_empty())
            {
                grid.selection.subject =
                    Subject::stand_in(&model, new, crate::model::Grantee::PUBLIC);
            }
        }
    }

    /// Adds the step from `before` to the current model to the feed, and has its effect worked out.
    pub(super) fn record(&mut self, origin: Origin, before: Arc<Model>) {
        let (number, after) = (
            self.feed.last().map_or(0, |last| last.number + 1),
            self.model().clone(),
        );
        let (old, new, unfetched) = (before.clone(), after.clone(), self.loaded.unfetched.len());
        self.feed.push(FeedEntry {
            number,
            time: self.now,
            origin,
            before,
            after,
            change: None,
            is_cancelled: false,
            is_dismissed: false,
            unfetched,
        });
        if self.feed.len() > FEED_LENGTH {
            self.jobs.cancel(Task::Effect(self.feed.remove(0).number));
        }
        let compare = move |progress: &_| Comparison::new(&old, &new).change(progress);
        self.jobs
            .start(Task::Effect(number), compare, move |app, change| {
                if let Some(entry) = app.feed.iter_mut().find(|entry| entry.number == number) {
                    (entry.is_cancelled, entry.change) = (change.is_err(), change.ok());
                }
            });
    }

    fn baseline_marks(&self) -> Option<Marks> {
        self.baseline.as_ref().map(|(_, model)| Marks {
            before: model.clone(),
            after: None,
            since: "the baseline".to_owned(),
        })
    }

    pub(super) fn compare_with_baseline(&mut self) {
        self.marks = self.baseline_marks();
        if let Some(marks) = &self.marks {
            self.record(Origin::Baseline, marks.before.clone());
        }
    }

    /// After an edit, the marks show all that the unsaved edits do together.
    pub(super) fn mark_edits(&mut self) {
        let before = self.history.saved().clone();
        let of_edits = (!self.history.steps().is_empty()).then(|| Marks {
            before,
            after: None,
            since: "the edits".to_owned(),
        });
        self.marks = self.baseline_marks().or(of_edits);
    }

    /// Esc on the plain grid: stops whatever is still being worked out, or else clears the marks.
    pub(super) fn clear_marks(&mut self) {
        let mut working = self
            .jobs
            .running()
            .filter(|(task, _)| matches!(task, Task::Effect(_)))
            .peekable();
        if working.peek().is_some() {
            return working.for_each(|(_, progress)| progress.cancel());
        }
        drop(working);
        if self.jobs.cancel(Task::Fixes) {
            self.why.fixes = Some(Vec::new());
        }
        self.feed
            .last_mut()
            .into_iter()
            .for_each(|last| last.is_dismissed = true);
        self.marks = self.baseline_marks();
    }
}

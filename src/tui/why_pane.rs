//! The Why pane's state: the explanation and the fixes for what is under the cursor.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::action::Motion;
use super::clock::Clock;
use super::jobs::{JobResult, Jobs, Task};
use super::selection::{Focus, Selection, Topic};
use super::widgets::rich::{Rich, muted, toned};
use super::widgets::why::WhyText;
use crate::access::Cell;
use crate::access::explain::{self, Explanation};
use crate::analysis::fixes::{self, Fix, FixGoal};
use crate::model::{Form, GridRow, Model};
use crate::report;
use crate::session::Session;
use crate::support::text;
use crate::tui::{layout, messages};

/// How far the search for fixes has got.
enum FixSearch {
    /// `wanted` is the fix that the user has asked to try as soon as there are any.
    Running {
        wanted: Option<usize>,
    },
    Done(Vec<Fix>),
}

/// The goal that the fixes are for, and the model in which they were searched.
struct FixQuestion {
    goal: FixGoal,
    model: Arc<Model>,
}

/// What the Why pane says, and how far it is scrolled.
pub(crate) struct WhyPane {
    explanation: Option<Explanation>,
    /// What the cell was, if it is marked as changed.
    before: Option<Rich>,
    question: Option<FixQuestion>,
    search: FixSearch,
    can_try_fixes: bool,
    /// How many lines are scrolled away.
    top: usize,
}

impl WhyPane {
    pub(crate) fn new(can_try_fixes: bool) -> Self {
        Self {
            explanation: None,
            before: None,
            question: None,
            search: FixSearch::Done(Vec::new()),
            can_try_fixes,
            top: 0,
        }
    }

    /// Explains `focus`. If that is another cell or another model than before, starts a search for
    /// its fixes.
    pub(crate) fn refresh(
        &mut self,
        focus: &Focus,
        session: &Session,
        clock: &Clock,
        jobs: &mut Jobs,
    ) {
        let model = session.model();
        self.explanation = explain_focus(focus, model);
        self.before = describe_marked_change(focus, session, clock);

        let goal = fix_goal(focus, model);
        if let Some(asked) = &self.question
            && Arc::ptr_eq(&asked.model, model)
            && goal.as_ref() == Some(&asked.goal)
        {
            return;
        }

        jobs.cancel(Task::Fixes);
        self.search = FixSearch::Done(Vec::new());
        self.question = None;
        if let Some(goal) = goal {
            self.search_fixes(goal, model.clone(), jobs);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.explanation.is_none()
    }

    /// `None` while they are being searched.
    pub(crate) fn fixes(&self) -> Option<&[Fix]> {
        match &self.search {
            FixSearch::Running { .. } => None,
            FixSearch::Done(fixes) => Some(fixes),
        }
    }

    /// Notes that the fix at `position` is to be tried when the running search ends. That is
    /// forgotten if the cursor moves or the model changes first.
    pub(crate) fn want_fix(&mut self, position: usize) {
        if let FixSearch::Running { wanted } = &mut self.search {
            *wanted = Some(position);
        }
    }

    /// Takes the result of the search. Returns the position of a fix that is waiting to be tried.
    pub(crate) fn show_fixes(&mut self, fixes: Vec<Fix>) -> Option<usize> {
        match std::mem::replace(&mut self.search, FixSearch::Done(fixes)) {
            FixSearch::Running { wanted } => wanted,
            FixSearch::Done(_) => None,
        }
    }

    pub(crate) fn cancel_search(&mut self, jobs: &mut Jobs) {
        if jobs.cancel(Task::Fixes) {
            self.search = FixSearch::Done(Vec::new());
        }
    }

    pub(crate) fn text(&self) -> Option<WhyText<'_>> {
        Some(WhyText {
            explanation: self.explanation.as_ref()?,
            fixes: self.fixes().unwrap_or_default(),
            can_try_fixes: self.can_try_fixes,
            before: self.before.as_ref(),
        })
    }

    /// The explanation and its fixes as plain text, for the clipboard.
    pub(crate) fn clipboard_text(&self, session: &Session) -> Option<String> {
        let explanation = self.explanation.as_ref()?;
        let warning = if session.has_unsaved_edits() {
            "WHAT-IF, with unsaved edits:\n"
        } else {
            ""
        };
        let form = text::safe(&explanation.form);
        let body = report::explain::plain_text(explanation, self.fixes().unwrap_or_default());
        Some(format!("{warning}{form}: {body}"))
    }

    pub(crate) fn top(&self) -> usize {
        self.top
    }

    /// This may scroll past the end. [`fit`](Self::fit) takes that back.
    pub(crate) fn scroll(&mut self, motion: Motion, pane: Rect) {
        let page = usize::from(layout::inside(pane).height);
        self.top = match motion {
            Motion::Up => self.top.saturating_sub(1),
            Motion::Down => self.top.saturating_add(1),
            Motion::PageUp => self.top.saturating_sub(page),
            Motion::PageDown => self.top.saturating_add(page),
            Motion::First => 0,
            Motion::Last => usize::MAX,
            _ => return,
        };
    }

    pub(crate) fn scroll_to_top(&mut self) {
        self.top = 0;
    }

    /// Scrolls back as far as it takes to fill `pane`.
    pub(crate) fn fit(&mut self, pane: Rect) {
        let area = layout::padded(pane);
        let lines = match self.text() {
            Some(text) => text.in_full(area.width.into()).len(),
            None => 0,
        };
        self.top = self.top.min(lines.saturating_sub(area.height.into()));
    }

    fn search_fixes(&mut self, goal: FixGoal, model: Arc<Model>, jobs: &mut Jobs) {
        self.question = Some(FixQuestion {
            goal: goal.clone(),
            model: model.clone(),
        });
        if goal.is_unmet(&model) {
            self.search = FixSearch::Running { wanted: None };
            jobs.start(Task::Fixes, move |progress| {
                JobResult::Fixes(fixes::find(&model, &goal, progress))
            });
        }
    }
}

fn explain_focus(focus: &Focus, model: &Model) -> Option<Explanation> {
    let topic = focus.topic.as_ref()?;
    let form = focus.selection.form_in(model);
    let scenario = focus.selection.scenario(form);
    let subject = focus.selection.subject.resolve(model);

    explain::with_explainer(model, form, &scenario, &subject, |explainer| {
        let workflow = &explainer.model().workflow;
        match topic {
            Topic::Row(row) => Some(explainer.row(*row)),
            Topic::Link(name) => Some(explainer.link(workflow.links().get(name)?)),
            Topic::Guide(name) => Some(explainer.guide(workflow.guides.get(name)?)),
        }
    })
}

/// Only a form or a field has fixes.
fn fix_goal(focus: &Focus, model: &Model) -> Option<FixGoal> {
    let selection = &focus.selection;
    Some(FixGoal {
        row: focus.row()?,
        subject: selection.subject.resolve(model),
        form: selection.form.clone(),
        scenario: selection.scenario(selection.form_in(model)),
        need: None,
    })
}

/// As in `Before the edits: no access`, if the cell under the cursor is marked.
fn describe_marked_change(focus: &Focus, session: &Session, clock: &Clock) -> Option<Rich> {
    let marks = session.marks()?;
    let row = focus.row()?;
    let selection = &focus.selection;
    let form = selection.form_in(session.model());

    let before = cell_in(&marks.before, selection, form, row);
    let after = cell_in(marks.after_or(session.model()), selection, form, row);
    if before == after {
        return None;
    }

    let since = messages::marked_since(marks.since, clock);
    let word = match before {
        Cell::None => "no access",
        _ => before.word(),
    };
    Some(muted(format!("Before {since}: ")).then(toned(before.into(), word)))
}

/// One cell in `model`, which may be older than the one that `current_form` is from.
fn cell_in(model: &Model, selection: &Selection, current_form: &Form, row: GridRow) -> Cell {
    let Some(form) = model.forms.get(&selection.form) else {
        return Cell::None;
    };
    if row != GridRow::Form && row.field(form).is_none() {
        return Cell::None;
    }
    let scenario = selection.scenario_across(current_form, form);
    let subject = selection.subject.resolve(model);
    explain::with_explainer(model, form, &scenario, &subject, |explainer| {
        explainer.cell(row)
    })
}

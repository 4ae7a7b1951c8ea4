//! The Why pane's state: the explanation and the fixes for what is under the cursor.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::action::Motion;
use super::clock::Clock;
use super::fix_search::{self, FixAim, FoundFixes};
use super::jobs::{JobResult, Jobs, Task};
use super::navigator::Navigator;
use super::reported_error::ErrorCell;
use super::screens::overview::sentence;
use super::selection::{Focus, Selection};
use super::why_question::WhyQuestion;
use super::widgets::rich::{Rich, muted, plain, toned};
use super::widgets::why::WhyText;
use crate::access::explain::{self, Explanation};
use crate::access::{Cell, Operation, Perspective};
use crate::analysis::complaint::{self, Diagnosis, OtherCause};
use crate::analysis::fixes::{Fix, FixGoal};
use crate::model::{Form, GridRow, Level, Model};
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
    Done(FoundFixes),
}

/// The goal that the fixes are for, and the model in which they were searched.
struct FixQuestion {
    goal: FixGoal,
    aim: FixAim,
    model: Arc<Model>,
}

/// What the Why pane says, and how far it is scrolled.
pub(crate) struct WhyPane {
    explanation: Option<Explanation>,
    /// The numbers of the whole server's cell, in words.
    counts: Option<String>,
    /// Those words, and what the cell was if it is marked as changed.
    note: Option<Rich>,
    /// The pasted error that led to the cell, for as long as the cursor stays there.
    error: Option<ErrorCell>,
    diagnosis: Option<Diagnosis>,
    /// What else can stop the subject, if the answer is yes.
    other_causes: Vec<OtherCause>,
    aim: FixAim,
    /// Whether what is under the cursor is of a kind that has fixes.
    has_fixable_topic: bool,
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
            counts: None,
            note: None,
            error: None,
            diagnosis: None,
            other_causes: Vec::new(),
            aim: FixAim::GiveMore,
            has_fixable_topic: false,
            question: None,
            search: FixSearch::Done(FoundFixes::default()),
            can_try_fixes,
            top: 0,
        }
    }

    /// Explains what is under the cursor. If that is another cell or another model than
    /// before, starts a search for its fixes.
    pub(crate) fn refresh(
        &mut self,
        navigator: &Navigator,
        session: &Session,
        clock: &Clock,
        jobs: &mut Jobs,
    ) {
        let model = session.model();
        let screen = navigator.screen();
        let mut focus = screen.focus();
        if screen.as_overview().is_some() {
            // Its numbers are what any client gets, whichever perspective the grids are in.
            focus.selection.perspective = Perspective::Api;
        }
        let focus = &focus;
        self.error.take_if(|error| !error.is_at(focus));
        let lead = self.error.as_ref().map(|error| error.lead);
        let question = WhyQuestion::new(focus, lead, model);

        self.explanation = question.explain();
        self.note = describe_marked_change(focus, session, clock);
        self.counts = screen.as_overview().and_then(sentence::describe);
        if let Some(counts) = &self.counts {
            let change = self.note.take().unwrap_or_default();
            self.note = Some(plain(format!("{counts} ")).then(change));
        }
        self.diagnosis = self.error.as_ref().map(|error| error.diagnosis(model));
        self.other_causes = match &self.explanation {
            Some(explanation) if self.is_yes(explanation) => {
                complaint::other_causes(model, question.form, &question.subject, explanation)
            }
            _ => Vec::new(),
        };

        let mut goal = question.fix_goal().filter(|_| navigator.wants_fixes());
        self.has_fixable_topic = goal.is_some();
        // No grant helps against an error that workflow raises.
        if self.aim == FixAim::GiveMore && lead.is_some_and(|lead| lead.need.is_none()) {
            goal = None;
        }
        if let Some(asked) = &self.question
            && Arc::ptr_eq(&asked.model, model)
            && asked.aim == self.aim
            && goal.as_ref() == Some(&asked.goal)
        {
            return;
        }

        jobs.cancel(Task::Fixes);
        self.search = FixSearch::Done(FoundFixes::default());
        self.question = None;
        if let Some(goal) = goal {
            self.search_fixes(goal, model.clone(), jobs);
        }
    }

    /// The lines of a note that has no explanation to go with.
    pub(crate) fn lone_note(&self, width: usize) -> Vec<Rich> {
        match &self.note {
            Some(note) if self.is_empty() => note.wrapped(width),
            _ => Vec::new(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.explanation.is_none()
    }

    /// Says what raises the error, with the fixes for it, while the cursor is on its cell.
    pub(crate) fn show_error(&mut self, cell: ErrorCell) {
        self.error = Some(cell);
        self.aim = FixAim::GiveMore;
    }

    pub(crate) fn aim(&self) -> FixAim {
        self.aim
    }

    pub(crate) fn can_change_aim(&self) -> bool {
        self.has_fixable_topic || self.aim != FixAim::GiveMore
    }

    /// Leaving View is a step of its own only where there is a Change to take away.
    pub(crate) fn next_aim(&self) -> FixAim {
        match self.aim {
            FixAim::GiveMore => FixAim::TakeAllAway,
            FixAim::TakeAllAway if self.may_change_existing() => FixAim::LeaveView,
            FixAim::TakeAllAway | FixAim::LeaveView => FixAim::GiveMore,
        }
    }

    pub(crate) fn take_next_aim(&mut self) {
        self.aim = self.next_aim();
    }

    /// `None` while they are being searched.
    pub(crate) fn fixes(&self) -> Option<&[Fix]> {
        Some(&self.found()?.fixes)
    }

    /// Notes that the fix at `position` is to be tried when the running search ends. That is
    /// forgotten if the cursor moves or the model changes first.
    pub(crate) fn want_fix(&mut self, position: usize) {
        if let FixSearch::Running { wanted } = &mut self.search {
            *wanted = Some(position);
        }
    }

    /// Takes the result of the search. Returns the position of a fix that is waiting to be tried.
    pub(crate) fn show_fixes(&mut self, fixes: FoundFixes) -> Option<usize> {
        match std::mem::replace(&mut self.search, FixSearch::Done(fixes)) {
            FixSearch::Running { wanted } => wanted,
            FixSearch::Done(_) => None,
        }
    }

    /// Stops the search and aims at giving. Returns whether the user could see either happen.
    pub(crate) fn reset_fixes(&mut self, jobs: &mut Jobs) -> bool {
        let progress = jobs.progress(Task::Fixes);
        let was_in_header = progress.is_some_and(|progress| progress.percent() > 0);
        if jobs.cancel(Task::Fixes) {
            self.search = FixSearch::Done(FoundFixes::default());
        }
        let old_aim = std::mem::replace(&mut self.aim, FixAim::GiveMore);
        was_in_header || old_aim != FixAim::GiveMore
    }

    pub(crate) fn text(&self) -> Option<WhyText<'_>> {
        Some(WhyText {
            explanation: self.explanation.as_ref()?,
            diagnosis: self.diagnosis.as_ref(),
            is_field_guessed: self
                .error
                .as_ref()
                .is_some_and(|error| error.is_field_guessed),
            fixes: self.fixes().unwrap_or_default(),
            advice: self.advice(),
            other_causes: &self.other_causes,
            aim: self.aim,
            can_try_fixes: self.can_try_fixes,
            before: self.note.as_ref(),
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

        let mut copied = warning.to_owned();
        if let Some(diagnosis) = &self.diagnosis {
            copied += &format!("{}\n", text::safe(&diagnosis.sentence));
        }
        copied += &format!("{form}: {body}");
        if let Some(counts) = &self.counts {
            copied += &format!("\n{}\n", text::safe(counts));
        }
        for advice in self.advice() {
            copied += &format!("\nAdvice: {}\n", text::safe(advice));
        }
        Some(copied)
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

    fn found(&self) -> Option<&FoundFixes> {
        match &self.search {
            FixSearch::Running { .. } => None,
            FixSearch::Done(found) => Some(found),
        }
    }

    fn advice(&self) -> &[String] {
        self.found().map_or(&[], |found| &found.advice)
    }

    /// Whether nothing in the model stops a subject who is meant to have the access.
    fn is_yes(&self, explanation: &Explanation) -> bool {
        if self.aim != FixAim::GiveMore {
            return false;
        }
        match &self.diagnosis {
            Some(diagnosis) => !diagnosis.is_found,
            None => explanation.answer.up_to > Level::None,
        }
    }

    fn may_change_existing(&self) -> bool {
        let (Some(explanation), Some(asked)) = (&self.explanation, &self.question) else {
            return false;
        };
        explanation.answer.up_to == Level::Change
            && asked.goal.scenario.operation == Operation::Existing
    }

    fn search_fixes(&mut self, goal: FixGoal, model: Arc<Model>, jobs: &mut Jobs) {
        let aim = self.aim;
        self.question = Some(FixQuestion {
            goal: goal.clone(),
            aim,
            model: model.clone(),
        });
        if self.may_find_something(&goal, &model) {
            self.search = FixSearch::Running { wanted: None };
            jobs.start(Task::Fixes, move |progress| {
                JobResult::Fixes(fix_search::find(&model, goal, aim, progress))
            });
        }
    }

    /// A quick test that spares most cells a job. What a subject lacks on a whole form takes the job
    /// to tell, and what only the screen takes away has advice but no fix.
    fn may_find_something(&self, goal: &FixGoal, model: &Model) -> bool {
        let explanation = self.explanation.as_ref();
        self.aim != FixAim::GiveMore
            || goal.row == GridRow::Form
            || explanation.is_some_and(|explanation| !explanation.on_screen.checks.is_empty())
            || goal.is_unmet(model)
    }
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

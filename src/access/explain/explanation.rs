//! An answer for one subject, with everything that it follows from.

use super::on_screen::OnScreen;
use super::set_fields::AssignmentVerdict;
use crate::access::context::SubjectContext;
use crate::access::gates::check::Check;
use crate::access::gates::submit;
use crate::access::reasons::Assumption;
use crate::access::scenario::Perspective;
use crate::access::screen::refusal_words::{ExplainedRefusal, RefusalKind, Refused};
use crate::access::sets::Answer;
use crate::model::{ErrorNumber, FieldId, Level, Name};
use crate::support::OrderedSet;

/// What a server says of a new request that lacks a value for a required field.
const REQUIRED_FIELD_ERRORS: [ErrorNumber; 2] = [ErrorNumber(307), ErrorNumber(326)];

/// What an explanation is about, on its form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Explained {
    Form,
    Field(FieldId, Name),
    Link(Name),
    Guide(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) subject: Name,
    pub(crate) form: Name,
    pub(crate) topic: Explained,
    /// What the answer, the summary and the checks are about.
    pub(crate) perspective: Perspective,
    pub(crate) answer: Answer,
    /// The most that anybody can have. It is View for what holds no data, and for a yes or no.
    pub(crate) ceiling: Level,
    /// One sentence that gives the answer and its cause.
    pub(crate) summary: String,
    /// Every gate, and not only the first that fails.
    pub(crate) checks: Vec<Check>,
    /// The screen answer, whatever the perspective.
    pub(crate) on_screen: OnScreen,
    /// The errors that workflow raises for the subject, or may.
    pub(crate) refusals: Vec<ExplainedRefusal>,
    /// Sentences on what the subject runs into although no level shows it, such as a button's error.
    pub(crate) warnings: Vec<String>,
    /// An active link's Set Fields values.
    pub(crate) assignments: Vec<AssignmentVerdict>,
    /// The assumptions that belong to no single check.
    pub(super) other_assumptions: Vec<Assumption>,
}

impl Explanation {
    /// An explanation whose answer is the lowest that `checks` allow. It has no summary yet.
    pub(super) fn new(
        context: &SubjectContext,
        topic: Explained,
        ceiling: Level,
        checks: Vec<Check>,
    ) -> Self {
        let mut answer = Answer::exactly(ceiling);
        for check in &checks {
            answer = answer.lowest(check.allowed());
        }
        Self {
            subject: context.subject().label().into(),
            form: context.form().name.clone(),
            topic,
            perspective: Perspective::Permissions,
            answer,
            on_screen: OnScreen::unchanged(answer),
            refusals: Vec::new(),
            warnings: Vec::new(),
            ceiling,
            summary: String::new(),
            checks,
            assignments: Vec::new(),
            other_assumptions: Assumption::doubts_about(context.form()),
        }
    }

    /// Words the screen answer. The answer must still be that of the permissions, as `summary` is.
    pub(super) fn summarize_screen(&mut self, context: &SubjectContext, summary: &str) {
        self.on_screen.summarize(context, self.answer, summary);
    }

    /// The screen's own checks, if they take something away and are not among the answer's.
    pub(crate) fn further_checks(&self) -> &[Check] {
        if self.perspective == Perspective::Screen || self.on_screen.shortfall.is_none() {
            return &[];
        }
        &self.on_screen.checks
    }

    /// The checks that are likely to end in `error`, the screen's among them. On submitting a form,
    /// a required field that the subject cannot set also ends in 307 or 326, by staying empty.
    pub(crate) fn checks_raising(&self, error: ErrorNumber) -> Vec<&Check> {
        let is_about_empty_fields =
            self.topic == Explained::Form && REQUIRED_FIELD_ERRORS.contains(&error);

        let mut raising = Vec::new();
        for check in self.checks.iter().chain(self.further_checks()) {
            let stays_empty = check.gate == submit::NAME && check.allowed().up_to < Level::Change;
            if check.errors.contains(&error) || (is_about_empty_fields && stays_empty) {
                raising.push(check);
            }
        }
        raising
    }

    /// The sentences that have to follow the summary wherever it is shown.
    pub(crate) fn remarks(&self) -> Vec<&str> {
        let mut remarks = Vec::new();
        if self.perspective != Perspective::Screen {
            remarks.extend(self.on_screen.shortfall.as_deref());
        }
        remarks.extend(self.warnings.iter().map(String::as_str));
        remarks
    }

    /// The errors that may come but need not, each kind under its heading. A save matters only to
    /// someone who may change something, and an API client meets no link.
    pub(crate) fn open_refusals(&self) -> Vec<(&'static str, Vec<&ExplainedRefusal>)> {
        let is_api = self.perspective == Perspective::Api;
        let up_to = if is_api {
            self.answer.up_to
        } else {
            self.on_screen.answer.up_to
        };

        let mut kinds = Vec::new();
        for (refuses, needed, heading) in [
            (
                Refused::Opening,
                Level::View,
                "Opening the form can raise an error",
            ),
            (Refused::Action, Level::View, "Using it can raise an error"),
            (Refused::Save, Level::Change, "A save can still be refused"),
        ] {
            let mut refusals = Vec::new();
            for refusal in &self.refusals {
                let applies = if is_api {
                    refusal.kind == RefusalKind::Filter && !refusal.is_certain
                } else {
                    !refusal.is_certain
                };
                if refusal.refuses == refuses && applies {
                    refusals.push(refusal);
                }
            }
            if up_to >= needed && !refusals.is_empty() {
                kinds.push((heading, refusals));
            }
        }
        kinds
    }

    /// What the screen answer could not consider, where that bears on this explanation.
    pub(crate) fn screen_limits(&self) -> &[String] {
        if self.perspective == Perspective::Api
            || self.answer.up_to == Level::None && self.on_screen.shortfall.is_none()
        {
            return &[];
        }
        &self.on_screen.limits
    }

    /// The screen answer in a paragraph that can stand alone.
    pub(crate) fn screen_summary(&self) -> String {
        let on_screen = &self.on_screen;
        let mut sentences = vec![&on_screen.summary];
        sentences.extend(&self.warnings);
        sentences.extend(&on_screen.limits);
        let sentences: Vec<&str> = sentences.into_iter().map(String::as_str).collect();
        sentences.join(" ")
    }

    /// Everything that this answer rests on, each thing once.
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        // Gaps come first, since a small pane has room for only one.
        let mut all = OrderedSet::default();
        let others = self.other_assumptions.iter();
        all.extend(others.filter(|other| matches!(other, Assumption::Gap(_))));

        for check in self.checks.iter().chain(self.further_checks()) {
            all.extend(&check.assumptions);
        }
        all.extend(&self.other_assumptions);
        all.into_iter().cloned().collect()
    }
}

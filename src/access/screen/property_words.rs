//! Why a field is hidden or locked for one subject, or is not, in words.

use std::ptr;

use super::circumstances::{Circumstances, link_names};
use super::effect::{ActionRun, Branch};
use super::form_screen::FormScreen;
use super::moment::{Moment, is_later, opening_triggers};
use super::property::{PropertyHistory, Restriction};
use super::workflow_run::later_trigger;
use crate::access::context::Names;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::Assumption;
use crate::model::{ActiveLink, DisplayAccess, Field, FieldKind, ViewIndex, WorkflowAction};
use crate::support::{OrderedSet, text};

/// Real forms have dozens of links on one field. This many of a kind are named, and the rest counted.
const MOST_NAMED: usize = 2;

/// The account of one restriction on one field.
#[derive(Default)]
pub(crate) struct PropertyWords {
    /// What decides whether the restriction is there, in the order in which it happens.
    pub(crate) clauses: Vec<String>,
    /// The links that would lift the restriction, and why they do not.
    pub(crate) near_misses: Vec<String>,
    pub(crate) assumptions: Vec<Assumption>,
}

/// Words the restrictions on one field or container.
pub(crate) struct PropertyNarrator<'s, 'a> {
    pub(crate) screen: &'s FormScreen<'a>,
    pub(crate) names: Names<'a>,
    pub(crate) field: &'a Field,
    /// What the first clause calls the field. The others say "it".
    pub(crate) called: &'s str,
}

impl<'a> PropertyNarrator<'_, 'a> {
    pub(crate) fn words(&self, restriction: Restriction) -> PropertyWords {
        let mut words = PropertyWords::default();
        let Some(history) = self.screen.history(self.field, restriction) else {
            words.clauses.push(self.not_on_view());
            return words;
        };

        if history.is_on_view && history.at_opening.may_do_nothing.contains(ONLY_SUBJECT) {
            words.clauses.push(self.by_view(restriction));
        }
        let unrestricted = history.unrestricted();
        let is_never_restricted = unrestricted.surely.contains(ONLY_SUBJECT);
        if is_never_restricted && !history.is_on_view {
            return words;
        }

        // Links that only confirm what the view says would bury the ones that matter.
        let mut at_opening: Vec<&ActionRun> = history.at_opening.runs.iter().collect();
        let view_may_decide = history.at_opening.may_do_nothing.contains(ONLY_SUBJECT);
        let differs_from_view = |run: &&ActionRun| history.imposes(run) != history.is_on_view;
        if view_may_decide && at_opening.len() > MOST_NAMED {
            at_opening.retain(differs_from_view);
        } else if view_may_decide {
            let first_change = at_opening.iter().position(differs_from_view);
            at_opening.drain(..first_change.unwrap_or(at_opening.len()));
        }
        if at_opening.len() > 1 {
            words.assumptions.push(Assumption::LastChangeWins);
        }
        self.add_runs(&mut words, restriction, &at_opening);

        if !is_never_restricted {
            let mut lifting: Vec<&ActionRun> = history.later.runs.iter().collect();
            lifting.retain(|run| !history.imposes(run));
            lifting.retain(|run| {
                !at_opening
                    .iter()
                    .any(|told| ptr::eq(told.action, run.action))
            });
            self.add_runs(&mut words, restriction, &lifting);
        }
        if !unrestricted.maybe_ever.contains(ONLY_SUBJECT) {
            self.add_near_misses(&mut words, &history);
        }
        words
    }

    fn not_on_view(&self) -> String {
        let form = self.screen.form();
        let mut others = Vec::new();
        for (view, name) in form.views.iter().enumerate() {
            if self.field.display.on(ViewIndex(view)).is_some() {
                others.push(name);
            }
        }
        if others.is_empty() {
            return format!("{} is on no view", self.called);
        }
        let others = text::some(&others, MOST_NAMED);
        format!(
            "{} is not on {}, only on {others}",
            self.called,
            view_words(self.screen)
        )
    }

    fn by_view(&self, restriction: Restriction) -> String {
        let properties = self.field.display.on(self.screen.view());
        let access = properties.map(|properties| properties.access);
        let (verb, rest) = verb(restriction, true, access);
        format!("{} {verb}s {}{rest}", view_words(self.screen), self.called)
    }

    fn add_runs(
        &self,
        words: &mut PropertyWords,
        restriction: Restriction,
        runs: &[&ActionRun<'a>],
    ) {
        let conditions = &self.screen.workflow.conditions;
        // The last ones have the last word.
        let unnamed = runs.len().saturating_sub(MOST_NAMED);
        for run in &runs[unnamed..] {
            let circumstances = Circumstances::of_path(conditions, self.names, &run.path);
            let object = if words.clauses.is_empty() {
                self.called
            } else {
                "it"
            };
            let (verb, rest) = verb_of(restriction, run.action);
            let link = link_names(&run.path);
            let ending = circumstances.ending() + &self.out_of_reach(run);

            let is_explained =
                run.surely.contains(ONLY_SUBJECT) || circumstances.explain_the_doubt();
            let clause = if is_explained {
                format!("{link} {verb}s {object}{rest}{ending}")
            } else {
                format!("{link} may {verb} {object}{rest}{ending}")
            };
            if !words.clauses.contains(&clause) {
                words.clauses.push(clause);
            }
            words.assumptions.extend(circumstances.assumptions);
        }
        if unnamed > 0 {
            words.clauses.push(format!(
                "{} may change it too",
                text::count(unnamed, "other action")
            ));
        }
    }

    /// A link counts even if the screen keeps the subject from what fires it, so that has to be said.
    fn out_of_reach(&self, run: &ActionRun) -> String {
        let Some(first) = run
            .path
            .last()
            .filter(|first| first.moment == Moment::Later)
        else {
            return String::new();
        };
        let mut names = Vec::new();
        for &id in &first.link.fields {
            match self.screen.form().field(id) {
                Some(field) if !self.is_usable(field) => names.push(&field.name),
                _ => return String::new(),
            }
        }
        if names.is_empty() {
            return String::new();
        }
        format!(
            ", but {} cannot use {} here",
            self.names.who(),
            text::join(names, "or")
        )
    }

    fn is_usable(&self, field: &Field) -> bool {
        let is_disabled =
            field.kind == FieldKind::Button && self.screen.unlocked(field).maybe_ever.is_empty();
        !is_disabled && !self.screen.shown(field).maybe_ever.is_empty()
    }

    fn add_near_misses(&self, words: &mut PropertyWords, history: &PropertyHistory) {
        let restriction = history.restriction;
        let links = &self.screen.workflow.links;
        let mut near_misses = OrderedSet::default();
        for &index in links.having(restriction.changes_to(self.field.id)) {
            let link = links.get(index);
            for branch in Branch::BOTH {
                let mut actions = branch.actions(&link.execution).iter();
                if let Some(action) = actions.find(|action| self.lifts(restriction, action))
                    && let Some(why_not) = self.why_not(link, branch, &mut words.assumptions)
                {
                    let (verb, rest) = verb_of(restriction, action);
                    near_misses.insert(format!(
                        "{} would {verb} it{rest}, but {why_not}",
                        link.name
                    ));
                }
            }
            if near_misses.len() >= MOST_NAMED {
                break;
            }
        }
        words.near_misses.extend(near_misses);
    }

    fn lifts(&self, restriction: Restriction, action: &WorkflowAction) -> bool {
        restriction
            .changes_to(self.field.id)
            .includes(action, self.names.model)
            && restriction.is_imposed_by(action) == Some(false)
    }

    /// Why `branch` never runs for the subject, if the link itself is the reason.
    fn why_not(
        &self,
        link: &'a ActiveLink,
        branch: Branch,
        assumptions: &mut Vec<Assumption>,
    ) -> Option<String> {
        let conditions = &self.screen.workflow.conditions;
        if conditions.runs(link).of(ONLY_SUBJECT) == Some(false) {
            return Some(format!("does not run for {}", self.names.who()));
        }

        let execution = &link.execution;
        let mut at_opening = opening_triggers(conditions.operation).into_iter();
        let trigger =
            later_trigger(link).or(at_opening.rfind(|&trigger| execution.fires_on(trigger)));
        let moment = match trigger {
            Some(trigger) if !is_later(trigger) => Moment::of_link(execution, trigger),
            _ => Moment::Later,
        };
        let holds = conditions.run_if(execution.run_if.as_ref(), moment);
        if execution.run_if.is_none() || branch.is_taken(&holds).of(ONLY_SUBJECT) != Some(false) {
            return None;
        }
        let circumstances =
            Circumstances::of_branch(conditions, self.names, execution, branch, moment);
        assumptions.extend(circumstances.assumptions.iter().cloned());
        Some(circumstances.facts())
    }
}

/// `the view Desk`, or `the view` where the sources name none.
pub(crate) fn view_words(screen: &FormScreen) -> String {
    match screen.form().views.get(screen.view().0) {
        Some(name) => format!("the view {name}"),
        None => "the view".to_owned(),
    }
}

fn verb_of(restriction: Restriction, action: &WorkflowAction) -> (&'static str, &'static str) {
    let access = match action {
        WorkflowAction::ChangeField(change) => change.access,
        _ => None,
    };
    verb(
        restriction,
        restriction.is_imposed_by(action) == Some(true),
        access,
    )
}

/// A verb, and what follows its object.
fn verb(
    restriction: Restriction,
    imposes: bool,
    access: Option<DisplayAccess>,
) -> (&'static str, &'static str) {
    match (restriction, access) {
        (Restriction::Hidden, _) if imposes => ("hide", ""),
        (Restriction::Hidden, _) => ("show", ""),
        (Restriction::Locked, Some(DisplayAccess::ReadOnly)) => ("make", " read-only"),
        (Restriction::Locked, Some(DisplayAccess::Disabled)) => ("disable", ""),
        (Restriction::Locked, _) => ("unlock", ""),
    }
}

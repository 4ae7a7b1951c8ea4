//! Who loses what by a set of edits, and who gains.

use super::candidates::is_personal;
use super::objects::{ChangedObjects, Direction};
use super::requests::RequestComparison;
use crate::access::{Population, Subject};
use crate::analysis::diff::{Comparison, Impact};
use crate::analysis::fixes::FixGoal;
use crate::edit::{self, Edit};
use crate::model::{Catalog, Model, Name, User};
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;

/// Up to this many subjects are named, and the rest are counted.
const MOST_NAMED: usize = 3;

/// What a set of edits does to some of the subjects.
#[derive(Default)]
pub(super) struct PartialEffect {
    gain_clause: Option<String>,
    loss_clause: Option<String>,
    /// What qualifies a claim that nothing is lost.
    unknown_clause: Option<String>,
    /// How many of them lose something, not counting the subject of the goal.
    pub(super) other_losers: usize,
    /// Each gain or loss of one subject on one object.
    pub(super) changes: usize,
    pub(super) changed_cells: usize,
}

/// What a set of edits does to everybody.
pub(super) struct RevocationEffect {
    /// This is empty for a guest or a stand-in, who is among the others.
    pub(super) on_user: PartialEffect,
    pub(super) on_others: PartialEffect,
}

impl RevocationEffect {
    /// The user and the others are compared apart, since a comparison does not keep who loses which
    /// object.
    pub(super) fn measure(
        model: &Model,
        goal: &FixGoal,
        edits: &[Edit],
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let subject = goal.subject.as_in(model);
        let Some(user) = subject.user() else {
            return Ok(Self {
                on_user: PartialEffect::default(),
                on_others: PartialEffect::measure(model, goal, edits, progress)?,
            });
        };

        let mut shared_edits = edits.to_vec();
        shared_edits.retain(|edit| !is_personal(edit));
        let on_others = if shared_edits.is_empty() {
            PartialEffect::default()
        } else {
            PartialEffect::measure(&with_disabled(model, user), goal, &shared_edits, progress)?
        };
        Ok(Self {
            on_user: PartialEffect::measure(&with_only(model, user), goal, edits, progress)?,
            on_others,
        })
    }

    pub(super) fn gives_anything(&self) -> bool {
        self.on_user.gain_clause.is_some() || self.on_others.gain_clause.is_some()
    }

    /// Gains come first, since nobody expects one of an edit that takes something away.
    pub(super) fn words(&self) -> String {
        let mut clauses = Vec::new();
        clauses.extend(self.on_user.gain_clause.clone());
        clauses.extend(self.on_others.gain_clause.clone());
        clauses.extend(self.on_others.loss_clause.clone());
        if self.on_others.other_losers == 0 {
            clauses.push("nobody else loses anything".to_owned());
            clauses.extend(self.on_others.unknown_clause.clone());
        }
        clauses.extend(self.on_user.loss_clause.clone());
        clauses.join("; ")
    }
}

impl PartialEffect {
    /// Compares all the subjects that `model` has.
    fn measure(
        model: &Model,
        goal: &FixGoal,
        edits: &[Edit],
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let edited = edit::applied(model, edits).expect("the search has applied these edits");
        let comparison = Comparison {
            operation: goal.scenario.operation,
            ..Comparison::new(model, &edited)
        };
        let impact = comparison.impact(&progress.step())?;

        let mut losses = ChangedObjects::of(&impact, Direction::Loss);
        let mut gains = ChangedObjects::of(&impact, Direction::Gain);
        if !losses.subjects.is_empty() {
            let requests = requests_only_in(model, &edited, &impact, &goal.form);
            losses.phrases.splice(0..0, requests);
        }
        if !gains.subjects.is_empty() {
            let requests = requests_only_in(&edited, model, &impact, &goal.form);
            gains.phrases.splice(0..0, requests);
        }

        let who = goal.subject.label();
        let totals = impact.totals;
        Ok(Self {
            gain_clause: gain_clause(&gains, &impact),
            loss_clause: clause(&losses, "loses", "lose"),
            unknown_clause: impact.unknown_clause(),
            other_losers: losses.subjects.iter().filter(|name| **name != who).count(),
            changes: totals.gains + totals.losses,
            changed_cells: totals.cells_gained + totals.cells_lost,
        })
    }
}

/// The requests that some user sees in `wider` alone, on the forms that `impact` is about.
fn requests_only_in(wider: &Model, narrower: &Model, impact: &Impact, asked: &Name) -> Vec<String> {
    if wider.users.is_empty() {
        return Vec::new();
    }
    let wider_users = Subject::users(wider);
    let narrower_users = Subject::users(narrower);
    let comparison = RequestComparison {
        wider: &Population::new(wider, &wider_users),
        narrower: &Population::new(narrower, &narrower_users),
    };

    let forms: Vec<&Name> = impact.forms.iter().map(|form| &form.form).collect();
    comparison.phrases(&forms, asked)
}

fn gain_clause(gains: &ChangedObjects, impact: &Impact) -> Option<String> {
    match clause(gains, "gains", "gain") {
        Some(words) => Some(format!("this also gives access: {words}")),
        None if impact.has_any_gain() => {
            Some("this may also give access that cannot be judged".to_owned())
        }
        None => None,
    }
}

/// For example `nora and quin lose all access to Text`.
fn clause(changed: &ChangedObjects, singular_verb: &str, plural_verb: &str) -> Option<String> {
    let count = changed.subjects.len();
    if count == 0 {
        return None;
    }

    let subjects = text::some_of(&changed.subjects, count, MOST_NAMED);
    let verb = text::agree(count, singular_verb, plural_verb);
    let objects = changed.phrases.join(", ");
    // Not each of them need have each of the changes.
    let shared = text::agree(count, "", " between them");
    Some(format!("{subjects}{shared} {verb} {objects}"))
}

fn with_only(model: &Model, user: &User) -> Model {
    let mut alone = model.clone();
    alone.users = Catalog::default();
    alone.users.insert(user.clone());
    alone.settings.allow_guests = false;
    alone
}

/// A disabled user has nothing to lose, and so has no part in a comparison.
fn with_disabled(model: &Model, user: &User) -> Model {
    let mut others = model.clone();
    if let Some(user) = others.users.get_mut(&user.login) {
        user.disabled = true;
    }
    others
}

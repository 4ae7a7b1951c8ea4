//! On random models, every fix does what it says, and none of the obvious ones is missed.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{advice, find};
use crate::access::explain;
use crate::access::{Operation, Perspective, Scenario, SubjectKind};
use crate::analysis::diff::Comparison;
use crate::analysis::fixes::{Fix, FixGoal};
use crate::edit::{self, Edit};
use crate::model::{Grantee, GridRow, GroupId, Level, Model, ViewIndex};
use crate::support::progress::Progress;
use crate::testing::{any_model, seeded};

/// The choices that make a question out of a random model.
#[derive(Debug)]
struct RevocationChoice {
    form: Index,
    kind: SubjectKind,
    /// It picks among the cells that have more than `at_most`.
    cell: Index,
    operation: Operation,
    on_one_request: bool,
    at_most: Level,
}

prop_compose! {
    fn any_choice()(
        form in any::<Index>(),
        kind in prop_oneof![6 => Just(SubjectKind::Users), 1 => Just(SubjectKind::Groups)],
        cell in any::<Index>(),
        operation in prop_oneof![3 => Just(Operation::Existing), 1 => Just(Operation::Submit)],
        on_one_request in prop::bool::weighted(0.3),
        at_most in prop_oneof![2 => Just(Level::None), 1 => Just(Level::View)],
    ) -> RevocationChoice {
        RevocationChoice { form, kind, cell, operation, on_one_request, at_most }
    }
}

impl RevocationChoice {
    /// This is `None` if nobody has too much of anything on the form.
    fn goal(&self, model: &Model) -> Option<FixGoal> {
        let form = self.form.get(model.forms.shared());
        let mut scenario = Scenario::of(self.operation);
        if self.on_one_request {
            scenario.request = form.requests.first().cloned();
        }
        let mut rows = vec![GridRow::Form];
        rows.extend(form.fields().iter().map(|field| GridRow::Field(field.id)));

        let mut goals = Vec::new();
        for subject in self.kind.subjects(model, form) {
            for &row in &rows {
                goals.push(FixGoal {
                    subject: subject.clone(),
                    form: form.name.clone(),
                    row,
                    scenario: scenario.clone(),
                    need: None,
                });
            }
        }
        let start = self.cell.index(goals.len());
        goals.rotate_left(start);
        goals
            .into_iter()
            .find(|goal| up_to(model, goal, &scenario) > self.at_most)
    }
}

fn up_to(model: &Model, goal: &FixGoal, scenario: &Scenario) -> Level {
    let form = model.forms.get(&goal.form).unwrap();
    let subject = goal.subject.as_in(model);
    explain::with_explainer(model, form, scenario, &subject, |explainer| {
        explainer.row(goal.row).answer.up_to
    })
}

/// Whether `edits` leave at most `at_most` on every view and, for a stored field, through the API.
fn takes_away(model: &Model, goal: &FixGoal, at_most: Level, edits: &[Edit]) -> bool {
    let edited = edit::applied(model, edits).unwrap();
    let form = edited.forms.get(&goal.form).unwrap();

    let mut scenarios = Vec::new();
    for view in 0..form.views.len().max(1) {
        scenarios.push(Scenario {
            view: ViewIndex(view),
            ..goal.scenario.clone()
        });
    }
    if goal.row.field(form).is_some_and(|field| form.stores(field)) {
        scenarios.push(Scenario {
            perspective: Perspective::Api,
            ..goal.scenario.clone()
        });
    }
    scenarios
        .iter()
        .all(|scenario| up_to(&edited, goal, scenario) <= at_most)
}

fn assert_sound(model: &Model, goal: &FixGoal, at_most: Level, fix: &Fix) {
    let summary = fix.summary();
    assert!(takes_away(model, goal, at_most, &fix.edits), "{summary}");
    for spared in 0..fix.edits.len() {
        let mut fewer = fix.edits.clone();
        fewer.remove(spared);
        assert!(!takes_away(model, goal, at_most, &fewer), "{summary}");
    }

    let edited = edit::applied(model, &fix.edits).unwrap();
    let comparison = Comparison::new(model, &edited);
    let impact = comparison.impact(&Progress::default()).unwrap();
    let says_so = fix.effect.starts_with("this also gives") || fix.effect.starts_with("this may");
    assert_eq!(says_so, impact.has_any_gain(), "{summary}: {}", fix.effect);

    let mut losers = Vec::new();
    for part in impact.parts.iter().filter(|part| !part.kind.is_gain()) {
        losers.extend(part.subjects.iter());
    }
    losers.retain(|label| *label != goal.subject.label());
    losers.sort();
    losers.dedup();
    assert_eq!(fix.other_subjects, losers.len(), "{summary}");

    for edit in &fix.edits {
        assert!(!is_forbidden(model, edit), "{summary}");
    }
}

/// Whether the edit leaves an explicit group with a grant on a form of a deployable application.
fn is_forbidden(model: &Model, edit: &Edit) -> bool {
    let Edit::FieldGrant {
        form,
        grantee: Grantee::Group(group),
        grant: Some(_),
        ..
    } = edit
    else {
        return false;
    };
    let is_deployable = model.forms.get(form).unwrap().application.is_some();
    is_deployable && *group != GroupId::PUBLIC && !group.is_row_level()
}

fn leaving_every_group(goal: &FixGoal) -> Vec<Edit> {
    let mut edits = Vec::new();
    for &group in goal.subject.listed_groups() {
        edits.push(Edit::Membership {
            login: goal.subject.label().into(),
            group,
            member: false,
        });
    }
    edits
}

fn removing_every_grant(model: &Model, goal: &FixGoal) -> Vec<Edit> {
    let form = model.forms.get(&goal.form).unwrap();
    let Some(field) = goal.row.field(form) else {
        return Vec::new();
    };

    let mut edits = Vec::new();
    for grantee in field.permissions.grantees() {
        edits.push(Edit::FieldGrant {
            form: form.name.clone(),
            field: field.id,
            grantee,
            grant: None,
        });
    }
    edits
}

#[test]
fn every_fix_takes_the_access_away_and_one_is_found_whenever_groups_or_grants_would_do() {
    let checked = Cell::new(0);
    let longest = Cell::new(0);
    proptest!(seeded(150), |(model in any_model(), choice in any_choice())| {
        let Some(goal) = choice.goal(&model) else {
            return Ok(());
        };
        let at_most = choice.at_most;
        let fixes = find(&model, &goal, at_most, &Progress::default()).unwrap();
        for fix in &fixes {
            assert_sound(&model, &goal, at_most, fix);
            checked.set(checked.get() + 1);
            longest.set(longest.get().max(fix.edits.len()));
        }

        if fixes.is_empty() {
            assert!(!takes_away(&model, &goal, at_most, &leaving_every_group(&goal)));
            assert!(!takes_away(&model, &goal, at_most, &removing_every_grant(&model, &goal)));
        }
        let advice = advice(&model, &goal, at_most).join(" ").to_lowercase();
        assert_eq!(advice.contains("no fix"), fixes.is_empty(), "{advice}");
    });
    assert!(checked.get() > 150, "only {checked:?} fixes were tried");
    assert!(longest.get() >= 3, "no fix had more than {longest:?} edits");
}

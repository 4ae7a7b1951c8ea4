//! What holds for every cell of many random models.

use std::cell::RefCell;

use proptest::proptest;

use super::oracle::{Oracle, Outlook};
use crate::access::explain::{self, Explanation, Outcome};
use crate::access::{
    Answer, Cell, Certainty, FormAccess, Operation, Population, Scenario, Subject, SubjectKind,
};
use crate::model::{Form, GridRow, Level, Model, ViewIndex};
use crate::support::Set;
use crate::testing::{any_model, seeded};

const BOTH_KINDS: [SubjectKind; 2] = [SubjectKind::Users, SubjectKind::Groups];

fn scenarios(form: &Form) -> [Scenario; 3] {
    let one_request_on_second_view = Scenario {
        request: form.requests.first().cloned(),
        view: ViewIndex(1),
        ..Scenario::default()
    };
    [
        Scenario::default(),
        one_request_on_second_view,
        Scenario::of(Operation::Submit),
    ]
}

/// Calls `check` for each form and scenario of `model`, with the subjects of `kind`.
fn each_grid(
    model: &Model,
    kind: SubjectKind,
    mut check: impl for<'a> FnMut(&FormAccess<'a>, &Scenario),
) {
    for form in model.forms.iter() {
        let subjects = kind.subjects(model, form);
        let population = Population::new(model, &subjects);
        for scenario in &scenarios(form) {
            check(&FormAccess::new(&population, form, scenario), scenario);
        }
    }
}

/// The oracles for `access` and for `up_to`.
fn oracles<'a, 'grid: 'a>(
    access: &FormAccess<'grid>,
    scenario: &'a Scenario,
    subject: &'a Subject,
) -> [Oracle<'a>; 2] {
    [Outlook::Worst, Outlook::Best].map(|outlook| Oracle {
        model: access.model(),
        form: access.form(),
        subject,
        request: scenario.request.as_ref(),
        outlook,
    })
}

/// Holds every field's cells against the oracle, and adds them to `seen`.
fn assert_cells_follow_oracle(access: &FormAccess, scenario: &Scenario, seen: &mut Set<Cell>) {
    let form = access.form();
    for field in form.fields() {
        let cells = access.field_cells(field);
        for (position, subject) in access.population().subjects.iter().enumerate() {
            let expected =
                oracles(access, scenario, subject).map(|oracle| oracle.level(field, scenario));
            let answer = cells.answers.of(position);
            assert_eq!(
                [answer.access, answer.up_to],
                expected,
                "{} on {} of {}, {scenario:?}",
                subject.label(),
                field.name,
                form.name,
            );
            seen.insert(cells.of(position));
        }
    }
}

fn assert_grids_follow_oracle(kind: SubjectKind, cases: u32) {
    let seen = RefCell::new(Set::default());
    proptest!(seeded(cases), |(model in any_model())| {
        each_grid(&model, kind, |access, scenario| {
            assert_cells_follow_oracle(access, scenario, &mut seen.borrow_mut());
        });
    });
    for cell in Cell::OF_FIELDS {
        assert!(
            seen.borrow().contains(&cell),
            "no model had a {cell:?} cell"
        );
    }
}

#[test]
fn the_grid_of_users_follows_the_rules_as_plainly_written() {
    assert_grids_follow_oracle(SubjectKind::Users, 150);
}

#[test]
fn the_grid_of_groups_and_roles_follows_the_rules_as_plainly_written() {
    assert_grids_follow_oracle(SubjectKind::Groups, 60);
}

#[test]
fn the_grid_and_the_explanation_cannot_disagree() {
    proptest!(seeded(20), |(model in any_model())| {
        for kind in BOTH_KINDS {
            each_grid(&model, kind, assert_explanations_match_grid);
        }
    });
}

fn assert_explanations_match_grid(access: &FormAccess, scenario: &Scenario) {
    let mut rows = vec![(GridRow::Form, access.form_cells())];
    for field in access.fields() {
        rows.push((GridRow::Field(field.id), access.field_cells(field)));
    }
    for (position, subject) in access.population().subjects.iter().enumerate() {
        explain::with_explainer(
            access.model(),
            access.form(),
            scenario,
            subject,
            |explainer| {
                for (row, cells) in &rows {
                    assert_explains(&explainer.row(*row), *row, cells.answers.of(position));
                }
            },
        );
    }
}

fn assert_explains(explanation: &Explanation, row: GridRow, answer: Answer) {
    let summary = &explanation.summary;
    assert_eq!(explanation.answer, answer, "{summary}");

    let is_denied = answer.up_to == Level::None;
    let denials = [
        " cannot see",
        " cannot set",
        " cannot submit",
        " cannot open",
        "Nobody can",
    ];
    let says_denied = denials.iter().any(|denial| summary.contains(denial));
    assert_eq!(says_denied, is_denied, "{summary}");

    let lacks_a_cause = summary.contains(": .") || summary.contains("only .");
    assert!(!lacks_a_cause, "{summary}");

    if row != GridRow::Form {
        let mut checks = explanation.checks.iter();
        let is_blocked = checks.any(|check| check.outcome() == Outcome::Blocked);
        assert_eq!(is_blocked, is_denied, "{summary}");
    }
}

#[test]
fn a_filter_by_level_finds_exactly_the_cells_that_show_it() {
    proptest!(seeded(40), |(model in any_model())| {
        each_grid(&model, SubjectKind::Users, |access, _| assert_having_matches_cells(access));
    });
}

fn assert_having_matches_cells(access: &FormAccess) {
    let size = access.population().size();
    for field in access.fields() {
        let cells = access.field_cells(field);
        for cell in Cell::OF_FIELDS {
            let found: Vec<usize> = cells.having(cell).members(size).collect();
            let showing: Vec<usize> = (0..size)
                .filter(|&subject| cells.of(subject) == cell)
                .collect();
            assert_eq!(found, showing, "{cell:?} on {}", field.name);
        }
    }
}

#[test]
fn a_link_runs_for_those_whom_the_rules_and_its_explanation_say() {
    let seen = RefCell::new(Set::default());
    proptest!(seeded(40), |(model in any_model())| {
        for kind in BOTH_KINDS {
            each_grid(&model, kind, |access, scenario| {
                assert_links_run_as_expected(access, scenario, &mut seen.borrow_mut());
            });
        }
    });
    assert_eq!(seen.borrow().len(), 4, "the links ran only {seen:?}");
}

fn assert_links_run_as_expected(
    access: &FormAccess,
    scenario: &Scenario,
    seen: &mut Set<Certainty>,
) {
    let model = access.model();
    for link in model.workflow.links_on(&access.form().name) {
        let running = access.runs(link);
        for (position, subject) in access.population().subjects.iter().enumerate() {
            let runs = running.of(position);
            let place = format!("{} for {}, {scenario:?}", link.name, subject.label());
            seen.insert(runs);

            let expected =
                oracles(access, scenario, subject).map(|oracle| oracle.runs(link, scenario));
            assert_eq!(
                [runs == Certainty::Always, runs > Certainty::Never],
                expected,
                "{place}"
            );

            let explained =
                explain::with_explainer(model, access.form(), scenario, subject, |explainer| {
                    let link = explainer.model().workflow.links().get(&link.name).unwrap();
                    explainer.link(link).answer
                });
            assert_eq!(explained.reaches(Level::View), runs, "{place}");
        }
    }
}

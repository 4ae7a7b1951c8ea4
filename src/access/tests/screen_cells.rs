//! Visiting the cells of many random models with screens, each with its oracles.

use std::cell::RefCell;
use std::hash::Hash;

use proptest::proptest;

use super::condition_oracle::ConditionOracle;
use super::screen_oracle::ScreenOracle;
use crate::access::appearance::Appearances;
use crate::access::{
    Answer, Answers, FormAccess, Operation, Perspective, Population, Scenario, SubjectKind,
    SubjectSet, never_shown,
};
use crate::model::{Field, FieldId, Form, Level, Model, ViewIndex, lookup};
use crate::support::Set;
use crate::testing::{any_model_with_screens, seeded};

/// Any request, the form's own request and a new one, on both views.
pub(super) fn scenarios(form: &Form) -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    for view in [ViewIndex(0), ViewIndex(1)] {
        let any_request = Scenario {
            view,
            perspective: Perspective::Screen,
            ..Scenario::default()
        };
        scenarios.push(Scenario {
            request: form.requests.first().cloned(),
            ..any_request.clone()
        });
        scenarios.push(Scenario {
            operation: Operation::Submit,
            ..any_request.clone()
        });
        scenarios.push(any_request);
    }
    scenarios
}

/// All that the evaluator says about one field.
pub(super) struct RowUnderTest {
    permitted: Answers,
    on_screen: Answers,
    by_api: Answers,
    pub(super) cut_down: SubjectSet,
    pub(super) appearances: Appearances,
    pub(super) is_never_shown: bool,
}

impl RowUnderTest {
    fn of<'a>(access: &FormAccess<'a>, field: &'a Field, never_shown: &Set<FieldId>) -> Self {
        Self {
            permitted: access.seen_from(Perspective::Permissions).answers(field),
            on_screen: access.answers(field),
            by_api: access.seen_from(Perspective::Api).answers(field),
            cut_down: access.cut_down_on_screen(field),
            appearances: access.appearance(field),
            is_never_shown: never_shown.contains(&field.id),
        }
    }
}

/// One subject's part of a row, with the oracles for that subject.
pub(super) struct CellUnderTest<'a> {
    pub(super) row: &'a RowUnderTest,
    pub(super) conditions: ConditionOracle<'a>,
    pub(super) oracle: &'a ScreenOracle<'a>,
    pub(super) field: &'a Field,
    /// The subject's position in the population.
    pub(super) position: usize,
}

impl CellUnderTest<'_> {
    pub(super) fn answer(&self, perspective: Perspective) -> Answer {
        let answers = match perspective {
            Perspective::Permissions => &self.row.permitted,
            Perspective::Screen => &self.row.on_screen,
            Perspective::Api => &self.row.by_api,
        };
        answers.of(self.position)
    }

    pub(super) fn levels(&self, perspective: Perspective) -> [Level; 2] {
        let answer = self.answer(perspective);
        [answer.access, answer.up_to]
    }

    pub(super) fn scenario(&self, perspective: Perspective) -> Scenario {
        Scenario {
            perspective,
            ..self.conditions.scenario.clone()
        }
    }

    pub(super) fn place(&self) -> String {
        format!(
            "{} on {} of {}, {:?}",
            self.conditions.subject.label(),
            self.field.name,
            self.conditions.form.name,
            self.conditions.scenario,
        )
    }
}

/// The form that has most of the workflow.
pub(super) fn form_a(model: &Model) -> &Form {
    lookup::form(model, "A").unwrap()
}

fn each_cell(model: &Model, kind: SubjectKind, check: &mut impl FnMut(&CellUnderTest)) {
    let form = form_a(model);
    let subjects = kind.subjects(model, form);
    let population = Population::new(model, &subjects);
    // The oracles are slow, so of many subjects they judge only some, from first to last.
    let step = subjects.len().div_ceil(12);

    for scenario in &scenarios(form) {
        let access = FormAccess::new(&population, form, scenario);
        let never_shown = never_shown(model, form, scenario.view);
        let rows: Vec<RowUnderTest> = access
            .fields()
            .map(|field| RowUnderTest::of(&access, field, &never_shown))
            .collect();

        for (position, subject) in subjects.iter().enumerate().step_by(step) {
            let conditions = ConditionOracle {
                model,
                form,
                subject,
                scenario,
            };
            let oracle = &ScreenOracle::new(conditions);
            for (field, row) in access.fields().zip(&rows) {
                check(&CellUnderTest {
                    row,
                    conditions,
                    oracle,
                    field,
                    position,
                });
            }
        }
    }
}

/// Runs `check` on every cell of `cases` models, and returns the different outcomes that it gave.
pub(super) fn outcomes_of<T: Eq + Hash>(
    kind: SubjectKind,
    cases: u32,
    check: fn(&CellUnderTest) -> T,
) -> Set<T> {
    let seen = RefCell::new(Set::default());
    proptest!(seeded(cases), |(model in any_model_with_screens())| {
        each_cell(&model, kind, &mut |cell| {
            seen.borrow_mut().insert(check(cell));
        });
    });
    seen.into_inner()
}

//! What holds for every cell of many seeded models.

use super::oracle::Oracle;
use crate::access::explain::{self, Outcome};
use crate::access::{Cell, FormAccess, Operation, Population, Scenario, SubjectKind};
use crate::model::{Form, GridRow, Level, ViewIndex};
use crate::testing::{model, random_json};

fn scenarios(form: &Form) -> [Scenario; 3] {
    let one_request = Scenario {
        request: form.requests.first().cloned(),
        view: ViewIndex(1),
        ..Scenario::default()
    };
    [
        Scenario::default(),
        one_request,
        Scenario::of(Operation::Submit),
    ]
}

fn each_form(
    seeds: u64,
    kind: SubjectKind,
    mut check: impl for<'a> FnMut(u64, &FormAccess<'a>, &Scenario),
) {
    for seed in 0..seeds {
        let model = model(&random_json(seed));
        for form in model.forms.iter() {
            let subjects = kind.subjects(&model, form);
            let population = Population::new(&model, &subjects);
            scenarios(form).iter().for_each(|scenario| {
                check(
                    seed,
                    &FormAccess::new(&population, form, scenario),
                    scenario,
                )
            });
        }
    }
}

#[test]
fn the_grid_follows_the_rules_as_plainly_written() {
    let mut seen = crate::support::Set::default();
    each_form(150, SubjectKind::Users, |seed, access, scenario| {
        for field in access.form().fields() {
            let cells = access.field_cells(field);
            for (position, subject) in access.population().subjects.iter().enumerate() {
                let oracle = |is_hopeful| Oracle {
                    model: access.model(),
                    form: access.form(),
                    subject,
                    request: scenario.request.as_ref(),
                    is_hopeful,
                };
                let expected =
                    [false, true].map(|is_hopeful| oracle(is_hopeful).level(field, scenario));
                let answer = cells.answers.of(position);
                assert_eq!(
                    [answer.access, answer.up_to],
                    expected,
                    "seed {seed}, {} {} {}",
                    access.form().name,
                    field.name,
                    subject.label()
                );
                seen.insert(cells.of(position));
            }
        }
    });
    assert!(
        Cell::OF_FIELDS.iter().all(|cell| seen.contains(cell)),
        "the models should reach every kind of cell"
    );
}

#[test]
fn the_grid_and_the_explanation_cannot_disagree() {
    for kind in [SubjectKind::Users, SubjectKind::Groups] {
        each_form(20, kind, |seed, access, scenario| {
            let rows: Vec<_> = std::iter::once(None)
                .chain(access.fields().map(Some))
                .map(|field| {
                    (
                        field,
                        access.cells(GridRow::field_or_form(field.map(|field| field.id))),
                    )
                })
                .collect();
            for (position, subject) in access.population().subjects.iter().enumerate() {
                explain::with_explainer(
                    access.model(),
                    access.form(),
                    scenario,
                    subject,
                    |explainer| {
                        for (field, cells) in &rows {
                            let explanation =
                                explainer.row(GridRow::field_or_form(field.map(|field| field.id)));
                            let context = format!("seed {seed}: {}", explanation.summary);
                            assert_eq!(explanation.answer, cells.answers.of(position), "{context}");
                            let is_denied = explanation.answer.up_to == Level::None;
                            assert_eq!(
                                explanation.summary.contains(" cannot s")
                                    || explanation.summary.contains(" cannot open")
                                    || explanation.summary.starts_with("Nobody"),
                                is_denied,
                                "{context}"
                            );
                            assert!(
                                !explanation.summary.contains(": .")
                                    && !explanation.summary.contains("only ."),
                                "{context}"
                            );
                            if field.is_some() {
                                assert_eq!(
                                    explanation
                                        .checks
                                        .iter()
                                        .any(|check| check.outcome() == Outcome::Blocked),
                                    is_denied,
                                    "{context}"
                                );
                            }
                        }
                    },
                );
            }
        });
    }
}

#[test]
fn a_filter_by_level_finds_exactly_the_cells_that_show_it() {
    each_form(40, SubjectKind::Users, |seed, access, _| {
        for cells in access.fields().map(|field| access.field_cells(field)) {
            for cell in Cell::OF_FIELDS {
                let (having, size) = (cells.having(cell), access.population().size());
                assert!(
                    having
                        .members(size)
                        .eq((0..size).filter(|&at| cells.of(at) == cell)),
                    "seed {seed}, {cell:?}"
                );
            }
        }
    });
}

#[test]
fn a_link_runs_for_those_whom_its_explanation_says() {
    each_form(40, SubjectKind::Users, |seed, access, scenario| {
        for link in access.model().workflow.links_on(&access.form().name) {
            for (position, subject) in access.population().subjects.iter().enumerate() {
                let explained = explain::with_explainer(
                    access.model(),
                    access.form(),
                    scenario,
                    subject,
                    |explainer| {
                        explainer
                            .link(explainer.model().workflow.links().get(&link.name).unwrap())
                            .answer
                    },
                );
                assert_eq!(
                    explained.reaches(Level::View),
                    access.runs(link).of(position),
                    "seed {seed}"
                );
            }
        }
    });
}

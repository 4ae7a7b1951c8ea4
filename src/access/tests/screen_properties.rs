//! What holds for every cell of many random models with screens, from each perspective.

use proptest::proptest;

use super::condition_oracle::ConditionOracle;
use super::oracle::Outlook;
use super::screen_cells::{CellUnderTest, form_a, outcomes_of, scenarios};
use super::screen_oracle::ScreenOracle;
use crate::access::explain;
use crate::access::{
    Entry, FormAccess, Operation, Perspective, Population, Presence, Scenario, SubjectKind,
};
use crate::model::{FieldId, FieldKind, Form, GridRow, Level, Model};
use crate::testing::{any_model_with_screens, seeded};

const OUTLOOKS: [Outlook; 2] = [Outlook::Worst, Outlook::Best];

/// Returns the screen answer, if the permissions give Change on every request.
fn assert_screen_follows_oracle(cell: &CellUnderTest) -> Option<[Level; 2]> {
    let [access, up_to] = cell.levels(Perspective::Screen);
    let expected = OUTLOOKS.map(|outlook| cell.oracle.level(cell.field, outlook));
    assert_eq!([access, up_to], expected, "{}", cell.place());

    let permitted = cell.answer(Perspective::Permissions);
    assert!(
        access <= permitted.access && up_to <= permitted.up_to,
        "{}",
        cell.place()
    );
    (permitted.access == Level::Change).then_some(expected)
}

#[test]
fn the_screens_of_users_follow_the_rules_as_plainly_written() {
    let seen = outcomes_of(SubjectKind::Users, 40, assert_screen_follows_oracle);
    assert_eq!(
        seen.iter().flatten().count(),
        6,
        "Change became only {seen:?}"
    );
}

#[test]
fn the_screens_of_groups_and_roles_follow_the_rules_as_plainly_written() {
    let seen = outcomes_of(SubjectKind::Groups, 15, assert_screen_follows_oracle);
    assert_eq!(
        seen.iter().flatten().count(),
        6,
        "Change became only {seen:?}"
    );
}

/// Returns whether an API client gets more.
fn assert_permissions_and_api_follow_oracle(cell: &CellUnderTest) -> bool {
    for perspective in [Perspective::Permissions, Perspective::Api] {
        let scenario = cell.scenario(perspective);
        let expected = OUTLOOKS.map(|outlook| {
            cell.conditions
                .permissions(outlook)
                .level(cell.field, &scenario)
        });
        assert_eq!(
            cell.levels(perspective),
            expected,
            "{perspective}: {}",
            cell.place()
        );
    }

    let permitted = cell.answer(Perspective::Permissions);
    let by_api = cell.answer(Perspective::Api);
    assert_eq!(permitted.lowest(by_api), permitted, "{}", cell.place());
    by_api != permitted
}

#[test]
fn the_api_answer_is_the_permission_answer_without_containers() {
    for (kind, cases) in [(SubjectKind::Users, 20), (SubjectKind::Groups, 5)] {
        let seen = outcomes_of(kind, cases, assert_permissions_and_api_follow_oracle);
        assert_eq!(seen.len(), 2, "{seen:?}");
    }
}

#[test]
fn a_chosen_request_gives_an_answer_within_that_for_any_request() {
    let narrowed = std::cell::Cell::new(0);
    proptest!(seeded(20), |(model in any_model_with_screens())| {
        narrowed.set(narrowed.get() + assert_request_lies_within(&model, form_a(&model)));
    });
    assert!(narrowed.get() > 100, "{narrowed:?}");
}

/// Returns the number of cells that the request changes.
fn assert_request_lies_within(model: &Model, form: &Form) -> usize {
    let subjects = SubjectKind::Users.subjects(model, form);
    let population = Population::new(model, &subjects);
    let any_request = FormAccess::any_request(&population, form).seen_from(Perspective::Screen);
    let scenario = &scenarios(form)[0];
    let chosen_request = FormAccess::new(&population, form, scenario);

    let mut narrowed = 0;
    for (position, subject) in subjects.iter().enumerate() {
        let oracle = ScreenOracle::new(ConditionOracle {
            model,
            form,
            subject,
            scenario,
        });
        for field in form.fields() {
            let any = any_request.answers(field).of(position);
            let chosen = chosen_request.answers(field).of(position);

            // An undecided refusal changes no cell, and one request can make it certain.
            let mut least = any.access;
            if oracle.is_surely_refused && form.stores(field) {
                least = least.min(Level::View);
            }
            assert!(
                least <= chosen.access && chosen.up_to <= any.up_to,
                "{} on {}: {chosen:?} against {any:?}",
                subject.label(),
                field.name,
            );
            narrowed += usize::from(chosen != any);
        }
    }
    narrowed
}

fn assert_cut_down_where_cells_differ(cell: &CellUnderTest) -> bool {
    let differs = cell.answer(Perspective::Screen) != cell.answer(Perspective::Permissions);
    assert_eq!(
        cell.row.cut_down.contains(cell.position),
        differs,
        "{}",
        cell.place()
    );
    differs
}

#[test]
fn a_cell_is_marked_as_cut_down_exactly_where_the_screen_gives_less() {
    let seen = outcomes_of(SubjectKind::Users, 5, assert_cut_down_where_cells_differ);
    assert_eq!(seen.len(), 2, "{seen:?}");
}

/// Returns the appearance, in words.
fn assert_appearance_matches_cell(cell: &CellUnderTest) -> Option<String> {
    let answer = cell.answer(Perspective::Screen);
    let appearance = cell.row.appearances.of(cell.position);

    // A column's heading can be there without its cells.
    if cell.field.kind == FieldKind::Column {
        assert!(
            answer.access == Level::None || appearance.presence == Presence::Shown,
            "{}",
            cell.place()
        );
        return None;
    }
    // Only the requests that the subject sees are drawn, so a drawing can be surer than its cell.
    let scenario = cell.conditions.scenario;
    if scenario.operation == Operation::Existing
        && scenario.request.is_none()
        && !sees_every_request(cell)
    {
        assert_eq!(
            appearance.presence == Presence::Missing,
            answer.up_to == Level::None,
            "{}",
            cell.place()
        );
        return None;
    }

    if cell.conditions.scenario.operation == Operation::Existing {
        let presence = if answer.access >= Level::View {
            Presence::Shown
        } else if answer.up_to == Level::None {
            Presence::Missing
        } else if cell.oracle.may_show_at_opening(cell.field) {
            Presence::MayBeShown
        } else {
            Presence::Later
        };
        assert_eq!(appearance.presence, presence, "{}", cell.place());
    }

    let is_refused = cell.oracle.is_surely_refused && cell.conditions.form.stores(cell.field);
    assert_eq!(appearance.is_save_refused, is_refused, "{}", cell.place());

    // A button that can be pressed counts as writable, though its cell is View. So does a box whose
    // value cannot be saved.
    if is_refused {
        assert!(answer.up_to < Level::Change, "{}", cell.place());
    } else if cell.field.kind != FieldKind::Button {
        let surely = appearance.presence == Presence::Shown && appearance.entry == Entry::Writable;
        let possibly =
            appearance.presence != Presence::Missing && appearance.entry != Entry::Locked;
        let expected = [answer.access, answer.up_to].map(|level| level == Level::Change);
        assert_eq!([surely, possibly], expected, "{}", cell.place());
    }
    Some(format!("{:?} {:?}", appearance.presence, appearance.entry))
}

fn sees_every_request(cell: &CellUnderTest) -> bool {
    let by_api = Scenario {
        perspective: Perspective::Api,
        ..Scenario::default()
    };
    let request_id = cell.conditions.form.field(FieldId::REQUEST_ID);
    request_id.is_none_or(|field| {
        cell.conditions
            .permissions(Outlook::Worst)
            .level(field, &by_api)
            >= Level::View
    })
}

#[test]
fn a_field_is_drawn_as_its_cell_says() {
    let seen = outcomes_of(SubjectKind::Users, 15, assert_appearance_matches_cell);
    assert_eq!(seen.iter().flatten().count(), 4 * 3, "{seen:?}");
}

fn assert_never_shown_is_never_shown(cell: &CellUnderTest) -> bool {
    let is_listed = cell.row.is_never_shown;
    if is_listed {
        assert_eq!(
            cell.answer(Perspective::Screen).up_to,
            Level::None,
            "{}",
            cell.place()
        );
        assert_eq!(
            cell.oracle.displayed(cell.field, Outlook::Best),
            Level::None
        );
    } else {
        assert!(
            cell.field
                .display
                .on(cell.conditions.scenario.view)
                .is_some(),
            "{}",
            cell.place()
        );
    }
    is_listed
}

#[test]
fn nobody_gets_a_field_that_is_listed_as_never_shown() {
    let seen = outcomes_of(SubjectKind::Users, 5, assert_never_shown_is_never_shown);
    assert_eq!(seen.len(), 2, "{seen:?}");
}

#[test]
fn the_grid_and_the_explanation_agree_from_every_perspective() {
    proptest!(seeded(2), |(model in any_model_with_screens())| {
        let form = form_a(&model);
        for kind in [SubjectKind::Users, SubjectKind::Groups] {
            for mut scenario in scenarios(form) {
                for perspective in [Perspective::Permissions, Perspective::Screen, Perspective::Api] {
                    scenario.perspective = perspective;
                    assert_explanations_match_grid(&model, form, kind, &scenario);
                }
            }
        }
    });
}

fn assert_explanations_match_grid(
    model: &Model,
    form: &Form,
    kind: SubjectKind,
    scenario: &Scenario,
) {
    let subjects = kind.subjects(model, form);
    let population = Population::new(model, &subjects);
    let access = FormAccess::new(&population, form, scenario);
    let mut rows = vec![GridRow::Form];
    rows.extend(access.fields().map(|field| GridRow::Field(field.id)));

    // Wording an explanation is slow, so two subjects stand for all.
    for (position, subject) in subjects
        .iter()
        .enumerate()
        .step_by(subjects.len().div_ceil(2))
    {
        explain::with_explainer(model, form, scenario, subject, |explainer| {
            for &row in &rows {
                let explanation = explainer.row(row);
                let in_grid = access.cells(row).answers.of(position);
                assert_eq!(
                    explanation.answer, in_grid,
                    "{}, {scenario:?}",
                    explanation.summary
                );
            }
        });
    }
}

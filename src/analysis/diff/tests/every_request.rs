//! A comparison, held against a slow and literal one that tries concrete requests on every view.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use crate::access::{Answer, FormAccess, Operation, Population, Protected, Scenario, Subject};
use crate::analysis::diff::{Aspect, Comparison, GainOrLoss};
use crate::edit::{self, Edit};
use crate::model::{
    FieldId, FieldKind, Form, Grant, Grantee, GroupId, Model, Name, Request, ViewIndex, Visibility,
};
use crate::support::progress::{Cancelled, Progress};
use crate::testing::{accepted, any_edits, any_model, seeded};

/// The form and the user that are tried. The models are random, so any will do.
const FORM: &str = "A";
const LOGIN: &str = "u0";

/// Every group and role that anybody can be in or hold in a random model.
const NAMEABLE: [i64; 15] = [
    100, 101, 102, 103, 104, 105, 106, 107, 108, 999, 1, 5, -1, -2, -3,
];

/// The names of the fields, links and forms on which the user gains.
type Gains = BTreeSet<Name>;

/// Edits of the kinds that decide on which requests the user has something.
fn row_level_edit() -> impl Strategy<Value = Edit> {
    let field = select(vec![1, 1, 1, 8, 9, 20, 21, 22]);
    let group = select(vec![3, 4, 7, 60_001, 0]);
    let grant = select(vec![Some(Grant::View), Some(Grant::Change), None]);
    let grant = (field, group, grant).prop_map(|(field, group, grant)| Edit::FieldGrant {
        form: FORM.into(),
        field: FieldId(field),
        grantee: Grantee::Group(GroupId(group)),
        grant,
    });
    let membership = (100..107u32, any::<bool>()).prop_map(|(group, member)| Edit::Membership {
        login: LOGIN.into(),
        group: GroupId(group),
        member,
    });
    prop_oneof![4 => grant, 1 => membership]
}

/// A random model in which the form opens and Request ID is not Public, so that much is conditional.
fn model_with_row_level_grants() -> impl Strategy<Value = Model> {
    let edits = prop::collection::vec(row_level_edit(), 8..20);
    (any_model(), edits).prop_map(|(model, mut edits)| {
        edits.push(Edit::FormGrant {
            form: FORM.into(),
            grantee: Grantee::PUBLIC,
            visibility: Some(Visibility::Visible),
        });
        edits.push(Edit::FieldGrant {
            form: FORM.into(),
            field: FieldId::REQUEST_ID,
            grantee: Grantee::PUBLIC,
            grant: None,
        });
        edit::applied(&model, &accepted(&model, edits)).unwrap()
    })
}

fn the_form(model: &Model) -> &Form {
    model.forms.get(&FORM.into()).unwrap()
}

/// What a list field can hold that may mean the user in `population`.
fn list_values(population: &Population) -> Vec<String> {
    let access = FormAccess::any_request(population, the_form(population.model));
    let mut values = vec![format!("'{LOGIN}'")];
    for id in NAMEABLE {
        if access
            .matching(Grantee::from_number(id).unwrap())
            .possibly
            .contains(0)
        {
            values.push(id.to_string());
        }
    }
    values
}

/// Requests that put the user in every combination of row-level groups, by each of `list_values`.
fn requests(list_values: &[String]) -> Vec<Request> {
    let mut requests = Vec::new();
    for list in list_values {
        let values = [(2, LOGIN), (4, LOGIN), (112, list), (60_001, list)];
        for combination in 0..16 {
            let mut chosen = Vec::new();
            for (bit, (field, value)) in values.into_iter().enumerate() {
                if combination & (1 << bit) != 0 {
                    chosen.push((FieldId(field), Name::from(value)));
                }
            }
            let request = Request::new("1".into(), chosen);
            if !requests.contains(&request) {
                requests.push(request);
            }
        }
    }
    requests
}

/// The user's answer for everything on the form, in an order that edits do not change.
fn all_answers(population: &Population, scenario: &Scenario) -> Vec<(Name, Answer)> {
    let form = the_form(population.model);
    let is_existing = scenario.operation == Operation::Existing;
    let mut everything = vec![(&form.name, Protected::Form)];
    for field in form.fields() {
        everything.push((&field.name, Protected::Field(field)));
        if is_existing && form.stores(field) {
            everything.push((&field.name, Protected::FieldByApi(field)));
        }
    }
    if is_existing {
        for link in population.model.workflow.links_on(FORM) {
            everything.push((&link.name, Protected::Link(link)));
        }
    }

    let access = FormAccess::new(population, form, scenario);
    let mut answers = Vec::new();
    for (name, protected) in everything {
        answers.push((name.clone(), access.answers_to(protected).of(0)));
    }
    answers
}

fn literal_gains(old: &Model, new: &Model) -> Gains {
    let old_user = [Subject::by_login(old, &LOGIN.into())];
    let new_user = [Subject::by_login(new, &LOGIN.into())];
    let old = Population::new(old, &old_user);
    let new = Population::new(new, &new_user);

    let mut scenarios = vec![Scenario::of(Operation::Submit)];
    for request in requests(&list_values(&new)) {
        for view in [ViewIndex(0), ViewIndex(1)] {
            scenarios.push(Scenario {
                request: Some(request.clone()),
                view,
                ..Scenario::default()
            });
        }
    }

    let mut gains = Gains::new();
    for scenario in &scenarios {
        let before = all_answers(&old, scenario);
        for ((name, after), (_, before)) in all_answers(&new, scenario).into_iter().zip(before) {
            if after.exceeds(before) {
                gains.insert(name);
            }
        }
    }
    gains
}

#[derive(Default)]
struct ReportedGains {
    all: Gains,
    /// Those that some request of the form must show. The others can lie where [`literal_gains`]
    /// does not look: in a column's source rows, or in the values of a new request.
    provable: Gains,
    /// The aspects and kinds of those gains that no changed cell shows.
    beyond_cells: BTreeSet<(Aspect, GainOrLoss)>,
}

fn reported_gains(comparison: Comparison) -> ReportedGains {
    let progress = Progress::default();
    let mut gains = ReportedGains::default();
    let cells = comparison.each_cell::<Cancelled>(&progress, |cell| {
        if cell.form == FORM && cell.subject == LOGIN && cell.new.exceeds(cell.old) {
            gains.all.insert(cell.field.name.clone());
            gains.provable.insert(cell.field.name.clone());
        }
        Ok(())
    });
    cells.unwrap();

    let form = the_form(comparison.new);
    let others = comparison.each_other_change::<Cancelled>(&progress, |change| {
        if change.form != FORM || !change.kind.is_gain() || !change.subjects.contains(&LOGIN) {
            return Ok(());
        }
        let object = change.object;
        gains.all.insert(object.name.clone());
        gains.beyond_cells.insert((object.aspect, change.kind));

        let field = object.field.and_then(|id| form.field(id));
        let is_column = field.is_some_and(|field| field.kind == FieldKind::Column);
        let is_new_request = matches!(
            object.aspect,
            Aspect::FieldOnNewRequest | Aspect::Submitting
        );
        // A gain on a link that is attached to several fields can be overstated.
        let link = comparison.new.workflow.links().get(object.name);
        let has_several_fields = link.is_some_and(|link| link.fields.len() > 1);
        if !is_column && !is_new_request && !has_several_fields {
            gains.provable.insert(object.name.clone());
        }
        Ok(())
    });
    others.unwrap();
    gains
}

#[test]
fn no_gain_is_missed_on_any_request_view_or_operation_and_none_is_made_up() {
    let seen = RefCell::new(BTreeSet::new());
    proptest!(seeded(150), |(
        old in model_with_row_level_grants(),
        mut edits in any_edits(0..=2),
        row_level_edits in prop::collection::vec(row_level_edit(), 0..=3),
    )| {
        edits.extend(row_level_edits);
        let new = edit::applied(&old, &accepted(&old, edits)).unwrap();
        let comparison = Comparison::new(&old, &new);

        let ReportedGains { all, provable, beyond_cells } = reported_gains(comparison);
        let literal = literal_gains(&old, &new);
        prop_assert!(literal.is_subset(&all), "missed: {:?}", &literal - &all);
        prop_assert!(provable.is_subset(&literal), "made up: {:?}", &provable - &literal);

        let impact = comparison.impact(&Progress::default()).unwrap();
        prop_assert!(impact.has_any_gain() || literal.is_empty());
        seen.borrow_mut().extend(beyond_cells);
    });

    let seen = seen.into_inner();
    assert!(seen.contains(&(Aspect::Field, GainOrLoss::GainsMoreRequests)));
    for aspect in [
        Aspect::FieldOnNewRequest,
        Aspect::FieldOnOtherView,
        Aspect::FieldByApi,
        Aspect::Link,
    ] {
        assert!(seen.iter().any(|(seen, _)| *seen == aspect), "{aspect:?}");
    }
}

#[test]
fn a_change_that_gives_nothing_is_no_gain_or_loss_even_where_everything_is_evaluated() {
    proptest!(seeded(30), |(old in model_with_row_level_grants())| {
        // A doubt changes no answer, but has the whole form compared.
        let mut new = old.clone();
        for form in old.forms.iter() {
            new.forms.get_mut(&form.name).unwrap().doubts.push("a doubt".to_owned());
        }
        let impact = Comparison::new(&old, &new).impact(&Progress::default()).unwrap();
        prop_assert_eq!((impact.totals.gains, impact.totals.losses), (0, 0));
    });
}

//! Expectations held against the grid, on random models and on one concrete request at a time.

use std::cell::Cell;
use std::slice;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::Verdict;
use super::tests::check;
use crate::access::{FormAccess, ListOwner, Population, Scenario, Subject};
use crate::model::{Field, FieldId, Form, Grantee, GroupId, Level, Model, Request, ViewIndex};
use crate::support::word::Word;
use crate::testing::{any_model, any_model_json, model, seeded};

/// The fields of a random form that can name a user.
const DRIVING_FIELDS: [u32; 4] = [2, 4, 112, 60_001];

fn verdict(model: &Model, expectation: &Value) -> Verdict {
    let text = json!({ "expectations": [expectation] }).to_string();
    check(model, "e.json", &text).unwrap().remove(0)
}

/// A request for each choice of the driving fields that name `login`.
fn requests_naming(login: &str) -> Vec<Request> {
    let mut requests = Vec::new();
    for choice in 0..1 << DRIVING_FIELDS.len() {
        let mut values = Vec::new();
        for (bit, id) in DRIVING_FIELDS.into_iter().enumerate() {
            if choice & (1 << bit) == 0 {
                continue;
            }
            let is_list = id >= 112;
            let value = if is_list {
                format!("'{login}'")
            } else {
                login.to_owned()
            };
            values.push((FieldId(id), value.as_str().into()));
        }
        requests.push(Request::new("1".into(), values));
    }
    requests
}

/// Whether somebody may view `field` on the default view of a request, while not in `group` there.
fn has_outsider(model: &Model, form: &Form, field: &Field, group: GroupId) -> bool {
    let owner = ListOwner::form(form).without_inheritance();
    for user in Subject::users(model) {
        let population = Population::new(model, slice::from_ref(&user));
        for request in requests_naming(user.label()) {
            let scenario = Scenario {
                request: Some(request),
                ..Scenario::default()
            };
            let access = FormAccess::new(&population, form, &scenario);
            let insiders = access.holding([Grantee::Group(group)], owner).always;
            if access.answers(field).of(0).up_to >= Level::View && !insiders.contains(0) {
                return true;
            }
        }
    }
    false
}

#[test]
fn only_fails_exactly_if_some_request_shows_the_field_to_an_outsider() {
    let excused_count = Cell::new(0);
    let groups = select(vec![3, 4, 7, 100]);
    proptest!(seeded(40), |(mut json in any_model_json(), group in groups)| {
        // Administrators and guests would be outsiders nearly every time.
        json["settings"]["allow_guests"] = json!(false);
        for user in json["users"].as_array_mut().unwrap() {
            user["groups"].as_array_mut().unwrap().retain(|id| *id != 1);
        }
        json["forms"][0]["fields"][0]["permissions"] = json!({ group.to_string(): "view" });
        let model = model(&json);

        for form in model.forms.iter() {
            for id in [8, 22] {
                let field = form.field(FieldId(id)).unwrap();
                let only = json!({ "form": form.name, "field": id, "only": [group] });
                let fails = verdict(&model, &only).failure.is_some();
                prop_assert_eq!(fails, has_outsider(&model, form, field, GroupId(group)));

                let nobody = json!({ "form": form.name, "field": id, "only": [] });
                if !fails && group != 100 && verdict(&model, &nobody).failure.is_some() {
                    excused_count.set(excused_count.get() + 1);
                }
            }
        }
    });
    assert!(
        excused_count.get() > 0,
        "no row-level group excused anybody"
    );
}

/// The most that the one subject of `population` may have on `view`.
fn up_to_on(population: &Population, form: &Form, field: &Field, view: usize) -> Level {
    let scenario = Scenario {
        view: ViewIndex(view),
        ..Scenario::default()
    };
    let access = FormAccess::new(population, form, &scenario);
    access.answers(field).of(0).up_to
}

#[test]
fn a_ceiling_agrees_with_the_grid_of_every_view() {
    let warned_count = Cell::new(0);
    let ceilings = select(vec![Level::None, Level::View]);
    proptest!(seeded(40), |(model in any_model(), ceiling in ceilings)| {
        for form in model.forms.iter() {
            // This field is in a panel on the first view, and in none on the second.
            let field = form.field(FieldId(22)).unwrap();
            for user in Subject::users(&model).iter().take(4) {
                let population = Population::new(&model, slice::from_ref(user));
                let exceeds_here = up_to_on(&population, form, field, 0) > ceiling;
                let exceeds_there = up_to_on(&population, form, field, 1) > ceiling;

                let mut expectation = json!({
                    "form": form.name, "field": 22, "user": user.label(), "at_most": ceiling.word(),
                });
                let here = verdict(&model, &expectation);
                prop_assert_eq!(here.failure.is_some(), exceeds_here);
                prop_assert_eq!(here.elsewhere.is_some(), exceeds_there && !exceeds_here);
                warned_count.set(warned_count.get() + usize::from(here.elsewhere.is_some()));

                expectation["view"] = json!("*");
                let everywhere = verdict(&model, &expectation);
                prop_assert_eq!(everywhere.failure.is_some(), exceeds_here || exceeds_there);
            }
        }
    });
    assert!(warned_count.get() > 0, "no view differed from the other");
}

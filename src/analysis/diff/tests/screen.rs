//! A comparison of the screen or the API, held against whole grids and against single requests.

use std::cell::Cell;
use std::mem;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::cells::{changes_between_whole_grids, reported_changes};
use crate::access::{Answers, FormAccess, Operation, Perspective, Population, Scenario, Subject};
use crate::analysis::diff::{Aspect, Comparison};
use crate::edit::{self, Edit};
use crate::model::{FieldId, Form, Model};
use crate::support::Set;
use crate::support::progress::{Cancelled, Progress};
use crate::testing::{accepted, any_edits, any_model_with_screens_json, model, seeded};

const STRIDE: usize = 3;

/// A change to every third item of a list in a model file. One item alone seldom decides anything.
#[derive(Clone, Debug)]
struct ItemEdit {
    /// The JSON pointer of the list.
    list: &'static str,
    first: usize,
    key: &'static str,
    value: Value,
}

impl ItemEdit {
    fn apply(&self, json: &mut Value) {
        let items = json.pointer_mut(self.list).and_then(Value::as_array_mut);
        let Some(items) = items else { return };
        for item in items.iter_mut().skip(self.first).step_by(STRIDE) {
            item[self.key] = self.value.clone();
        }
    }
}

fn setting(list: &'static str, key: &'static str, values: Value) -> BoxedStrategy<ItemEdit> {
    let values = values.as_array().unwrap().clone();
    (0..STRIDE, select(values))
        .prop_map(move |(first, value)| ItemEdit {
            list,
            first,
            key,
            value,
        })
        .boxed()
}

fn any_item_edit() -> impl Strategy<Value = ItemEdit> {
    let conditions = json!([
        "'7' = 4",
        "'7' != 4",
        "'53' > 5",
        "'52' = $USER$",
        "'50' = 1"
    ]);
    let displays =
        json!([{}, { "*": {} }, { "*": { "hidden": true } }, { "*": { "access": "disabled" } }]);
    prop_oneof![
        4 => setting("/active_links", "run_if", conditions.clone()),
        2 => setting("/active_links", "enabled", json!([false])),
        2 => setting("/filters", "run_if", conditions),
        1 => setting("/filters", "enabled", json!([false])),
        1 => setting("/guides", "links", json!([[]])),
        2 => setting("/forms/0/fields", "display", displays),
        1 => setting("/forms", "no_save", json!([[], ["one"]])),
        1 => setting("/forms", "license", json!(["Desk"])),
        1 => setting("/users", "groups", json!([[], [100], [101, 102]])),
    ]
}

/// Two models that differ in a few ways.
fn any_pair() -> impl Strategy<Value = (Model, Model)> {
    let item_edits = prop::collection::vec(any_item_edit(), 1..=3);
    let parts = (
        any_model_with_screens_json(),
        item_edits,
        any_edits(0..=1),
        any::<bool>(),
    );
    parts.prop_map(|(mut json, item_edits, mut edits, is_reversed)| {
        let mut old = model(&json);
        for item_edit in item_edits {
            item_edit.apply(&mut json);
        }
        let reloaded = model(&json);

        // What dynamic inheritance adds is reported for a whole form, and has a test of its own.
        edits.retain(|edit| !matches!(edit, Edit::Parent { .. }));
        let mut new = edit::applied(&reloaded, &accepted(&reloaded, edits)).unwrap();
        if is_reversed {
            mem::swap(&mut old, &mut new);
        }
        (old, new)
    })
}

#[test]
fn a_diff_of_any_perspective_is_the_difference_of_two_full_grids() {
    let cases_with_changes = Cell::new(0);

    proptest!(seeded(120), |(
        (old, new) in any_pair(),
        operation in prop_oneof![3 => Just(Operation::Existing), 1 => Just(Operation::Submit)],
        perspective in prop_oneof![
            6 => Just(Perspective::Screen),
            1 => Just(Perspective::Api),
            1 => Just(Perspective::Permissions),
        ],
    )| {
        let comparison = Comparison { operation, perspective, ..Comparison::new(&old, &new) };
        let reported = reported_changes(comparison);
        prop_assert_eq!(&reported, &changes_between_whole_grids(comparison));

        if !reported.is_empty() {
            cases_with_changes.set(cases_with_changes.get() + 1);
        }
    });
    assert!(cases_with_changes.get() > 30, "{cases_with_changes:?}");
}

/// The gains that a comparison reports on one form, each as a field and a login.
#[derive(Default)]
struct ReportedGains {
    in_cells: Set<(FieldId, String)>,
    beyond_cells: Set<(FieldId, String)>,
    /// The logins of those who may save in more cases.
    saving: Set<String>,
}

impl ReportedGains {
    fn of(comparison: Comparison) -> Self {
        let mut gains = Self::default();
        let progress = Progress::default();
        let cells = comparison.each_cell::<Cancelled>(&progress, |cell| {
            if cell.new.exceeds(cell.old) {
                gains
                    .in_cells
                    .insert((cell.field.id, cell.subject.to_owned()));
            }
            Ok(())
        });
        cells.unwrap();

        let others = comparison.each_other_change::<Cancelled>(&progress, |change| {
            if !change.kind.is_gain() {
                return Ok(());
            }
            for &login in &change.subjects {
                if change.object.aspect == Aspect::Saving {
                    gains.saving.insert(login.to_owned());
                } else if change.object.aspect == Aspect::Field {
                    gains
                        .beyond_cells
                        .insert((change.object.field.unwrap(), login.to_owned()));
                }
            }
            Ok(())
        });
        others.unwrap();
        gains
    }
}

/// Each field's screen answers on the first request of `form`.
fn on_first_request(model: &Model, form: &Form) -> Vec<Answers> {
    let users = Subject::users(model);
    let population = Population::new(model, &users);
    let scenario = Scenario {
        request: form.requests.first().cloned(),
        perspective: Perspective::Screen,
        ..Scenario::default()
    };
    let access = FormAccess::new(&population, form, &scenario);
    access.fields().map(|field| access.answers(field)).collect()
}

#[test]
fn whatever_the_screen_adds_on_one_request_is_reported_as_a_gain() {
    let gains_beyond_cells = Cell::new(0);

    proptest!(seeded(250), |((old, new) in any_pair())| {
        let old_form = &old.forms.shared()[0];
        let new_form = &new.forms.shared()[0];
        let reported = ReportedGains::of(Comparison {
            perspective: Perspective::Screen,
            only: Some(&new_form.name),
            ..Comparison::new(&old, &new)
        });

        let users = Subject::users(&new);
        let before = on_first_request(&old, old_form);
        let after = on_first_request(&new, new_form);
        for (position, field) in new_form.fields().iter().enumerate() {
            for user in after[position].exceeding(&before[position]).members(users.len()) {
                let login = users[user].label();
                let gain = (field.id, login.to_owned());
                if reported.in_cells.contains(&gain) {
                    continue;
                }
                prop_assert!(
                    reported.beyond_cells.contains(&gain) || reported.saving.contains(login),
                    "{gain:?}"
                );
                gains_beyond_cells.set(gains_beyond_cells.get() + 1);
            }
        }
    });
    assert!(gains_beyond_cells.get() > 5, "{gains_beyond_cells:?}");
}

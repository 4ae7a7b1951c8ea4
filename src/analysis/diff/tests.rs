use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::access::{FormAccess, Operation, Population, Scenario, Subject, SubjectKind};
use crate::analysis::diff::Comparison;
use crate::edit::{self, Edit};
use crate::model::{FieldId, Grant, Grantee, GroupId, Level, Model};
use crate::support::progress::{Cancelled, Progress};
use crate::testing::{model, random_edits, random_json, sample};

type Key = (String, FieldId, String);
type Bounds = (Level, Level);

fn whole_grid(model: &Model, operation: Operation, subjects: &[Subject]) -> BTreeMap<Key, Bounds> {
    let (population, scenario, mut grid) = (
        Population::new(model, subjects),
        Scenario::of(operation),
        BTreeMap::new(),
    );
    for form in model.forms.iter() {
        let access = FormAccess::new(&population, form, &scenario);
        for (field, answers) in access.fields().map(|field| (field, access.answers(field))) {
            for (at, subject) in subjects.iter().enumerate() {
                grid.insert(
                    (form.name.to_string(), field.id, subject.label().to_owned()),
                    (answers.of(at).access, answers.of(at).up_to),
                );
            }
        }
    }
    grid
}

fn assert_matches_two_grids(comparison: Comparison, seed: u64) {
    let subjects = |model: &Model| match comparison.by {
        SubjectKind::Users => Subject::users(model),
        SubjectKind::Groups => (100..109)
            .map(|id| {
                Subject::stand_in(model, &model.forms.shared()[0], Grantee::Group(GroupId(id)))
            })
            .collect(),
    };
    let [old, new] = [comparison.old, comparison.new]
        .map(|model| whole_grid(model, comparison.operation, &subjects(model)));
    let side = |grid: &BTreeMap<Key, Bounds>, key: &Key| {
        grid.get(key).copied().unwrap_or((Level::None, Level::None))
    };
    let expected: BTreeSet<_> = old
        .keys()
        .chain(new.keys())
        .map(|key| (key.clone(), side(&old, key), side(&new, key)))
        .filter(|it| it.1 != it.2)
        .collect();

    let mut found = Vec::new();
    let streamed = comparison.each_cell::<Cancelled>(&Progress::default(), |it| {
        found.push((
            (it.form.to_string(), it.field.id, it.subject.to_owned()),
            (it.old.access, it.old.up_to),
            (it.new.access, it.new.up_to),
        ));
        Ok(())
    });
    streamed.unwrap();
    let gains = found
        .iter()
        .filter(|(_, old, new)| new.0 > old.0 || new.1 > old.1)
        .count();
    assert_eq!(
        comparison
            .impact(&Progress::default())
            .unwrap()
            .totals
            .cells_gained,
        gains,
        "seed {seed}"
    );
    found.retain(|(key, ..)| comparison.by == SubjectKind::Users || key.2.starts_with('G'));
    found.sort();
    assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
}

#[test]
fn a_diff_is_the_difference_of_two_full_grids() {
    for seed in 0..250 {
        let mut json = random_json(seed);
        let old = model(&json);
        let list = ["/users", "/forms", "/forms/0/fields", "/applications"].get(seed as usize % 10);
        list.and_then(|list| json.pointer_mut(list)?.as_array_mut()?.pop());
        match seed % 10 {
            4 => json["settings"]["allow_guests"] = json!(!old.settings.allow_guests),
            5 => json["groups"][7]["computed"] = json!("NOT 103"),
            _ => {}
        }
        let reloaded = model(&json);
        let new = edit::applied(
            &reloaded,
            &random_edits(seed, &reloaded, seed as usize % 3 + 1),
        )
        .unwrap();
        let (old, new) = if seed % 4 == 0 {
            (&new, &old)
        } else {
            (&old, &new)
        };
        let operation = if seed % 7 == 0 {
            Operation::Submit
        } else {
            Operation::Existing
        };
        let by = if seed % 6 == 5 {
            SubjectKind::Groups
        } else {
            SubjectKind::Users
        };
        assert_matches_two_grids(
            Comparison {
                operation,
                by,
                ..Comparison::new(old, new)
            },
            seed,
        );
    }
}

fn change_of(edit: Edit) -> (String, String) {
    let (old, progress) = (sample(), Progress::default());
    let change = Comparison::new(&old, &edit::applied(&old, &[edit]).unwrap())
        .change(&progress)
        .unwrap();
    (change.causes.join("; "), change.effect)
}

#[test]
fn a_change_gives_its_cause_and_its_effect_on_other_forms() {
    let (form, grantee) = ("Asset".into(), Grantee::Group(GroupId(1002)));
    let (cause, effect) = change_of(Edit::FieldGrant {
        form,
        field: FieldId(950),
        grantee,
        grant: Some(Grant::Change),
    });
    assert_eq!(cause, "CS Staff: none to Change on Purchase Price (Asset)");
    assert_eq!(
        effect,
        "1 user gains Change on 1 field; 1 user gains View on 1 field; 1 column on another form fills in"
    );
}

#[test]
fn changes_that_no_cell_shows_still_have_an_effect() {
    let (_, effect) = change_of(Edit::AnyUserSubmit {
        form: "Survey".into(),
        field: FieldId(8),
        on: false,
    });
    assert_eq!(
        effect,
        "on new requests, 14 users lose all access to 1 field"
    );
    let (_, effect) = change_of(Edit::LinkGrant {
        link: "Ticket:Purge".into(),
        grantee: Grantee::Group(GroupId(1006)),
        granted: true,
    });
    assert_eq!(effect, "2 users can now run 1 active link");
}

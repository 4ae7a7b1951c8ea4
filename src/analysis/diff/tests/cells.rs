//! A comparison, held against two grids that are filled in completely, and its words on the sample.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::mem;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::access::{Answer, FormAccess, Operation, Population, Scenario, Subject, SubjectKind};
use crate::analysis::diff::{Comparison, DiffSummary, causes, differ, edits_between};
use crate::edit::{self, Edit};
use crate::model::{FieldId, Grant, Grantee, GroupId, Level, Model, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::testing::{accepted, any_edits, any_model, any_model_json, model, sample, seeded};

/// Where a cell is in the grid of a whole server.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct CellAddress {
    form: Name,
    field: FieldId,
    subject: Name,
}

/// The levels of an answer that a comparison looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
struct ComparedLevels {
    access: Level,
    on_some: Level,
    up_to: Level,
}

impl From<Answer> for ComparedLevels {
    fn from(answer: Answer) -> Self {
        Self {
            access: answer.access,
            on_some: answer.on_some,
            up_to: answer.up_to,
        }
    }
}

/// A cell on both sides.
#[derive(Debug, PartialEq)]
pub(super) struct OldAndNewCell {
    address: CellAddress,
    old: ComparedLevels,
    new: ComparedLevels,
}

impl OldAndNewCell {
    fn is_gain(&self) -> bool {
        self.new.access > self.old.access
            || self.new.on_some > self.old.on_some
            || self.new.up_to > self.old.up_to
    }
}

/// The users, or else stand-ins for the groups that every random model declares: G100 to G108.
fn subjects(model: &Model, by: SubjectKind) -> Vec<Subject> {
    if by == SubjectKind::Users {
        return Subject::users(model);
    }
    let form = &model.forms.shared()[0];
    (100..=108)
        .map(|id| Subject::stand_in(model, form, Grantee::Group(GroupId(id))))
        .collect()
}

fn whole_grid(model: &Model, comparison: Comparison) -> BTreeMap<CellAddress, ComparedLevels> {
    let subjects = subjects(model, comparison.by);
    let population = Population::new(model, &subjects);
    let scenario = Scenario {
        perspective: comparison.perspective,
        ..Scenario::of(comparison.operation)
    };

    let mut grid = BTreeMap::new();
    for form in model.forms.iter() {
        let access = FormAccess::new(&population, form, &scenario);
        for field in access.fields() {
            let answers = access.answers(field);
            for (position, subject) in subjects.iter().enumerate() {
                let address = CellAddress {
                    form: form.name.clone(),
                    field: field.id,
                    subject: subject.label().into(),
                };
                grid.insert(address, answers.of(position).into());
            }
        }
    }
    grid
}

/// The cells that differ between the two whole grids, in order. A missing cell is no access.
pub(super) fn changes_between_whole_grids(comparison: Comparison) -> Vec<OldAndNewCell> {
    let none = ComparedLevels::from(Answer::NONE);
    let old_grid = whole_grid(comparison.old, comparison);
    let mut new_grid = whole_grid(comparison.new, comparison);
    for address in old_grid.keys() {
        new_grid.entry(address.clone()).or_insert(none);
    }

    let mut changes = Vec::new();
    for (address, new) in new_grid {
        let old = old_grid.get(&address).copied().unwrap_or(none);
        if old != new {
            changes.push(OldAndNewCell { address, old, new });
        }
    }
    changes
}

/// The cells that the comparison reports, in order.
pub(super) fn reported_changes(comparison: Comparison) -> Vec<OldAndNewCell> {
    let mut changes = Vec::new();
    let streamed = comparison.each_cell::<Cancelled>(&Progress::default(), |cell| {
        changes.push(OldAndNewCell {
            address: CellAddress {
                form: cell.form.clone(),
                field: cell.field.id,
                subject: cell.subject.into(),
            },
            old: cell.old.into(),
            new: cell.new.into(),
        });
        Ok(())
    });
    streamed.unwrap();

    changes.sort_by(|a, b| a.address.cmp(&b.address));
    changes
}

/// A change to a source, of a kind that no edit can make.
#[derive(Clone, Copy, Debug)]
enum SourceChange {
    Nothing,
    /// Removes the last item of the list at this JSON pointer.
    RemoveLast(&'static str),
    ToggleGuests,
    RedefineComputedGroup,
}

impl SourceChange {
    fn apply(self, json: &mut Value) {
        match self {
            Self::Nothing => {}
            Self::RemoveLast(path) => {
                let list = json.pointer_mut(path).unwrap();
                list.as_array_mut().unwrap().pop();
            }
            Self::ToggleGuests => {
                let allowed = &mut json["settings"]["allow_guests"];
                *allowed = json!(*allowed != json!(true));
            }
            Self::RedefineComputedGroup => json["groups"][7]["computed"] = json!("NOT 103"),
        }
    }
}

fn any_source_change() -> impl Strategy<Value = SourceChange> {
    let lists = vec!["/users", "/forms", "/forms/0/fields", "/applications"];
    prop_oneof![
        4 => Just(SourceChange::Nothing),
        4 => select(lists).prop_map(SourceChange::RemoveLast),
        1 => Just(SourceChange::ToggleGuests),
        1 => Just(SourceChange::RedefineComputedGroup),
    ]
}

#[test]
fn a_diff_is_the_difference_of_two_full_grids() {
    let cases_with_changes = Cell::new(0);

    proptest!(seeded(250), |(
        mut json in any_model_json(),
        source_change in any_source_change(),
        edits in any_edits(1..=4),
        // Reversing turns each removal into an addition.
        is_reversed in prop::bool::weighted(0.25),
        operation in prop_oneof![6 => Just(Operation::Existing), 1 => Just(Operation::Submit)],
        by in prop_oneof![5 => Just(SubjectKind::Users), 1 => Just(SubjectKind::Groups)],
    )| {
        let mut old = model(&json);
        source_change.apply(&mut json);
        let reloaded = model(&json);
        let mut new = edit::applied(&reloaded, &accepted(&reloaded, edits)).unwrap();
        if is_reversed {
            mem::swap(&mut old, &mut new);
        }
        let comparison = Comparison { operation, by, ..Comparison::new(&old, &new) };

        let mut reported = reported_changes(comparison);
        let gains = reported.iter().filter(|cell| cell.is_gain()).count();
        let impact = comparison.impact(&Progress::default()).unwrap();
        prop_assert_eq!(impact.totals.cells_gained, gains);

        // The whole grids have stand-ins for the declared groups alone.
        if by == SubjectKind::Groups {
            reported.retain(|cell| cell.address.subject.starts_with('G'));
        }
        prop_assert_eq!(&reported, &changes_between_whole_grids(comparison));

        if !reported.is_empty() {
            cases_with_changes.set(cases_with_changes.get() + 1);
        }
    });
    assert!(cases_with_changes.get() > 100, "{cases_with_changes:?}");
}

/// Asserts that `new` changes some cell of the sample, and that the comparison misses none.
#[track_caller]
fn assert_finds_every_change_to_sample(new: &Model) {
    let old = sample();
    let comparison = Comparison::new(&old, new);
    let expected = changes_between_whole_grids(comparison);
    assert!(!expected.is_empty());
    assert_eq!(reported_changes(comparison), expected);
}

#[test]
fn a_change_to_a_row_level_group_reaches_users_who_are_not_listed_in_it() {
    let edit = Edit::Maximum {
        group: GroupId::SUBMITTER,
        max: Level::None,
    };
    assert_finds_every_change_to_sample(&edit::applied(&sample(), &[edit]).unwrap());
}

#[test]
fn a_change_to_guests_is_found_beside_a_change_to_a_group() {
    let edit = Edit::Maximum {
        group: GroupId(1002),
        max: Level::View,
    };
    let mut new = edit::applied(&sample(), &[edit]).unwrap();
    new.settings.allow_guests = !new.settings.allow_guests;
    assert_finds_every_change_to_sample(&new);
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_net_edits_lead_to_the_same_model(old in any_model(), mut edits in any_edits(1..=6)) {
        // These can make other edits valid or invalid, and net edits do not keep the order.
        edits.retain(|edit| !matches!(edit, Edit::Parent { .. } | Edit::Maximum { .. }));
        let new = edit::applied(&old, &accepted(&old, edits)).unwrap();

        let replayed = edit::applied(&old, &edits_between(&old, &new)).unwrap();
        prop_assert!(!differ(&replayed, &new));
        prop_assert_eq!(reported_changes(Comparison::new(&replayed, &new)), []);
    }
}

#[test]
fn a_difference_that_no_edit_can_make_is_put_into_words() {
    let old = model(&json!({
        "groups": [{ "id": 100, "name": "Staff" }],
        "users": [{ "login": "amy" }, { "login": "bob" }],
        "forms": [{ "name": "F", "fields": [{ "id": 8, "name": "A" }, { "id": 9, "name": "B" }] }],
    }));
    let new = model(&json!({
        "settings": { "allow_guests": true },
        "groups": [{ "id": 100, "name": "Crew" }, { "id": 101, "name": "Readers" }],
        "users": [{ "login": "amy", "disabled": true }],
        "forms": [{ "name": "F", "fields": [{ "id": 8, "name": "C", "mode": "required" }] }],
    }));

    assert_eq!(
        causes(&old, &new),
        [
            "guests: allowed",
            "Crew: name changed",
            "new group Readers",
            "amy: disabled",
            "user bob removed",
            "C (F): name and entry mode changed",
            "field B (F) removed",
        ]
    );
    assert_eq!(edits_between(&old, &new), []);
}

fn change_in_sample(edit: Edit) -> DiffSummary {
    let old = sample();
    let new = edit::applied(&old, &[edit]).unwrap();
    let comparison = Comparison::new(&old, &new);
    comparison.summary(&Progress::default()).unwrap()
}

#[test]
fn a_change_gives_its_cause_and_its_effect_on_other_forms() {
    let change = change_in_sample(Edit::FieldGrant {
        form: "Asset".into(),
        field: FieldId(950),
        grantee: Grantee::Group(GroupId(1002)),
        grant: Some(Grant::Change),
    });
    assert_eq!(
        change.causes,
        ["CS Staff: none to Change on Purchase Price (Asset)"]
    );
    assert_eq!(
        change.effect,
        "2 users gain View on 1 field; \
         1 user can now set 1 field on new requests; 1 column on another form fills in"
    );
}

#[test]
fn a_submit_switch_has_an_effect_on_new_requests() {
    let change = change_in_sample(Edit::AnyUserSubmit {
        form: "Survey".into(),
        field: FieldId(8),
        on: false,
    });
    assert_eq!(
        change.effect,
        "14 users can no longer set 1 field on new requests; 14 users can no longer submit 1 form"
    );
}

#[test]
fn a_grant_on_a_link_has_an_effect_on_who_runs_it() {
    let change = change_in_sample(Edit::LinkGrant {
        link: "Ticket:Purge".into(),
        grantee: Grantee::Group(GroupId(1006)),
        granted: true,
    });
    assert_eq!(change.effect, "2 users can now run 1 active link");
}

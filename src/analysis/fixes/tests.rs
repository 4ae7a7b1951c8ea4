use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use super::{Fix, FixGoal, find};
use crate::access::explain;
use crate::access::{FormAccess, Operation, Population, Scenario, Subject, SubjectKind};
use crate::edit::{self, Edit};
use crate::model::{GridRow, Level, Model, lookup};
use crate::support::progress::Progress;
use crate::testing::{any_model, model, sample, seeded};

/// Each fix for one cell, as `what to do (what else it opens)`.
fn offered_in(
    model: &Model,
    user: &str,
    form: &str,
    field: &str,
    need: Option<Level>,
) -> Vec<String> {
    let form = lookup::form(model, form).unwrap();
    let goal = FixGoal {
        subject: SubjectKind::Users.find(model, form, user).unwrap(),
        form: form.name.clone(),
        row: GridRow::Field(lookup::field(form, field).unwrap().id),
        scenario: Scenario::default(),
        need,
    };
    let fixes = find(model, &goal, &Progress::default()).unwrap();
    fixes
        .iter()
        .map(|fix| format!("{} ({})", fix.summary(), fix.effect))
        .collect()
}

fn offered_on_ticket(user: &str, field: &str, need: Option<Level>) -> Vec<String> {
    offered_in(&sample(), user, "Ticket", field, need)
}

#[test]
fn the_fix_that_opens_least_comes_first_and_says_what_it_opens() {
    let fixes = offered_on_ticket("rick", "Internal Cost", None);
    assert_eq!(
        fixes[0],
        "grant Browser View on Internal (opens 2 fields, also to tom)"
    );
    assert_eq!(
        fixes[3],
        "add rick to Finance (gives Change as well as View; \
         also opens 13 other fields on 3 forms to rick; also lets rick use \
         4 fields on more requests, open Asset and Employee, use Salary and \
         Work Log through an API client, run Ticket:Look Up Cost and call Ticket:Triage)"
    );
}

#[test]
fn the_shortest_fix_is_offered_even_where_longer_ones_open_less() {
    let fixes = offered_on_ticket("maria", "Short Description", None);
    let shortest = "add maria to CS Staff and give maria a Floating licence";
    assert!(
        fixes.iter().any(|fix| fix.starts_with(shortest)),
        "{fixes:#?}"
    );
}

#[test]
fn a_grant_to_public_comes_last_even_if_it_opens_less() {
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "tom" }],
        "forms": [{
            "name": "Employee",
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Salary", "permissions": { "Payroll": "view" } },
                { "id": 9, "name": "Bonus", "permissions": { "Payroll": "view" } },
            ],
        }],
    }));
    let expected = [
        "add tom to Payroll (also opens 1 other field to tom)",
        "grant Public View on Salary (opens nothing else)",
    ];
    assert_eq!(
        offered_in(&model, "tom", "Employee", "Salary", None),
        expected
    );
}

#[test]
fn a_dormant_administrator_is_not_woken() {
    // A Fixed licence alone would give tom the field, by making an administrator of him.
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "tom", "license": "read", "groups": ["Administrator"] }],
        "forms": [{
            "name": "Employee",
            "permissions": { "Public": "visible" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 8, "name": "Salary", "permissions": { "Payroll": "change" } },
            ],
        }],
    }));
    let expected = [
        "add tom to Payroll and give tom a Floating licence \
         (also lets tom set Salary on new requests)",
        "grant Public Change on Salary and give tom a Floating licence \
         (also lets tom set Salary on new requests)",
    ];
    assert_eq!(
        offered_in(&model, "tom", "Employee", "Salary", Some(Level::Change)),
        expected
    );
}

#[test]
fn nobody_is_added_to_a_group_that_would_make_them_a_subadministrator() {
    let model = model(&json!({
        "groups": [{ "id": 100, "name": "Payroll" }],
        "users": [{ "login": "sam", "license": "fixed", "groups": ["Sub Administrator"] }],
        "forms": [
            {
                "name": "Employee",
                "permissions": { "Public": "visible" },
                "fields": [
                    { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                    { "id": 8, "name": "Salary", "permissions": { "Payroll": "view" } },
                ],
            },
            { "name": "Payslip", "subadministrators": ["Payroll"] },
        ],
    }));
    let expected = ["grant Public View on Salary (opens nothing else)"];
    assert_eq!(
        offered_in(&model, "sam", "Employee", "Salary", None),
        expected
    );
}

#[test]
fn what_no_grant_can_mend_has_no_fix() {
    let none: [&str; 0] = [];
    assert_eq!(offered_on_ticket("john", "Create Date", None), none);
    assert_eq!(offered_on_ticket("dana", "Status", None), none);
    assert_eq!(offered_on_ticket("john", "Case", None), none);
}

#[test]
fn a_blank_table_is_fixed_by_filling_a_column() {
    let fixes = offered_on_ticket("rick", "Related Assets", None);
    assert!(
        fixes[1].starts_with("add rick to Sales Staff"),
        "{fixes:#?}"
    );
}

/// The choices that make a goal out of a random model.
#[derive(Debug)]
struct GoalChoice {
    form: Index,
    kind: SubjectKind,
    subject: Index,
    /// `None` is the form's own row.
    field: Option<Index>,
    operation: Operation,
    on_one_request: bool,
}

prop_compose! {
    fn any_goal()(
        form in any::<Index>(),
        kind in prop_oneof![4 => Just(SubjectKind::Users), 1 => Just(SubjectKind::Groups)],
        subject in any::<Index>(),
        field in prop::option::weighted(0.9, any::<Index>()),
        operation in prop_oneof![3 => Just(Operation::Existing), 1 => Just(Operation::Submit)],
        on_one_request in prop::bool::weighted(0.3),
    ) -> GoalChoice {
        GoalChoice { form, kind, subject, field, operation, on_one_request }
    }
}

impl GoalChoice {
    fn goal(&self, model: &Model) -> FixGoal {
        let form = self.form.get(model.forms.shared());
        let mut scenario = Scenario::of(self.operation);
        if self.on_one_request {
            scenario.request = form.requests.first().cloned();
        }
        FixGoal {
            subject: self.subject.get(&self.kind.subjects(model, form)).clone(),
            form: form.name.clone(),
            row: GridRow::field_or_form(self.field.map(|field| field.get(form.fields()).id)),
            scenario,
            need: None,
        }
    }
}

/// Whether `edits` give the access that `fix` promises.
fn gives_access(model: &Model, goal: &FixGoal, fix: &Fix, edits: &[Edit]) -> bool {
    let Ok(edited) = edit::applied(model, edits) else {
        return false;
    };
    let form = edited.forms.get(&goal.form).unwrap();
    let subject = goal.subject.as_in(&edited);
    explain::with_explainer(&edited, form, &goal.scenario, &subject, |explainer| {
        explainer.row(fix.row).answer.access >= fix.gives
    })
}

fn forms_administered(model: &Model, subject: &Subject) -> usize {
    let subjects = [subject.as_in(model)];
    let population = Population::new(model, &subjects);
    let mut count = 0;
    for form in model.forms.iter() {
        let access = FormAccess::any_request(&population, form);
        count += access.admins().possibly.count(1);
    }
    count
}

fn assert_sound(model: &Model, goal: &FixGoal, fix: &Fix) {
    let summary = fix.summary();
    assert!(gives_access(model, goal, fix, &fix.edits), "{summary}");

    for spared in 0..fix.edits.len() {
        let mut fewer = fix.edits.clone();
        fewer.remove(spared);
        assert!(!gives_access(model, goal, fix, &fewer), "{summary}");
    }

    let edited = edit::applied(model, &fix.edits).unwrap();
    let before = forms_administered(model, &goal.subject);
    assert!(
        forms_administered(&edited, &goal.subject) <= before,
        "{summary}"
    );
}

#[test]
fn every_offered_fix_gives_the_access_needs_all_of_its_edits_and_makes_no_administrator() {
    let checked = Cell::new(0);
    let longest = Cell::new(0);
    proptest!(seeded(120), |(model in any_model(), choice in any_goal())| {
        let goal = choice.goal(&model);
        let fixes = find(&model, &goal, &Progress::default()).unwrap();
        assert!(fixes.is_sorted_by_key(|fix| (fix.summary().contains("grant Public "), fix.other_changes)));
        for fix in &fixes {
            assert_sound(&model, &goal, fix);
            checked.set(checked.get() + 1);
            longest.set(longest.get().max(fix.edits.len()));
        }
    });
    assert!(checked.get() > 150, "only {checked:?} fixes were tried");
    assert!(longest.get() >= 4, "no fix had more than {longest:?} edits");
}

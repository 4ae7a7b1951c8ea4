//! What holds for every fix, on random models.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{Fix, FixGoal, find};
use crate::access::explain;
use crate::access::{
    FormAccess, Operation, Perspective, Population, Scenario, Subject, SubjectKind,
};
use crate::edit::{self, Edit};
use crate::model::{FieldId, Grant, Grantee, GridRow, GroupId, Level, Model, Permissions, Request};
use crate::support::Set;
use crate::support::progress::Progress;
use crate::testing::{any_model, seeded};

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
    need: Option<Level>,
    /// The form shows a request only to those whom its field 112 names.
    has_tenants: bool,
    /// The field is granted only to a computed group.
    needs_computed_group: bool,
}

prop_compose! {
    fn any_goal()(
        form in any::<Index>(),
        kind in prop_oneof![4 => Just(SubjectKind::Users), 1 => Just(SubjectKind::Groups)],
        subject in any::<Index>(),
        field in prop::option::weighted(0.9, any::<Index>()),
        operation in prop_oneof![3 => Just(Operation::Existing), 1 => Just(Operation::Submit)],
        on_one_request in prop::bool::weighted(0.5),
        need in prop::option::weighted(0.3, Just(Level::Change)),
        has_tenants in prop::bool::weighted(0.4),
        needs_computed_group in prop::bool::weighted(0.3),
    ) -> GoalChoice {
        GoalChoice { form, kind, subject, field, operation, on_one_request, need, has_tenants, needs_computed_group }
    }
}

impl GoalChoice {
    /// Adds what the random models have too seldom, or never.
    fn prepare(&self, model: &mut Model) {
        let name = self.form.get(model.forms.shared()).name.clone();
        let form = model.forms.get_mut(&name).unwrap();
        if name != "A" {
            form.license = Some("Shop".into());
        }
        if self.needs_computed_group
            && let Some(index) = self.field
        {
            let id = index.get(form.fields()).id;
            let list = &mut form.field_mut(id).unwrap().permissions;
            *list = Permissions::default();
            list.set(Grantee::Group(GroupId(107)), Some(Grant::Change));
        }
        if self.has_tenants
            && let Some(request_id) = form.field_mut(FieldId::REQUEST_ID)
        {
            request_id.permissions = Permissions::default();
            request_id
                .permissions
                .set(Grantee::Group(GroupId::ASSIGNEE_GROUP), Some(Grant::View));
        }
    }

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
            // A form is only ever opened, so no level is asked of it.
            need: self.field.and(self.need),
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
    assert_grants_are_allowed(model, fix);
    assert_tells_of_every_request(model, &edited, goal, fix);
    let before = forms_administered(model, &goal.subject);
    assert!(
        forms_administered(&edited, &goal.subject) <= before,
        "{summary}"
    );
}

fn assert_grants_are_allowed(model: &Model, fix: &Fix) {
    for edit in &fix.edits {
        if let Edit::FieldGrant { form, grantee, .. } | Edit::FormGrant { form, grantee, .. } = edit
            && model.forms.get(form).unwrap().application.is_some()
        {
            let is_allowed = matches!(grantee.number(), i64::MIN..=0 | 3 | 4 | 7 | 60_000..=60_999);
            assert!(is_allowed, "{}", fix.summary());
        }
    }
}

/// Whoever sees a request that names nobody sees them all.
fn sees_request_naming_nobody(model: &Model, goal: &FixGoal) -> bool {
    let form = model.forms.get(&goal.form).unwrap();
    let scenario = Scenario {
        request: Some(Request::default()),
        perspective: Perspective::Api,
        ..Scenario::default()
    };
    let subject = goal.subject.as_in(model);
    explain::with_explainer(model, form, &scenario, &subject, |explainer| {
        let form = explainer.form();
        let mut stored = form.fields().iter().filter(|field| form.stores(field));
        stored.any(|field| explainer.answer(field).access >= Level::View)
    })
}

fn assert_tells_of_every_request(model: &Model, edited: &Model, goal: &FixGoal, fix: &Fix) {
    let opens_all =
        !sees_request_naming_nobody(model, goal) && sees_request_naming_nobody(edited, goal);
    assert_eq!(fix.opens_every_request, opens_all, "{}", fix.summary());
    assert_eq!(fix.effect.starts_with("opens EVERY request"), opens_all);
}

/// The kinds of fix that the random cases must not miss.
#[derive(Debug, PartialEq, Eq, Hash)]
enum FixTrait {
    Maps,
    Leaves,
    GivesApplicationLicense,
    GrantsRowLevelGroup,
    OpensEveryRequest,
    JoinsGroupOfRequest,
    HasFourEdits,
}

fn traits_of(goal: &FixGoal, fix: &Fix) -> Vec<FixTrait> {
    let mut traits = Vec::new();
    for edit in &fix.edits {
        match edit {
            Edit::Mapping { .. } => traits.push(FixTrait::Maps),
            Edit::Membership { member: false, .. } => traits.push(FixTrait::Leaves),
            Edit::ApplicationLicense { .. } => traits.push(FixTrait::GivesApplicationLicense),
            _ => {}
        }
        let granted = edit.grantee().and_then(|grantee| grantee.group());
        if granted.is_some_and(|group| group.is_row_level()) {
            traits.push(FixTrait::GrantsRowLevelGroup);
        }
    }
    if fix.opens_every_request {
        traits.push(FixTrait::OpensEveryRequest);
    }
    if fix.edits.len() >= 4 {
        traits.push(FixTrait::HasFourEdits);
    }
    if goal.scenario.request.is_some() && fix.effect.contains("that name G") {
        traits.push(FixTrait::JoinsGroupOfRequest);
    }
    traits
}

#[test]
fn every_offered_fix_is_sound_and_the_narrow_ones_come_first() {
    let met = RefCell::new(Set::default());
    proptest!(seeded(250), |(mut model in any_model(), choice in any_goal())| {
        choice.prepare(&mut model);
        let goal = choice.goal(&model);
        let fixes = find(&model, &goal, &Progress::default()).unwrap();
        assert!(fixes.is_sorted_by_key(|fix| {
            (fix.opens_every_request, fix.summary().contains("grant Public "), fix.other_changes)
        }));
        for fix in &fixes {
            assert_sound(&model, &goal, fix);
            met.borrow_mut().extend(traits_of(&goal, fix));
        }
    });
    assert_eq!(met.borrow().len(), 7, "only {met:?} were tried");
}

//! The most that a subject may be left with, and whether a model keeps to that.

use std::borrow::Cow;
use std::slice;

use crate::access::{FormAccess, Operation, Perspective, Population, Scenario};
use crate::analysis::fixes::FixGoal;
use crate::edit::{self, Edit};
use crate::model::{FieldId, Form, Level, Model, ViewIndex};

/// The highest level that the subject of a goal may have on its row.
#[derive(Clone, Copy)]
pub(crate) struct Ceiling<'a> {
    pub(crate) goal: &'a FixGoal,
    pub(crate) at_most: Level,
    /// Row-level fields. What the subject has only because one of these names them may stay.
    pub(crate) exempt_fields: &'a [FieldId],
}

impl<'a> Ceiling<'a> {
    pub(super) fn new(goal: &'a FixGoal, at_most: Level) -> Self {
        Self {
            goal,
            at_most,
            exempt_fields: &[],
        }
    }

    /// Whether it is enough to take Change away. A value on a new request needs Change.
    pub(super) fn allows_view(self) -> bool {
        self.at_most >= Level::View || self.goal.scenario.operation == Operation::Submit
    }

    /// Whether it holds on the one view or client that the goal asks about.
    pub(super) fn holds_as_asked(self, model: &Model) -> bool {
        self.level_in(model, &self.goal.scenario) <= self.at_most
    }

    /// Whether it holds whatever the view or client.
    pub(super) fn holds(self, model: &Model) -> bool {
        self.highest_level(model) <= self.at_most
    }

    /// Edits that are refused do not make it hold.
    pub(super) fn holds_after(self, model: &Model, edits: &[Edit]) -> bool {
        edit::applied(model, edits).is_ok_and(|edited| self.holds(&edited))
    }

    /// The most that the subject may have on any view or client.
    pub(super) fn highest_level(self, model: &Model) -> Level {
        let mut highest = Level::None;
        for scenario in self.widest_scenarios(model) {
            highest = highest.max(self.level_in(model, &scenario));
        }
        highest
    }

    /// The scenarios that between them give all that any view or client does. The screen never gives
    /// more than the permissions, and no view gives more than the API.
    fn widest_scenarios(self, model: &Model) -> Vec<Scenario> {
        let Some(form) = model.forms.get(&self.goal.form) else {
            return Vec::new();
        };
        let asked = &self.goal.scenario;
        let mut widest = asked.clone();
        widest.perspective = Perspective::Permissions;

        let Some(field) = self.goal.row.field(form) else {
            return vec![widest];
        };
        if form.stores(field) || asked.perspective == Perspective::Api {
            widest.perspective = Perspective::Api;
            return vec![widest];
        }

        let mut scenarios = Vec::new();
        for view in 0..form.views.len().max(1) {
            widest.view = ViewIndex(view);
            scenarios.push(widest.clone());
        }
        scenarios
    }

    /// The subject's `up_to`, so that what is conditional or unknown counts as access.
    fn level_in(self, model: &Model, scenario: &Scenario) -> Level {
        let Some(form) = model.forms.get(&self.goal.form) else {
            return Level::None;
        };
        let subject = self.goal.subject.as_in(model);
        let population = Population::new(model, slice::from_ref(&subject));
        let judged_form = without_fields(form, self.exempt_fields);
        let access = FormAccess::new(&population, &judged_form, scenario);

        if let Some(field) = self.goal.row.field(form) {
            return access.answers(field).of(0).up_to;
        }
        match scenario.operation {
            Operation::Existing if access.can_open().possibly.contains(0) => Level::View,
            Operation::Submit if access.can_submit().possibly.contains(0) => Level::Change,
            Operation::Existing | Operation::Submit => Level::None,
        }
    }
}

/// A copy of `form` that lacks these fields. Without its field, nobody is in a row-level group.
pub(crate) fn without_fields<'f>(form: &'f Form, left_out: &[FieldId]) -> Cow<'f, Form> {
    if left_out.is_empty() {
        return Cow::Borrowed(form);
    }

    let mut fields = form.fields().to_vec();
    fields.retain(|field| !left_out.contains(&field.id));

    let mut copy = form.clone();
    copy.fields = Form::new(form.name.clone(), fields).fields;
    Cow::Owned(copy)
}

//! What filters enforce on one form. A filter binds every client, so a field that one surely
//! guards is not guarded by the screen alone.

use super::filter_effects::{FilterRun, may_run_on};
use super::user_conditions::{ConditionalActions, OnRequests, UserConditions};
use crate::access::{FormAccess, SubjectSet};
use crate::model::{FieldId, Filter, Trigger};
use crate::support::Map;

/// The sentence for a finding whose subjects a filter may keep from a value.
pub(super) const MAY_MASK: &str = " A filter may mask some values.";

/// Whom the filters keep from one field.
#[derive(Clone, Default)]
pub(super) struct FieldGuard {
    /// A filter rewrites the value whenever these read a request, which is how a value is masked.
    pub(super) never_read: SubjectSet,
    /// Every change by these is refused or overwritten.
    pub(super) never_change: SubjectSet,
    pub(super) perhaps_masked: SubjectSet,
    pub(super) perhaps_refused: SubjectSet,
    pub(super) perhaps_overwritten: SubjectSet,
}

/// The guards of one form's enabled filters.
#[derive(Default)]
pub(super) struct FilterGuards {
    by_field: Map<FieldId, FieldGuard>,
    /// The subjects who are refused every save.
    never_save: SubjectSet,
    /// The subjects who may be refused a save for who they are, whatever field it changes.
    perhaps_refused: SubjectSet,
}

impl FilterGuards {
    pub(super) fn on<'a>(access: &FormAccess<'a>, conditions: &UserConditions<'a>) -> Self {
        let mut guards = Self::default();
        for filter in access.model().workflow.filters_on(&access.form().name) {
            if !filter.enabled {
                continue;
            }
            let on_modify = FilterRun {
                access,
                conditions,
                filter,
                trigger: Trigger::Modify,
                changed: None,
            };
            if filter.execution.fires_on(Trigger::Get) {
                guards.add_masks(FilterRun {
                    trigger: Trigger::Get,
                    ..on_modify
                });
            }
            if may_run_on(filter, Trigger::Modify) {
                guards.add_refusals(on_modify);
                guards.add_overwrites(on_modify);
            }
        }
        guards
    }

    fn add_masks(&mut self, run: FilterRun) {
        for target in targets(run.filter) {
            let guard = self.by_field.entry(target).or_default();
            guard.never_read.add(&run.surely_replaces(target));
            guard.perhaps_masked.add(&run.may_write());
        }
    }

    fn add_refusals(&mut self, run: FilterRun) {
        let conditions = run.conditions;
        for branch in ConditionalActions::of(&run.filter.execution) {
            if !branch.raise_an_error() {
                continue;
            }
            self.never_save.add(&run.surely_refuses(branch));

            let refused = conditions.may_take(branch, OnRequests::Some);
            let watches_a_field = branch.tests().iter().any(|test| test.asks_for_change());
            if conditions.ask_about_user(&run.filter.execution) && !watches_a_field {
                self.perhaps_refused.add(&refused);
            } else {
                self.perhaps_refused
                    .add(&conditions.may_take(branch, OnRequests::Every));
            }

            for field in tested_fields(branch) {
                let on_change = FilterRun {
                    changed: Some(field),
                    ..run
                };
                let guard = self.by_field.entry(field).or_default();
                guard.never_change.add(&on_change.surely_refuses(branch));
                guard.perhaps_refused.add(&refused);
            }
        }
    }

    /// A value is lost if a filter sets the field on every save, or whenever the field changes.
    fn add_overwrites(&mut self, run: FilterRun) {
        for target in targets(run.filter) {
            let on_change = FilterRun {
                changed: Some(target),
                ..run
            };
            let guard = self.by_field.entry(target).or_default();
            guard.never_change.add(&on_change.surely_replaces(target));
            guard.perhaps_overwritten.add(&run.may_write());
        }
    }

    pub(super) fn of(&self, field: FieldId) -> FieldGuard {
        let mut guard = self.by_field.get(&field).cloned().unwrap_or_default();
        guard.never_change.add(&self.never_save);
        guard.perhaps_refused.add(&self.perhaps_refused);
        guard
    }
}

fn targets(filter: &Filter) -> impl Iterator<Item = FieldId> {
    filter.set_fields.iter().map(|set_field| set_field.target)
}

/// The fields whose new values Run If tests.
fn tested_fields(branch: ConditionalActions) -> Vec<FieldId> {
    let mut fields = Vec::new();
    for test in branch.tests() {
        if let Some((field, _)) = test.sent_field()
            && !fields.contains(&field)
        {
            fields.push(field);
        }
    }
    fields
}

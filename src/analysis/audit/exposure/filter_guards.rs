//! What filters enforce on one form. A filter binds every client, so a field that one guards is
//! not guarded by the screen alone.

use super::user_conditions::{ConditionalActions, OnRequests, UserConditions, WantedTest};
use crate::access::{FormAccess, SubjectSet};
use crate::model::{FieldId, Filter, Operand, Trigger};
use crate::support::{Map, Set};

/// The guards of one form's enabled filters.
#[derive(Default)]
pub(super) struct FilterGuards {
    /// The fields that a filter rewrites as a request is read, which is how a value is masked.
    masked: Set<FieldId>,
    /// The subjects who may be refused every save.
    never_save: SubjectSet,
    /// For each field, the subjects whose change to it may be refused or overwritten.
    watched: Map<FieldId, SubjectSet>,
}

impl FilterGuards {
    pub(super) fn on(access: &FormAccess, conditions: &UserConditions) -> Self {
        let mut guards = Self::default();
        for filter in access.model().workflow.filters_on(&access.form().name) {
            if !filter.enabled {
                continue;
            }
            if filter.execution.fires_on(Trigger::Get) {
                let targets = filter.set_fields.iter().map(|set_field| set_field.target);
                guards.masked.extend(targets);
            }
            // One without triggers can be called from a guide.
            if filter.execution.fires_on(Trigger::Modify) || filter.execution.triggers.is_empty() {
                guards.add_refusals(filter, conditions);
                guards.add_overwrites(filter, conditions);
            }
        }
        guards
    }

    fn add_refusals(&mut self, filter: &Filter, conditions: &UserConditions) {
        for branch in ConditionalActions::of(&filter.execution) {
            if !branch.raise_an_error() {
                continue;
            }
            if filter.execution.fires_on(Trigger::Modify) {
                self.never_save
                    .add(&conditions.may_take(branch, OnRequests::Every));
            }

            let refused = conditions.may_take(branch, OnRequests::Some);
            for field in branch.tests().into_iter().filter_map(changed_field) {
                self.watched.entry(field).or_default().add(&refused);
            }
        }
    }

    /// A value is lost if a filter sets the field on every save, or whenever the field changes.
    fn add_overwrites(&mut self, filter: &Filter, conditions: &UserConditions) {
        let [branch, _] = ConditionalActions::of(&filter.execution);
        let tests = branch.tests();
        for set_field in &filter.set_fields {
            let target = set_field.target;
            let is_on_change = tests
                .iter()
                .any(|&test| changed_field(test) == Some(target));
            let requests = if is_on_change {
                OnRequests::Some
            } else {
                OnRequests::Every
            };
            let overwritten = conditions.may_take(branch, requests);
            self.watched.entry(target).or_default().add(&overwritten);
        }
    }

    /// The subjects from whom a filter may keep the value of `field`.
    pub(super) fn against_reading(&self, field: FieldId) -> SubjectSet {
        if self.masked.contains(&field) {
            SubjectSet::Everybody
        } else {
            SubjectSet::Nobody
        }
    }

    /// The subjects whom a filter may keep from changing `field`.
    pub(super) fn against_changing(&self, field: FieldId) -> SubjectSet {
        let watched = self.watched.get(&field).cloned().unwrap_or_default();
        watched.or(&self.never_save)
    }
}

/// The field, if the test asks whether it is being changed: `'Pay' != 'DB.Pay'`, or
/// `'TR.Pay' != $NULL$`.
fn changed_field(wanted: WantedTest) -> Option<FieldId> {
    let (field, other) = wanted.sent_field()?;
    let is_transaction =
        [&wanted.test.left, &wanted.test.right].contains(&&Operand::Transaction(field));
    let asks_for_change =
        *other == Operand::Stored(field) || (is_transaction && *other == Operand::Null);
    (asks_for_change && wanted.wants_equal() == Some(false)).then_some(field)
}

//! The gains and losses on the screen that cannot be judged.
//!
//! `View?` on the screen can rest on a condition that is undecided. If the condition changes, the
//! cell can read the same and hold on other requests. Which way that goes is not known, so it counts
//! as a possible gain and as a possible loss.

use std::iter;

use super::gain_or_loss::{Lead, LevelLead};
use super::step::{StepDefinition, WorkflowStep};
use crate::access::{Answers, Operation, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldId, Form, Trigger, ViewIndex, WorkflowAction};
use crate::support::Map;

/// One side's view of a form.
#[derive(Clone, Copy)]
pub(super) struct FormView<'a> {
    pub(super) form: &'a Form,
    pub(super) view: ViewIndex,
}

impl<'a> FormView<'a> {
    /// The field and the containers around it. There are none if the form lacks the field.
    fn nesting(self, id: FieldId) -> Vec<&'a Field> {
        let Some(field) = self.form.field(id) else {
            return Vec::new();
        };
        let containers = self.form.ancestors(field, self.view);
        iter::once(field).chain(containers).collect()
    }

    fn hides(self, field: &Field) -> bool {
        let properties = field.display.on(self.view);
        properties.is_none_or(|properties| properties.hidden)
    }

    fn locks(self, id: FieldId) -> bool {
        let properties = self
            .form
            .field(id)
            .and_then(|field| field.display.on(self.view));
        properties.is_some_and(|properties| properties.access.is_locked())
    }

    /// Whether the view itself hides or locks the field in a way in which `other` does not.
    pub(super) fn restricts_more_than(self, other: Self, id: FieldId) -> bool {
        self.hides_more_than(other, id) || (self.locks(id) && !other.locks(id))
    }

    /// A container counts even if it starts out shown, since a link may hide it.
    fn hides_more_than(self, other: Self, id: FieldId) -> bool {
        let other_nesting = other.nesting(id);
        for holder in self.nesting(id) {
            match other_nesting.iter().find(|same| same.id == holder.id) {
                Some(same) if other.hides(same) || !self.hides(holder) => {}
                _ => return true,
            }
        }
        false
    }
}

/// One side's answers for a field, with the view that they are about.
#[derive(Clone, Copy)]
pub(super) struct FieldOnView<'s, 'a> {
    pub(super) answers: &'s Answers,
    /// `None` if the answers are the best of several views, or the side lacks the form.
    pub(super) view: Option<FormView<'a>>,
}

/// The subjects whose saves may be refused in fewer cases, and those whose saves in more.
#[derive(Default)]
pub(super) struct ChangedRefusals {
    pub(super) fewer: SubjectSet,
    pub(super) more: SubjectSet,
}

/// What the workflow of one form may do differently, and for whom.
#[derive(Default)]
pub(super) struct UndecidedChanges<'a> {
    steps: Vec<WorkflowStep<'a>>,
    hiding: Map<FieldId, SubjectSet>,
    locking: Map<FieldId, SubjectSet>,
    /// The subjects for whom a change to a field that is chosen at run time is affected.
    any_field: SubjectSet,
}

impl<'a> UndecidedChanges<'a> {
    pub(super) fn of(steps: Vec<WorkflowStep<'a>>) -> Self {
        let mut changes = Self::default();
        for step in &steps {
            if !step.affected.is_empty() {
                changes.add_changed_fields(step);
            }
        }
        changes.steps = steps;
        changes
    }

    fn add_changed_fields(&mut self, step: &WorkflowStep) {
        for action in step.actions() {
            let WorkflowAction::ChangeField(change) = action else {
                continue;
            };
            if change.indirect {
                self.any_field.add(&step.affected);
                continue;
            }
            if change.hidden.is_some() {
                self.hiding
                    .entry(change.field)
                    .or_default()
                    .add(&step.affected);
            }
            if change.access.is_some() {
                self.locking
                    .entry(change.field)
                    .or_default()
                    .add(&step.affected);
            }
        }
    }

    /// Adds to `lead` those who may get the field `id` in more cases `ahead` than `behind`.
    pub(super) fn widen(
        &self,
        lead: &mut Lead,
        id: FieldId,
        ahead: FieldOnView,
        behind: FieldOnView,
    ) {
        let mut seeing = self.any_field.clone();
        seeing.add(self.hiding.get(&id).unwrap_or(&SubjectSet::Nobody));
        for view in ahead.view.iter().chain(&behind.view) {
            for holder in view.nesting(id) {
                seeing.add(self.hiding.get(&holder.id).unwrap_or(&SubjectSet::Nobody));
            }
        }
        let mut changing = self.locking.get(&id).cloned().unwrap_or_default();

        if let Some((freer, other)) = ahead.view.zip(behind.view) {
            if other.hides_more_than(freer, id) {
                seeing = SubjectSet::Everybody;
            }
            if other.restricts_more_than(freer, id) {
                changing = SubjectSet::Everybody;
            }
        }

        changing.add(&seeing);
        lead.doubt_further_requests();
        widen_level(
            &mut lead.view,
            seeing,
            &ahead.answers.view,
            &behind.answers.view,
        );
        widen_level(
            &mut lead.change,
            changing,
            &ahead.answers.change,
            &behind.answers.change,
        );
    }

    /// An undecided refusal changes no cell, so no cell shows that it came, went or changed.
    pub(super) fn refusals(&self, operation: Operation) -> ChangedRefusals {
        let trigger = match operation {
            Operation::Existing => Trigger::Modify,
            Operation::Submit => Trigger::Submit,
        };
        let save_starts_links = self.steps.iter().any(|step| starts_links_on(step, trigger));

        let mut changed = ChangedRefusals::default();
        for step in &self.steps {
            let refuses = |definition: StepDefinition| {
                let execution = definition.execution;
                let may_be_called = match step.link_name {
                    Some(_) => save_starts_links,
                    None => execution.triggers.is_empty(),
                };
                definition.raises_error() && (execution.fires_on(trigger) || may_be_called)
            };
            if step.old.is_some_and(refuses) {
                changed.fewer.add(&step.affected);
            }
            if step.new.is_some_and(refuses) {
                changed.more.add(&step.affected);
            }
        }
        changed
    }
}

/// Nobody can get more who always had the level, or who cannot have it now.
fn widen_level(
    lead: &mut LevelLead,
    affected: SubjectSet,
    ahead: &SubjectBounds,
    behind: &SubjectBounds,
) {
    let undecided = affected.and(&ahead.possibly).without(&behind.always);
    lead.possibly_on_more.add(&undecided);
}

/// Whether `step` fires on `trigger`, and then calls a guide or fires other links.
fn starts_links_on(step: &WorkflowStep, trigger: Trigger) -> bool {
    let mut definitions = step.definitions();
    definitions.any(|definition| definition.execution.fires_on(trigger))
        && step.actions().any(|action| {
            matches!(
                action,
                WorkflowAction::CallGuide(_) | WorkflowAction::FireLinks { .. }
            )
        })
}

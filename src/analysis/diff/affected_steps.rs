//! Following a change through a form's workflow, to every link and filter that it can affect.
//!
//! A step that acts differently can write a field that another one tests, or start further links.
//! Those are then affected too, for the same subjects.

use super::step::WorkflowStep;
use crate::access::{FormAccess, SubjectSet};
use crate::model::{FieldId, GroupId, Model, Name, WorkflowAction};
use crate::support::Map;

/// Finds for whom the things that steps read are not the same on both sides.
pub(super) struct ChangedInputs<'s, 'a> {
    old: &'s FormAccess<'a>,
    new: &'s FormAccess<'a>,
    /// The subjects who joined or left any group.
    memberships: SubjectSet,
    /// For whom each field may hold another value, or a value may mean something else.
    values: Map<FieldId, SubjectSet>,
    /// For whom that is so of some field, and for whom it may be so of every field.
    some_value: SubjectSet,
    every_value: SubjectSet,
    /// For whom each link may be started in other cases.
    started: Map<&'a Name, SubjectSet>,
    /// For whom any link may be fired or skipped in other cases.
    every_link: SubjectSet,
}

impl<'s, 'a> ChangedInputs<'s, 'a> {
    /// `memberships` are the subjects who joined or left any group.
    pub(super) fn new(
        old: &'s FormAccess<'a>,
        new: &'s FormAccess<'a>,
        memberships: SubjectSet,
    ) -> Self {
        let mut inputs = Self {
            old,
            new,
            memberships,
            values: Map::default(),
            some_value: SubjectSet::Nobody,
            every_value: SubjectSet::Nobody,
            started: Map::default(),
            every_link: SubjectSet::Nobody,
        };
        for field in new.form().fields() {
            if let Some(before) = old.form().field(field.id)
                && (before.options != field.options
                    || before.default != field.default
                    || before.mode != field.mode)
            {
                inputs.change_value(field.id, &SubjectSet::Everybody);
            }
        }
        inputs
    }

    /// Notes that the guide with this name may run other links for `subjects`, or in other cases.
    pub(super) fn change_guide(&mut self, name: &Name, subjects: &SubjectSet) {
        let models: [&'a Model; 2] = [self.old.model(), self.new.model()];
        for model in models {
            let Some(guide) = model.workflow.guides.get(name) else {
                continue;
            };
            for link in &guide.links {
                self.started.entry(link).or_default().add(subjects);
            }
        }
    }

    /// Extends the affected subjects of each of `steps`, until none has any more.
    pub(super) fn spread(mut self, steps: &mut [WorkflowStep<'a>]) {
        for step in steps.iter_mut() {
            self.note_flags(step);
            step.affect(self.with_other_circumstances(step));
        }

        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for step in steps.iter_mut() {
                self.note_effects(step);
            }
            for step in steps.iter_mut() {
                has_grown |= step.affect(self.reached_by_others(step));
            }
        }
    }

    fn change_value(&mut self, field: FieldId, subjects: &SubjectSet) {
        self.values.entry(field).or_default().add(subjects);
        self.some_value.add(subjects);
    }

    /// A flag changes with its group's members, and with those to whom its value can arrive.
    fn note_flags(&mut self, step: &WorkflowStep) {
        for set_field in step.set_fields() {
            let Some(group) = set_field.confirms_group else {
                continue;
            };
            let target = set_field.target;
            self.change_value(target, &self.joined_or_left(group));

            let sides = self
                .old
                .form()
                .field(target)
                .zip(self.new.form().field(target));
            if let Some((old, new)) = sides {
                let before = self.old.answers_ignoring_containers(old);
                let after = self.new.answers_ignoring_containers(new);
                self.change_value(
                    target,
                    &before.exceeding(&after).or(&after.exceeding(&before)),
                );
            }
        }
    }

    fn joined_or_left(&self, group: GroupId) -> SubjectSet {
        let before = self.old.population().members(group);
        let after = self.new.population().members(group);

        let mut subjects = SubjectSet::Nobody;
        for moved in [before.beyond(&after), after.beyond(&before)] {
            subjects = subjects.or(&moved.always).or(&moved.possibly);
        }
        subjects
    }

    /// The subjects for whom the groups or the view that `step` tests are not the same.
    fn with_other_circumstances(&self, step: &WorkflowStep) -> SubjectSet {
        let old = self.old.form();
        let new = self.new.form();
        if step.inputs.view && (old.views != new.views || old.view_labels != new.view_labels) {
            return SubjectSet::Everybody;
        }

        let mut subjects = SubjectSet::Nobody;
        if step.inputs.any_group {
            subjects.add(&self.memberships);
        }
        for &group in &step.inputs.groups {
            subjects.add(&self.joined_or_left(group));
        }
        subjects
    }

    /// Notes what `step` writes and starts, for the subjects that it affects.
    fn note_effects(&mut self, step: &WorkflowStep) {
        let affected = &step.affected;
        if affected.is_empty() {
            return;
        }

        for set_field in step.set_fields() {
            self.change_value(set_field.target, affected);
            if set_field.target == FieldId::MATCHING_IDS {
                self.every_value.add(affected);
            }
        }
        for definition in step.definitions() {
            let Some(fields) = definition.writes.fields() else {
                self.some_value.add(affected);
                self.every_value.add(affected);
                continue;
            };
            for &field in fields {
                self.change_value(field, affected);
            }
        }
        for action in step.actions() {
            match action {
                WorkflowAction::CallGuide(call) => self.change_guide(&call.guide, affected),
                WorkflowAction::FireLinks { .. } | WorkflowAction::Jump(_) => {
                    self.every_link.add(affected);
                }
                WorkflowAction::ChangeField(_)
                | WorkflowAction::Error(_)
                | WorkflowAction::OpenForm(_) => {}
            }
        }
    }

    /// The subjects for whom `step` reads a value that has changed, or is started in other cases.
    fn reached_by_others(&self, step: &WorkflowStep) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        if let Some(name) = step.link_name {
            subjects.add(&self.every_link);
            subjects.add(self.started.get(name).unwrap_or(&SubjectSet::Nobody));
        }
        if step.inputs.any_field {
            subjects.add(&self.some_value);
        }

        for &field in &step.inputs.fields {
            subjects.add(&self.with_other_value(field));
        }
        for set_field in step.set_fields() {
            for source in &set_field.sources {
                if source.form.is_none() {
                    subjects.add(&self.with_other_value(source.field));
                }
            }
        }
        subjects
    }

    fn with_other_value(&self, field: FieldId) -> SubjectSet {
        let subjects = self.values.get(&field).cloned().unwrap_or_default();
        subjects.or(&self.every_value)
    }
}

//! Evaluating one form on both sides, in every aspect, to find what changed for whom.

use std::cell::OnceCell;

use super::affected_steps::ChangedInputs;
use super::aspect::Aspect;
use super::batch::PairedPopulations;
use super::change::{AccessChange, ComparedObject};
use super::gain_or_loss::Lead;
use super::lead::LeadFinder;
use super::scope::FormPair;
use super::side::{FormSide, Situation};
use super::step::{StepDefinition, WorkflowStep};
use super::undecided::{FieldOnView, UndecidedChanges};
use super::workflow::{PairedWorkflow, WorkflowPair};
use crate::access::{Answers, Operation, Perspective, Protected, SubjectSet};
use crate::model::{ActiveLink, Field, FieldKind, Form, Guide, Name};

const OPERATIONS: [Operation; 2] = [Operation::Existing, Operation::Submit];

/// Something as the old and the new side have it, if they do.
#[derive(Clone, Copy)]
struct ProtectedPair<'a> {
    old: Option<Protected<'a>>,
    new: Option<Protected<'a>>,
}

/// A form with evaluators for each side that has it.
pub(super) struct FormComparison<'a> {
    form: FormPair<'a>,
    populations: &'a PairedPopulations<'a>,
    /// On the screen, this is filled in before the first object is visited.
    undecided: OnceCell<UndecidedChanges<'a>>,
    old: FormSide<'a>,
    new: FormSide<'a>,
    gains: LeadFinder<'a>,
    losses: LeadFinder<'a>,
}

impl<'a> FormComparison<'a> {
    /// Returns `None` if none of the subjects can open the form on either side.
    pub(super) fn new(form: FormPair<'a>, populations: &'a PairedPopulations<'a>) -> Option<Self> {
        let old = FormSide::new(&populations.old, form.old, populations.perspective);
        let new = FormSide::new(&populations.new, form.new, populations.perspective);
        if old.is_closed_to_all() && new.is_closed_to_all() {
            return None;
        }
        Some(Self {
            form,
            populations,
            undecided: OnceCell::new(),
            old,
            new,
            gains: LeadFinder::new(&populations.joined_a_group),
            losses: LeadFinder::new(&populations.left_a_group),
        })
    }

    /// The fields to compare: those of the new side, then those that were removed.
    pub(super) fn fields(&self) -> Vec<&'a Field> {
        let mut fields = Vec::new();
        fields.extend(self.form.new.map(Form::fields).unwrap_or_default());
        for field in self.form.old.map(Form::fields).unwrap_or_default() {
            if self.new.field(field.id).is_none() {
                fields.push(field);
            }
        }
        let parts = self.form.compared;
        fields.retain(|field| {
            if field.kind == FieldKind::Column {
                parts.columns
            } else {
                parts.rest
            }
        });
        fields
    }

    /// Calls `visit` with every object that is compared, whether or not it changed. They are
    /// evaluated one at a time, so that few answers are kept in memory.
    pub(super) fn each_object(
        &self,
        workflow: &PairedWorkflow<'a>,
        visit: &mut dyn FnMut(&AccessChange<'a>),
    ) {
        if self.perspective() == Perspective::Screen {
            self.undecided
                .get_or_init(|| self.undecided_changes(workflow));
        }

        for field in self.fields() {
            self.compare_field(field, visit);
        }
        if self.form.compared.rest {
            self.compare_form(visit);
        }
        // On the screen, links count by what they do to fields. An API client has none.
        if self.form.compared.workflow && self.perspective() == Perspective::Permissions {
            for link in workflow.links_on(self.form.name) {
                self.compare_link(&link, visit);
            }
            for guide in workflow.guides_on(self.form.name) {
                visit(&self.compare_guide(&guide));
            }
        }
    }

    fn perspective(&self) -> Perspective {
        self.populations.perspective
    }

    fn named(&self, aspect: Aspect, name: &'a Name) -> ComparedObject<'a> {
        ComparedObject {
            aspect,
            perspective: self.perspective(),
            name,
            field: None,
            view: None,
        }
    }

    fn compare_form(&self, visit: &mut dyn FnMut(&AccessChange<'a>)) {
        let pair = ProtectedPair {
            old: Some(Protected::Form),
            new: Some(Protected::Form),
        };
        for operation in OPERATIONS {
            let object = self.named(Aspect::of_form(operation), self.form.name);
            visit(&self.compare(object, Situation::Default(operation), pair));
            if let Some(change) = self.compare_refusals(operation) {
                visit(&change);
            }
        }
    }

    /// Those who may save on both sides, but perhaps not in the same cases.
    fn compare_refusals(&self, operation: Operation) -> Option<AccessChange<'a>> {
        let refusals = self.undecided.get()?.refusals(operation);
        if refusals.fewer.is_empty() && refusals.more.is_empty() {
            return None;
        }

        let aspect = match operation {
            Operation::Existing => Aspect::Saving,
            Operation::Submit => Aspect::Submitting,
        };
        let saving = self
            .old
            .may_save(operation)
            .and(&self.new.may_save(operation));
        Some(AccessChange {
            object: self.named(aspect, self.form.name),
            old: Answers::NONE,
            new: Answers::NONE,
            gain: Lead::perhaps(refusals.fewer.and(&saving)),
            loss: Lead::perhaps(refusals.more.and(&saving)),
        })
    }

    /// Finds for whom each link and filter may act differently. The cells of a form that only one
    /// side has show all that it gives.
    fn undecided_changes(&self, workflow: &PairedWorkflow<'a>) -> UndecidedChanges<'a> {
        let Some((old, new)) = self.old.default_view().zip(self.new.default_view()) else {
            return UndecidedChanges::default();
        };

        let mut steps = Vec::new();
        for link in workflow.links_on(self.form.name) {
            steps.push(self.link_step(&link));
        }
        for filter in workflow.filters_on(new.form()) {
            let before = filter.old.and_then(StepDefinition::of_filter);
            let after = filter.new.and_then(StepDefinition::of_filter);
            steps.push(WorkflowStep::new(
                None,
                before,
                after,
                SubjectSet::Everybody,
            ));
        }

        let mut inputs = ChangedInputs::new(old, new, self.populations.with_other_groups());
        for guide in workflow.guides_on(self.form.name) {
            let subjects = if guide.has_other_links() {
                SubjectSet::Everybody
            } else {
                self.compare_guide(&guide).changed_subjects()
            };
            inputs.change_guide(guide.name, &subjects);
        }
        inputs.spread(&mut steps);
        UndecidedChanges::of(steps)
    }

    fn link_step(&self, link: &WorkflowPair<'a, ActiveLink>) -> WorkflowStep<'a> {
        let mut runs_for = SubjectSet::Nobody;
        let mut runs_differently = SubjectSet::Nobody;
        self.compare_link(link, &mut |change| {
            runs_for.add(&change.old.view.possibly);
            runs_for.add(&change.new.view.possibly);
            runs_differently.add(&change.changed_subjects());
        });

        let old = link.old.and_then(StepDefinition::of_link);
        let new = link.new.and_then(StepDefinition::of_link);
        let mut step = WorkflowStep::new(Some(link.name), old, new, runs_for);
        step.affect(runs_differently);
        step
    }

    fn compare_guide(&self, guide: &WorkflowPair<'a, Guide>) -> AccessChange<'a> {
        let pair = ProtectedPair {
            old: guide.old.map(Protected::Guide),
            new: guide.new.map(Protected::Guide),
        };
        let object = self.named(Aspect::Guide, guide.name);
        self.compare(object, Situation::Default(Operation::Existing), pair)
    }

    /// The field's row in the grid of `operation`, on the default view.
    pub(super) fn cells(&self, field: &'a Field, operation: Operation) -> AccessChange<'a> {
        let object = ComparedObject {
            field: Some(field.id),
            ..self.named(Aspect::of_cells(operation), &field.name)
        };
        self.compare(
            object,
            Situation::Default(operation),
            self.field_pair(field, Protected::Field),
        )
    }

    fn compare_field(&self, field: &'a Field, visit: &mut dyn FnMut(&AccessChange<'a>)) {
        let on_default_view = self.cells(field, Operation::Existing);
        visit(&on_default_view);
        visit(&self.cells(field, Operation::Submit));

        let differs_by_view = match self.perspective() {
            Perspective::Permissions => {
                self.old.differs_by_view(field.id) || self.new.differs_by_view(field.id)
            }
            Perspective::Screen => true,
            Perspective::Api => false,
        };
        if differs_by_view {
            let object = ComparedObject {
                aspect: Aspect::FieldOnOtherView,
                ..on_default_view.object
            };
            for change in self.on_other_views(object, self.field_pair(field, Protected::Field)) {
                visit(&change.without_reported(&on_default_view));
            }
        }

        // An API client gets stored fields only. Outside any container it gets what the grid shows.
        let is_stored = self.old.stores(field.id) || self.new.stores(field.id);
        let has_container = self.old.has_container(field.id) || self.new.has_container(field.id);
        if is_stored && has_container && self.perspective() == Perspective::Permissions {
            let object = ComparedObject {
                aspect: Aspect::FieldByApi,
                ..on_default_view.object
            };
            let pair = self.field_pair(field, Protected::FieldByApi);
            let change = self.compare(object, Situation::Default(Operation::Existing), pair);
            visit(&change.without_reported(&on_default_view));
        }
    }

    fn compare_link(
        &self,
        link: &WorkflowPair<'a, ActiveLink>,
        visit: &mut dyn FnMut(&AccessChange<'a>),
    ) {
        let pair = ProtectedPair {
            old: link.old.map(Protected::Link),
            new: link.new.map(Protected::Link),
        };
        let object = self.named(Aspect::Link, link.name);
        let on_default_view = self.compare(object, Situation::Default(Operation::Existing), pair);
        visit(&on_default_view);

        // A view decides who sees the fields that a link is attached to.
        if is_attached_by_view(&self.old, link.old) || is_attached_by_view(&self.new, link.new) {
            for change in self.on_other_views(object, pair) {
                visit(&change.without_reported(&on_default_view));
            }
        }
    }

    /// Views are paired by name. A view that only one side has is held against the best of the other
    /// side's views, so that renaming one changes nothing.
    fn on_other_views(
        &self,
        object: ComparedObject<'a>,
        pair: ProtectedPair<'a>,
    ) -> Vec<AccessChange<'a>> {
        let old_names = self.old.view_names();
        let new_names = self.new.view_names();
        let mut changes = Vec::new();
        for name in new_names {
            if old_names.first() == Some(name) && new_names.first() == Some(name) {
                continue;
            }
            let object = ComparedObject {
                view: Some(name),
                ..object
            };
            if old_names.contains(name) {
                changes.push(self.compare(object, Situation::View(name), pair));
            } else {
                let mut added =
                    self.compare_across(object, Situation::AnyView, Situation::View(name), pair);
                added.loss = Lead::default();
                changes.push(added);
            }
        }
        for name in old_names {
            if !new_names.contains(name) {
                let object = ComparedObject {
                    view: Some(name),
                    ..object
                };
                let mut removed =
                    self.compare_across(object, Situation::View(name), Situation::AnyView, pair);
                removed.gain = Lead::default();
                changes.push(removed);
            }
        }
        changes
    }

    fn field_pair(
        &self,
        field: &Field,
        protected: fn(&'a Field) -> Protected<'a>,
    ) -> ProtectedPair<'a> {
        ProtectedPair {
            old: self.old.field(field.id).map(protected),
            new: self.new.field(field.id).map(protected),
        }
    }

    fn compare(
        &self,
        object: ComparedObject<'a>,
        situation: Situation,
        pair: ProtectedPair<'a>,
    ) -> AccessChange<'a> {
        self.compare_across(object, situation, situation, pair)
    }

    fn compare_across(
        &self,
        object: ComparedObject<'a>,
        old_situation: Situation,
        new_situation: Situation,
        pair: ProtectedPair<'a>,
    ) -> AccessChange<'a> {
        let old = self.old.access(old_situation, pair.old);
        let new = self.new.access(new_situation, pair.new);
        let mut gain = self.gains.lead(&new, &old);
        let mut loss = self.losses.lead(&old, &new);

        if let Some((undecided, id)) = self.undecided.get().zip(object.field) {
            let before = FieldOnView {
                answers: &old.answers,
                view: self.old.view_of(old_situation),
            };
            let after = FieldOnView {
                answers: &new.answers,
                view: self.new.view_of(new_situation),
            };
            undecided.widen(&mut gain, id, after, before);
            undecided.widen(&mut loss, id, before, after);
        }
        AccessChange {
            object,
            gain,
            loss,
            old: old.answers,
            new: new.answers,
        }
    }
}

fn is_attached_by_view(side: &FormSide, link: Option<&ActiveLink>) -> bool {
    link.is_some_and(|link| link.fields.iter().any(|&id| side.differs_by_view(id)))
}

//! Evaluating one form on both sides, in every aspect, to find what changed for whom.

use super::aspect::Aspect;
use super::batch::PairedPopulations;
use super::change::{AccessChange, ComparedObject};
use super::gain_or_loss::Lead;
use super::lead::LeadFinder;
use super::scope::FormPair;
use super::side::{FormSide, Situation};
use super::workflow::{PairedWorkflow, WorkflowPair};
use crate::access::{Operation, Protected};
use crate::model::{ActiveLink, Field, FieldKind, Form, Name};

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
    old: FormSide<'a>,
    new: FormSide<'a>,
    gains: LeadFinder<'a>,
    losses: LeadFinder<'a>,
}

impl<'a> FormComparison<'a> {
    /// Returns `None` if none of the subjects can open the form on either side.
    pub(super) fn new(form: FormPair<'a>, populations: &'a PairedPopulations<'a>) -> Option<Self> {
        let old = FormSide::new(&populations.old, form.old);
        let new = FormSide::new(&populations.new, form.new);
        if old.is_closed_to_all() && new.is_closed_to_all() {
            return None;
        }
        Some(Self {
            form,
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
        for field in self.fields() {
            self.compare_field(field, visit);
        }
        if self.form.compared.rest {
            let pair = ProtectedPair {
                old: Some(Protected::Form),
                new: Some(Protected::Form),
            };
            for operation in OPERATIONS {
                let object = named(Aspect::of_form(operation), self.form.name);
                visit(&self.compare(object, Situation::Default(operation), pair));
            }
        }
        if self.form.compared.workflow {
            for link in workflow.links_on(self.form.name) {
                self.compare_link(&link, visit);
            }
            for guide in workflow.guides_on(self.form.name) {
                let pair = ProtectedPair {
                    old: guide.old.map(Protected::Guide),
                    new: guide.new.map(Protected::Guide),
                };
                visit(&self.compare(
                    named(Aspect::Guide, guide.name),
                    Situation::Default(Operation::Existing),
                    pair,
                ));
            }
        }
    }

    /// The field's row in the grid of `operation`, on the default view.
    pub(super) fn cells(&self, field: &'a Field, operation: Operation) -> AccessChange<'a> {
        let object = ComparedObject {
            field: Some(field.id),
            ..named(Aspect::of_cells(operation), &field.name)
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

        if self.old.differs_by_view(field.id) || self.new.differs_by_view(field.id) {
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
        if is_stored && has_container {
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
        let object = named(Aspect::Link, link.name);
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
        AccessChange {
            object,
            gain: self.gains.lead(&new, &old),
            loss: self.losses.lead(&old, &new),
            old: old.answers,
            new: new.answers,
        }
    }
}

fn named(aspect: Aspect, name: &Name) -> ComparedObject<'_> {
    ComparedObject {
        aspect,
        name,
        field: None,
        view: None,
    }
}

fn is_attached_by_view(side: &FormSide, link: Option<&ActiveLink>) -> bool {
    link.is_some_and(|link| link.fields.iter().any(|&id| side.differs_by_view(id)))
}

//! The evaluator: a field's answer is the lowest that any of its gates allows.

use std::rc::Rc;

use super::context::{FormContext, Siblings};
use super::scenario::{Operation, Scenario};
use super::{Answers, Gate, ListOwner, Population, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldMode, Form, Model, ViewIndex, Visibility};

pub(crate) struct FormAccess<'a> {
    pub(super) context: Rc<FormContext<'a>>,
}

impl<'a> FormAccess<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        scenario: &'a Scenario,
    ) -> Self {
        Self {
            context: Rc::new(FormContext::new(population, form, scenario)),
        }
    }

    /// Any existing request, on the default view.
    pub(crate) fn any_request(population: &'a Population<'a>, form: &'a Form) -> Self {
        Self {
            context: Rc::new(FormContext::any_request(population, form)),
        }
    }

    pub(crate) fn operation(&self) -> Operation {
        self.context.operation
    }

    pub(crate) fn view(&self) -> ViewIndex {
        self.context.view
    }

    pub(crate) fn admins(&self) -> &SubjectBounds {
        &self.context.admins
    }

    pub(crate) fn holding(
        &self,
        grantees: impl IntoIterator<Item = crate::model::Grantee>,
        owner: ListOwner,
    ) -> SubjectBounds {
        self.context.membership.holding(grantees, owner)
    }

    pub(crate) fn delivered(
        &self,
        list: &crate::model::Permissions<crate::model::Grant>,
    ) -> Answers {
        self.context.membership.delivered(list)
    }

    pub(crate) fn delivered_by(
        &self,
        grantee: crate::model::Grantee,
        grant: crate::model::Grant,
    ) -> Answers {
        self.context.membership.delivered_by(grantee, grant)
    }

    /// What those gates of `field` allow that have one of these names.
    pub(crate) fn answers_at(
        &self,
        field: &'a Field,
        names: &[super::explain::GateName],
    ) -> Answers {
        self.lowest(
            self.gates(field)
                .iter()
                .filter(|gate| names.contains(&gate.name())),
        )
    }

    /// What the gates of `field` allow, leaving out those with one of these names.
    pub(crate) fn answers_apart_from(
        &self,
        field: &'a Field,
        names: &[super::explain::GateName],
    ) -> Answers {
        self.lowest(
            self.gates(field)
                .iter()
                .filter(|gate| !names.contains(&gate.name())),
        )
    }

    /// Those whom nothing but the form's own list could keep from opening it.
    pub(crate) fn reaches_form(&self) -> SubjectBounds {
        self.lowest(&[Gate::Account, Gate::Application]).view
    }

    pub(crate) fn population(&self) -> &'a Population<'a> {
        self.context.membership.population
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.context.membership.population.model
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.context.membership.form
    }

    /// A form that a table or a link reads from. Its rows are other requests, so they stay open.
    pub(crate) fn on_other_form(&self, form: &'a Form) -> Self {
        Self {
            context: self.context.on_other_form(form),
        }
    }

    /// The fields that the operation is about.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &'a Field> + '_ {
        self.form()
            .fields()
            .iter()
            .filter(|field| self.is_about(field))
    }

    pub(crate) fn is_about(&self, field: &Field) -> bool {
        self.context.is_about(field)
    }

    pub(crate) fn answers(&self, field: &'a Field) -> Answers {
        if !self.is_about(field) {
            return Answers::NONE;
        }
        let gates = self.gates(field);
        let shared = (self.context.shared_gate_cache.borrow_mut())
            .entry(Siblings {
                are_stored: self.form().stores(field),
                parent: field.parent_on(self.context.view),
            })
            .or_insert_with(|| self.lowest(gates.iter().filter(|gate| gate.is_shared())))
            .clone();
        if shared.view.possibly.is_empty() {
            return shared;
        }
        self.lowest(gates.iter().filter(|gate| !gate.is_shared()))
            .lowest(&shared)
    }

    /// What an API client or a Set Fields action gets: containers only hide a field on the screen (assumed).
    pub(crate) fn answers_ignoring_containers(&self, field: &'a Field) -> Answers {
        self.lowest(
            self.gates(field)
                .iter()
                .filter(|gate| !matches!(gate, Gate::Container(_))),
        )
    }

    pub(crate) fn lowest<'g>(&self, gates: impl IntoIterator<Item = &'g Gate<'a>>) -> Answers
    where
        'a: 'g,
    {
        let allowed = gates.into_iter().filter_map(|&gate| self.allows(gate));
        allowed
            .reduce(|lowest, allowed| lowest.lowest(&allowed))
            .unwrap_or(Answers::CHANGE)
    }

    pub(crate) fn can_open(&self) -> SubjectBounds {
        self.lowest(&Gate::TO_OPEN).view
    }

    /// Those for whom the form is Visible, not merely Hidden, if they can open it at all.
    pub(crate) fn finds_listed(&self) -> SubjectBounds {
        let visible = self
            .form()
            .permissions
            .iter()
            .filter(|&(_, entry)| entry == Visibility::Visible);
        self.context
            .membership
            .holding(
                visible.map(|(grantee, _)| grantee),
                ListOwner::form(self.form()),
            )
            .or(&self.context.admins)
    }

    /// The fields that a new request needs a value for.
    pub(crate) fn required_fields(&self) -> impl Iterator<Item = &'a Field> + use<'a> {
        let form = self.form();
        let needs_value =
            |field: &Field| field.mode == FieldMode::Required && field.default.is_none();
        form.fields()
            .iter()
            .filter(move |field| form.stores(field) && needs_value(field))
    }

    /// Whether the form has anything to submit.
    pub(crate) fn takes_requests(&self) -> bool {
        self.form()
            .fields()
            .iter()
            .any(|field| self.form().stores(field))
    }

    /// Whom a required field does not stop. One that may have a default may stop nobody.
    pub(crate) fn gets_past(&self, required: &'a Field) -> SubjectBounds {
        let by_default = if required.default_unknown {
            SubjectBounds::perhaps(&SubjectSet::Everybody)
        } else {
            SubjectBounds::NOBODY
        };
        self.lowest(&[Gate::Submit(required)])
            .change
            .or(&by_default)
    }

    pub(crate) fn can_submit(&self) -> SubjectBounds {
        let open = if self.takes_requests() {
            self.can_open()
        } else {
            SubjectBounds::NOBODY
        };
        self.required_fields()
            .fold(open, |able, field| able.and(&self.gets_past(field)))
    }
}

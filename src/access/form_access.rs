//! The evaluator: a field's answer is the lowest that any of its gates allows.

use std::cell::RefCell;
use std::rc::Rc;

use super::membership::FormMembership;
use super::{Answers, Gate, ListOwner, Population, SubjectBounds, SubjectSet};
use crate::model::{
    Field, FieldId, FieldMode, Form, GroupId, Model, Name, Request, ViewIndex, Visibility,
};
use crate::support::Map;
use crate::support::word::words;

words! {
    #[derive(Default)]
    Operation, "operation" {
        #[default]
        Existing = "existing" "existing requests",
        Submit = "submit" "new requests",
    }
}

/// What is asked of a form, apart from who asks.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scenario {
    pub(crate) operation: Operation,
    /// `None` asks about every request. A new request has no values yet, so submitting ignores it.
    pub(crate) request: Option<Request>,
    pub(crate) view: ViewIndex,
}

impl Scenario {
    pub(crate) fn of(operation: Operation) -> Self {
        Self {
            operation,
            ..Self::default()
        }
    }
}

pub(crate) struct FormAccess<'a> {
    pub(crate) scope: FormMembership<'a>,
    pub(crate) operation: Operation,
    pub(crate) view: ViewIndex,
    /// Administrators, and subadministrators of this form, who have the same access to its data (assumed).
    pub(crate) admins: SubjectBounds,
    /// The gates that fields share, by whether the field is stored and by its parent.
    shared_gates: RefCell<Map<(bool, Option<FieldId>), Answers>>,
    other_forms: RefCell<Map<&'a Name, Rc<FormAccess<'a>>>>,
}

impl<'a> FormAccess<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        scenario: &'a Scenario,
    ) -> Self {
        let request = scenario
            .request
            .as_ref()
            .filter(|_| scenario.operation == Operation::Existing);
        let access = Self::in_scope(FormMembership::new(population, form, request));
        Self {
            operation: scenario.operation,
            view: scenario.view,
            ..access
        }
    }

    /// Existing requests, any of them, on the default view.
    pub(crate) fn any_request(population: &'a Population<'a>, form: &'a Form) -> Self {
        Self::in_scope(FormMembership::new(population, form, None))
    }

    fn in_scope(scope: FormMembership<'a>) -> Self {
        let owner = ListOwner::form(scope.form).without_inheritance();
        let subadministrators = scope
            .holding(scope.form.subadministrators.iter().copied(), owner)
            .and(&scope.members(GroupId::SUB_ADMINISTRATOR))
            .and(&SubjectBounds::surely(&scope.population.with_fixed_license));
        Self {
            admins: subadministrators.or(&SubjectBounds::surely(&scope.population.administrators)),
            scope,
            operation: Operation::Existing,
            view: ViewIndex::default(),
            shared_gates: RefCell::default(),
            other_forms: RefCell::default(),
        }
    }

    pub(crate) fn operation(&self) -> Operation {
        self.operation
    }

    pub(crate) fn view(&self) -> ViewIndex {
        self.view
    }

    pub(crate) fn admins(&self) -> &SubjectBounds {
        &self.admins
    }

    pub(crate) fn holding(
        &self,
        grantees: impl IntoIterator<Item = crate::model::Grantee>,
        owner: ListOwner,
    ) -> SubjectBounds {
        self.scope.holding(grantees, owner)
    }

    pub(crate) fn delivered(
        &self,
        list: &crate::model::Permissions<crate::model::Grant>,
    ) -> Answers {
        self.scope.delivered(list)
    }

    pub(crate) fn delivered_by(
        &self,
        grantee: crate::model::Grantee,
        grant: crate::model::Grant,
    ) -> Answers {
        self.scope.delivered_by(grantee, grant)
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
        self.scope.population
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.scope.population.model
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.scope.form
    }

    /// A form that a table or a link reads from. Its rows are other requests, so they stay open.
    pub(crate) fn on_other_form(&self, form: &'a Form) -> Rc<Self> {
        let mut known = self.other_forms.borrow_mut();
        known
            .entry(&form.name)
            .or_insert_with(|| Rc::new(Self::any_request(self.population(), form)))
            .clone()
    }

    /// The fields that the operation is about.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &'a Field> + '_ {
        self.form()
            .fields()
            .iter()
            .filter(|field| self.is_about(field))
    }

    pub(crate) fn is_about(&self, field: &Field) -> bool {
        self.operation == Operation::Existing || self.form().stores(field)
    }

    pub(crate) fn answers(&self, field: &'a Field) -> Answers {
        if !self.is_about(field) {
            return Answers::NONE;
        }
        let gates = self.gates(field);
        let shared = (self.shared_gates.borrow_mut())
            .entry((self.form().stores(field), field.parent_on(self.view)))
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
        self.scope
            .holding(
                visible.map(|(grantee, _)| grantee),
                ListOwner::form(self.form()),
            )
            .or(&self.admins)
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

//! What a gate has to go on: one form and one scenario, for a population or for one subject.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::membership::{FormMembership, ListOwner, ONLY_SUBJECT, Population, Requests, Subject};
use super::scenario::{Operation, Scenario};
use super::sets::{Answers, Certainty, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldId, Form, GroupId, Level, Model, Name, ViewIndex};
use crate::support::Map;

/// One form, in one scenario, for a whole population.
pub(crate) struct FormContext<'a> {
    pub(crate) membership: FormMembership<'a>,
    pub(crate) operation: Operation,
    pub(crate) view: ViewIndex,
    /// The administrators and this form's subadministrators, who have the same access to its data
    /// (assumed).
    pub(crate) admins: SubjectBounds,
    /// What the gates allow that sibling fields have in common.
    pub(crate) shared_gate_cache: RefCell<Map<Siblings, Answers>>,
    /// Which rows of the other forms are meant.
    source_rows: Requests<'a>,
    other_forms: RefCell<Map<&'a Name, Rc<FormContext<'a>>>>,
    supposed: RefCell<Map<Option<RowLevelGroup>, Rc<FormContext<'a>>>>,
    row_level_groups: OnceCell<Vec<GroupId>>,
}

/// A row-level group, and where the subject is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RowLevelGroup {
    /// On the request that is asked about.
    OnRequest(GroupId),
    /// On the row of a source form that a column shows.
    OnSourceRow(GroupId),
}

/// The fields of a form that have the same parent, and are either all stored or all not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Siblings {
    pub(crate) parent: Option<FieldId>,
    pub(crate) are_stored: bool,
}

impl<'a> FormContext<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        scenario: &'a Scenario,
    ) -> Self {
        let requests = match &scenario.request {
            Some(request) if scenario.operation == Operation::Existing => Requests::One(request),
            _ => Requests::Any,
        };
        Self {
            operation: scenario.operation,
            view: scenario.view,
            ..Self::with_membership(FormMembership::new(population, form, requests))
        }
    }

    /// Any existing request, on the default view.
    pub(crate) fn any_request(population: &'a Population<'a>, form: &'a Form) -> Self {
        Self::with_membership(FormMembership::new(population, form, Requests::Any))
    }

    /// `context` itself, or for a new request the same view of any existing one.
    pub(crate) fn for_existing_requests(context: &Rc<Self>) -> Rc<Self> {
        if context.operation == Operation::Existing {
            return Rc::clone(context);
        }
        Rc::new(Self {
            view: context.view,
            ..Self::any_request(context.population(), context.form())
        })
    }

    fn with_membership(membership: FormMembership<'a>) -> Self {
        let administrators = membership.population.members(GroupId::ADMINISTRATOR);
        Self {
            admins: subadministrators(&membership).or(&administrators),
            membership,
            operation: Operation::Existing,
            view: ViewIndex::default(),
            shared_gate_cache: RefCell::default(),
            source_rows: Requests::Any,
            other_forms: RefCell::default(),
            supposed: RefCell::default(),
            row_level_groups: OnceCell::new(),
        }
    }

    pub(crate) fn population(&self) -> &'a Population<'a> {
        self.membership.population
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.membership.population.model
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.membership.form
    }

    /// A form that a table or a link reads from. Its rows are other requests, so they stay open
    /// even when a request of this form is chosen.
    pub(crate) fn on_other_form(&self, form: &'a Form) -> Rc<Self> {
        let mut other_forms = self.other_forms.borrow_mut();
        let context = other_forms.entry(&form.name).or_insert_with(|| {
            let membership = FormMembership::new(self.population(), form, self.source_rows);
            Rc::new(Self::with_membership(membership))
        });
        Rc::clone(context)
    }

    /// The same question about a request that puts every subject in `group` alone, or in none.
    pub(crate) fn supposing(&self, group: Option<RowLevelGroup>) -> Rc<Self> {
        let (on_request, on_source_row) = match group {
            None => (None, None),
            Some(RowLevelGroup::OnRequest(group)) => (Some(group), None),
            Some(RowLevelGroup::OnSourceRow(group)) => (None, Some(group)),
        };
        let mut supposed = self.supposed.borrow_mut();
        let context = supposed.entry(group).or_insert_with(|| {
            let requests = Requests::Supposed(on_request);
            let membership = FormMembership::new(self.population(), self.form(), requests);
            Rc::new(Self {
                operation: self.operation,
                view: self.view,
                source_rows: Requests::Supposed(on_source_row),
                ..Self::with_membership(membership)
            })
        });
        Rc::clone(context)
    }

    /// The row-level groups whose fields the form has.
    pub(crate) fn row_level_groups(&self) -> &[GroupId] {
        self.row_level_groups.get_or_init(|| {
            let fields = self.form().fields().iter();
            fields.filter_map(|field| field.id.driven_group()).collect()
        })
    }

    pub(crate) fn siblings_of(&self, field: &Field) -> Siblings {
        Siblings {
            parent: field.parent_on(self.view),
            are_stored: self.form().stores(field),
        }
    }

    /// The fields that share gates with `field` once its containers are left out.
    pub(crate) fn siblings_without_containers(&self, field: &Field) -> Siblings {
        Siblings {
            parent: None,
            ..self.siblings_of(field)
        }
    }

    /// Whether the operation concerns `field`. A new request takes values for stored fields only.
    pub(crate) fn is_about(&self, field: &Field) -> bool {
        self.operation == Operation::Existing || self.form().stores(field)
    }

    /// `allowed`, for a gate that the form's admins pass whatever it says.
    pub(crate) fn admins_pass(&self, allowed: Answers) -> Answers {
        allowed.highest(&Answers::open_to(&self.admins))
    }

    /// What a gate allows that rests on something that is not loaded. Administrators pass it. A
    /// subadministrator may not, since the missing object can belong to another form.
    pub(crate) fn unknown(&self, up_to: Level) -> Answers {
        let anybody = SubjectBounds::perhaps(&SubjectSet::Everybody);
        let administrators = self.population().members(GroupId::ADMINISTRATOR);
        Answers::granted(up_to, &anybody).highest(&Answers::open_to(&administrators))
    }
}

/// A subadministrator of a form is in Sub Administrator, has a Fixed licence, and is on the form's
/// subadministrator list. Static inheritance does not apply to that list.
fn subadministrators(membership: &FormMembership) -> SubjectBounds {
    let form = membership.form;
    let owner = ListOwner::form(form).without_inheritance();
    let on_list = membership.holding(form.subadministrators.iter().copied(), owner);
    on_list
        .and(&membership.members(GroupId::SUB_ADMINISTRATOR))
        .and(&membership.population.licensed_to_administer())
}

/// A [`FormContext`] whose population is one subject. Reasons and remedies are found in this.
#[derive(Clone)]
pub(crate) struct SubjectContext<'a>(Rc<FormContext<'a>>);

impl<'a> SubjectContext<'a> {
    pub(crate) fn new(context: Rc<FormContext<'a>>) -> Self {
        debug_assert_eq!(context.population().size(), 1);
        Self(context)
    }

    pub(crate) fn form_context(&self) -> &FormContext<'a> {
        &self.0
    }

    pub(crate) fn membership(&self) -> &FormMembership<'a> {
        &self.0.membership
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.0.model()
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.0.form()
    }

    pub(crate) fn subject(&self) -> &'a Subject {
        &self.0.population().subjects[ONLY_SUBJECT]
    }

    pub(crate) fn names(&self) -> Names<'a> {
        Names {
            model: self.model(),
            subject: self.subject(),
        }
    }

    /// The same subject on a form that a table or a link reads from.
    pub(crate) fn on_other_form(&self, form: &'a Form) -> Self {
        Self(self.0.on_other_form(form))
    }

    /// Whether the subject surely is in `group`, whatever the request.
    pub(crate) fn is_always_in(&self, group: GroupId) -> bool {
        self.0.population().members(group).of(ONLY_SUBJECT) == Certainty::Always
    }

    /// Whether the subject is an administrator of the whole server.
    pub(crate) fn is_administrator(&self) -> bool {
        self.0.population().administrators.contains(ONLY_SUBJECT)
    }
}

/// All that is needed to put a reason into words. Nothing can be evaluated with it.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) model: &'a Model,
    pub(crate) subject: &'a Subject,
}

impl<'a> Names<'a> {
    pub(crate) fn who(self) -> &'a str {
        self.subject.label()
    }

    pub(crate) fn group(self, group: GroupId) -> String {
        self.model.groups.describe(group)
    }
}

//! The evaluator: every question that can be asked about one form, for a whole population at once.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::appearance::Appearances;
use super::cells::Cells;
use super::context::{FormContext, RowLevelGroup, SubjectContext};
use super::gates::account::AccountGate;
use super::gates::application::ApplicationGate;
use super::gates::gate::{GateName, Gates, allowed_by, lowest, lowest_where};
use super::gates::required_field::{RequiredFieldGate, required_fields};
use super::gates::{form, order, screen_order, workflow_order};
use super::membership::{ListOwner, Population, row_level_groups_reached};
use super::new_request;
use super::protected::Protected;
use super::request_set::{ConditionalGate, RequestSet, SharedGateCache};
use super::scenario::{Operation, Perspective, Scenario};
use super::screen::form_screen::FormScreen;
use super::sets::{Answers, SubjectBounds, SubjectSet};
use super::workflow::{self, Assignment};
use crate::model::{
    ActiveLink, Field, FieldId, FieldKind, Form, Grant, Grantee, GridRow, GroupId, Level, ListItem,
    Model, Parent, Permissions, ViewIndex,
};

/// A population's access to one form, in one scenario.
pub(crate) struct FormAccess<'a> {
    context: Rc<FormContext<'a>>,
    perspective: Perspective,
    /// Built on first use, since most questions are about permissions alone.
    screen: Rc<OnceCell<Rc<FormScreen<'a>>>>,
    conditional_gates: RefCell<SharedGateCache>,
}

impl<'a> FormAccess<'a> {
    pub(crate) fn new(
        population: &'a Population<'a>,
        form: &'a Form,
        scenario: &'a Scenario,
    ) -> Self {
        Self {
            perspective: scenario.perspective,
            ..Self::in_context(FormContext::new(population, form, scenario))
        }
    }

    /// Any existing request, on the default view.
    pub(crate) fn any_request(population: &'a Population<'a>, form: &'a Form) -> Self {
        Self::in_context(FormContext::any_request(population, form))
    }

    /// Any existing request, on this view.
    pub(crate) fn on_view(population: &'a Population<'a>, form: &'a Form, view: ViewIndex) -> Self {
        let mut context = FormContext::any_request(population, form);
        context.view = view;
        Self::in_context(context)
    }

    pub(crate) fn new_request(population: &'a Population<'a>, form: &'a Form) -> Self {
        let mut context = FormContext::any_request(population, form);
        context.operation = Operation::Submit;
        Self::in_context(context)
    }

    fn in_context(context: FormContext<'a>) -> Self {
        Self {
            context: Rc::new(context),
            perspective: Perspective::Permissions,
            screen: Rc::default(),
            conditional_gates: RefCell::default(),
        }
    }

    /// The same question from another perspective. The two share what they have worked out.
    pub(crate) fn seen_from(&self, perspective: Perspective) -> Self {
        Self {
            context: Rc::clone(&self.context),
            perspective,
            screen: Rc::clone(&self.screen),
            conditional_gates: RefCell::default(),
        }
    }

    pub(crate) fn perspective(&self) -> Perspective {
        self.perspective
    }

    pub(super) fn screen(&self) -> &Rc<FormScreen<'a>> {
        self.screen
            .get_or_init(|| Rc::new(FormScreen::new(&self.context)))
    }

    pub(crate) fn population(&self) -> &'a Population<'a> {
        self.context.population()
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.context.model()
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.context.form()
    }

    pub(crate) fn operation(&self) -> Operation {
        self.context.operation
    }

    pub(crate) fn view(&self) -> ViewIndex {
        self.context.view
    }

    /// The population must be one subject.
    pub(super) fn subject_context(&self) -> SubjectContext<'a> {
        SubjectContext::new(Rc::clone(&self.context))
    }

    // Permission lists, taken by themselves.

    /// The administrators, and this form's subadministrators.
    pub(crate) fn admins(&self) -> &SubjectBounds {
        &self.context.admins
    }

    /// The subjects whom any of `grantees` reaches, on an object where maximums play no part.
    pub(crate) fn holding(
        &self,
        grantees: impl IntoIterator<Item = Grantee>,
        owner: ListOwner,
    ) -> SubjectBounds {
        self.context.membership.holding(grantees, owner)
    }

    /// What a field's list delivers, before any other gate.
    pub(crate) fn delivered(&self, list: &Permissions<Grant>) -> Answers {
        self.context.membership.delivered(list)
    }

    /// What one entry of a field's list delivers, before any other gate.
    pub(crate) fn delivered_by(&self, grantee: Grantee, grant: Grant) -> Answers {
        self.context.membership.delivered_by(grantee, grant)
    }

    // The form.

    pub(crate) fn can_open(&self) -> SubjectBounds {
        lowest(&self.context, &order::to_open()).view
    }

    /// The subjects who see the chosen request, or else any request: they can open the form, and
    /// pass Request ID. A form that stores nothing has no requests for anybody to see.
    pub(crate) fn sees_requests(&self) -> SubjectBounds {
        match order::to_see_requests(self.form()) {
            Some(gates) => lowest(&self.context, &gates).view,
            None => SubjectBounds::NOBODY,
        }
    }

    /// Those of the gates to seeing a request at which the request makes a difference.
    pub(crate) fn conditional_gates_to_requests(&self) -> Vec<ConditionalGate> {
        let groups = self.context.row_level_groups().iter().copied();
        let groups: Vec<_> = groups.map(RowLevelGroup::OnRequest).collect();
        let gates = order::to_see_requests(self.form()).unwrap_or_default();
        gates
            .iter()
            .filter_map(|gate| ConditionalGate::of(&self.context, gate.as_ref(), &groups))
            .collect()
    }

    /// The row-level groups that Request ID is granted to, directly or through a role.
    pub(crate) fn row_level_groups_on_request_id(&self) -> Vec<GroupId> {
        let Some(request_id) = self.form().field(FieldId::REQUEST_ID) else {
            return Vec::new();
        };
        let owner = ListOwner::form(self.form());
        row_level_groups_reached(self.model(), request_id.permissions.grantees(), owner)
    }

    /// The subjects who pass the gates that come before the form's own list.
    pub(crate) fn passes_account_and_application(&self) -> SubjectBounds {
        let account = allowed_by(&self.context, &AccountGate).view;
        account.and(&allowed_by(&self.context, &ApplicationGate).view)
    }

    /// Whether the form has anything to submit.
    pub(crate) fn takes_requests(&self) -> bool {
        new_request::takes_requests(self.form())
    }

    /// The fields that a new request needs a value for.
    pub(crate) fn required_fields(&self) -> impl Iterator<Item = &'a Field> + use<'a> {
        required_fields(self.form())
    }

    /// The subjects who can supply this required field. If it may have a default, everybody possibly can.
    pub(crate) fn can_supply(&self, required: &'a Field) -> SubjectBounds {
        allowed_by(&self.context, &RequiredFieldGate { field: required }).change
    }

    pub(crate) fn can_submit(&self) -> SubjectBounds {
        let permitted = new_request::can_submit(&self.context);
        if self.perspective != Perspective::Screen {
            return permitted;
        }
        permitted.and(&lowest(&self.context, &screen_order::to_submit(self.screen())).change)
    }

    pub(super) fn gates_to_submit(&self) -> Gates<'a> {
        let mut gates = order::to_submit(self.form());
        if self.perspective == Perspective::Screen {
            gates.extend(screen_order::to_submit(self.screen()));
        }
        gates
    }

    // Fields.

    /// The fields that the operation concerns.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &'a Field> + '_ {
        self.form()
            .fields()
            .iter()
            .filter(|field| self.is_about(field))
    }

    /// Whether the operation concerns `field`. A new request takes values for stored fields only.
    pub(crate) fn is_about(&self, field: &Field) -> bool {
        self.context.is_about(field)
    }

    /// Everybody's access to `field`: the lowest that any of its gates allows.
    pub(crate) fn answers(&self, field: &'a Field) -> Answers {
        match self.perspective {
            Perspective::Permissions => order::answers(&self.context, field),
            Perspective::Screen => self.on_screen(field, order::answers(&self.context, field)),
            Perspective::Api if self.is_about(field) => self.answers_ignoring_containers(field),
            Perspective::Api => Answers::NONE,
        }
    }

    /// What the screen leaves of the `permitted` access to `field`.
    fn on_screen(&self, field: &'a Field, permitted: Answers) -> Answers {
        if permitted.view.possibly.is_empty() {
            return permitted;
        }
        permitted.lowest(&lowest(
            &self.context,
            &screen_order::of_field(self.screen(), field),
        ))
    }

    /// The subjects who get less of `field` on the screen than their permissions give. On a record
    /// definition, that is known of nobody.
    pub(crate) fn cut_down_on_screen(&self, field: &'a Field) -> SubjectSet {
        if self.form().record_definition {
            return SubjectSet::Nobody;
        }
        let permitted = order::answers(&self.context, field);
        permitted.exceeding(&self.on_screen(field, permitted.clone()))
    }

    /// How the field is drawn as the form opens, whatever the perspective.
    pub(crate) fn appearance(&self, field: &'a Field) -> Appearances {
        Appearances::new(&self.context, self.screen(), field)
    }

    /// The gates that [`Self::answers`] is the lowest of.
    pub(super) fn gates_of(&self, field: &'a Field) -> Gates<'a> {
        if self.perspective == Perspective::Api {
            return order::without_containers(&self.context, field);
        }
        let mut gates = order::of_field(&self.context, field);
        if self.perspective == Perspective::Screen {
            gates.extend(screen_order::of_field(self.screen(), field));
        }
        gates
    }

    /// What an API client gets, since a container hides a field on the screen only (assumed).
    pub(crate) fn answers_ignoring_containers(&self, field: &'a Field) -> Answers {
        order::answers_without_containers(&self.context, field)
    }

    /// What those gates of `field` allow that have one of these names.
    pub(crate) fn answers_at(&self, field: &'a Field, names: &[GateName]) -> Answers {
        let gates = order::of_field(&self.context, field);
        lowest_where(&self.context, &gates, |gate| names.contains(&gate.name()))
    }

    /// What the gates of `field` allow, leaving out those with one of these names.
    pub(crate) fn answers_apart_from(&self, field: &'a Field, names: &[GateName]) -> Answers {
        let gates = order::of_field(&self.context, field);
        lowest_where(&self.context, &gates, |gate| !names.contains(&gate.name()))
    }

    // Workflow.

    /// The subjects for whom `link` runs on this form.
    pub(crate) fn runs(&self, link: &'a ActiveLink) -> SubjectBounds {
        lowest(&self.context, &workflow_order::of_link(link)).view
    }

    /// The Set Fields assignments that `link` makes on this form.
    pub(crate) fn assignments(&self, link: &'a ActiveLink) -> Vec<Assignment<'a>> {
        workflow::assignments(&self.context, link)
    }

    /// The subjects for whom the value arrives, supposing that its link runs.
    pub(crate) fn arrives(&self, assignment: &Assignment<'a>) -> SubjectBounds {
        workflow::arrives(&self.context, assignment)
    }

    // Anything that has gates.

    /// Everybody's access to `protected`. For a question of yes or no, yes is View.
    pub(crate) fn answers_to(&self, protected: Protected<'a>) -> Answers {
        match protected {
            Protected::Field(field) => self.answers(field),
            Protected::Form if self.operation() == Operation::Submit => {
                Answers::granted(Level::View, &self.can_submit())
            }
            _ => protected.answers(&self.context),
        }
    }

    /// The requests on which each subject has `protected`: those of any one of these sets.
    /// `answers` are what [`Self::answers_to`] gave for it. The conditions of workflow have no part in
    /// the sets, so on the screen these can hold more requests than the subject gets.
    pub(crate) fn requests_with(
        &self,
        protected: Protected<'a>,
        answers: &Answers,
    ) -> Vec<RequestSet<'a>> {
        let protected = match protected {
            Protected::Field(field) if self.perspective == Perspective::Api => {
                Protected::FieldByApi(field)
            }
            other => other,
        };
        let mut cache = self.conditional_gates.borrow_mut();
        let ways = protected.ways_in(&self.context, answers).into_iter();
        ways.map(|way| RequestSet::of(&self.context, way, &mut cache))
            .collect()
    }

    /// The subjects who match `grantee` when a row-level field of a request names it.
    pub(crate) fn matching(&self, grantee: Grantee) -> SubjectBounds {
        self.context.membership.matching(grantee)
    }

    /// The same for a group or role that a request gives by name.
    pub(crate) fn matching_name(&self, name: &str) -> SubjectBounds {
        self.context.membership.matching_name(name)
    }

    /// The same for any entry of a row-level field.
    pub(crate) fn matching_item(&self, item: &ListItem) -> SubjectBounds {
        self.context.membership.matching_item(item)
    }

    // The grid.

    /// A row whose field the form does not have is taken to be the form's own.
    pub(crate) fn cells(&self, row: GridRow) -> Cells {
        match row.field(self.form()) {
            Some(field) => self.field_cells(field),
            None => self.form_cells(),
        }
    }

    pub(crate) fn field_cells(&self, field: &'a Field) -> Cells {
        let answers = self.answers(field);
        let blank = self.finds_blank(field, &answers.view);
        Cells::of_field(answers, blank)
    }

    pub(crate) fn form_cells(&self) -> Cells {
        let can_open = self.can_open();
        match self.operation() {
            Operation::Existing => Cells::of_opening(&can_open, form::finds_listed(&self.context)),
            Operation::Submit if self.takes_requests() => {
                Cells::of_submitting(&self.can_submit(), can_open.always)
            }
            Operation::Submit => Cells::of_submitting(&SubjectBounds::NOBODY, SubjectSet::Nobody),
        }
    }

    /// Those of `viewers` for whom a table or pool never has anything in it.
    fn finds_blank(&self, field: &Field, viewers: &SubjectBounds) -> SubjectSet {
        let form = self.form();
        let may_be_blank = match field.kind {
            // A pool whose attachments are all on other views is not itself on this one.
            FieldKind::AttachmentPool => form.views_filling(field.id, self.view()).is_empty(),
            FieldKind::Table => !self.has_stray_columns(),
            _ => false,
        };
        if !may_be_blank {
            return SubjectSet::Nobody;
        }

        let mut blank = viewers.always.clone();
        for inner in form.children(field.id, self.view()) {
            blank = blank.without(&self.answers(inner).view.possibly);
        }
        blank
    }

    /// Whether the form has a column whose table is unknown. It could belong to any of its tables.
    pub(crate) fn has_stray_columns(&self) -> bool {
        let mut fields = self.form().fields().iter();
        fields.any(|field| field.kind == FieldKind::Column && field.parent == Parent::None)
    }
}

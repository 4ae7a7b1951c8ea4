//! What an expectation asks about on one form: some of its fields, or its requests.

use std::slice;

use super::client::Client;
use super::expectation::ObjectQuestion;
use crate::access::explain::{self, Explanation, ONLY_SUBJECT};
use crate::access::{Answers, FormAccess, Operation, Perspective, Population, Scenario, Subject};
use crate::analysis::complaint::request_goal;
use crate::analysis::fixes::FixGoal;
use crate::analysis::form_requests;
use crate::model::lookup::{self, NotFound};
use crate::model::{Form, GridRow, Level, Model, ViewIndex};

/// The value of `view` that asks about every view, unless a view has that name. About permissions,
/// it covers the API too.
const EVERY_VIEW: &str = "*";

/// The clients on which an expectation must hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ClientChoice {
    One(Client),
    /// The client that gives the most, which is the API. Requests belong to no view, so a question
    /// about them means this unless it names one.
    Widest,
    All,
}

/// A form, with the rows, operation, request and clients that an expectation asks about.
pub(super) struct ExpectationTarget<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    /// The form's own row stands for its requests.
    pub(super) rows: Vec<GridRow>,
    /// Its view plays no part, since each client brings its own.
    pub(super) scenario: Scenario,
    pub(super) choice: ClientChoice,
}

impl<'a> ExpectationTarget<'a> {
    /// Finds the request and the view on `form`. The caller adds the rows.
    pub(super) fn new(
        model: &'a Model,
        form: &'a Form,
        question: ObjectQuestion,
    ) -> Result<Self, NotFound> {
        let perspective = question.perspective;
        let mut scenario = Scenario::of(question.operation);
        scenario.perspective = perspective;
        if let Some(id) = question.request {
            scenario.request = Some(lookup::request(form, id)?.clone());
        }

        let choice = match question.view {
            None if question.field.is_none() && perspective == Perspective::Permissions => {
                ClientChoice::Widest
            }
            None => ClientChoice::One(Client::of(perspective, ViewIndex::default())),
            Some(EVERY_VIEW) if !form.views.iter().any(|view| view == EVERY_VIEW) => {
                ClientChoice::All
            }
            Some(name) => ClientChoice::One(Client::of(perspective, lookup::view(form, name)?)),
        };
        Ok(Self {
            model,
            form,
            rows: Vec::new(),
            scenario,
            choice,
        })
    }

    /// Every client of the form, whether or not the expectation asks about it.
    pub(super) fn clients(&self) -> Vec<Client> {
        Client::all(self.scenario.perspective, self.form)
    }

    /// Whether `row` holds data, which an API client could read.
    pub(super) fn is_stored(&self, row: GridRow) -> bool {
        let field = row.field(self.form);
        field.is_none_or(|field| self.form.stores(field))
    }

    /// Whether `client` can get at `row` at all.
    pub(super) fn is_reached_by(&self, row: GridRow, client: Client) -> bool {
        client != Client::Api
            || self.is_stored(row)
            || self.scenario.perspective == Perspective::Api
    }

    fn is_on_screen(&self) -> bool {
        self.scenario.perspective == Perspective::Screen
    }

    pub(super) fn asks_about(&self, client: Client) -> bool {
        match self.choice {
            ClientChoice::One(chosen) => client == chosen,
            ClientChoice::Widest => client == Client::Api,
            ClientChoice::All => client != Client::Api || !self.is_on_screen(),
        }
    }

    /// Whether a failure must say on which client it is. The permission to submit is the same on
    /// all of them.
    pub(super) fn asks_about_several_clients(&self) -> bool {
        self.choice == ClientChoice::All
            && (self.scenario.operation == Operation::Existing || self.is_on_screen())
    }

    /// Everybody's access to `row`. `access` is to the target's form, or to a variant.
    pub(super) fn answers<'s>(&'s self, access: &FormAccess<'s>, row: GridRow) -> Answers {
        match row.field(self.form) {
            Some(field) => access.answers(field),
            None => form_requests::answers(access, self.form),
        }
    }

    /// Explains the access that `subject` has to `row` with `client`. For requests, that is whether
    /// they see them or, if `level` is Change, a field that they can change.
    pub(super) fn explain(
        &self,
        row: GridRow,
        subject: &Subject,
        client: Client,
        level: Level,
    ) -> Explanation {
        let scenario = client.scenario(&self.scenario);
        let mut explained = row;
        let is_about_requests = row == GridRow::Form && scenario.operation == Operation::Existing;
        if is_about_requests && level == Level::Change {
            let population = Population::new(self.model, slice::from_ref(subject));
            let access = FormAccess::new(&population, self.form, &scenario);
            let changed = form_requests::best_changed(&access, ONLY_SUBJECT);
            explained = GridRow::field_or_form(changed.map(|field| field.id));
        }

        explain::with_explainer(self.model, self.form, &scenario, subject, |explainer| {
            if is_about_requests && level != Level::Change {
                explainer.request()
            } else {
                explainer.row(explained)
            }
        })
    }

    /// The cell that must come down to `at_most`. There is none if every field of a request must.
    pub(super) fn goal(
        &self,
        row: GridRow,
        subject: &Subject,
        client: Client,
        at_most: Level,
    ) -> Option<FixGoal> {
        let goal = FixGoal {
            subject: subject.clone(),
            form: self.form.name.clone(),
            row,
            scenario: client.scenario(&self.scenario),
            need: None,
        };
        if row != GridRow::Form || self.scenario.operation == Operation::Submit {
            Some(goal)
        } else if at_most == Level::None {
            Some(request_goal(goal))
        } else {
            None
        }
    }

    /// `Salary (Employee)`, or the form's name for its requests.
    pub(super) fn describe(&self, row: GridRow) -> String {
        match row.field(self.form) {
            Some(field) => format!("{} ({})", field.name, self.form.name),
            None => self.form.name.to_string(),
        }
    }
}

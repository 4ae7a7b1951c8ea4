//! The field that an expectation is about, found in the model.

use super::client::Client;
use super::file::{Expectation, InvalidExpectation};
use crate::access::explain::{self, Explanation};
use crate::access::{Answers, FormAccess, Operation, Perspective, Population, Scenario, Subject};
use crate::analysis::fixes::FixGoal;
use crate::model::{Field, Form, GridRow, Model, ViewIndex, lookup};

/// The value of `view` that asks about every view, unless a view has that name. About permissions,
/// it covers the API too.
const EVERY_VIEW: &str = "*";

/// The clients on which an expectation must hold.
#[derive(Clone, Copy, PartialEq)]
enum ClientChoice {
    One(Client),
    All,
}

/// A field, with the operation, request and clients for which an expectation asks about it.
pub(super) struct ExpectationTarget<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) field: &'a Field,
    /// Its view plays no part, since each client brings its own.
    pub(super) scenario: Scenario,
    choice: ClientChoice,
}

impl<'a> ExpectationTarget<'a> {
    pub(super) fn find(
        model: &'a Model,
        expectation: &Expectation,
    ) -> Result<Self, InvalidExpectation> {
        let form = lookup::form(model, &expectation.form)?;

        let mut scenario = Scenario::of(expectation.op.unwrap_or_default());
        let perspective = expectation.perspective()?;
        scenario.perspective = perspective;
        if let Some(id) = &expectation.request {
            scenario.request = Some(lookup::request(form, &id.0)?.clone());
        }
        let choice = match &expectation.view {
            None => ClientChoice::One(Client::of(perspective, ViewIndex::default())),
            Some(name) if &**name == EVERY_VIEW && !form.views.contains(name) => ClientChoice::All,
            Some(name) => ClientChoice::One(Client::of(perspective, lookup::view(form, name)?)),
        };

        let field = lookup::field(form, &expectation.field.0)?;
        if scenario.operation == Operation::Submit && !form.stores(field) {
            let cause = format!("{} is not stored, so it is never submitted", field.name);
            return Err(InvalidExpectation(cause));
        }

        Ok(Self {
            model,
            form,
            field,
            scenario,
            choice,
        })
    }

    /// Every client that can get at the field, whether or not the expectation asks about it.
    pub(super) fn clients(&self) -> Vec<Client> {
        Client::all(self.scenario.perspective, self.form, self.field)
    }

    fn is_on_screen(&self) -> bool {
        self.scenario.perspective == Perspective::Screen
    }

    pub(super) fn asks_about(&self, client: Client) -> bool {
        match self.choice {
            ClientChoice::One(chosen) => client == chosen,
            ClientChoice::All => client != Client::Api || !self.is_on_screen(),
        }
    }

    /// Whether a failure must say on which client it is. The permission to submit is the same on
    /// all of them.
    pub(super) fn asks_about_several_clients(&self) -> bool {
        self.choice == ClientChoice::All
            && (self.scenario.operation == Operation::Existing || self.is_on_screen())
    }

    /// Everybody's access to the field with `client`. `form` is the target's form, or a variant.
    pub(super) fn answers(&self, population: &Population, form: &Form, client: Client) -> Answers {
        let scenario = client.scenario(&self.scenario);
        FormAccess::new(population, form, &scenario).answers(self.field)
    }

    /// Explains the access that `subject` has to the field with `client`.
    pub(super) fn explain(&self, subject: &Subject, client: Client) -> Explanation {
        let row = GridRow::Field(self.field.id);
        let scenario = client.scenario(&self.scenario);
        explain::with_explainer(self.model, self.form, &scenario, subject, |explainer| {
            explainer.row(row)
        })
    }

    /// The cell that `subject` has for the field with `client`, as something to fix.
    pub(super) fn goal(&self, subject: &Subject, client: Client) -> FixGoal {
        FixGoal {
            subject: subject.clone(),
            form: self.form.name.clone(),
            row: GridRow::Field(self.field.id),
            scenario: client.scenario(&self.scenario),
            need: None,
        }
    }

    /// How a statement names the target: `Salary (Employee) of existing requests, on the view Desk`.
    pub(super) fn describe(&self) -> String {
        let field = format!("{} ({})", self.field.name, self.form.name);
        let clients = match self.choice {
            ClientChoice::One(client) => client.describe(self.form),
            ClientChoice::All if self.is_on_screen() => {
                "on the screen, whatever the view".to_owned()
            }
            ClientChoice::All => "whatever the view or client".to_owned(),
        };

        if self.scenario.operation == Operation::Submit {
            return match self.scenario.perspective {
                Perspective::Permissions => format!("{field} when submitting"),
                Perspective::Screen | Perspective::Api => {
                    format!("{field} when submitting, {clients}")
                }
            };
        }
        match &self.scenario.request {
            Some(request) => format!("{field} of request {}, {clients}", request.id),
            None => format!("{field} of existing requests, {clients}"),
        }
    }
}

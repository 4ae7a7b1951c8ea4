//! The field that an expectation is about, found in the model.

use super::client::Client;
use super::file::{Expectation, InvalidExpectation};
use crate::access::explain::{self, Explanation};
use crate::access::{Answers, FormAccess, Operation, Population, Scenario, Subject};
use crate::model::{Field, Form, GridRow, Model, ViewIndex, lookup};

/// The value of `view` that asks about every view and any client, unless a view has that name.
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
        if let Some(id) = &expectation.request {
            scenario.request = Some(lookup::request(form, &id.0)?.clone());
        }
        let choice = match &expectation.view {
            None => ClientChoice::One(Client::View(ViewIndex::default())),
            Some(name) if &**name == EVERY_VIEW && !form.views.contains(name) => ClientChoice::All,
            Some(name) => ClientChoice::One(Client::View(lookup::view(form, name)?)),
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
        Client::all(self.form, self.field)
    }

    pub(super) fn asks_about(&self, client: Client) -> bool {
        self.choice == ClientChoice::All || self.choice == ClientChoice::One(client)
    }

    /// Whether a failure must say on which client it is. Submitting is the same on all of them.
    pub(super) fn asks_about_several_clients(&self) -> bool {
        self.choice == ClientChoice::All && self.scenario.operation == Operation::Existing
    }

    /// Everybody's access to the field with `client`. `form` is the target's form, or a variant.
    pub(super) fn answers(&self, population: &Population, form: &Form, client: Client) -> Answers {
        match client {
            Client::View(view) => {
                let scenario = self.scenario_on(view);
                FormAccess::new(population, form, &scenario).answers(self.field)
            }
            Client::Api => FormAccess::new(population, form, &self.scenario)
                .answers_ignoring_containers(self.field),
        }
    }

    /// Explains the access that `subject` has to the field on `view`.
    pub(super) fn explain(&self, subject: &Subject, view: ViewIndex) -> Explanation {
        let row = GridRow::Field(self.field.id);
        let scenario = self.scenario_on(view);
        explain::with_explainer(self.model, self.form, &scenario, subject, |explainer| {
            explainer.row(row)
        })
    }

    /// How a statement names the target: `Salary (Employee) of existing requests, on the view Desk`.
    pub(super) fn describe(&self) -> String {
        let field = format!("{} ({})", self.field.name, self.form.name);
        if self.scenario.operation == Operation::Submit {
            return format!("{field} when submitting");
        }

        let clients = match self.choice {
            ClientChoice::One(client) => client.describe(self.form),
            ClientChoice::All => "whatever the view or client".to_owned(),
        };
        match &self.scenario.request {
            Some(request) => format!("{field} of request {}, {clients}", request.id),
            None => format!("{field} of existing requests, {clients}"),
        }
    }

    fn scenario_on(&self, view: ViewIndex) -> Scenario {
        Scenario {
            view,
            ..self.scenario.clone()
        }
    }
}

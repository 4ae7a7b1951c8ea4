//! The field that an expectation is about, found in the model.

use super::file::{Expectation, InvalidExpectation};
use crate::access::explain::{self, Explanation};
use crate::access::{Operation, Scenario, Subject};
use crate::model::{Field, Form, GridRow, Model, lookup};

/// A field, with the operation, request and view for which an expectation asks about it.
pub(super) struct ExpectationTarget<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) field: &'a Field,
    pub(super) scenario: Scenario,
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
        if let Some(name) = &expectation.view {
            scenario.view = lookup::view(form, name)?;
        }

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
        })
    }

    /// Explains the access that `subject` has to the field.
    pub(super) fn explain(&self, subject: &Subject) -> Explanation {
        let row = GridRow::Field(self.field.id);
        explain::with_explainer(
            self.model,
            self.form,
            &self.scenario,
            subject,
            |explainer| explainer.row(row),
        )
    }

    /// How a statement names the target: `Salary (Employee) when submitting`.
    pub(super) fn describe(&self) -> String {
        let field = format!("{} ({})", self.field.name, self.form.name);
        if self.scenario.operation == Operation::Submit {
            return format!("{field} when submitting");
        }
        match &self.scenario.request {
            Some(request) => format!("{field} of request {}", request.id),
            None => field,
        }
    }
}

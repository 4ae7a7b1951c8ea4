//! The question whose answer explains a reported error.

use super::error_text::ReportedError;
use super::known_errors::{Attempt, Raiser};
use super::lacking::nearest_to_changing;
use crate::access::explain::with_explainer;
use crate::access::{Operation, Scenario, Subject};
use crate::model::lookup::{self, NotFound};
use crate::model::{FieldId, Form, GridRow, Level, Model, WorkflowAction};
use crate::support::OrderedSet;

/// What an error is about, on its form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ErrorTopic {
    Row(GridRow),
    /// Seeing the chosen request, or any.
    Requests,
}

/// Where to look for the cause of an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ErrorLead {
    pub(crate) topic: ErrorTopic,
    pub(crate) operation: Operation,
    /// What the user would have needed. It is `None` if no gate of the permissions raises the error.
    pub(crate) need: Option<Level>,
}

impl ErrorLead {
    /// `given` is the field that was asked about besides, and counts if the error names none.
    pub(crate) fn find(
        model: &Model,
        form: &Form,
        scenario: &Scenario,
        subject: &Subject,
        error: &ReportedError,
        given: Option<FieldId>,
    ) -> Result<Self, NotFound> {
        let Some(attempt) = Attempt::behind(error.number) else {
            return Ok(of_workflow(model, form, scenario, subject, error, given));
        };
        let mut field = given;
        if attempt.may_name_a_field() {
            field = field_in(error, form)?.or(given);
        }

        let (row, need) = match attempt {
            Attempt::LoggingIn | Attempt::OpeningForm => (GridRow::Form, Level::View),
            Attempt::ReadingRequest => {
                return Ok(Self {
                    topic: ErrorTopic::Requests,
                    operation: Operation::Existing,
                    need: Some(Level::View),
                });
            }
            Attempt::ReadingField => (required(field, error)?, Level::View),
            Attempt::ChangingField | Attempt::SettingFieldOnSubmit => {
                (required(field, error)?, Level::Change)
            }
            Attempt::ChangingRequest => {
                let field = field.or_else(|| {
                    with_explainer(model, form, scenario, subject, nearest_to_changing)
                });
                (required(field, error)?, Level::Change)
            }
            Attempt::ChangingSubmitter => {
                (GridRow::Field(lookup::field(form, "2")?.id), Level::Change)
            }
            Attempt::Submitting => (field.map_or(GridRow::Form, GridRow::Field), Level::Change),
        };
        let operation = match attempt {
            Attempt::SettingFieldOnSubmit | Attempt::Submitting if scenario.request.is_none() => {
                Operation::Submit
            }
            Attempt::LoggingIn | Attempt::OpeningForm => Operation::Existing,
            _ => scenario.operation,
        };
        Ok(Self {
            topic: ErrorTopic::Row(row),
            operation,
            need: Some(need),
        })
    }
}

/// The field that the message names, by its ID or else by the name or label that it ends with.
fn field_in(error: &ReportedError, form: &Form) -> Result<Option<FieldId>, NotFound> {
    if let Some(id) = error.field_id() {
        return Ok(Some(lookup::field(form, &id.to_string())?.id));
    }
    let by_name = error
        .field_name()
        .and_then(|name| lookup::field(form, name).ok());
    Ok(by_name.map(|field| field.id))
}

fn required(field: Option<FieldId>, error: &ReportedError) -> Result<GridRow, NotFound> {
    let number = error.number;
    let cause = format!(
        "error {number} is about a field, and the text names none; paste all of it, or add --field"
    );
    field.map(GridRow::Field).ok_or(NotFound(cause))
}

/// The first row and operation whose explanation has the error among its refusals.
fn of_workflow(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    subject: &Subject,
    error: &ReportedError,
    given: Option<FieldId>,
) -> ErrorLead {
    let usual_row = given.map_or(GridRow::Form, GridRow::Field);
    let mut rows = OrderedSet::from_iter([usual_row, GridRow::Form]);
    rows.extend(
        fields_that_may_raise(model, form, error)
            .into_iter()
            .map(GridRow::Field),
    );

    let mut operations = vec![scenario.operation];
    if scenario.operation == Operation::Existing && scenario.request.is_none() {
        operations.push(Operation::Submit);
    }
    for operation in operations {
        let scenario = Scenario {
            operation,
            ..scenario.clone()
        };
        let raising = with_explainer(model, form, &scenario, subject, |explainer| {
            rows.iter().copied().find(|&row| {
                let refusals = explainer.row(row).refusals;
                refusals
                    .iter()
                    .any(|refusal| refusal.error.number == error.number)
            })
        });
        if let Some(row) = raising {
            return ErrorLead {
                topic: ErrorTopic::Row(row),
                operation,
                need: None,
            };
        }
    }
    ErrorLead {
        topic: ErrorTopic::Row(usual_row),
        operation: scenario.operation,
        need: None,
    }
}

/// The fields with a link that has the error, and then those with a link that starts others.
fn fields_that_may_raise(model: &Model, form: &Form, error: &ReportedError) -> Vec<FieldId> {
    let mut fields = Vec::new();
    for raiser in Raiser::all(model, error.number, &error.text) {
        if let Raiser::Link(link) = raiser {
            fields.extend(&link.fields);
        }
    }
    for link in model.workflow.links_on(&form.name) {
        let mut actions = link.execution.all_actions();
        if actions.any(|action| matches!(action, WorkflowAction::CallGuide(_))) {
            fields.extend(&link.fields);
        }
    }
    fields.retain(|&id| form.field(id).is_some());
    fields
}

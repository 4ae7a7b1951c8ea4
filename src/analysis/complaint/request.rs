//! The request on which a user got an error, where none was chosen.

use super::error_text::ReportedError;
use super::lead::{ErrorLead, ErrorTopic};
use crate::access::explain::{ONLY_SUBJECT, with_explainer};
use crate::access::{Certainty, Operation, Scenario, Subject};
use crate::model::{Field, Form, GridRow, Model, Request};

/// The loaded request that the message names. Failing that, an error about a field came on a request
/// that the user had open, so for somebody who sees only some, one of those is supposed. Otherwise
/// every fix would have to open all the others too.
pub(crate) fn request_behind(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    subject: &Subject,
    error: &ReportedError,
    lead: ErrorLead,
) -> Option<Request> {
    if scenario.request.is_some() || lead.operation == Operation::Submit {
        return None;
    }
    match lead.topic {
        ErrorTopic::Requests => named_by(error, form).cloned(),
        ErrorTopic::Row(row @ GridRow::Field(_)) if lead.need.is_some() => {
            least_open_of_those_seen(model, form, scenario, subject, row)
        }
        ErrorTopic::Row(_) => None,
    }
}

/// Only a whole ID counts, since a message holds other numbers too.
fn named_by<'f>(error: &ReportedError, form: &'f Form) -> Option<&'f Request> {
    let words: Vec<&str> = error
        .text
        .split([' ', ':', ';', ',', '"', '\'', '(', ')'])
        .map(|word| word.trim_end_matches('.'))
        .collect();
    form.requests
        .iter()
        .find(|request| words.contains(&request.id.as_str()))
}

fn least_open_of_those_seen(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    subject: &Subject,
    row: GridRow,
) -> Option<Request> {
    let login = &subject.user()?.login;
    let sees_any = with_explainer(model, form, scenario, subject, |explainer| {
        explainer.access.sees_requests().of(ONLY_SUBJECT)
    });
    if sees_any != Certainty::OnSomeRequests {
        return None;
    }

    let mut seen = Vec::new();
    for field in form
        .fields()
        .iter()
        .filter(|field| field.id.drives_a_group())
    {
        let request = naming(login, field);
        let on_request = Scenario {
            request: Some(request.clone()),
            ..scenario.clone()
        };
        with_explainer(model, form, &on_request, subject, |explainer| {
            if explainer.access.sees_requests().of(ONLY_SUBJECT) == Certainty::Always {
                seen.push((
                    explainer.access.cells(row).answers.of(ONLY_SUBJECT).access,
                    request,
                ));
            }
        });
    }
    let (_, least_open) = seen.into_iter().min_by_key(|(level, _)| *level)?;
    Some(least_open)
}

/// A request that names `login` in `field`, and nobody anywhere else.
fn naming(login: &str, field: &Field) -> Request {
    let value = if field.id.holds_one_login() {
        login.to_owned()
    } else {
        format!("'{}'", login.replace('\'', "''"))
    };
    Request::with_all_values(
        format!("(supposed: {login} in {})", field.name).into(),
        vec![(field.id, value.into())],
    )
}

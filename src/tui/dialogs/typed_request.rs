//! A request whose values the user types in.

use super::prompt::{Prompt, PromptLine, PromptPurpose};
use crate::access::Perspective;
use crate::model::{Field, FieldId, Form, ListItem, Model, Name, Request, TestedFields};
use crate::report::Tone;
use crate::tui::widgets::rich::{Rich, toned};

const ROW_LEVEL_ADVICE: &str =
    "Submitter and assignee are one login each. A list is like: 'maria';Network Team;1003";
const TESTED_ADVICE: &str = "A condition on a value that is left empty stays undecided.";

/// Asks for the values that can decide a cell, starting from `current`'s. Returns `None` if there
/// are no such values.
pub(super) fn prompt(
    model: &Model,
    form: &Form,
    perspective: Perspective,
    current: Option<&Request>,
) -> Option<Prompt> {
    let fields = deciding_fields(model, form, perspective);
    if fields.is_empty() {
        return None;
    }

    let mut lines = Vec::new();
    for field in &fields {
        let value = current.map_or("", |request| request.value(field.id));
        lines.push(PromptLine::new(field.name.to_string(), value));
    }
    let mut advice = Vec::new();
    if fields.iter().any(|field| !field.id.drives_a_group()) {
        advice.push(TESTED_ADVICE);
    }
    if fields.iter().any(|field| field.id.drives_a_group()) {
        advice.push(ROW_LEVEL_ADVICE);
    }
    Some(Prompt::new(
        PromptPurpose::Request(fields.iter().map(|field| field.id).collect()),
        "A request's values",
        &advice.join(" "),
        lines,
    ))
}

/// The fields that drive a row-level group and, on the screen, the stored ones that a condition tests.
fn deciding_fields<'f>(model: &Model, form: &'f Form, perspective: Perspective) -> Vec<&'f Field> {
    let tested = TestedFields::of(form, &model.workflow);
    let mut fields = Vec::new();
    for field in form.fields() {
        let is_tested = form.stores(field) && tested.contains(field.id);
        if field.id.drives_a_group() || (is_tested && perspective == Perspective::Screen) {
            fields.push(field);
        }
    }
    fields.sort_unstable_by_key(|field| (!field.id.drives_a_group(), field.id));
    fields
}

/// The request that `prompt` describes. It has a line for each of `fields`.
pub(crate) fn from_answers(fields: &[FieldId], prompt: &Prompt) -> Request {
    let answers = prompt.answers().map(Name::from);
    let mut values: Vec<_> = fields.iter().copied().zip(answers).collect();
    values.retain(|(_, value)| !value.is_empty());
    Request::with_all_values("(typed)".into(), values)
}

/// A server too would let a name match nobody, but here that is probably a typing mistake.
pub(crate) fn warn_of_typos(request: &Request, form: &Form, model: &Model) -> Option<Rich> {
    let mut problems = Vec::new();
    for (field, _) in request.values() {
        for item in request.named_in(*field) {
            problems.extend(problem_with(&item, form, model));
        }
    }
    for (id, value) in request.given_values() {
        if let Some(field) = form.field(*id)
            && !field.options.is_empty()
            && field.options.find(value).is_none()
        {
            problems.push(format!("\"{value}\" is no value of {}", field.name));
        }
    }
    if problems.is_empty() {
        return None;
    }
    let words = format!("Matches nothing loaded: {}.", problems.join("; "));
    Some(toned(Tone::Caution, words))
}

fn problem_with(item: &ListItem, form: &Form, model: &Model) -> Option<String> {
    match item {
        ListItem::Login(login) if model.users.get(login).is_none() => {
            Some(format!("\"{login}\" is no known login"))
        }
        ListItem::Name(name) if model.groups.named(name).is_empty() => {
            if model.users.get(name).is_some() {
                Some(format!("in a list, the login {name} needs single quotes"))
            } else if names_role(name, form, model) {
                None
            } else {
                Some(format!("\"{name}\" is no known group or role"))
            }
        }
        _ => None,
    }
}

fn names_role(name: &str, form: &Form, model: &Model) -> bool {
    let Some(application) = model.application(form.application.as_ref()) else {
        return false;
    };
    let name = name.trim_start_matches("role:");
    application.roles_named(name).next().is_some()
}

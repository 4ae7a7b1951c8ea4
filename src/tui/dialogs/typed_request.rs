//! A request whose values the user types in.

use super::prompt::{Prompt, PromptLine, PromptPurpose};
use crate::model::{FieldId, Form, ListItem, Model, Name, Request};
use crate::report::Tone;
use crate::tui::widgets::rich::{Rich, toned};

/// Asks for each field of `form` that drives a row-level group, starting from `current`'s values.
pub(super) fn prompt(form: &Form, current: Option<&Request>) -> Prompt {
    let mut fields: Vec<_> = form.fields().iter().collect();
    fields.retain(|field| field.id.drives_a_group());
    fields.sort_unstable_by_key(|field| field.id);

    let mut lines = Vec::new();
    for field in &fields {
        let value = current.map_or("", |request| request.value(field.id));
        lines.push(PromptLine::new(field.name.to_string(), value));
    }
    Prompt::new(
        PromptPurpose::Request(fields.iter().map(|field| field.id).collect()),
        "A request's values",
        "Submitter and assignee are one login each. A list is like: 'maria';Network Team;1003",
        lines,
    )
}

/// The request that `prompt` describes. It has a line for each of `fields`.
pub(crate) fn from_answers(fields: &[FieldId], prompt: &Prompt) -> Request {
    let values = prompt.answers().map(Name::from);
    Request::new("(typed)".into(), fields.iter().copied().zip(values))
}

/// A server too would let a name match nobody, but here that is probably a typing mistake.
pub(crate) fn warn_of_typos(request: &Request, form: &Form, model: &Model) -> Option<Rich> {
    let mut problems = Vec::new();
    for (field, _) in request.values() {
        for item in request.named_in(*field) {
            problems.extend(problem_with(&item, form, model));
        }
    }
    if problems.is_empty() {
        return None;
    }
    let words = format!("Matches nobody loaded: {}.", problems.join("; "));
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

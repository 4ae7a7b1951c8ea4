//! Notes for where what was typed could mean another user or field than the one that it found.

use crate::access::Subject;
use crate::access::explain::Explainer;
use crate::model::{Field, Form, GridRow, Model, lookup};
use crate::support::text;

const MOST_NAMED: usize = 3;

/// Logins are case-sensitive on a server, though `typed` found `subject` in any letter case.
pub(crate) fn login_note(model: &Model, typed: &str, subject: &Subject) -> Option<String> {
    let login = &subject.user()?.login;
    let lower_case = login.to_lowercase();
    if typed.to_lowercase() != lower_case {
        return None;
    }
    if typed != login {
        return Some(format!(
            "\"{typed}\" is taken to mean {login}. A server would take it for another login, since letter case counts there."
        ));
    }

    let mut twins = Vec::new();
    for user in model.users.iter() {
        if user.login != *login
            && user.login.len() == login.len()
            && user.login.to_lowercase() == lower_case
        {
            twins.push(&user.login);
        }
    }
    if twins.is_empty() {
        return None;
    }
    let twins = text::some(&twins, MOST_NAMED);
    Some(format!(
        "This is about {login}. The login {twins} differs only in letter case, and is another user."
    ))
}

/// People report labels. `typed` found `field` by its name, while another field has it as its label.
pub(crate) fn label_note(explainer: Explainer, typed: &str, field: &Field) -> Option<String> {
    let mut others = lookup::fields_labelled(explainer.form(), typed);
    others.retain(|other| other.id != field.id);
    let other = others.first()?;

    let answer = explainer.row(GridRow::Field(other.id)).summary;
    let mut note = format!(
        "This is about the field named {} ({}). The field labelled \"{typed}\" is another, {} ({}): {answer}",
        field.name, field.id, other.name, other.id
    );
    if others.len() > 1 {
        let ids: Vec<_> = others[1..].iter().map(|other| other.id).collect();
        note += &format!(
            " That is also the label of {}.",
            text::some(&ids, MOST_NAMED)
        );
    }
    Some(note)
}

/// `typed` chose `form` by being the name of a field there, while other forms have it as a label.
pub(crate) fn other_form_note(model: &Model, form: &Form, typed: &str) -> Option<String> {
    let mut others = Vec::new();
    for other in model.forms.iter() {
        if other.name != form.name && !lookup::fields_labelled(other, typed).is_empty() {
            others.push(&other.name);
        }
    }
    if others.is_empty() {
        return None;
    }
    Some(format!(
        "This is about {}. \"{typed}\" is also the label of a field on {}; --form chooses.",
        form.name,
        text::some(&others, MOST_NAMED)
    ))
}

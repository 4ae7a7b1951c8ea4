//! Finding the form that a complaint is about, when it was not given.

use super::error_text::ReportedError;
use super::known_errors::{Attempt, Raiser};
use crate::model::lookup::{self, NotFound};
use crate::model::{Form, Model};
use crate::support::text;

const MOST_LISTED: usize = 12;

/// All that is known about the form, as it was typed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Clues<'a> {
    pub(crate) form: Option<&'a str>,
    pub(crate) field: Option<&'a str>,
    pub(crate) link: Option<&'a str>,
    pub(crate) request: Option<&'a str>,
    pub(crate) error: Option<&'a ReportedError>,
}

/// The one form that fits all of the `clues`. The error lists the forms if there are several.
pub(crate) fn only_fitting_form<'m>(model: &'m Model, clues: Clues) -> Result<&'m Form, NotFound> {
    let forms = fitting_forms(model, clues)?;
    if let [only] = forms[..] {
        return Ok(only);
    }
    let names = forms.iter().map(|form| format!("\"{}\"", form.name));
    let names = text::some_of(names, forms.len(), MOST_LISTED);
    Err(NotFound(format!(
        "more than one form fits: {names}; choose one with --form"
    )))
}

/// The forms that fit all of the `clues`. There is at least one.
pub(crate) fn fitting_forms<'m>(model: &'m Model, clues: Clues) -> Result<Vec<&'m Form>, NotFound> {
    let given = clues
        .form
        .map(|wanted| lookup::form(model, wanted))
        .transpose()?;
    if let Some(error) = clues.error
        && let Some(closed) = closed_form(model, error)?
    {
        return Ok(vec![closed]);
    }
    if let Some(form) = given {
        return Ok(vec![form]);
    }

    let mut forms: Vec<&Form> = model.forms.iter().collect();
    if let Some(error) = clues.error {
        narrow_by_error(model, error, &mut forms)?;
    }
    if let Some(wanted) = clues.field {
        narrow_by_field(wanted, &mut forms)?;
    }
    if let Some(wanted) = clues.link {
        narrow(
            &mut forms,
            &format!("has an active link named \"{wanted}\""),
            |form| {
                let mut links = model.workflow.links_on(&form.name);
                links.any(|link| link.name.to_lowercase() == wanted.to_lowercase())
            },
        )?;
    }
    if let Some(wanted) = clues.request {
        narrow(&mut forms, &format!("has a request \"{wanted}\""), |form| {
            lookup::request(form, wanted).is_ok()
        })?;
    }
    Ok(forms)
}

/// The form that an error about opening one names. It need not be the one that the user had open.
fn closed_form<'m>(model: &'m Model, error: &ReportedError) -> Result<Option<&'m Form>, NotFound> {
    if Attempt::behind(error.number) != Some(Attempt::OpeningForm) {
        return Ok(None);
    }
    if let Some(form) = error.form(model) {
        return Ok(Some(form));
    }
    match error.form_name() {
        Some(name) => match lookup::form(model, name) {
            Ok(form) => Ok(Some(form)),
            Err(NotFound(cause)) => Err(NotFound(format!(
                "the error is about a form that is not loaded: {cause}"
            ))),
        },
        None => Ok(None),
    }
}

fn narrow_by_error<'m>(
    model: &'m Model,
    error: &ReportedError,
    forms: &mut Vec<&'m Form>,
) -> Result<(), NotFound> {
    let Some(attempt) = Attempt::behind(error.number) else {
        let raisers = Raiser::all(model, error.number, &error.text);
        let mut raising = forms.clone();
        raising.retain(|form| {
            raisers
                .iter()
                .any(|raiser| raiser.forms().contains(&form.name))
        });
        if !raising.is_empty() {
            *forms = raising;
        }
        return Ok(());
    };

    if let Some(form) = error.form(model) {
        *forms = vec![form];
    } else if attempt == Attempt::LoggingIn {
        // An account is the same on every form.
        forms.truncate(1);
    } else if attempt.may_name_a_field()
        && let Some(id) = error.field_id()
    {
        narrow(
            forms,
            &format!("has the field {id} that the error names"),
            |form| form.field(id).is_some(),
        )?;
    } else if attempt.may_name_a_field()
        && let Some(name) = error.field_name()
    {
        // The ending can be any text, so it counts only if it is some field's.
        let mut having = forms.clone();
        if narrow_by_field(name, &mut having).is_ok() {
            *forms = having;
        }
    }
    Ok(())
}

/// A name wins over a label, so forms that only have such a label count only if no form has the name.
fn narrow_by_field(wanted: &str, forms: &mut Vec<&Form>) -> Result<(), NotFound> {
    if forms
        .iter()
        .any(|form| lookup::has_field_named(form, wanted))
    {
        forms.retain(|form| lookup::has_field_named(form, wanted));
        return Ok(());
    }
    // With one form, its own look-up offers the nearest names.
    if forms.len() == 1 {
        return Ok(());
    }
    narrow(
        forms,
        &format!("has a field with the ID, name or label \"{wanted}\""),
        |form| !lookup::fields_labelled(form, wanted).is_empty(),
    )
}

fn narrow(
    forms: &mut Vec<&Form>,
    what: &str,
    fits: impl Fn(&Form) -> bool,
) -> Result<(), NotFound> {
    forms.retain(|form| fits(form));
    if forms.is_empty() {
        return Err(NotFound(format!("no loaded form {what}")));
    }
    Ok(())
}

//! Finding things by the names that people type: exactly, else in any letter case where only one fits.

use super::{ActiveLink, Field, FieldId, Form, Model, Request, ViewIndex};
use crate::support::{suggest, text};

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct NotFound(pub(crate) String);

/// `what` completes "no …", as in `field on Ticket`.
pub(crate) fn by_name<T: Copy>(
    what: &str,
    wanted: &str,
    items: impl IntoIterator<Item = (impl AsRef<str>, T)>,
    tell_apart: impl Fn(T) -> String,
) -> Result<T, NotFound> {
    let items: Vec<_> = items.into_iter().collect();
    let fitting = |fits: &dyn Fn(&str) -> bool| -> Vec<T> {
        items
            .iter()
            .filter(|(name, _)| fits(name.as_ref()))
            .map(|&(_, item)| item)
            .collect()
    };
    let mut found = fitting(&|name| name == wanted);
    if found.is_empty() {
        let lower = wanted.to_lowercase();
        found = fitting(&|name| name.to_lowercase() == lower);
    }
    match found[..] {
        [only] => Ok(only),
        [] => {
            let names: Vec<&str> = items.iter().map(|(name, _)| name.as_ref()).collect();
            Err(NotFound(format!(
                "no {what} is named \"{wanted}\"{}",
                suggest::hint_or_list(wanted, &names)
            )))
        }
        _ => {
            let options = text::join(found.into_iter().map(tell_apart), "or");
            Err(NotFound(format!(
                "more than one {what} fits \"{wanted}\"; did you mean {options}?"
            )))
        }
    }
}

pub(crate) fn form<'a>(model: &'a Model, wanted: &str) -> Result<&'a Form, NotFound> {
    by_name(
        "form",
        wanted,
        model.forms.iter().map(|form| (&form.name, form)),
        |form| format!("\"{}\"", form.name),
    )
}

pub(crate) fn field<'a>(form: &'a Form, wanted: &str) -> Result<&'a Field, NotFound> {
    let id = wanted.parse().ok().map(FieldId);
    if let Some(field) = id.and_then(|id| form.field(id)) {
        return Ok(field);
    }
    let fields = form.fields().iter().map(|field| (&field.name, field));
    let found = by_name(&format!("field on {}", form.name), wanted, fields, |f| {
        format!("{} ({})", f.id, f.name)
    });
    found.map_err(|error| {
        id.map_or(error, |id| {
            NotFound(format!("{} has no field {id}", form.name))
        })
    })
}

pub(crate) fn link<'a>(
    model: &'a Model,
    form: &Form,
    wanted: &str,
) -> Result<&'a ActiveLink, NotFound> {
    let links = model
        .workflow
        .links_on(&form.name)
        .map(|link| (&link.name, link));
    by_name(
        &format!("active link on {}", form.name),
        wanted,
        links,
        |link| format!("\"{}\"", link.name),
    )
}

pub(crate) fn view(form: &Form, wanted: &str) -> Result<ViewIndex, NotFound> {
    let views = form.views.iter().zip((0..).map(ViewIndex));
    by_name(&format!("view of {}", form.name), wanted, views, |view| {
        format!("\"{}\"", form.views[view.0])
    })
}

/// A request's ID may be given without its leading zeros.
pub(crate) fn request<'a>(form: &'a Form, wanted: &str) -> Result<&'a Request, NotFound> {
    let same_number =
        |request: &&Request| request.id.trim_start_matches('0') == wanted.trim_start_matches('0');
    let requests = form.requests.iter().map(|request| (&request.id, request));
    by_name(
        &format!("sample request of {}", form.name),
        wanted,
        requests,
        |request| request.id.to_string(),
    )
    .or_else(|error| form.requests.iter().find(same_number).ok_or(error))
}

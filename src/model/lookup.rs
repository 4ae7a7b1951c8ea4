//! Finding things by the names that people type.
//!
//! A name matches exactly, or else in any letter case if only one thing fits it that way.

use super::field::Field;
use super::form::Form;
use super::ids::FieldId;
use super::request::Request;
use super::server::Model;
use super::view::ViewIndex;
use super::web_service::WebService;
use super::workflow::ActiveLink;
use crate::support::{suggest, text};

/// Says that a name fits nothing or several things, and what may have been meant.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct NotFound(pub(crate) String);

/// Finds `wanted` among `items`, each of which comes after its name.
///
/// The other arguments are for the error. `what` says what the items are, as in `field on Ticket`.
/// `tell_apart` describes an item to someone who has to choose between several that fit.
pub(crate) fn by_name<T: Copy>(
    what: &str,
    wanted: &str,
    items: impl IntoIterator<Item = (impl AsRef<str>, T)>,
    tell_apart: impl Fn(T) -> String,
) -> Result<T, NotFound> {
    let items: Vec<_> = items.into_iter().collect();

    let mut found = items_whose_name(&items, |name| name == wanted);
    if found.is_empty() {
        let lower_case = wanted.to_lowercase();
        found = items_whose_name(&items, |name| name.to_lowercase() == lower_case);
    }

    let message = match found[..] {
        [only] => return Ok(only),
        [] => {
            let names: Vec<&str> = items.iter().map(|(name, _)| name.as_ref()).collect();
            let hint = suggest::hint_or_list(wanted, &names);
            format!("no {what} is named \"{wanted}\"{hint}")
        }
        _ => {
            let options = text::join(found.into_iter().map(tell_apart), "or");
            format!("more than one {what} fits \"{wanted}\"; did you mean {options}?")
        }
    };
    Err(NotFound(message))
}

fn items_whose_name<T: Copy>(
    items: &[(impl AsRef<str>, T)],
    fits: impl Fn(&str) -> bool,
) -> Vec<T> {
    let mut found = Vec::new();
    for (name, item) in items {
        if fits(name.as_ref()) {
            found.push(*item);
        }
    }
    found
}

fn quoted(name: &str) -> String {
    format!("\"{name}\"")
}

pub(crate) fn form<'a>(model: &'a Model, wanted: &str) -> Result<&'a Form, NotFound> {
    let forms = model.forms.iter().map(|form| (&form.name, form));
    by_name("form", wanted, forms, |form| quoted(&form.name))
}

/// Finds a field by its ID, or else by its name, or else by its label.
pub(crate) fn field<'a>(form: &'a Form, wanted: &str) -> Result<&'a Field, NotFound> {
    let Ok(id) = wanted.parse().map(FieldId) else {
        return field_by_name(form, wanted);
    };
    if let Some(field) = form.field(id) {
        return Ok(field);
    }

    // A field's name can be a number too.
    field_by_name(form, wanted).map_err(|_| NotFound(format!("{} has no field {id}", form.name)))
}

fn field_by_name<'a>(form: &'a Form, wanted: &str) -> Result<&'a Field, NotFound> {
    if !has_field_named(form, wanted) {
        match &fields_labelled(form, wanted)[..] {
            [] => {}
            [only] => return Ok(only),
            several => {
                let options = several
                    .iter()
                    .map(|field| format!("{} ({})", field.id, field.name));
                return Err(NotFound(format!(
                    "more than one field on {} is labelled \"{wanted}\"; did you mean {}?",
                    form.name,
                    text::join(options, "or")
                )));
            }
        }
    }

    let what = format!("field on {}", form.name);
    let fields = form.fields().iter().map(|field| (&field.name, field));
    by_name(&what, wanted, fields, |field| {
        format!("{} ({})", field.id, field.name)
    })
}

/// Whether `wanted` is the ID or, in any letter case, the name of a field.
pub(crate) fn has_field_named(form: &Form, wanted: &str) -> bool {
    let lower_case = wanted.to_lowercase();
    wanted
        .parse()
        .is_ok_and(|id| form.field(FieldId(id)).is_some())
        || form
            .fields()
            .iter()
            .any(|field| field.name.to_lowercase() == lower_case)
}

/// The fields that have `wanted` as their label on any view. A column repeats the label of the field
/// that it shows and a text heads others, so those count only where nothing else has the label.
pub(crate) fn fields_labelled<'a>(form: &'a Form, wanted: &str) -> Vec<&'a Field> {
    let wanted = plain_label(wanted);
    let mut fields = Vec::new();
    for field in form.fields() {
        let views = (0..form.views.len().max(1)).map(ViewIndex);
        let mut labels = views
            .filter_map(|view| field.label_on(view))
            .chain(&field.label);
        if labels.any(|label| plain_label(label) == wanted) {
            fields.push(field);
        }
    }
    if fields.iter().any(|field| field.kind.holds_data()) {
        fields.retain(|field| field.kind.holds_data());
    }
    fields
}

/// Screens end a label with `*` for a required field, `+` for one that searches, or a colon.
fn plain_label(label: &str) -> String {
    label
        .trim_end_matches(['*', '+', ':', ' '])
        .trim_start()
        .to_lowercase()
}

/// Finds one of the active links on `form`.
pub(crate) fn link<'a>(
    model: &'a Model,
    form: &Form,
    wanted: &str,
) -> Result<&'a ActiveLink, NotFound> {
    let what = format!("active link on {}", form.name);
    let links = model.workflow.links_on(&form.name);
    let links = links.map(|link| (&link.name, link));
    by_name(&what, wanted, links, |link| quoted(&link.name))
}

pub(crate) fn web_service<'a>(model: &'a Model, wanted: &str) -> Result<&'a WebService, NotFound> {
    if model.web_services.is_empty() {
        return Err(NotFound(format!(
            "no web service is loaded; export \"{wanted}\" from Developer Studio"
        )));
    }
    let services = model.web_services.iter();
    let services = services.map(|service| (&service.name, service));
    by_name("web service", wanted, services, |service| {
        quoted(&service.name)
    })
}

pub(crate) fn view(form: &Form, wanted: &str) -> Result<ViewIndex, NotFound> {
    let what = format!("view of {}", form.name);
    let views = form.views.iter().zip((0..).map(ViewIndex));
    by_name(&what, wanted, views, |view| quoted(&form.views[view.0]))
}

/// Finds a sample request by its ID, which may be given without its leading zeros.
pub(crate) fn request<'a>(form: &'a Form, wanted: &str) -> Result<&'a Request, NotFound> {
    let what = format!("sample request of {}", form.name);
    let requests = form.requests.iter().map(|request| (&request.id, request));
    let error = match by_name(&what, wanted, requests, |request| request.id.to_string()) {
        Ok(request) => return Ok(request),
        Err(error) => error,
    };

    let number = wanted.trim_start_matches('0');
    form.requests
        .iter()
        .find(|request| request.id.trim_start_matches('0') == number)
        .ok_or(error)
}

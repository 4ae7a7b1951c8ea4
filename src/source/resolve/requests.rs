//! Sample requests: those that a model file lists under a form, and rows of exported data.

use std::mem;

use super::request_gaps::{LackingTable, RequestGaps, absent_fields};
use super::resolver::Resolver;
use crate::model::{FieldId, Form, Model, Name, Request, TestedFields, lookup};
use crate::source::document::{JsonPath, ParsedSource, RequestEntry, Scalar};
use crate::source::notes::{LoadError, NoteKind};
use crate::support::{OrderedSet, Set, text};

/// The requests that a model file lists under `form`, with all of their values.
pub(super) fn resolve_all(
    resolver: &Resolver,
    path: &JsonPath,
    entries: Vec<RequestEntry>,
    form: &Form,
) -> Result<Vec<Request>, LoadError> {
    let mut requests = Vec::new();
    let mut seen = Set::default();
    for (position, entry) in entries.into_iter().enumerate() {
        let path = path.nth(position);
        let RequestEntry {
            id: Scalar(id),
            values,
        } = entry;
        if !seen.insert(id.clone()) {
            return Err(resolver.error(&path, format!("duplicate request ID \"{id}\"")));
        }

        let mut by_field = Vec::new();
        for (key, value) in values.0 {
            let field = field_id(&key, form)
                .map_err(|cause| resolver.error(&path.key("values").key(&key), cause))?;
            by_field.push((field, value.map(|Scalar(value)| value).unwrap_or_default()));
        }
        requests.push(Request::with_all_values(id, by_field));
    }
    Ok(requests)
}

/// A value's key must be a field ID. For a field's name, the error suggests the ID.
fn field_id(key: &str, form: &Form) -> Result<FieldId, String> {
    if let Ok(id) = key.parse() {
        return Ok(FieldId(id));
    }
    Err(match lookup::field(form, key) {
        Ok(field) => format!("\"{key}\" is no field ID; did you mean \"{}\"?", field.id),
        Err(_) => format!("\"{key}\" is no field ID"),
    })
}

/// Cuts the requests of model files down to the values that matter, once the workflow is known.
pub(super) fn drop_untested_values(model: &mut Model) {
    let with_requests = model.forms.iter().filter(|form| !form.requests.is_empty());
    let names: Vec<Name> = with_requests.map(|form| form.name.clone()).collect();

    for name in names {
        if let Some(form) = model.forms.get_mut(&name) {
            let tested = TestedFields::of(form, &model.workflow);
            for request in &mut form.requests {
                request.keep_only(|field| tested.contains(field));
            }
        }
    }
}

/// Takes the rows of ordinary forms out of `sources`. Those of a loaded form become its sample
/// requests, and the others are noted as skipped.
pub(crate) fn add_requests(sources: &mut [ParsedSource], model: &mut Model) {
    let mut gaps = RequestGaps::default();
    for (position, source) in sources.iter_mut().enumerate() {
        add_requests_of(source, position, model, &mut gaps);
    }
    for form in model.forms.iter() {
        gaps.record(form, sources);
    }
}

/// `position` is that of `source` among all sources.
fn add_requests_of(
    source: &mut ParsedSource,
    position: usize,
    model: &mut Model,
    gaps: &mut RequestGaps,
) {
    let mut not_loaded = OrderedSet::default();
    for rows in mem::take(&mut source.requests) {
        if let Some(loaded) = model.forms.get_mut(&rows.form) {
            let tested = TestedFields::of(loaded, &model.workflow);
            let table = LackingTable {
                source: position,
                line: rows.line,
                fields: absent_fields(loaded, &rows.fields),
            };
            let mut requests = rows.into_requests(&tested);
            gaps.fill(loaded, &mut requests, &table);

            loaded.requests.extend(requests);
            keep_last_of_each_id(&mut loaded.requests);
        } else {
            not_loaded.insert(rows.form);
        }
    }

    if !not_loaded.is_empty() {
        let forms = text::some_of(&not_loaded, not_loaded.len(), 3);
        let which = text::agree(not_loaded.len(), "that form is", "those forms are");
        let note = format!("rows of {forms}, as {which} not loaded");
        source.note(NoteKind::Skipped, None, note);
    }
}

fn keep_last_of_each_id(requests: &mut Vec<Request>) {
    let mut seen = Set::default();
    requests.reverse();
    requests.retain(|request| seen.insert(request.id.clone()));
    requests.reverse();
}

//! Joining parts into one model, and resolving their references once all are read.

mod applications;
mod forms;
pub(crate) mod gaps;
mod groups;
pub(crate) mod overlay;
mod resolver;
mod users;
mod workflow;

use std::mem::take;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use resolver::Resolver;

use crate::model::{Application, Catalog, Keyed, Model, Name, State, SubmitterMode, Workflow};
use crate::source::document::FormRequests;
use crate::source::document::JsonPath;
use crate::source::{LoadError, NoteKind, ParsedSource};
use crate::support::{Set, suggest, text};

pub(super) struct Overrides<'a> {
    pub(super) submitter_mode: Option<SubmitterMode>,
    pub(super) application_states: &'a [(Name, State)],
}

pub(super) fn merge(parts: &mut [ParsedSource], sources: &Overrides) -> Result<Model, LoadError> {
    overlay::fold(parts);
    let mut model = Model::default();
    for part in parts.iter_mut() {
        let (given, settings) = (&part.document.settings, &mut model.settings);
        settings.submitter_mode = given.submitter_mode.or(settings.submitter_mode);
        settings.allow_guests = given.allow_guests.unwrap_or(settings.allow_guests);
        settings.set_fields_unknown = given
            .set_fields_unknown
            .unwrap_or(settings.set_fields_unknown);
        model.description = part.document.description.take().or(model.description);
    }
    model.settings.submitter_mode = sources.submitter_mode.or(model.settings.submitter_mode);

    model.groups = groups::merge(parts)?;
    let owners = applications::merge(parts, &mut model, sources.application_states)?;
    model.users = catalog(
        parts,
        &model,
        "users",
        "user",
        |part| take(&mut part.document.users),
        users::user,
    )?;
    let forms = |part: &mut ParsedSource| {
        let mut forms = take(&mut part.document.forms);
        for form in forms.iter_mut().filter(|form| form.application.is_none()) {
            form.application = owners.get(&form.name).cloned();
        }
        forms
    };
    model.forms = catalog(parts, &model, "forms", "form", forms, forms::form)?;
    let links = |part: &mut ParsedSource| take(&mut part.document.active_links);
    let links = catalog(
        parts,
        &model,
        "active_links",
        "active link",
        links,
        workflow::link,
    )?;
    let guide = |resolver: &mut Resolver, place: &JsonPath, entry| {
        workflow::guide(resolver, place, entry, &links)
    };
    let guides = catalog(
        parts,
        &model,
        "guides",
        "guide",
        |part| take(&mut part.document.guides),
        guide,
    )?;
    model.workflow = Workflow::new(links, guides);
    override_states(&mut model, sources)?;
    Ok(model)
}

/// Resolves one list of every part. A later item replaces an earlier one, with a warning if they differ.
fn catalog<E: Send, T: Keyed<Key: std::fmt::Display> + Send>(
    parts: &mut [ParsedSource],
    model: &Model,
    key: &str,
    what: &str,
    entries: impl Fn(&mut ParsedSource) -> Vec<E>,
    resolve: impl Fn(&mut Resolver, &JsonPath, E) -> Result<T, LoadError> + Sync,
) -> Result<Catalog<T>, LoadError> {
    let mut catalog = Catalog::default();
    for part in parts {
        let entries = entries(part);
        let earlier_parts = catalog.clone();
        let mut replaced: Set<T::Key> = Set::default();
        let list = JsonPath::Top.key(key);
        // Placing an error in JSON is slow, so nothing after the first failure is resolved.
        let first_failure = AtomicUsize::new(usize::MAX);
        let resolved = entries
            .into_par_iter()
            .enumerate()
            .filter(|(position, _)| *position < first_failure.load(Relaxed));
        let resolved = resolved.map(|(position, entry)| {
            let mut resolver = Resolver::new(part, model);
            let item = resolve(&mut resolver, &list.nth(position), entry);
            if item.is_err() {
                first_failure.fetch_min(position, Relaxed);
            }
            (item, resolver.line, resolver.warnings)
        });
        for (position, (item, line, warnings)) in resolved
            .collect_vec_list()
            .into_iter()
            .flatten()
            .enumerate()
        {
            let item = item?;
            for (line, text) in warnings {
                part.warn(line, text);
            }
            let name = item.key().clone();
            let Some(earlier) = catalog.insert(item) else {
                continue;
            };
            let is_twin = earlier_parts.get(&name).is_none() || !replaced.insert(name.clone());
            if is_twin && part.is_typed() {
                let cause = format!("duplicate {what}: \"{name}\" is given twice");
                return Err(Resolver::new(part, model).error(&list.nth(position), cause));
            }
            if catalog.get(&name) != Some(&earlier) {
                part.warn(
                    line,
                    format!("the {what} {name} replaces an earlier one that differs"),
                );
            }
        }
    }
    Ok(catalog)
}

fn override_states(model: &mut Model, sources: &Overrides) -> Result<(), LoadError> {
    for (wanted, state) in sources.application_states {
        let mut known: Vec<_> = model
            .applications
            .iter()
            .map(|application| application.name.clone())
            .collect();
        model
            .forms
            .iter()
            .filter_map(|form| form.application.clone())
            .for_each(|name| text::push_new(&mut known, name));
        let found = known
            .iter()
            .find(|name| *name == wanted)
            .or(known.iter().find(|name| name.eq_ignore_ascii_case(wanted)));
        let Some(name) = found else {
            let cause = format!(
                "no application is named \"{wanted}\"{}",
                suggest::hint_or_list(wanted, &known)
            );
            return Err(LoadError::new("--app-state", cause));
        };
        let application = model.applications.get(name).cloned().unwrap_or_default();
        model.applications.insert(Application {
            name: name.clone(),
            given_state: Some(state.clone()),
            ..application
        });
    }
    Ok(())
}

/// Rows of a loaded form become its sample requests.
pub(super) fn add_requests(part: &mut ParsedSource, model: &mut Model) {
    let mut not_loaded = Vec::new();
    for FormRequests {
        form: name,
        requests,
    } in take(&mut part.requests)
    {
        let Some(form) = model.forms.get_mut(&name) else {
            text::push_new(&mut not_loaded, name);
            continue;
        };
        form.requests.extend(requests);
        let mut seen = Set::default();
        form.requests.reverse();
        form.requests
            .retain(|request| seen.insert(request.id.clone()));
        form.requests.reverse();
    }
    if !not_loaded.is_empty() {
        let which = text::agree(not_loaded.len(), "that form is", "those forms are");
        part.note(
            NoteKind::Skipped,
            None,
            format!(
                "rows of {}, as {which} not loaded",
                text::some(&not_loaded, 3)
            ),
        );
    }
}

//! Folding overlays onto their origins, as the server does at run time.

use std::mem;

use super::layered::Layered;
use super::layered_workflow::Flawed;
use super::overlaid_views;
use crate::model::Name;
use crate::source::document::{
    Document, Flaw, FormEntry, Layer, ParsedSource, WebServiceEntry, origin_name,
};
use crate::support::{Map, text};

/// Leaves no overlay in `sources`. An overlay may come before its origin, or in another file. If
/// only one of the two is loaded, a form or web service gets a doubt and any other object a flaw.
pub(super) fn fold(sources: &mut [ParsedSource]) {
    fold_objects(sources, |document| &mut document.forms);
    fold_flawed(sources, |document| &mut document.active_links);
    fold_flawed(sources, |document| &mut document.guides);
    fold_flawed(sources, |document| &mut document.filters);
    fold_flawed(sources, |document| &mut document.applications);
    fold_objects(sources, |document| &mut document.web_services);

    for source in sources {
        let is_typed = source.is_typed();
        let mut forms = mem::take(&mut source.document.forms);
        for form in &mut forms {
            // A form of a model file is plain, unless it has taken in an overlay and its line.
            if is_typed && form.line.is_none() {
                continue;
            }
            for doubt in finish_form(form) {
                let line = form.line.filter(|_| !is_typed);
                source.warn(line, format!("{doubt}, so answers may be wrong"));
                form.add_doubt(doubt);
            }
        }
        source.document.forms = forms;

        let mut services = mem::take(&mut source.document.web_services);
        for service in &mut services {
            for doubt in finish_web_service(service) {
                let line = service.line.filter(|_| !is_typed);
                source.warn(line, format!("{doubt}, so answers may be wrong"));
                service.doubts.push(doubt);
            }
        }
        source.document.web_services = services;
    }
}

/// Makes a plain form of `form`, with plain fields. Returns why it may be wrong.
fn finish_form(form: &mut FormEntry) -> Vec<String> {
    let flaw = make_plain(form);
    let mut doubts = Vec::from_iter(flaw.map(|flaw| describe(flaw, "form", &form.name)));
    form.subadministrators
        .append(&mut form.added_subadministrators);

    // Without the origin, no view that it lists is loaded, and one doubt says so for all.
    if flaw == Some(Flaw::OriginNotLoaded) {
        form.view_identities.unlisted.clear();
    }
    for list in [fold_fields(form), overlaid_views::doubts(form)] {
        if !list.is_empty() {
            doubts.push(on_form(&form.name, &list));
        }
    }
    doubts
}

/// Makes a plain web service of `service`. Returns why it may be wrong.
fn finish_web_service(service: &mut WebServiceEntry) -> Vec<String> {
    let flaw = make_plain(service);
    let name = &service.name;
    let mut doubts = Vec::from_iter(flaw.map(|flaw| describe(flaw, "web service", name)));
    if !service.flaws.is_empty() {
        doubts.push(format!(
            "a part of the web service {name} could not be read"
        ));
    }
    doubts
}

/// One doubt that stands for all `clauses` about the fields or the views of `form`.
pub(super) fn on_form(form: &Name, clauses: &[String]) -> String {
    format!("on {form}, {}", text::some(clauses, 1))
}

/// The doubt about an object of which one layer is missing.
pub(super) fn describe(flaw: Flaw, noun: &str, name: &str) -> String {
    if flaw == Flaw::OverlayNotLoaded {
        format!("the {noun} {name} has an overlay that is not loaded")
    } else {
        format!("the overlay of the {noun} {name} builds on an origin that is not loaded")
    }
}

/// Picks one kind of object from a document.
type ObjectsOf<T> = fn(&mut Document) -> &mut Vec<T>;

/// Where an object is among all that were read.
#[derive(Clone, Copy)]
struct ObjectPosition {
    source: usize,
    position: usize,
}

/// Objects pair up by name. Those that find no partner are left as they are.
fn fold_objects<T: Layered>(sources: &mut [ParsedSource], objects_of: ObjectsOf<T>) {
    let mut overlays_by_source: Vec<Vec<T>> = Vec::new();
    for source in sources.iter_mut() {
        overlays_by_source.push(take_overlays(objects_of(&mut source.document)));
    }

    if overlays_by_source.iter().any(|list| !list.is_empty()) {
        let origins = index_origins(sources, objects_of);
        for (own_source, overlays) in overlays_by_source.into_iter().enumerate() {
            for mut overlay in overlays {
                if let Some(origin) = origins.get(origin_name(overlay.name_mut())) {
                    let objects = objects_of(&mut sources[origin.source].document);
                    lay_over(&mut objects[origin.position], overlay);
                } else {
                    objects_of(&mut sources[own_source].document).push(overlay);
                }
            }
        }
    }
}

fn fold_flawed<T: Flawed>(sources: &mut [ParsedSource], objects_of: ObjectsOf<T>) {
    fold_objects(sources, objects_of);

    for source in sources {
        for object in objects_of(&mut source.document) {
            if let Some(flaw) = make_plain(object) {
                object.add_flaw(flaw);
            }
        }
    }
}

/// For each name, the object that an overlay of it builds on.
fn index_origins<T: Layered>(
    sources: &mut [ParsedSource],
    objects_of: ObjectsOf<T>,
) -> Map<Name, ObjectPosition> {
    let mut origins = Map::default();
    for (source, parsed) in sources.iter_mut().enumerate() {
        for (position, object) in objects_of(&mut parsed.document).iter_mut().enumerate() {
            let name = object.name_mut().clone();
            if object.replaces_earlier_origin() || !origins.contains_key(&name) {
                origins.insert(name, ObjectPosition { source, position });
            }
        }
    }
    origins
}

/// Fields pair up by ID. Returns a doubt for each field of which a layer is missing.
fn fold_fields(form: &mut FormEntry) -> Vec<String> {
    let overlays = take_overlays(&mut form.fields);
    let mut positions = Map::default();
    if !overlays.is_empty() {
        for (position, field) in form.fields.iter().enumerate() {
            positions.entry(field.id).or_insert(position);
        }
    }
    for overlay in overlays {
        if let Some(&position) = positions.get(&overlay.id) {
            lay_over(&mut form.fields[position], overlay);
        } else {
            positions.insert(overlay.id, form.fields.len());
            form.fields.push(overlay);
        }
    }

    let mut doubts = Vec::new();
    for field in &mut form.fields {
        if let Some(flaw) = make_plain(field) {
            doubts.push(describe(flaw, "field", &field.name));
        }
    }
    doubts
}

fn take_overlays<T: Layered>(objects: &mut Vec<T>) -> Vec<T> {
    objects
        .extract_if(.., |object| object.layer_mut().is_overlay())
        .collect()
}

/// Replaces `origin` by the plain object that the server would run.
fn lay_over<T: Layered>(origin: &mut T, mut overlay: T) {
    if let Layer::Overlay(masks) = mem::take(overlay.layer_mut()) {
        overlay.absorb(origin, masks);
    }
    mem::swap(overlay.name_mut(), origin.name_mut());
    *origin = overlay;
}

/// Makes a plain object of one that found no partner. Returns why it may be wrong, if it may.
fn make_plain<T: Layered>(object: &mut T) -> Option<Flaw> {
    match mem::take(object.layer_mut()) {
        Layer::Plain => None,
        Layer::Overlaid => Some(Flaw::OverlayNotLoaded),
        Layer::Overlay(masks) => {
            let name = object.name_mut();
            *name = origin_name(name).into();
            object.needs_origin(masks).then_some(Flaw::OriginNotLoaded)
        }
    }
}

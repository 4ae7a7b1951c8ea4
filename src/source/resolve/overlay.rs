//! Folding overlays onto their origins, as the server does at run time.

use std::mem;

use super::layered::Layered;
use crate::model::Name;
use crate::source::document::{Document, FormEntry, Layer, OverlayMode, ParsedSource, origin_name};
use crate::support::{Map, text};

/// Leaves no overlay in `sources`. An overlay may come before its origin, or in another file. If
/// only one of the two is loaded, the load warns that answers may be wrong.
pub(super) fn fold(sources: &mut [ParsedSource]) {
    fold_objects(sources, |document| &mut document.forms);
    fold_objects(sources, |document| &mut document.active_links);
    fold_objects(sources, |document| &mut document.guides);
    fold_objects(sources, |document| &mut document.filters);
    fold_objects(sources, |document| &mut document.applications);

    // A model file has no overlays, so its fields need not be gone through.
    for source in sources.iter_mut().filter(|source| !source.is_typed()) {
        let mut forms = mem::take(&mut source.document.forms);
        for form in &mut forms {
            if let Some(doubt) = fold_fields(form) {
                warn_of(&doubt, form.line, source);
                form.add_doubt(doubt);
            }
        }
        source.document.forms = forms;
    }
}

fn warn_of(doubt: &str, line: Option<usize>, source: &mut ParsedSource) {
    source.warn(line, format!("{doubt}, so answers may be wrong"));
}

/// Picks one kind of object from a document.
type ObjectsOf<T> = fn(&mut Document) -> &mut Vec<T>;

/// Where an object is among all that were read.
#[derive(Clone, Copy)]
struct ObjectPosition {
    source: usize,
    position: usize,
}

/// Objects pair up by name.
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

    for source in sources {
        let mut objects = mem::take(objects_of(&mut source.document));
        for object in &mut objects {
            if let Some(doubt) = make_plain(object) {
                warn_of(&doubt, None, source);
                object.keep_doubt(doubt);
            }
        }
        *objects_of(&mut source.document) = objects;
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

/// Fields pair up by ID. Returns one doubt for all fields of which a layer is missing.
fn fold_fields(form: &mut FormEntry) -> Option<String> {
    for overlay in take_overlays(&mut form.fields) {
        match form.fields.iter_mut().find(|field| field.id == overlay.id) {
            Some(origin) => lay_over(origin, overlay),
            None => form.fields.push(overlay),
        }
    }

    let doubts: Vec<String> = form.fields.iter_mut().filter_map(make_plain).collect();
    if doubts.is_empty() {
        return None;
    }
    Some(format!("on {}, {}", form.name, text::some(&doubts, 1)))
}

fn take_overlays<T: Layered>(objects: &mut Vec<T>) -> Vec<T> {
    objects
        .extract_if(.., |object| object.layer_mut().is_overlay())
        .collect()
}

/// Replaces `origin` by the plain object that the server would run.
fn lay_over<T: Layered>(origin: &mut T, mut overlay: T) {
    if let Layer::Overlay(mode) = mem::take(overlay.layer_mut()) {
        overlay.absorb(origin, mode);
    }
    mem::swap(overlay.name_mut(), origin.name_mut());
    *origin = overlay;
}

/// Makes a plain object of one that found no partner. Returns why it may be wrong, if it may.
fn make_plain<T: Layered>(object: &mut T) -> Option<String> {
    let noun = T::NOUN;
    let layer = mem::take(object.layer_mut());
    let name = object.name_mut();

    match layer {
        Layer::Plain => None,
        Layer::Overlaid => Some(format!(
            "the {noun} {name} has an overlay that is not loaded"
        )),
        Layer::Overlay(mode) => {
            *name = origin_name(name).into();
            if mode == OverlayMode::Overwrites {
                return None;
            }
            Some(format!(
                "the overlay of the {noun} {name} builds on an origin that is not loaded"
            ))
        }
    }
}

//! Folding overlays onto their origins, as the server does at run time.

use crate::model::Name;
use crate::source::ParsedSource;
use crate::source::document::{
    ApplicationEntry, Document, FieldEntry, FormEntry, GuideEntry, LinkEntry,
};
use crate::source::document::{Layer, OverlayMode, origin_name};
use crate::support::{Map, text};

trait Layered: Sized {
    const WHAT: &str;

    fn identity(&mut self) -> (&mut Name, &mut Layer);

    /// Makes this overlay what the server would run, given its origin.
    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode);

    /// Records on the object, where it can hold one, a doubt that the load also warns of.
    fn keep_doubt(&mut self, _doubt: &str) {}

    /// Turns the object into a plain one, and says why it may be wrong if one of its layers is missing.
    fn settle(&mut self) -> Option<String> {
        let (name, layer) = self.identity();
        let what = Self::WHAT;
        match std::mem::take(layer) {
            Layer::Plain => None,
            Layer::Overlaid => Some(format!(
                "the {what} {name} has an overlay that is not loaded"
            )),
            Layer::Overlay(overlay) => {
                *name = origin_name(name).into();
                let needs_origin = overlay != OverlayMode::Overwrites;
                needs_origin.then(|| {
                    format!(
                        "the overlay of the {what} {name} builds on an origin that is not loaded"
                    )
                })
            }
        }
    }

    /// Replaces this origin by `overlay`.
    fn overlay_with(&mut self, mut overlay: Self) {
        if let Layer::Overlay(mode) = std::mem::take(overlay.identity().1) {
            overlay.absorb(self, mode);
        }
        *overlay.identity().0 = self.identity().0.clone();
        *self = overlay;
    }

    fn is_overlay(&mut self) -> bool {
        matches!(self.identity().1, Layer::Overlay(_))
    }
}

impl Layered for FormEntry {
    const WHAT: &str = "form";

    fn identity(&mut self) -> (&mut Name, &mut Layer) {
        (&mut self.name, &mut self.layer)
    }

    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode) {
        overlay.combine(&mut origin.permissions.0, &mut self.permissions.0);
        overlay.combine(&mut origin.subadministrators, &mut self.subadministrators);
        self.application = self.application.take().or(origin.application.take());
        self.inherit |= origin.inherit && overlay != OverlayMode::Overwrites;
        origin
            .views
            .drain(..)
            .for_each(|view| text::push_new(&mut self.views, view));
        self.doubts.append(&mut origin.doubts);
        self.requests.append(&mut origin.requests);
        // An overlay repeats the fields that it leaves alone.
        let own = std::mem::replace(&mut self.fields, std::mem::take(&mut origin.fields));
        let positions: Map<_, _> = self
            .fields
            .iter()
            .map(|field| field.id)
            .zip(0usize..)
            .collect();
        for mut field in own {
            match positions.get(&field.id) {
                Some(&position) if !field.is_overlay() => self.fields[position] = field,
                _ => self.fields.push(field),
            }
        }
    }

    fn keep_doubt(&mut self, doubt: &str) {
        self.add_doubt(doubt.to_owned());
    }
}

impl Layered for FieldEntry {
    const WHAT: &str = "field";

    fn identity(&mut self) -> (&mut Name, &mut Layer) {
        (&mut self.name, &mut self.layer)
    }

    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode) {
        overlay.combine(&mut origin.permissions.0, &mut self.permissions.0);
    }
}

impl Layered for LinkEntry {
    const WHAT: &str = "active link";

    fn identity(&mut self) -> (&mut Name, &mut Layer) {
        (&mut self.name, &mut self.layer)
    }

    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode) {
        overlay.combine(&mut origin.permissions, &mut self.permissions);
        if self.forms.is_empty() {
            self.forms.append(&mut origin.forms);
        }
    }
}

impl Layered for GuideEntry {
    const WHAT: &str = "guide";

    fn identity(&mut self) -> (&mut Name, &mut Layer) {
        (&mut self.name, &mut self.layer)
    }

    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode) {
        overlay.combine(&mut origin.permissions.0, &mut self.permissions.0);
    }
}

impl Layered for ApplicationEntry {
    const WHAT: &str = "application";

    fn identity(&mut self) -> (&mut Name, &mut Layer) {
        (&mut self.name, &mut self.layer)
    }

    fn absorb(&mut self, origin: &mut Self, overlay: OverlayMode) {
        overlay.combine(
            &mut origin.permissions.get_or_insert_default().0,
            &mut self.permissions.get_or_insert_default().0,
        );
        self.forms.append(&mut origin.forms);
        self.roles.append(&mut origin.roles);
        self.state = origin.state.take();
        self.default_permissions = std::mem::take(&mut origin.default_permissions);
    }
}

/// Leaves no overlay in `parts`. An overlay may come before its origin, or in another file.
pub(crate) fn fold(parts: &mut [ParsedSource]) {
    fold_objects(parts, |document| &mut document.forms);
    fold_objects(parts, |document| &mut document.active_links);
    fold_objects(parts, |document| &mut document.guides);
    fold_objects(parts, |document| &mut document.applications);
    for part in parts.iter_mut().filter(|part| !part.is_typed()) {
        let doubts: Vec<_> = part
            .document
            .forms
            .iter_mut()
            .filter_map(fold_fields)
            .collect();
        doubts
            .into_iter()
            .for_each(|(line, doubt)| part.warn(line, format!("{doubt}, so answers may be wrong")));
    }
}

fn fold_objects<T: Layered>(parts: &mut [ParsedSource], list: fn(&mut Document) -> &mut Vec<T>) {
    let mut overlays = Vec::new();
    for (home, part) in parts.iter_mut().enumerate() {
        overlays.extend(
            list(&mut part.document)
                .extract_if(.., T::is_overlay)
                .map(|overlay| (home, overlay)),
        );
    }
    let mut origins: Map<Name, (usize, usize)> = Map::default();
    for (home, part) in parts
        .iter_mut()
        .enumerate()
        .filter(|_| !overlays.is_empty())
    {
        for (position, object) in list(&mut part.document).iter_mut().enumerate() {
            let (name, layer) = object.identity();
            // An application's later rows of roles are no origin.
            if *layer == Layer::Overlaid
                || T::WHAT != ApplicationEntry::WHAT
                || !origins.contains_key(name)
            {
                origins.insert(name.clone(), (home, position));
            }
        }
    }
    for (home, mut overlay) in overlays {
        match origins.get(origin_name(overlay.identity().0)) {
            Some(&(part, position)) => {
                list(&mut parts[part].document)[position].overlay_with(overlay)
            }
            None => list(&mut parts[home].document).push(overlay),
        }
    }
    for part in parts {
        let settled = |object: &mut T| object.settle().inspect(|doubt| object.keep_doubt(doubt));
        let doubts: Vec<_> = list(&mut part.document)
            .iter_mut()
            .filter_map(settled)
            .collect();
        doubts
            .into_iter()
            .for_each(|doubt| part.warn(None, format!("{doubt}, so answers may be wrong")));
    }
}

/// Fields pair up by ID. Returns the form's line and one doubt for all of its fields.
fn fold_fields(form: &mut FormEntry) -> Option<(Option<usize>, String)> {
    let overlays: Vec<_> = form.fields.extract_if(.., FieldEntry::is_overlay).collect();
    for overlay in overlays {
        match form
            .fields
            .iter_mut()
            .find(|origin| origin.id == overlay.id)
        {
            Some(origin) => origin.overlay_with(overlay),
            None => form.fields.push(overlay),
        }
    }
    let doubts: Vec<_> = form
        .fields
        .iter_mut()
        .filter_map(FieldEntry::settle)
        .collect();
    let doubt =
        (!doubts.is_empty()).then(|| format!("on {}, {}", form.name, text::some(&doubts, 1)))?;
    form.add_doubt(doubt.clone());
    Some((form.line, doubt))
}

//! The doubts that a model file lists. Each load says them again, unless it ends them.

use super::overlaid_views;
use super::overlay::{describe, on_form};
use crate::model::{FieldId, Name};
use crate::source::document::{Flaw, FormEntry, ParsedSource, origin_name};
use crate::support::{Map, Set};

/// The fields and views of which a form's overlays hold an overlay.
#[derive(Default)]
struct OverlaidParts {
    fields: Set<FieldId>,
    views: Set<Name>,
}

/// The overlays in all sources, by the names of their origins.
#[derive(Default)]
struct LoadedOverlays {
    forms: Map<Name, OverlaidParts>,
    web_services: Set<Name>,
}

/// Drops each doubt about a missing overlay that another source holds, and warns of the others.
/// The overlays must not have been folded yet.
pub(super) fn review(sources: &mut [ParsedSource]) {
    let overlays = find_overlays(sources);

    for source in sources.iter_mut().filter(|source| source.is_typed()) {
        let mut remaining = Vec::new();
        for form in &mut source.document.forms {
            if let Some(parts) = overlays.forms.get(&form.name) {
                let ended = ended_doubts(form, parts);
                form.doubts.retain(|doubt| !ended.contains(doubt));
            }
            remaining.extend_from_slice(&form.doubts);
        }
        for service in &mut source.document.web_services {
            if overlays.web_services.contains(&service.name) {
                let ended = describe(Flaw::OverlayNotLoaded, "web service", &service.name);
                service.doubts.retain(|doubt| *doubt != ended);
            }
            remaining.extend_from_slice(&service.doubts);
        }

        for doubt in remaining {
            source.warn(None, format!("{doubt}, so answers may be wrong"));
        }
    }
}

fn find_overlays(sources: &[ParsedSource]) -> LoadedOverlays {
    let mut overlays = LoadedOverlays::default();
    for source in sources {
        for form in &source.document.forms {
            if !form.layer.is_overlay() {
                continue;
            }
            let origin = Name::from(origin_name(&form.name));
            let parts = overlays.forms.entry(origin).or_default();
            let fields = form.fields.iter().filter(|field| field.layer.is_overlay());
            parts.fields.extend(fields.map(|field| field.id));
            for (view, _) in &form.view_identities.overlays {
                parts.views.insert(view.clone());
            }
        }
        for service in &source.document.web_services {
            if service.layer.is_overlay() {
                let origin = Name::from(origin_name(&service.name));
                overlays.web_services.insert(origin);
            }
        }
    }
    overlays
}

/// The doubts that `origin` would have been given for the lack of its overlay and of `parts`.
fn ended_doubts(origin: &FormEntry, parts: &OverlaidParts) -> Set<String> {
    let mut of_fields = Vec::new();
    for field in &origin.fields {
        if parts.fields.contains(&field.id) {
            of_fields.push(describe(Flaw::OverlayNotLoaded, "field", &field.name));
        }
    }
    let mut of_views = Vec::new();
    for view in &origin.views {
        if parts.views.contains(view) {
            of_views.push(overlaid_views::missing_overlay(view));
        }
    }

    let mut ended = Set::default();
    ended.insert(describe(Flaw::OverlayNotLoaded, "form", &origin.name));
    for clauses in [of_fields, of_views] {
        // One doubt stands for several parts, so it ends only if the overlay has them all.
        ended.insert(on_form(&origin.name, &clauses));
        for clause in clauses {
            ended.insert(on_form(&origin.name, &[clause]));
        }
    }
    ended
}

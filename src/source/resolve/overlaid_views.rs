//! The views of a form's overlay, laid over those of its origin.
//!
//! An overlay may list only some of the views, so neither its first view nor the container that it
//! gives a field counts for the others.

use std::mem;

use crate::model::{FieldId, Name};
use crate::source::document::{DisplayEntry, EVERY_VIEW, FormEntry, Pairs, ParentEntry};
use crate::support::{Map, Set, repeats};

/// Gives `overlay` the views of both. A view that it lists is as it has it. Only those that neither
/// lists stay among its unlisted ones.
pub(super) fn merge(overlay: &mut FormEntry, origin: &mut FormEntry) {
    adopt_names(overlay, origin);
    let identities = &mut overlay.view_identities;
    identities
        .overlaid
        .append(&mut origin.view_identities.overlaid);
    identities
        .overlays
        .append(&mut origin.view_identities.overlays);

    let unlisted = mem::take(&mut overlay.view_identities.unlisted);
    let of_origin: Set<&Name> = origin.views.iter().collect();
    for view in &unlisted {
        if !of_origin.is_empty() && !of_origin.contains(view) {
            overlay.view_identities.unlisted.push(view.clone());
        }
    }

    let mut listed: Set<&Name> = overlay.views.iter().collect();
    for view in &unlisted {
        listed.remove(view);
    }
    origin.no_save.retain(|view| !listed.contains(view));
    origin
        .view_labels
        .0
        .retain(|(view, _)| !listed.contains(view));

    let own_views = mem::replace(&mut overlay.views, mem::take(&mut origin.views));
    overlay.views.extend(own_views);
    repeats::remove(&mut overlay.views);
    overlay.no_save.append(&mut origin.no_save);
    overlay.view_labels.0.append(&mut origin.view_labels.0);

    if let Some(default) = &overlay.view_identities.default
        && let Some(position) = overlay.views.iter().position(|view| view == default)
    {
        overlay.views[..=position].rotate_right(1);
    }
}

/// Why the views of `form`, whose overlay has been merged, may not be those that users get.
pub(super) fn doubts(form: &FormEntry) -> Vec<String> {
    let identities = &form.view_identities;
    let mut doubts = Vec::new();
    for view in &identities.unlisted {
        doubts.push(format!(
            "the overlay puts fields on the view {view}, which is not loaded"
        ));
    }

    let names: Set<&Name> = identities.overlays.iter().map(|(name, _)| name).collect();
    let ids: Set<u32> = identities.overlays.iter().map(|&(_, id)| id).collect();
    for (view, id) in &identities.overlaid {
        if !names.contains(view) && !ids.contains(id) {
            doubts.push(missing_overlay(view));
        }
    }

    if let Some(default) = &identities.default
        && let Some(first) = form.views.first()
        && !default.trim().is_empty()
        && !form.views.contains(default)
    {
        doubts.push(format!(
            "the default view {default} is not loaded, and {first} is taken in its place"
        ));
    }
    doubts
}

pub(super) fn missing_overlay(view: &Name) -> String {
    format!("the view {view} has an overlay that is not loaded")
}

/// Calls each view of `overlay` what `origin` calls the view with the same ID.
fn adopt_names(overlay: &mut FormEntry, origin: &FormEntry) {
    let mut origin_names = Map::default();
    for (name, id) in &origin.view_identities.ids {
        origin_names.entry(*id).or_insert(name);
    }

    let mut new_names = Map::default();
    for (own_name, id) in mem::take(&mut overlay.view_identities.ids) {
        if let Some(&name) = origin_names.get(&id)
            && *name != own_name
        {
            new_names.insert(own_name, name.clone());
        }
    }
    if new_names.is_empty() {
        return;
    }

    let identities = &mut overlay.view_identities;
    rename(&mut identities.unlisted, &new_names);
    rename(&mut identities.default, &new_names);
    rename(&mut overlay.views, &new_names);
    rename(&mut overlay.no_save, &new_names);
    rename_keys(&mut overlay.view_labels, &new_names);
    for field in &mut overlay.fields {
        if let Some(display) = &mut field.display {
            rename_keys(display, &new_names);
        }
        if let Some(ParentEntry::ByView(parents)) = &mut field.parent {
            rename_keys(parents, &new_names);
        }
    }
}

fn rename<'a>(views: impl IntoIterator<Item = &'a mut Name>, new_names: &Map<Name, Name>) {
    for view in views {
        if let Some(name) = new_names.get(view) {
            view.clone_from(name);
        }
    }
}

/// If two views get the same name, the first counts.
fn rename_keys<T>(Pairs(by_view): &mut Pairs<Name, T>, new_names: &Map<Name, Name>) {
    rename(by_view.iter_mut().map(|(view, _)| view), new_names);
    let mut seen = Set::default();
    by_view.retain(|(view, _)| seen.insert(view.clone()));
}

/// Makes `parent` say what holds a field on its `own` views and on those `inherited` from its origin.
pub(super) fn merge_parents(
    parent: &mut Option<ParentEntry>,
    own: &[(Name, DisplayEntry)],
    of_origin: Option<ParentEntry>,
    inherited: &[(Name, DisplayEntry)],
) {
    let own_parents = parents_on(parent, own);
    if own_parents == parents_on(&of_origin, own) {
        *parent = of_origin;
        return;
    }
    // Containers can be given view by view only for views that have names.
    if inherited.iter().any(|(view, _)| view == EVERY_VIEW) {
        return;
    }

    let mut by_view = own_parents;
    by_view.extend(parents_on(&of_origin, inherited));
    by_view.retain(|(_, container)| container.is_some());
    *parent = (!by_view.is_empty()).then_some(ParentEntry::ByView(Pairs(by_view)));
}

/// What `parent` says about each of `views`.
fn parents_on(
    parent: &Option<ParentEntry>,
    views: &[(Name, DisplayEntry)],
) -> Vec<(Name, Option<FieldId>)> {
    let mut always = None;
    let mut by_view = Map::default();
    match parent {
        None => {}
        Some(ParentEntry::Always(container)) => always = Some(*container),
        Some(ParentEntry::ByView(Pairs(pairs))) => {
            by_view.extend(pairs.iter().map(|(view, container)| (view, *container)));
        }
    }

    let mut parents = Vec::new();
    for (view, _) in views {
        parents.push((view.clone(), by_view.get(view).copied().unwrap_or(always)));
    }
    parents
}

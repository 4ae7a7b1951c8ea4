//! What an overlay is, and what that of a form or a field takes over from its origin.

use std::mem;

use super::overlaid_views;
use crate::model::{FieldId, FieldKind, Name};
use crate::source::document::{
    EVERY_VIEW, FieldEntry, FormEntry, Layer, OverlayMasks, OverlayMode, Pairs,
};
use crate::support::{Map, Set};

/// An object that can have an overlay.
pub(super) trait Layered {
    fn name_mut(&mut self) -> &mut Name;

    fn layer_mut(&mut self) -> &mut Layer;

    /// Takes into this overlay whatever still counts of its origin. What is ignored there is taken
    /// from the overlay alone.
    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks);

    /// Whether this object, and not an earlier one of its name, is the origin of an overlay.
    fn replaces_earlier_origin(&self) -> bool {
        true
    }

    /// Whether this overlay is incomplete without its origin.
    fn needs_origin(&self, masks: OverlayMasks) -> bool {
        leaves_something_to_origin(masks)
    }
}

pub(super) fn leaves_something_to_origin(masks: OverlayMasks) -> bool {
    masks.permissions != OverlayMode::Overwrites || masks.inherits_rest
}

impl Layered for FormEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        overlaid_views::merge(self, origin);
        let Self {
            name: _,
            record_definition,
            form_type,
            application,
            inherit,
            permissions,
            subadministrators,
            views: _,
            view_labels: _,
            no_save: _,
            view_identities: _,
            added_subadministrators: _,
            lacks_fields: _,
            license,
            dynamic_inheritance,
            members,
            doubts,
            fields,
            requests,
            layer: _,
            line: _,
        } = origin;

        masks
            .permissions
            .combine(&mut permissions.0, &mut self.permissions.0);
        // Which bit of the masks stands for subadministrators is not known. So an overlay that adds
        // some is taken to keep those of its origin (assumed).
        if self.added_subadministrators.is_empty() {
            masks
                .permissions
                .combine(subadministrators, &mut self.subadministrators);
        } else {
            OverlayMode::Extends.combine(subadministrators, &mut self.subadministrators);
        }

        self.form_type = *form_type;
        take_if_lacking(&mut self.application, application);
        if masks.inherits_rest {
            self.inherit = *inherit;
            self.license = license.take();
            self.dynamic_inheritance = mem::take(dynamic_inheritance);
        }
        self.record_definition |= *record_definition;
        take_if_lacking(&mut self.license, license);
        take_if_lacking(&mut self.dynamic_inheritance, dynamic_inheritance);
        take_if_lacking(&mut self.members, members);

        self.doubts.append(doubts);
        self.requests.append(requests);
        self.fields = join_fields(mem::take(fields), mem::take(&mut self.fields));
    }

    fn needs_origin(&self, masks: OverlayMasks) -> bool {
        leaves_something_to_origin(masks)
            || self.lacks_fields
            || !self.added_subadministrators.is_empty()
            || !self.view_identities.unlisted.is_empty()
    }
}

/// A form's overlay repeats the fields that it leaves alone, and those replace the origin's. Fields
/// that are overlays themselves are added, and are paired up later.
fn join_fields(mut fields: Vec<FieldEntry>, of_overlay: Vec<FieldEntry>) -> Vec<FieldEntry> {
    let mut positions: Map<FieldId, usize> = Map::default();
    for (position, field) in fields.iter().enumerate() {
        positions.insert(field.id, position);
    }

    for mut field in of_overlay {
        match positions.get(&field.id) {
            Some(&position) if !field.layer.is_overlay() => {
                keep_appearance(&mut field, &mut fields[position]);
                fields[position] = field;
            }
            _ => fields.push(field),
        }
    }
    fields
}

/// Gives `field` what its origin says about how it looks, wherever it says nothing itself.
fn keep_appearance(field: &mut FieldEntry, origin: &mut FieldEntry) {
    take_if_lacking(&mut field.options, &mut origin.options);
    take_if_lacking(&mut field.menu_form, &mut origin.menu_form);

    let Some(Pairs(mut inherited)) = origin.display.take() else {
        return;
    };
    let Pairs(own) = field.display.get_or_insert_default();
    if own.is_empty() {
        // An export gives the label and the container as part of a display instance.
        take_if_lacking(&mut field.label, &mut origin.label);
        take_if_lacking(&mut field.parent, &mut origin.parent);
        *own = inherited;
        return;
    }

    let own_views: Set<&str> = own.iter().map(|(view, _)| view.as_str()).collect();
    if own_views.contains(EVERY_VIEW) {
        return;
    }
    inherited.retain(|(view, _)| !own_views.contains(view.as_str()));
    // A column is in the same table on every view.
    if !inherited.is_empty() && field.kind != FieldKind::Column {
        overlaid_views::merge_parents(&mut field.parent, own, origin.parent.take(), &inherited);
    }
    own.append(&mut inherited);
}

pub(super) fn take_if_lacking<T: Default + PartialEq>(own: &mut T, origin: &mut T) {
    if *own == T::default() {
        mem::swap(own, origin);
    }
}

impl Layered for FieldEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        keep_appearance(self, origin);
        let Self {
            id: _,
            name: _,
            label: _,
            kind: _,
            mode,
            parent: _,
            odd_parent: _,
            source_form,
            source_server,
            source_field,
            local,
            default,
            default_unknown,
            any_user_submit,
            options: _,
            menu_form: _,
            display: _,
            permissions,
            layer: _,
        } = origin;

        masks
            .permissions
            .combine(&mut permissions.0, &mut self.permissions.0);
        if masks.inherits_rest {
            self.mode = *mode;
            self.source_form = source_form.take();
            self.source_server = source_server.take();
            self.source_field = *source_field;
            self.local = *local;
            self.default = default.take();
            self.default_unknown = *default_unknown;
            self.any_user_submit = *any_user_submit;
        }
    }
}

//! What each kind of overlay takes over from its origin.

use std::mem;

use super::overlaid_views;
use crate::model::{FieldId, FieldKind, Name};
use crate::source::document::{
    ApplicationEntry, EVERY_VIEW, FieldEntry, FilterEntry, FormEntry, GuideEntry, Layer, LinkEntry,
    OverlayMode, Pairs,
};
use crate::support::{Map, Set};

/// An object that can have an overlay.
pub(super) trait Layered {
    /// What a message calls such an object.
    const NOUN: &str;

    fn name_mut(&mut self) -> &mut Name;

    fn layer_mut(&mut self) -> &mut Layer;

    /// Takes into this overlay whatever still counts of its origin. What is ignored there is taken
    /// from the overlay alone.
    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode);

    /// Whether this object, and not an earlier one of its name, is the origin of an overlay.
    fn replaces_earlier_origin(&self) -> bool {
        true
    }

    /// Records a doubt that the load also warns of. Only a form can hold one.
    fn keep_doubt(&mut self, _doubt: String) {}
}

impl Layered for FormEntry {
    const NOUN: &str = "form";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode) {
        overlaid_views::merge(self, origin);
        let Self {
            name: _,
            form_type: _,
            application,
            inherit,
            permissions,
            subadministrators,
            views: _,
            view_labels: _,
            no_save: _,
            view_identities: _,
            license,
            dynamic_inheritance,
            members,
            doubts,
            fields,
            requests,
            layer: _,
            line: _,
        } = origin;

        mode.combine(&mut permissions.0, &mut self.permissions.0);
        mode.combine(subadministrators, &mut self.subadministrators);
        if self.application.is_none() {
            self.application = application.take();
        }
        self.inherit |= *inherit && mode != OverlayMode::Overwrites;
        take_if_lacking(&mut self.license, license);
        take_if_lacking(&mut self.dynamic_inheritance, dynamic_inheritance);
        take_if_lacking(&mut self.members, members);

        self.doubts.append(doubts);
        self.requests.append(requests);
        self.fields = join_fields(mem::take(fields), mem::take(&mut self.fields));
    }

    fn keep_doubt(&mut self, doubt: String) {
        self.add_doubt(doubt);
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

fn take_if_lacking<T: Default + PartialEq>(own: &mut T, origin: &mut T) {
    if *own == T::default() {
        mem::swap(own, origin);
    }
}

impl Layered for FieldEntry {
    const NOUN: &str = "field";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode) {
        keep_appearance(self, origin);
        let Self {
            id: _,
            name: _,
            label: _,
            kind: _,
            mode: _,
            parent: _,
            odd_parent: _,
            source_form: _,
            source_server: _,
            source_field: _,
            local: _,
            default: _,
            default_unknown: _,
            any_user_submit: _,
            options: _,
            menu_form: _,
            display: _,
            permissions,
            layer: _,
        } = origin;

        mode.combine(&mut permissions.0, &mut self.permissions.0);
    }
}

impl Layered for LinkEntry {
    const NOUN: &str = "active link";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode) {
        let Self {
            name: _,
            forms,
            application: _,
            inherit: _,
            enabled,
            field,
            permissions,
            order,
            on,
            run_if,
            actions,
            else_actions,
            set_fields,
            writes,
            overlay: _,
            layer: _,
            line: _,
        } = origin;

        mode.combine(permissions, &mut self.permissions);
        self.overlay.forms.combine(forms, &mut self.forms);
        take_if_lacking(&mut self.forms, forms);

        // An overlay that neither fires nor acts has left all of that to its origin (assumed).
        let has_no_action = self.actions.is_empty()
            && self.else_actions.is_empty()
            && self.set_fields.is_empty()
            && self.writes.is_empty();
        let is_bare = has_no_action && self.on.is_empty() && self.run_if.is_none();
        if self.overlay.inherits_execution {
            self.enabled = *enabled;
            self.field = mem::take(field);
            self.order = *order;
        } else if is_bare {
            take_if_lacking(&mut self.enabled, enabled);
            take_if_lacking(&mut self.field, field);
            take_if_lacking(&mut self.order, order);
        } else {
            return;
        }
        self.on = mem::take(on);
        self.run_if = run_if.take();
        self.actions = mem::take(actions);
        self.else_actions = mem::take(else_actions);
        self.set_fields = mem::take(set_fields);
        self.writes = mem::take(writes);
    }
}

impl Layered for FilterEntry {
    const NOUN: &str = "filter";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    /// A filter has no permission list, so the mode says nothing about it.
    fn absorb(&mut self, origin: &mut Self, _: OverlayMode) {
        let Self {
            name: _,
            forms,
            enabled,
            error_handler,
            order,
            on,
            run_if,
            actions,
            else_actions,
            set_fields,
            writes,
            overlay: _,
            layer: _,
            line: _,
        } = origin;

        self.overlay.forms.combine(forms, &mut self.forms);
        take_if_lacking(&mut self.forms, forms);

        // An overlay that neither fires nor acts has left all of that to its origin (assumed).
        let has_no_action = self.actions.is_empty()
            && self.else_actions.is_empty()
            && self.set_fields.is_empty()
            && self.writes.is_empty();
        let is_bare = has_no_action && self.on.is_empty() && self.run_if.is_none();
        if self.overlay.inherits_execution {
            self.enabled = *enabled;
            self.order = *order;
            self.error_handler = *error_handler;
        } else if is_bare {
            take_if_lacking(&mut self.enabled, enabled);
            take_if_lacking(&mut self.order, order);
            self.error_handler |= *error_handler;
        } else {
            return;
        }
        self.on = mem::take(on);
        self.run_if = run_if.take();
        self.actions = mem::take(actions);
        self.else_actions = mem::take(else_actions);
        self.set_fields = mem::take(set_fields);
        self.writes = mem::take(writes);
    }
}

impl Layered for GuideEntry {
    const NOUN: &str = "guide";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode) {
        let Self {
            name: _,
            application: _,
            inherit: _,
            permissions,
            links,
            layer: _,
            line: _,
        } = origin;

        take_if_lacking(&mut self.links, links);
        mode.combine(&mut permissions.0, &mut self.permissions.0);
    }
}

impl Layered for ApplicationEntry {
    const NOUN: &str = "application";

    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, mode: OverlayMode) {
        let Self {
            name: _,
            state,
            permissions,
            inherit: _,
            default_permissions,
            roles,
            forms,
            layer: _,
            line: _,
        } = origin;

        mode.combine(
            &mut permissions.get_or_insert_default().0,
            &mut self.permissions.get_or_insert_default().0,
        );
        self.forms.append(forms);
        self.roles.append(roles);
        self.state = state.take();
        self.default_permissions = mem::take(default_permissions);
    }

    /// Rows of roles and states also make entries for an application, and those are no origin.
    fn replaces_earlier_origin(&self) -> bool {
        self.layer == Layer::Overlaid
    }
}

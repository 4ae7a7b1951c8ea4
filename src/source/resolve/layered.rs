//! What each kind of overlay takes over from its origin.

use std::mem;

use crate::model::{FieldId, Name};
use crate::source::document::{
    ApplicationEntry, FieldEntry, FormEntry, GuideEntry, Layer, LinkEntry, OverlayMode,
};
use crate::support::Map;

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
        let Self {
            name: _,
            form_type: _,
            application,
            inherit,
            permissions,
            subadministrators,
            views,
            view_labels: _,
            no_save: _,
            license: _,
            dynamic_inheritance: _,
            members: _,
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
        for view in views.drain(..) {
            if !self.views.contains(&view) {
                self.views.push(view);
            }
        }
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

    for field in of_overlay {
        match positions.get(&field.id) {
            Some(&position) if !field.layer.is_overlay() => fields[position] = field,
            _ => fields.push(field),
        }
    }
    fields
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
            enabled: _,
            field: _,
            permissions,
            order: _,
            on: _,
            run_if: _,
            actions: _,
            else_actions: _,
            set_fields: _,
            layer: _,
            line: _,
        } = origin;

        mode.combine(permissions, &mut self.permissions);
        if self.forms.is_empty() {
            self.forms.append(forms);
        }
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
            links: _,
            layer: _,
            line: _,
        } = origin;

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

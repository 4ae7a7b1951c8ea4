//! What the overlay of a link, filter, guide or application takes over from its origin.

use std::mem;

use super::layered::{Layered, leaves_something_to_origin, take_if_lacking};
use crate::model::Name;
use crate::source::document::{
    ApplicationEntry, FilterEntry, Flaw, GuideEntry, Layer, LinkEntry, OverlayMasks, OverlayMode,
    WebServiceEntry,
};

/// An object that keeps a missing layer among its flaws. A form keeps a doubt instead.
pub(super) trait Flawed: Layered {
    fn add_flaw(&mut self, flaw: Flaw);
}

impl Layered for LinkEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        let Self {
            name: _,
            forms,
            application,
            inherit,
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
            flaws,
            layer: _,
            line: _,
        } = origin;

        masks
            .permissions
            .combine(permissions, &mut self.permissions);
        masks.forms.combine(forms, &mut self.forms);
        take_if_lacking(&mut self.forms, forms);
        take_if_lacking(&mut self.application, application);

        if masks.inherits_rest {
            self.enabled = *enabled;
            self.inherit = *inherit;
            self.field = mem::take(field);
            self.order = *order;
        } else if is_bare_link(self) {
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
        self.flaws.inherit_from(flaws);
    }

    fn needs_origin(&self, masks: OverlayMasks) -> bool {
        leaves_something_to_origin(masks)
            || masks.forms != OverlayMode::Overwrites
            || self.forms.is_empty()
            || is_bare_link(self)
    }
}

/// An overlay that neither fires nor acts has left all of that to its origin (assumed).
fn is_bare_link(overlay: &LinkEntry) -> bool {
    overlay.actions.is_empty()
        && overlay.else_actions.is_empty()
        && overlay.set_fields.is_empty()
        && overlay.writes.is_empty()
        && overlay.on.is_empty()
        && overlay.run_if.is_none()
}

impl Layered for FilterEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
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
            flaws,
            layer: _,
            line: _,
        } = origin;

        masks.forms.combine(forms, &mut self.forms);
        take_if_lacking(&mut self.forms, forms);

        if masks.inherits_rest {
            self.enabled = *enabled;
            self.order = *order;
            self.error_handler = *error_handler;
        } else if is_bare_filter(self) {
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
        self.flaws.inherit_from(flaws);
    }

    fn needs_origin(&self, masks: OverlayMasks) -> bool {
        masks.inherits_rest
            || masks.forms != OverlayMode::Overwrites
            || self.forms.is_empty()
            || is_bare_filter(self)
    }
}

/// An overlay that neither fires nor acts has left all of that to its origin (assumed).
fn is_bare_filter(overlay: &FilterEntry) -> bool {
    overlay.actions.is_empty()
        && overlay.else_actions.is_empty()
        && overlay.set_fields.is_empty()
        && overlay.writes.is_empty()
        && overlay.on.is_empty()
        && overlay.run_if.is_none()
}

impl Layered for GuideEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        let Self {
            name: _,
            application,
            inherit,
            permissions,
            links,
            flaws,
            layer: _,
            line: _,
        } = origin;

        take_if_lacking(&mut self.application, application);
        if masks.inherits_rest {
            self.inherit = *inherit;
        }
        if masks.inherits_rest || (self.links.is_empty() && !links.is_empty()) {
            self.links = mem::take(links);
            self.flaws.inherit_from(flaws);
        }
        masks
            .permissions
            .combine(&mut permissions.0, &mut self.permissions.0);
    }
}

impl Layered for WebServiceEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        let Self {
            name: _,
            application,
            inherit,
            permissions,
            doubts,
            flaws,
            layer: _,
            line: _,
        } = origin;

        take_if_lacking(&mut self.application, application);
        if masks.inherits_rest {
            self.inherit = *inherit;
        }
        self.doubts.append(doubts);
        for flaw in flaws.iter() {
            self.flaws.add(flaw);
        }
        masks
            .permissions
            .combine(&mut permissions.0, &mut self.permissions.0);
    }
}

impl Layered for ApplicationEntry {
    fn name_mut(&mut self) -> &mut Name {
        &mut self.name
    }

    fn layer_mut(&mut self) -> &mut Layer {
        &mut self.layer
    }

    fn absorb(&mut self, origin: &mut Self, masks: OverlayMasks) {
        let Self {
            name: _,
            state,
            permissions,
            inherit,
            default_permissions,
            roles,
            forms,
            flaws: _,
            layer: _,
            line: _,
        } = origin;

        masks.permissions.combine(
            &mut permissions.get_or_insert_default().0,
            &mut self.permissions.get_or_insert_default().0,
        );
        if masks.inherits_rest {
            self.inherit = *inherit;
        }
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

impl Flawed for LinkEntry {
    fn add_flaw(&mut self, flaw: Flaw) {
        self.flaws.add(flaw);
    }
}

impl Flawed for FilterEntry {
    fn add_flaw(&mut self, flaw: Flaw) {
        self.flaws.add(flaw);
    }
}

impl Flawed for GuideEntry {
    fn add_flaw(&mut self, flaw: Flaw) {
        self.flaws.add(flaw);
    }
}

impl Flawed for ApplicationEntry {
    fn add_flaw(&mut self, flaw: Flaw) {
        self.flaws.add(flaw);
    }
}

//! Overlays in the metadata forms. An overlay has the ID of its origin, and only a flag on each row
//! tells the two apart.

use super::error::ServerError;
use super::metadata::MetadataRow;
use crate::source::document::OverlayMode;
use crate::source::formats::export::properties::{Properties, tag};

/// One value as the origin has it and as the overlay has it.
pub(super) struct LayeredValue<T> {
    pub(super) origin: Option<T>,
    pub(super) overlay: Option<T>,
}

impl<T> Default for LayeredValue<T> {
    fn default() -> Self {
        Self {
            origin: None,
            overlay: None,
        }
    }
}

impl<T> LayeredValue<T> {
    /// Sets the value in the layer that `row` belongs to.
    pub(super) fn set(&mut self, row: &MetadataRow, value: T) -> Result<(), ServerError> {
        if row.is_overlay()? {
            self.overlay = Some(value);
        } else {
            self.origin = Some(value);
        }
        Ok(())
    }

    pub(super) fn has_both(&self) -> bool {
        self.origin.is_some() && self.overlay.is_some()
    }

    /// The value that the server runs with.
    pub(super) fn into_effective(self) -> Option<T> {
        self.overlay.or(self.origin)
    }
}

/// A permission list whose rows belong to an origin or to its overlay.
pub(super) struct LayeredList<T> {
    origin: Vec<T>,
    overlay: Vec<T>,
    /// Some row says that the overlay adds to its origin's list.
    is_extended: bool,
}

/// The permission list that the server runs with.
pub(super) struct EffectiveList<T> {
    pub(super) entries: Vec<T>,
    /// There is an overlay with neither rows nor masks. It is taken to inherit its origin's list,
    /// but it may as well overwrite that with an empty one.
    pub(super) is_guess: bool,
}

impl<T> Default for LayeredList<T> {
    fn default() -> Self {
        Self {
            origin: Vec::new(),
            overlay: Vec::new(),
            is_extended: false,
        }
    }
}

impl<T> LayeredList<T> {
    /// Adds the entry of `row` to the layer that it belongs to. A row that grants nothing has no
    /// entry, but its flags still count.
    pub(super) fn add(&mut self, row: &MetadataRow, entry: Option<T>) -> Result<(), ServerError> {
        self.is_extended |= row.switch("overlayExtended")? == Some(true);
        if row.is_overlay()? {
            self.overlay.extend(entry);
        } else {
            self.origin.extend(entry);
        }
        Ok(())
    }

    /// `overlay` has the properties of the object's overlay, if it has both that and an origin.
    pub(super) fn into_effective(mut self, overlay: Option<&Properties>) -> EffectiveList<T> {
        let mode = self.stated_mode(overlay);
        let is_guess = mode.is_none() && overlay.is_some() && !self.origin.is_empty();

        mode.unwrap_or(OverlayMode::Inherits)
            .combine(&mut self.origin, &mut self.overlay);
        EffectiveList {
            entries: self.overlay,
            is_guess,
        }
    }

    /// What the overlay does to the list, as far as its masks or else its rows show that.
    fn stated_mode(&self, overlay: Option<&Properties>) -> Option<OverlayMode> {
        if let Some(properties) = overlay
            && (properties.has(tag::INHERIT_MASK) || properties.has(tag::EXTEND_MASK))
        {
            Some(properties.overlay_mode())
        } else if self.is_extended {
            Some(OverlayMode::Extends)
        } else if !self.overlay.is_empty() {
            Some(OverlayMode::Overwrites)
        } else {
            None
        }
    }
}

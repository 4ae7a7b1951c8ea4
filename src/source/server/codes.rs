//! What the rows of the metadata forms have in common: codes by name, property lists, and overlays.

use super::ServerError;
use super::entries::Row;
use crate::model::Grantee;
use crate::source::charset::Charset;
use crate::source::document::OverlayMode;
use crate::source::document::Reference;
use crate::source::export::packed;
use crate::source::export::properties::{Properties, tag};

/// Each code with its possible names, in lower case and without spaces.
pub(super) type Names = &'static [(&'static str, u32)];

pub(super) const FORM_TYPES: Names = &[
    ("regular", 1),
    ("join", 2),
    ("view", 3),
    ("dialog|displayonly", 4),
    ("vendor", 5),
    ("placeholder", 6),
];
pub(super) const DATA_TYPES: Names = &[
    (
        "character|char|integer|real|decimal|diary|enum|selection|time|datetime|date|timeofday|currency|bitmask|bytes",
        4,
    ),
    ("attach|attachment", 11),
    ("trim", 31),
    ("control|button", 32),
    ("table", 33),
    ("column", 34),
    ("page|panel", 35),
    ("pageholder|panelholder", 36),
    ("attachpool|attachmentpool", 37),
    ("view|display|datavisualization|datavisualisation", 42),
];
pub(super) const OPTIONS: Names = &[
    ("required", 1),
    ("optional", 2),
    ("system", 3),
    ("display|displayonly", 4),
];
pub(super) const CREATE_MODES: Names =
    &[("open|openatcreate", 1), ("protected|protectedatcreate", 2)];
pub(super) const LEVELS: Names = &[
    ("none", 0),
    ("visible|view|readonly", 1),
    ("hidden|change|readwrite", 2),
];
pub(super) const COLUMN_SOURCES: Names = &[
    ("data|datafield", 0),
    (
        "display|displayfield|control|controlfield|trim|trimfield|view|viewfield",
        1,
    ),
];
pub(super) const SWITCH: Names = &[
    ("no|false|disable|disabled|base|origin|original", 0),
    ("yes|true|enable|enabled|overlay|custom", 1),
];
pub(super) const CONTAINERS: Names = &[
    ("guide|activelinkguide", 1),
    ("app|application", 2),
    ("pack|packinglist", 3),
    ("filterguide", 4),
    ("webservice", 5),
];

impl Row<'_> {
    pub(super) fn is_overlay(&self) -> Result<bool, ServerError> {
        Ok(self
            .code("overlayGroup", SWITCH)?
            .is_some_and(|group| group != 0))
    }

    /// Short properties and long ones come in columns of their own.
    pub(super) fn properties(&self, columns: [&str; 2], wanted: &[u64]) -> (Properties, bool) {
        let [mut short, long] = columns.map(|column| {
            packed::properties(self.text(column).as_bytes(), &Charset::default(), wanted)
        });
        short.value.append(long.value);
        (short.value, short.error.or(long.error).is_some())
    }

    pub(super) fn object_properties(&self) -> (Properties, bool) {
        self.properties(["smObjProp", "objProp"], tag::OF_OBJECTS)
    }

    pub(super) fn grantee(&self) -> Result<Reference, ServerError> {
        Grantee::parse(self.text("groupId").trim())
            .map(Reference::Id)
            .ok_or_else(|| self.odd("groupId"))
    }

    /// `None` for an entry that grants nothing.
    pub(super) fn level<L>(&self, level: fn(u32) -> Option<L>) -> Result<Option<L>, ServerError> {
        let code = self.code("permission", LEVELS)?.filter(|&code| code != 0);
        code.map(|code| level(code).ok_or_else(|| self.odd("permission")))
            .transpose()
    }
}

/// One value as the origin and as the overlay have it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Layers<T> {
    pub(super) origin: Option<T>,
    pub(super) overlay: Option<T>,
}

impl<T> Default for Layers<T> {
    fn default() -> Self {
        Self {
            origin: None,
            overlay: None,
        }
    }
}

impl<T> Layers<T> {
    pub(super) fn put(&mut self, row: &Row, value: T) -> Result<(), ServerError> {
        *if row.is_overlay()? {
            &mut self.overlay
        } else {
            &mut self.origin
        } = Some(value);
        Ok(())
    }

    pub(super) fn has_both(&self) -> bool {
        self.origin.is_some() && self.overlay.is_some()
    }

    pub(super) fn top(self) -> Option<T> {
        self.overlay.or(self.origin)
    }
}

/// A permission list whose rows belong to an origin or to its overlay.
pub(super) struct Grants<T> {
    origin: Vec<T>,
    overlay: Vec<T>,
    is_extended: bool,
}

impl<T> Default for Grants<T> {
    fn default() -> Self {
        Self {
            origin: Vec::new(),
            overlay: Vec::new(),
            is_extended: false,
        }
    }
}

impl<T> Grants<T> {
    pub(super) fn add(&mut self, row: &Row, entry: Option<T>) -> Result<(), ServerError> {
        self.is_extended |= row
            .code("overlayExtended", SWITCH)?
            .is_some_and(|flag| flag != 0);
        if row.is_overlay()? {
            &mut self.overlay
        } else {
            &mut self.origin
        }
        .extend(entry);
        Ok(())
    }

    /// The list that counts, and whether that is a guess: an overlay without rows or masks may
    /// inherit its origin's list or overwrite it with an empty one.
    pub(super) fn effective(
        mut self,
        is_overlaid: bool,
        properties: &Properties,
    ) -> (Vec<T>, bool) {
        let (overlay, is_guess) = match () {
            () if is_overlaid
                && (properties.has(tag::INHERIT_MASK) || properties.has(tag::EXTEND_MASK)) =>
            {
                (properties.overlay_mode(), false)
            }
            () if self.is_extended => (OverlayMode::Extends, false),
            () if !self.overlay.is_empty() => (OverlayMode::Overwrites, false),
            () => (
                OverlayMode::Inherits,
                is_overlaid && !self.origin.is_empty(),
            ),
        };
        overlay.combine(&mut self.origin, &mut self.overlay);
        (self.overlay, is_guess)
    }
}

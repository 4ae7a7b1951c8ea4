//! Property lists. An object has one, and a field has one for each view that it is on.

use crate::model::Name;
use crate::source::document::{Layer, OverlayMasks, OverlayMode};

/// The numbers that say which property a value is of.
pub(crate) mod tag {
    pub(crate) const TRIM_STYLE: u64 = 1;
    pub(crate) const CONTROL_STYLE: u64 = 2;
    pub(crate) const BOX: u64 = 3;
    pub(crate) const VISIBLE: u64 = 4;
    pub(crate) const ACCESS: u64 = 5;
    pub(crate) const LABEL: u64 = 20;
    pub(crate) const SELECTION_STYLE: u64 = 64;
    pub(crate) const CHARACTER_STYLE: u64 = 67;
    pub(crate) const TRIM_TEXT: u64 = 80;
    pub(crate) const BUTTON_TEXT: u64 = 110;
    pub(crate) const MENU_ITEM_TEXT: u64 = 120;
    pub(crate) const TAB_ORDER: u64 = 143;
    pub(crate) const DEFAULT_VIEW: u64 = 161;
    pub(crate) const PARENT: u64 = 170;
    pub(crate) const MENU_ACCESS: u64 = 213;
    pub(crate) const COLUMN_WIDTH: u64 = 220;
    pub(crate) const COLUMN_ORDER: u64 = 221;
    pub(crate) const SELECTION_LABELS: u64 = 230;
    pub(crate) const AS_PLAIN_TEXT: u64 = 240;
    pub(crate) const HOLDER_STYLE: u64 = 273;
    pub(crate) const COLUMN_STYLE: u64 = 5_021;
    pub(crate) const STATIC_INHERITANCE: u64 = 60_039;
    pub(crate) const DYNAMIC_INHERITANCE: u64 = 60_040;
    pub(crate) const EXTEND_MASK: u64 = 60_069;
    pub(crate) const INHERIT_MASK: u64 = 60_070;
    pub(crate) const APPLICATION: u64 = 90_002;
    pub(crate) const LICENSE_NAME: u64 = 90_009;
    pub(crate) const USER_LICENSED: u64 = 90_010;
    pub(crate) const OVERLAY: u64 = 90_015;

    /// The display properties of a field that are read.
    pub(crate) const OF_DISPLAY: &[u64] = &[
        TRIM_STYLE,
        CONTROL_STYLE,
        BOX,
        VISIBLE,
        ACCESS,
        LABEL,
        SELECTION_STYLE,
        CHARACTER_STYLE,
        TRIM_TEXT,
        BUTTON_TEXT,
        MENU_ITEM_TEXT,
        TAB_ORDER,
        PARENT,
        COLUMN_WIDTH,
        COLUMN_ORDER,
        SELECTION_LABELS,
        AS_PLAIN_TEXT,
        HOLDER_STYLE,
        COLUMN_STYLE,
    ];

    /// The display properties of a view that are read.
    pub(crate) const OF_VIEWS: &[u64] = &[LABEL, DEFAULT_VIEW, MENU_ACCESS];

    /// The object properties that are read.
    pub(crate) const OF_OBJECTS: &[u64] = &[
        STATIC_INHERITANCE,
        DYNAMIC_INHERITANCE,
        EXTEND_MASK,
        INHERIT_MASK,
        APPLICATION,
        LICENSE_NAME,
        USER_LICENSED,
        OVERLAY,
    ];
}

// These bits of an overlay's two masks stand for the parts of an object.
const PERMISSIONS_BIT: u32 = 1;
const FORM_LIST_BIT: u32 = 2;
const EVERYTHING_ELSE_BIT: u32 = 8;

/// Values by tag, each as text whatever its type. If a tag comes twice, the first counts.
///
/// The text of a list of points is their coordinates, each with a backslash after it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Properties(Vec<(u64, Name)>);

impl Properties {
    pub(crate) fn push(&mut self, tag: u64, value: Name) {
        self.0.push((tag, value));
    }

    pub(super) fn reserve(&mut self, additional: usize) {
        self.0.reserve(additional);
    }

    #[cfg(feature = "server")]
    pub(crate) fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }

    pub(crate) fn get(&self, wanted: u64) -> Option<&Name> {
        let (_, value) = self.0.iter().find(|&&(tag, _)| tag == wanted)?;
        Some(value)
    }

    pub(crate) fn has(&self, tag: u64) -> bool {
        self.get(tag).is_some()
    }

    /// The value, unless it is blank.
    pub(super) fn text(&self, tag: u64) -> Option<&Name> {
        self.get(tag).filter(|text| !text.trim().is_empty())
    }

    /// The value, if it is a number.
    pub(super) fn code(&self, tag: u64) -> Option<u32> {
        self.get(tag)?.trim().parse().ok()
    }

    /// Whether there is a value where a number belongs, and it is something else.
    pub(super) fn is_no_number(&self, tag: u64) -> bool {
        self.text(tag).is_some() && self.code(tag).is_none()
    }

    /// Whether a value that says if a field is hidden or locked is no number.
    pub(crate) fn has_damaged_state(&self) -> bool {
        self.is_no_number(tag::VISIBLE) || self.is_no_number(tag::ACCESS)
    }

    /// A value that is absent or no number counts as 0.
    pub(super) fn number(&self, tag: u64) -> u32 {
        self.code(tag).unwrap_or(0)
    }

    /// The application that owns the object.
    pub(super) fn application(&self) -> Option<Name> {
        self.get(tag::APPLICATION)
            .filter(|name| !name.is_empty())
            .cloned()
    }

    /// Static inheritance is on when its property is present, whatever the value.
    pub(super) fn inherit(&self) -> bool {
        self.has(tag::STATIC_INHERITANCE)
    }

    pub(crate) fn layer(&self) -> Layer {
        match self.number(tag::OVERLAY) {
            1 => Layer::Overlaid,
            2 => Layer::Overlay(self.overlay_masks()),
            _ => Layer::Plain,
        }
    }

    /// What an overlay with these properties does to its origin's permission list.
    pub(crate) fn overlay_mode(&self) -> OverlayMode {
        self.mode_of(PERMISSIONS_BIT)
    }

    fn overlay_masks(&self) -> OverlayMasks {
        OverlayMasks {
            permissions: self.overlay_mode(),
            forms: self.mode_of(FORM_LIST_BIT),
            inherits_rest: self.mode_of(EVERYTHING_ELSE_BIT) == OverlayMode::Inherits,
        }
    }

    /// Whether a value that says how an object is overlaid is no number.
    pub(crate) fn has_damaged_layer(&self) -> bool {
        let tags = [tag::OVERLAY, tag::EXTEND_MASK, tag::INHERIT_MASK];
        tags.iter().any(|&tag| self.is_no_number(tag))
    }

    fn mode_of(&self, bit: u32) -> OverlayMode {
        if self.number(tag::INHERIT_MASK) & bit != 0 {
            OverlayMode::Inherits
        } else if self.number(tag::EXTEND_MASK) & bit != 0 {
            OverlayMode::Extends
        } else {
            OverlayMode::Overwrites
        }
    }
}

//! Overlays. To customise an object, AR System leaves it as it is and lays a second object over
//! it. The first is then called the origin.

use std::mem;

use crate::model::Name;

/// Whether an object is an overlay, has one, or neither.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Layer {
    #[default]
    Plain,
    /// An origin that is known to have an overlay.
    Overlaid,
    Overlay(OverlayMasks),
}

impl Layer {
    pub(crate) fn is_overlay(self) -> bool {
        matches!(self, Self::Overlay(_))
    }
}

/// What an overlay's permission list, or its list of forms, means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum OverlayMode {
    /// The origin's list counts.
    Inherits,
    /// The list holds additions. Where both name a group, the higher level wins (assumed).
    Extends,
    /// The overlay's own list counts.
    #[default]
    Overwrites,
}

impl OverlayMode {
    /// Leaves the list that counts in `own`. What is left in `origin` is of no further use.
    pub(crate) fn combine<T>(self, origin: &mut Vec<T>, own: &mut Vec<T>) {
        match self {
            Self::Inherits => mem::swap(origin, own),
            Self::Extends => {
                origin.append(own);
                mem::swap(origin, own);
            }
            Self::Overwrites => {}
        }
    }
}

/// An overlay has the name of its origin with `__o` at the end. Any other name is left as it is.
pub(crate) fn origin_name(name: &str) -> &str {
    name.strip_suffix("__o").unwrap_or(name)
}

/// How each part of an overlay builds on its origin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct OverlayMasks {
    pub(crate) permissions: OverlayMode,
    /// The list of forms of a link or filter.
    pub(crate) forms: OverlayMode,
    /// The origin says everything else, such as static inheritance or what a link does.
    pub(crate) inherits_rest: bool,
}

/// What an export says of a form's views that is needed to lay an overlay over its origin.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ViewIdentities {
    /// The ID of each view, by which an overlay and its origin know it to be the same.
    pub(crate) ids: Vec<(Name, u32)>,
    /// The views that an overlay puts fields on without listing them. Each is called by its ID.
    pub(crate) unlisted: Vec<Name>,
    /// The view that the export names or marks as the default. It may be one of the origin's.
    pub(crate) default: Option<Name>,
    /// The views that are marked as having an overlay.
    pub(crate) overlaid: Vec<(Name, u32)>,
    /// The views that are overlays, or that an overlay of the form lists.
    pub(crate) overlays: Vec<(Name, u32)>,
}

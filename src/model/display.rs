//! Display properties: how a field looks on each view, before any workflow has run.

use super::name::Name;
use super::selection::SelectionOptions;
use super::view::ViewIndex;
use crate::support::word::words;

/// The views that a field is on, with its properties on each.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Display {
    /// The source does not say. The field is taken to be on every view, shown and writable.
    #[default]
    NotGiven,
    /// The field is on these views only, so an empty list means that it is on none.
    Given(Box<[DisplayInstance]>),
}

/// A field's properties on one view, or on all of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DisplayInstance {
    /// `None` stands for every view that has no instance of its own.
    pub(crate) view: Option<ViewIndex>,
    pub(crate) properties: DisplayProperties,
}

static PLAIN: DisplayProperties = DisplayProperties::PLAIN;

impl Display {
    /// The field's properties on `view`, or `None` if it is not on that view.
    pub(crate) fn on(&self, view: ViewIndex) -> Option<&DisplayProperties> {
        let Self::Given(instances) = self else {
            return Some(&PLAIN);
        };
        let mut on_every_view = None;
        for instance in instances {
            match instance.view {
                Some(named) if named == view => return Some(&instance.properties),
                Some(_) => {}
                None => on_every_view = Some(&instance.properties),
            }
        }
        on_every_view
    }

    pub(crate) fn is_given(&self) -> bool {
        matches!(self, Self::Given(_))
    }
}

/// How a field looks on one view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DisplayProperties {
    pub(crate) hidden: bool,
    pub(crate) access: DisplayAccess,
    /// The value is drawn as asterisks. That does not protect it.
    pub(crate) masked: bool,
    /// The label on this view, or the text of a button or trim.
    pub(crate) label: Option<Name>,
    pub(crate) bounds: Option<BoundingBox>,
    /// The place of a panel among its holder's panels, or of a column in its table.
    pub(crate) order: Option<u32>,
    pub(crate) style: Option<DisplayStyle>,
    /// The labels that this view gives to a selection's values, where they differ from the field's.
    pub(crate) options: SelectionOptions,
}

impl DisplayProperties {
    /// Shown and writable, with nothing else known.
    pub(crate) const PLAIN: Self = Self {
        hidden: false,
        access: DisplayAccess::ReadWrite,
        masked: false,
        label: None,
        bounds: None,
        order: None,
        style: None,
        options: SelectionOptions::NONE,
    };
}

words! {
    /// Whether the client lets the user type in a field, or press a button.
    #[derive(Default)]
    DisplayAccess, "access" {
        #[default]
        ReadWrite = "read_write" "writable",
        ReadOnly = "read_only" "read-only",
        Disabled = "disabled" "disabled",
    }
}

impl DisplayAccess {
    pub(crate) fn is_locked(self) -> bool {
        self != Self::ReadWrite
    }
}

words! {
    /// How a field is drawn, where its kind leaves a choice. No answer depends on it.
    DisplayStyle, "style" {
        DropDown = "drop_down" "drop-down list",
        Radio = "radio" "radio buttons",
        CheckBox = "check_box" "check box",
        Line = "line" "line",
        Box = "box" "box",
        Text = "text" "text",
        Image = "image" "image",
        /// A button that is an item of the menu bar.
        MenuItem = "menu_item" "menu item",
        Tabs = "tabs" "tabs",
        /// A holder that shows all of its panels at once.
        Stacked = "stacked" "stacked panels",
    }
}

/// Where a field is drawn, in pixels from the top left corner of its container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BoundingBox {
    pub(crate) left: i32,
    pub(crate) top: i32,
    pub(crate) right: i32,
    pub(crate) bottom: i32,
}

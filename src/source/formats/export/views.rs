//! A form's views, and where each field is on them.

use super::codes;
use super::properties::{Properties, tag};
use crate::model::{FieldId, FieldKind, Name};
use crate::source::document::{FieldEntry, Pairs, ParentEntry, origin_name};

/// The number that a form knows one of its views by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewId(pub(crate) u32);

/// A view as an export lists it.
pub(crate) struct ExportedView {
    pub(crate) id: ViewId,
    pub(crate) name: Name,
}

impl ExportedView {
    /// A view that has no name is called by its ID.
    pub(crate) fn new(id: u32, name: Option<Name>) -> Self {
        Self {
            id: ViewId(id),
            name: name.unwrap_or_else(|| id.to_string().into()),
        }
    }
}

/// Where a field is on one view, and what it is called there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    view: ViewId,
    parent: Option<FieldId>,
    label: Option<Name>,
}

impl Placement {
    /// `display` holds the field's display properties on `view`.
    pub(crate) fn new(view: ViewId, display: &Properties) -> Self {
        let label = display.get(tag::LABEL);
        Self {
            view,
            parent: codes::field_id(display.number(tag::PARENT)),
            label: label.filter(|label| !label.trim().is_empty()).cloned(),
        }
    }
}

/// The views of one form, the default one first. No two have the same ID.
pub(crate) struct FormViews(Vec<ExportedView>);

impl FormViews {
    /// `default` is the name or the ID of the default view.
    pub(crate) fn new(listed: Vec<ExportedView>, default: Option<&str>) -> Self {
        let mut views: Vec<ExportedView> = Vec::new();
        for ExportedView { id, name } in listed {
            if views.iter().any(|known| known.id == id) {
                continue;
            }
            let plain_name = origin_name(&name);
            let name = if views.iter().any(|known| known.name == plain_name) {
                format!("{name} ({})", id.0).into()
            } else {
                plain_name.into()
            };
            views.push(ExportedView { id, name });
        }

        if let Some(default) = default
            && let Some(position) = views.iter().position(|view| is_called(view, default))
        {
            views[..=position].rotate_right(1);
        }
        Self(views)
    }

    pub(crate) fn names(&self) -> Vec<Name> {
        self.0.iter().map(|view| view.name.clone()).collect()
    }

    /// Gives `field` its label and its parent.
    pub(crate) fn place(&self, field: &mut FieldEntry, placements: &[Placement]) {
        let label = self.label(placements);
        field.label = label.filter(|&label| *label != field.name).cloned();

        // A column's parent is its table, and the display properties name something else.
        if field.kind != FieldKind::Column {
            field.parent = self.parent(placements);
        }
    }

    /// The label on the first view that has one, or else on a view that the form does not list.
    fn label<'p>(&self, placements: &'p [Placement]) -> Option<&'p Name> {
        for view in &self.0 {
            if let Some(placement) = placement_on(view, placements)
                && let Some(label) = &placement.label
            {
                return Some(label);
            }
        }
        placements
            .iter()
            .find_map(|placement| placement.label.as_ref())
    }

    fn parent(&self, placements: &[Placement]) -> Option<ParentEntry> {
        let Some((default_view, other_views)) = self.0.split_first() else {
            return placements.first()?.parent.map(ParentEntry::Always);
        };

        let usual = parent_on(default_view, placements);
        if other_views
            .iter()
            .all(|view| parent_on(view, placements) == usual)
        {
            return usual.map(ParentEntry::Always);
        }

        let mut by_view = Vec::new();
        for view in &self.0 {
            if let Some(parent) = parent_on(view, placements) {
                by_view.push((view.name.clone(), Some(parent)));
            }
        }
        Some(ParentEntry::ByView(Pairs(by_view)))
    }
}

fn is_called(view: &ExportedView, name_or_id: &str) -> bool {
    view.name == origin_name(name_or_id) || name_or_id.parse() == Ok(view.id.0)
}

/// If a field is placed twice on one view, the later placement counts.
fn placement_on<'p>(view: &ExportedView, placements: &'p [Placement]) -> Option<&'p Placement> {
    placements
        .iter()
        .rfind(|placement| placement.view == view.id)
}

fn parent_on(view: &ExportedView, placements: &[Placement]) -> Option<FieldId> {
    placement_on(view, placements)?.parent
}

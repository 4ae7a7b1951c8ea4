//! A form's views, and where each field is on them.

use super::properties::{Properties, tag};
use super::{codes, display};
use crate::model::{FieldId, FieldKind, Name};
use crate::source::document::{
    DisplayEntry, EVERY_VIEW, FieldEntry, FormEntry, Pairs, ParentEntry, origin_name,
};

/// The number that a form knows one of its views by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewId(pub(crate) u32);

/// A view as an export lists it.
pub(crate) struct ExportedView {
    pub(crate) id: ViewId,
    pub(crate) name: Name,
    label: Option<Name>,
    has_save_off: bool,
    is_marked_default: bool,
    /// The ID of the view's overlay, if that has one of its own.
    overlay_id: Option<ViewId>,
    is_listed: bool,
}

impl ExportedView {
    /// A view that has no name is called by its ID.
    pub(crate) fn new(id: u32, name: Option<Name>) -> Self {
        Self {
            id: ViewId(id),
            name: name.unwrap_or_else(|| id.to_string().into()),
            label: None,
            has_save_off: false,
            is_marked_default: false,
            overlay_id: None,
            is_listed: true,
        }
    }

    /// Takes in the view's display properties, and the label that an export may give beside them.
    pub(crate) fn with_properties(self, label: Option<Name>, properties: &Properties) -> Self {
        let label = label.filter(|label| !label.trim().is_empty());
        let label = label.as_ref().or(properties.text(tag::LABEL));
        let menu_access = properties.get(tag::MENU_ACCESS);
        Self {
            label: label.map(|label| origin_name(label).into()),
            has_save_off: menu_access.is_some_and(|list| turns_save_off(list)),
            is_marked_default: properties.code(tag::DEFAULT_VIEW) == Some(1),
            ..self
        }
    }

    fn is_overlay(&self) -> bool {
        origin_name(&self.name) != self.name
    }

    fn is_origin_of(&self, other: &Self) -> bool {
        other.is_overlay() && self.overlay_id.is_none() && self.name == origin_name(&other.name)
    }

    fn has_id(&self, id: ViewId) -> bool {
        self.id == id || self.overlay_id == Some(id)
    }

    fn take_overlay(&mut self, overlay: Self) {
        self.label = overlay.label.or(self.label.take());
        self.has_save_off = overlay.has_save_off;
        self.is_marked_default |= overlay.is_marked_default;
        self.overlay_id = Some(overlay.id);
    }
}

/// `menu_access` is a count and then menu items with their states, separated by backslashes.
fn turns_save_off(menu_access: &str) -> bool {
    const SAVE: &str = "406";
    const OFF: &str = "2";

    let tokens: Vec<&str> = menu_access.split('\\').skip(1).map(str::trim).collect();
    tokens.chunks(2).any(|pair| pair == [SAVE, OFF])
}

/// A field's display properties on one view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    view: ViewId,
    properties: Properties,
}

impl Placement {
    pub(crate) fn new(view: ViewId, properties: Properties) -> Self {
        Self { view, properties }
    }

    fn parent(&self) -> Option<FieldId> {
        codes::field_id(self.properties.number(tag::PARENT))
    }

    fn label(&self) -> Option<&Name> {
        self.properties.text(tag::LABEL)
    }
}

/// The views of one form, the default one first. No two have the same ID or the same name.
pub(crate) struct FormViews {
    views: Vec<ExportedView>,
    /// The view that the export names or marks as the default, whether or not it lists that.
    default: Option<Name>,
}

impl FormViews {
    /// `default` is the name or the ID of the default view. If no view is called that, the default
    /// is the one that is marked as such, or else the first.
    pub(crate) fn new(mut listed: Vec<ExportedView>, default: Option<&str>) -> Self {
        // An overlay may come before its origin.
        listed.sort_by_key(ExportedView::is_overlay);

        let mut views: Vec<ExportedView> = Vec::new();
        for mut view in listed {
            let same_id = views.iter().position(|known| known.has_id(view.id));
            let origin = views.iter().position(|known| known.is_origin_of(&view));
            if let Some(position) = same_id.or(origin) {
                if view.is_overlay() {
                    views[position].take_overlay(view);
                }
                continue;
            }

            // Variants for locales and platforms can share a name, and `*` means every view in a
            // model. Such a view gets its ID added, and workflow still finds it by its label.
            let plain_name = Name::from(origin_name(&view.name));
            let mut name = plain_name.clone();
            while name == EVERY_VIEW || views.iter().any(|known| known.name == name) {
                name = format!("{} ({})", view.name, view.id.0).into();
                view.name = name.clone();
            }
            view.name = name;
            view.label.get_or_insert(plain_name);
            views.push(view);
        }

        let named = default.and_then(|name| views.iter().position(|view| is_called(view, name)));
        let marked = views.iter().position(|view| view.is_marked_default);
        let mut default = default.map(|name| origin_name(name).into());
        if let Some(position) = named.or(marked) {
            views[..=position].rotate_right(1);
            default = Some(views[0].name.clone());
        }
        Self { views, default }
    }

    /// Takes in a view that an overlay of a form puts a field on, unless it is listed. Only the
    /// origin knows its name.
    pub(crate) fn add_unlisted(&mut self, id: ViewId) {
        let view = ExportedView {
            is_listed: false,
            ..ExportedView::new(id.0, None)
        };
        if !self
            .views
            .iter()
            .any(|known| known.has_id(id) || known.name == view.name)
        {
            self.views.push(view);
        }
    }

    /// Gives `form` its views, with their labels and whether they can save.
    pub(crate) fn describe(&self, form: &mut FormEntry) {
        form.views = self.names();
        form.view_identities.default = self.default.clone();
        for view in &self.views {
            form.view_identities
                .ids
                .push((view.name.clone(), view.id.0));
            if !view.is_listed {
                form.view_identities.unlisted.push(view.name.clone());
            }
            if let Some(label) = &view.label
                && *label != view.name
            {
                form.view_labels.0.push((view.name.clone(), label.clone()));
            }
            if view.has_save_off {
                form.no_save.push(view.name.clone());
            }
        }
    }

    pub(crate) fn names(&self) -> Vec<Name> {
        self.views.iter().map(|view| view.name.clone()).collect()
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

    /// How `field` looks on each view that it is on. A form that lists no views has one layout.
    pub(crate) fn display(
        &self,
        field: &FieldEntry,
        placements: &[Placement],
    ) -> Pairs<Name, DisplayEntry> {
        let mut entries = Vec::with_capacity(placements.len());
        if self.views.is_empty()
            && let Some(placement) = placements.first()
        {
            let entry = display::entry(field, &placement.properties);
            entries.push((EVERY_VIEW.into(), entry));
        }
        for view in &self.views {
            if let Some(placement) = placement_on(view, placements) {
                let entry = display::entry(field, &placement.properties);
                entries.push((view.name.clone(), entry));
            }
        }
        Pairs(entries)
    }

    /// The label on the first view that has one, or else on a view that the form does not list.
    fn label<'p>(&self, placements: &'p [Placement]) -> Option<&'p Name> {
        for view in &self.views {
            if let Some(placement) = placement_on(view, placements)
                && let Some(label) = placement.label()
            {
                return Some(label);
            }
        }
        placements.iter().find_map(Placement::label)
    }

    fn parent(&self, placements: &[Placement]) -> Option<ParentEntry> {
        let Some((default_view, other_views)) = self.views.split_first() else {
            return placements.first()?.parent().map(ParentEntry::Always);
        };

        let usual = parent_on(default_view, placements);
        if other_views
            .iter()
            .all(|view| parent_on(view, placements) == usual)
        {
            return usual.map(ParentEntry::Always);
        }

        let mut by_view = Vec::new();
        for view in &self.views {
            if let Some(parent) = parent_on(view, placements) {
                by_view.push((view.name.clone(), Some(parent)));
            }
        }
        Some(ParentEntry::ByView(Pairs(by_view)))
    }
}

/// Takes back the claim that a field is on no view where the export only leaves that unsaid: if it
/// has no layout at all, and for an overlay of a field that does not repeat its origin's.
pub(crate) fn forget_unstated_display(form: &mut FormEntry) {
    let has_layout = !form.views.is_empty() || form.fields.iter().any(is_on_a_view);
    for field in &mut form.fields {
        if !has_layout || (field.layer.is_overlay() && !is_on_a_view(field)) {
            field.display = None;
        }
    }
}

fn is_on_a_view(field: &FieldEntry) -> bool {
    let display = field.display.as_ref();
    display.is_some_and(|entries| !entries.0.is_empty())
}

fn is_called(view: &ExportedView, name_or_id: &str) -> bool {
    if name_or_id == EVERY_VIEW {
        return view.name == format!("{EVERY_VIEW} ({})", view.id.0);
    }
    view.name == origin_name(name_or_id)
        || name_or_id.parse().is_ok_and(|id| view.has_id(ViewId(id)))
}

/// If a field is placed twice on one view, the later placement counts. One on the view's overlay
/// comes before any on its origin.
fn placement_on<'p>(view: &ExportedView, placements: &'p [Placement]) -> Option<&'p Placement> {
    let on_overlay = placements
        .iter()
        .rfind(|placement| Some(placement.view) == view.overlay_id);
    on_overlay.or_else(|| {
        placements
            .iter()
            .rfind(|placement| placement.view == view.id)
    })
}

fn parent_on(view: &ExportedView, placements: &[Placement]) -> Option<FieldId> {
    placement_on(view, placements)?.parent()
}

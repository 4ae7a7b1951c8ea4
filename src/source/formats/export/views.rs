//! A form's views, and where each field is on them.

use super::properties::{Properties, tag};
use super::{codes, display};
use crate::model::{FieldId, FieldKind, Name};
use crate::source::document::{
    DisplayEntry, EVERY_VIEW, FieldEntry, FormEntry, Pairs, ParentEntry, origin_name,
};
use crate::support::Map;

/// The number that a form knows one of its views by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Default)]
pub(crate) struct FormViews {
    views: Vec<ExportedView>,
    /// Positions in `views`, by the ID of a view or of its overlay.
    by_id: Map<ViewId, usize>,
    by_name: Map<Name, usize>,
    /// The view that the export names or marks as the default, whether or not it lists that.
    default: Option<Name>,
}

/// The placement that counts for a field on one view.
struct ViewPlacement<'p> {
    /// A position in [`FormViews::views`].
    position: usize,
    placement: &'p Placement,
}

impl FormViews {
    /// `default` is the name or the ID of the default view. If no view is called that, the default
    /// is the one that is marked as such, or else the first.
    pub(crate) fn new(mut listed: Vec<ExportedView>, default: Option<&str>) -> Self {
        // An overlay may come before its origin.
        listed.sort_by_key(ExportedView::is_overlay);

        let mut all = Self::default();
        for view in listed {
            all.add_listed(view);
        }

        let views = &mut all.views;
        let named = default.and_then(|name| views.iter().position(|view| is_called(view, name)));
        let marked = views.iter().position(|view| view.is_marked_default);
        let Some(position) = named.or(marked) else {
            all.default = default.map(|name| origin_name(name).into());
            return all;
        };
        views[..=position].rotate_right(1);

        let mut reordered = Self {
            default: Some(views[0].name.clone()),
            ..Self::default()
        };
        for view in all.views {
            reordered.push(view);
        }
        reordered
    }

    fn add_listed(&mut self, mut view: ExportedView) {
        let same_id = self.by_id.get(&view.id).copied();
        if let Some(position) = same_id.or_else(|| self.origin_of(&view)) {
            if view.is_overlay() {
                self.lay_over(position, view);
            }
            return;
        }

        // Variants for locales and platforms can share a name, and `*` means every view in a
        // model. Such a view gets its ID added, and workflow still finds it by its label.
        let plain_name = Name::from(origin_name(&view.name));
        let mut name = plain_name.clone();
        while name == EVERY_VIEW || self.by_name.contains_key(&name) {
            name = format!("{} ({})", view.name, view.id.0).into();
            view.name = name.clone();
        }
        view.name = name;
        view.label.get_or_insert(plain_name);
        self.push(view);
    }

    /// The position of the view that `view` is named as an overlay of, unless that has one already.
    fn origin_of(&self, view: &ExportedView) -> Option<usize> {
        let position = *self.by_name.get(origin_name(&view.name))?;
        let is_origin = view.is_overlay() && self.views[position].overlay_id.is_none();
        is_origin.then_some(position)
    }

    fn lay_over(&mut self, position: usize, overlay: ExportedView) {
        let origin = &mut self.views[position];
        if let Some(replaced) = origin.overlay_id
            && replaced != origin.id
        {
            self.by_id.remove(&replaced);
        }
        self.by_id.insert(overlay.id, position);
        origin.take_overlay(overlay);
    }

    fn push(&mut self, view: ExportedView) {
        let position = self.views.len();
        self.by_id.insert(view.id, position);
        if let Some(id) = view.overlay_id {
            self.by_id.insert(id, position);
        }
        self.by_name.insert(view.name.clone(), position);
        self.views.push(view);
    }

    /// Takes in a view that an overlay of a form puts a field on, unless it is listed. Only the
    /// origin knows its name.
    pub(crate) fn add_unlisted(&mut self, id: ViewId) {
        let view = ExportedView {
            is_listed: false,
            ..ExportedView::new(id.0, None)
        };
        if !self.by_id.contains_key(&id) && !self.by_name.contains_key(&view.name) {
            self.push(view);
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
        let on_views = self.on_views(placements);

        // The label is that on the first view that has one, or else on a view that is not listed.
        let on_listed_view = on_views.iter().find_map(|on| on.placement.label());
        let label = on_listed_view.or_else(|| placements.iter().find_map(Placement::label));
        field.label = label.filter(|&label| *label != field.name).cloned();

        // A column's parent is its table, and the display properties name something else.
        if field.kind != FieldKind::Column {
            field.parent = self.parent(placements, &on_views);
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
        for on in self.on_views(placements) {
            let entry = display::entry(field, &on.placement.properties);
            entries.push((self.views[on.position].name.clone(), entry));
        }
        Pairs(entries)
    }

    /// One placement for each view that has any, in the order of the views.
    ///
    /// If a field is placed twice on one view, the later placement counts. One on the view's overlay
    /// comes before any on its origin.
    fn on_views<'p>(&self, placements: &'p [Placement]) -> Vec<ViewPlacement<'p>> {
        let mut found = Vec::with_capacity(placements.len());
        for placement in placements.iter().rev() {
            if let Some(&position) = self.by_id.get(&placement.view) {
                found.push(ViewPlacement {
                    position,
                    placement,
                });
            }
        }
        found.sort_by_key(|on| {
            let is_on_origin = self.views[on.position].overlay_id != Some(on.placement.view);
            (on.position, is_on_origin)
        });
        found.dedup_by_key(|on| on.position);
        found
    }

    fn parent(&self, placements: &[Placement], on_views: &[ViewPlacement]) -> Option<ParentEntry> {
        if self.views.is_empty() {
            return placements.first()?.parent().map(ParentEntry::Always);
        }

        let first = on_views.iter().find_map(|on| on.placement.parent())?;
        if on_views.len() == self.views.len()
            && on_views
                .iter()
                .all(|on| on.placement.parent() == Some(first))
        {
            return Some(ParentEntry::Always(first));
        }

        let mut by_view = Vec::new();
        for on in on_views {
            if let Some(parent) = on.placement.parent() {
                by_view.push((self.views[on.position].name.clone(), Some(parent)));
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

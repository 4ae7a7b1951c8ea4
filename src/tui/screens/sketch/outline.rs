//! What is on one view of a form and how it nests, whoever looks at it.

use super::field_text::{self, AbsentLabel};
use crate::access::never_shown;
use crate::model::arrangement::PixelBox;
use crate::model::{
    DisplayStyle, Field, FieldId, FieldKind, Form, Model, ViewIndex, own_box, tree_in_stated_order,
};
use crate::support::{Map, text};

/// Containers are drawn inside each other this deep. What lies deeper is listed in the last of
/// them, which bounds the recursion and leaves room for the labels.
const DEEPEST_NESTING: usize = 8;

/// A field that the sketch can draw. An index below is a position in [`SketchOutline::fields`].
pub(super) struct SketchField {
    pub(super) id: FieldId,
    pub(super) kind: FieldKind,
    pub(super) style: Option<DisplayStyle>,
    /// The label as users know it, on one line and safe to show.
    pub(super) label: String,
    pub(super) label_width: usize,
    pub(super) bounds: Option<PixelBox>,
    pub(super) is_never_shown: bool,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    depth: usize,
}

/// All the fields of a view except its lines, boxes and images.
#[derive(Default)]
pub(super) struct SketchOutline {
    /// A container comes before what is in it.
    pub(super) fields: Vec<SketchField>,
    /// The fields that lie directly on the view.
    pub(super) on_view: Vec<usize>,
    pub(super) off_view: Vec<usize>,
    indexes: Map<FieldId, usize>,
}

impl SketchOutline {
    pub(super) fn new(model: &Model, form: &Form, view: ViewIndex) -> Self {
        let never_shown = never_shown(model, form, view);
        let absent_label = AbsentLabel::on(form, view);
        let mut outline = Self::default();
        for nested in tree_in_stated_order(form, view) {
            let field = nested.field;
            let Some(label) = field_text::label(field, view, absent_label) else {
                continue;
            };
            let properties = field.display.on(view);
            let entry = SketchField {
                id: field.id,
                kind: field.kind,
                style: properties.and_then(|shown| shown.style),
                label_width: text::width(&label),
                label,
                bounds: own_box(field, form, view),
                is_never_shown: never_shown.contains(&field.id),
                parent: None,
                children: Vec::new(),
                depth: 0,
            };
            outline.add(entry, field, form, view);
        }
        outline
    }

    pub(super) fn index_of(&self, id: FieldId) -> Option<usize> {
        self.indexes.get(&id).copied()
    }

    /// The field at `index`, and then the containers around it.
    pub(super) fn path(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&inner| self.fields[inner].parent)
    }

    /// Whether the sources say where any field is.
    pub(super) fn has_boxes(&self) -> bool {
        self.fields.iter().any(|field| field.bounds.is_some())
    }

    /// Whether the field at `index` is a holder that shows one panel at a time.
    pub(super) fn has_tabs(&self, index: usize) -> bool {
        let holder = &self.fields[index];
        let mut children = holder.children.iter();
        holder.kind == FieldKind::PanelHolder
            && holder.style != Some(DisplayStyle::Stacked)
            && holder.depth + 1 < DEEPEST_NESTING
            && children.all(|&child| self.fields[child].kind == FieldKind::Panel)
    }

    /// The holder among whose tabs the field at `index` is one.
    pub(super) fn holder_of_tab(&self, index: usize) -> Option<usize> {
        let parent = self.fields[index].parent;
        parent.filter(|&holder| self.has_tabs(holder))
    }

    /// Whether the field at `index` is nested too deep to be drawn around its own fields.
    pub(super) fn is_too_deep(&self, index: usize) -> bool {
        self.fields[index].depth >= DEEPEST_NESTING
    }

    fn add(&mut self, mut entry: SketchField, field: &Field, form: &Form, view: ViewIndex) {
        let container = form.parent_of(field, view);
        let is_on_view = field.display.on(view).is_some();
        let has_left_container =
            !is_on_view && container.is_some_and(|outer| outer.display.on(view).is_some());

        let mut parent = container.and_then(|outer| self.index_of(outer.id));
        if has_left_container {
            parent = None;
        } else if let Some(outer) = parent
            && self.is_too_deep(outer)
        {
            parent = self.fields[outer].parent;
            entry.bounds = None;
        }

        let index = self.fields.len();
        match parent {
            Some(outer) => {
                entry.depth = self.fields[outer].depth + 1;
                self.fields[outer].children.push(index);
            }
            None if is_on_view => self.on_view.push(index),
            None => self.off_view.push(index),
        }
        entry.parent = parent;
        self.indexes.insert(entry.id, index);
        self.fields.push(entry);
    }
}

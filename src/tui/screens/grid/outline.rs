//! What the rows are made from: the order of a form's fields on a view, and which of them no user
//! meets there. Finding that out looks at every field and link, so it is kept between key presses.

use std::sync::Arc;

use crate::access::never_shown;
use crate::model::{
    DisplayStyle, Field, FieldId, FieldKind, Form, Model, Name, ViewIndex, tree_in_layout_order,
};

/// A field at its place in the outline.
pub(super) struct OutlineField {
    pub(super) id: FieldId,
    /// How many containers are around it.
    pub(super) depth: usize,
    /// It is never shown on the view, or is mere decoration.
    pub(super) is_never_shown: bool,
}

/// One form's fields on one view, each container followed by what it holds.
pub(super) struct FormOutline {
    pub(super) fields: Vec<OutlineField>,
    model: Arc<Model>,
    form: Name,
    view: ViewIndex,
}

impl FormOutline {
    pub(super) fn new(model: &Arc<Model>, form: &Form, view: ViewIndex) -> Self {
        let never_shown = never_shown(model, form, view);
        let mut fields = Vec::with_capacity(form.fields().len());
        for nested in tree_in_layout_order(form, view, &never_shown, None) {
            let field = nested.field;
            fields.push(OutlineField {
                id: field.id,
                depth: nested.depth,
                is_never_shown: never_shown.contains(&field.id) || is_decoration(field, view),
            });
        }
        Self {
            fields,
            model: model.clone(),
            form: form.name.clone(),
            view,
        }
    }

    pub(super) fn is_of(&self, model: &Arc<Model>, form: &Form, view: ViewIndex) -> bool {
        Arc::ptr_eq(&self.model, model) && self.form == form.name && self.view == view
    }

    /// The field `id` and all that is inside it.
    pub(super) fn branch(&self, id: FieldId) -> &[OutlineField] {
        let Some(start) = self.fields.iter().position(|field| field.id == id) else {
            return &[];
        };
        let depth = self.fields[start].depth;
        let after = self.fields[start + 1..].iter();
        let inside = after.take_while(|field| field.depth > depth).count();
        &self.fields[start..=start + inside]
    }
}

/// Whether `field` is a line or a box. Trim with text can tell a user something, so it keeps its row.
fn is_decoration(field: &Field, view: ViewIndex) -> bool {
    let style = field.display.on(view).and_then(|shown| shown.style);
    field.kind == FieldKind::Trim && matches!(style, Some(DisplayStyle::Line | DisplayStyle::Box))
}

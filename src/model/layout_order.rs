//! A form's fields in the order in which a user reads them on a view.

use super::arrangement::{self, Boxed, PixelBox};
use super::display::DisplayStyle;
use super::field::{Field, FieldKind};
use super::form::Form;
use super::ids::FieldId;
use super::tree::{NestedField, tree_arranged};
use super::view::ViewIndex;
use crate::support::Set;

/// The layout of one view.
#[derive(Clone, Copy)]
struct ViewLayout<'a> {
    form: &'a Form,
    view: ViewIndex,
    /// These lie anywhere, often across the others, so they must not shape the rows and columns.
    never_shown: &'a Set<FieldId>,
}

impl ViewLayout<'_> {
    /// Sorts the fields of one container. Menu items come first. Fields with a box go row by row,
    /// and where rows keep to the same columns, column by column. Panels and columns go by their
    /// stated order. The rest come last, in the order that they had.
    fn sort(self, siblings: &mut Vec<&Field>) {
        sort_by_stated_order(siblings, self.view);

        let mut menu_items = Vec::new();
        let mut seen = Vec::new();
        let mut unseen = Vec::new();
        let mut unplaced = Vec::new();
        for item in siblings.drain(..) {
            match own_box(item, self.form, self.view) {
                Some(bounds) if self.is_read(item) => seen.push(Boxed { bounds, item }),
                Some(bounds) => unseen.push(Boxed { bounds, item }),
                None if style(item, self.view) == Some(DisplayStyle::MenuItem) => {
                    menu_items.push(item);
                }
                None => unplaced.push(item),
            }
        }

        siblings.extend(menu_items);
        siblings.extend(arrangement::in_reading_order(seen));
        siblings.extend(unplaced);
        siblings.extend(arrangement::in_reading_order(unseen));
    }

    /// Whether a user can find something to read in the field's box.
    fn is_read(self, field: &Field) -> bool {
        if field.kind == FieldKind::Trim && !is_text(field, self.view) {
            return false;
        }
        !self.never_shown.contains(&field.id)
    }
}

/// Lists everything inside the container `root`, or without one everything on the form. Each
/// container is followed by what it holds, in reading order.
pub(crate) fn tree_in_layout_order<'f>(
    form: &'f Form,
    view: ViewIndex,
    never_shown: &Set<FieldId>,
    root: Option<FieldId>,
) -> Vec<NestedField<'f>> {
    let layout = ViewLayout {
        form,
        view,
        never_shown,
    };
    tree_arranged(form, view, root, |siblings| layout.sort(siblings))
}

/// Lists everything on the form with only the panels and columns sorted, for a caller that
/// arranges the boxes itself.
pub(crate) fn tree_in_stated_order(form: &Form, view: ViewIndex) -> Vec<NestedField<'_>> {
    tree_arranged(form, view, None, |siblings| {
        sort_by_stated_order(siblings, view);
    })
}

/// The field's box, unless its container or the menu bar decides where it goes.
pub(crate) fn own_box(field: &Field, form: &Form, view: ViewIndex) -> Option<PixelBox> {
    let properties = field.display.on(view)?;
    let container = form.parent_of(field, view);
    let is_placed_by_container = container.is_some_and(|outer| outer.kind != FieldKind::Panel);
    if is_placed_by_container
        || field.kind == FieldKind::Column
        || properties.style == Some(DisplayStyle::MenuItem)
    {
        return None;
    }
    PixelBox::of(properties.bounds?)
}

fn style(field: &Field, view: ViewIndex) -> Option<DisplayStyle> {
    field.display.on(view)?.style
}

fn is_text(trim: &Field, view: ViewIndex) -> bool {
    let label = trim.label_on(view);
    matches!(style(trim, view), None | Some(DisplayStyle::Text))
        && label.is_some_and(|label| label.contains(char::is_alphanumeric))
}

/// Sorts the panels of a holder or the columns of a table. Those without an order come last.
pub(crate) fn sort_by_stated_order(siblings: &mut [&Field], view: ViewIndex) {
    siblings.sort_by_cached_key(|field| stated_order(field, view).unwrap_or(u32::MAX));
}

fn stated_order(field: &Field, view: ViewIndex) -> Option<u32> {
    if !matches!(field.kind, FieldKind::Panel | FieldKind::Column) {
        return None;
    }
    field.display.on(view)?.order
}

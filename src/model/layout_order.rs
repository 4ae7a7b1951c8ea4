//! A form's fields in the order in which a user reads them on a view.

use super::display::BoundingBox;
use super::field::{Field, FieldKind};
use super::form::Form;
use super::ids::FieldId;
use super::tree::{NestedField, tree_arranged};
use super::view::ViewIndex;

/// Fields whose tops differ by no more than this many pixels are on one line. A line of text is
/// about 21 pixels high, and forms are laid out by hand.
const LINE_TOLERANCE: i64 = 8;

/// Lists everything inside the container `root`, or without one everything on the form. Each
/// container is followed by what it holds on `view`, in the order of [`sort_by_layout`].
pub(crate) fn tree_in_layout_order(
    form: &Form,
    view: ViewIndex,
    root: Option<FieldId>,
) -> Vec<NestedField<'_>> {
    tree_arranged(form, view, root, |siblings| sort_by_layout(siblings, view))
}

/// Sorts the fields of one container. Panels and columns go by their stated order. Fields with a
/// box go line by line, and from left to right. The rest come last, in the order that they had.
pub(crate) fn sort_by_layout(siblings: &mut Vec<&Field>, view: ViewIndex) {
    let mut numbered = Vec::new();
    let mut boxed = Vec::new();
    let mut unplaced = Vec::new();
    for field in siblings.drain(..) {
        if let Some(order) = stated_order(field, view) {
            numbered.push((order, field));
        } else if let Some(bounds) = field.display.on(view).and_then(|shown| shown.bounds) {
            boxed.push(BoxedField { field, bounds });
        } else {
            unplaced.push(field);
        }
    }

    numbered.sort_by_key(|&(order, _)| order);
    sort_into_lines(&mut boxed);

    siblings.extend(numbered.into_iter().map(|(_, field)| field));
    siblings.extend(boxed.into_iter().map(|placed| placed.field));
    siblings.extend(unplaced);
}

/// A field with its box on the view at hand.
struct BoxedField<'a> {
    field: &'a Field,
    bounds: BoundingBox,
}

fn stated_order(field: &Field, view: ViewIndex) -> Option<u32> {
    if !matches!(field.kind, FieldKind::Panel | FieldKind::Column) {
        return None;
    }
    field.display.on(view)?.order
}

/// A line is measured from its highest field, so that a staircase of fields is not one long line.
fn sort_into_lines(fields: &mut [BoxedField]) {
    fields.sort_by_key(|placed| placed.bounds.top);

    let mut rest = fields;
    while let Some(highest) = rest.first() {
        let lowest_top = i64::from(highest.bounds.top) + LINE_TOLERANCE;
        let length = rest.partition_point(|placed| i64::from(placed.bounds.top) <= lowest_top);
        let (line, below) = rest.split_at_mut(length);
        line.sort_by_key(|placed| placed.bounds.left);
        rest = below;
    }
}

//! A form's fields in the order of their nesting.

use super::field::Field;
use super::form::Form;
use super::ids::FieldId;
use super::view::ViewIndex;
use crate::support::Map;

/// A field at its place in the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NestedField<'a> {
    pub(crate) field: &'a Field,
    /// The number of containers between the field and the root of the tree.
    pub(crate) depth: usize,
}

/// Lists everything inside the container `root`, or without one everything on the form. Each
/// container is followed by what it holds on `view`.
pub(crate) fn tree(form: &Form, view: ViewIndex, root: Option<FieldId>) -> Vec<NestedField<'_>> {
    tree_arranged(form, view, root, |_| {})
}

/// The same as [`tree`], with each container's fields in the order that `arrange` leaves them in.
pub(super) fn tree_arranged(
    form: &Form,
    view: ViewIndex,
    root: Option<FieldId>,
    arrange: impl Fn(&mut Vec<&Field>),
) -> Vec<NestedField<'_>> {
    let mut children: Map<Option<FieldId>, Vec<&Field>> = Map::default();
    for field in form.fields() {
        let parent = field.parent_on(view);
        children.entry(parent).or_default().push(field);
    }
    for siblings in children.values_mut() {
        arrange(siblings);
    }

    // A source can nest containers to any depth, so this walk uses a stack and does not recurse.
    let mut stack = Vec::new();
    push_in_reverse(&mut stack, children.remove(&root), 0);

    let mut listed = Vec::new();
    while let Some(nested) = stack.pop() {
        let inside = children.remove(&Some(nested.field.id));
        push_in_reverse(&mut stack, inside, nested.depth + 1);
        listed.push(nested);
    }
    listed
}

/// Pushes `fields` so that the first of them is popped first.
fn push_in_reverse<'a>(
    stack: &mut Vec<NestedField<'a>>,
    fields: Option<Vec<&'a Field>>,
    depth: usize,
) {
    for field in fields.unwrap_or_default().into_iter().rev() {
        stack.push(NestedField { field, depth });
    }
}

//! A form's fields in the order of their nesting.

use super::{Field, FieldId, Form, ViewIndex};
use crate::support::Map;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<'a> {
    pub(crate) field: &'a Field,
    pub(crate) depth: usize,
}

/// Everything inside `root`, or on the whole form: each container followed by what it holds.
pub(crate) fn tree(form: &Form, view: ViewIndex, root: Option<FieldId>) -> Vec<Node<'_>> {
    let mut children: Map<Option<FieldId>, Vec<&Field>> = Map::default();
    for field in form.fields() {
        children
            .entry(field.parent_on(view))
            .or_default()
            .push(field);
    }
    let mut below = |parent, depth| {
        children
            .remove(&parent)
            .into_iter()
            .flatten()
            .rev()
            .map(move |f| (f, depth))
    };
    let mut waiting: Vec<_> = below(root, 0).collect();
    let mut nodes = Vec::new();
    while let Some((field, depth)) = waiting.pop() {
        waiting.extend(below(Some(field.id), depth + 1));
        nodes.push(Node { field, depth });
    }
    nodes
}

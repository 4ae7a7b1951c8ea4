//! Changing one value in JSON text, in the layout of its neighbours.

use crate::source::json::span::{self, Child, Span};
use crate::support::json;

/// An object or list in the text, known by where it starts. A change inside it does not move that.
#[derive(Clone, Copy)]
pub(super) struct Node(usize);

pub(super) struct JsonText(pub(super) String);

impl JsonText {
    pub(super) fn top(&self) -> Node {
        Node(self.0.len() - self.0.trim_start().len())
    }

    pub(super) fn children(&self, node: Node) -> Vec<Child> {
        span::children(&self.0, &(node.0..self.0.len())).unwrap_or_default()
    }

    pub(super) fn text(&self, span: &Span) -> &str {
        &self.0[span.clone()]
    }

    fn position(&self, object: Node, key: &str) -> (Vec<Child>, Option<usize>) {
        let children = self.children(object);
        let position = children
            .iter()
            .position(|child| child.key.as_deref() == Some(key));
        (children, position)
    }

    pub(super) fn member(&self, object: Node, key: &str) -> Option<Node> {
        let (children, position) = self.position(object, key);
        Some(Node(children[position?].value.start))
    }

    /// The member `key`, which is added as `empty` if it is absent or null.
    pub(super) fn member_or(&mut self, object: Node, key: &str, empty: &str) -> Option<Node> {
        if self
            .member(object, key)
            .is_none_or(|member| self.0[member.0..].starts_with("null"))
        {
            self.set(object, key, Some(empty));
        }
        self.member(object, key)
    }

    /// The object in `list` whose member `key` is `value`.
    pub(super) fn item(&self, list: Node, key: &str, value: &serde_json::Value) -> Option<Node> {
        self.children(list)
            .into_iter()
            .map(|item| Node(item.value.start))
            .find(|&item| {
                let (children, position) = self.position(item, key);
                let own = position.and_then(|at| {
                    serde_json::from_str::<serde_json::Value>(self.text(&children[at].value)).ok()
                });
                // An ID may be written `8.0` or `"8"`.
                let whole = |value| {
                    serde_json::from_value::<json::Whole>(value)
                        .ok()
                        .map(|whole| whole.0)
                };
                own.is_some_and(|own| {
                    own == *value || value.is_i64() && whole(own) == value.as_i64()
                })
            })
    }

    pub(super) fn set(&mut self, object: Node, key: &str, value: Option<&str>) {
        let (_, position) = self.position(object, key);
        self.put(object, position, Some(key), value);
    }

    /// Replaces or removes the child at `position`, or without a position adds one at the end.
    pub(super) fn put(
        &mut self,
        node: Node,
        position: Option<usize>,
        key: Option<&str>,
        value: Option<&str>,
    ) {
        let children = self.children(node);
        match (position, value) {
            (Some(at), Some(value)) => self.0.replace_range(children[at].value.clone(), value),
            (Some(at), None) => self.remove(node, &children, at),
            (None, Some(value)) => self.append(node, &children, key, value),
            (None, None) => {}
        }
    }

    fn remove(&mut self, node: Node, children: &[Child], at: usize) {
        let end = children[at].value.end;
        let gone = match (at.checked_sub(1), children.get(at + 1)) {
            (_, Some(next)) => children[at].start..next.start,
            (Some(before), None) => children[before].value.end..end,
            (None, None) => node.0 + 1..self.0.len() - self.0[end..].trim_start().len(),
        };
        self.0.replace_range(gone, "");
    }

    fn append(&mut self, node: Node, children: &[Child], key: Option<&str>, value: &str) {
        let is_tight = !self.0.contains(": ");
        let space = if is_tight { "" } else { " " };
        let child = key.map_or(value.to_owned(), |key| {
            format!("{}:{space}{value}", json::to_string(key))
        });
        let Some(last) = children.last() else {
            return self.0.insert_str(node.0 + 1, &child);
        };
        let before = &self.0[..last.start];
        let gap = &before[before.trim_end().len()..];
        let gap = if gap.contains('\n') { gap } else { space };
        self.0.insert_str(last.value.end, &format!(",{gap}{child}"));
    }
}

//! Changing one value in JSON text, in the layout of its neighbours.

use serde_json::Value;

use crate::source::document::span::{self, JsonChild};
use crate::support::json;

/// An object or a list in the text, known by where it starts. A change inside it does not move that.
#[derive(Clone, Copy)]
pub(super) struct JsonNode {
    start: usize,
}

impl JsonNode {
    fn value_of(child: &JsonChild) -> Self {
        Self {
            start: child.value.start,
        }
    }
}

/// Well-formed JSON that is edited as text. The values that are put into it are JSON text too.
pub(super) struct JsonText {
    text: String,
}

impl JsonText {
    pub(super) fn new(text: String) -> Self {
        Self { text }
    }

    pub(super) fn into_string(self) -> String {
        self.text
    }

    pub(super) fn root(&self) -> JsonNode {
        JsonNode {
            start: self.skip_whitespace(0),
        }
    }

    /// The members of an object, or the items of a list.
    pub(super) fn children(&self, node: JsonNode) -> Vec<JsonChild> {
        span::children(&self.text, &(node.start..self.text.len())).unwrap_or_default()
    }

    pub(super) fn value_text(&self, child: &JsonChild) -> &str {
        &self.text[child.value.clone()]
    }

    pub(super) fn child(&self, object: JsonNode, key: &str) -> Option<JsonChild> {
        let mut members = self.children(object).into_iter();
        members.find(|member| member.key.as_deref() == Some(key))
    }

    pub(super) fn member(&self, object: JsonNode, key: &str) -> Option<JsonNode> {
        Some(JsonNode::value_of(&self.child(object, key)?))
    }

    /// The member `key`, which is first set to `empty` if it is absent or null.
    pub(super) fn member_or_insert(
        &mut self,
        object: JsonNode,
        key: &str,
        empty: &str,
    ) -> Option<JsonNode> {
        let member = self.child(object, key);
        if member.is_none_or(|member| self.value_text(&member) == "null") {
            self.set_member(object, key, Some(empty));
        }
        self.member(object, key)
    }

    /// The object in `list` whose member `key` is `wanted`.
    pub(super) fn find_item(&self, list: JsonNode, key: &str, wanted: &Value) -> Option<JsonNode> {
        for item in self.children(list) {
            let object = JsonNode::value_of(&item);
            if let Some(member) = self.child(object, key)
                && is_same_value(self.value_text(&member), wanted)
            {
                return Some(object);
            }
        }
        None
    }

    /// Sets the member `key`, or without a value removes it.
    pub(super) fn set_member(&mut self, object: JsonNode, key: &str, value: Option<&str>) {
        let position = self
            .children(object)
            .iter()
            .position(|member| member.key.as_deref() == Some(key));
        self.set_member_at(object, position, key, value);
    }

    /// Sets the member at `position`, or without a value removes it. Without a position, the member
    /// is added under `key`.
    pub(super) fn set_member_at(
        &mut self,
        object: JsonNode,
        position: Option<usize>,
        key: &str,
        value: Option<&str>,
    ) {
        match (position, value) {
            (Some(position), Some(value)) => {
                let old = self.children(object)[position].value.clone();
                self.text.replace_range(old, value);
            }
            (Some(position), None) => self.remove(object, position),
            (None, Some(value)) => {
                let member = format!("{}:{}{value}", json::to_string(key), self.space());
                self.append(object, &member);
            }
            (None, None) => {}
        }
    }

    /// Removes the child at `position`, together with one comma.
    pub(super) fn remove(&mut self, node: JsonNode, position: usize) {
        let children = self.children(node);
        let child = &children[position];
        let removed = if let Some(next) = children.get(position + 1) {
            child.start..next.start
        } else if let Some(previous) = children[..position].last() {
            previous.value.end..child.value.end
        } else {
            // This is the only child, so everything between the brackets goes.
            node.start + 1..self.skip_whitespace(child.value.end)
        };
        self.text.replace_range(removed, "");
    }

    /// Adds `child` at the end of `node`, on a line of its own if the last child has one.
    pub(super) fn append(&mut self, node: JsonNode, child: &str) {
        let children = self.children(node);
        let Some(last) = children.last() else {
            self.text.insert_str(node.start + 1, child);
            return;
        };

        let before_last = &self.text[..last.start];
        let mut separator = &before_last[before_last.trim_end().len()..];
        if !separator.contains('\n') {
            separator = self.space();
        }
        let addition = format!(",{separator}{child}");
        self.text.insert_str(last.value.end, &addition);
    }

    /// What goes after a colon or a comma, which in a minified file is nothing.
    fn space(&self) -> &'static str {
        if self.text.contains(": ") { " " } else { "" }
    }

    fn skip_whitespace(&self, from: usize) -> usize {
        self.text.len() - self.text[from..].trim_start().len()
    }
}

/// Whether `text` spells `wanted`. An ID may also be written as `8.0` or `"8"`.
fn is_same_value(text: &str, wanted: &Value) -> bool {
    let Ok(value) = serde_json::from_str::<Value>(text) else {
        return false;
    };
    if value == *wanted {
        return true;
    }
    let Some(id) = wanted.as_i64() else {
        return false;
    };
    serde_json::from_value::<json::Whole>(value).is_ok_and(|whole| whole.0 == id)
}

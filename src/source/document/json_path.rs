//! The way from the top of a JSON file to one of its values.

use super::span::{self, JsonChild};
use crate::source::notes::Location;

/// A path such as `forms[3].fields[0].name`. Each step borrows the one before it, so a path lives
/// on the stack and costs nothing until an error needs its line and column.
#[derive(Clone, Copy)]
pub(crate) enum JsonPath<'a> {
    Top,
    /// The member of an object that has this key.
    Key(&'a JsonPath<'a>, &'a str),
    /// The nth item of a list or member of an object.
    Nth(&'a JsonPath<'a>, usize),
}

impl JsonPath<'_> {
    pub(crate) fn key<'a>(&'a self, key: &'a str) -> JsonPath<'a> {
        JsonPath::Key(self, key)
    }

    pub(crate) fn nth(&self, position: usize) -> JsonPath<'_> {
        JsonPath::Nth(self, position)
    }

    /// The line and column of this path in `text`, which is the content of `source`.
    pub(crate) fn locate(&self, source: &str, text: &str) -> Location {
        let before = &text[..self.find(text).start];
        let line_start = before.rfind('\n').map_or(0, |line_end| line_end + 1);
        Location {
            source: source.to_owned(),
            line: Some(before.matches('\n').count() + 1),
            column: Some(before[line_start..].chars().count() + 1),
        }
    }

    /// The value at this path. If the text lacks it, the nearest value around it.
    fn find(&self, text: &str) -> JsonChild {
        match *self {
            Self::Top => JsonChild {
                key: None,
                start: 0,
                value: 0..text.len(),
            },
            Self::Key(outer, key) => {
                let outer = outer.find(text);
                children_of(&outer, text)
                    .find(|child| child.key.as_deref() == Some(key))
                    .unwrap_or(outer)
            }
            Self::Nth(outer, position) => {
                let outer = outer.find(text);
                children_of(&outer, text).nth(position).unwrap_or(outer)
            }
        }
    }
}

fn children_of(outer: &JsonChild, text: &str) -> std::vec::IntoIter<JsonChild> {
    span::children(text, &outer.value)
        .unwrap_or_default()
        .into_iter()
}

/// A [`JsonPath`] that outlives the stack, for a warning whose place is looked up later.
pub(crate) struct OwnedJsonPath(Vec<JsonStep>);

enum JsonStep {
    Key(String),
    Nth(usize),
}

impl From<&JsonPath<'_>> for OwnedJsonPath {
    fn from(path: &JsonPath) -> Self {
        let (outer, step) = match *path {
            JsonPath::Top => return Self(Vec::new()),
            JsonPath::Key(outer, key) => (outer, JsonStep::Key(key.to_owned())),
            JsonPath::Nth(outer, position) => (outer, JsonStep::Nth(position)),
        };
        let mut owned = Self::from(outer);
        owned.0.push(step);
        owned
    }
}

impl OwnedJsonPath {
    /// The line and column of this path in `text`, which is the content of `source`.
    pub(crate) fn locate(&self, source: &str, text: &str) -> Location {
        locate_below(&JsonPath::Top, &self.0, source, text)
    }
}

fn locate_below(outer: &JsonPath, steps: &[JsonStep], source: &str, text: &str) -> Location {
    match steps {
        [] => outer.locate(source, text),
        [JsonStep::Key(key), rest @ ..] => locate_below(&outer.key(key), rest, source, text),
        [JsonStep::Nth(nth), rest @ ..] => locate_below(&outer.nth(*nth), rest, source, text),
    }
}

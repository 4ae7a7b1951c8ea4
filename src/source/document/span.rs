//! Where a value stands in JSON text: for pointing at a mistake, and for changing one value alone.

use std::fmt;
use std::ops::Range;

use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::source::Location;

pub(crate) type Span = Range<usize>;

/// A member of an object or an item of a list.
#[derive(Clone, Debug)]
pub(crate) struct Child {
    pub(crate) key: Option<String>,
    /// Where the key starts, or the item.
    pub(crate) start: usize,
    pub(crate) value: Span,
}

/// `None` unless `span` is a well-formed object or list.
pub(crate) fn children(text: &str, span: &Span) -> Option<Vec<Child>> {
    serde_json::Deserializer::from_str(&text[span.clone()])
        .deserialize_any(Children(text))
        .ok()
}

struct Children<'a>(&'a str);

impl Children<'_> {
    fn span(&self, raw: &RawValue) -> Span {
        let start = raw.get().as_ptr().addr() - self.0.as_ptr().addr();
        start..start + raw.get().len()
    }
}

impl<'de> Visitor<'de> for Children<'de> {
    type Value = Vec<Child>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            let name = serde_json::from_str(key.get()).ok();
            members.push(Child {
                key: name,
                start: self.span(key).start,
                value: self.span(value),
            });
        }
        Ok(members)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element::<&RawValue>()? {
            items.push(Child {
                key: None,
                start: self.span(item).start,
                value: self.span(item),
            });
        }
        Ok(items)
    }
}

/// The way from the top of a file to a value. It lives on the stack and costs nothing until it is needed.
#[derive(Clone, Copy)]
pub(crate) enum JsonPath<'a> {
    Top,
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

    /// As close to the place as the text gets.
    fn find(&self, text: &str) -> Child {
        let (Self::Key(outer, _) | Self::Nth(outer, _)) = self else {
            return Child {
                key: None,
                start: 0,
                value: 0..text.len(),
            };
        };
        let outer = outer.find(text);
        let mut children = children(text, &outer.value).unwrap_or_default().into_iter();
        let found = match self {
            Self::Key(_, key) => children.find(|child| child.key.as_deref() == Some(key)),
            Self::Nth(_, position) => children.nth(*position),
            Self::Top => None,
        };
        found.unwrap_or(outer)
    }

    pub(crate) fn locate(&self, source: &str, text: &str) -> Location {
        let before = &text[..self.find(text).start];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Location {
            source: source.to_owned(),
            line: Some(before.matches('\n').count() + 1),
            column: Some(before[line_start..].chars().count() + 1),
        }
    }
}

pub(crate) use JsonPath as Place;

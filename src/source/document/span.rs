//! Where the values of a JSON text start and end. That is needed to point at a mistake, and to
//! change one value while leaving the rest of the text alone.

use std::fmt;
use std::ops::Range;

use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// A range of bytes in the text.
pub(crate) type Span = Range<usize>;

/// A member of an object or an item of a list.
#[derive(Clone, Debug)]
pub(crate) struct JsonChild {
    /// `None` for an item of a list.
    pub(crate) key: Option<String>,
    /// Where the key starts, or the item.
    pub(crate) start: usize,
    pub(crate) value: Span,
}

/// What the object or list at `span` holds. Returns `None` if it is neither, or not well-formed.
pub(crate) fn children(text: &str, span: &Span) -> Option<Vec<JsonChild>> {
    serde_json::Deserializer::from_str(&text[span.clone()])
        .deserialize_any(ChildrenVisitor { text })
        .ok()
}

struct ChildrenVisitor<'a> {
    text: &'a str,
}

impl ChildrenVisitor<'_> {
    /// A raw value is a slice of the text, so its address says where in the text it is.
    fn span_of(&self, raw: &RawValue) -> Span {
        let start = raw.get().as_ptr().addr() - self.text.as_ptr().addr();
        start..start + raw.get().len()
    }
}

impl<'de> Visitor<'de> for ChildrenVisitor<'de> {
    type Value = Vec<JsonChild>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            members.push(JsonChild {
                key: serde_json::from_str(key.get()).ok(),
                start: self.span_of(key).start,
                value: self.span_of(value),
            });
        }
        Ok(members)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element::<&RawValue>()? {
            let value = self.span_of(item);
            items.push(JsonChild {
                key: None,
                start: value.start,
                value,
            });
        }
        Ok(items)
    }
}

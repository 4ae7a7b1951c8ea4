//! The fields that a link or filter writes by other means than a Set Fields that could be read.

use std::fmt;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::ids::FieldId;

/// The fields that take the output of a dialog, a service or a guide, and the targets of Set Fields
/// values that are damaged or encrypted. All that is known of them is that their values can change.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OtherWrites {
    Fields(Vec<FieldId>),
    /// The source does not say which fields they are.
    AnyField,
}

impl OtherWrites {
    /// How a model file spells [`Self::AnyField`].
    pub(crate) const ANY: &str = "any";

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Fields(fields) if fields.is_empty())
    }

    /// The fields that are known by their IDs, or `None` if any field may be written.
    pub(crate) fn fields(&self) -> Option<&[FieldId]> {
        match self {
            Self::Fields(fields) => Some(fields),
            Self::AnyField => None,
        }
    }

    /// "All matching IDs" counts as any field, since the form that it copies from is not kept.
    pub(crate) fn add(&mut self, field: FieldId) {
        if field == FieldId::MATCHING_IDS {
            *self = Self::AnyField;
        } else if let Self::Fields(fields) = self
            && let Err(position) = fields.binary_search(&field)
        {
            fields.insert(position, field);
        }
    }
}

impl Default for OtherWrites {
    fn default() -> Self {
        Self::Fields(Vec::new())
    }
}

impl Serialize for OtherWrites {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Fields(fields) => fields.serialize(serializer),
            Self::AnyField => serializer.serialize_str(Self::ANY),
        }
    }
}

impl<'de> Deserialize<'de> for OtherWrites {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OtherWritesVisitor)
    }
}

struct OtherWritesVisitor;

impl<'de> Visitor<'de> for OtherWritesVisitor {
    type Value = OtherWrites;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of field IDs, or \"{}\"", OtherWrites::ANY)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<OtherWrites, E> {
        if word.eq_ignore_ascii_case(OtherWrites::ANY) {
            Ok(OtherWrites::AnyField)
        } else {
            Err(E::invalid_value(Unexpected::Str(word), &self))
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, ids: A) -> Result<OtherWrites, A::Error> {
        let mut writes = OtherWrites::default();
        for field in Vec::deserialize(SeqAccessDeserializer::new(ids))? {
            writes.add(field);
        }
        Ok(writes)
    }
}

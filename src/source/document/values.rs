//! Values that the model file lets people write in more than one way.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{FieldId, Name};
use crate::support::Set;
use crate::support::json::Whole;
use crate::support::repeats::SHORT_LIST;

/// The format's version, which can only be 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Whole", into = "u64")]
pub(crate) struct Version;

impl TryFrom<Whole> for Version {
    type Error = String;

    fn try_from(Whole(version): Whole) -> Result<Self, String> {
        if version != 1 {
            return Err(format!(
                "this is version {version}; this fieldlens reads version 1"
            ));
        }
        Ok(Self)
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        1
    }
}

/// Text that may also be typed as a number or a truth value.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Scalar(pub(crate) Name);

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor)
    }
}

struct ScalarVisitor;

impl Visitor<'_> for ScalarVisitor {
    type Value = Scalar;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text or a number")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Scalar, E> {
        Ok(Scalar(text.into()))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Scalar, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Scalar, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Scalar, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Scalar, E> {
        self.visit_str(&value.to_string())
    }
}

/// The container that a field is in.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum ParentEntry {
    /// The same container on every view.
    Always(FieldId),
    /// For each view by name, the container there.
    ByView(Pairs<Name, Option<FieldId>>),
}

impl<'de> Deserialize<'de> for ParentEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ParentVisitor)
    }
}

struct ParentVisitor;

impl<'de> Visitor<'de> for ParentVisitor {
    type Value = ParentEntry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a field ID, or an object from view name to field ID")
    }

    fn visit_u64<E: Error>(self, id: u64) -> Result<ParentEntry, E> {
        field_id(id).map(ParentEntry::Always)
    }

    fn visit_f64<E: Error>(self, id: f64) -> Result<ParentEntry, E> {
        field_id(id).map(ParentEntry::Always)
    }

    fn visit_str<E: Error>(self, id: &str) -> Result<ParentEntry, E> {
        field_id(id).map(ParentEntry::Always)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ParentEntry, A::Error> {
        Pairs::deserialize(MapAccessDeserializer::new(map)).map(ParentEntry::ByView)
    }
}

/// A list of field IDs. A single ID is written without the brackets.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FieldIds(pub(crate) Vec<FieldId>);

impl Serialize for FieldIds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.as_slice() {
            [one] => one.serialize(serializer),
            many => many.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for FieldIds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FieldIdsVisitor)
    }
}

struct FieldIdsVisitor;

impl<'de> Visitor<'de> for FieldIdsVisitor {
    type Value = FieldIds;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a field ID or a list of them")
    }

    fn visit_u64<E: Error>(self, id: u64) -> Result<FieldIds, E> {
        field_id(id).map(|id| FieldIds(vec![id]))
    }

    fn visit_f64<E: Error>(self, id: f64) -> Result<FieldIds, E> {
        field_id(id).map(|id| FieldIds(vec![id]))
    }

    fn visit_str<E: Error>(self, id: &str) -> Result<FieldIds, E> {
        field_id(id).map(|id| FieldIds(vec![id]))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, ids: A) -> Result<FieldIds, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(ids)).map(FieldIds)
    }

    fn visit_unit<E: Error>(self) -> Result<FieldIds, E> {
        Ok(FieldIds::default())
    }
}

/// Reads a number or text that a visitor was given, by the same rules as any other field ID.
fn field_id<'de, E: Error>(value: impl IntoDeserializer<'de, E>) -> Result<FieldId, E> {
    FieldId::deserialize(value.into_deserializer())
}

/// A JSON object that keeps its order and refuses a key that is given twice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pairs<K, V>(pub(crate) Vec<(K, V)>);

impl<K, V> Default for Pairs<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> FromIterator<(K, V)> for Pairs<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl<K: Serialize, V: Serialize> Serialize for Pairs<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K, V> Deserialize<'de> for Pairs<K, V>
where
    K: Deserialize<'de> + PartialEq + fmt::Display,
    V: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(PairsVisitor(PhantomData))
    }
}

struct PairsVisitor<K, V>(PhantomData<(K, V)>);

impl<'de, K, V> Visitor<'de> for PairsVisitor<K, V>
where
    K: Deserialize<'de> + PartialEq + fmt::Display,
    V: Deserialize<'de>,
{
    type Value = Pairs<K, V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut pairs: Vec<(K, V)> = Vec::new();
        let mut spellings = Set::default();
        while let Some(key) = map.next_key::<K>()? {
            // In a long object, a key that is spelt like no earlier one needs no search.
            if pairs.len() == SHORT_LIST {
                spellings.extend(pairs.iter().map(|(key, _)| key.to_string().to_lowercase()));
            }
            let is_new =
                pairs.len() >= SHORT_LIST && spellings.insert(key.to_string().to_lowercase());
            if !is_new && pairs.iter().any(|(earlier, _)| *earlier == key) {
                let cause = format!("the key \"{key}\" is given twice");
                return Err(A::Error::custom(cause));
            }
            pairs.push((key, map.next_value()?));
        }
        Ok(Pairs(pairs))
    }
}

/// Reads a list into a vector of exactly its length.
///
/// Lists of fields that grew by doubling would waste a seventh of a large load's memory. The items
/// are copied, because the allocator does not shrink a block that is more than half used.
pub(super) fn without_spare_capacity<'de, D, T>(list: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    let mut grown = Vec::deserialize(list)?;
    let mut exact = Vec::with_capacity(grown.len());
    exact.append(&mut grown);
    Ok(exact)
}

/// Reads the order of a link or filter, which can be written in the same ways as an ID.
pub(super) fn execution_order<'de, D: Deserializer<'de>>(order: D) -> Result<u32, D::Error> {
    let Whole(order) = Whole::deserialize(order)?;
    u32::try_from(order).map_err(|_| D::Error::custom(format!("{order} is no execution order")))
}

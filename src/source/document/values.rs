//! Values that the model file lets people write in more than one way.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use crate::model::{FieldId, Grantee, Name};
use crate::support::json::Whole;

/// The format's version, which can only be 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Whole", into = "u64")]
pub(crate) struct Version;

impl TryFrom<Whole> for Version {
    type Error = String;

    fn try_from(Whole(version): Whole) -> Result<Self, String> {
        if version == 1 {
            Ok(Self)
        } else {
            Err(format!(
                "this is version {version}; this fieldlens reads version 1"
            ))
        }
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        1
    }
}

/// A group or role as a source names it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reference {
    Id(Grantee),
    /// A group's name, or `role:Name`.
    Name(Box<str>),
    /// A Group List as a browser shows it: names that hold spaces, separated by spaces.
    Displayed(Box<str>),
}

impl Reference {
    pub(crate) fn parse(text: &str) -> Self {
        Grantee::parse(text).map_or_else(|| Self::Name(text.into()), Self::Id)
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Id(id) => id.fmt(f),
            Self::Name(name) | Self::Displayed(name) => f.write_str(name),
        }
    }
}

impl Serialize for Reference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Id(id) => serializer.serialize_i64(id.number()),
            Self::Name(name) | Self::Displayed(name) => serializer.serialize_str(name),
        }
    }
}

/// Implements `Deserialize` by a visitor with the given methods.
macro_rules! deserialize_any {
    ($name:ty, $expecting:literal, $de:lifetime, $($method:item)+) => {
        impl<$de> Deserialize<$de> for $name {
            fn deserialize<D: Deserializer<$de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Any;
                impl<$de> Visitor<$de> for Any {
                    type Value = $name;

                    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                        f.write_str($expecting)
                    }

                    $($method)+
                }
                deserializer.deserialize_any(Any)
            }
        }
    };
}

deserialize_any!(Reference, "a group's or role's ID or name", 'de,
    fn visit_str<E: Error>(self, text: &str) -> Result<Reference, E> {
        Ok(Reference::parse(text))
    }
    fn visit_i64<E: Error>(self, id: i64) -> Result<Reference, E> {
        Grantee::from_number(id).map(Reference::Id).ok_or_else(|| E::custom("this is too large for an ID"))
    }
    fn visit_u64<E: Error>(self, id: u64) -> Result<Reference, E> {
        self.visit_i64(id.try_into().unwrap_or(i64::MAX))
    }
    fn visit_f64<E: Error>(self, id: f64) -> Result<Reference, E> {
        Whole::deserialize(id.into_deserializer()).and_then(|id| self.visit_i64(id.0))
    }
);

/// Text that may be typed as a number or a truth value.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Scalar(pub(crate) Name);

deserialize_any!(Scalar, "text or a number", 'de,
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
);

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum ParentEntry {
    Always(FieldId),
    ByView(Pairs<Name, Option<FieldId>>),
}

deserialize_any!(ParentEntry, "a field ID, or an object from view name to field ID", 'de,
    fn visit_u64<E: Error>(self, id: u64) -> Result<ParentEntry, E> {
        FieldId::deserialize(id.into_deserializer()).map(ParentEntry::Always)
    }
    fn visit_f64<E: Error>(self, id: f64) -> Result<ParentEntry, E> {
        FieldId::deserialize(id.into_deserializer()).map(ParentEntry::Always)
    }
    fn visit_str<E: Error>(self, id: &str) -> Result<ParentEntry, E> {
        FieldId::deserialize(id.into_deserializer()).map(ParentEntry::Always)
    }
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ParentEntry, A::Error> {
        Pairs::deserialize(MapAccessDeserializer::new(map)).map(ParentEntry::ByView)
    }
);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct OneOrMany<T>(pub(crate) Vec<T>);

deserialize_any!(OneOrMany<FieldId>, "a field ID or a list of them", 'de,
    fn visit_u64<E: Error>(self, id: u64) -> Result<Self::Value, E> {
        FieldId::deserialize(id.into_deserializer()).map(|id| OneOrMany(vec![id]))
    }
    fn visit_f64<E: Error>(self, id: f64) -> Result<Self::Value, E> {
        FieldId::deserialize(id.into_deserializer()).map(|id| OneOrMany(vec![id]))
    }
    fn visit_str<E: Error>(self, id: &str) -> Result<Self::Value, E> {
        FieldId::deserialize(id.into_deserializer()).map(|id| OneOrMany(vec![id]))
    }
    fn visit_seq<A: SeqAccess<'de>>(self, ids: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(ids)).map(OneOrMany)
    }
    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(OneOrMany(Vec::new()))
    }
);

impl<T: Serialize> Serialize for OneOrMany<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [one] => one.serialize(serializer),
            many => many.serialize(serializer),
        }
    }
}

/// A JSON object that keeps its order and refuses a key given twice.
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

impl<'de, K: Deserialize<'de> + PartialEq + fmt::Display, V: Deserialize<'de>> Deserialize<'de>
    for Pairs<K, V>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(PairsVisitor(PhantomData))
    }
}

struct PairsVisitor<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de> + PartialEq + fmt::Display, V: Deserialize<'de>> Visitor<'de>
    for PairsVisitor<K, V>
{
    type Value = Pairs<K, V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut pairs: Vec<(K, V)> = Vec::new();
        while let Some(key) = map.next_key()? {
            if pairs.iter().any(|(earlier, _)| *earlier == key) {
                return Err(A::Error::custom(format!(
                    "the key \"{key}\" is given twice"
                )));
            }
            pairs.push((key, map.next_value()?));
        }
        Ok(Pairs(pairs))
    }
}

/// Lists of fields that grew by doubling would waste a seventh of a large load's memory.
/// Each is copied, since the allocator does not shrink a block that is more than half used.
pub(super) fn without_slack<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    list: D,
) -> Result<Vec<T>, D::Error> {
    let mut grown = Vec::deserialize(list)?;
    let mut exact = Vec::with_capacity(grown.len());
    exact.append(&mut grown);
    Ok(exact)
}

//! How a source names a group, a role or a form.

use std::fmt;

use serde::de::{Error, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::Grantee;
use crate::support::json::Whole;

/// A group or role as a source names it. Names are looked up once all sources have been read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reference {
    Id(Grantee),
    /// A group's name, or `role:Name`.
    Name(Box<str>),
    /// A Group List as a browser shows it: names that may hold spaces, separated by spaces.
    Displayed(Box<str>),
    /// The start of such a list, which a report has cut off somewhere in a name.
    CutOff(Box<str>),
}

impl Reference {
    /// Digits are an ID, and anything else is a name.
    pub(crate) fn parse(text: &str) -> Self {
        match Grantee::parse(text) {
            Some(id) => Self::Id(id),
            None => Self::Name(text.into()),
        }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Id(id) => id.fmt(f),
            Self::Name(name) | Self::Displayed(name) | Self::CutOff(name) => f.write_str(name),
        }
    }
}

impl Serialize for Reference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Id(id) => serializer.serialize_i64(id.number()),
            Self::Name(name) | Self::Displayed(name) | Self::CutOff(name) => {
                serializer.serialize_str(name)
            }
        }
    }
}

impl<'de> Deserialize<'de> for Reference {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ReferenceVisitor)
    }
}

struct ReferenceVisitor;

impl Visitor<'_> for ReferenceVisitor {
    type Value = Reference;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a group's or role's ID or name")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Reference, E> {
        Ok(Reference::parse(text))
    }

    fn visit_i64<E: Error>(self, id: i64) -> Result<Reference, E> {
        match Grantee::from_number(id) {
            Some(id) => Ok(Reference::Id(id)),
            None => Err(E::custom("this is too large for an ID")),
        }
    }

    fn visit_u64<E: Error>(self, id: u64) -> Result<Reference, E> {
        self.visit_i64(id.try_into().unwrap_or(i64::MAX))
    }

    fn visit_f64<E: Error>(self, id: f64) -> Result<Reference, E> {
        let Whole(id) = Whole::deserialize(IntoDeserializer::<E>::into_deserializer(id))?;
        self.visit_i64(id)
    }
}

/// Whether the name of a form or server is one like `$536870938$`. That stands for the field which
/// holds the real name at run time.
pub(crate) fn is_chosen_at_run_time(name: &str) -> bool {
    name.starts_with('$')
}

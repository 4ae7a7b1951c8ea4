//! Reading a whole number in any of the ways that JSON from other tools writes one.

use std::fmt;

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

/// A whole number, which scripts and spreadsheets also write as `8.0` or `"8"`.
pub(crate) struct Whole(pub(crate) i64);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WholeVisitor)
    }
}

/// Accepts an integer, a float without a fraction, or a string of digits.
struct WholeVisitor;

impl Visitor<'_> for WholeVisitor {
    type Value = Whole;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Whole, E> {
        Ok(Whole(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Whole, E> {
        match i64::try_from(number) {
            Ok(whole) => Ok(Whole(whole)),
            Err(_) => Err(E::invalid_value(Unexpected::Unsigned(number), &self)),
        }
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Whole, E> {
        // Rust prints 8.0 as "8", so only a fraction or an overflow fails to parse.
        match number.to_string().parse() {
            Ok(whole) => Ok(Whole(whole)),
            Err(_) => Err(E::invalid_value(Unexpected::Float(number), &self)),
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Whole, E> {
        match text.trim().parse() {
            Ok(whole) => Ok(Whole(whole)),
            Err(_) => Err(E::invalid_value(Unexpected::Str(text), &self)),
        }
    }
}

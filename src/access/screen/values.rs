//! Comparing two values that are both known.

use std::cmp::Ordering;

use super::like;
use crate::model::{Field, FieldId, Relation};

/// A value that a condition compares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum KnownValue<'v> {
    Null,
    Number(f64),
    /// A request's values have no type, so this can be a number or a date as well.
    Text(&'v str),
}

const STATUS: FieldId = FieldId(7);

/// A floating-point number holds no more digits than this exactly.
const MOST_DIGITS: usize = 15;

impl<'v> KnownValue<'v> {
    /// An empty value is `$NULL$`.
    pub(super) fn text(text: &'v str) -> Self {
        if text.is_empty() {
            return Self::Null;
        }
        Self::Text(text)
    }

    pub(super) fn number(digits: &'v str) -> Self {
        match parse_number(digits) {
            Some(number) => Self::Number(number),
            None => Self::Text(digits),
        }
    }

    /// The value as `field` would hold it. A selection's label equals its number.
    fn in_field(self, field: Option<&Field>) -> Self {
        let (Self::Text(text), Some(field)) = (self, field) else {
            return self;
        };
        if let Some(option) = field.options.find(text) {
            return Self::Number(option.number as f64);
        }
        // Status is a selection even where its labels are not loaded.
        if field.id == STATUS {
            return Self::number(text);
        }
        self
    }

    fn as_number(self) -> Option<f64> {
        match self {
            Self::Null => None,
            Self::Number(number) => Some(number),
            Self::Text(text) => parse_number(text),
        }
    }
}

fn parse_number(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(['-', '0']);
    let is_decimal = digits.chars().all(|c| c.is_ascii_digit() || c == '.');
    if !is_decimal || digits.len() > MOST_DIGITS {
        return None;
    }
    text.parse().ok()
}

/// Whether `relation` holds, or `None` if that takes more knowledge than the values. `field` is the
/// one that either side is a value of.
pub(super) fn compare(
    left: KnownValue,
    relation: Relation,
    right: KnownValue,
    field: Option<&Field>,
) -> Option<bool> {
    let left = left.in_field(field);
    let right = right.in_field(field);
    match relation {
        Relation::Equal | Relation::In => are_equal(left, right),
        Relation::NotEqual | Relation::NotIn => are_equal(left, right).map(|equal| !equal),
        Relation::Greater => order(left, right).map(Ordering::is_gt),
        Relation::GreaterOrEqual => order(left, right).map(Ordering::is_ge),
        Relation::Less => order(left, right).map(Ordering::is_lt),
        Relation::LessOrEqual => order(left, right).map(Ordering::is_le),
        Relation::Like => is_like(left, right),
    }
}

fn are_equal(left: KnownValue, right: KnownValue) -> Option<bool> {
    match (left, right) {
        // `$NULL$` differs from every other value (assumed).
        (KnownValue::Null, other) | (other, KnownValue::Null) => Some(other == KnownValue::Null),
        (KnownValue::Text(left), KnownValue::Text(right)) => Some(left == right),
        _ => order(left, right).map(Ordering::is_eq),
    }
}

/// Only numbers have an order here. That of text and dates depends on the server's locale.
fn order(left: KnownValue, right: KnownValue) -> Option<Ordering> {
    left.as_number()?.partial_cmp(&right.as_number()?)
}

fn is_like(value: KnownValue, pattern: KnownValue) -> Option<bool> {
    let KnownValue::Text(pattern) = pattern else {
        return None;
    };
    match value {
        KnownValue::Text(text) => like::matches(text, pattern),
        KnownValue::Null if like::matches("", pattern) == Some(false) => Some(false),
        KnownValue::Null | KnownValue::Number(_) => None,
    }
}

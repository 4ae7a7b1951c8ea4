//! Strategies for the pieces of a random JSON document.

use proptest::collection::btree_set;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

pub(super) type AnyJson = BoxedStrategy<Value>;

pub(super) fn exactly(value: impl Into<Value>) -> AnyJson {
    Just(value.into()).boxed()
}

/// One item of the JSON array `options`.
pub(super) fn one_of(options: Value) -> AnyJson {
    select(options.as_array().unwrap().clone()).boxed()
}

pub(super) fn true_with_odds(odds: f64) -> AnyJson {
    prop::bool::weighted(odds).prop_map(Value::Bool).boxed()
}

pub(super) fn null_or(odds: f64, value: AnyJson) -> AnyJson {
    prop::option::weighted(odds, value)
        .prop_map(Value::from)
        .boxed()
}

pub(super) fn some_of(ids: Vec<i64>, most: usize) -> AnyJson {
    btree_set(select(ids), 0..=most)
        .prop_map(|ids| json!(ids))
        .boxed()
}

/// An array of those items that do not come out as null.
pub(super) fn array(items: impl IntoIterator<Item = AnyJson>) -> AnyJson {
    let items: Vec<AnyJson> = items.into_iter().collect();
    let array = items.prop_map(|mut items| {
        items.retain(|item| !item.is_null());
        Value::Array(items)
    });
    array.boxed()
}

pub(super) fn object(members: Vec<(&'static str, AnyJson)>) -> AnyJson {
    let (keys, values): (Vec<&str>, Vec<AnyJson>) = members.into_iter().unzip();
    let object = values.prop_map(move |values| keys.iter().copied().zip(values).collect::<Value>());
    object.boxed()
}

/// An array of up to `most` items.
pub(super) fn several(item: AnyJson, most: usize) -> AnyJson {
    prop::collection::vec(item, 0..=most)
        .prop_map(Value::Array)
        .boxed()
}

/// An object of those members that do not come out as null.
pub(super) fn sparse_object(members: Vec<(&'static str, AnyJson)>) -> AnyJson {
    let sparse = object(members).prop_map(|mut object| {
        let members = object.as_object_mut().unwrap();
        members.retain(|_, value| !value.is_null());
        object
    });
    sparse.boxed()
}

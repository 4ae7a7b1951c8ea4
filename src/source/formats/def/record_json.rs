//! The keys of a record definition's JSON that bear on access. All others are passed over.
//!
//! Most values stay untyped, so that one which is not understood costs a doubt and not the file.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::model::{FieldId, Name};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a record definition")]
pub(super) struct RecordJson {
    pub(super) name: Option<Name>,
    pub(super) resource_type: Option<String>,
    pub(super) primary_record_definition_name: Option<Name>,
    pub(super) secondary_record_definition_name: Option<Name>,
    #[serde(deserialize_with = "even_if_null")]
    pub(super) permissions: Option<Value>,
    pub(super) full_permissions: Value,
    pub(super) field_definitions: Option<Vec<RecordFieldJson>>,
    pub(super) security_labels: Value,
    pub(super) row_security_propagations: Value,
    pub(super) inheritance_descriptor: Value,
    pub(super) overlay_descriptor: Value,
    pub(super) confidential_data_descriptor: Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a field definition")]
pub(super) struct RecordFieldJson {
    #[serde(deserialize_with = "field_id")]
    pub(super) id: FieldId,
    pub(super) name: Option<Name>,
    pub(super) resource_type: Option<String>,
    #[serde(default)]
    pub(super) field_option: Value,
    #[serde(default)]
    pub(super) any_user_allowed_to_submit: Value,
    #[serde(default)]
    pub(super) default_value: Value,
    #[serde(default)]
    pub(super) should_persist_encrypted: Value,
    #[serde(default)]
    pub(super) should_persist_hashed: Value,
    #[serde(default)]
    pub(super) option_names_by_id: Value,
    #[serde(default, deserialize_with = "even_if_null")]
    pub(super) permissions: Option<Value>,
    #[serde(default)]
    pub(super) explicit_permissions: Value,
    #[serde(default)]
    pub(super) overlay_descriptor: Value,
}

/// Keeps a null apart from a key that is left out, which alone becomes `None`.
fn even_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

fn field_id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<FieldId, D::Error> {
    let value = Value::deserialize(deserializer)?;
    match whole_number(&value).map(u32::try_from) {
        Some(Ok(id)) => Ok(FieldId(id)),
        _ => Err(Error::custom(format!("{} is no field ID", quoted(&value)))),
    }
}

/// A whole number, whether or not it is in quotes.
pub(super) fn whole_number(value: &Value) -> Option<i64> {
    match value {
        Value::String(digits) => digits.trim().parse().ok(),
        _ => value.as_i64(),
    }
}

/// Whether `value` says nothing. An object says nothing if none of its keys does.
pub(super) fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => true,
        Value::Bool(true) | Value::Number(_) => false,
        Value::String(text) => text.is_empty(),
        Value::Array(items) => items.is_empty(),
        Value::Object(members) => members.values().all(is_empty),
    }
}

/// The start of `value` as JSON, for a message.
pub(super) fn quoted(value: &Value) -> String {
    const MOST_CHARACTERS: usize = 60;

    let text = value.to_string();
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

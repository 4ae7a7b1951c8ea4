//! What an active link does when it runs.

use serde::{Deserialize, Serialize};

use crate::model::ids::FieldId;
use crate::model::name::Name;

/// A field that an action reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a source such as {\"form\": \"Ticket\", \"field\": 8}"
)]
pub(crate) struct FieldRef {
    /// `None` is the link's own form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) form: Option<Name>,
    pub(crate) field: FieldId,
}

/// One assignment of a Set Fields action.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an assignment such as {\"target\": 8, \"sources\": []}"
)]
pub(crate) struct SetField {
    /// The field that is set, on the link's own form.
    pub(crate) target: FieldId,
    /// The fields that the value is made from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) sources: Vec<FieldRef>,
}

impl SetField {
    /// Whether the assignment sets or reads `field` of `form`, which is the link's own form.
    pub(super) fn touches(&self, form: &str, field: FieldId) -> bool {
        if self.target == field {
            return true;
        }
        self.sources.iter().any(|source| {
            source.field == field && source.form.as_ref().is_none_or(|name| name == form)
        })
    }
}

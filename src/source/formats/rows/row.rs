//! The needed values of one row, looked up by field ID.

use std::borrow::Cow;

use super::numbers::integer;
use super::table_kind::DataColumn;
use crate::model::{FieldId, Name};

/// One value of a row.
pub(super) struct DataCell<'a> {
    pub(super) column: &'a DataColumn,
    pub(super) value: Cow<'a, str>,
}

/// One row, cut down to the columns that are needed.
pub(super) struct DataRow<'a> {
    pub(super) cells: Vec<DataCell<'a>>,
    pub(super) line: Option<usize>,
    /// The line that names the table's columns.
    pub(super) header_line: Option<usize>,
}

impl DataRow<'_> {
    /// The trimmed value. It is empty where the column is absent or the value is null. Of two columns
    /// for one field, the last that is filled counts: the real Parent Group follows its twin.
    pub(super) fn text(&self, field: FieldId) -> &str {
        let cells = self
            .cells
            .iter()
            .filter(|cell| cell.column.id == Some(field));
        let mut values = cells.map(|cell| cell.value.trim());
        values.rfind(|value| !value.is_empty()).unwrap_or_default()
    }

    pub(super) fn has_column(&self, field: FieldId) -> bool {
        self.cells.iter().any(|cell| cell.column.id == Some(field))
    }

    pub(super) fn optional(&self, field: FieldId) -> Option<Name> {
        match self.text(field) {
            "" => None,
            text => Some(text.into()),
        }
    }

    /// `label` names the field in an error.
    pub(super) fn required(&self, field: FieldId, label: &str) -> Result<Name, String> {
        self.optional(field)
            .ok_or_else(|| format!("the {label} is empty"))
    }

    /// A required number that must fit the type of ID. `label` names the field in an error.
    pub(super) fn id<T: TryFrom<i64>>(&self, field: FieldId, label: &str) -> Result<T, String> {
        let text = self.required(field, label)?;
        let id = integer(&text)?.and_then(|number| T::try_from(number).ok());
        id.ok_or_else(|| format!("\"{text}\" is no {label}"))
    }
}

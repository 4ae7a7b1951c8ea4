//! Where a field gets its value from: a table's form, a column's field, a default, or workflow.

use super::codes;
use crate::model::{FieldId, Name};
use crate::source::document::{FieldEntry, ParentEntry, Scalar, is_chosen_at_run_time};

/// The server and the form that a table shows, as an export names them. Empty if it does not.
pub(crate) struct TableCodes {
    pub(crate) server: Name,
    pub(crate) form: Name,
}

impl TableCodes {
    /// Fills in the source of `table`, which is on `own_form`. What is chosen at run time is
    /// left unknown.
    pub(crate) fn apply_to(self, table: &mut FieldEntry, own_form: &str) {
        let Self { server, form } = self;
        if is_chosen_at_run_time(&server) {
            return;
        }
        if !means_this_one(&server) {
            table.source_server = Some(server.as_str().into());
        }

        if form.is_empty() || is_chosen_at_run_time(&form) {
            return;
        }
        table.source_form = Some(if means_this_one(&form) {
            own_form.into()
        } else {
            form
        });
    }
}

/// The table that a column is in and the field that it shows, as an export numbers them.
pub(crate) struct ColumnCodes {
    pub(crate) table: Option<u32>,
    pub(crate) field: Option<u32>,
    /// 0 if the field is on the table's source form. Any other code means the column's own form.
    pub(crate) source: Option<u32>,
}

impl ColumnCodes {
    pub(crate) fn apply_to(self, column: &mut FieldEntry) {
        let Self {
            table,
            field,
            source,
        } = self;
        column.parent = table.and_then(codes::field_id).map(ParentEntry::Always);
        column.source_field = field.and_then(codes::field_id);
        column.local = source.is_some_and(|code| code != 0);
    }
}

/// Sets the default from an export's text. Of a password, only that it has one is kept.
pub(crate) fn set_default(field: &mut FieldEntry, text: &str) {
    let default = if field.id == FieldId::PASSWORD && !text.is_empty() {
        "(set)".into()
    } else if !text.contains(['$', '\x01']) {
        text.into()
    } else {
        // Exports write a keyword as its number, and a line break as byte 1.
        text.replace("$-1$", "$USER$").replace('\x01', "\n").into()
    };
    field.default = Some(Scalar(default));
}

/// Exports write a line break as byte 1. Where they also break the line there, it is one break.
pub(crate) fn with_line_breaks(text: &str) -> Name {
    if !text.contains('\x01') {
        return text.into();
    }
    text.replace("\n\x01", "\n").replace('\x01', "\n").into()
}

/// The form that a Set Fields action reads from, or `None` for the link's own. A form on another
/// server gets a name that no loaded form has.
pub(crate) fn set_fields_form(server: &str, form: &str) -> Option<Name> {
    if means_this_one(form) {
        None
    } else if means_this_one(server) {
        Some(form.into())
    } else {
        Some(format!("{form} on server {server}").into())
    }
}

/// Whether a name stands for the current server or the current form.
pub(crate) fn means_this_one(server_or_form: &str) -> bool {
    matches!(server_or_form, "" | "@" | "*")
}

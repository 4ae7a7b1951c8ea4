//! Reading the views, fields and grants of forms, which are spread over several metadata tables.

use super::error::ServerError;
use super::form_list::ListedForm;
use super::form_rows::FormRows;
use super::metadata::{self, MetadataColumn, MetadataRow, ObjectId, optional, required};
use super::reader::ServerReader;
use crate::source::document::FormEntry;
use crate::support::Map;

/// A metadata table whose rows are each about one form.
struct FormTable {
    name: &'static str,
    /// The columns beside [`COMMON_COLUMNS`].
    columns: &'static [MetadataColumn],
    add_row: fn(&mut FormRows, &MetadataRow) -> Result<(), ServerError>,
}

const COMMON_COLUMNS: &[MetadataColumn] = &[required("schemaId"), optional("overlayGroup")];

const TABLES: &[FormTable] = &[
    FormTable {
        name: "schema_group_ids",
        columns: &[
            required("groupId"),
            required("permission"),
            optional("overlayExtended"),
        ],
        add_row: FormRows::add_permission,
    },
    FormTable {
        name: "subadmin_group",
        columns: &[required("groupId"), optional("overlayExtended")],
        add_row: FormRows::add_subadministrator,
    },
    FormTable {
        name: "vui",
        columns: &[required("vuiId"), required("vuiName")],
        add_row: FormRows::add_view,
    },
    FormTable {
        name: "field",
        columns: &[
            required("fieldId"),
            required("fieldName"),
            required("datatype"),
            required("fOption").or("option"),
            required("createMode"),
        ],
        add_row: FormRows::add_field,
    },
    FormTable {
        name: "field_permissions",
        columns: &[
            required("fieldId"),
            required("groupId"),
            required("permission"),
            optional("overlayExtended"),
        ],
        add_row: FormRows::add_field_permission,
    },
    FormTable {
        name: "field_table",
        columns: &[
            required("fieldId"),
            required("tfSchema"),
            required("tfServer"),
        ],
        add_row: FormRows::add_table,
    },
    FormTable {
        name: "field_column",
        columns: &[
            required("fieldId"),
            required("parent"),
            required("dataField"),
            required("dataSource"),
        ],
        add_row: FormRows::add_column,
    },
    FormTable {
        name: "field_dispprop",
        columns: &[
            required("fieldId"),
            required("vuiId"),
            required("propShort"),
            required("propLong"),
        ],
        add_row: FormRows::add_placement,
    },
];

/// The steps of progress that reading the tables once makes.
pub(super) const STEPS: u64 = TABLES.len() as u64;

/// Reads all of a server's forms, with each table in one go.
pub(super) fn read_all(
    reader: &ServerReader,
    forms: &[ListedForm],
) -> Result<Map<ObjectId, FormEntry>, ServerError> {
    let forms: Vec<&ListedForm> = forms.iter().collect();
    let mut rows = no_rows_for(&forms);
    read_tables(reader, None, &mut rows)?;
    into_entries(&forms, rows)
}

/// Reads a few forms, by asking each table for the rows of one form at a time.
pub(super) fn read_each(
    reader: &ServerReader,
    forms: &[&ListedForm],
) -> Result<Map<ObjectId, FormEntry>, ServerError> {
    let mut rows = no_rows_for(forms);
    for form in forms {
        read_tables(reader, Some(form.id), &mut rows)?;
    }
    into_entries(forms, rows)
}

fn no_rows_for(forms: &[&ListedForm]) -> Map<ObjectId, FormRows> {
    forms
        .iter()
        .map(|form| (form.id, FormRows::default()))
        .collect()
}

/// Rows about a form that is not among `forms` are passed over.
fn read_tables(
    reader: &ServerReader,
    of_form: Option<ObjectId>,
    forms: &mut Map<ObjectId, FormRows>,
) -> Result<(), ServerError> {
    for table in TABLES {
        let columns = [COMMON_COLUMNS, table.columns].concat();
        metadata::for_each_row(reader, table.name, &columns, of_form, |row| {
            match forms.get_mut(&row.object_id("schemaId")?) {
                Some(form) => (table.add_row)(form, row),
                None => Ok(()),
            }
        })?;
        reader.progress.advance(1)?;
    }
    Ok(())
}

fn into_entries(
    forms: &[&ListedForm],
    mut rows: Map<ObjectId, FormRows>,
) -> Result<Map<ObjectId, FormEntry>, ServerError> {
    let mut entries = Map::default();
    for form in forms {
        let own_rows = rows.remove(&form.id).unwrap_or_default();
        entries.insert(form.id, own_rows.into_entry(form)?);
    }
    Ok(entries)
}

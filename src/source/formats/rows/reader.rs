//! Reading the rows of one table into a parsed source.

use std::borrow::Cow;

use super::row::{DataCell, DataRow};
use super::table_kind::{self, DataColumn, TableKind};
use super::{access_control, field_ids as id};
use crate::model::{FieldId, Name};
use crate::source::document::ParsedSource;

/// A column that answers rest on, but that a table can do without.
struct OptionalColumn {
    kind: TableKind,
    field: FieldId,
    /// Says what is assumed in its place.
    warning: &'static str,
}

const OPTIONAL_COLUMNS: [OptionalColumn; 3] = [
    OptionalColumn {
        kind: TableKind::Users,
        field: id::LICENSE,
        warning: "there is no License Type column (field 109), \
                  so every user is taken to have a Read licence",
    },
    OptionalColumn {
        kind: TableKind::Users,
        field: id::STATUS,
        warning: "there is no Status column (field 7), so no user is taken to be disabled",
    },
    OptionalColumn {
        kind: TableKind::Groups,
        field: id::GROUP_TYPE,
        warning: "there is no Group Type column (field 107), \
                  so no group is taken to be a View group",
    },
];

/// Reads the rows of one table. It never looks at a column that it does not need.
pub(crate) struct RowReader {
    kind: TableKind,
    form: Name,
    needed: Vec<NeededColumn>,
    /// The fields of the needed columns.
    fields: Vec<FieldId>,
}

struct NeededColumn {
    /// Where the column is among all of the table's.
    position: usize,
    column: DataColumn,
}

impl RowReader {
    /// A reader for rows of `form` that have these `columns`. Warnings about absent columns point
    /// to `line`.
    pub(crate) fn new(
        form: &str,
        columns: &[DataColumn],
        line: Option<usize>,
        parsed: &mut ParsedSource,
    ) -> Result<Self, String> {
        let kind = TableKind::of(columns);
        if kind == TableKind::Users && !table_kind::has(columns, id::GROUP_LIST) {
            return Err("these are users, but without the Group List column (field 104)".into());
        }
        for optional in OPTIONAL_COLUMNS {
            if optional.kind == kind && !table_kind::has(columns, optional.field) {
                parsed.warn(line, optional.warning);
            }
        }

        let mut needed = Vec::new();
        for (position, column) in columns.iter().enumerate() {
            let is_needed = match column.id {
                Some(field) => kind.needs(field),
                // An unknown header over roles may be the name of a custom state.
                None => kind == TableKind::Roles,
            };
            if is_needed {
                let column = column.clone();
                needed.push(NeededColumn { position, column });
            }
        }

        Ok(Self {
            kind,
            form: form.into(),
            fields: needed
                .iter()
                .filter_map(|needed| needed.column.id)
                .collect(),
            needed,
        })
    }

    /// A reader that takes nothing from any row.
    pub(crate) fn ignoring_all() -> Self {
        Self {
            kind: TableKind::Requests,
            form: Name::default(),
            needed: Vec::new(),
            fields: Vec::new(),
        }
    }

    /// How many values a row must have for every known column that is needed to be among them.
    pub(crate) fn needed_width(&self) -> usize {
        let last_known = self
            .needed
            .iter()
            .rfind(|needed| needed.column.id.is_some());
        last_known.map_or(0, |needed| needed.position + 1)
    }

    /// Reads the row on `line`. `value_at` gives its value in the column at some position.
    pub(crate) fn read_row<'v>(
        &self,
        line: Option<usize>,
        parsed: &mut ParsedSource,
        value_at: impl Fn(usize) -> Cow<'v, str>,
    ) -> Result<(), String> {
        let cells = self.needed.iter().map(|needed| DataCell {
            column: &needed.column,
            value: value_at(needed.position),
        });
        let row = DataRow {
            cells: cells.collect(),
            line,
        };

        match self.kind {
            TableKind::Users => access_control::read_user(&row, parsed),
            TableKind::Groups => access_control::read_group(&row, parsed),
            TableKind::Roles => access_control::read_role(&row, parsed),
            TableKind::States => access_control::read_state(&row, parsed),
            TableKind::Requests => {
                // A row without a Request ID is no request.
                if !row.text(FieldId::REQUEST_ID).is_empty() {
                    let values = row.cells.iter().map(|cell| cell.value.trim());
                    parsed.add_request(&self.form, &self.fields, values);
                }
                Ok(())
            }
        }
    }
}

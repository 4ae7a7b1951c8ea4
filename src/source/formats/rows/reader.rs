//! Reading the rows of one table into a parsed source.

use std::borrow::Cow;

use super::cells::without_ellipsis;
use super::numbers::refuse_shortened;
use super::row::{DataCell, DataRow};
use super::table_kind::{self, DataColumn, TableKind};
use super::{access_control, field_ids as id, lacking};
use crate::model::{FieldId, Gap, GapTopic, Name};
use crate::source::document::{Format, ParsedSource};

/// Reads the rows of one table. It never looks at a column that it does not need.
pub(crate) struct RowReader {
    kind: TableKind,
    form: Name,
    needed: Vec<NeededColumn>,
    /// The fields of the needed columns.
    fields: Vec<FieldId>,
    header_line: Option<usize>,
}

struct NeededColumn {
    /// Where the column is among all of the table's.
    position: usize,
    column: DataColumn,
}

impl RowReader {
    /// A reader for rows of `form` that have these `columns`. Notes about absent columns point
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
        // A CSV is read as requests only once its form is known.
        if kind == TableKind::Requests
            && parsed.origin.format != Some(Format::Csv)
            && let Some(text) = lacking::of_near_miss(form, columns)
        {
            parsed.note_missing(line, text);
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
            header_line: line,
        })
    }

    /// A reader that takes nothing from any row.
    pub(crate) fn ignoring_all() -> Self {
        Self {
            kind: TableKind::Requests,
            form: Name::default(),
            needed: Vec::new(),
            fields: Vec::new(),
            header_line: None,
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
            header_line: self.header_line,
        };

        match self.kind {
            TableKind::Users => access_control::read_user(&row, parsed),
            TableKind::Groups => access_control::read_group(&row, parsed),
            TableKind::Roles => access_control::read_role(&row, parsed),
            TableKind::States => access_control::read_state(&row, parsed),
            TableKind::Requests => self.read_request(&row, parsed),
        }
    }

    fn read_request(&self, row: &DataRow, parsed: &mut ParsedSource) -> Result<(), String> {
        // A row without a Request ID is no request.
        let request_id = row.text(FieldId::REQUEST_ID);
        if request_id.is_empty() {
            if parsed.origin.format == Some(Format::Csv) {
                parsed.warn(row.line, "this row has no Request ID, and is left out");
            }
            return Ok(());
        }
        refuse_shortened(request_id)?;

        for &field in self.fields.iter().filter(|field| field.drives_a_group()) {
            let value = row.text(field);
            refuse_shortened(value)?;

            // Only a report cuts values off, and only a CSV's form is known to be loaded.
            if parsed.origin.format == Some(Format::Csv) && without_ellipsis(value).is_some() {
                let text = format!(
                    "field {field} is cut off in some requests of {}, so it may name more",
                    self.form
                );
                let gap = Gap::new(GapTopic::RequestFields, text).on_forms([self.form.clone()]);
                parsed.lack(row.line, gap);
            }
        }

        let values = row.cells.iter().map(|cell| cell.value.trim());
        parsed.add_request(&self.form, &self.fields, self.header_line, values);
        Ok(())
    }
}

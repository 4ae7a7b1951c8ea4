//! Gathering the metadata rows about one form, and making one entry of them.

use indexmap::IndexMap;

use super::codes;
use super::error::ServerError;
use super::form_list::ListedForm;
use super::layers::{LayeredList, LayeredValue};
use super::metadata::MetadataRow;
use crate::model::{FieldId, FieldKind, FieldMode, Grant, Name, Visibility};
use crate::source::document::{FieldEntry, FormEntry, Layer, Pairs, Reference, origin_name};
use crate::source::formats::export;
use crate::source::formats::export::fields::{ColumnCodes, TableCodes};
use crate::source::formats::export::properties::Properties;
use crate::source::formats::export::views::{ExportedView, FormViews, Placement, ViewId};
use crate::support::text;

/// What the tables have said about one form.
#[derive(Default)]
pub(super) struct FormRows {
    permissions: LayeredList<(Reference, Visibility)>,
    subadministrators: LayeredList<Reference>,
    views: Vec<ExportedView>,
    fields: IndexMap<FieldId, FieldRows>,
}

/// What the tables have said about one field.
#[derive(Default)]
struct FieldRows {
    entry: LayeredValue<FieldEntry>,
    permissions: LayeredList<(Reference, Grant)>,
    table: LayeredValue<TableCodes>,
    column: LayeredValue<ColumnCodes>,
    origin_placements: Vec<Placement>,
    overlay_placements: Vec<Placement>,
    has_damaged_properties: bool,
}

impl FormRows {
    fn field_of(&mut self, row: &MetadataRow) -> Result<&mut FieldRows, ServerError> {
        let id = FieldId(row.required_number("fieldId")?);
        Ok(self.fields.entry(id).or_default())
    }

    pub(super) fn add_permission(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let permission = row.permission(export::codes::visibility)?;
        self.permissions.add(row, permission)
    }

    pub(super) fn add_subadministrator(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        self.subadministrators.add(row, Some(row.grantee()?))
    }

    pub(super) fn add_view(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let id = row.required_number("vuiId")?;
        let name = row.text("vuiName").into();
        self.views.push(ExportedView::new(id, Some(name)));
        Ok(())
    }

    pub(super) fn add_field(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let id = FieldId(row.required_number("fieldId")?);
        let datatype = row.required_code("datatype", codes::DATA_TYPES)?;
        let option = row.code("fOption", codes::OPTIONS)?;
        let create_mode = row.code("createMode", codes::CREATE_MODES)?;

        let mut entry = FieldEntry::new(id, origin_name(row.text("fieldName")).into());
        entry.kind = export::codes::field_kind(datatype);
        entry.mode = option.and_then(export::codes::field_mode);
        entry.any_user_submit = create_mode == Some(export::codes::OPEN_AT_CREATE);
        // Defaults are not read from a server. Only on a required field does one change an answer.
        entry.default_unknown = entry.mode == Some(FieldMode::Required);
        self.field_of(row)?.entry.set(row, entry)
    }

    pub(super) fn add_field_permission(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let field = self.field_of(row)?;
        let permission = row.permission(export::codes::grant)?;
        field.permissions.add(row, permission)
    }

    pub(super) fn add_table(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let table = TableCodes {
            server: row.text("tfServer").into(),
            form: row.text("tfSchema").into(),
        };
        self.field_of(row)?.table.set(row, table)
    }

    pub(super) fn add_column(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let column = ColumnCodes {
            table: row.number("parent")?,
            field: row.number("dataField")?,
            source: row.code("dataSource", codes::COLUMN_SOURCES)?,
        };
        self.field_of(row)?.column.set(row, column)
    }

    pub(super) fn add_placement(&mut self, row: &MetadataRow) -> Result<(), ServerError> {
        let view = row.number("vuiId")?;
        // A row without a field describes the view itself.
        if row.number("fieldId")?.is_none() {
            return Ok(());
        }
        let Some(view) = view else {
            return Ok(());
        };

        let display = row.display_properties();
        let placement = Placement::new(ViewId(view), display.value);
        let field = self.field_of(row)?;
        field.has_damaged_properties |= display.error.is_some();
        if row.is_overlay()? {
            field.overlay_placements.push(placement);
        } else {
            field.origin_placements.push(placement);
        }
        Ok(())
    }

    /// The form as the server runs it, with its overlays folded in.
    pub(super) fn into_entry(self, listed: &ListedForm) -> Result<FormEntry, ServerError> {
        let Self {
            permissions,
            subadministrators,
            views,
            fields,
        } = self;
        let name = &listed.name;
        let overlay = listed.is_overlaid.then_some(&listed.properties);
        let permissions = permissions.into_effective(overlay);
        let views = FormViews::new(views, Some(&listed.default_view));

        let mut doubts = DoubtfulNames::default();
        if permissions.is_guess {
            doubts.with_guessed_grants.push(name.clone());
        }
        if listed.has_damaged_properties {
            doubts.with_damaged_properties.push(name.clone());
        }

        let mut form = export::objects::new_form(name.clone(), &listed.properties, None);
        form.layer = Layer::Plain;
        form.form_type = listed.form_type;
        form.permissions = Pairs(permissions.entries);
        form.subadministrators = subadministrators.into_effective(overlay).entries;
        form.views = views.names();
        for field in fields.into_values() {
            form.fields
                .extend(field.into_entry(name, &views, &mut doubts));
        }
        doubts.add_to(&mut form);

        if form.fields.is_empty() {
            let cause = format!("the form {name} comes without fields");
            return Err(ServerError::Partial(cause));
        }
        Ok(form)
    }
}

impl FieldRows {
    /// `None` for a field that other tables mention but the table of fields does not have.
    fn into_entry(
        self,
        form: &str,
        views: &FormViews,
        doubts: &mut DoubtfulNames,
    ) -> Option<FieldEntry> {
        let Self {
            entry,
            permissions,
            table,
            column,
            origin_placements,
            overlay_placements,
            has_damaged_properties,
        } = self;

        // A field's object properties are not read, so its overlay has no masks.
        let overlay = entry.has_both().then(Properties::default);
        let permissions = permissions.into_effective(overlay.as_ref());
        let mut field = entry.into_effective()?;
        field.permissions = Pairs(permissions.entries);

        // The overlay's placements come last, and so they win.
        views.place(
            &mut field,
            &[origin_placements, overlay_placements].concat(),
        );
        if field.kind == FieldKind::Table
            && let Some(table) = table.into_effective()
        {
            table.apply_to(&mut field, form);
        }
        if field.kind == FieldKind::Column
            && let Some(column) = column.into_effective()
        {
            column.apply_to(&mut field);
        }

        if permissions.is_guess {
            doubts.with_guessed_grants.push(field.name.clone());
        }
        if has_damaged_properties {
            doubts.with_damaged_properties.push(field.name.clone());
        }
        Some(field)
    }
}

/// The names of a form and of its fields, where something about them is not known for sure.
#[derive(Default)]
struct DoubtfulNames {
    with_guessed_grants: Vec<Name>,
    with_damaged_properties: Vec<Name>,
}

impl DoubtfulNames {
    fn add_to(self, form: &mut FormEntry) {
        if !self.with_guessed_grants.is_empty() {
            let names = text::some(&self.with_guessed_grants, 3);
            form.add_doubt(format!(
                "on {}, the overlay of {names} has no grants of its own \
                 and is taken to inherit its origin's",
                form.name
            ));
        }
        if !self.with_damaged_properties.is_empty() {
            let names = text::some(&self.with_damaged_properties, 3);
            form.add_doubt(format!(
                "on {}, the properties of {names} could not be read",
                form.name
            ));
        }
    }
}

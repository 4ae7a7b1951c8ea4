//! The list of forms, and each form's fields and grants.

use super::ServerError;
use super::codes::{self, Grants, Layers};
use super::entries::{ObjectId, Reader, Row, Wanted};
use crate::model::{FieldId, FieldKind, FormType, Grant, Name, Visibility};
use crate::source::document::{FieldEntry, FormEntry, Pairs, Reference};
use crate::source::document::{Layer, origin_name};
use crate::source::export::fields::{ColumnCodes, TableCodes};
use crate::source::export::properties::{Properties, tag};
use crate::source::export::views::{ExportedView, FormViews, Placement, ViewId};
use crate::source::export::{codes as export, objects};
use crate::support::{Map, text};

/// The requests that one round of [`details`] makes, for the progress bar.
pub(super) const TABLES: u64 = 8;

/// A form as the list has it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ListedForm {
    pub(super) id: ObjectId,
    pub(super) name: Name,
    form_type: FormType,
    default_view: Name,
    properties: Properties,
    is_damaged: bool,
    is_overlaid: bool,
}

pub(super) fn list(reader: &Reader) -> Result<Vec<ListedForm>, ServerError> {
    let wanted = [
        "Schema ID",
        "name",
        "schemaType",
        "?objProp",
        "?smObjProp",
        "?defaultVui",
        "?resolvedName",
        "?resolvedSchemaId",
        "?overlayGroup",
    ];
    let (mut order, mut layers) = (Vec::new(), Map::<ObjectId, Layers<ListedForm>>::default());
    reader.metadata("arschema", &wanted, None, |row| {
        let Some(form_type) = row
            .code("schemaType", codes::FORM_TYPES)?
            .and_then(export::form_type)
        else {
            return Ok(());
        };
        let resolved = |resolved, own| {
            if row.text(resolved).is_empty() {
                own
            } else {
                resolved
            }
        };
        let (id, name) = (
            row.object(resolved("resolvedSchemaId", "Schema ID"))?,
            row.text(resolved("resolvedName", "name")),
        );
        let (properties, is_damaged) = row.object_properties();
        let is_overlay = row.is_overlay()? || row.text("name").ends_with("__o");
        let default_view = row.text("defaultVui").into();
        let listed = ListedForm {
            id,
            name: origin_name(name).into(),
            form_type,
            default_view,
            properties,
            is_damaged,
            is_overlaid: false,
        };
        let both = layers
            .entry(id)
            .or_insert_with(|| (order.push(id), Layers::default()).1);
        *if is_overlay {
            &mut both.overlay
        } else {
            &mut both.origin
        } = Some(listed);
        Ok(())
    })?;
    let merged = |both: Layers<ListedForm>| match (both.origin, both.overlay) {
        (Some(origin), Some(mut overlay)) => {
            if let Some(owner) = origin.properties.get(tag::APPLICATION) {
                overlay.properties.push(tag::APPLICATION, owner.clone());
            }
            Some(ListedForm {
                is_overlaid: true,
                ..overlay
            })
        }
        (origin, overlay) => origin.or(overlay),
    };
    let forms: Vec<_> = order
        .iter()
        .filter_map(|id| merged(layers.remove(id)?))
        .collect();
    if forms.is_empty() {
        Err(ServerError::Partial("the server lists no forms".to_owned()))
    } else {
        Ok(forms)
    }
}

#[derive(Default)]
struct FieldRows {
    entry: Layers<FieldEntry>,
    grants: Grants<(Reference, Grant)>,
    table: Layers<(String, String)>,
    column: Layers<[Option<u32>; 3]>,
    /// An overlay's placement comes after its origin's, and so wins.
    placements: [Vec<Placement>; 2],
    is_damaged: bool,
}

#[derive(Default)]
struct FormRows {
    grants: Grants<(Reference, Visibility)>,
    subadministrators: Grants<Reference>,
    views: Vec<ExportedView>,
    order: Vec<FieldId>,
    fields: Map<FieldId, FieldRows>,
}

impl FormRows {
    fn field(&mut self, row: &Row) -> Result<&mut FieldRows, ServerError> {
        Ok(self
            .fields
            .entry(FieldId(row.number("fieldId")?))
            .or_default())
    }
}

/// Reads `forms` one by one, or with `is_whole_server` each table in one go.
pub(super) fn details(
    reader: &Reader,
    forms: &[&ListedForm],
    is_whole_server: bool,
) -> Result<Vec<FormEntry>, ServerError> {
    let mut rows: Map<ObjectId, FormRows> = forms
        .iter()
        .map(|form| (form.id, FormRows::default()))
        .collect();
    let filters: Vec<_> = if is_whole_server {
        vec![None]
    } else {
        forms.iter().map(|form| Some(form.id)).collect()
    };
    for filter in filters {
        read_tables(reader, filter, &mut rows)?;
    }
    forms
        .iter()
        .map(|form| assemble(form, rows.remove(&form.id).unwrap_or_default()))
        .collect()
}

fn read_tables(
    reader: &Reader,
    filter: Option<ObjectId>,
    forms: &mut Map<ObjectId, FormRows>,
) -> Result<(), ServerError> {
    let mut read =
        |table: &str,
         own: &[Wanted],
         take: &dyn Fn(&Row, &mut FormRows) -> Result<(), ServerError>| {
            let wanted = [&["schemaId", "?overlayGroup"], own].concat();
            reader.metadata(table, &wanted, filter, |row| {
                forms
                    .get_mut(&row.object("schemaId")?)
                    .map_or(Ok(()), |form| take(&row, form))
            })?;
            Ok::<_, ServerError>(reader.progress.advance(1)?)
        };
    read(
        "schema_group_ids",
        &["groupId", "permission", "?overlayExtended"],
        &|row, form| {
            form.grants.add(
                row,
                Some(row.grantee()?).zip(row.level(export::visibility)?),
            )
        },
    )?;
    read(
        "subadmin_group",
        &["groupId", "?overlayExtended"],
        &|row, form| form.subadministrators.add(row, Some(row.grantee()?)),
    )?;
    read("vui", &["vuiId", "vuiName"], &|row, form| {
        form.views.push(ExportedView::new(
            row.number("vuiId")?,
            Some(row.text("vuiName").into()),
        ));
        Ok(())
    })?;
    read(
        "field",
        &[
            "fieldId",
            "fieldName",
            "datatype",
            "fOption|option",
            "createMode",
        ],
        &|row, form| {
            let mut entry = FieldEntry::new(
                FieldId(row.number("fieldId")?),
                origin_name(row.text("fieldName")).into(),
            );
            entry.kind = export::field_kind(
                row.code("datatype", codes::DATA_TYPES)?
                    .ok_or_else(|| row.odd("datatype"))?,
            );
            entry.mode = row
                .code("fOption", codes::OPTIONS)?
                .and_then(export::field_mode);
            entry.any_user_submit = row.code("createMode", codes::CREATE_MODES)? == Some(1);
            entry.default_unknown = entry.mode == Some(crate::model::FieldMode::Required);
            form.order.push(entry.id);
            form.field(row)?.entry.put(row, entry)
        },
    )?;
    read(
        "field_permissions",
        &["fieldId", "groupId", "permission", "?overlayExtended"],
        &|row, form| {
            form.field(row)?
                .grants
                .add(row, Some(row.grantee()?).zip(row.level(export::grant)?))
        },
    )?;
    read(
        "field_table",
        &["fieldId", "tfSchema", "tfServer"],
        &|row, form| {
            form.field(row)?.table.put(
                row,
                (
                    row.text("tfServer").to_owned(),
                    row.text("tfSchema").to_owned(),
                ),
            )
        },
    )?;
    read(
        "field_column",
        &["fieldId", "parent", "dataField", "dataSource"],
        &|row, form| {
            let column = [
                row.code("parent", &[])?,
                row.code("dataField", &[])?,
                row.code("dataSource", codes::COLUMN_SOURCES)?,
            ];
            form.field(row)?.column.put(row, column)
        },
    )?;
    read(
        "field_dispprop",
        &["fieldId", "vuiId", "propShort", "propLong"],
        &|row, form| {
            // A row without a field describes the view itself.
            let (Some(view), Some(_)) = (row.code("vuiId", &[])?, row.code("fieldId", &[])?) else {
                return Ok(());
            };
            let (properties, is_damaged) =
                row.properties(["propShort", "propLong"], tag::OF_DISPLAY);
            let field = form.field(row)?;
            field.placements[usize::from(row.is_overlay()?)]
                .push(Placement::new(ViewId(view), &properties));
            field.is_damaged |= is_damaged;
            Ok(())
        },
    )
}

fn assemble(listed: &ListedForm, mut rows: FormRows) -> Result<FormEntry, ServerError> {
    let ListedForm {
        name,
        properties,
        is_overlaid,
        ..
    } = listed;
    let mut form = FormEntry {
        layer: Layer::Plain,
        form_type: listed.form_type,
        ..objects::new_form(name.clone(), properties, None)
    };
    let (permissions, is_guess) = rows.grants.effective(*is_overlaid, properties);
    form.permissions = Pairs(permissions);
    form.subadministrators = rows.subadministrators.effective(*is_overlaid, properties).0;
    let views = FormViews::new(rows.views, Some(&listed.default_view));
    form.views = views.names();
    let (mut guessed, mut damaged) = (
        Vec::from_iter(is_guess.then(|| name.clone())),
        Vec::from_iter(listed.is_damaged.then(|| name.clone())),
    );
    for field in rows.order.iter().filter_map(|id| rows.fields.remove(id)) {
        let (permissions, is_guess) = field
            .grants
            .effective(field.entry.has_both(), &Properties::default());
        let Some(mut entry) = field.entry.top() else {
            continue;
        };
        entry.permissions = Pairs(permissions);
        views.place(&mut entry, &field.placements.concat());
        match (entry.kind, field.table.top(), field.column.top()) {
            (FieldKind::Table, Some((server, source)), _) => TableCodes {
                server: server.into(),
                form: source.into(),
            }
            .apply_to(&mut entry, name),
            (FieldKind::Column, _, Some([table, source, code])) => ColumnCodes {
                table,
                field: source,
                source: code,
            }
            .apply_to(&mut entry),
            _ => {}
        }
        guessed.extend(is_guess.then(|| entry.name.clone()));
        damaged.extend(field.is_damaged.then(|| entry.name.clone()));
        form.fields.push(entry);
    }
    if !guessed.is_empty() {
        form.add_doubt(format!(
            "on {name}, the overlay of {} has no grants of its own and is taken to inherit its origin's",
            text::some(&guessed, 3)
        ));
    }
    if !damaged.is_empty() {
        form.add_doubt(format!(
            "on {name}, the properties of {} could not be read",
            text::some(&damaged, 3)
        ));
    }
    if form.fields.is_empty() {
        Err(ServerError::Partial(format!(
            "the form {name} comes without fields"
        )))
    } else {
        Ok(form)
    }
}

//! The list of a server's forms.

use indexmap::IndexMap;

use super::codes;
use super::error::ServerError;
use super::layers::LayeredValue;
use super::metadata::{self, MetadataColumn, MetadataRow, ObjectId, optional, required};
use super::reader::ServerReader;
use crate::model::{FormType, Name};
use crate::source::document::origin_name;
use crate::source::formats::export;
use crate::source::formats::export::properties::{Properties, tag};

const COLUMNS: &[MetadataColumn] = &[
    required("Schema ID"),
    required("name"),
    required("schemaType"),
    optional("objProp"),
    optional("smObjProp"),
    optional("defaultVui"),
    optional("resolvedName"),
    optional("resolvedSchemaId"),
    optional("overlayGroup"),
];

/// What the list says about a form. Its fields and grants are read only when they are needed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ListedForm {
    pub(super) id: ObjectId,
    pub(super) name: Name,
    pub(super) form_type: FormType,
    pub(super) default_view: Name,
    pub(super) properties: Properties,
    pub(super) has_damaged_properties: bool,
    /// The form has both an origin and an overlay, and all of the above is the overlay's.
    pub(super) is_overlaid: bool,
}

/// The forms in the server's order. There is at least one.
pub(super) fn read(reader: &ServerReader) -> Result<Vec<ListedForm>, ServerError> {
    let mut by_id: IndexMap<ObjectId, LayeredValue<ListedForm>> = IndexMap::new();
    metadata::for_each_row(reader, "arschema", COLUMNS, None, |row| {
        let Some(form) = listed_form(row)? else {
            return Ok(());
        };
        let layers = by_id.entry(form.id).or_default();
        if row.is_overlay()? || row.text("name").ends_with("__o") {
            layers.overlay = Some(form);
        } else {
            layers.origin = Some(form);
        }
        Ok(())
    })?;

    let forms: Vec<ListedForm> = by_id.into_values().filter_map(effective_form).collect();
    if forms.is_empty() {
        return Err(ServerError::Partial("the server lists no forms".to_owned()));
    }
    Ok(forms)
}

/// `None` for a placeholder, and for a form of a type that is not known.
fn listed_form(row: &MetadataRow) -> Result<Option<ListedForm>, ServerError> {
    let type_code = row.code("schemaType", codes::FORM_TYPES)?;
    let Some(form_type) = type_code.and_then(export::codes::form_type) else {
        return Ok(None);
    };

    // Where the resolved columns are filled in, they have the origin's ID and name.
    let id = match row.text("resolvedSchemaId") {
        "" => row.object_id("Schema ID")?,
        _ => row.object_id("resolvedSchemaId")?,
    };
    let name = match row.text("resolvedName") {
        "" => row.text("name"),
        resolved => resolved,
    };
    let properties = row.object_properties();

    Ok(Some(ListedForm {
        id,
        name: origin_name(name).into(),
        form_type,
        default_view: row.text("defaultVui").into(),
        properties: properties.value,
        has_damaged_properties: properties.error.is_some(),
        is_overlaid: false,
    }))
}

/// An overlay that names no application is in that of its origin.
fn effective_form(layers: LayeredValue<ListedForm>) -> Option<ListedForm> {
    let Some(mut overlay) = layers.overlay else {
        return layers.origin;
    };
    if let Some(origin) = layers.origin {
        overlay.is_overlaid = true;
        if let Some(application) = origin.properties.get(tag::APPLICATION) {
            overlay
                .properties
                .push(tag::APPLICATION, application.clone());
        }
    }
    Some(overlay)
}

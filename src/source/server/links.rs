//! A server's active links. Their actions are not read.

use super::error::ServerError;
use super::metadata::{self, MetadataRow, ObjectId, optional, required};
use super::objects::ObjectTable;
use super::reader::ServerReader;
use crate::model::FieldId;
use crate::source::document::{FieldIds, Layer, LinkEntry};
use crate::source::formats::export::{codes, objects};
use crate::support::Map;

const LINKS: ObjectTable = ObjectTable {
    name: "actlink",
    id: required("Active Link ID").or("actlinkId"),
    columns: &[
        required("enable"),
        optional("controlfieldId"),
        optional("fieldId").or("focusFieldId"),
    ],
};

const GRANTS: ObjectTable = ObjectTable {
    name: "actlink_group_ids",
    id: required("actlinkId"),
    columns: &[required("groupId")],
};

/// A link, and the forms that it is on. The entry itself names no forms yet, because only those
/// that have been fetched will count.
#[derive(Clone, PartialEq)]
pub(super) struct ServerLink {
    pub(super) entry: LinkEntry,
    pub(super) forms: Vec<ObjectId>,
}

/// What a link has beyond any other object.
struct LinkDetails {
    enabled: Option<bool>,
    /// The button and the field that it is attached to.
    fields: Vec<FieldId>,
}

pub(super) fn read(reader: &ServerReader) -> Result<Vec<ServerLink>, ServerError> {
    let listed = LINKS.read_objects(reader, |row| link_details(row).map(Some))?;
    let mut grants = GRANTS.read_grants(reader, |row| row.grantee().map(Some))?;
    let mut forms_by_link = read_forms_by_link(reader)?;

    let mut links = Vec::new();
    for link in listed {
        let entry = LinkEntry {
            permissions: grants.take(&link),
            enabled: link.details.enabled,
            field: FieldIds(link.details.fields),
            // Any overlay has been folded in already.
            layer: Layer::Plain,
            ..objects::new_link(link.name, &link.properties, None)
        };
        let forms = forms_by_link.remove(&link.id).unwrap_or_default();
        links.push(ServerLink { entry, forms });
    }
    Ok(links)
}

fn link_details(row: &MetadataRow) -> Result<LinkDetails, ServerError> {
    let enabled = row.switch("enable")?;
    let mut fields = Vec::new();
    for column in ["controlfieldId", "fieldId"] {
        fields.extend(row.number(column)?.and_then(codes::field_id));
    }
    Ok(LinkDetails { enabled, fields })
}

fn read_forms_by_link(reader: &ServerReader) -> Result<Map<ObjectId, Vec<ObjectId>>, ServerError> {
    let columns = [required("actlinkId"), required("schemaId")];

    let mut forms_by_link: Map<ObjectId, Vec<ObjectId>> = Map::default();
    metadata::for_each_row(reader, "actlink_mapping", &columns, None, |row| {
        let forms = forms_by_link
            .entry(row.object_id("actlinkId")?)
            .or_default();
        let form = row.object_id("schemaId")?;
        if !forms.contains(&form) {
            forms.push(form);
        }
        Ok(())
    })?;
    Ok(forms_by_link)
}

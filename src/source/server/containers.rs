//! A server's applications, guides and web services. Which links a guide calls is not read.

use super::codes;
use super::error::ServerError;
use super::metadata::{MetadataRow, required};
use super::objects::ObjectTable;
use super::reader::ServerReader;
use crate::source::document::{Document, Flaws, Layer, Pairs};
use crate::source::formats::export;
use crate::source::formats::export::codes::ContainerKind;
use crate::source::formats::export::objects::ExportedContainer;

const CONTAINERS: ObjectTable = ObjectTable {
    name: "arcontainer",
    id: required("Container ID"),
    columns: &[required("containerType")],
};

const GRANTS: ObjectTable = ObjectTable {
    name: "arctr_group_ids",
    id: required("containerId"),
    columns: &[required("groupId"), required("permission")],
};

/// A document that has only applications, guides and web services.
pub(super) fn read(reader: &ServerReader) -> Result<Document, ServerError> {
    let listed = CONTAINERS.read_objects(reader, container_kind)?;
    let mut grants = GRANTS.read_grants(reader, |row| row.permission(export::codes::visibility))?;

    let mut document = Document::new();
    for object in listed {
        let container = ExportedContainer {
            flaws: Flaws::default(),
            permissions: Pairs(grants.take(&object)),
            kind: object.details,
            name: object.name,
            properties: object.properties,
            members: Vec::new(),
            line: None,
        };
        container.add_to(&mut document);
    }

    // Any overlays have been folded in already.
    for application in &mut document.applications {
        application.layer = Layer::Plain;
    }
    for guide in &mut document.guides {
        guide.layer = Layer::Plain;
    }
    for service in &mut document.web_services {
        service.layer = Layer::Plain;
    }
    Ok(document)
}

fn container_kind(row: &MetadataRow) -> Result<Option<ContainerKind>, ServerError> {
    let code = row.code("containerType", codes::CONTAINER_TYPES)?;
    Ok(code.and_then(export::codes::container_kind))
}

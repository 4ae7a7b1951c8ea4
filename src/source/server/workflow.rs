//! Active links and containers. They are read whole, since not every database lets `q` filter them.

use super::ServerError;
use super::codes::{self, Grants, Layers};
use super::entries::{ObjectId, Reader, Row, Wanted};
use crate::source::document::{Document, LinkEntry, Pairs};
use crate::source::document::{Layer, origin_name};
use crate::source::export::{
    codes as export,
    objects::{self, ExportedContainer as Container},
    properties::Properties,
};
use crate::support::{Map, text};

/// A link, and the forms that it is on.
pub(super) type Link = (LinkEntry, Vec<ObjectId>);

/// Objects in the server's order, each with its layers.
struct Objects<T> {
    order: Vec<ObjectId>,
    layers: Map<ObjectId, Layers<T>>,
}

impl<T> Objects<T> {
    fn read(
        reader: &Reader,
        table: &str,
        own: &[Wanted],
        make: impl Fn(&Row) -> Result<Option<T>, ServerError>,
    ) -> Result<Self, ServerError> {
        let mut objects = Self {
            order: Vec::new(),
            layers: Map::default(),
        };
        let id_column = own[0].split('|').next().unwrap_or_default();
        reader.metadata(
            table,
            &[own, &["name", "?objProp", "?smObjProp", "?overlayGroup"]].concat(),
            None,
            |row| {
                let (id, Some(object)) = (row.object(id_column)?, make(&row)?) else {
                    return Ok(());
                };
                objects.order.push(id);
                objects.layers.entry(id).or_default().put(&row, object)
            },
        )?;
        reader.progress.advance(1)?;
        Ok(objects)
    }

    /// Each object once, with whether it is an overlay on an origin.
    fn into_tops(mut self) -> impl Iterator<Item = (ObjectId, bool, T)> {
        self.order.into_iter().filter_map(move |id| {
            let layers = self.layers.remove(&id)?;
            Some((id, layers.has_both(), layers.top()?))
        })
    }
}

fn grants<T>(
    reader: &Reader,
    table: &str,
    own: &[Wanted],
    entry: impl Fn(&Row) -> Result<Option<T>, ServerError>,
) -> Result<Map<ObjectId, Grants<T>>, ServerError> {
    let mut lists: Map<ObjectId, Grants<T>> = Map::default();
    let wanted = [own, &["?overlayGroup", "?overlayExtended"]].concat();
    reader.metadata(table, &wanted, None, |row| {
        lists
            .entry(row.object(own[0])?)
            .or_default()
            .add(&row, entry(&row)?)
    })?;
    reader.progress.advance(1)?;
    Ok(lists)
}

pub(super) fn links(reader: &Reader) -> Result<Vec<Link>, ServerError> {
    let links = Objects::read(
        reader,
        "actlink",
        &[
            "Active Link ID|actlinkId",
            "enable",
            "?controlfieldId",
            "?fieldId|focusFieldId",
        ],
        |row| {
            let (properties, _) = row.object_properties();
            let mut link =
                objects::new_link(origin_name(row.text("name")).into(), &properties, None);
            link.layer = Layer::Plain;
            link.enabled = row
                .code("enable", codes::SWITCH)?
                .map(|enabled| enabled != 0);
            for column in ["controlfieldId", "fieldId"] {
                link.field
                    .0
                    .extend(row.code(column, &[])?.and_then(export::field_id));
            }
            Ok(Some((link, properties)))
        },
    )?;
    let mut lists = grants(
        reader,
        "actlink_group_ids",
        &["actlinkId", "groupId"],
        |row| row.grantee().map(Some),
    )?;
    let mut forms: Map<ObjectId, Vec<ObjectId>> = Map::default();
    reader.metadata("actlink_mapping", &["actlinkId", "schemaId"], None, |row| {
        text::push_new(
            forms.entry(row.object("actlinkId")?).or_default(),
            row.object("schemaId")?,
        );
        Ok(())
    })?;
    let whole =
        |(id, is_overlaid, (link, properties)): (ObjectId, bool, (LinkEntry, Properties))| {
            let permissions = lists
                .remove(&id)
                .unwrap_or_default()
                .effective(is_overlaid, &properties)
                .0;
            (
                LinkEntry {
                    permissions,
                    ..link
                },
                forms.remove(&id).unwrap_or_default(),
            )
        };
    Ok(links.into_tops().map(whole).collect())
}

/// Applications and guides. The metadata does not say which links a guide calls.
pub(super) fn containers(reader: &Reader) -> Result<Document, ServerError> {
    let containers = Objects::read(
        reader,
        "arcontainer",
        &["Container ID", "containerType"],
        |row| {
            let kind = row
                .code("containerType", codes::CONTAINERS)?
                .and_then(export::container_kind);
            let (name, properties) = (
                origin_name(row.text("name")).into(),
                row.object_properties().0,
            );
            Ok(kind.map(|kind| Container {
                kind,
                name,
                permissions: Pairs::default(),
                properties,
                members: Vec::new(),
                line: None,
            }))
        },
    )?;
    let entry = |row: &Row| Ok(Some(row.grantee()?).zip(row.level(export::visibility)?));
    let mut lists = grants(
        reader,
        "arctr_group_ids",
        &["containerId", "groupId", "permission"],
        entry,
    )?;
    let mut document = Document::new();
    for (id, is_overlaid, container) in containers.into_tops() {
        let permissions = Pairs(
            lists
                .remove(&id)
                .unwrap_or_default()
                .effective(is_overlaid, &container.properties)
                .0,
        );
        Container {
            permissions,
            ..container
        }
        .add_to(&mut document);
    }
    document
        .applications
        .iter_mut()
        .for_each(|application| application.layer = Layer::Plain);
    document
        .guides
        .iter_mut()
        .for_each(|guide| guide.layer = Layer::Plain);
    Ok(document)
}

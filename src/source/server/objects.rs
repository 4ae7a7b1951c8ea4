//! What active links and containers have in common: a table of objects, and one of their grants.
//!
//! Both are read whole, since not every database lets a search filter them.

use indexmap::IndexMap;

use super::error::ServerError;
use super::layers::{LayeredList, LayeredValue};
use super::metadata::{self, MetadataColumn, MetadataRow, ObjectId, optional, required};
use super::reader::ServerReader;
use crate::model::Name;
use crate::source::document::origin_name;
use crate::source::formats::export::properties::Properties;
use crate::support::Map;

/// The columns that every table of objects has.
const OBJECT_COLUMNS: &[MetadataColumn] = &[
    required("name"),
    optional("objProp"),
    optional("smObjProp"),
    optional("overlayGroup"),
];

/// The columns that every table of grants has.
const GRANT_COLUMNS: &[MetadataColumn] = &[optional("overlayGroup"), optional("overlayExtended")];

/// A metadata table whose rows are each about one link or container.
pub(super) struct ObjectTable {
    pub(super) name: &'static str,
    /// The column with the ID of the link or container.
    pub(super) id: MetadataColumn,
    /// The columns that only this table has.
    pub(super) columns: &'static [MetadataColumn],
}

/// A link or a container as the server runs it. If it has an overlay, this is the overlay.
pub(super) struct ServerObject<T> {
    pub(super) id: ObjectId,
    pub(super) name: Name,
    pub(super) properties: Properties,
    /// What the table's own columns say.
    pub(super) details: T,
    /// The object has both an origin and an overlay.
    is_overlaid: bool,
}

impl ObjectTable {
    /// The objects in the server's order. A row for which `details_of` gives `None` is left out.
    pub(super) fn read_objects<T>(
        &self,
        reader: &ServerReader,
        details_of: fn(&MetadataRow) -> Result<Option<T>, ServerError>,
    ) -> Result<Vec<ServerObject<T>>, ServerError> {
        let mut by_id: IndexMap<ObjectId, LayeredValue<ServerObject<T>>> = IndexMap::new();
        self.for_each_row(reader, OBJECT_COLUMNS, |id, row| {
            let Some(details) = details_of(row)? else {
                return Ok(());
            };
            let object = ServerObject {
                id,
                name: origin_name(row.text("name")).into(),
                properties: row.object_properties().value,
                details,
                is_overlaid: false,
            };
            by_id.entry(id).or_default().set(row, object)
        })?;

        let mut objects = Vec::new();
        for layers in by_id.into_values() {
            let is_overlaid = layers.has_both();
            if let Some(mut object) = layers.into_effective() {
                object.is_overlaid = is_overlaid;
                objects.push(object);
            }
        }
        Ok(objects)
    }

    /// The permission list of each object. `entry_of` gives `None` for a row that grants nothing.
    pub(super) fn read_grants<T>(
        &self,
        reader: &ServerReader,
        entry_of: fn(&MetadataRow) -> Result<Option<T>, ServerError>,
    ) -> Result<GrantsByObject<T>, ServerError> {
        let mut lists: Map<ObjectId, LayeredList<T>> = Map::default();
        self.for_each_row(reader, GRANT_COLUMNS, |id, row| {
            lists.entry(id).or_default().add(row, entry_of(row)?)
        })?;
        Ok(GrantsByObject(lists))
    }

    fn for_each_row(
        &self,
        reader: &ServerReader,
        common_columns: &[MetadataColumn],
        mut take: impl FnMut(ObjectId, &MetadataRow) -> Result<(), ServerError>,
    ) -> Result<(), ServerError> {
        let columns = [&[self.id], self.columns, common_columns].concat();
        metadata::for_each_row(reader, self.name, &columns, None, |row| {
            take(row.object_id(self.id.name)?, row)
        })?;
        reader.progress.advance(1)?;
        Ok(())
    }
}

/// The permission lists of all links, or of all containers.
pub(super) struct GrantsByObject<T>(Map<ObjectId, LayeredList<T>>);

impl<T> GrantsByObject<T> {
    /// Takes out the list that counts for `object`.
    pub(super) fn take<D>(&mut self, object: &ServerObject<D>) -> Vec<T> {
        let list = self.0.remove(&object.id).unwrap_or_default();
        let overlay = object.is_overlaid.then_some(&object.properties);
        list.into_effective(overlay).entries
    }
}

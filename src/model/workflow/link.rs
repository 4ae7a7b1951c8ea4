//! Active links.

use std::sync::Arc;

use super::action::SetField;
use crate::model::catalog::{Catalog, Keyed};
use crate::model::ids::{FieldId, Grantee};
use crate::model::name::Name;
use crate::support::Map;

/// Workflow that runs in the client, with the user's own permissions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ActiveLink {
    pub(crate) name: Name,
    /// The forms that it runs on.
    pub(crate) forms: Vec<Name>,
    /// Whom it runs for. A link's list has no levels.
    pub(crate) permissions: Vec<Grantee>,
    /// The application whose roles the list names.
    pub(crate) application: Option<Name>,
    /// Whether the list allows static inheritance.
    pub(crate) inherit: bool,
    pub(crate) enabled: bool,
    /// The fields and buttons that it is attached to.
    pub(crate) fields: Vec<FieldId>,
    pub(crate) set_fields: Vec<SetField>,
}

impl ActiveLink {
    /// Whether the link is attached to `field` of its own form, sets it or reads it.
    pub(crate) fn touches(&self, form: &str, field: FieldId) -> bool {
        self.fields.contains(&field) || self.set_fields.iter().any(|set| set.touches(form, field))
    }
}

impl Keyed for ActiveLink {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

/// All of a server's active links, with an index by form.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct IndexedLinks {
    catalog: Catalog<ActiveLink>,
    /// For each form, the positions of its links in the catalog.
    by_form: Arc<Map<Name, Vec<usize>>>,
}

impl IndexedLinks {
    pub(super) fn new(catalog: Catalog<ActiveLink>) -> Self {
        let mut by_form: Map<Name, Vec<usize>> = Map::default();
        for (position, link) in catalog.iter().enumerate() {
            for form in &link.forms {
                by_form.entry(form.clone()).or_default().push(position);
            }
        }

        Self {
            catalog,
            by_form: Arc::new(by_form),
        }
    }

    pub(crate) fn catalog(&self) -> &Catalog<ActiveLink> {
        &self.catalog
    }

    pub(super) fn get_mut(&mut self, name: &Name) -> Option<&mut ActiveLink> {
        self.catalog.get_mut(name)
    }

    pub(super) fn on_form<'a>(
        &'a self,
        form: &str,
    ) -> impl Iterator<Item = &'a ActiveLink> + use<'a> {
        let links = self.catalog.shared();
        let positions: &[usize] = self.by_form.get(form).map_or(&[], Vec::as_slice);
        positions.iter().map(|&position| links[position].as_ref())
    }

    pub(super) fn share_with(&mut self, earlier: &Self) {
        self.catalog.share_with(&earlier.catalog);
        if self.by_form == earlier.by_form {
            self.by_form = Arc::clone(&earlier.by_form);
        }
    }
}

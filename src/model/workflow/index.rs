//! Finding the workflow of one form.

use std::sync::Arc;

use crate::model::catalog::{Catalog, Keyed};
use crate::model::name::Name;
use crate::support::Map;

/// Workflow that runs on one or more forms.
pub(crate) trait OnForms: Keyed<Key = Name> {
    fn forms(&self) -> &[Name];
}

/// All of a server's active links, or all of its filters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IndexedByForm<T: OnForms> {
    catalog: Catalog<T>,
    /// For each form, the positions of its workflow in the catalog.
    by_form: Arc<Map<Name, Vec<usize>>>,
}

impl<T: OnForms> IndexedByForm<T> {
    pub(super) fn new(catalog: Catalog<T>) -> Self {
        let mut by_form: Map<Name, Vec<usize>> = Map::default();
        for (position, item) in catalog.iter().enumerate() {
            for form in item.forms() {
                by_form.entry(form.clone()).or_default().push(position);
            }
        }

        Self {
            catalog,
            by_form: Arc::new(by_form),
        }
    }

    pub(crate) fn catalog(&self) -> &Catalog<T> {
        &self.catalog
    }

    pub(super) fn get_mut(&mut self, name: &Name) -> Option<&mut T> {
        self.catalog.get_mut(name)
    }

    pub(super) fn on_form<'a>(&'a self, form: &str) -> impl Iterator<Item = &'a T> + use<'a, T> {
        let items = self.catalog.shared();
        let positions: &[usize] = self.by_form.get(form).map_or(&[], Vec::as_slice);
        positions.iter().map(|&position| items[position].as_ref())
    }

    pub(super) fn share_with(&mut self, earlier: &Self) {
        self.catalog.share_with(&earlier.catalog);
        if self.by_form == earlier.by_form {
            self.by_form = Arc::clone(&earlier.by_form);
        }
    }
}

impl<T: OnForms> Default for IndexedByForm<T> {
    fn default() -> Self {
        Self::new(Catalog::default())
    }
}

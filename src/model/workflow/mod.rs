//! The workflow that runs with the user's own permissions: each active `link`, each `action` that
//! one takes, and each `guide` that calls several.

mod action;
mod guide;
mod link;

pub(crate) use action::{FieldRef, SetField};
pub(crate) use guide::Guide;
pub(crate) use link::ActiveLink;
use link::IndexedLinks;

use super::catalog::Catalog;
use super::name::Name;

/// All of a server's workflow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Workflow {
    pub(crate) links: IndexedLinks,
    pub(crate) guides: Catalog<Guide>,
}

impl Workflow {
    pub(crate) fn new(links: Catalog<ActiveLink>, guides: Catalog<Guide>) -> Self {
        Self {
            links: IndexedLinks::new(links),
            guides,
        }
    }

    pub(crate) fn links(&self) -> &Catalog<ActiveLink> {
        self.links.catalog()
    }

    /// The caller must leave the link's name and forms as they are, because both are indexed.
    pub(crate) fn link_mut(&mut self, name: &Name) -> Option<&mut ActiveLink> {
        self.links.get_mut(name)
    }

    /// The active links that run on `form`.
    pub(crate) fn links_on<'a>(
        &'a self,
        form: &str,
    ) -> impl Iterator<Item = &'a ActiveLink> + use<'a> {
        self.links.on_form(form)
    }

    /// The guides that call a link of `form`.
    pub(crate) fn guides_on<'a>(&'a self, form: &'a Name) -> impl Iterator<Item = &'a Guide> {
        self.guides
            .iter()
            .filter(move |guide| self.calls_a_link_on(guide, form))
    }

    fn calls_a_link_on(&self, guide: &Guide, form: &Name) -> bool {
        let mut called = guide.links.iter().filter_map(|name| self.links().get(name));
        called.any(|link| link.forms.contains(form))
    }

    pub(super) fn share_with(&mut self, earlier: &Self) {
        self.links.share_with(&earlier.links);
    }
}

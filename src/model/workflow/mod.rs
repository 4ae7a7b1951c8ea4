//! Workflow: each active `link`, each `guide` that calls several, and each `filter`.
//!
//! A link or filter has an `execution`: its `trigger`s, a `qualification` that may use a `keyword`,
//! and each `action` that it takes. `other_writes` are the fields that it fills besides its Set
//! Fields. `index` finds those of one form.

mod action;
mod execution;
mod filter;
mod guide;
mod index;
mod keyword;
mod link;
mod other_writes;
mod qualification;
mod trigger;

pub(crate) use action::{
    ChangeField, ErrorMessage, ErrorNumber, FieldRef, GuideCall, Jump, SetField, WorkflowAction,
    WorkflowBranch,
};
pub(crate) use execution::Execution;
pub(crate) use filter::Filter;
pub(crate) use guide::Guide;
use index::IndexedByForm;
pub(crate) use keyword::Keyword;
pub(crate) use link::ActiveLink;
pub(crate) use other_writes::OtherWrites;
pub(crate) use qualification::{
    Arithmetic, ArithmeticOperator, Operand, Qualification, Relation, RelationalTest,
};
pub(crate) use trigger::Trigger;

use super::catalog::Catalog;
use super::name::Name;

/// All of a server's workflow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Workflow {
    pub(crate) links: IndexedByForm<ActiveLink>,
    pub(crate) guides: Catalog<Guide>,
    pub(crate) filters: IndexedByForm<Filter>,
}

impl Workflow {
    pub(crate) fn new(
        links: Catalog<ActiveLink>,
        guides: Catalog<Guide>,
        filters: Catalog<Filter>,
    ) -> Self {
        Self {
            links: IndexedByForm::new(links),
            guides,
            filters: IndexedByForm::new(filters),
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

    pub(crate) fn filters(&self) -> &Catalog<Filter> {
        self.filters.catalog()
    }

    pub(crate) fn filters_on<'a>(
        &'a self,
        form: &str,
    ) -> impl Iterator<Item = &'a Filter> + use<'a> {
        self.filters.on_form(form)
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
        self.filters.share_with(&earlier.filters);
    }
}

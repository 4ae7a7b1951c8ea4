//! Merging users, forms, links or guides. A later one replaces an earlier one of the same name,
//! with a warning if they differ.

use std::collections::LinkedList;
use std::fmt::Display;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::resolver::{PendingWarnings, Resolver};
use crate::model::{Catalog, Keyed, Model};
use crate::source::document::{Document, JsonPath, ParsedSource};
use crate::source::notes::LoadError;
use crate::support::Set;

/// One of the lists that every document has.
pub(super) struct DocumentList<E> {
    /// The list's key in a model file.
    pub(super) key: &'static str,
    /// What a message calls one of its items.
    pub(super) noun: &'static str,
    pub(super) entries: fn(&mut Document) -> &mut Vec<E>,
}

/// What came of resolving one entry.
struct ResolvedEntry<T> {
    item: Result<T, LoadError>,
    line: Option<usize>,
    warnings: PendingWarnings,
}

impl<E: Send> DocumentList<E> {
    /// Takes this list out of every source, and makes an item of each entry with `resolve`.
    pub(super) fn merge<T>(
        &self,
        sources: &mut [ParsedSource],
        model: &Model,
        resolve: impl Fn(&mut Resolver, &JsonPath, E) -> Result<T, LoadError> + Sync,
    ) -> Result<Catalog<T>, LoadError>
    where
        T: Keyed<Key: Display> + Send,
    {
        let mut catalog = Catalog::default();
        for source in sources {
            let entries = mem::take((self.entries)(&mut source.document));
            let resolved = self.resolve_in_parallel(entries, source, model, &resolve);
            self.add_all(resolved.into_iter().flatten(), source, model, &mut catalog)?;
        }
        Ok(catalog)
    }

    /// The results come in the order of the entries, and are complete up to the first error.
    fn resolve_in_parallel<T: Send>(
        &self,
        entries: Vec<E>,
        source: &ParsedSource,
        model: &Model,
        resolve: impl Fn(&mut Resolver, &JsonPath, E) -> Result<T, LoadError> + Sync,
    ) -> LinkedList<Vec<ResolvedEntry<T>>> {
        let list_path = JsonPath::Top.key(self.key);

        // Finding an error's place in JSON is slow, so nothing after the first one is resolved.
        let first_error = AtomicUsize::new(usize::MAX);
        let resolved = entries
            .into_par_iter()
            .enumerate()
            .filter(|(position, _)| *position < first_error.load(Ordering::Relaxed))
            .map(|(position, entry)| {
                let mut resolver = Resolver::new(source, model);
                let item = resolve(&mut resolver, &list_path.nth(position), entry);
                if item.is_err() {
                    first_error.fetch_min(position, Ordering::Relaxed);
                }
                ResolvedEntry {
                    item,
                    line: resolver.line,
                    warnings: resolver.into_warnings(),
                }
            });

        // Each thread's results stay where they are, instead of being copied into one vector.
        resolved.collect_vec_list()
    }

    fn add_all<T: Keyed<Key: Display>>(
        &self,
        resolved: impl Iterator<Item = ResolvedEntry<T>>,
        source: &mut ParsedSource,
        model: &Model,
        catalog: &mut Catalog<T>,
    ) -> Result<(), LoadError> {
        let noun = self.noun;
        let mut in_this_source = Set::default();

        for (position, entry) in resolved.enumerate() {
            let item = entry.item?;
            entry.warnings.add_to(source);
            let name = item.key().clone();
            if source.is_typed() && !in_this_source.insert(name.clone()) {
                let list_path = JsonPath::Top.key(self.key);
                let cause = format!("duplicate {noun}: \"{name}\" is given twice");
                return Err(Resolver::new(source, model).error(&list_path.nth(position), cause));
            }

            let Some(earlier) = catalog.insert(item) else {
                continue;
            };
            if catalog.get(&name) != Some(&earlier) {
                let warning = format!("the {noun} {name} replaces an earlier one that differs");
                source.warn(entry.line, warning);
            }
        }
        Ok(())
    }
}

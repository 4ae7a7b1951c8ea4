//! Active links, guides and filters.

use std::hash::Hash;

use super::execution::{self, ExecutionEntry, WorkflowKind};
use super::lists::DocumentList;
use super::resolver::Resolver;
use crate::model::{ActiveLink, Catalog, Filter, Guide, Model, Workflow};
use crate::source::document::{
    FieldIds, FilterEntry, GuideEntry, JsonPath, LinkEntry, ParsedSource,
};
use crate::source::notes::LoadError;
use crate::support::repeats;

const LINKS: DocumentList<LinkEntry> = DocumentList {
    key: "active_links",
    noun: "active link",
    entries: |document| &mut document.active_links,
};

const GUIDES: DocumentList<GuideEntry> = DocumentList {
    key: "guides",
    noun: "guide",
    entries: |document| &mut document.guides,
};

const FILTERS: DocumentList<FilterEntry> = DocumentList {
    key: "filters",
    noun: "filter",
    entries: |document| &mut document.filters,
};

pub(super) fn merge(sources: &mut [ParsedSource], model: &Model) -> Result<Workflow, LoadError> {
    let links = LINKS.merge(sources, model, resolve_link)?;
    let guides = GUIDES.merge(sources, model, |resolver, path, entry| {
        resolve_guide(resolver, path, entry, &links)
    })?;

    // A filter that is not kept can still replace an earlier one of its name.
    let mut filters = Catalog::default();
    for filter in FILTERS.merge(sources, model, resolve_filter)?.iter() {
        if filter.bears_on_access() {
            filters.insert(filter.clone());
        }
    }
    Ok(Workflow::new(links, guides, filters))
}

fn resolve_link(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: LinkEntry,
) -> Result<ActiveLink, LoadError> {
    let LinkEntry {
        name,
        forms,
        application,
        inherit,
        enabled,
        field: FieldIds(fields),
        permissions,
        order,
        on,
        run_if,
        actions,
        else_actions,
        set_fields,
        writes,
        flaws: _,
        layer: _,
        line,
    } = entry;

    // A link that names no application belongs to that of its first form.
    let application = application.or_else(|| {
        let first_form = resolver.model.forms.get(forms.first()?)?;
        first_form.application.clone()
    });
    resolver.line = line;
    resolver.application = application.clone();

    resolver.require_name(path, "name", &name)?;
    let parts = ExecutionEntry {
        kind: WorkflowKind::Link,
        name: &name,
        forms: &forms,
        order,
        on,
        run_if,
        actions,
        else_actions,
    };
    let execution = execution::resolve(resolver, path, parts)?;
    Ok(ActiveLink {
        name,
        forms: without_repeats(forms),
        permissions: resolver.grantees(&path.key("permissions"), &permissions)?,
        application,
        inherit,
        enabled: enabled.unwrap_or(true),
        fields: without_repeats(fields),
        execution,
        set_fields,
        writes,
    })
}

fn resolve_filter(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: FilterEntry,
) -> Result<Filter, LoadError> {
    let FilterEntry {
        name,
        forms,
        enabled,
        error_handler,
        order,
        on,
        run_if,
        actions,
        else_actions,
        set_fields,
        writes,
        flaws: _,
        layer: _,
        line,
    } = entry;
    resolver.line = line;

    resolver.require_name(path, "name", &name)?;
    let parts = ExecutionEntry {
        kind: WorkflowKind::Filter,
        name: &name,
        forms: &forms,
        order,
        on,
        run_if,
        actions,
        else_actions,
    };
    let execution = execution::resolve(resolver, path, parts)?;
    Ok(Filter {
        name,
        forms: without_repeats(forms),
        enabled: enabled.unwrap_or(true),
        has_error_handler: error_handler,
        execution,
        set_fields,
        writes,
    })
}

fn resolve_guide(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: GuideEntry,
    loaded_links: &Catalog<ActiveLink>,
) -> Result<Guide, LoadError> {
    let GuideEntry {
        name,
        application,
        inherit,
        permissions,
        links,
        flaws: _,
        layer: _,
        line,
    } = entry;

    // A guide that names no application belongs to that of its first link.
    let application = application.or_else(|| {
        let first_link = loaded_links.get(links.first()?)?;
        first_link.application.clone()
    });
    resolver.line = line;
    resolver.application = application.clone();

    resolver.require_name(path, "name", &name)?;
    Ok(Guide {
        name,
        permissions: resolver.permissions(&path.key("permissions"), &permissions)?,
        application,
        inherit,
        links,
    })
}

fn without_repeats<T: Clone + Eq + Hash>(mut items: Vec<T>) -> Vec<T> {
    repeats::remove(&mut items);
    items
}

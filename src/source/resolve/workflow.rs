//! Active links, guides and filters.

use super::lists::DocumentList;
use super::resolver::Resolver;
use super::run_if::{self, RunIfOwner};
use crate::model::{
    ActiveLink, Catalog, Execution, Filter, Guide, Model, Workflow, WorkflowAction,
};
use crate::source::document::{
    ActionEntry, FieldIds, FilterEntry, GuideEntry, JsonPath, LinkEntry, ParsedSource,
};
use crate::source::notes::LoadError;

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
    let filters = FILTERS.merge(sources, model, resolve_filter)?;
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
    let owner = RunIfOwner {
        noun: LINKS.noun,
        name: &name,
        forms: &forms,
    };
    let run_if = run_if::resolve(resolver, path, &owner, run_if);
    Ok(ActiveLink {
        name,
        forms: without_repeats(forms),
        permissions: resolver.grantees(&path.key("permissions"), &permissions)?,
        application,
        inherit,
        enabled: enabled.unwrap_or(true),
        fields: without_repeats(fields),
        execution: Execution {
            order,
            triggers: without_repeats(on),
            run_if,
            actions: workflow_actions(actions),
            else_actions: workflow_actions(else_actions),
        },
        set_fields,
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
        layer: _,
        line,
    } = entry;
    resolver.line = line;

    resolver.require_name(path, "name", &name)?;
    let owner = RunIfOwner {
        noun: FILTERS.noun,
        name: &name,
        forms: &forms,
    };
    let run_if = run_if::resolve(resolver, path, &owner, run_if);
    Ok(Filter {
        name,
        forms: without_repeats(forms),
        enabled: enabled.unwrap_or(true),
        has_error_handler: error_handler,
        execution: Execution {
            order,
            triggers: without_repeats(on),
            run_if,
            actions: workflow_actions(actions),
            else_actions: workflow_actions(else_actions),
        },
        set_fields,
    })
}

fn workflow_actions(entries: Vec<ActionEntry>) -> Vec<WorkflowAction> {
    entries.into_iter().map(|entry| entry.0).collect()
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

fn without_repeats<T: PartialEq>(items: Vec<T>) -> Vec<T> {
    // Most links have one form and one field, and those lists are not copied.
    if items.len() < 2 {
        return items;
    }

    let mut distinct = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}

//! Web services.

use super::lists::DocumentList;
use super::resolver::Resolver;
use crate::model::{Catalog, Model, WebService};
use crate::source::document::{JsonPath, ParsedSource, WebServiceEntry};
use crate::source::notes::LoadError;

const WEB_SERVICES: DocumentList<WebServiceEntry> = DocumentList {
    key: "web_services",
    noun: "web service",
    entries: |document| &mut document.web_services,
};

pub(super) fn merge(
    sources: &mut [ParsedSource],
    model: &Model,
) -> Result<Catalog<WebService>, LoadError> {
    WEB_SERVICES.merge(sources, model, resolve)
}

fn resolve(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: WebServiceEntry,
) -> Result<WebService, LoadError> {
    let WebServiceEntry {
        name,
        application,
        inherit,
        permissions,
        doubts,
        flaws: _,
        layer: _,
        line,
    } = entry;
    resolver.line = line;
    resolver.application = application.clone();

    resolver.require_name(path, "name", &name)?;
    Ok(WebService {
        name,
        permissions: resolver.permissions(&path.key("permissions"), &permissions)?,
        application,
        inherit,
        doubts,
    })
}

//! Active links and guides. One that names no application belongs to that of its first form.

use super::resolver::Resolver;
use crate::model::{ActiveLink, Catalog, Guide};
use crate::source::LoadError;
use crate::source::document::JsonPath;
use crate::source::document::{GuideEntry, LinkEntry};
use crate::support::text;

fn distinct<T: PartialEq>(items: Vec<T>) -> Vec<T> {
    if items.len() < 2 {
        return items;
    }
    let mut distinct = Vec::new();
    items
        .into_iter()
        .for_each(|item| text::push_new(&mut distinct, item));
    distinct
}

pub(super) fn link(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: LinkEntry,
) -> Result<ActiveLink, LoadError> {
    let of_form = || {
        resolver
            .model
            .forms
            .get(entry.forms.first()?)?
            .application
            .clone()
    };
    (resolver.line, resolver.application) = (entry.line, entry.application.or_else(of_form));
    Ok(ActiveLink {
        name: resolver.name(place, "name", entry.name)?,
        permissions: resolver.grantees(&place.key("permissions"), &entry.permissions)?,
        application: resolver.application.clone(),
        forms: distinct(entry.forms),
        inherit: entry.inherit,
        enabled: entry.enabled.unwrap_or(true),
        fields: distinct(entry.field.0),
        set_fields: entry.set_fields,
    })
}

pub(super) fn guide(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: GuideEntry,
    links: &Catalog<ActiveLink>,
) -> Result<Guide, LoadError> {
    let of_link = || links.get(entry.links.first()?)?.application.clone();
    (resolver.line, resolver.application) = (entry.line, entry.application.or_else(of_link));
    Ok(Guide {
        name: resolver.name(place, "name", entry.name)?,
        permissions: resolver.list(&place.key("permissions"), &entry.permissions)?,
        application: resolver.application.clone(),
        inherit: entry.inherit,
        links: entry.links,
    })
}

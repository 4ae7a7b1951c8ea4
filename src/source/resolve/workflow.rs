//! Active links and guides. One that names no application belongs to that of its first form.

use super::resolver::Site;
use crate::model::{ActiveLink, Catalog, Guide};
use crate::source::LoadError;
use crate::source::document::{GuideEntry, LinkEntry};
use crate::source::json::span::Place;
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
    site: &mut Site,
    place: &Place,
    entry: LinkEntry,
) -> Result<ActiveLink, LoadError> {
    let of_form = || {
        site.model
            .forms
            .get(entry.forms.first()?)?
            .application
            .clone()
    };
    (site.line, site.application) = (entry.line, entry.application.or_else(of_form));
    Ok(ActiveLink {
        name: site.name(place, "name", entry.name)?,
        permissions: site.grantees(&place.key("permissions"), &entry.permissions)?,
        application: site.application.clone(),
        forms: distinct(entry.forms),
        inherit: entry.inherit,
        enabled: entry.enabled.unwrap_or(true),
        fields: distinct(entry.field.0),
        set_fields: entry.set_fields,
    })
}

pub(super) fn guide(
    site: &mut Site,
    place: &Place,
    entry: GuideEntry,
    links: &Catalog<ActiveLink>,
) -> Result<Guide, LoadError> {
    let of_link = || links.get(entry.links.first()?)?.application.clone();
    (site.line, site.application) = (entry.line, entry.application.or_else(of_link));
    Ok(Guide {
        name: site.name(place, "name", entry.name)?,
        permissions: site.list(&place.key("permissions"), &entry.permissions)?,
        application: site.application.clone(),
        inherit: entry.inherit,
        links: entry.links,
    })
}

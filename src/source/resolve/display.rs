//! Display properties, and the labels of a selection's values.

use super::resolver::Resolver;
use crate::model::{
    BoundingBox, Display, DisplayInstance, DisplayProperties, Name, SelectionOption,
    SelectionOptions, ViewIndex,
};
use crate::source::document::{DisplayEntry, EVERY_VIEW, JsonPath, Pairs};
use crate::source::notes::LoadError;
use crate::support::suggest;

/// The views of the form that is being resolved.
#[derive(Clone, Copy)]
pub(super) struct ViewNames<'a> {
    pub(super) form: &'a Name,
    pub(super) views: &'a [Name],
}

impl ViewNames<'_> {
    pub(super) fn find(
        self,
        resolver: &Resolver,
        path: &JsonPath,
        name: &Name,
    ) -> Result<ViewIndex, LoadError> {
        if let Some(position) = self.views.iter().position(|view| view == name) {
            return Ok(ViewIndex(position));
        }
        let hint = suggest::hint_or_list(name, self.views);
        let cause = format!(
            "\"{name}\" is not among the \"views\" of {}{hint}",
            self.form
        );
        Err(resolver.error(path, cause))
    }
}

pub(super) fn resolve(
    resolver: &Resolver,
    path: &JsonPath,
    views: ViewNames,
    entries: Option<Pairs<Name, DisplayEntry>>,
) -> Result<Display, LoadError> {
    let Some(Pairs(entries)) = entries else {
        return Ok(Display::NotGiven);
    };
    let mut instances = Vec::with_capacity(entries.len());
    for (position, (name, entry)) in entries.into_iter().enumerate() {
        let path = path.nth(position);
        let view = if name == EVERY_VIEW {
            None
        } else {
            Some(views.find(resolver, &path, &name)?)
        };
        let properties = properties(resolver, &path, entry)?;
        instances.push(DisplayInstance { view, properties });
    }
    instances.sort_by_key(|instance| instance.view);
    Ok(Display::Given(instances.into()))
}

fn properties(
    resolver: &Resolver,
    path: &JsonPath,
    entry: DisplayEntry,
) -> Result<DisplayProperties, LoadError> {
    let DisplayEntry {
        hidden,
        access,
        masked,
        label,
        bounds,
        order,
        style,
        options,
    } = entry;
    Ok(DisplayProperties {
        hidden,
        access,
        masked,
        label: label.filter(|label| !label.is_empty()),
        bounds: bounds.map(|[left, top, right, bottom]| BoundingBox {
            left,
            top,
            right,
            bottom,
        }),
        order,
        style,
        options: selection_options(resolver, &path.key("options"), options)?,
    })
}

pub(super) fn selection_options(
    resolver: &Resolver,
    path: &JsonPath,
    Pairs(entries): Pairs<Name, Name>,
) -> Result<SelectionOptions, LoadError> {
    let mut options = Vec::with_capacity(entries.len());
    for (position, (key, label)) in entries.into_iter().enumerate() {
        let Ok(number) = key.parse() else {
            let cause =
                format!("\"{key}\" is no number; an option is written as \"4\": \"Closed\"");
            return Err(resolver.error(&path.nth(position), cause));
        };
        options.push(SelectionOption { number, label });
    }
    Ok(SelectionOptions::new(options))
}

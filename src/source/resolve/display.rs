//! Display properties, and the labels of a selection's values.

use super::resolver::Resolver;
use crate::model::{
    BoundingBox, Display, DisplayInstance, DisplayProperties, Name, SelectionOption,
    SelectionOptions, ViewIndex,
};
use crate::source::document::{DisplayEntry, EVERY_VIEW, JsonPath, Pairs};
use crate::source::notes::LoadError;
use crate::support::{Map, Set, suggest};

/// The views of the form that is being resolved.
pub(super) struct ViewNames<'a> {
    pub(super) form: &'a Name,
    views: &'a [Name],
    positions: Map<&'a Name, ViewIndex>,
}

impl<'a> ViewNames<'a> {
    /// Refuses a view that is given twice in the list at `path`.
    pub(super) fn new(
        resolver: &Resolver,
        path: &JsonPath,
        form: &'a Name,
        views: &'a [Name],
    ) -> Result<Self, LoadError> {
        let mut positions = Map::default();
        for (position, view) in views.iter().enumerate() {
            if positions.insert(view, ViewIndex(position)).is_some() {
                let cause = format!("the view \"{view}\" is given twice");
                return Err(resolver.error(&path.nth(position), cause));
            }
        }
        Ok(Self {
            form,
            views,
            positions,
        })
    }

    pub(super) fn find(
        &self,
        resolver: &Resolver,
        path: &JsonPath,
        name: &Name,
    ) -> Result<ViewIndex, LoadError> {
        if let Some(&view) = self.positions.get(name) {
            return Ok(view);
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
    views: &ViewNames,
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
    let mut numbers = Set::default();
    for (position, (key, label)) in entries.into_iter().enumerate() {
        let Ok(number) = key.trim().parse() else {
            let cause =
                format!("\"{key}\" is no number; an option is written as \"4\": \"Closed\"");
            return Err(resolver.error(&path.nth(position), cause));
        };
        if numbers.insert(number) {
            options.push(SelectionOption { number, label });
        } else if resolver.is_typed() {
            let cause = format!("the option {number} is given twice");
            return Err(resolver.error(&path.nth(position), cause));
        }
    }
    Ok(SelectionOptions::new(options))
}

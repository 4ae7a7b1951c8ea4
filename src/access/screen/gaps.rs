//! What a screen answer needs, and the sources lack.

use crate::model::{Form, Model, Name};
use crate::support::text;

const MOST_NAMED: usize = 3;

/// A sentence or two on what an answer about `forms` could not consider, if there is any such thing.
pub(crate) fn screen_gap<'a>(
    model: &Model,
    forms: impl IntoIterator<Item = &'a Form>,
) -> Option<String> {
    let (records, others): (Vec<&Form>, Vec<&Form>) =
        forms.into_iter().partition(|form| form.record_definition);
    if records.is_empty() {
        return missing_from_sources(model, &others);
    }

    let names: Vec<&Name> = records.iter().map(|form| &form.name).collect();
    let mut gap = format!(
        "Innovation Studio's views and rules are not read, so the screen answer is unknown on {}.",
        text::some(&names, MOST_NAMED)
    );
    if !others.is_empty()
        && let Some(missing) = missing_from_sources(model, &others)
    {
        gap += &format!(" {missing}");
    }
    Some(gap)
}

fn missing_from_sources(model: &Model, forms: &[&Form]) -> Option<String> {
    let mut without_display = Vec::new();
    for form in forms {
        if !form.has_display_properties() {
            without_display.push(&form.name);
        }
    }

    let mut missing = Vec::new();
    if model.workflow.links().is_empty() {
        missing.push("no active links".to_owned());
    }
    if model.workflow.filters().is_empty() {
        missing.push("no filters".to_owned());
    }
    if !without_display.is_empty() {
        missing.push(format!(
            "no display properties for {}",
            text::some(&without_display, MOST_NAMED)
        ));
    }
    if model.settings.locked_objects {
        missing.push("locked workflow that cannot be read".to_owned());
    }
    if missing.is_empty() {
        return None;
    }
    let missing = text::join(missing, "and");
    Some(format!(
        "The sources hold {missing}, so the screen answer could not consider them."
    ))
}

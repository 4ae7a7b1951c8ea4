//! What a screen answer needs, and the sources lack.

use crate::model::{Form, Model};
use crate::support::text;

const MOST_NAMED: usize = 3;

/// A sentence on what an answer about `forms` could not consider, if there is any such thing.
pub(crate) fn screen_gap<'a>(
    model: &Model,
    forms: impl IntoIterator<Item = &'a Form>,
) -> Option<String> {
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

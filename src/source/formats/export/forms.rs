//! What both kinds of export do with a form that they cannot read in full.

use std::fmt::Display;

use super::properties::Properties;
use super::views;
use crate::model::Name;
use crate::source::document::{FormEntry, Layer, ParsedSource, origin_name};

/// Warns of something on `line`, and has every explanation on `form` repeat it.
pub(crate) fn doubt(form: &mut FormEntry, line: usize, doubt: String, parsed: &mut ParsedSource) {
    parsed.warn(Some(line), &doubt);
    form.add_doubt(doubt);
}

pub(crate) fn doubt_type(form: &mut FormEntry, given: impl Display, parsed: &mut ParsedSource) {
    let text = format!(
        "the type {given} of {} is not known, and is taken to be regular",
        form.name
    );
    parsed.warn(form.line, &text);
    form.add_doubt(text);
}

/// A placeholder stands for a form that was missing when something that names it was imported.
pub(crate) fn leave_out_placeholder(form: &FormEntry, parsed: &mut ParsedSource) {
    let warning = format!(
        "{} is left out: it is a placeholder, and answers that rest on the real form are unknown",
        form.name
    );
    parsed.warn(form.line, warning);
}

/// Records whether a view of `form` is an overlay or has one, which its object `properties` say.
pub(crate) fn note_view_layer(form: &mut FormEntry, name: &str, id: u32, properties: &Properties) {
    let view = (Name::from(origin_name(name)), id);
    let layer = properties.layer();
    if layer == Layer::Overlaid {
        form.view_identities.overlaid.push(view);
    } else if layer.is_overlay() || form.layer.is_overlay() || origin_name(name) != name {
        form.view_identities.overlays.push(view);
    }
}

/// Adds a form whose views and fields have all been read.
pub(crate) fn add(mut form: FormEntry, parsed: &mut ParsedSource) {
    views::forget_unstated_display(&mut form);

    parsed.tally.has_forms = true;
    let has_layout = form.fields.iter().any(|field| field.display.is_some());
    if !has_layout && !form.fields.is_empty() {
        let name = origin_name(&form.name).into();
        parsed.tally.forms_without_layout.insert(name);
    }
    parsed.document.forms.push(form);
}

//! A form's `vui` clauses, and the `display-instance` lines that put its fields on those views.

use super::block::ClauseKind;
use super::key::DefKey;
use super::section::DefSection;
use crate::model::FieldKind;
use crate::source::document::{DisplayEntry, EVERY_VIEW, FieldEntry, FormEntry, ParsedSource};
use crate::source::formats::export::display::DamagedInstance;
use crate::source::formats::export::forms;
use crate::source::formats::export::packed::{self, PackedError};
use crate::source::formats::export::properties::tag;
use crate::source::formats::export::views::{ExportedView, FormViews, Placement, ViewId};
use crate::source::notes::ReadError;

/// Reads the views of `block`, and gives them to `form`.
pub(super) fn read_views(
    block: DefSection,
    form: &mut FormEntry,
    parsed: &mut ParsedSource,
) -> Result<FormViews, ReadError> {
    let mut listed = Vec::new();
    for clause in block.clauses(ClauseKind::View) {
        let view = ExportedView::new(clause.required_number("view", DefKey::Id)?, clause.name());
        let of_object = clause.properties(&view.name, parsed).value;
        forms::note_view_layer(form, &view.name, view.id.0, &of_object);

        let list = clause.all(DefKey::DisplayProperties).next();
        let bytes = list.map(|list| list.bytes).unwrap_or_default();
        let properties = packed::properties(bytes, clause.charset, tag::OF_VIEWS);

        if let Some(error) = properties.error {
            let warning = format!(
                "the display properties of the view {} of {} are damaged: {error}",
                view.name, form.name
            );
            parsed.warn(list.map(|list| list.number), warning);
            if !properties.value.has(tag::MENU_ACCESS) {
                form.add_doubt(format!(
                    "the export does not say whether the view {} has Save turned off",
                    view.name
                ));
            }
        }
        listed.push(view.with_properties(clause.text(DefKey::Label), &properties.value));
    }

    let mut views = FormViews::new(listed, block.text(DefKey::DefaultView).as_deref());
    if form.layer.is_overlay() {
        add_unlisted_views(block, &mut views);
    }
    views.describe(form);
    Ok(views)
}

fn add_unlisted_views(block: DefSection, views: &mut FormViews) {
    for field in block.clauses(ClauseKind::Field) {
        for instance in field.all(DefKey::DisplayInstance) {
            let (view, _) = packed::split_at_backslash(instance.bytes);
            if let Some(id) = packed::unsigned(view.trim_ascii()) {
                views.add_unlisted(ViewId(id));
            }
        }
    }
}

/// A field has one `display-instance` for each view that it is on: the view's ID, a backslash and
/// a property list. A damaged one costs a warning, a doubt, and whatever follows the damage.
pub(super) fn place_field(
    clause: DefSection,
    views: &FormViews,
    field: &mut FieldEntry,
    form: &mut FormEntry,
    parsed: &mut ParsedSource,
) {
    let mut placements = Vec::new();
    let mut is_on_unknown_view = false;
    for instance in clause.all(DefKey::DisplayInstance) {
        if matches!(instance.bytes.trim_ascii(), b"" | b"(null)") {
            continue;
        }
        let (view, list) = packed::split_at_backslash(instance.bytes);
        let mut display = packed::properties(list, clause.charset, tag::OF_DISPLAY);
        if display.error.is_some()
            && let Some(mended) = packed::mended_properties(list, clause.charset, tag::OF_DISPLAY)
        {
            let value = format!("a display instance of {} on {}", field.name, form.name);
            parsed.tally.add_mended(instance.number, value);
            display.value = mended;
            display.error = None;
        }
        let is_parent_read = display.value.has(tag::PARENT);

        let mut error = display.error;
        if display.value.has_damaged_state() {
            error = error.or(Some(PackedError::NotANumber));
        }
        let view = packed::unsigned(view.trim_ascii());
        if let Some(id) = view {
            placements.push(Placement::new(ViewId(id), display.value));
        } else {
            is_on_unknown_view = true;
            error = error.or(Some(PackedError::NotANumber));
        }
        let Some(error) = error else {
            continue;
        };

        let is_parent_known = field.kind == FieldKind::Column || (view.is_some() && is_parent_read);
        let damage = DamagedInstance {
            field: &field.name,
            line: instance.number,
            is_parent_known,
        };
        damage.report(error, form, parsed);
    }

    views.place(field, &placements);
    let mut display = views.display(field, &placements);
    // The instance could be for any view, so the field must not count as missing from one.
    if is_on_unknown_view && !display.0.iter().any(|(view, _)| view == EVERY_VIEW) {
        display.0.push((EVERY_VIEW.into(), DisplayEntry::default()));
    }
    field.display = Some(display);
}

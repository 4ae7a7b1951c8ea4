//! `begin schema`: a form with its views and fields.

use super::block::ClauseKind;
use super::key::DefKey;
use super::section::DefSection;
use crate::model::{FieldId, FieldKind};
use crate::source::document::{FieldEntry, FormEntry, ParsedSource, origin_name};
use crate::source::formats::export::fields::{self, ColumnCodes, TableCodes};
use crate::source::formats::export::packed::{self, PackedError};
use crate::source::formats::export::properties::tag;
use crate::source::formats::export::views::{ExportedView, FormViews, Placement, ViewId};
use crate::source::formats::export::{codes, objects};
use crate::source::notes::ReadError;

/// The type of a form that does not give one.
const REGULAR_FORM: u32 = 1;

pub(super) fn read(block: DefSection, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let name = block.required_name("form")?;
    let properties = block.properties(&name, parsed);
    let mut form = objects::new_form(name, &properties.value, Some(block.line));
    if properties.error.is_some() {
        form.add_doubt(format!(
            "the application and the inheritance switch of {} could not be read",
            form.name
        ));
    }

    let type_code = block.number(DefKey::FormType)?.unwrap_or(REGULAR_FORM);
    let Some(form_type) = codes::form_type(type_code) else {
        let warning = format!(
            "{} is left out: it is a placeholder or of an unknown type ({type_code})",
            form.name
        );
        parsed.warn(form.line, warning);
        return Ok(());
    };
    form.form_type = form_type;
    form.permissions = block.permissions(form.layer, codes::visibility)?;
    form.subadministrators = block.references(DefKey::Subadministrators)?;

    let views = read_views(block)?;
    form.views = views.names();

    let field_count = block.clauses(ClauseKind::Field).count();
    form.fields.reserve_exact(field_count);
    for clause in block.clauses(ClauseKind::Field) {
        let mut field = read_field(clause, &form.name, parsed)?;
        let placements = read_placements(clause, &field, &mut form, parsed);
        views.place(&mut field, &placements);
        form.fields.push(field);
    }
    check_field_count(block, &form, parsed)?;

    parsed.document.forms.push(form);
    Ok(())
}

fn read_views(block: DefSection) -> Result<FormViews, ReadError> {
    let mut views = Vec::new();
    for clause in block.clauses(ClauseKind::View) {
        let id = clause.required_number("view", DefKey::Id)?;
        views.push(ExportedView::new(id, clause.name()));
    }

    let default = block.text(DefKey::DefaultView);
    Ok(FormViews::new(views, default.as_deref()))
}

fn read_field(
    clause: DefSection,
    form_name: &str,
    parsed: &mut ParsedSource,
) -> Result<FieldEntry, ReadError> {
    let id = clause.required_number("field", DefKey::Id)?;
    let name = clause.name().unwrap_or_else(|| id.to_string().into());

    let mut field = FieldEntry::new(FieldId(id), name);
    field.layer = clause.properties(&field.name, parsed).value.layer();
    field.kind = codes::field_kind(clause.required_number("field", DefKey::DataType)?);
    field.mode = clause.number(DefKey::Option)?.and_then(codes::field_mode);
    field.any_user_submit = clause.number(DefKey::CreateMode)? == Some(codes::OPEN_AT_CREATE);
    field.permissions = clause.permissions(field.layer, codes::grant)?;
    if let Some(default) = clause.text(DefKey::Default) {
        fields::set_default(&mut field, &default);
    }

    if field.kind == FieldKind::Table {
        let table = TableCodes {
            server: clause.text(DefKey::TableServer).unwrap_or_default(),
            form: clause.text(DefKey::TableForm).unwrap_or_default(),
        };
        table.apply_to(&mut field, origin_name(form_name));
    } else if field.kind == FieldKind::Column {
        let column = ColumnCodes {
            table: clause.number(DefKey::ColumnTable)?,
            field: clause.number(DefKey::ColumnField)?,
            source: clause.number(DefKey::ColumnSource)?,
        };
        column.apply_to(&mut field);
    }
    Ok(field)
}

/// A field has one `display-instance` for each view that it is on: the view's ID, a backslash and
/// a property list. A damaged one costs a warning, and a doubt if it may hide the field's parent.
fn read_placements(
    clause: DefSection,
    field: &FieldEntry,
    form: &mut FormEntry,
    parsed: &mut ParsedSource,
) -> Vec<Placement> {
    let mut placements = Vec::new();
    for instance in clause.all(DefKey::DisplayInstance) {
        let (view, list) = split_at_backslash(instance.bytes);
        let display = packed::properties(list, clause.charset, tag::OF_DISPLAY);

        let mut error = display.error;
        let view = packed::unsigned(view);
        match view {
            Some(id) => placements.push(Placement::new(ViewId(id), &display.value)),
            None => error = error.or(Some(PackedError::NotANumber)),
        }
        let Some(error) = error else {
            continue;
        };

        let warning = format!(
            "the display properties of {} on {} are damaged: {error}",
            field.name, form.name
        );
        parsed.warn(Some(instance.number), warning);

        let is_parent_known = view.is_some() && display.value.has(tag::PARENT);
        if !is_parent_known && field.kind != FieldKind::Column {
            form.add_doubt(format!(
                "the export does not say what holds {} on one of the views",
                field.name
            ));
        }
    }
    placements
}

/// What comes before the first backslash, and what comes after it.
fn split_at_backslash(bytes: &[u8]) -> (&[u8], &[u8]) {
    match memchr::memchr(b'\\', bytes) {
        Some(position) => (&bytes[..position], &bytes[position + 1..]),
        None => (bytes, &[]),
    }
}

/// Fewer fields than `num-fields` declares mean that the form is cut off. Only an overlay may hold
/// fewer, and that, like any other difference, costs a warning.
fn check_field_count(
    block: DefSection,
    form: &FormEntry,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let Some(declared) = block.number(DefKey::FieldCount)? else {
        return Ok(());
    };
    let declared = declared as usize;
    let found = form.fields.len();
    if found == declared {
        return Ok(());
    }

    let mismatch = format!(
        "{} declares {declared} fields (num-fields) but holds {found}",
        form.name
    );
    if found < declared && !form.layer.is_overlay() {
        let cause = format!("{mismatch}: part of it is cut off");
        return Err(ReadError::at(block.line, cause));
    }
    parsed.warn(form.line, mismatch);
    Ok(())
}

//! `begin schema`: a form with its views and fields.

use super::block::ClauseKind;
use super::key::DefKey;
use super::layout;
use super::section::DefSection;
use crate::model::{FieldId, FieldKind, FormType};
use crate::source::document::{FieldEntry, FormEntry, ParsedSource, origin_name};
use crate::source::formats::export::fields::{self, ColumnCodes, TableCodes};
use crate::source::formats::export::references::{CrossReferences, MenuUse};
use crate::source::formats::export::{codes, display, objects, packed, views};
use crate::source::notes::ReadError;

/// The type of a form that does not give one.
const REGULAR_FORM: u32 = 1;

pub(super) fn read(
    block: DefSection,
    references: &mut CrossReferences,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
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

    if form_type == FormType::Join
        && let Some(primary) = block.text(DefKey::Primary)
        && let Some(secondary) = block.text(DefKey::Secondary)
    {
        objects::set_members(&mut form, [primary, secondary]);
    }
    objects::set_dynamic_inheritance(&mut form, &properties.value);
    let position = parsed.document.forms.len();
    references.add_form(position, &mut form, &properties.value);

    let views = layout::read_views(block, &mut form, parsed)?;

    let field_count = block.clauses(ClauseKind::Field).count();
    form.fields.reserve_exact(field_count);
    for clause in block.clauses(ClauseKind::Field) {
        let mut field = read_field(clause, &form.name, parsed)?;
        layout::place_field(clause, &views, &mut field, &mut form, parsed);
        if let Some(menu) = clause.text(DefKey::Menu) {
            references.add_menu_use(MenuUse {
                form: position,
                field: form.fields.len(),
                menu,
            });
        }
        form.fields.push(field);
    }
    views::forget_unstated_display(&mut form);
    check_field_count(block, &form, parsed)?;

    parsed.document.forms.push(form);
    Ok(())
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
    read_options(clause, &mut field, parsed);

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

/// A selection lists its labels, which count from 0, or gives each as `<number>\<label>`.
fn read_options(clause: DefSection, field: &mut FieldEntry, parsed: &mut ParsedSource) {
    for (number, label) in (0..).zip(clause.all(DefKey::SelectionValue)) {
        display::add_option(field, number, clause.charset.name(label.bytes));
    }
    for value in clause.all(DefKey::NumberedSelectionValue) {
        let (number, label) = packed::split_at_backslash(value.bytes);
        if let Some(number) = packed::number(number.trim_ascii()) {
            display::add_option(field, number, clause.charset.name(label));
        } else {
            let warning = format!("a value of {} is left out: it has no number", field.name);
            parsed.warn(Some(value.number), warning);
        }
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

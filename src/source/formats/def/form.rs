//! `begin schema`: a form with its views and fields.

use super::block::ClauseKind;
use super::key::DefKey;
use super::layout;
use super::section::DefSection;
use crate::model::{FieldId, FieldKind, FormType};
use crate::source::document::{FieldEntry, FormEntry, ParsedSource, origin_name};
use crate::source::formats::export::fields::{self, ColumnCodes, TableCodes};
use crate::source::formats::export::references::{CrossReferences, MenuUse};
use crate::source::formats::export::{codes, display, forms, objects, packed};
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
    if type_code == codes::PLACEHOLDER_FORM {
        forms::leave_out_placeholder(&form, parsed);
        return Ok(());
    }
    match codes::form_type(type_code) {
        Some(form_type) => form.form_type = form_type,
        None => forms::doubt_type(&mut form, type_code, parsed),
    }
    form.permissions = block.permissions(form.layer, codes::visibility)?;
    form.subadministrators = block.references(DefKey::Subadministrators)?;
    form.added_subadministrators = block.references(DefKey::AddedSubadministrators)?;

    if form.form_type == FormType::Join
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
        let mut field = read_field(clause, &mut form, parsed)?;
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
    check_field_count(block, &mut form, parsed)?;

    forms::add(form, parsed);
    Ok(())
}

fn read_field(
    clause: DefSection,
    form: &mut FormEntry,
    parsed: &mut ParsedSource,
) -> Result<FieldEntry, ReadError> {
    let id = clause.required_number("field", DefKey::Id)?;
    let name = clause.name().unwrap_or_else(|| id.to_string().into());

    let mut field = FieldEntry::new(FieldId(id), name);
    let properties = clause.properties(&field.name, parsed);
    field.layer = properties.value.layer();
    if properties.error.is_some() {
        form.add_doubt(format!(
            "whether {} has or is an overlay could not be read",
            field.name
        ));
    }
    for UnknownCode { key, code, taken } in read_codes(clause, &mut field)? {
        let doubt = format!(
            "the {key} {code} of {} on {} is not known, and is taken to be {taken}",
            field.name, form.name
        );
        forms::doubt(form, clause.line, doubt, parsed);
    }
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
        table.apply_to(&mut field, origin_name(&form.name));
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

/// A code whose meaning is not known, and what it is taken to mean.
struct UnknownCode {
    key: DefKey,
    code: u32,
    taken: &'static str,
}

/// Gives `field` its kind and its modes. A mode of 0 says nothing, as one that is absent does.
fn read_codes(clause: DefSection, field: &mut FieldEntry) -> Result<Vec<UnknownCode>, ReadError> {
    let mut unknown = Vec::new();

    let key = DefKey::DataType;
    let code = clause.required_number("field", key)?;
    field.kind = codes::field_kind(code);
    if !codes::is_known_datatype(code) {
        unknown.push(UnknownCode {
            key,
            code,
            taken: "one that holds no data",
        });
    }

    let key = DefKey::Option;
    let code = clause.number(key)?.unwrap_or(0);
    field.mode = codes::field_mode(code);
    if code != 0 && field.mode.is_none() {
        unknown.push(UnknownCode {
            key,
            code,
            taken: "absent",
        });
    }

    let key = DefKey::CreateMode;
    let code = clause.number(key)?.unwrap_or(0);
    field.any_user_submit = code == codes::OPEN_AT_CREATE;
    if code > codes::PROTECTED_AT_CREATE {
        unknown.push(UnknownCode {
            key,
            code,
            taken: "protected",
        });
    }
    Ok(unknown)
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
    display::drop_repeated_options(field);
}

/// Fewer fields than `num-fields` declares mean that the form is cut off. Only an overlay may hold
/// fewer, and that, like any other difference, costs a warning.
fn check_field_count(
    block: DefSection,
    form: &mut FormEntry,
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
    form.lacks_fields = found < declared;
    parsed.warn(form.line, mismatch);
    Ok(())
}

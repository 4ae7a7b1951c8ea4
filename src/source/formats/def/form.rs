//! `begin schema`.

use super::block::{ClauseKind, Key, Section};
use super::packed;
use crate::model::{FieldId, FieldKind};
use crate::source::ParsedSource;
use crate::source::document::{FieldEntry, FormEntry};
use crate::source::export::{self, Placement, ViewId, Views, tag};
use crate::source::notes::ReadError;

pub(super) fn read(block: Section, part: &mut ParsedSource) -> Result<(), ReadError> {
    let name = block.name("form")?;
    let (properties, is_damaged) = block.properties(&name, part);
    let mut form = FormEntry::exported(name, &properties, Some(block.line));
    if is_damaged {
        form.add_doubt(format!(
            "the application and the inheritance switch of {} could not be read",
            form.name
        ));
    }
    let type_code = block.number(Key::FormType)?.unwrap_or(1);
    let Some(form_type) = export::form_type(type_code) else {
        part.warn(
            form.line,
            format!(
                "{} is left out: it is a placeholder or of an unknown type ({type_code})",
                form.name
            ),
        );
        return Ok(());
    };
    form.form_type = form_type;
    form.permissions = block.permissions(form.layer, export::visibility)?;
    form.subadministrators = block.references(Key::Subadministrators)?;

    let view = |view: Section| {
        let id = view.required("view", Key::Id, view.number(Key::Id)?)?;
        Ok((
            ViewId(id),
            view.text(Key::Name)
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| id.to_string().into()),
        ))
    };
    let views = block
        .clauses(ClauseKind::View)
        .map(view)
        .collect::<Result<Vec<_>, ReadError>>()?;
    let views = Views::new(views, block.text(Key::DefaultView).as_deref());
    form.views = views.names();

    form.fields
        .reserve_exact(block.clauses(ClauseKind::Field).count());
    for clause in block.clauses(ClauseKind::Field) {
        let mut field = field(clause, &form.name, part)?;
        let placements = placements(clause, &field, &mut form, part);
        views.place(&mut field, &placements);
        form.fields.push(field);
    }
    check_field_count(block, &form, part)?;
    part.document.forms.push(form);
    Ok(())
}

fn check_field_count(
    block: Section,
    form: &FormEntry,
    part: &mut ParsedSource,
) -> Result<(), ReadError> {
    let found = form.fields.len();
    let Some(declared) = block
        .number(Key::FieldCount)?
        .filter(|&declared| declared as usize != found)
    else {
        return Ok(());
    };
    let mismatch = format!(
        "{} declares {declared} fields (num-fields) but holds {found}",
        form.name
    );
    if found < declared as usize && !form.layer.is_overlay() {
        return Err(ReadError::at(
            block.line,
            format!("{mismatch}: part of it is cut off"),
        ));
    }
    part.warn(form.line, mismatch);
    Ok(())
}

fn field(clause: Section, form: &str, part: &mut ParsedSource) -> Result<FieldEntry, ReadError> {
    let id = clause.required("field", Key::Id, clause.number(Key::Id)?)?;
    let name = clause
        .text(Key::Name)
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| id.to_string().into());
    let mut field = FieldEntry::new(FieldId(id), name);
    field.layer = clause.properties(&field.name, part).0.layer();
    field.kind = export::field_kind(clause.required(
        "field",
        Key::DataType,
        clause.number(Key::DataType)?,
    )?);
    field.mode = clause.number(Key::Option)?.and_then(export::field_mode);
    field.any_user_submit = clause.number(Key::CreateMode)? == Some(1);
    field.permissions = clause.permissions(field.layer, export::grant)?;
    if let Some(default) = clause.text(Key::Default) {
        field.set_default(&default);
    }
    match field.kind {
        FieldKind::Table => {
            let own_form = crate::source::document::origin_name(form);
            field.set_table_source(
                own_form,
                clause.text(Key::TableServer).as_deref(),
                clause.text(Key::TableForm).as_deref(),
            );
        }
        FieldKind::Column => field.set_column_source(
            clause.number(Key::ColumnTable)?,
            clause.number(Key::ColumnField)?,
            clause.number(Key::ColumnSource)?,
        ),
        _ => {}
    }
    Ok(field)
}

fn placements(
    clause: Section,
    field: &FieldEntry,
    form: &mut FormEntry,
    part: &mut ParsedSource,
) -> Vec<Placement> {
    let mut placements = Vec::new();
    for (line, value) in clause.all(Key::DisplayInstance) {
        let (view, list) =
            value.split_at(memchr::memchr(b'\\', value).map_or(value.len(), |at| at + 1));
        let view = packed::number(view.strip_suffix(b"\\").unwrap_or(view))
            .and_then(|id| u32::try_from(id).ok());
        let (properties, damage) = packed::properties(list, clause.charset, tag::OF_DISPLAY);
        if let Some(damage) = damage.or(view.is_none().then_some(packed::PackedError::NotANumber)) {
            part.warn(
                Some(line),
                format!(
                    "the display properties of {} on {} are damaged: {damage}",
                    field.name, form.name
                ),
            );
            let has_parent =
                view.is_some() && properties.0.iter().any(|&(tag, _)| tag == tag::PARENT);
            if !has_parent && field.kind != FieldKind::Column {
                form.add_doubt(format!(
                    "the export does not say what holds {} on one of the views",
                    field.name
                ));
            }
        }
        placements.extend(view.map(|id| properties.placement(ViewId(id))));
    }
    placements
}

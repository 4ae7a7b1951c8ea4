//! `begin record definition`: a form that was made in Innovation Studio.

use serde_json::Value;

use super::record_doubts::RecordDoubts;
use super::record_grants;
use super::record_json::{RecordFieldJson, RecordJson, is_empty, quoted};
use super::record_text::RecordText;
use crate::model::{FieldId, FieldKind, FieldMode, FormType, Name};
use crate::source::document::{FieldEntry, FormEntry, Pairs, ParsedSource};
use crate::source::formats::export::{fields, objects};
use crate::source::io::charset::Charset;
use crate::source::notes::ReadError;

/// Reads the block that begins on `line`.
pub(super) fn read(
    text: &RecordText,
    line: usize,
    charset: &Charset,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let record: RecordJson = text.parse(line, charset)?;
    let name = record.name.clone().filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| text.name(charset));
    if name.is_empty() {
        let cause = "this record definition has no \"name\"";
        return Err(ReadError::at(line, cause));
    }

    let mut form = FormEntry {
        record_definition: true,
        application: application_of(&name),
        line: Some(line),
        ..FormEntry::new(name)
    };
    let mut doubts = RecordDoubts::default();
    read_type(&record, &mut form, &mut doubts);
    doubt_row_security(&record, &mut doubts);

    let grants = record_grants::of_form(record.permissions.as_ref(), &record.full_permissions);
    form.permissions = grants.list;
    for doubt in grants.doubts {
        doubts.add(doubt);
    }

    for field in record.field_definitions.iter().flatten() {
        form.fields.push(read_field(field, &mut doubts));
    }
    doubt_absent_fields(&form, &mut doubts);

    form.doubts = doubts.into_sentences(&form.name);
    for doubt in &form.doubts {
        parsed.warn(form.line, format!("{doubt}, so answers may be wrong"));
    }
    parsed.document.forms.push(form);
    Ok(())
}

/// A record definition is named `<application>:<record>`.
fn application_of(name: &str) -> Option<Name> {
    let (application, _) = name.split_once(':')?;
    Some(application.into())
}

/// A `resourceType` is the name of a Java class, with its package before it.
fn class_name(resource_type: Option<&str>) -> &str {
    let full_name = resource_type.unwrap_or_default();
    full_name.rsplit('.').next().unwrap_or_default()
}

fn read_type(record: &RecordJson, form: &mut FormEntry, doubts: &mut RecordDoubts) {
    let class = class_name(record.resource_type.as_deref());
    if class.ends_with("JoinRecordDefinition") {
        form.form_type = FormType::Join;
        let members = [
            &record.primary_record_definition_name,
            &record.secondary_record_definition_name,
        ];
        objects::set_members(form, members.map(|name| name.clone().unwrap_or_default()));
        if form.members.is_none() {
            doubts.add("members that are not named, and are not compared with it".to_owned());
        }
    } else if class.ends_with("ExternalRecordDefinition") {
        form.form_type = FormType::Vendor;
    } else if !class.ends_with("RegularRecordDefinition") {
        let class = quoted(&class.into());
        doubts.add(format!(
            "the unknown type {class}, which is taken for regular"
        ));
    }
}

/// These keys can change who gets a row or a field. How they do so is not known.
fn doubt_row_security(record: &RecordJson, doubts: &mut RecordDoubts) {
    for (value, what) in [
        (&record.security_labels, "security labels, which are"),
        (
            &record.row_security_propagations,
            "row security propagation, which is",
        ),
        (
            &record.inheritance_descriptor,
            "an inheritance descriptor, which is",
        ),
        (
            &record.overlay_descriptor,
            "an overlay descriptor, which is",
        ),
        (
            &record.confidential_data_descriptor,
            "a confidential data descriptor, which is",
        ),
    ] {
        if !is_empty(value) {
            doubts.add(format!("{what} not considered"));
        }
    }
}

/// A server gives every regular record a Display ID, so an export without one is incomplete.
fn doubt_absent_fields(form: &FormEntry, doubts: &mut RecordDoubts) {
    let has_display_id = form
        .fields
        .iter()
        .any(|field| field.id == FieldId::REQUEST_ID);
    if form.fields.is_empty() {
        doubts.add("no fields in its export".to_owned());
    } else if form.form_type == FormType::Regular && !has_display_id {
        doubts.add("no Display ID (field 1) in its export".to_owned());
    }
}

fn read_field(json: &RecordFieldJson, doubts: &mut RecordDoubts) -> FieldEntry {
    let RecordFieldJson {
        id,
        name,
        resource_type,
        field_option,
        any_user_allowed_to_submit,
        default_value,
        should_persist_encrypted,
        should_persist_hashed,
        option_names_by_id,
        permissions,
        explicit_permissions,
        overlay_descriptor,
    } = json;
    let name = name.clone().filter(|name| !name.trim().is_empty());
    let mut field = FieldEntry::new(*id, name.unwrap_or_else(|| id.to_string().into()));

    if class_name(resource_type.as_deref()).ends_with("AttachmentFieldDefinition") {
        field.kind = FieldKind::Attachment;
    }
    field.options = options(option_names_by_id);
    read_mode(field_option, &mut field, doubts);
    read_any_user_submit(any_user_allowed_to_submit, &mut field, doubts);

    if let Some(default) = default_text(default_value) {
        // The default of a field that is stored as a secret is a secret too.
        let is_plain = is_empty(should_persist_encrypted) && is_empty(should_persist_hashed);
        fields::set_default(&mut field, if is_plain { &default } else { "(set)" });
    }

    let grants = record_grants::of_field(permissions.as_ref(), explicit_permissions);
    field.permissions = grants.list;
    for doubt in grants.doubts {
        doubts.add_on_field(&field.name, doubt);
    }
    if !is_empty(overlay_descriptor) {
        let doubt = "an overlay descriptor, which is not considered";
        doubts.add_on_field(&field.name, doubt.to_owned());
    }
    field
}

fn read_mode(option: &Value, field: &mut FieldEntry, doubts: &mut RecordDoubts) {
    let word = option.as_str().unwrap_or_default().to_ascii_uppercase();
    field.mode = match word.as_str() {
        "REQUIRED" => Some(FieldMode::Required),
        "OPTIONAL" => Some(FieldMode::Optional),
        "SYSTEM" => Some(FieldMode::System),
        "DISPLAY_ONLY" | "DISPLAYONLY" | "DISPLAY" => Some(FieldMode::DisplayOnly),
        _ => None,
    };
    if field.mode.is_none() && !option.is_null() {
        let doubt = format!("the unknown option {}, which is ignored", quoted(option));
        doubts.add_on_field(&field.name, doubt);
    }
}

fn read_any_user_submit(switch: &Value, field: &mut FieldEntry, doubts: &mut RecordDoubts) {
    if switch == true || switch == "true" {
        field.any_user_submit = true;
    } else if !is_empty(switch) && switch != "false" {
        let doubt = format!(
            "{} for \"anyUserAllowedToSubmit\", which is taken for false",
            quoted(switch)
        );
        doubts.add_on_field(&field.name, doubt);
    }
}

/// A default of `0` or `false` is a value like any other.
fn default_text(default: &Value) -> Option<String> {
    if is_empty(default) && !default.is_boolean() {
        return None;
    }
    Some(match default {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    })
}

/// A selection's names in the order of their numbers. Rows give a selection by its name.
fn options(names_by_id: &Value) -> Pairs<Name, Name> {
    let mut numbered: Vec<(i64, &str)> = Vec::new();
    for (id, name) in names_by_id.as_object().into_iter().flatten() {
        if let Ok(number) = id.parse()
            && let Some(name) = name.as_str()
        {
            numbered.push((number, name));
        }
    }
    numbered.sort_unstable();
    numbered.dedup_by_key(|&mut (number, _)| number);

    let pairs = numbered.into_iter();
    pairs
        .map(|(number, name)| (number.to_string().into(), name.into()))
        .collect()
}

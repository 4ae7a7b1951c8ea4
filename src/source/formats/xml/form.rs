//! `<form>`: a form with its views and fields.

use super::element::XmlElement;
use super::lists;
use crate::model::{FieldId, FieldKind, FieldMode, FormType, Name};
use crate::source::document::{FieldEntry, FormEntry, ParsedSource};
use crate::source::formats::export::display::DamagedInstance;
use crate::source::formats::export::packed::PackedError;
use crate::source::formats::export::references::CrossReferences;
use crate::source::formats::export::views::{ExportedView, FormViews, Placement, ViewId};
use crate::source::formats::export::{display, fields, forms, objects};
use crate::source::notes::ReadError;

const ENTRY_MODES: [(&str, FieldMode); 4] = [
    ("required", FieldMode::Required),
    ("optional", FieldMode::Optional),
    ("system", FieldMode::System),
    ("displayOnly", FieldMode::DisplayOnly),
];

/// Each create mode, with whether it lets any user submit a value.
const CREATE_MODES: [(&str, bool); 2] = [("open", true), ("protected", false)];

/// The children of a form that are expected to name groups.
const LISTS_OF_FORMS: &[&str] = &["viewPermissionList", "subAdminAccessList", "fields"];

/// The types of field that hold data and are no attachment, in lower case.
const DATA_TYPES: [&str; 14] = [
    "character",
    "diary",
    "integer",
    "real",
    "decimal",
    "currency",
    "enumeration",
    "selection",
    "datetime",
    "date",
    "time",
    "timeofday",
    "timeofdayvalue",
    "bitmask",
];

pub(super) fn read(
    element: &XmlElement,
    references: &mut CrossReferences,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let name = element.required_text("formName")?;
    let properties = lists::object_properties(element);
    let mut form = objects::new_form(name, &properties, Some(element.line));

    // The form's type is the name of the one element in `compoundForm`.
    if let Some(compound) = element.child("compoundForm")
        && let Some(kind) = compound.children.first()
    {
        if kind.name.starts_with("placeholder") {
            forms::leave_out_placeholder(&form, parsed);
            return Ok(());
        }
        match form_type(&kind.name) {
            Some(form_type) => form.form_type = form_type,
            None => forms::doubt_type(&mut form, format_args!("<{}>", kind.name), parsed),
        }
    }
    form.permissions = lists::view_permissions(element)?;
    form.subadministrators = lists::references(element, "subAdminAccessList/groupID")?;
    form.added_subadministrators = lists::added_references(element, "subAdminAccessList")?;
    for doubt in unread_parts(element, &form.name, LISTS_OF_FORMS) {
        forms::doubt(&mut form, element.line, doubt, parsed);
    }

    if let Some(join) = element.all("compoundForm/joinForm").first()
        && let Some(primary) = join.text_of("primaryFormName")
        && let Some(secondary) = join.text_of("secondaryFormName")
    {
        objects::set_members(&mut form, [primary.into(), secondary.into()]);
    }
    objects::set_dynamic_inheritance(&mut form, &properties);
    references.add_form(parsed.document.forms.len(), &mut form, &properties);

    let mut views = read_views(element, &mut form)?;
    if form.layer.is_overlay() {
        for instance in element.all("fields/field/definition/displayInstanceList/displayInstance") {
            views.add_unlisted(ViewId(instance.required_number("viewID")?));
        }
    }
    views.describe(&mut form);
    for definition in element.all("fields/field/definition") {
        let mut field = read_field(definition)?;
        for doubt in doubts_about_field(definition, &field.name, &form.name) {
            forms::doubt(&mut form, definition.line, doubt, parsed);
        }
        let placements = read_placements(definition, &field, &mut form, parsed)?;
        views.place(&mut field, &placements);
        field.display = Some(views.display(&field, &placements));
        form.fields.push(field);
    }

    forms::add(form, parsed);
    Ok(())
}

fn form_type(element_name: &str) -> Option<FormType> {
    match element_name {
        "regularForm" => Some(FormType::Regular),
        "joinForm" => Some(FormType::Join),
        "viewForm" => Some(FormType::View),
        "vendorForm" => Some(FormType::Vendor),
        "dialogForm" | "displayOnlyForm" => Some(FormType::DisplayOnly),
        _ => None,
    }
}

fn read_views(element: &XmlElement, form: &mut FormEntry) -> Result<FormViews, ReadError> {
    let mut views = Vec::new();
    for view in element.all("views/view") {
        let id = view.required_number("viewID")?;
        let name = view.text_of("viewName").map(Name::from);
        let properties = lists::properties(view, "properties");
        let exported = ExportedView::new(id, name).with_properties(None, &properties);
        forms::note_view_layer(form, &exported.name, id, &lists::object_properties(view));
        views.push(exported);
    }
    Ok(FormViews::new(views, element.text_of("defaultVUI")))
}

fn read_field(definition: &XmlElement) -> Result<FieldEntry, ReadError> {
    let id = FieldId(definition.required_number("fieldID")?);
    let name = definition.required_text("fieldName")?;

    let mut field = FieldEntry::new(id, name);
    field.kind = field_kind(&definition.xsi_type).unwrap_or(FieldKind::Data);
    field.mode = definition.choice("entryMode", &ENTRY_MODES)?;
    field.any_user_submit = definition.choice("createMode", &CREATE_MODES)? == Some(true);
    field.permissions = lists::modify_permissions(definition)?;
    field.layer = lists::object_properties(definition).layer();
    if let Some(default) = definition.child("defaultValue") {
        fields::set_default(&mut field, &default_text(default));
    }
    read_options(definition, &mut field)?;
    Ok(field)
}

/// A selection lists its labels, which count from 0, or gives each one a number.
fn read_options(definition: &XmlElement, field: &mut FieldEntry) -> Result<(), ReadError> {
    for (number, label) in (0..).zip(definition.all("limits/regular/valueList/value")) {
        display::add_option(field, number, label.text.clone());
    }
    for item in definition.all("limits/custom/itemList/item") {
        let number = item.required_number("itemNumber")?;
        let label = item.text_of("itemName").unwrap_or_default();
        display::add_option(field, number.into(), label.into());
    }
    display::drop_repeated_options(field);
    Ok(())
}

/// A type may have `Field` at its end, as `viewField` does. `None` if it is not known.
fn field_kind(xsi_type: &str) -> Option<FieldKind> {
    let word = xsi_type.to_lowercase();
    match word.strip_suffix("field").unwrap_or(&word) {
        "attachment" => Some(FieldKind::Attachment),
        "attachmentpool" => Some(FieldKind::AttachmentPool),
        "table" => Some(FieldKind::Table),
        "column" => Some(FieldKind::Column),
        "page" => Some(FieldKind::Panel),
        "pageholder" => Some(FieldKind::PanelHolder),
        "control" => Some(FieldKind::Button),
        "trim" | "view" | "display" => Some(FieldKind::Trim),
        other => DATA_TYPES.contains(&other).then_some(FieldKind::Data),
    }
}

fn doubts_about_field(definition: &XmlElement, field: &str, form: &str) -> Vec<String> {
    let owner = format!("{field} on {form}");
    let mut doubts = unread_parts(definition, &owner, &["modifyPermissionList"]);
    if field_kind(&definition.xsi_type).is_none() {
        doubts.push(format!(
            "the type \"{}\" of {owner} is not known, and is taken to be one that holds data",
            definition.xsi_type
        ));
    }
    doubts
}

/// What may bear on the permissions of a form or a field, and is not understood.
fn unread_parts(object: &XmlElement, owner: &str, known_lists: &[&str]) -> Vec<String> {
    let mut doubts = Vec::new();
    if let Some(list) = lists::unknown_list(object, known_lists) {
        doubts.push(format!(
            "the groups in <{}> of {owner} are not read",
            list.name
        ));
    }
    if lists::object_properties(object).has_damaged_layer() {
        doubts.push(format!(
            "whether {owner} has or is an overlay could not be read"
        ));
    }
    doubts
}

/// The text of a default value. A keyword is put in capitals between dollar signs.
fn default_text(default: &XmlElement) -> String {
    let text = default.innermost_text().trim();
    match default.children.first() {
        Some(value) if value.name.starts_with("keyword") => {
            format!("${}$", text.trim_matches('$').to_uppercase())
        }
        _ => text.to_owned(),
    }
}

fn read_placements(
    definition: &XmlElement,
    field: &FieldEntry,
    form: &mut FormEntry,
    parsed: &mut ParsedSource,
) -> Result<Vec<Placement>, ReadError> {
    let mut placements = Vec::new();
    for instance in definition.all("displayInstanceList/displayInstance") {
        let view = ViewId(instance.required_number("viewID")?);
        let display = lists::properties(instance, "displayProperties");
        if display.has_damaged_state() {
            let damage = DamagedInstance {
                field: &field.name,
                line: instance.line,
                is_parent_known: true,
            };
            damage.report(PackedError::NotANumber, form, parsed);
        }
        placements.push(Placement::new(view, display));
    }
    Ok(placements)
}

//! `<form>`: a form with its views and fields.

use super::element::XmlElement;
use super::lists;
use crate::model::{FieldId, FieldKind, FieldMode, FormType, Name};
use crate::source::document::{FieldEntry, FormEntry, ParsedSource};
use crate::source::formats::export::display::DamagedInstance;
use crate::source::formats::export::packed::PackedError;
use crate::source::formats::export::references::CrossReferences;
use crate::source::formats::export::views::{self, ExportedView, FormViews, Placement, ViewId};
use crate::source::formats::export::{display, fields, objects};
use crate::source::notes::ReadError;

const ENTRY_MODES: [(&str, FieldMode); 4] = [
    ("required", FieldMode::Required),
    ("optional", FieldMode::Optional),
    ("system", FieldMode::System),
    ("displayOnly", FieldMode::DisplayOnly),
];

/// Each create mode, with whether it lets any user submit a value.
const CREATE_MODES: [(&str, bool); 2] = [("open", true), ("protected", false)];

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
        if let Some(form_type) = form_type(&kind.name) {
            form.form_type = form_type;
        } else {
            let doubt = format!(
                "the type <{}> of {} is not known, and is taken to be regular",
                kind.name, form.name
            );
            parsed.warn(form.line, &doubt);
            form.add_doubt(doubt);
        }
    }
    form.permissions = lists::view_permissions(element)?;
    form.subadministrators = lists::references(element, "subAdminAccessList/groupID")?;

    if let Some(join) = element.all("compoundForm/joinForm").first()
        && let Some(primary) = join.text_of("primaryFormName")
        && let Some(secondary) = join.text_of("secondaryFormName")
    {
        objects::set_members(&mut form, [primary.into(), secondary.into()]);
    }
    objects::set_dynamic_inheritance(&mut form, &properties);
    references.add_form(parsed.document.forms.len(), &mut form, &properties);

    let mut views = read_views(element)?;
    if form.layer.is_overlay() {
        for instance in element.all("fields/field/definition/displayInstanceList/displayInstance") {
            views.add_unlisted(ViewId(instance.required_number("viewID")?));
        }
    }
    views.describe(&mut form);
    for definition in element.all("fields/field/definition") {
        let mut field = read_field(definition)?;
        let placements = read_placements(definition, &field, &mut form, parsed)?;
        views.place(&mut field, &placements);
        field.display = Some(views.display(&field, &placements));
        form.fields.push(field);
    }
    views::forget_unstated_display(&mut form);

    parsed.document.forms.push(form);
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

fn read_views(form: &XmlElement) -> Result<FormViews, ReadError> {
    let mut views = Vec::new();
    for view in form.all("views/view") {
        let id = view.required_number("viewID")?;
        let name = view.text_of("viewName").map(Name::from);
        let properties = lists::properties(view, "properties");
        views.push(ExportedView::new(id, name).with_properties(None, &properties));
    }
    Ok(FormViews::new(views, form.text_of("defaultVUI")))
}

fn read_field(definition: &XmlElement) -> Result<FieldEntry, ReadError> {
    let id = FieldId(definition.required_number("fieldID")?);
    let name = definition.required_text("fieldName")?;

    let mut field = FieldEntry::new(id, name);
    field.kind = field_kind(&definition.xsi_type);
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
    Ok(())
}

fn field_kind(xsi_type: &str) -> FieldKind {
    match xsi_type {
        "attachment" => FieldKind::Attachment,
        "attachmentPool" => FieldKind::AttachmentPool,
        "table" => FieldKind::Table,
        "column" => FieldKind::Column,
        "page" => FieldKind::Panel,
        "pageHolder" => FieldKind::PanelHolder,
        "control" => FieldKind::Button,
        "trim" | "view" | "display" => FieldKind::Trim,
        _ => FieldKind::Data,
    }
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

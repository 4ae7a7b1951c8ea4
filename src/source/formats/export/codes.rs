//! What AR System's numeric codes mean.

use crate::model::{FieldId, FieldKind, FieldMode, FormType, Grant, Visibility};

/// The create mode that lets any user submit a value.
pub(crate) const OPEN_AT_CREATE: u32 = 1;

/// The create mode that leaves a new request's value to the field's permission list.
pub(crate) const PROTECTED_AT_CREATE: u32 = 2;

/// The type of a form that stands in for one that the server does not have.
pub(crate) const PLACEHOLDER_FORM: u32 = 6;

/// Exports write 0 for no field.
pub(crate) fn field_id(code: u32) -> Option<FieldId> {
    (code != 0).then_some(FieldId(code))
}

/// `None` for a placeholder, which is 6, and for codes that are not known.
pub(crate) fn form_type(code: u32) -> Option<FormType> {
    match code {
        1 => Some(FormType::Regular),
        2 => Some(FormType::Join),
        3 => Some(FormType::View),
        4 => Some(FormType::DisplayOnly),
        5 => Some(FormType::Vendor),
        _ => None,
    }
}

pub(crate) fn field_kind(datatype: u32) -> FieldKind {
    match datatype {
        11 => FieldKind::Attachment,
        ..=30 => FieldKind::Data,
        32 => FieldKind::Button,
        33 => FieldKind::Table,
        34 => FieldKind::Column,
        35 => FieldKind::Panel,
        36 => FieldKind::PanelHolder,
        37 => FieldKind::AttachmentPool,
        _ => FieldKind::Trim,
    }
}

/// Whether [`field_kind`] knows `datatype`, and does not just take it for trim.
pub(crate) fn is_known_datatype(datatype: u32) -> bool {
    matches!(datatype, 0..=37 | 42 | 43)
}

pub(crate) fn field_mode(option: u32) -> Option<FieldMode> {
    match option {
        1 => Some(FieldMode::Required),
        2 => Some(FieldMode::Optional),
        3 | 5 => Some(FieldMode::System),
        4 => Some(FieldMode::DisplayOnly),
        _ => None,
    }
}

/// The level in a field's permission list.
pub(crate) fn grant(code: u32) -> Option<Grant> {
    match code {
        1 => Some(Grant::View),
        2 => Some(Grant::Change),
        _ => None,
    }
}

/// The level in the permission list of a form, guide, application or web service.
pub(crate) fn visibility(code: u32) -> Option<Visibility> {
    match code {
        1 => Some(Visibility::Visible),
        2 => Some(Visibility::Hidden),
        _ => None,
    }
}

/// The kinds of container object that are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ContainerKind {
    Guide,
    Application,
    WebService,
}

/// `None` for the other kinds of container, whose lists have no bearing on data.
pub(crate) fn container_kind(code: u32) -> Option<ContainerKind> {
    match code {
        1 => Some(ContainerKind::Guide),
        2 => Some(ContainerKind::Application),
        5 => Some(ContainerKind::WebService),
        _ => None,
    }
}

/// What to call containers of a type that is not read.
pub(crate) fn unread_containers(code: u32) -> String {
    match code {
        3 => "packing lists".to_owned(),
        4 => "filter guides".to_owned(),
        code => format!("containers of type {code}"),
    }
}

//! What AR System's numeric codes mean.

use crate::model::{FieldId, FieldKind, FieldMode, FormType, Grant, Visibility};

/// The create mode that lets any user submit a value. The other one, 2, is "protected".
pub(crate) const OPEN_AT_CREATE: u32 = 1;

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

/// The level in the permission list of a form, guide or application.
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
}

/// `None` for the other kinds of container, which have no bearing on fields.
pub(crate) fn container_kind(code: u32) -> Option<ContainerKind> {
    match code {
        1 => Some(ContainerKind::Guide),
        2 => Some(ContainerKind::Application),
        _ => None,
    }
}

//! The field IDs of the access-control forms. Names vary between servers, but these do not.

use crate::model::FieldId;

// The User form.
pub(crate) const STATUS: FieldId = FieldId(7);
pub(crate) const FULL_NAME: FieldId = FieldId(8);
pub(crate) const LOGIN: FieldId = FieldId(101);
pub(crate) const GROUP_LIST: FieldId = FieldId(104);
pub(crate) const LICENSE: FieldId = FieldId(109);
pub(crate) const APPLICATION_LICENSES: FieldId = FieldId(122);

// The Group form.
pub(crate) const GROUP_NAME: FieldId = FieldId(105);
pub(crate) const GROUP_ID: FieldId = FieldId(106);
pub(crate) const GROUP_TYPE: FieldId = FieldId(107);
pub(crate) const GROUP_CATEGORY: FieldId = FieldId(120);
pub(crate) const GROUP_DEFINITION: FieldId = FieldId(121);
pub(crate) const PARENT_GROUP: FieldId = FieldId(134);
pub(crate) const PARENT_GROUP_SHOWN: FieldId = FieldId(135);

// The Roles form.
pub(crate) const ROLE_APPLICATION: FieldId = FieldId(1700);
pub(crate) const ROLE_NAME: FieldId = FieldId(1701);
pub(crate) const ROLE_ID: FieldId = FieldId(1702);
pub(crate) const TEST: FieldId = FieldId(2001);
pub(crate) const PRODUCTION: FieldId = FieldId(2002);

// The AR System Application State form.
pub(crate) const STATE_APPLICATION: FieldId = FieldId(2200);
pub(crate) const STATE: FieldId = FieldId(2201);

/// Whether a field of the Roles form maps the role to groups in some state. Test and Production
/// are followed by the custom states.
pub(super) fn is_mapping(field: FieldId) -> bool {
    (TEST.0..STATE_APPLICATION.0).contains(&field.0)
}

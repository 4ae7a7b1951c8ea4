//! Finds users who can open a form but cannot submit it, because they cannot set a required field.

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::field_names;
use crate::access::{FormAccess, SubjectBounds};

pub(super) fn find(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    let mut blocked = AffectedFields::default();
    for field in access.required_fields() {
        let may_supply = access.can_supply(field).possibly;
        blocked.add(field, &can_open.always.clone().without(&may_supply));
    }
    if blocked.is_empty() {
        return;
    }

    let message = format!(
        "{} can open {} but cannot set what it requires: {}.",
        findings.names(&blocked.subjects),
        access.form().name,
        field_names(&blocked.fields),
    );
    let object = FindingObject::Form(access.form());
    findings
        .add_on_fields(Rule::CannotSubmit, object, &blocked, message)
        .name_subjects();
}

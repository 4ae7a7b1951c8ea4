//! Tells apart the fields that say little about a form: workflow's scratch fields, and the core
//! fields that BMC puts on every form.

use crate::model::{Field, FieldId, FieldKind, FieldMode, Form, Grant, Grantee, GroupId};

/// How the name of a scratch field starts, in lower case.
const SCRATCH_PREFIXES: [&str; 5] = ["ztmp", "ztemp", "z_tmp", "tmp_", "tmp "];

const STATUS: FieldId = FieldId(7);

/// Whether the field's name marks it as a variable of workflow, as `zTmpKeyword` and BMC's own
/// `z1D_Action` do. A name is only a convention, so such a field may still be stored.
///
/// A stored attachment is never one, though BMC names its attachments like `z2AF Work Log01`.
pub(super) fn is_scratch(field: &Field) -> bool {
    let is_stored_attachment =
        field.kind == FieldKind::Attachment && field.mode != FieldMode::DisplayOnly;
    !is_stored_attachment && is_scratch_name(&field.name)
}

/// Whether the field holds a value that is no part of a request's data: it is a scratch field, or
/// is not stored.
pub(super) fn is_transient(form: &Form, field: &Field) -> bool {
    field.kind.holds_data() && (is_scratch(field) || !form.stores(field))
}

fn is_scratch_name(name: &str) -> bool {
    if let [b'z', digit, letter, ..] = name.as_bytes()
        && digit.is_ascii_digit()
        && letter.is_ascii_uppercase()
    {
        return true;
    }

    SCRATCH_PREFIXES.iter().any(|prefix| {
        let start = name.get(..prefix.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    })
}

/// Whether the field is one of the nine that every regular form has, from Request ID to Short
/// Description, and Status History.
pub(super) fn is_core(field: &Field) -> bool {
    matches!(field.id.0, 1..=8 | 15)
}

/// Whether a new form comes with this grant on this field, so that nobody chose it.
///
/// Those are View for Submitter and Assignee on the core fields, Change for Assignee on Status,
/// and View for Public on Request ID. Change for Public is never among them.
pub(super) fn is_default_grant(field: &Field, grantee: Grantee, grant: Grant) -> bool {
    if !is_core(field) {
        return false;
    }
    match grantee.group() {
        Some(GroupId::PUBLIC) => grant == Grant::View && field.id == FieldId::REQUEST_ID,
        Some(GroupId::SUBMITTER) => grant == Grant::View,
        Some(GroupId::ASSIGNEE) => grant == Grant::View || field.id == STATUS,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::{is_scratch, is_scratch_name};
    use crate::model::FieldId;
    use crate::testing::model;

    #[test]
    fn a_stored_attachment_is_never_scratch() {
        let model = model(&json!({ "forms": [{ "name": "Log", "fields": [
            { "id": 600, "name": "Pool", "kind": "attachment_pool" },
            { "id": 601, "name": "z2AF Work Log01", "kind": "attachment", "parent": 600 },
            { "id": 602, "name": "z2AF Upload", "kind": "attachment", "parent": 600,
              "mode": "display_only" },
        ] }] }));
        let form = model.forms.iter().next().unwrap();
        assert!(!is_scratch(form.field(FieldId(601)).unwrap()));
        assert!(is_scratch(form.field(FieldId(602)).unwrap()));
    }

    #[test]
    fn only_the_usual_prefixes_make_a_scratch_field() {
        for name in [
            "zTmpKeyword",
            "ztmp_1",
            "z1D_Action",
            "z1D Char01",
            "tmp_Id",
        ] {
            assert!(is_scratch_name(name), "{name}");
        }
        for name in [
            "zip",
            "Zone",
            "zScore",
            "z",
            "Temperature",
            "Temp Pay",
            "zé€é",
        ] {
            assert!(!is_scratch_name(name), "{name}");
        }
    }
}

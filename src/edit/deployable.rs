//! What BMC lets the lists of a deployable application's form name.

use crate::model::{Form, Grantee, GroupId};

/// Whether a server strips a grant to `grantee` from `form` or its fields (warning 8984). In a
/// deployable application, only roles, Public and the row-level groups can be granted.
pub(crate) fn is_forbidden_grantee(form: &Form, grantee: Grantee) -> bool {
    let Some(group) = grantee.group() else {
        return false;
    };
    form.application.is_some() && group != GroupId::PUBLIC && !group.is_row_level()
}

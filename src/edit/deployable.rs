//! What BMC lets the lists of a deployable application's form name.

use crate::model::{Form, Grantee, GroupId};

/// Whether a server strips a grant to `grantee` from `form` or its fields (warning 8984). In a
/// deployable application, only roles, Public and the row-level groups can be granted.
pub(crate) fn is_forbidden_grantee(form: &Form, grantee: Grantee) -> bool {
    form.needs_roles() && group_needing_a_role(grantee).is_some()
}

/// The group, if `grantee` is one that a deployable application can reach only through a role.
pub(crate) fn group_needing_a_role(grantee: Grantee) -> Option<GroupId> {
    let group = grantee.group()?;
    let is_implicit = group == GroupId::PUBLIC || group.is_row_level();
    if is_implicit { None } else { Some(group) }
}

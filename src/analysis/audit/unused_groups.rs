//! Finds groups that nothing loaded gives any effect.

use super::finding::FindingList;
use super::group_uses::GroupUses;
use super::id::FindingObject;
use super::rule::Rule;
use crate::access::{Population, SubjectSet};
use crate::model::{Form, Grantee, Group, Membership, Model};
use crate::support::text;

/// The groups are all that the message is about, so it names more of them than is usual.
const MAX_NAMED_GROUPS: usize = 8;

/// Adds one finding for all such groups, since a partial export can leave thousands.
pub(super) fn find(users: &Population, findings: &mut FindingList) {
    let model = users.model;
    let mut unused = GroupUses::unused_groups(model);
    if may_use_any_group(model) {
        unused.retain(|group| is_surely_empty(users, group));
    }
    let Some(first) = unused.first() else {
        return;
    };

    let mut members = SubjectSet::Nobody;
    for group in &unused {
        members.add(&users.members(group.id).always);
    }
    let names: Vec<String> = unused.iter().map(|group| group.name.to_string()).collect();
    let message = format!(
        "{} {} nothing in what is loaded ({}). Forms, workflow or requests that are not loaded \
         may still use {}.",
        text::some(&names, MAX_NAMED_GROUPS),
        text::agree(names.len(), "grants", "grant"),
        text::count(model.forms.len(), "form"),
        text::agree(names.len(), "it", "them"),
    );

    let finding = findings.add(Rule::UnusedGroup, FindingObject::Server, &members, message);
    finding.grantee = Some((Grantee::Group(first.id), None));
    finding.places = names;
}

/// Whether the sources show a way in which any group at all may count, without saying which do.
fn may_use_any_group(model: &Model) -> bool {
    let mut groups = model.groups.declared().iter();
    groups.any(|group| group.membership == Membership::Unknown)
        || model.forms.iter().any(has_unseen_group_lists)
}

/// Whether the form's requests can name groups to some effect, and none of them is loaded.
fn has_unseen_group_lists(form: &Form) -> bool {
    if !form.requests.is_empty() {
        return false;
    }
    form.grantees().any(|grantee| {
        let driving_field = grantee.group().and_then(|group| group.driving_field());
        driving_field.is_some_and(|id| !id.holds_one_login() && form.field(id).is_some())
    })
}

/// Naming such a group on a request would give nobody anything.
fn is_surely_empty(users: &Population, group: &Group) -> bool {
    !users.model.users.is_empty()
        && group.parent.is_none()
        && users.members(group.id).possibly.is_empty()
}

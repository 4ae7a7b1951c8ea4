//! Whom a request can name in one model but not in another.
//!
//! Field 112 and the dynamic fields can name any group or role. So a user who joins a group is in
//! those row-level groups on more requests, whether or not a loaded request shows it.

use crate::access::{FormAccess, Population, SubjectBounds, SubjectSet};
use crate::model::{Form, Grantee, GroupId, ListItem, Name};
use crate::support::Set;

/// The subjects who are in some group in `ahead` that they are not in in `behind`.
pub(super) fn in_further_groups(ahead: &Population, behind: &Population) -> SubjectBounds {
    // A licence decides who is in Administrator, and anything can decide who is in a computed group.
    let mut groups = Set::default();
    groups.insert(GroupId::ADMINISTRATOR);
    groups.extend(ahead.model.groups.computed_order());
    groups.extend(behind.model.groups.computed_order());
    for (subject, other) in ahead.subjects.iter().zip(behind.subjects) {
        for group in subject.listed_groups() {
            if !other.listed_groups().contains(group) {
                groups.insert(*group);
            }
        }
    }

    let mut further = SubjectBounds::NOBODY;
    for group in groups {
        further = further.or(&ahead.members(group).beyond(&behind.members(group)));
    }
    further
}

/// The subjects who match some role or name on the form of `ahead` that they do not match on the
/// form of `behind`.
pub(super) fn in_further_roles_or_names(ahead: &FormAccess, behind: &FormAccess) -> SubjectBounds {
    let mut further = SubjectBounds::NOBODY;

    let application = ahead.form().application.as_ref();
    if let Some(application) = ahead.model().application(application) {
        for role in &application.roles {
            let role = Grantee::Role(role.id);
            further = further.or(&ahead.matching(role).beyond(&behind.matching(role)));
        }
    }
    if ahead.model().roles_unknown(application)
        && !behind
            .model()
            .roles_unknown(behind.form().application.as_ref())
    {
        further = further.or(&SubjectBounds::perhaps(&SubjectSet::Everybody));
    }

    // A rename gives nobody anything, unless it hands a group a name that requests already hold.
    for name in &names_in_requests(ahead.form()) & &names_in_requests(behind.form()) {
        let matching = ahead.matching_name(&name);
        further = further.or(&matching.beyond(&behind.matching_name(&name)));
    }
    further
}

/// The groups and roles that the form's loaded requests give by name.
fn names_in_requests(form: &Form) -> Set<Name> {
    let mut names = Set::default();
    for request in &form.requests {
        for (field, _) in request.values() {
            for item in request.named_in(*field) {
                if let ListItem::Name(name) = item {
                    names.insert(name);
                }
            }
        }
    }
    names
}

//! The single edits that get a subject onto a permission list, for the gates that have one.

use crate::access::context::SubjectContext;
use crate::access::membership::{ListOwner, holdings, routes};
use crate::edit::{Edit, InheritingObject};
use crate::model::{Field, Grantee, GroupId, Level, Visibility};
use crate::support::OrderedSet;

/// How many memberships, and how many new entries, are offered for one list.
const MOST_OF_A_KIND: usize = 10;
/// The groups up to this ID are built in, and mean something special to the server.
const LAST_BUILT_IN_GROUP: GroupId = GroupId(9);
/// Maximums play no part on a form, so a group of any maximum will do.
const ANY_MAXIMUM: Level = Level::None;

/// Edits that let the subject open the context's form.
pub(super) fn for_form(context: &SubjectContext) -> Vec<Edit> {
    let form = context.form();
    let granted: Vec<Grantee> = form.permissions.grantees().collect();

    let mut edits = edits_to_reach_entries(context, &granted, ANY_MAXIMUM);
    for grantee in own_grantees(context, ANY_MAXIMUM) {
        edits.push(Edit::FormGrant {
            form: form.name.clone(),
            grantee,
            visibility: Some(Visibility::Visible),
        });
    }
    edits
}

/// Edits that make the list of `field` deliver `level` to the subject.
pub(super) fn for_field(context: &SubjectContext, field: &Field, level: Level) -> Vec<Edit> {
    let mut granted = Vec::new();
    for (grantee, grant) in field.permissions.iter() {
        if grant.level() >= level {
            granted.push(grantee);
        }
    }

    let mut edits = edits_to_reach_entries(context, &granted, level);
    for grantee in own_grantees(context, level) {
        edits.push(Edit::FieldGrant {
            form: context.form().name.clone(),
            field: field.id,
            grantee,
            grant: level.grant(),
        });
    }
    edits
}

/// Edits that let an existing entry for one of `granted` reach the subject with `level`. The
/// subject joins a group, or the form's static inheritance is switched on.
fn edits_to_reach_entries(
    context: &SubjectContext,
    granted: &[Grantee],
    level: Level,
) -> Vec<Edit> {
    let model = context.model();
    let form = context.form();
    let with_inheritance = ListOwner {
        inherit: true,
        ..ListOwner::form(form)
    };

    let mut edits = OrderedSet::default();
    for &grantee in granted {
        for route in routes(model, grantee, with_inheritance) {
            if route.cap < level {
                continue;
            }
            let needs_switch = !form.inherit && route.is_inherited() && grantee.group().is_some();
            if !needs_switch {
                edits.extend(joining(context, route.holder));
            } else if context.is_always_in(route.holder) {
                let object = InheritingObject::Form(form.name.clone());
                edits.insert(Edit::Inherit { object, on: true });
            }
        }
    }
    edits.into_iter().take(MOST_OF_A_KIND).collect()
}

/// The edit that adds the subject to `group`, if it is one that a fix may add a user to.
fn joining(context: &SubjectContext, group: GroupId) -> Option<Edit> {
    let user = context.subject().user()?;
    let is_privileged = group == GroupId::ADMINISTRATOR || group == GroupId::SUB_ADMINISTRATOR;
    if is_privileged || !context.model().groups.is_joinable(group) {
        return None;
    }
    Some(Edit::Membership {
        login: user.login.clone(),
        group,
        member: true,
    })
}

/// The subject's own groups and roles whose maximum allows `level`. Public is offered only where
/// there is no other.
fn own_grantees(context: &SubjectContext, level: Level) -> Vec<Grantee> {
    let model = context.model();
    let subject = context.subject();
    let application = context.form().application.as_ref();

    let mut own = OrderedSet::default();
    own.extend(subject.grantee());
    for held in holdings::groups(model, subject) {
        if held.counts && held.group > LAST_BUILT_IN_GROUP {
            own.insert(Grantee::Group(held.group));
        }
    }
    if let Some(application) = model.application(application) {
        for held in holdings::roles(model, subject, application) {
            own.insert(Grantee::Role(held.role.id));
        }
    }

    own.retain(|&grantee| model.maximum(grantee, application) >= level);
    if own.is_empty() {
        return vec![Grantee::PUBLIC];
    }
    own.into_iter().take(MOST_OF_A_KIND).collect()
}

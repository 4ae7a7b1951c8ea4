//! The single edits that get a subject onto a permission list, for the gates that have one.

use super::joining::steps_into;
use crate::access::context::SubjectContext;
use crate::access::membership::{ListOwner, ONLY_SUBJECT, holdings, named_in, routes};
use crate::edit::{Edit, InheritingObject, is_forbidden_grantee};
use crate::model::{Field, Grantee, GroupId, Level, ListItem, Visibility};
use crate::support::OrderedSet;

/// How many memberships, how many mappings and how many new entries are offered for one list.
pub(super) const MOST_OF_A_KIND: usize = 10;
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
    let mut grantees = Vec::new();
    if context.form().stores(field) {
        grantees = groups_on_request(context, level);
    }
    grantees.extend(own_grantees(context, level));
    for grantee in grantees {
        edits.push(Edit::FieldGrant {
            form: context.form().name.clone(),
            field: field.id,
            grantee,
            grant: level.grant(),
        });
    }
    edits
}

/// Changes to the Group List that may let an entry for one of `grantees` reach the subject.
pub(super) fn for_holding(
    context: &SubjectContext,
    grantees: impl IntoIterator<Item = Grantee>,
    owner: ListOwner,
) -> Vec<Edit> {
    let mut edits = Vec::new();
    for grantee in grantees {
        for route in routes(context.model(), grantee, owner) {
            edits.extend(steps_into(context, route.holder));
        }
    }
    edits
}

/// Edits that let an existing entry for one of `granted` reach the subject with `level`. Those that
/// go through the chosen request come first, as they open least.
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

    let mut through_request = OrderedSet::default();
    let mut outright = OrderedSet::default();
    let mut mappings = OrderedSet::default();
    for &grantee in granted {
        let mut to_reach_entry = Vec::new();
        for route in routes(model, grantee, with_inheritance) {
            if route.cap < level {
                continue;
            }
            let needs_switch = !form.inherit && route.is_inherited() && grantee.group().is_some();
            if !needs_switch {
                through_request.extend(edits_to_be_named(context, route.holder));
                to_reach_entry.extend(steps_into(context, route.holder));
            } else if context.is_always_in(route.holder) {
                let object = InheritingObject::Form(form.name.clone());
                to_reach_entry.push(Edit::Inherit { object, on: true });
            }
        }
        mappings.extend(mappings_of(context, grantee, level, &to_reach_entry));
        outright.extend(to_reach_entry);
    }

    let mut edits = OrderedSet::default();
    for kind in [through_request, outright, mappings] {
        edits.extend(kind.into_iter().take(MOST_OF_A_KIND));
    }
    edits.into_iter().collect()
}

/// If `group` is a row-level group, edits after which its field names the subject on the chosen
/// request.
fn edits_to_be_named(context: &SubjectContext, group: GroupId) -> Vec<Edit> {
    let form = context.form();
    let Some(request) = context.membership().request() else {
        return Vec::new();
    };
    let Some(field) = group.driving_field().and_then(|id| form.field(id)) else {
        return Vec::new();
    };

    let mut edits = Vec::new();
    let owner = ListOwner::form(form).without_inheritance();
    for item in named_in(context.model(), form, request, field.id) {
        for grantee in grantees_meant(context, &item) {
            let joins = for_holding(context, [grantee], owner);
            let mappings = mappings_of(context, grantee, ANY_MAXIMUM, &joins);
            edits.extend(joins);
            edits.extend(mappings);
        }
    }
    edits
}

/// The groups and roles that an item of a row-level list stands for.
fn grantees_meant(context: &SubjectContext, item: &ListItem) -> Vec<Grantee> {
    let name = match item {
        ListItem::Login(_) => return Vec::new(),
        ListItem::Id(grantee) => return vec![*grantee],
        ListItem::Name(name) => name,
    };
    let model = context.model();
    let groups = model.groups.named(name).iter();
    let mut grantees: Vec<Grantee> = groups.map(|&group| Grantee::Group(group)).collect();
    if let Some(application) = model.application(context.form().application.as_ref()) {
        let roles = application.roles_named(name.strip_prefix("role:").unwrap_or(name));
        grantees.extend(roles.map(|role| Grantee::Role(role.id)));
    }
    grantees
}

/// If `grantee` is a role, edits that map it to a group in the current state.
///
/// A group that it has in another state is most likely the one that was meant. The subject's other
/// groups are offered only where no such group is theirs, and no `other_ways` lead to the role.
fn mappings_of(
    context: &SubjectContext,
    grantee: Grantee,
    level: Level,
    other_ways: &[Edit],
) -> Vec<Edit> {
    let model = context.model();
    let Grantee::Role(id) = grantee else {
        return Vec::new();
    };
    let Some(application) = model.application(context.form().application.as_ref()) else {
        return Vec::new();
    };
    let Some(role) = application
        .role(id)
        .filter(|role| role.max.level() >= level)
    else {
        return Vec::new();
    };
    let mapped_now = role.groups_in(application.state());

    let mut groups: OrderedSet<GroupId> = role.groups_in_any_state().collect();
    groups.retain(|&group| group > LAST_BUILT_IN_GROUP && !group.is_row_level());
    // A role without any group can be mapped first, and its group joined afterwards.
    groups.retain(|&group| mapped_now.is_empty() || context.is_always_in(group));
    if other_ways.is_empty() && !groups.iter().any(|&group| context.is_always_in(group)) {
        groups.extend(own_groups(context));
    }

    let mut edits = Vec::new();
    for group in groups {
        if !mapped_now.contains(&group) && model.groups.maximum(group) >= level {
            edits.push(Edit::Mapping {
                application: application.name.clone(),
                role: id,
                state: application.state().clone(),
                group,
                mapped: true,
            });
        }
    }
    edits
}

/// The groups that the subject surely is in, apart from the built-in ones.
fn own_groups(context: &SubjectContext) -> Vec<GroupId> {
    let mut own = Vec::new();
    for held in holdings::groups(context.model(), context.subject()) {
        if held.counts && held.group > LAST_BUILT_IN_GROUP {
            own.push(held.group);
        }
    }
    own
}

/// The row-level groups that the chosen request puts the subject in, and whose maximum allows `level`.
fn groups_on_request(context: &SubjectContext, level: Level) -> Vec<Grantee> {
    if !context.membership().is_on_one_request() {
        return Vec::new();
    }
    let mut held = Vec::new();
    for &group in context.form_context().row_level_groups() {
        let members = context.membership().members(group);
        if members.always.contains(ONLY_SUBJECT) && context.model().groups.maximum(group) >= level {
            held.push(Grantee::Group(group));
        }
    }
    held.truncate(MOST_OF_A_KIND);
    held
}

/// The subject's own groups and roles that the form can be granted to, and whose maximum allows
/// `level`. Public is offered only where there is no other.
fn own_grantees(context: &SubjectContext, level: Level) -> Vec<Grantee> {
    let model = context.model();
    let subject = context.subject();
    let form = context.form();
    let application = form.application.as_ref();

    let mut own = OrderedSet::default();
    own.extend(subject.grantee());
    own.extend(own_groups(context).into_iter().map(Grantee::Group));
    if let Some(application) = model.application(application) {
        for held in holdings::roles(model, subject, application) {
            own.insert(Grantee::Role(held.role.id));
        }
    }

    own.retain(|&grantee| {
        model.maximum(grantee, application) >= level && !is_forbidden_grantee(form, grantee)
    });
    if own.is_empty() {
        return vec![Grantee::PUBLIC];
    }
    own.into_iter().take(MOST_OF_A_KIND).collect()
}

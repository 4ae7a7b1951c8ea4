//! Dynamic inheritance. The server writes the ancestors of the groups in one row-level field into a
//! second, dynamic one, which is how a parent group comes to see its children's requests.

use crate::model::{DynamicPair, FieldId, Form, Grantee, GroupId, ListItem, Model, Request};
use crate::support::OrderedSet;

/// The users, groups and roles that `field` names on `request`. A target of dynamic inheritance
/// that the request does not give is derived from its source.
pub(crate) fn named_in(
    model: &Model,
    form: &Form,
    request: &Request,
    field: FieldId,
) -> Vec<ListItem> {
    if request.given(field).is_some() {
        return request.named_in(field);
    }
    let ancestors = due_in(model, form, request, field).into_iter();
    ancestors
        .map(|group| ListItem::Id(Grantee::Group(group)))
        .collect()
}

/// The groups that the server would write into `target`. What a login or a role yields is not
/// documented, and is taken to be nothing.
fn due_in(model: &Model, form: &Form, request: &Request, target: FieldId) -> OrderedSet<GroupId> {
    let mut ancestors = OrderedSet::default();
    for pair in &form.dynamic_inheritance {
        if pair.target == target {
            for group in groups_in(model, request, pair.source) {
                ancestors.extend(model.groups.ancestors(group));
            }
        }
    }
    ancestors
}

fn groups_in(model: &Model, request: &Request, field: FieldId) -> OrderedSet<GroupId> {
    let mut groups = OrderedSet::default();
    for item in request.named_in(field) {
        match item {
            ListItem::Id(grantee) => groups.extend(grantee.group()),
            ListItem::Name(name) => groups.extend(model.groups.named(&name)),
            ListItem::Login(_) => {}
        }
    }
    groups
}

/// A target that does not hold what today's hierarchy gives. The stored value still decides.
#[derive(Debug, PartialEq)]
pub(crate) struct StaleTarget {
    pub(crate) pair: DynamicPair,
    /// Ancestors that the target lacks.
    pub(crate) missing: Vec<GroupId>,
    /// Groups in the target that are no ancestors.
    pub(crate) extra: Vec<GroupId>,
}

/// The targets that `request` gives together with their source, and that are out of date.
pub(crate) fn stale_targets(model: &Model, form: &Form, request: &Request) -> Vec<StaleTarget> {
    let mut stale = Vec::new();
    for &pair in &form.dynamic_inheritance {
        if request.given(pair.source).is_none() || request.given(pair.target).is_none() {
            continue;
        }
        let due = due_in(model, form, request, pair.target);
        let held = groups_in(model, request, pair.target);
        // Whether a server repeats the source in the target is not documented, so both will do.
        let in_source = groups_in(model, request, pair.source);

        let mut missing: Vec<GroupId> = due.difference(&held).copied().collect();
        missing.retain(|group| !in_source.contains(group));
        let mut extra: Vec<GroupId> = held.difference(&due).copied().collect();
        // A group that no source describes could be an ancestor's parent, for all that is known.
        let knows_hierarchy = in_source.iter().all(|&group| model.groups.exists(group));
        extra.retain(|group| knows_hierarchy && !in_source.contains(group));

        if !missing.is_empty() || !extra.is_empty() {
            stale.push(StaleTarget {
                pair,
                missing,
                extra,
            });
        }
    }
    stale
}

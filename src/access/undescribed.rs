//! The gaps that need no record, because the model itself shows them: groups and roles that are
//! named but that no source describes, and custom states in which no source maps a role.

use std::collections::BTreeSet;

use super::context::SubjectContext;
use super::membership::{ListOwner, ONLY_SUBJECT, named_in, routes};
use super::sets::Certainty;
use crate::model::{FieldId, Gap, GapTopic, Grantee, GroupId, ListItem, Model, RoleId, State};
use crate::support::{Set, text};

/// A gap's text names this many groups or roles, and counts the rest.
const MOST_NAMED: usize = 5;

/// Gathers what is not described behind the grants that could change one answer.
pub(super) struct Undescribed<'c, 'a> {
    context: &'c SubjectContext<'a>,
    /// The groups whose parent matters.
    parents: BTreeSet<GroupId>,
    /// The groups whose type matters.
    types: BTreeSet<GroupId>,
    /// The groups of which it matters whether they are computed.
    definitions: BTreeSet<GroupId>,
    /// Each as in `role -5 of Shop`.
    roles: BTreeSet<String>,
    /// Each as in `Shop in Pilot`.
    custom_states: BTreeSet<String>,
}

impl<'c, 'a> Undescribed<'c, 'a> {
    pub(super) fn new(context: &'c SubjectContext<'a>) -> Self {
        Self {
            context,
            parents: BTreeSet::new(),
            types: BTreeSet::new(),
            definitions: BTreeSet::new(),
            roles: BTreeSet::new(),
            custom_states: BTreeSet::new(),
        }
    }

    /// Adds a grant that the subject may lack, and that could raise the answer.
    pub(super) fn add_wanted(&mut self, grantee: Grantee, owner: ListOwner) {
        let model = self.context.model();
        let flows_up = owner.inherit || grantee.group().is_none();
        for route in routes(model, grantee, owner) {
            self.add_definitions(route.holder);
            if flows_up {
                self.add_parent(route.holder);
            }
        }

        if let Grantee::Role(role) = grantee {
            self.add_role(role, owner);
        }
    }

    /// Adds the groups and roles that the chosen request names in a row-level field, whose grant
    /// could raise the answer.
    pub(super) fn add_wanted_row_level(&mut self, field: FieldId) {
        let Some(request) = self.context.membership().request() else {
            return;
        };
        let form = self.context.form();
        for item in named_in(self.context.model(), form, request, field) {
            if let ListItem::Id(grantee) = item {
                self.add_wanted(grantee, ListOwner::form(form).without_inheritance());
            }
        }

        // A target that the request does not give is derived from the parents.
        let pairs = form.dynamic_inheritance.iter();
        for pair in pairs.filter(|pair| pair.target == field && request.given(field).is_none()) {
            for item in request.named_in(pair.source) {
                if let ListItem::Id(Grantee::Group(group)) = item {
                    let top = self.context.model().groups.ancestors(group).last();
                    self.add_parent(top.unwrap_or(group));
                }
            }
        }
    }

    /// Adds a grant that the subject may have, and whose loss could lower the answer.
    pub(super) fn add_held(&mut self, grantee: Grantee, owner: ListOwner) {
        for route in routes(self.context.model(), grantee, owner) {
            if self.may_be_in(route.holder) {
                self.add_definitions(route.holder);
            }
        }
    }

    /// Adds the groups whose maximum caps a grant on a field that the subject may have.
    pub(super) fn add_capping(&mut self, grantee: Grantee, owner: ListOwner) {
        let model = self.context.model();
        for route in routes(model, grantee, owner) {
            if self.may_be_in(route.holder) {
                let capping = [route.start, route.holder].into_iter();
                self.types
                    .extend(capping.filter(|&id| !model.groups.exists(id)));
            }
        }
    }

    pub(super) fn into_gaps(self) -> Vec<Gap> {
        let Self {
            context: _,
            parents,
            types,
            definitions,
            roles,
            custom_states,
        } = self;

        let mut gaps = Vec::new();
        for (topic, ids, taken) in [
            (GapTopic::GroupParents, parents, "to have no parent"),
            (GapTopic::GroupTypes, types, "to be of type Change"),
            (GapTopic::ComputedGroups, definitions, "not to be computed"),
        ] {
            let groups = ids.iter().map(|id| format!("group {id}")).collect();
            gaps.extend(gap_about(topic, groups, taken));
        }
        let roles = Vec::from_iter(roles);
        gaps.extend(gap_about(GapTopic::RoleMappings, roles, "to reach nobody"));

        for state in custom_states {
            let text =
                format!("no source maps a role of {state}, so its roles are taken to reach nobody");
            gaps.push(Gap::new(GapTopic::RoleMappings, text));
        }
        gaps
    }

    fn may_be_in(&self, group: GroupId) -> bool {
        self.context.membership().members(group).of(ONLY_SUBJECT) != Certainty::Never
    }

    fn add_parent(&mut self, group: GroupId) {
        if !self.context.model().groups.exists(group) && may_be_in_a_parent(self.context) {
            self.parents.insert(group);
        }
    }

    /// Only a real user is in a group whose definition is unknown, and their own Group List is
    /// taken at its word.
    fn add_definitions(&mut self, group: GroupId) {
        let Some(user) = self.context.subject().user() else {
            return;
        };
        let mut found = deciding_members(self.context.model(), group);
        found.retain(|id| !user.groups.contains(id));
        self.definitions.extend(found);
    }

    /// Where none of an application's roles is loaded, the answer itself is unknown.
    fn add_role(&mut self, role: RoleId, owner: ListOwner) {
        let application = self.context.model().application(owner.application);
        let Some(application) = application.filter(|found| !found.roles.is_empty()) else {
            return;
        };
        let name = &application.name;
        let state = application.state();

        let mut roles = application.roles.iter();
        if application.role(role).is_none() {
            self.roles.insert(format!("role {role} of {name}"));
        } else if matches!(state, State::Custom(_))
            && roles.all(|role| role.groups_in(state).is_empty())
        {
            self.custom_states.insert(format!("{name} in {state}"));
        }
    }
}

/// Whether the subject can be in any group that could be another's parent.
pub(super) fn may_be_in_a_parent(context: &SubjectContext) -> bool {
    let subject = context.subject();
    subject.stand_in_group().is_some()
        || !subject.listed_groups().is_empty()
        || !context.model().groups.computed_order().is_empty()
}

/// Whether an entry for `grantee` surely reaches the subject through groups that are all described.
pub(super) fn is_held_through_described(
    context: &SubjectContext,
    grantee: Grantee,
    owner: ListOwner,
) -> bool {
    let model = context.model();
    routes(model, grantee, owner).iter().any(|route| {
        let members = context.membership().members(route.holder);
        members.of(ONLY_SUBJECT) == Certainty::Always
            && model.groups.exists(route.start)
            && deciding_members(model, route.holder).is_empty()
    })
}

/// The undescribed groups that decide who is in `group`: itself, or its operands at any depth.
fn deciding_members(model: &Model, group: GroupId) -> Vec<GroupId> {
    let mut undescribed = Vec::new();
    let mut seen = Set::default();
    let mut pending = vec![group];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        if let Some(described) = model.groups.get(id) {
            pending.extend(described.operands());
        } else if !id.is_row_level() {
            undescribed.push(id);
        }
    }
    undescribed
}

/// `taken` follows "is taken". Without `names` there is no gap.
fn gap_about(topic: GapTopic, names: Vec<String>, taken: &str) -> Option<Gap> {
    if names.is_empty() {
        return None;
    }
    let it_is = text::agree(names.len(), "it is", "they are");
    let names = text::some(&names, MOST_NAMED);
    let text = format!("no source describes {names}, so {it_is} taken {taken}");
    Some(Gap::new(topic, text))
}

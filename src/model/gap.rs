//! What the sources lack that can change an answer.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::ids::GroupId;
use super::name::Name;
use crate::support::word::words;

words! {
    /// What a gap is about. That decides which answers rest on it. A label can follow "without".
    GapTopic, "topic of a gap" {
        Licenses = "licenses" "licence types",
        Status = "status" "the status of users",
        /// A report has cut off the end of a Group List.
        GroupLists = "group_lists" "whole Group Lists",
        GroupTypes = "group_types" "group types",
        GroupParents = "group_parents" "parent groups",
        /// Whether a group is computed, and from what.
        ComputedGroups = "computed_groups" "the definitions of computed groups",
        TestMappings = "test_mappings" "the roles' Test mappings",
        ProductionMappings = "production_mappings" "the roles' Production mappings",
        /// A role's whole row, or its mapping in a custom state.
        RoleMappings = "role_mappings" "the mappings of some roles",
        States = "states" "application states",
        /// Sample requests lack all or part of a field that says who may see them.
        RequestFields = "request_fields" "all row-level values of the requests",
        /// Links, guides or filters. It bears on the screen answer and on what a link does.
        UnreadWorkflow = "unread_workflow" "the workflow that could not be read",
        /// Anything else that may grant or deny. It bears on every answer in its scope.
        UnreadPermissions = "unread_permissions" "the permissions that could not be read",
    }
}

/// Something that a source lacks, and that no other source supplies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gap {
    pub(crate) topic: GapTopic,
    /// What is lacking and what is taken in its place, with no capital and no full stop.
    pub(crate) text: String,
    pub(crate) scope: GapScope,
}

impl Gap {
    /// A gap that may bear on anything.
    pub(crate) fn new(topic: GapTopic, text: impl Into<String>) -> Self {
        Self {
            topic,
            text: text.into(),
            scope: GapScope::default(),
        }
    }

    /// The same gap, bearing only on these forms. With none, it still bears on every form.
    pub(crate) fn on_forms(mut self, forms: impl IntoIterator<Item = Name>) -> Self {
        self.scope.forms.extend(forms);
        self
    }
}

/// What a gap is limited to. An empty set is no limit.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GapScope {
    pub(crate) forms: BTreeSet<Name>,
    /// By login.
    pub(crate) users: BTreeSet<Name>,
    pub(crate) groups: BTreeSet<GroupId>,
    pub(crate) applications: BTreeSet<Name>,
    /// The links, guides or filters that are incomplete. This limits only answers about workflow.
    pub(crate) workflow: BTreeSet<Name>,
}

impl GapScope {
    pub(crate) fn has_form(&self, name: &Name) -> bool {
        self.forms.is_empty() || self.forms.contains(name)
    }

    pub(crate) fn has_user(&self, login: &Name) -> bool {
        self.users.is_empty() || self.users.contains(login)
    }

    pub(crate) fn has_group(&self, id: GroupId) -> bool {
        self.groups.is_empty() || self.groups.contains(&id)
    }

    pub(crate) fn has_application(&self, name: &Name) -> bool {
        self.applications.is_empty() || self.applications.contains(name)
    }

    pub(crate) fn has_workflow(&self, name: &Name) -> bool {
        self.workflow.is_empty() || self.workflow.contains(name)
    }

    /// Widens this scope to take in `other` too.
    pub(crate) fn widen(&mut self, other: Self) {
        let Self {
            forms,
            users,
            groups,
            applications,
            workflow,
        } = other;
        widen(&mut self.forms, forms);
        widen(&mut self.users, users);
        widen(&mut self.groups, groups);
        widen(&mut self.applications, applications);
        widen(&mut self.workflow, workflow);
    }
}

fn widen<T: Ord>(limit: &mut BTreeSet<T>, other: BTreeSet<T>) {
    if other.is_empty() {
        limit.clear();
    } else if !limit.is_empty() {
        limit.extend(other);
    }
}

/// A model's gaps. They can list many users, so copies of a model share them.
pub(crate) type Gaps = Arc<Vec<Gap>>;

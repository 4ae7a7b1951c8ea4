//! The ways in which the entries of a permission list reach one subject.

use std::cmp::Reverse;

use super::permission_list::{ListEntry, Permission, PermissionList};
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::{ListOwner, ONLY_SUBJECT, Route, describe_route, routes};
use crate::access::sets::Certainty;
use crate::model::{FieldId, Grantee, Level};

/// One way in which an entry reaches the subject.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct GrantPath {
    pub(super) entry: ListEntry,
    /// `None` for a role that is held outright, or whose mappings are not loaded.
    pub(super) route: Option<Route>,
    /// What arrives, once the maximums on the way have capped it.
    pub(super) level: Level,
    pub(super) held: Certainty,
    /// The path leads through a row-level group, and the chosen request names this user in it.
    is_on_this_request: bool,
    /// The path leads through a row-level group, and the form lacks this field of it. Only the
    /// group's stand-in holds such a path.
    missing_field: Option<FieldId>,
}

impl GrantPath {
    /// Every path that the subject may hold. The surest, highest and most direct comes first.
    pub(super) fn all(context: &SubjectContext, list: &PermissionList) -> Vec<Self> {
        let model = context.model();
        let membership = context.membership();
        let request_names_user =
            membership.is_on_one_request() && context.subject().user().is_some();

        let mut paths = Vec::new();
        for &entry in &list.entries {
            let maximum = model.maximum(entry.grantee, list.owner.application);
            let outright = membership.holding_without_route(entry.grantee, list.owner);
            paths.push(Self {
                entry,
                route: None,
                level: entry.permission.capped_at(maximum),
                held: outright.of(ONLY_SUBJECT),
                is_on_this_request: false,
                missing_field: None,
            });
            for route in routes(model, entry.grantee, list.owner) {
                paths.push(Self {
                    entry,
                    route: Some(route),
                    level: entry.permission.capped_at(route.cap),
                    held: membership.members(route.holder).of(ONLY_SUBJECT),
                    is_on_this_request: request_names_user && route.holder.is_row_level(),
                    missing_field: route
                        .holder
                        .driving_field()
                        .filter(|&id| context.form().field(id).is_none()),
                });
            }
        }

        paths.retain(|path| path.held > Certainty::Never);
        paths.sort_by_key(|path| {
            (
                Reverse(path.held),
                Reverse(path.level),
                path.is_inherited(),
                Reverse(path.entry.permission),
            )
        });
        paths
    }

    fn is_inherited(self) -> bool {
        self.route.is_some_and(Route::is_inherited)
    }

    /// Whether the subject holds a role by being in an ancestor of its mapped group.
    pub(super) fn is_inherited_role(self) -> bool {
        self.is_inherited() && matches!(self.entry.grantee, Grantee::Role(_))
    }

    /// `View`, `Hidden` or `Granted`.
    pub(super) fn level_word(self) -> String {
        match self.entry.permission {
            Permission::Field(_) => self.level.to_string(),
            Permission::Object(visibility) => visibility.to_string(),
            Permission::Link => "Granted".to_owned(),
        }
    }

    /// For example `role Agent, mapped to CS Staff in Production`.
    pub(super) fn route_words(self, names: Names, owner: ListOwner) -> String {
        let Some(route) = self.route else {
            return names.model.describe(self.entry.grantee, owner.application);
        };
        let mut words = describe_route(names.model, route, owner);
        if self.is_on_this_request {
            words += " on this request";
        }
        if let Some(field) = self.missing_field {
            words += &format!(", which no real user is in here, as the form has no field {field}");
        }
        words
    }

    /// For example `View through Browser`.
    pub(super) fn words(self, names: Names, owner: ListOwner) -> String {
        format!(
            "{} through {}",
            self.level_word(),
            self.route_words(names, owner)
        )
    }
}

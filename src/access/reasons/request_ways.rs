//! Every way in which Request ID reaches a subject. Taking away one of several changes nothing, so
//! an answer to "why can they see this?" names them all.

use super::admin::AdminStanding;
use super::grant_path::GrantPath;
use super::permission_list::{ListKind, PermissionList};
use super::request_reading::RequestReading;
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::ListOwner;
use crate::access::sets::Certainty;
use crate::model::{Grantee, Level};
use crate::support::OrderedSet;

#[derive(Debug, Default)]
pub(super) struct RequestWays {
    /// The surest comes first. There are none unless one is sure, and one is not Public's.
    paths: Vec<GrantPath>,
    may_be_admin: bool,
}

impl RequestWays {
    /// `paths` are the subject's on `list`, the surest first.
    pub(super) fn of(context: &SubjectContext, list: &PermissionList, paths: &[GrantPath]) -> Self {
        if list.kind != ListKind::RequestId {
            return Self::default();
        }
        let mut paths = paths.to_vec();
        paths.retain(|path| path.level > Level::None);

        let is_sure = paths.iter().any(|path| path.held == Certainty::Always);
        let is_public = paths
            .iter()
            .all(|path| path.entry.grantee == Grantee::PUBLIC);
        if !is_sure || is_public {
            return Self::default();
        }
        Self {
            paths,
            may_be_admin: AdminStanding::of(context) != AdminStanding::NoAdmin,
        }
    }

    /// For example `only through All Tenants`, or `through Desk, and through Public`.
    pub(super) fn words(
        &self,
        names: Names,
        owner: ListOwner,
        request: &RequestReading,
    ) -> Option<String> {
        let mut ways = OrderedSet::default();
        for path in &self.paths {
            let lead = match path.held {
                Certainty::Always => "through",
                Certainty::OnSomeRequests => "on some requests through",
                Certainty::Unknown | Certainty::Never => "perhaps through",
            };
            let naming = path.route.and_then(|route| request.naming(route.holder));
            ways.insert(match naming {
                Some(naming) => {
                    let grantee = names.model.describe(path.entry.grantee, owner.application);
                    format!("{lead} {grantee}, as {naming}")
                }
                None => format!("{lead} {}", path.route_words(names, owner)),
            });
        }

        match Vec::from_iter(ways).as_slice() {
            [] => None,
            [only] if !self.may_be_admin => Some(format!("only {only}")),
            all => Some(all.join(", and ")),
        }
    }
}

//! Grants that count here because the sources hold them, but that a server would not keep.

use super::grant_path::GrantPath;
use super::permission_list::PermissionList;
use crate::access::context::Names;
use crate::edit::group_needing_a_role;
use crate::model::{GroupId, Level};

/// A gate's answer rests on a grant that a form of a deployable application cannot have.
#[derive(Clone, Debug)]
pub(crate) struct StrippedGrant {
    /// For example `Report Readers on the form Case`.
    pub(crate) words: String,
    /// What the list gives as surely without such grants.
    pub(crate) level_without: Level,
}

/// The group of such a grant, before it is put into words.
#[derive(Clone, Copy, Debug)]
pub(super) struct StrippedPath {
    group: GroupId,
    level_without: Level,
}

impl StrippedPath {
    /// `paths` are the subject's on `list`, the best first.
    pub(super) fn find(list: &PermissionList, paths: &[GrantPath]) -> Option<Self> {
        if !list.needs_roles {
            return None;
        }
        let best = paths.iter().find(|path| path.level > Level::None)?;
        let group = group_needing_a_role(best.entry.grantee)?;

        let mut level_without = Level::None;
        for path in paths {
            if path.held >= best.held && group_needing_a_role(path.entry.grantee).is_none() {
                level_without = level_without.max(path.level);
            }
        }
        let rests_on_it = level_without < best.level.min(list.enough);
        rests_on_it.then_some(Self {
            group,
            level_without,
        })
    }

    /// `object` is what the list belongs to.
    pub(super) fn in_words(self, names: Names, object: &str) -> StrippedGrant {
        StrippedGrant {
            words: format!("{} on {object}", names.group(self.group)),
            level_without: self.level_without,
        }
    }
}

//! Why a grant that looks as if it should reach someone does not.

use super::list::{Entry, List, Path};
use super::{Assumption, Explainer, ONLY_SUBJECT};
use crate::access::{Certainty, Route};
use crate::model::{Grantee, GroupId, Level, License, RoleId};
use crate::support::text;

#[derive(PartialEq)]
pub(super) struct NearMiss {
    pub(super) text: String,
    pub(super) assumption: Option<Assumption>,
}

impl From<String> for NearMiss {
    fn from(text: String) -> Self {
        Self {
            text,
            assumption: None,
        }
    }
}

impl Explainer<'_, '_> {
    /// The misses that would have given more than `floor`.
    pub(super) fn near_misses(self, list: &List, paths: &[Path], floor: Level) -> Vec<NearMiss> {
        let promises_more = |entry: Entry| entry.level_under(Level::Change) > floor;
        let capped = paths
            .iter()
            .filter(|path| promises_more(path.entry) && path.level <= floor);
        let unreached = (list.entries.iter())
            .filter(|&&(named, entry)| {
                promises_more(entry) && paths.iter().all(|path| path.named != named)
            })
            .filter_map(|&(named, entry)| match named {
                Grantee::Group(group) => {
                    self.missed_group(list, group, |cap| entry.level_under(cap) > floor)
                }
                Grantee::Role(role) => self.missed_role(list, role),
            });
        let mut misses = Vec::new();
        let all = capped.map(|&path| self.capped(list, path));
        for miss in all.chain(
            self.missed_admin()
                .into_iter()
                .chain(unreached)
                .map(NearMiss::from),
        ) {
            text::push_new(&mut misses, miss);
        }
        misses
    }

    fn is_member(self, group: GroupId) -> bool {
        self.access.population().members(group).of(ONLY_SUBJECT) == Certainty::Always
    }

    fn is_listed_in(self, group: GroupId) -> bool {
        self.subject()
            .user()
            .is_some_and(|user| user.groups.contains(&group))
    }

    fn capped(self, list: &List, path: Path) -> NearMiss {
        let model = self.model();
        let named = model.describe(path.named, list.owner.application);
        let entry = path.entry.level_under(Level::Change);
        let (by, assumption) = match path.route {
            Some(Route { start, holder, .. })
                if model.maximum(path.named, list.owner.application) > path.level =>
            {
                if model.groups.maximum(start) == path.level {
                    (
                        format!("its mapped group {}", model.groups.describe(start)),
                        Some(Assumption::MappedGroupCaps),
                    )
                } else {
                    (
                        format!("the inheriting group {}", model.groups.describe(holder)),
                        Some(Assumption::AncestorCaps),
                    )
                }
            }
            _ => (named.clone(), None),
        };
        let text = format!(
            "the {entry} grant to {named} is capped, as the maximum of {by} is {}",
            path.level
        );
        NearMiss { text, assumption }
    }

    /// `helps` says whether the entry would be any use under a cap.
    fn missed_group(
        self,
        list: &List,
        group: GroupId,
        helps: impl Fn(Level) -> bool,
    ) -> Option<String> {
        let (groups, who) = (&self.model().groups, self.who());
        let name = groups.describe(group);
        if let Some(field) = group.driving_field() {
            return match (self.form().field(field), self.access.scope.request) {
                (None, _) => Some(format!(
                    "nobody is in {name} here, as the form has no field {field}"
                )),
                (Some(driver), Some(_)) => Some(format!(
                    "this request's {} does not name {who}",
                    driver.name
                )),
                (Some(_), None) => None,
            };
        }
        if self.is_listed_in(group) && !groups.is_joinable(group) {
            return Some(format!(
                "{name} is computed, so listing {who} in it does nothing"
            ));
        }
        let would_help =
            |ancestor: &GroupId| helps(groups.maximum(group).min(groups.maximum(*ancestor)));
        if let Some(ancestor) = groups
            .ancestors(group)
            .filter(would_help)
            .find(|&ancestor| self.is_member(ancestor))
        {
            let ancestor = groups.describe(ancestor);
            return Some(format!(
                "{ancestor} would inherit from {name}, but static inheritance is off here"
            ));
        }
        let own = self
            .subject()
            .user()
            .map_or(Vec::new(), |user| user.groups.clone());
        let mut own = own
            .into_iter()
            .chain(self.subject().grantee().and_then(Grantee::group));
        let child = own.find(|&own| {
            list.owner.inherit && groups.ancestors(own).any(|ancestor| ancestor == group)
        })?;
        Some(format!(
            "{} is below {name}, and grants flow up to parents, never down",
            groups.describe(child)
        ))
    }

    fn missed_role(self, list: &List, id: RoleId) -> Option<String> {
        let model = self.model();
        let Some(application_name) = list.owner.application else {
            return Some(format!(
                "role {id} reaches nobody, as {} is in no application",
                list.what
            ));
        };
        let application = model
            .applications
            .get(application_name)
            .filter(|application| !application.roles.is_empty())?;
        let Some(role) = application.role(id) else {
            return Some(format!("{application_name} has no role {id}"));
        };
        let (name, state) = (&role.name, application.state());
        let holds = |group: GroupId| {
            std::iter::once(group)
                .chain(model.groups.ancestors(group))
                .any(|g| self.is_member(g))
        };
        let elsewhere = role
            .mappings
            .iter()
            .find(|(_, groups)| groups.iter().copied().any(holds));
        match (elsewhere, role.groups_in(state).is_empty()) {
            (Some((other, _)), true) => Some(format!(
                "role {name} is unmapped in {state}; {} holds it in {other}",
                self.who()
            )),
            (Some((other, _)), false) => Some(format!(
                "{} holds role {name} in {other}, but not in {state}",
                self.who()
            )),
            (None, true) => Some(format!("role {name} is unmapped in {state}")),
            (None, false) => None,
        }
    }

    pub(super) fn missed_admin(self) -> Option<String> {
        let (who, license) = (self.who(), self.subject().license());
        let needs_fixed = |group| {
            format!("{who} is in {group}, which counts only with a Fixed licence, not {license}")
        };
        if self.is_listed_in(GroupId::ADMINISTRATOR) && license != License::Fixed {
            Some(needs_fixed("Administrator"))
        } else if !self.is_listed_in(GroupId::SUB_ADMINISTRATOR) {
            None
        } else if license != License::Fixed {
            Some(needs_fixed("Sub Administrator"))
        } else {
            Some(format!(
                "{who} is in Sub Administrator, but not on the subadministrator list of {}",
                self.form().name
            ))
        }
    }
}

//! Why a grant that looks as if it should reach someone does not.

use super::admin::AdminStanding;
use super::assumption::Assumption;
use super::grant_path::GrantPath;
use super::permission_list::{ListKind, Permission, PermissionList};
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::ListOwner;
use crate::model::{FieldId, Grantee, GroupId, Level, License, Name, RoleId, State};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum NearMiss<'a> {
    /// The grant arrives, but a maximum on the way cuts it down.
    Capped {
        path: GrantPath,
        by: CappedBy,
    },
    /// The user is listed in Administrator or Sub Administrator without a Fixed licence.
    NoFixedLicense {
        group: &'static str,
        license: License,
    },
    NotOnSubadministratorList {
        form: &'a Name,
    },
    /// The form lacks the field that names the members of this row-level group.
    NoDrivingField {
        group: GroupId,
        field: FieldId,
    },
    ListedInComputedGroup(GroupId),
    /// The subject is in an ancestor of the granted group, but static inheritance is off.
    InheritanceOff {
        granted: GroupId,
        ancestor: GroupId,
    },
    /// The subject is in a descendant of the granted group.
    BelowGrantedGroup {
        granted: GroupId,
        descendant: GroupId,
    },
    RoleWithoutApplication(RoleId),
    NoSuchRole {
        application: &'a Name,
        role: RoleId,
    },
    /// The role is mapped to no group in the current state.
    RoleUnmapped {
        role: &'a Name,
        state: &'a State,
        held_in: Option<&'a State>,
    },
    /// The role is mapped in the current state, but the subject holds it only in another.
    RoleHeldInOtherState {
        role: &'a Name,
        state: &'a State,
        held_in: &'a State,
    },
}

/// Whose maximum caps a grant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CappedBy {
    Grantee,
    MappedGroup(GroupId),
    InheritingGroup(GroupId),
}

impl<'a> NearMiss<'a> {
    /// The misses that would have given more than the level that the subject surely has.
    pub(super) fn all(
        context: &SubjectContext<'a>,
        list: &PermissionList<'a>,
        paths: &[GrantPath],
        sure_level: Level,
    ) -> Vec<Self> {
        let mut misses = Vec::new();
        for &path in paths {
            if path.entry.permission.level() > sure_level && path.level <= sure_level {
                let by = capped_by(context, list.owner, path);
                misses.push(Self::Capped { path, by });
            }
        }

        misses.extend(missed_admin(context));

        for entry in &list.entries {
            let is_reached = paths.iter().any(|path| path.entry.grantee == entry.grantee);
            if is_reached || entry.permission.level() <= sure_level {
                continue;
            }
            let miss = match entry.grantee {
                Grantee::Group(group) => {
                    missed_group(context, list.owner, group, entry.permission, sure_level)
                }
                Grantee::Role(role) => missed_role(context, list.owner, role),
            };
            misses.extend(miss);
        }
        if list.kind == ListKind::WebService {
            misses.retain(|miss| !miss.is_about_the_form());
        }
        misses
    }

    fn is_about_the_form(&self) -> bool {
        matches!(
            self,
            Self::NotOnSubadministratorList { .. } | Self::NoDrivingField { .. }
        )
    }

    pub(super) fn assumption(&self) -> Option<Assumption> {
        let Self::Capped { by, .. } = self else {
            return None;
        };
        match by {
            CappedBy::Grantee => None,
            CappedBy::MappedGroup(_) => Some(Assumption::MappedGroupCaps),
            CappedBy::InheritingGroup(_) => Some(Assumption::AncestorCaps),
        }
    }

    /// `object` is what the list belongs to, as in `the panel HR`.
    pub(super) fn words(&self, names: Names, owner: ListOwner, object: &str) -> String {
        let who = names.who();
        match *self {
            Self::Capped { path, by } => {
                let grantee = names.model.describe(path.entry.grantee, owner.application);
                let capper = match by {
                    CappedBy::Grantee => grantee.clone(),
                    CappedBy::MappedGroup(group) => {
                        format!("its mapped group {}", names.group(group))
                    }
                    CappedBy::InheritingGroup(group) => {
                        format!("the inheriting group {}", names.group(group))
                    }
                };
                let granted = path.entry.permission.level();
                let maximum = path.level;
                format!(
                    "the {granted} grant to {grantee} is capped, as the maximum of {capper} is {maximum}"
                )
            }
            Self::NoFixedLicense { group, license } => {
                format!(
                    "{who} is in {group}, which counts only with a Fixed licence, not {license}"
                )
            }
            Self::NotOnSubadministratorList { form } => {
                format!(
                    "{who} is in Sub Administrator, but not on the subadministrator list of {form}"
                )
            }
            Self::NoDrivingField { group, field } => {
                let group = names.group(group);
                format!("nobody is in {group} here, as the form has no field {field}")
            }
            Self::ListedInComputedGroup(group) => {
                let group = names.group(group);
                format!("{group} is computed, so listing {who} in it does nothing")
            }
            Self::InheritanceOff { granted, ancestor } => {
                let granted = names.group(granted);
                let ancestor = names.group(ancestor);
                format!(
                    "{ancestor} would inherit from {granted}, but static inheritance is off here"
                )
            }
            Self::BelowGrantedGroup {
                granted,
                descendant,
            } => {
                let granted = names.group(granted);
                let descendant = names.group(descendant);
                format!(
                    "{descendant} is below {granted}, and grants flow up to parents, never down"
                )
            }
            Self::RoleWithoutApplication(role) => {
                format!("role {role} reaches nobody, as {object} is in no application")
            }
            Self::NoSuchRole { application, role } => {
                format!("role {role} is not among the loaded roles of {application}")
            }
            Self::RoleUnmapped {
                role,
                state,
                held_in,
            } => match held_in {
                Some(other) => {
                    format!("role {role} is unmapped in {state}; {who} holds it in {other}")
                }
                None => format!("role {role} is unmapped in {state}"),
            },
            Self::RoleHeldInOtherState {
                role,
                state,
                held_in,
            } => {
                format!("{who} holds role {role} in {held_in}, but not in {state}")
            }
        }
    }
}

fn capped_by(context: &SubjectContext, owner: ListOwner, path: GrantPath) -> CappedBy {
    let model = context.model();
    let Some(route) = path.route else {
        return CappedBy::Grantee;
    };
    if model.maximum(path.entry.grantee, owner.application) <= path.level {
        CappedBy::Grantee
    } else if model.groups.maximum(route.start) == path.level {
        CappedBy::MappedGroup(route.start)
    } else {
        CappedBy::InheritingGroup(route.holder)
    }
}

fn missed_admin<'a>(context: &SubjectContext<'a>) -> Option<NearMiss<'a>> {
    let listed = context.subject().listed_groups();
    let license = context.subject().license();

    if license == License::Bundled && AdminStanding::of(context) != AdminStanding::NoAdmin {
        return None;
    }
    if listed.contains(&GroupId::ADMINISTRATOR) && license != License::Fixed {
        let group = "Administrator";
        return Some(NearMiss::NoFixedLicense { group, license });
    }
    if !listed.contains(&GroupId::SUB_ADMINISTRATOR) {
        return None;
    }
    if !matches!(license, License::Fixed | License::Bundled) {
        let group = "Sub Administrator";
        return Some(NearMiss::NoFixedLicense { group, license });
    }
    let form = &context.form().name;
    Some(NearMiss::NotOnSubadministratorList { form })
}

fn missed_group<'a>(
    context: &SubjectContext<'a>,
    owner: ListOwner,
    granted: GroupId,
    permission: Permission,
    sure_level: Level,
) -> Option<NearMiss<'a>> {
    if let Some(field) = granted.driving_field() {
        let is_missing = context.form().field(field).is_none();
        return is_missing.then_some(NearMiss::NoDrivingField {
            group: granted,
            field,
        });
    }

    let groups = &context.model().groups;
    let subject = context.subject();
    if subject.listed_groups().contains(&granted) && !groups.is_joinable(granted) {
        return Some(NearMiss::ListedInComputedGroup(granted));
    }

    for ancestor in groups.ancestors(granted) {
        let maximum = groups.maximum(granted).min(groups.maximum(ancestor));
        if permission.capped_at(maximum) > sure_level && context.is_always_in(ancestor) {
            return Some(NearMiss::InheritanceOff { granted, ancestor });
        }
    }

    // People expect a grant to flow down only where they have switched inheritance on.
    if owner.inherit {
        let mut own_groups = subject.listed_groups().to_vec();
        own_groups.extend(subject.stand_in_group());
        for descendant in own_groups {
            if groups
                .ancestors(descendant)
                .any(|ancestor| ancestor == granted)
            {
                return Some(NearMiss::BelowGrantedGroup {
                    granted,
                    descendant,
                });
            }
        }
    }
    None
}

fn missed_role<'a>(
    context: &SubjectContext<'a>,
    owner: ListOwner,
    id: RoleId,
) -> Option<NearMiss<'a>> {
    let model = context.model();
    if owner.application.is_none() {
        return Some(NearMiss::RoleWithoutApplication(id));
    }
    if model.roles_unknown(owner.application) {
        return None;
    }
    let application = model.application(owner.application)?;
    let Some(role) = application.role(id) else {
        return Some(NearMiss::NoSuchRole {
            application: &application.name,
            role: id,
        });
    };

    let mut held_in = None;
    for (state, mapped) in &role.mappings {
        if mapped
            .iter()
            .any(|&group| holds_role_through(context, group))
        {
            held_in = Some(state);
            break;
        }
    }

    let state = application.state();
    let is_unmapped = role.groups_in(state).is_empty();
    let role = &role.name;
    if is_unmapped {
        return Some(NearMiss::RoleUnmapped {
            role,
            state,
            held_in,
        });
    }
    held_in.map(|held_in| NearMiss::RoleHeldInOtherState {
        role,
        state,
        held_in,
    })
}

/// Whether the subject would hold a role that is mapped to `group`.
fn holds_role_through(context: &SubjectContext, group: GroupId) -> bool {
    let mut ancestors = context.model().groups.ancestors(group);
    context.is_always_in(group) || ancestors.any(|ancestor| context.is_always_in(ancestor))
}

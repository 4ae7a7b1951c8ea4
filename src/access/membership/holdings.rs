//! Which groups and roles a subject holds, and how.

use crate::access::explain::{ONLY_SUBJECT, describe_route};
use crate::access::{Certainty, ListOwner, Population, Subject, routes};
use crate::model::{Application, Grantee, GroupId, License, Membership, Model, Role};

pub(crate) struct HeldGroup {
    pub(crate) group: GroupId,
    /// Whether the subject surely is a member.
    pub(crate) counts: bool,
    pub(crate) how: String,
}

pub(crate) struct HeldRole<'a> {
    pub(crate) role: &'a Role,
    pub(crate) how: String,
}

/// Public, every listed group even where the listing does nothing, and the computed groups that apply.
pub(crate) fn groups(model: &Model, subject: &Subject) -> Vec<HeldGroup> {
    let population = Population::new(model, std::slice::from_ref(subject));
    let listed = subject.user().map_or(&[][..], |user| &user.groups);
    let mut candidates = vec![GroupId::PUBLIC];
    let others = subject
        .grantee()
        .and_then(Grantee::group)
        .into_iter()
        .chain(listed.iter().copied());
    others
        .chain(model.groups.computed_order().iter().copied())
        .for_each(|id| crate::support::text::push_new(&mut candidates, id));
    let held = |group: GroupId| {
        let certainty = population.members(group).of(ONLY_SUBJECT);
        let how = match (
            model.groups.get(group).map(|group| &group.membership),
            certainty,
        ) {
            _ if group == GroupId::PUBLIC => "everyone is in it".to_owned(),
            _ if subject.grantee() == Some(Grantee::Group(group)) => "held outright".to_owned(),
            (_, Certainty::Unknown) => {
                "computed; whether it includes this user is unknown".to_owned()
            }
            (Some(Membership::Computed { text, .. }), Certainty::Always) => {
                format!("computed as {text}")
            }
            (_, Certainty::Never) if !listed.contains(&group) => return None,
            (_, Certainty::Never) if group == GroupId::ADMINISTRATOR => {
                "listed, but ignored without a Fixed licence".to_owned()
            }
            (_, Certainty::Never) => {
                "listed, which does nothing: a Group List has no say in it".to_owned()
            }
            _ if group == GroupId::SUB_ADMINISTRATOR && subject.license() != License::Fixed => {
                "listed, but gives no subadministrator's access without a Fixed licence".to_owned()
            }
            _ => "listed".to_owned(),
        };
        Some(HeldGroup {
            group,
            counts: certainty == Certainty::Always,
            how,
        })
    };
    candidates.into_iter().filter_map(held).collect()
}

/// The roles of `application` that the subject surely holds in its current state.
pub(crate) fn roles<'a>(
    model: &Model,
    subject: &Subject,
    application: &'a Application,
) -> Vec<HeldRole<'a>> {
    let population = Population::new(model, std::slice::from_ref(subject));
    let owner = ListOwner::application(application);
    let held = |role: &'a Role| {
        let mut held = routes(model, Grantee::Role(role.id), owner).filter(|route| {
            population
                .members(route.holder)
                .always
                .contains(ONLY_SUBJECT)
        });
        let said = describe_route(model, held.next()?, owner);
        let how = said
            .strip_prefix(&format!("role {}, ", role.name))
            .unwrap_or(&said)
            .to_owned();
        Some(HeldRole { role, how })
    };
    application.roles.iter().filter_map(held).collect()
}

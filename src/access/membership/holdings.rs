//! Which groups and roles one subject holds, and how.

use super::population::{ONLY_SUBJECT, Population};
use super::route::{ListOwner, describe_route, routes};
use super::subject::Subject;
use crate::access::sets::Certainty;
use crate::model::{Application, Grantee, GroupId, License, Membership, Model, Role};
use crate::support::OrderedSet;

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

/// Public, every listed group even if the listing does nothing, and the computed groups that apply.
pub(crate) fn groups(model: &Model, subject: &Subject) -> Vec<HeldGroup> {
    let mut candidates = OrderedSet::default();
    candidates.insert(GroupId::PUBLIC);
    candidates.extend(subject.stand_in_group());
    candidates.extend(subject.listed_groups().iter().copied());
    candidates.extend(model.groups.computed_order().iter().copied());

    let population = Population::new(model, std::slice::from_ref(subject));
    let mut held = Vec::new();
    for group in candidates {
        let certainty = population.members(group).of(ONLY_SUBJECT);
        if certainty == Certainty::Never && !subject.listed_groups().contains(&group) {
            continue;
        }
        held.push(HeldGroup {
            group,
            counts: certainty == Certainty::Always,
            how: how_held(model, subject, group, certainty),
        });
    }
    held
}

fn how_held(model: &Model, subject: &Subject, group: GroupId, certainty: Certainty) -> String {
    if group == GroupId::PUBLIC {
        return "everyone is in it".to_owned();
    }
    if subject.stand_in_group() == Some(group) {
        return "held outright".to_owned();
    }
    if certainty == Certainty::Always
        && let Some(group) = model.groups.get(group)
        && let Membership::Computed { text, .. } = &group.membership
    {
        return format!("computed as {text}");
    }

    let how = match (certainty, group) {
        (_, GroupId::ADMINISTRATOR | GroupId::SUB_ADMINISTRATOR)
            if subject.license() == License::Bundled =>
        {
            "listed; whether that counts with a Bundled licence is unknown"
        }
        (Certainty::Unknown, _) => "computed; whether it includes this user is unknown",
        (Certainty::Never, GroupId::ADMINISTRATOR) => "listed, but ignored without a Fixed licence",
        (Certainty::Never, _) => "listed, which does nothing: a Group List has no say in it",
        (_, GroupId::SUB_ADMINISTRATOR) if subject.license() != License::Fixed => {
            "listed, but gives no subadministrator's access without a Fixed licence"
        }
        _ => "listed",
    };
    how.to_owned()
}

/// The roles of `application` that the subject surely holds in its current state.
pub(crate) fn roles<'a>(
    model: &Model,
    subject: &Subject,
    application: &'a Application,
) -> Vec<HeldRole<'a>> {
    let population = Population::new(model, std::slice::from_ref(subject));
    let owner = ListOwner::application(application);

    let mut held = Vec::new();
    for role in &application.roles {
        let route = routes(model, Grantee::Role(role.id), owner)
            .into_iter()
            .find(|route| {
                population
                    .members(route.holder)
                    .always
                    .contains(ONLY_SUBJECT)
            });
        let Some(route) = route else {
            continue;
        };
        // The description starts with the role, which the caller shows by itself.
        let description = describe_route(model, route, owner);
        let lead = format!("role {}, ", role.name);
        let how = description.strip_prefix(&lead).unwrap_or(&description);
        held.push(HeldRole {
            role,
            how: how.to_owned(),
        });
    }
    held
}

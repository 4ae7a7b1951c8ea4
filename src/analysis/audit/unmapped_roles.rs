//! Finds roles that are mapped to no group in their application's current state.

use super::finding::FindingList;
use super::id::FindingObject;
use super::mentions::MentionIndex;
use super::rule::Rule;
use crate::access::{Population, SubjectSet};
use crate::model::{Application, Grantee, Role, State};

pub(super) fn find(users: &Population, mentions: &MentionIndex, findings: &mut FindingList) {
    for application in users.model.applications.iter() {
        // In Maintenance no role is meant to reach anybody, and that state has a finding of its
        // own.
        let state = application.state();
        if *state == State::Maintenance {
            continue;
        }
        for role in &application.roles {
            if role.groups_in(state).is_empty() {
                report(users, application, role, mentions, findings);
            }
        }
    }
}

fn report(
    users: &Population,
    application: &Application,
    role: &Role,
    mentions: &MentionIndex,
    findings: &mut FindingList,
) {
    let mentions = mentions.of_role(role.id, &application.name);
    let consequence = match mentions {
        Some(places) => format!(", so its grant on {places} reaches no real user"),
        None => String::new(),
    };
    let message = format!(
        "Role {} of {} is mapped to no group in {}{consequence}.",
        role.name,
        application.name,
        application.state(),
    );

    // The users who are touched are those who would hold the role in another state.
    let mut would_hold = SubjectSet::Nobody;
    for group in role.groups_in_any_state() {
        would_hold.add(&users.members(group).always);
    }

    let object = FindingObject::Grantee(Grantee::Role(role.id), Some(&application.name));
    let finding = findings.add(Rule::UnmappedRole, object, &would_hold, message);
    finding.grantee = Some((Grantee::Role(role.id), Some(application.name.clone())));
    if let Some(mentions) = mentions {
        mentions.attach_to(finding);
    }
}

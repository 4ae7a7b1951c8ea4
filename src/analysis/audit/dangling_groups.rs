//! Finds groups and roles that are named somewhere, but are not defined.

use super::finding::FindingList;
use super::id::FindingObject;
use super::mentions::{MentionIndex, MentionedGrantee};
use super::minor::MinorCause;
use super::rule::Rule;
use crate::access::{Population, SubjectSet};
use crate::model::{Grantee, Model};
use crate::support::text;

pub(super) fn find(users: &Population, mentions: &MentionIndex, findings: &mut FindingList) {
    for (&mentioned, places) in mentions.iter() {
        let Some(problem) = problem(users.model, mentioned) else {
            continue;
        };
        let MentionedGrantee {
            grantee,
            application,
        } = mentioned;

        let label = users.model.describe(grantee, application);
        let name = text::capitalize(&label);
        let message = format!("{name} is named by {places}, but {problem}.");
        let members = match grantee {
            Grantee::Group(group) => users.listing(group),
            Grantee::Role(_) => SubjectSet::Nobody,
        };

        let object = FindingObject::Grantee(grantee, application);
        let finding = findings.add(Rule::DanglingGroup, object, &members, message);
        finding.grantee = Some((grantee, application.cloned()));
        places.attach_to(finding);
        if places.are_all_transient() {
            finding.mark_minor(MinorCause::DanglingOnScratch, &label);
        }
    }
}

/// What is wrong with a group or role of the index, in words.
///
/// This is `None` for a role that is merely unmapped. It is also `None` if no groups, or no roles
/// of its application, are loaded at all, because the ID may then be real.
fn problem(model: &Model, mentioned: MentionedGrantee) -> Option<String> {
    let Grantee::Role(role) = mentioned.grantee else {
        if model.groups.declared().is_empty() {
            return None;
        }
        return Some("is not among the loaded groups".to_owned());
    };

    let application = mentioned.application;
    if model.roles_unknown(application) || model.role(application, role).is_some() {
        return None;
    }
    match application {
        Some(name) => Some(format!("is not among the roles of {name}")),
        None => Some("means nothing outside an application".to_owned()),
    }
}

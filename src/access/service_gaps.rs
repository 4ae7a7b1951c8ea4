//! Which of a model's gaps could change whether a subject may call a web service. In doubt, one could.

use super::context::SubjectContext;
use super::membership::ListOwner;
use super::sets::Certainty;
use super::undescribed::{Undescribed, is_held_through_described};
use crate::model::{Gap, GapTopic, Grantee, GroupId, State, WebService};

/// `verdict` is the answer that the loaded sources give.
pub(super) fn bears_on(
    gap: &Gap,
    service: &WebService,
    context: &SubjectContext,
    verdict: Certainty,
) -> bool {
    let subject = context.subject();
    // A gap that is limited to some forms is about no web service.
    if !subject.is_enabled() || !gap.scope.forms.is_empty() {
        return false;
    }

    let is_about_user = subject
        .user()
        .is_some_and(|user| gap.scope.has_user(&user.login));
    let is_about_application = service
        .application
        .as_ref()
        .is_some_and(|name| gap.scope.has_application(name));
    let application = context.model().application(service.application.as_ref());
    let state = application.map(|application| application.state());

    let is_admin = context.is_administrator();
    let may_rise = verdict != Certainty::Always;
    let names_a_role = service
        .permissions
        .grantees()
        .any(|grantee| grantee.group().is_none());
    let wants_a_role = may_rise && names_a_role && is_about_application;
    let groups_matter = !is_admin && service.permissions.get(Grantee::PUBLIC).is_none();

    match gap.topic {
        GapTopic::Status => is_about_user && verdict != Certainty::Never,
        GapTopic::Licenses => {
            is_about_user && may_rise && subject.listed_groups().contains(&GroupId::ADMINISTRATOR)
        }
        GapTopic::GroupLists => is_about_user && (may_rise || groups_matter),
        GapTopic::GroupParents => may_rise && (service.inherit || names_a_role),
        GapTopic::ComputedGroups => groups_matter && !service.permissions.is_empty(),
        GapTopic::TestMappings => wants_a_role && state == Some(&State::Test),
        GapTopic::ProductionMappings => wants_a_role && state == Some(&State::Production),
        GapTopic::RoleMappings => wants_a_role,
        GapTopic::States => !is_admin && is_about_application,
        GapTopic::UnreadPermissions => !is_admin,
        // Maximums, requests and workflow play no part in a call.
        GapTopic::GroupTypes | GapTopic::RequestFields | GapTopic::UnreadWorkflow => false,
    }
}

/// The gaps that `verdict` rests on because a group or a role is not described.
pub(super) fn undescribed(
    service: &WebService,
    context: &SubjectContext,
    verdict: Certainty,
) -> Vec<Gap> {
    let application = context.model().application(service.application.as_ref());
    let is_closed = application.is_some_and(|found| *found.state() == State::Maintenance);
    if !context.subject().is_enabled() || context.is_administrator() || is_closed {
        return Vec::new();
    }

    let owner = ListOwner::web_service(service);
    let mut undescribed = Undescribed::new(context);
    for grantee in service.permissions.grantees() {
        if is_held_through_described(context, grantee, owner) {
            return Vec::new();
        }
        if verdict == Certainty::Always {
            undescribed.add_held(grantee, owner);
        } else {
            undescribed.add_wanted(grantee, owner);
        }
    }
    undescribed.into_gaps()
}

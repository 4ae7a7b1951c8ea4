//! Whether what a gap hides could change one answer. In doubt, it could.

use super::assumed::up_to_without;
use super::explanation::{Explained, Explanation};
use super::listed_grants::{self, ListedGrant};
use crate::access::context::SubjectContext;
use crate::access::gates;
use crate::access::gates::gate::GateName;
use crate::access::membership::{ONLY_SUBJECT, Route, routes};
use crate::access::scenario::Operation;
use crate::access::sets::Certainty;
use crate::access::undescribed::{Undescribed, may_be_in_a_parent};
use crate::model::{Gap, GapScope, GapTopic, Grantee, GroupId, Level, License, Name, State};

/// The gates that no group but Administrator gets anybody through.
const GATES_WITHOUT_A_LIST: [GateName; 6] = [
    gates::account::NAME,
    gates::application::NAME,
    gates::license::NAME,
    gates::application_license::NAME,
    gates::read_only::NAME,
    gates::link_enabled::NAME,
];

/// One answer of the permissions, with the grants that it is open to.
pub(super) struct GapBearing<'e, 'a> {
    context: &'e SubjectContext<'a>,
    explanation: &'e Explanation,
    grants: Vec<ListedGrant<'a>>,
}

impl<'e, 'a> GapBearing<'e, 'a> {
    pub(super) fn new(context: &'e SubjectContext<'a>, explanation: &'e Explanation) -> Self {
        Self {
            context,
            explanation,
            grants: listed_grants::behind(context, explanation),
        }
    }

    pub(super) fn rests_on(&self, gap: &Gap) -> bool {
        let scope = &gap.scope;
        if !self.context.subject().is_enabled() || !self.is_on_a_form_of(scope) {
            return false;
        }

        match gap.topic {
            GapTopic::Status => self.is_about_a_user_of(scope) && self.gives_any(),
            GapTopic::Licenses => self.is_about_a_user_of(scope) && self.license_matters(),
            GapTopic::UnreadWorkflow => match &self.explanation.topic {
                // What is not known of a link or a guide may be who can run it.
                Explained::Link(name) | Explained::Guide(name) => scope.has_workflow(name),
                // Workflow can only take away what the permissions give.
                Explained::Form | Explained::Field(..) => self.gives_any(),
            },
            _ if self.context.is_administrator() => false,
            GapTopic::UnreadPermissions => true,
            GapTopic::GroupLists => self.is_about_a_user_of(scope) && self.group_list_matters(),
            GapTopic::GroupTypes => self.held().any(|grant| self.may_be_capped(grant, scope)),
            GapTopic::GroupParents => self.wanted().any(|grant| self.may_inherit(grant, scope)),
            GapTopic::ComputedGroups => {
                let mut grants = self.held().chain(self.wanted());
                grants.any(|grant| self.may_be_computed(grant, scope))
            }
            GapTopic::TestMappings => self.wants_unmapped_role(scope, &State::Test),
            GapTopic::ProductionMappings => self.wants_unmapped_role(scope, &State::Production),
            GapTopic::RoleMappings => self.wanted().any(|grant| self.is_unmapped(grant, scope)),
            GapTopic::States => self.state_matters(scope),
            GapTopic::RequestFields => self.wanted().any(|grant| self.rests_on_request(grant)),
        }
    }

    /// The gaps that the answer rests on because a group or a role is not described.
    pub(super) fn undescribed(&self) -> Vec<Gap> {
        if !self.context.subject().is_enabled() || self.context.is_administrator() {
            return Vec::new();
        }

        let mut undescribed = Undescribed::new(self.context);
        for grant in self.wanted() {
            match grant.grantee.group().and_then(GroupId::driving_field) {
                Some(field) => undescribed.add_wanted_row_level(field),
                None => undescribed.add_wanted(grant.grantee, grant.owner),
            }
        }

        let up_to = self.explanation.answer.up_to;
        for grant in self.held() {
            if grant.through_described >= up_to.min(grant.level) {
                continue;
            }
            undescribed.add_held(grant.grantee, grant.owner);
            if grant.can_be_capped {
                undescribed.add_capping(grant.grantee, grant.owner);
            }
        }
        undescribed.into_gaps()
    }

    /// A column's answer also rests on the form that its table lists.
    fn is_on_a_form_of(&self, scope: &GapScope) -> bool {
        let source = listed_grants::source_form(self.context, self.explanation);
        scope.has_form(&self.context.form().name)
            || source.is_some_and(|form| scope.has_form(&form.name))
    }

    fn is_about_a_user_of(&self, scope: &GapScope) -> bool {
        let user = self.context.subject().user();
        user.is_some_and(|user| scope.has_user(&user.login))
    }

    fn gives_any(&self) -> bool {
        self.explanation.answer.up_to > Level::None
    }

    fn withholds_any(&self) -> bool {
        self.explanation.answer.access < self.explanation.ceiling
    }

    /// Whether another grant could raise the answer.
    fn may_rise(&self) -> bool {
        let access = self.explanation.answer.access;
        let mut checks = self.explanation.checks.iter();
        let is_held_down = checks.any(|check| {
            GATES_WITHOUT_A_LIST.contains(&check.gate) && check.allowed().up_to <= access
        });
        self.withholds_any() && !is_held_down
    }

    fn holding(&self, grant: &ListedGrant) -> Certainty {
        let membership = self.context.membership();
        let holders = membership.holding([grant.grantee], grant.owner);
        holders.of(ONLY_SUBJECT)
    }

    /// The grants that the subject may have, and whose loss could lower the answer.
    fn held(&self) -> impl Iterator<Item = &ListedGrant<'a>> {
        let up_to = self.explanation.answer.up_to;
        self.grants
            .iter()
            .filter(move |grant| grant.to_public < up_to && self.holding(grant) != Certainty::Never)
    }

    /// The grants that the subject may lack, and that could raise the answer.
    fn wanted(&self) -> impl Iterator<Item = &ListedGrant<'a>> {
        let access = self.explanation.answer.access;
        let may_rise = self.may_rise();
        self.grants.iter().filter(move |grant| {
            may_rise
                && grant.to_subject <= access
                && grant.level > access
                && self.holding(grant) != Certainty::Always
        })
    }

    fn routes(&self, grant: &ListedGrant) -> Vec<Route> {
        routes(self.context.model(), grant.grantee, grant.owner)
    }

    /// A licence that is not Read has been given since the load, by an edit.
    fn license_matters(&self) -> bool {
        let subject = self.context.subject();
        if subject.license() != License::Read {
            return false;
        }
        let listed = subject.listed_groups();
        let may_administer = listed.contains(&GroupId::ADMINISTRATOR)
            || listed.contains(&GroupId::SUB_ADMINISTRATOR);

        let may_write = matches!(self.explanation.topic, Explained::Field(..))
            && self.context.form_context().operation == Operation::Existing
            && self.explanation.ceiling == Level::Change
            && up_to_without(self.explanation, gates::license::NAME) == Level::Change
            && self
                .explanation
                .checks
                .iter()
                .any(|check| check.gate == gates::license::NAME && check.allows.is_some());
        may_write || (may_administer && self.withholds_any())
    }

    /// The rest of the list may name any group, and a computed group may exclude its members.
    fn group_list_matters(&self) -> bool {
        let groups = &self.context.model().groups;
        let mut routes = self.held().flat_map(|grant| self.routes(grant));
        self.withholds_any()
            || routes.any(|route| {
                groups
                    .get(route.holder)
                    .is_some_and(|group| group.is_computed())
            })
    }

    fn may_be_capped(&self, grant: &ListedGrant, scope: &GapScope) -> bool {
        grant.can_be_capped
            && self
                .routes(grant)
                .iter()
                .any(|route| scope.has_group(route.holder))
    }

    fn may_inherit(&self, grant: &ListedGrant, scope: &GapScope) -> bool {
        if !may_be_in_a_parent(self.context) {
            return false;
        }

        // A request reaches ancestors by dynamic inheritance, or by naming a role.
        if is_row_level(grant.grantee) {
            let form = self.context.form();
            let can_flow_up = !form.dynamic_inheritance.is_empty() || form.application.is_some();
            return can_flow_up && self.rests_on_request(grant);
        }
        let flows_up = grant.owner.inherit || grant.grantee.group().is_none();
        flows_up
            && self
                .routes(grant)
                .iter()
                .any(|route| scope.has_group(route.holder))
    }

    fn may_be_computed(&self, grant: &ListedGrant, scope: &GapScope) -> bool {
        let groups = &self.context.model().groups;
        for route in self.routes(grant) {
            let Some(group) = groups.get(route.holder) else {
                continue;
            };
            let mut operands = group.operands().into_iter();
            if !group.id.is_row_level()
                && (scope.has_group(group.id) || operands.any(|id| scope.has_group(id)))
            {
                return true;
            }
        }
        false
    }

    fn rests_on_request(&self, grant: &ListedGrant) -> bool {
        is_row_level(grant.grantee) && self.context.membership().request().is_some()
    }

    fn wants_unmapped_role(&self, scope: &GapScope, state: &State) -> bool {
        self.wanted().any(|grant| {
            let application = self.context.model().application(grant.owner.application);
            self.is_unmapped(grant, scope)
                && application.is_some_and(|owner| owner.state() == state)
        })
    }

    /// Whether the grant is to a role of an application in `scope`, and reaches no group.
    fn is_unmapped(&self, grant: &ListedGrant, scope: &GapScope) -> bool {
        let application = grant.owner.application;
        grant.grantee.group().is_none()
            && self.routes(grant).is_empty()
            && application.is_some_and(|name| scope.has_application(name))
    }

    /// Maintenance shuts everybody out, and each other state has its own mappings.
    fn state_matters(&self, scope: &GapScope) -> bool {
        let Some(name) = &self.context.form().application else {
            return false;
        };
        let wants_a_role = self.wanted().any(|grant| grant.grantee.group().is_none());
        scope.has_application(name)
            && !self.is_state_given(name)
            && (self.gives_any() || wants_a_role)
    }

    fn is_state_given(&self, name: &Name) -> bool {
        let application = self.context.model().applications.get(name);
        application.is_some_and(|application| application.given_state.is_some())
    }
}

fn is_row_level(grantee: Grantee) -> bool {
    grantee.group().is_some_and(GroupId::is_row_level)
}

//! A user needs Visible or Hidden on a web service to call it. The form behind it keeps its own gates.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ListOwner;
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::model::{Name, WebService};

pub(crate) const NAME: GateName = GateName {
    key: "web-service",
    label: "Web service",
};

pub(crate) struct WebServiceGate<'a> {
    pub(crate) service: &'a WebService,
}

impl<'a> Gate<'a> for WebServiceGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let grantees = self.service.permissions.grantees();
        let owner = ListOwner::web_service(self.service);
        let granted = context.membership.holding(grantees, owner);
        Some(context.admins_pass(Answers::open_to(&granted)))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.service.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let reason = ListReason::find(context, &PermissionList::of_web_service(self.service));
        reason.wording(context.names(), "the web service")
    }
}

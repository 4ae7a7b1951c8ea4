//! A user needs Visible or Hidden on a guide to call it. The links in it keep their own gates.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ListOwner;
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::model::{Guide, Name};

pub(crate) const NAME: GateName = GateName {
    key: "guide",
    label: "Guide",
};

pub(crate) struct GuideGate<'a> {
    pub(crate) guide: &'a Guide,
}

impl<'a> Gate<'a> for GuideGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let grantees = self.guide.permissions.grantees();
        let granted = context
            .membership
            .holding(grantees, ListOwner::guide(self.guide));
        Some(context.admins_pass(Answers::open_to(&granted)))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.guide.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let reason = ListReason::find(context, &PermissionList::of_guide(self.guide));
        reason.wording(context.names(), "the guide")
    }
}

//! An active link runs only for the users whom its own list reaches. An empty list means admins
//! only, and a grant on a form or field gives no access to the links attached to it.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ListOwner;
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::model::{ActiveLink, Name};

pub(crate) const NAME: GateName = GateName {
    key: "link",
    label: "Link",
};

pub(crate) struct LinkGate<'a> {
    pub(crate) link: &'a ActiveLink,
}

impl<'a> Gate<'a> for LinkGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let grantees = self.link.permissions.iter().copied();
        let granted = context
            .membership
            .holding(grantees, ListOwner::link(self.link));
        Some(Answers::open_to(&granted.or(&context.admins)))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.link.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let reason = ListReason::find(context, &PermissionList::of_link(self.link));
        reason.wording(context.names(), "the link")
    }
}

//! A disabled active link runs for nobody, not even an administrator.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::reasons::GateWording;
use crate::access::sets::Answers;
use crate::model::{ActiveLink, Name};

pub(crate) const NAME: GateName = GateName {
    key: "enabled",
    label: "Enabled",
};

pub(crate) struct LinkEnabledGate<'a> {
    pub(crate) link: &'a ActiveLink,
}

impl<'a> Gate<'a> for LinkEnabledGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, _: &FormContext<'a>) -> Option<Answers> {
        if self.link.enabled {
            Some(Answers::CHANGE)
        } else {
            Some(Answers::NONE)
        }
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.link.name.clone()
    }

    fn wording(&self, _: &SubjectContext<'a>) -> GateWording {
        if self.link.enabled {
            GateWording::new("yes")
        } else {
            GateWording::new("no").with_cause("the link is disabled")
        }
    }
}

//! A disabled user has no access at all, administrator or not.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::Subject;
use crate::access::reasons::GateWording;
use crate::access::sets::{Answers, SubjectBounds};
use crate::model::{ErrorNumber, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "account",
    label: "Account",
};

pub(crate) struct AccountGate;

impl<'a> Gate<'a> for AccountGate {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let enabled = SubjectBounds::surely(&context.population().enabled);
        Some(Answers::open_to(&enabled))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        context.subject().label().into()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        AccountReason::find(context.subject()).wording(context.names())
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::None => &[ErrorNumber(623)],
            Level::View | Level::Change => &[],
        }
    }
}

enum AccountReason {
    Enabled,
    Disabled,
    /// The user has left the sources, or has yet to join them.
    Absent,
    /// A group or role has no account.
    StandIn,
}

impl AccountReason {
    fn find(subject: &Subject) -> Self {
        if let Subject::Absent(_) = subject {
            Self::Absent
        } else if !subject.is_enabled() {
            Self::Disabled
        } else if subject.is_stand_in() {
            Self::StandIn
        } else {
            Self::Enabled
        }
    }

    fn wording(self, names: Names) -> GateWording {
        match self {
            Self::Enabled => GateWording::new("enabled"),
            Self::Disabled => GateWording::new("disabled").with_cause("the account is disabled"),
            Self::Absent => GateWording::new("no longer in the sources")
                .with_cause("the user is no longer in the sources"),
            Self::StandIn => {
                let who = names.who();
                GateWording::new(format!("stands for a Fixed-licence user with only {who}"))
            }
        }
    }
}

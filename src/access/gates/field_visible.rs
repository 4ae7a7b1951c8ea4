//! To fill in a field of a new request on the screen, a user must be able to see it, which takes at
//! least View (assumed). Allow Any User to Submit does not stand in for that.

use super::field;
use super::gate::{Gate, GateName};
use super::remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{Field, Level, Name};

pub(crate) struct FieldVisibleGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for FieldVisibleGate<'a> {
    fn name(&self) -> GateName {
        field::NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let viewers = context.membership.delivered(&self.field.permissions).view;
        Some(context.admins_pass(Answers::open_to(&viewers)))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let list = PermissionList::of_field(context.form(), self.field, Level::View);
        let wording = ListReason::find(context, &list).wording(context.names(), "the field");
        match self.allows(context.form_context()) {
            Some(allowed) if allowed.view.always.contains(ONLY_SUBJECT) => wording,
            _ => wording.assuming(Assumption::SubmitNeedsView),
        }
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        remedies::for_field(context, self.field, Level::View)
    }
}

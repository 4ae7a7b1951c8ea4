//! A user needs Visible or Hidden on a form to open it. Hidden only keeps the form out of lists.

use super::gate::{Gate, GateName};
use super::remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ListOwner;
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::{Answers, SubjectBounds};
use crate::edit::Edit;
use crate::model::{ErrorNumber, Level, Name, Visibility};

pub(crate) const NAME: GateName = GateName {
    key: "form",
    label: "Form",
};

pub(crate) struct FormGate;

impl<'a> Gate<'a> for FormGate {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let form = context.form();
        let granted = context
            .membership
            .holding(form.permissions.grantees(), ListOwner::form(form));
        Some(context.admins_pass(Answers::open_to(&granted)))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        context.form().name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let form = context.form();
        let reason = ListReason::find(context, &PermissionList::of_form(form));
        reason.wording(context.names(), &format!("the form {}", form.name))
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::None => &[ErrorNumber(353), ErrorNumber(9264)],
            Level::View | Level::Change => &[],
        }
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        remedies::for_form(context)
    }
}

/// The subjects for whom the form is Visible and not merely Hidden, if they can open it at all.
pub(crate) fn finds_listed(context: &FormContext) -> SubjectBounds {
    let form = context.form();
    let mut visible_to = Vec::new();
    for (grantee, visibility) in form.permissions.iter() {
        if visibility == Visibility::Visible {
            visible_to.push(grantee);
        }
    }
    let granted = context
        .membership
        .holding(visible_to, ListOwner::form(form));
    granted.or(&context.admins)
}

//! Setting a field on a new request takes Change on it and a Fixed or Floating licence, unless the
//! field has Allow Any User to Submit.
//!
//! A row-level grant may count here, but is never relied on (assumed).

use super::gate::{Gate, GateName};
use super::license::LicenseGate;
use super::remedies;
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, GateWording, ListReason, PermissionList};
use crate::access::sets::{Answers, Certainty, SubjectBounds};
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, Level, License, Name};

pub(crate) const NAME: GateName = GateName {
    key: "submit",
    label: "Submit",
};

pub(crate) struct SubmitGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for SubmitGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if self.field.any_user_submit {
            return Some(Answers::CHANGE);
        }
        let granted = context.membership.delivered(&self.field.permissions).change;
        let licensed = SubjectBounds::surely(&context.population().with_write_license);
        Some(context.admins_pass(Answers::open_to(&granted.and(&licensed))))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        SubmitReason::find(context, self.field).wording(context.names(), self.field)
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::None => &[ErrorNumber(332)],
            Level::View | Level::Change => &[],
        }
    }

    /// A user who lacks both is offered the licence first, and the grant once they have it.
    fn remedies(&self, context: &SubjectContext<'a>, need: Level) -> Vec<Edit> {
        let field = self.field;
        if context.subject().license().can_write() {
            remedies::for_field(context, field, Level::Change)
        } else {
            LicenseGate { field }.remedies(context, need)
        }
    }
}

enum SubmitReason<'a> {
    AnyUserMaySubmit,
    Protected {
        list: Box<ListReason<'a>>,
        has_change: Certainty,
        license: License,
    },
}

impl<'a> SubmitReason<'a> {
    fn find(context: &SubjectContext<'a>, field: &Field) -> Self {
        if field.any_user_submit {
            return Self::AnyUserMaySubmit;
        }
        let list = PermissionList::of_field(context.form(), field, Level::Change);
        let delivered = context.membership().delivered(&field.permissions);
        Self::Protected {
            list: Box::new(ListReason::find(context, &list)),
            has_change: delivered.change.of(ONLY_SUBJECT),
            license: context.subject().license(),
        }
    }

    fn wording(self, names: Names, field: &Field) -> GateWording {
        let Self::Protected {
            list,
            has_change,
            license,
        } = self
        else {
            return GateWording::new("Allow Any User to Submit is on");
        };
        let mut wording = list.wording_for_non_admin(names, &field.name);

        if !license.can_write() {
            let lack = format!("a {license} licence cannot write");
            wording.add_detail(&lack);
            if has_change == Certainty::Never {
                wording.cause += &format!(", and {lack}");
            } else {
                wording.cause = lack;
            }
        }
        if license == License::Floating && has_change > Certainty::Never {
            wording.add_detail("a floating token must be free");
        }
        if has_change < Certainty::Always || !license.can_write() {
            wording.add_detail("Allow Any User to Submit is off");
        }
        if has_change == Certainty::OnSomeRequests && license.can_write() {
            wording.assumptions.push(Assumption::RowLevelOnSubmit);
        }
        list.admin.wording(names, wording)
    }
}

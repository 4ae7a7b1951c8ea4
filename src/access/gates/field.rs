//! A field's own permission list. The highest grant that reaches the user wins.

use super::gate::{Gate, GateName};
use super::read_only::ReadOnlyReason;
use super::remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, Level, Name};
use crate::support::text;

pub(crate) const NAME: GateName = GateName {
    key: "field",
    label: "Field",
};

pub(crate) struct FieldGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for FieldGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let delivered = context.membership.delivered(&self.field.permissions);
        Some(context.admins_pass(delivered))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn title(&self) -> String {
        text::capitalize(&self.field.kind.to_string())
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let kind = self.field.kind;
        let (enough, object) = if kind.holds_data() {
            (Level::Change, "the field".to_owned())
        } else {
            (Level::View, format!("the {kind}"))
        };
        let list = PermissionList::of_field(context.form(), self.field, enough);
        ListReason::find(context, &list).wording(context.names(), &object)
    }

    fn likely_errors(&self, context: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        // The server never sees a value for a field that is not stored.
        if !context.form().stores(self.field) {
            return &[];
        }
        let reason = ReadOnlyReason::find(context.form_context(), self.field);
        match up_to {
            Level::None => &[ErrorNumber(333)],
            Level::View if reason == ReadOnlyReason::Writable => {
                &[ErrorNumber(330), ErrorNumber(331)]
            }
            Level::View | Level::Change => &[],
        }
    }

    fn remedies(&self, context: &SubjectContext<'a>, need: Level) -> Vec<Edit> {
        remedies::for_field(context, self.field, need)
    }
}

//! Some fields can be written by nobody, not even an administrator.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::reasons::GateWording;
use crate::access::scenario::Operation;
use crate::access::sets::{Answers, SubjectBounds};
use crate::model::{ErrorNumber, Field, FieldId, FieldKind, FieldMode, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "read-only",
    label: "Read-only",
};

pub(crate) struct ReadOnlyGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for ReadOnlyGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if ReadOnlyReason::find(context, self.field) == ReadOnlyReason::Writable {
            return Some(Answers::CHANGE);
        }
        match context.operation {
            Operation::Existing => Some(Answers::granted(Level::View, &SubjectBounds::EVERYBODY)),
            // A new request has nothing to view yet.
            Operation::Submit => Some(Answers::NONE),
        }
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        ReadOnlyReason::find(context.form_context(), self.field).wording()
    }

    fn likely_errors(&self, context: &SubjectContext<'a>, _: Level) -> &'static [ErrorNumber] {
        match ReadOnlyReason::find(context.form_context(), self.field) {
            ReadOnlyReason::LockedSubmitter => &[ErrorNumber(371)],
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReadOnlyReason {
    Writable,
    HoldsNoData(FieldKind),
    SystemField,
    /// In Locked mode, Submitter (field 2) cannot be changed once the request exists.
    LockedSubmitter,
}

impl ReadOnlyReason {
    pub(super) fn find(context: &FormContext, field: &Field) -> Self {
        if !field.kind.holds_data() {
            return Self::HoldsNoData(field.kind);
        }
        if field.mode == FieldMode::System {
            return Self::SystemField;
        }
        if field.id == FieldId::SUBMITTER
            && context.form().stores(field)
            && context.operation == Operation::Existing
            && context.model().settings.is_locked()
        {
            return Self::LockedSubmitter;
        }
        Self::Writable
    }

    fn wording(self) -> GateWording {
        match self {
            Self::Writable => GateWording::new("no, it can be written"),
            Self::HoldsNoData(kind) => GateWording::new(format!("a {kind} holds no data")),
            Self::SystemField => GateWording::new("a system field")
                .with_cause("only the server writes a system field"),
            Self::LockedSubmitter => GateWording::new("Submitter Mode is Locked"),
        }
    }
}

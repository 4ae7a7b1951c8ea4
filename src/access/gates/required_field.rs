//! A new request needs a value for each required field that has no default.
//!
//! This is the field's submit gate, except that anybody may get past a field that may have a default.

use super::gate::{Gate, GateName, allowed_by};
use super::submit::{self, SubmitGate};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::GateWording;
use crate::access::sets::{Answers, SubjectBounds, SubjectSet};
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, FieldMode, Form, Level, Name};

/// The fields that a new request needs a value for.
pub(crate) fn required_fields(form: &Form) -> impl Iterator<Item = &Field> {
    form.fields().iter().filter(|field| {
        form.stores(field) && field.mode == FieldMode::Required && field.default.is_none()
    })
}

pub(crate) struct RequiredFieldGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> RequiredFieldGate<'a> {
    fn submit_gate(&self) -> SubmitGate<'a> {
        SubmitGate { field: self.field }
    }
}

impl<'a> Gate<'a> for RequiredFieldGate<'a> {
    fn name(&self) -> GateName {
        submit::NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let can_set = self.submit_gate().allows(context)?;
        if !self.field.default_unknown {
            return Some(can_set);
        }
        let by_default = SubjectBounds::perhaps(&SubjectSet::Everybody);
        Some(can_set.highest(&Answers::open_to(&by_default)))
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn title(&self) -> String {
        self.field.name.to_string()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let mut wording = self.submit_gate().wording(context);
        let allowed = allowed_by(context.form_context(), self).of(ONLY_SUBJECT);
        if self.field.default_unknown && allowed.access < Level::Change {
            wording.add_detail("whether it has a default is unknown");
        }
        wording
    }

    fn likely_errors(&self, context: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        self.submit_gate().likely_errors(context, up_to)
    }

    fn remedies(&self, context: &SubjectContext<'a>, need: Level) -> Vec<Edit> {
        self.submit_gate().remedies(context, need)
    }
}

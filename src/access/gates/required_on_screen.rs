//! To submit a form on the screen, a user must be able to fill in each required field there.
//! Workflow often fills a field that it hides, so a field that any workflow writes may be no obstacle.

use std::rc::Rc;

use super::check::{Check, causes};
use super::display;
use super::gate::{Gate, GateName, Gates, lowest};
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::GateWording;
use crate::access::screen::form_screen::FormScreen;
use crate::access::sets::{Answers, Certainty, SubjectBounds};
use crate::model::{Field, Level, Name};

pub(crate) struct RequiredOnScreenGate<'a> {
    pub(crate) screen: Rc<FormScreen<'a>>,
    pub(crate) field: &'a Field,
    /// The gates between the user and typing in the field.
    pub(crate) to_type: Gates<'a>,
}

impl RequiredOnScreenGate<'_> {
    fn may_be_filled(&self) -> bool {
        self.field.default_unknown
            || self
                .screen
                .workflow
                .conditions
                .may_be_written(self.field.id)
    }
}

impl<'a> Gate<'a> for RequiredOnScreenGate<'a> {
    fn name(&self) -> GateName {
        display::NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let can_type = lowest(context, &self.to_type);
        if self.may_be_filled() {
            return Some(can_type.highest(&Answers::open_to(&SubjectBounds::ANYBODY_ON_SOME)));
        }
        Some(can_type)
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.field.name.clone()
    }

    fn title(&self) -> String {
        format!("{} on the screen", self.field.name)
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let can_type = lowest(context.form_context(), &self.to_type)
            .change
            .of(ONLY_SUBJECT);
        if can_type == Certainty::Always {
            return GateWording::new("can be typed in");
        }

        let checks = Check::of_each(context, &self.to_type);
        let why = causes(&checks, Level::Change, can_type);
        let verb = if can_type == Certainty::Never {
            "cannot"
        } else {
            "may not"
        };
        let otherwise = if self.may_be_filled() {
            "workflow or a default may fill it"
        } else {
            "no loaded workflow fills it"
        };
        let name = &self.field.name;
        let mut wording = GateWording::new(format!("{why}; {otherwise}")).with_cause(format!(
            "the required field {name} {verb} be typed in ({why}), and {otherwise}"
        ));
        for check in checks {
            wording.assumptions.extend(check.assumptions);
        }
        wording
    }
}

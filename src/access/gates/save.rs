//! A stored field cannot be changed by a user whose every save is refused: by a filter, by an
//! active link, or because the view has Save turned off. That holds for administrators too (assumed).
//!
//! A refusal that is not certain changes no answer, since nearly every form validates its data.

use std::rc::Rc;

use super::gate::{Gate, GateName};
use super::screen_remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, GateWording};
use crate::access::scenario::Operation;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::property_words::view_words;
use crate::access::screen::refusal_words::{ExplainedRefusal, Refused, explain_refusals};
use crate::access::sets::{Answers, SubjectBounds, SubjectSet};
use crate::edit::Edit;
use crate::model::{Field, Level, Name};
use crate::support::text;

pub(crate) const NAME: GateName = GateName {
    key: "save",
    label: "Save",
};

pub(crate) struct SaveGate<'a> {
    pub(crate) screen: Rc<FormScreen<'a>>,
    /// `None` when the question is about submitting the form as a whole.
    pub(crate) field: Option<&'a Field>,
}

impl SaveGate<'_> {
    fn applies(&self) -> bool {
        self.field
            .is_none_or(|field| self.screen.form().stores(field))
    }
}

impl<'a> Gate<'a> for SaveGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if !self.applies() {
            return None;
        }
        let not_refused = SubjectSet::Everybody.without(self.screen.surely_refused());
        let change = if context.form().record_definition {
            SubjectBounds::perhaps(&not_refused)
        } else {
            SubjectBounds::surely(&not_refused)
        };
        Some(match context.operation {
            Operation::Existing => Answers {
                view: SubjectBounds::EVERYBODY,
                change,
            },
            Operation::Submit => Answers::open_to(&change),
        })
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        match SaveReason::find(self, context) {
            SaveReason::Refused(refusal) => refusal.name.clone(),
            _ => context.form().name.clone(),
        }
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let reason = SaveReason::find(self, context);
        let is_refused = matches!(reason, SaveReason::SaveOff | SaveReason::Refused(_));
        let wording = reason.wording(&self.screen);
        if is_refused && context.form_context().admins.always.contains(ONLY_SUBJECT) {
            return wording.assuming(Assumption::ScreenBindsAdmins);
        }
        wording
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        screen_remedies::for_save(&self.screen, context)
    }
}

enum SaveReason {
    NotStored,
    SaveOff,
    Refused(Box<ExplainedRefusal>),
    /// This many errors may refuse a save, and none is certain.
    MayBeRefused(usize),
    RulesNotRead,
    NoFiltersLoaded,
    NothingRefuses,
}

impl SaveReason {
    fn find<'a>(gate: &SaveGate<'a>, context: &SubjectContext<'a>) -> Self {
        let screen = &gate.screen;
        if !gate.applies() {
            return Self::NotStored;
        }
        if screen.has_save_off() {
            return Self::SaveOff;
        }

        let mut possible = 0;
        for refusal in screen.save_refusals() {
            if refusal.surely.contains(ONLY_SUBJECT) {
                let conditions = &screen.workflow.conditions;
                let certain = std::slice::from_ref(refusal);
                let mut explained =
                    explain_refusals(conditions, context.names(), certain, Refused::Save);
                return Self::Refused(Box::new(explained.remove(0)));
            }
            possible += usize::from(refusal.possibly.contains(ONLY_SUBJECT));
        }

        if screen.form().record_definition {
            Self::RulesNotRead
        } else if possible > 0 {
            Self::MayBeRefused(possible)
        } else if context.model().workflow.filters().is_empty() {
            Self::NoFiltersLoaded
        } else {
            Self::NothingRefuses
        }
    }

    fn wording(self, screen: &FormScreen) -> GateWording {
        match self {
            Self::NotStored => GateWording::new("not a stored field"),
            Self::SaveOff => {
                GateWording::new(format!("{} has Save turned off", view_words(screen)))
            }
            Self::Refused(refusal) => {
                let mut wording =
                    GateWording::new(format!("every save is refused: {}", refusal.with_text()))
                        .with_cause(format!("on a save, {}", refusal.clause));
                wording.assumptions = refusal.assumptions;
                wording
            }
            Self::MayBeRefused(count) => GateWording::new(format!(
                "no refusal is certain, but {} can be raised",
                text::count(count, "error")
            )),
            Self::RulesNotRead => GateWording::new("Innovation Studio's rules are not read"),
            Self::NoFiltersLoaded => {
                GateWording::new("no filters are loaded, so they were not considered")
            }
            Self::NothingRefuses => GateWording::new("no loaded filter or link refuses it"),
        }
    }
}

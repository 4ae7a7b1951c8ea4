//! The view, and the active links that change it, can hide a field or lock it. That holds for
//! administrators too (assumed). What the views of a record definition do is unknown.

use std::rc::Rc;

use super::gate::{Gate, GateName};
use super::screen_remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, GateWording};
use crate::access::scenario::Operation;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::property::Restriction;
use crate::access::screen::property_words::{PropertyNarrator, PropertyWords, view_words};
use crate::access::sets::{Answers, SubjectBounds, SubjectSet};
use crate::edit::Edit;
use crate::model::{Field, FieldKind, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "display",
    label: "Display",
};

pub(crate) struct DisplayGate<'a> {
    pub(crate) screen: Rc<FormScreen<'a>>,
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for DisplayGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if context.form().record_definition {
            let anybody = SubjectBounds::perhaps(&SubjectSet::Everybody);
            return Some(Answers::open_to(&anybody));
        }
        let shown = self.screen.shown(self.field);
        if shown.maybe_ever.is_empty() {
            return Some(Answers::NONE);
        }
        let change = self.screen.unlocked(self.field).and(&shown).bounds();
        Some(match context.operation {
            Operation::Existing => Answers {
                view: shown.bounds(),
                change,
            },
            // A new request has nothing to view yet.
            Operation::Submit => Answers::open_to(&change),
        })
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        let view = self.screen.form().views.get(self.screen.view().0);
        view.cloned().unwrap_or_default()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        if context.form().record_definition {
            return GateWording::new("Innovation Studio's views are not read");
        }
        let reason = DisplayReason::find(&self.screen, context, self.field);
        let is_restricted = !reason.restricting.clauses.is_empty();
        let wording = reason.wording(&self.screen);
        if is_restricted && context.form_context().admins.always.contains(ONLY_SUBJECT) {
            return wording.assuming(Assumption::ScreenBindsAdmins);
        }
        wording
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        screen_remedies::for_display(&self.screen, context, self.field)
    }
}

#[derive(Default)]
struct DisplayReason {
    /// What hides or locks the field, or may.
    restricting: PropertyWords,
    /// The links that surely undo what the view hides or locks.
    lifting: PropertyWords,
}

impl DisplayReason {
    fn find<'a>(screen: &FormScreen<'a>, context: &SubjectContext<'a>, field: &'a Field) -> Self {
        let mut outermost_first: Vec<&Field> =
            screen.form().ancestors(field, screen.view()).collect();
        outermost_first.reverse();
        outermost_first.push(field);

        // What is hidden for good makes everything else beside the point.
        let mut reason = Self::default();
        for &holder in outermost_first.iter().rev() {
            if screen
                .unrestricted(holder, Restriction::Hidden)
                .maybe_ever
                .is_empty()
            {
                reason.add(screen, context, holder, field, Restriction::Hidden);
                return reason;
            }
        }

        for holder in outermost_first {
            reason.add(screen, context, holder, field, Restriction::Hidden);
        }
        if field.kind.holds_data() || field.kind == FieldKind::Button {
            reason.add(screen, context, field, field, Restriction::Locked);
        }
        reason
    }

    /// Adds the account of one restriction on `holder`, which is `field` or a container around it.
    fn add<'a>(
        &mut self,
        screen: &FormScreen<'a>,
        context: &SubjectContext<'a>,
        holder: &'a Field,
        field: &Field,
        restriction: Restriction,
    ) {
        let is_container = holder.id != field.id;
        let is_restricted = screen.unrestricted(holder, restriction).surely.is_empty();
        let account = if is_restricted {
            &mut self.restricting
        } else {
            &mut self.lifting
        };

        let called = if is_container {
            holder.describe()
        } else if account.clauses.is_empty() {
            "it".to_owned()
        } else {
            field.name.to_string()
        };
        let narrator = PropertyNarrator {
            screen,
            names: context.names(),
            field: holder,
            called: &called,
        };
        let words = narrator.words(restriction);

        account.clauses.extend(words.clauses);
        account.near_misses.extend(words.near_misses);
        account.assumptions.extend(words.assumptions);
        if is_container && is_restricted {
            account.assumptions.push(Assumption::HiddenContainerHides);
        }
    }

    fn wording(self, screen: &FormScreen) -> GateWording {
        let Self {
            restricting,
            lifting,
        } = self;
        let mut wording = if !restricting.clauses.is_empty() {
            GateWording::new(restricting.clauses.join("; "))
        } else if screen.form().has_display_properties() {
            GateWording::new(format!("not hidden or locked on {}", view_words(screen)))
        } else {
            GateWording::new("no display properties are loaded, so the view was not considered")
        };
        if let Some(near_miss) = restricting.near_misses.first() {
            wording.cause += &format!("; {near_miss}");
        }
        for clause in restricting.near_misses.iter().chain(&lifting.clauses) {
            wording.add_detail(clause);
        }
        wording.assumptions.extend(restricting.assumptions);
        wording.assumptions.extend(lifting.assumptions);
        wording
    }
}

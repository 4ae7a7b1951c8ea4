//! How a field is drawn for each subject as the form opens.

use std::rc::Rc;

use super::context::FormContext;
use super::gates::gate::lowest;
use super::gates::{order, screen_order};
use super::scenario::Operation;
use super::screen::form_screen::FormScreen;
use super::screen::property::Unrestricted;
use super::sets::{SubjectBounds, SubjectSet};
use crate::model::{Field, FieldKind};

/// How one subject finds one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Appearance {
    pub(crate) presence: Presence,
    pub(crate) entry: Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    Shown,
    /// It depends on the request, or is undecided or unknown.
    MayBeShown,
    /// It is hidden at first, but something that the user does can reveal it.
    Later,
    /// It is not granted, not on the view, or hidden for good.
    Missing,
}

/// Whether a field takes input that can be saved, or a button can be pressed, supposing that it is
/// shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Writable,
    MayBeWritable,
    Locked,
}

/// Every subject's [`Appearance`] of one field.
pub(crate) struct Appearances {
    shown: Unrestricted,
    writable: Unrestricted,
}

impl Appearances {
    pub(super) fn new<'a>(
        context: &FormContext<'a>,
        screen: &Rc<FormScreen<'a>>,
        field: &'a Field,
    ) -> Self {
        let permitted = order::answers(context, field);
        let may_see = match context.operation {
            Operation::Existing => permitted.view,
            Operation::Submit => {
                let mut gates = order::to_open();
                gates.extend(screen_order::to_see_on_new_request(screen, field));
                lowest(context, &gates).view
            }
        };

        let may_write = if field.kind == FieldKind::Button {
            SubjectBounds::EVERYBODY
        } else if context.form().stores(field) {
            let may_save = SubjectSet::Everybody.without(screen.surely_refused());
            permitted.change.and(&SubjectBounds::surely(&may_save))
        } else {
            // What is not stored is the same on a new request as on an existing one.
            order::answers(&screen.workflow.conditions.permissions, field).change
        };

        Self {
            shown: screen.shown(field).and(&unrestricted_for(may_see)),
            writable: screen.unlocked(field).and(&unrestricted_for(may_write)),
        }
    }

    /// The appearance for the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Appearance {
        let presence = if self.shown.surely.contains(subject) {
            Presence::Shown
        } else if self.shown.maybe_at_opening.contains(subject) {
            Presence::MayBeShown
        } else if self.shown.maybe_ever.contains(subject) {
            Presence::Later
        } else {
            Presence::Missing
        };
        let entry = if self.writable.surely.contains(subject) {
            Entry::Writable
        } else if self.writable.maybe_ever.contains(subject) {
            Entry::MayBeWritable
        } else {
            Entry::Locked
        };
        Appearance { presence, entry }
    }
}

fn unrestricted_for(permitted: SubjectBounds) -> Unrestricted {
    Unrestricted {
        surely: permitted.always,
        maybe_at_opening: permitted.possibly.clone(),
        maybe_ever: permitted.possibly,
    }
}

//! How a field is drawn for each subject as the form opens.
//!
//! Unlike a cell, this supposes a request that the subject can see, since no other is ever on their
//! screen. And a column's heading is drawn whatever becomes of its cells.

use std::rc::Rc;

use super::context::{FormContext, RowLevelGroup};
use super::gates::gate::{GateName, allowed_by, lowest, lowest_where};
use super::gates::request_id::RequestIdGate;
use super::gates::{order, screen_order, source_field, source_form, source_request_id};
use super::scenario::Operation;
use super::screen::form_screen::FormScreen;
use super::screen::property::Unrestricted;
use super::sets::{Answers, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldId, FieldKind};

/// The gates that decide what is in a column's cells.
pub(crate) const SOURCE_GATES: [GateName; 3] = [
    source_form::NAME,
    source_request_id::NAME,
    source_field::NAME,
];

/// How one subject finds one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Appearance {
    pub(crate) presence: Presence,
    pub(crate) entry: Entry,
    /// The field is stored, and every save is refused. That locks no box on the screen.
    pub(crate) is_save_refused: bool,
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

/// Whether a field takes input, or a button can be pressed, supposing that it is shown.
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
    refused: SubjectSet,
}

impl Appearances {
    pub(super) fn new<'a>(
        context: &FormContext<'a>,
        screen: &Rc<FormScreen<'a>>,
        field: &'a Field,
    ) -> Self {
        let permitted = permitted_on_visible_requests(context, field);
        let may_see = match context.operation {
            Operation::Existing => permitted.view,
            Operation::Submit => {
                let mut gates = order::to_open();
                gates.extend(screen_order::to_see_on_new_request(screen, field));
                lowest(context, &gates).view
            }
        };

        let mut refused = SubjectSet::Nobody;
        let may_write = if field.kind == FieldKind::Button {
            SubjectBounds::EVERYBODY
        } else if context.form().stores(field) {
            refused.add(screen.surely_refused());
            permitted.change
        } else {
            // What is not stored is the same on a new request as on an existing one.
            order::answers(&screen.workflow.conditions.permissions, field).change
        };

        Self {
            shown: screen.shown(field).and(&unrestricted_for(may_see)),
            writable: screen.unlocked(field).and(&unrestricted_for(may_write)),
            refused,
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
        Appearance {
            presence,
            entry,
            is_save_refused: self.refused.contains(subject),
        }
    }
}

/// The permission answer, in which "always" means on every request that the subject can see.
fn permitted_on_visible_requests<'a>(context: &FormContext<'a>, field: &'a Field) -> Answers {
    let mut answers = permitted(context, field);
    let is_any_request =
        context.operation == Operation::Existing && context.membership.request().is_none();
    let Some(request_id) = context.form().field(FieldId::REQUEST_ID) else {
        return answers;
    };
    if !is_any_request || answers.is_certain() {
        return answers;
    }

    // Grants only add, so it is enough to try the requests that name the subject at most once.
    let mut memberships = vec![None];
    for &group in context.row_level_groups() {
        memberships.push(Some(RowLevelGroup::OnRequest(group)));
    }
    let gate = RequestIdGate { field: request_id };
    let mut viewers = allowed_by(context, &gate).view.on_some;
    let mut changers = viewers.clone();
    for membership in memberships {
        let supposed = context.supposing(membership);
        let never_see_it =
            SubjectSet::Everybody.without(&allowed_by(&supposed, &gate).view.possibly);
        let there = permitted(&supposed, field);
        viewers = viewers.and(&there.view.always.or(&never_see_it));
        changers = changers.and(&there.change.always.or(&never_see_it));
    }
    answers.view.always.add(&viewers);
    answers.change.always.add(&changers);
    answers
}

fn permitted<'a>(context: &FormContext<'a>, field: &'a Field) -> Answers {
    if field.kind != FieldKind::Column || !context.is_about(field) {
        return order::answers(context, field);
    }
    let gates = order::of_field(context, field);
    lowest_where(context, &gates, |gate| !SOURCE_GATES.contains(&gate.name()))
}

fn unrestricted_for(permitted: SubjectBounds) -> Unrestricted {
    Unrestricted {
        surely: permitted.always,
        maybe_at_opening: permitted.possibly.clone(),
        maybe_ever: permitted.possibly,
    }
}

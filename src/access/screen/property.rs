//! The values that one display property of one field may have, once the links have run.

use super::effect::{ActionRun, Effect};
use super::form_links::ActionKind;
use super::workflow_run::FormWorkflow;
use crate::access::sets::{SubjectBounds, SubjectSet};
use crate::model::{DisplayProperties, FieldId, WorkflowAction};

/// A property that can keep a user from a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Restriction {
    Hidden,
    /// Read-only or disabled.
    Locked,
}

impl Restriction {
    pub(crate) fn changes_to(self, field: FieldId) -> ActionKind {
        match self {
            Self::Hidden => ActionKind::HidesOrShows(field),
            Self::Locked => ActionKind::LocksOrUnlocks(field),
        }
    }

    pub(crate) fn is_in(self, properties: &DisplayProperties) -> bool {
        match self {
            Self::Hidden => properties.hidden,
            Self::Locked => properties.access.is_locked(),
        }
    }

    /// Whether `action` imposes the restriction or lifts it. It is `None` if it does neither.
    pub(crate) fn is_imposed_by(self, action: &WorkflowAction) -> Option<bool> {
        let WorkflowAction::ChangeField(change) = action else {
            return None;
        };
        match self {
            Self::Hidden => change.hidden,
            Self::Locked => change.access.map(|access| access.is_locked()),
        }
    }
}

/// How one restriction on one field comes and goes.
pub(crate) struct PropertyHistory<'a> {
    pub(crate) restriction: Restriction,
    /// Whether the view starts with the restriction.
    pub(crate) is_on_view: bool,
    pub(crate) at_opening: Effect<'a>,
    pub(crate) later: Effect<'a>,
}

/// For whom a restriction is absent. Each set contains the one before it.
#[derive(Clone, Debug)]
pub(crate) struct Unrestricted {
    /// On every request, as the form has just opened.
    pub(crate) surely: SubjectSet,
    /// On some request perhaps, as the form has just opened.
    pub(crate) maybe_at_opening: SubjectSet,
    /// On some request perhaps, after anything that the user can do.
    pub(crate) maybe_ever: SubjectSet,
}

impl<'a> PropertyHistory<'a> {
    pub(crate) fn of(
        workflow: &FormWorkflow<'a>,
        field: FieldId,
        properties: &DisplayProperties,
        restriction: Restriction,
    ) -> Self {
        let kind = restriction.changes_to(field);
        let mut history = Self {
            restriction,
            is_on_view: restriction.is_in(properties),
            at_opening: Effect::NOTHING,
            later: Effect::NOTHING,
        };
        if !workflow.links.having(kind).is_empty() {
            history.at_opening = workflow.at_opening(kind);
            history.later = workflow.later(kind, |_| true);
        }
        history
    }

    pub(crate) fn imposes(&self, run: &ActionRun) -> bool {
        self.restriction.is_imposed_by(run.action) == Some(true)
    }

    pub(crate) fn unrestricted(&self) -> Unrestricted {
        let mut maybe_restricted = SubjectSet::Nobody;
        let mut maybe_at_opening = SubjectSet::Nobody;
        if self.is_on_view {
            maybe_restricted.add(&self.at_opening.may_do_nothing);
        } else {
            maybe_at_opening.add(&self.at_opening.may_do_nothing);
        }
        for run in &self.at_opening.runs {
            if self.imposes(run) {
                maybe_restricted.add(&run.possibly);
            } else {
                maybe_at_opening.add(&run.possibly);
            }
        }

        let mut maybe_ever = maybe_at_opening.clone();
        for run in &self.later.runs {
            if !self.imposes(run) {
                maybe_ever.add(&run.possibly);
            }
        }
        Unrestricted {
            surely: SubjectSet::Everybody.without(&maybe_restricted),
            maybe_at_opening,
            maybe_ever,
        }
    }
}

impl Unrestricted {
    pub(crate) const NOBODY: Self = Self {
        surely: SubjectSet::Nobody,
        maybe_at_opening: SubjectSet::Nobody,
        maybe_ever: SubjectSet::Nobody,
    };

    pub(crate) fn and(self, other: &Self) -> Self {
        Self {
            surely: self.surely.and(&other.surely),
            maybe_at_opening: self.maybe_at_opening.and(&other.maybe_at_opening),
            maybe_ever: self.maybe_ever.and(&other.maybe_ever),
        }
    }

    /// What is undecided counts as holding on some request. Explanations word it as "may".
    pub(crate) fn bounds(self) -> SubjectBounds {
        SubjectBounds {
            always: self.surely,
            on_some: self.maybe_ever.clone(),
            possibly: self.maybe_ever,
        }
    }
}

//! What the Why pane's fixes are for, and the slow work of finding them.

use crate::analysis::complaint;
use crate::analysis::fixes::{self, Fix, FixGoal};
use crate::analysis::revoke;
use crate::model::{GridRow, Level, Model};
use crate::support::progress::{Cancelled, Progress};

/// Which way the fixes move the access under the cursor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FixAim {
    GiveMore,
    TakeAllAway,
    LeaveView,
}

impl FixAim {
    /// The most that the subject is left with, if the fixes take something away.
    pub(crate) fn at_most(self) -> Option<Level> {
        match self {
            Self::GiveMore => None,
            Self::TakeAllAway => Some(Level::None),
            Self::LeaveView => Some(Level::View),
        }
    }
}

/// The fixes for a cell, and the advice on what would help but is no edit.
#[derive(Default)]
pub(crate) struct FoundFixes {
    pub(crate) fixes: Vec<Fix>,
    pub(crate) advice: Vec<String>,
}

/// This may look at every field and compare whole models, so it belongs in a job.
pub(crate) fn find(
    model: &Model,
    mut goal: FixGoal,
    aim: FixAim,
    progress: &Progress,
) -> Result<FoundFixes, Cancelled> {
    if let Some(at_most) = aim.at_most() {
        return Ok(FoundFixes {
            fixes: revoke::find(model, &goal, at_most, progress)?,
            advice: revoke::advice(model, &goal, at_most),
        });
    }

    if goal.row == GridRow::Form {
        goal = complaint::what_is_lacking(model, goal);
    }
    Ok(FoundFixes {
        fixes: fixes::find(model, &goal, progress)?,
        advice: fixes::advice(model, &goal),
    })
}

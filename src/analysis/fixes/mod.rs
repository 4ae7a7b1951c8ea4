//! The smallest sets of edits that would give a subject the access that they lack.
//!
//! The gates offer single edits as remedies. `search` combines those into sets that work, `fix`,
//! `side_effects` and `opened_requests` say what else each set opens, and `ranking` chooses the few
//! to offer. `privilege` keeps any fix from making an administrator or subadministrator. `advice`
//! and `request_advice` tell of what would help but is no fix.

mod advice;
mod fix;
mod goal;
mod opened_requests;
mod privilege;
mod ranking;
mod request_advice;
mod search;
mod side_effects;

#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;

pub(crate) use advice::advice;
pub(crate) use fix::Fix;
pub(crate) use goal::FixGoal;

use super::diff::Comparison;
use crate::edit;
use crate::model::Model;
use crate::support::progress::{Cancelled, Progress};

/// The fixes for `goal`, the narrowest first. Each has been proven by applying it.
pub(crate) fn find(
    model: &Model,
    goal: &FixGoal,
    progress: &Progress,
) -> Result<Vec<Fix>, Cancelled> {
    let Some(target) = goal.target(model) else {
        return Ok(Vec::new());
    };
    let candidates = search::sets_to_measure(model, &target, progress)?;

    progress.start(candidates.len() as u64);
    let mut fixes = Vec::new();
    for edits in candidates {
        let Ok(edited) = edit::applied(model, &edits) else {
            continue;
        };
        if privilege::is_gained_by_anybody(model, &edited) {
            continue;
        }
        let comparison = Comparison {
            by: goal.subject.kind(),
            operation: goal.scenario.operation,
            ..Comparison::new(model, &edited)
        };
        let impact = comparison.impact(&progress.step())?;
        fixes.push(Fix::new(model, &target, edits, &edited, &impact));
        progress.advance(1)?;
    }
    Ok(ranking::best(fixes))
}

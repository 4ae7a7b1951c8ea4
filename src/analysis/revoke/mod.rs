//! The narrowest sets of edits that take an access away from a subject, by every route.
//!
//! `ceiling` says what must hold afterwards. `candidates` lists the single edits that could matter,
//! and `search` cuts those down to sets that work and have no edit to spare. `effect` measures who
//! loses what by each set, which `objects` and `requests` put into words. `steps` words the edits,
//! and `offer` chooses the few to offer. `advice` has what no edit of ours can do.

mod advice;
mod candidates;
mod ceiling;
mod effect;
mod objects;
mod offer;
mod requests;
mod search;
mod steps;

#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;

pub(crate) use advice::advice_under;
pub(crate) use ceiling::{Ceiling, without_fields};
pub(crate) use offer::fixes_under;

use super::fixes::{Fix, FixGoal};
use crate::model::{Level, Model};
use crate::support::progress::{Cancelled, Progress};

/// How many sets of edits are measured for one question. Each takes a comparison of the whole model.
const MOST_MEASURED: usize = 8;

/// The fixes that leave the subject of `goal` no more than `at_most`, the narrowest first. Each has
/// been proven by applying it. There are none if the subject has no more than that already.
pub(crate) fn find(
    model: &Model,
    goal: &FixGoal,
    at_most: Level,
    progress: &Progress,
) -> Result<Vec<Fix>, Cancelled> {
    let ceiling = Ceiling::new(goal, at_most);
    if ceiling.holds_as_asked(model) {
        return Ok(Vec::new());
    }
    fixes_under(model, ceiling, MOST_MEASURED, progress)
}

/// Whole sentences on what else would take the access away, and on why no fix does if none does.
pub(crate) fn advice(model: &Model, goal: &FixGoal, at_most: Level) -> Vec<String> {
    advice_under(model, Ceiling::new(goal, at_most))
}

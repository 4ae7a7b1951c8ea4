//! Which fixes are offered, and in which order.

use super::fix::Fix;
use super::search::grants_to_public;

const MOST_OFFERED: usize = 5;
/// How many of those offered may have more edits than the shortest fix.
const MOST_LONGER_OFFERED: usize = 2;

/// A fix that opens every request comes after all that do not, however short it is.
pub(super) fn best(fixes: Vec<Fix>) -> Vec<Fix> {
    let (wide, narrow) = fixes.into_iter().partition(|fix| fix.opens_every_request);
    let mut offered = narrowest(narrow);
    offered.extend(narrowest(wide));
    offered.truncate(MOST_OFFERED);
    offered
}

/// The narrowest fixes first. A fix with more edits than the shortest is offered only if it is
/// narrower than all of the shortest.
fn narrowest(mut fixes: Vec<Fix>) -> Vec<Fix> {
    // A grant to Public also reaches users yet to come, whom no count of changes includes.
    fixes.sort_by_key(|fix| {
        (
            grants_to_public(&fix.edits),
            fix.other_changes,
            fix.edits.len(),
        )
    });
    let fewest_edits = fixes.iter().map(|fix| fix.edits.len()).min();

    let mut offered = Vec::new();
    let mut shortest_seen = false;
    for fix in fixes {
        if Some(fix.edits.len()) == fewest_edits {
            shortest_seen = true;
            offered.push(fix);
        } else if !shortest_seen && offered.len() < MOST_LONGER_OFFERED {
            offered.push(fix);
        }
    }
    offered
}

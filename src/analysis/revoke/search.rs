//! Finding sets of edits that take an access away, and that have no edit to spare.
//!
//! The search starts from a pool of edits that does far too much, such as leaving every group, and
//! drops edits for as long as the access stays away. It follows no route itself, so it misses none.

use super::candidates::CandidateEdits;
use super::ceiling::Ceiling;
use crate::edit::{self, Edit};
use crate::model::Model;
use crate::support::progress::{Cancelled, Progress};

/// How many pools are tried again with one edit left out, to find a different set in them.
const MOST_RETRIES: usize = 24;

/// Up to `most` sets of edits after which `ceiling` holds, those that are likely to be narrow first.
pub(super) fn edit_sets(
    model: &Model,
    ceiling: Ceiling,
    most: usize,
    progress: &Progress,
) -> Result<Vec<Vec<Edit>>, Cancelled> {
    let mut found: Vec<Vec<Edit>> = Vec::new();
    let mut pools = pools(model, ceiling);
    let most_pools = pools.len() + MOST_RETRIES;

    let mut next = 0;
    while next < pools.len() && found.len() < most {
        progress.check()?;
        let pool = pools[next].clone();
        next += 1;
        if !ceiling.holds_after(model, &pool) {
            continue;
        }

        let edits = without_spare_edits(model, ceiling, pool.clone(), progress)?;
        if found.iter().any(|earlier| includes(&edits, earlier)) {
            continue;
        }
        for used in &edits {
            if pools.len() < most_pools {
                pools.push(without(&pool, used));
            }
        }
        found.push(edits);
    }
    Ok(found)
}

/// Whether [`edit_sets`] would find anything.
pub(super) fn has_any_set(model: &Model, ceiling: Ceiling) -> bool {
    let pools = pools(model, ceiling);
    pools.iter().any(|pool| ceiling.holds_after(model, pool))
}

/// The pools to start from. The first edits of a pool are the first to be dropped, so its order
/// decides which of several sets it yields.
fn pools(model: &Model, ceiling: Ceiling) -> Vec<Vec<Edit>> {
    let CandidateEdits {
        memberships,
        licenses,
        mut lists,
        routes,
    } = CandidateEdits::of(model, ceiling);
    // A grant that is invalid as loaded may be refused at a lower level too. It gives nothing.
    for list in &mut lists {
        list.retain(|edit| edit::apply(&mut model.clone(), edit).is_ok());
    }

    let mut pools = vec![memberships.clone()];
    if !ceiling.holds_after(model, &memberships) {
        // Leaving every group can satisfy a NOT, where leaving one of them would have done.
        pools.extend(memberships.iter().map(|edit| vec![edit.clone()]));
    }
    for list in &lists {
        pools.push([list.as_slice(), &memberships].concat());
        pools.push(list.clone());
    }
    pools.push([memberships.as_slice(), &licenses].concat());
    pools.push(routes.clone());
    for list in &lists {
        // An admin passes every list, so the list alone does nothing.
        pools.push([memberships.as_slice(), list].concat());
        pools.push([list.as_slice(), &memberships, &routes].concat());
    }
    pools.retain(|pool| !pool.is_empty());
    pools
}

/// Drops runs of edits, long runs first, until no single edit can go.
fn without_spare_edits(
    model: &Model,
    ceiling: Ceiling,
    mut edits: Vec<Edit>,
    progress: &Progress,
) -> Result<Vec<Edit>, Cancelled> {
    let mut run = edits.len();
    loop {
        run = run.div_ceil(2);
        let count_before = edits.len();

        let mut start = 0;
        while start < edits.len() {
            progress.check()?;
            let mut fewer = edits.clone();
            fewer.drain(start..edits.len().min(start + run));
            if ceiling.holds_after(model, &fewer) {
                edits = fewer;
            } else {
                start += run;
            }
        }

        // With a NOT, dropping one edit can make an earlier one needless.
        if run <= 1 && edits.len() == count_before {
            return Ok(edits);
        }
    }
}

fn includes(edits: &[Edit], others: &[Edit]) -> bool {
    others.iter().all(|edit| edits.contains(edit))
}

fn without(pool: &[Edit], left_out: &Edit) -> Vec<Edit> {
    let mut rest = pool.to_vec();
    rest.retain(|edit| edit != left_out);
    rest
}

//! A beam search for sets of edits. Each round opens one more of the gates that stop the subject.

use super::goal::FixTarget;
use super::privilege::Privilege;
use crate::access::explain::Obstacles;
use crate::edit::{self, Edit};
use crate::model::{Grantee, Model};
use crate::support::progress::{Cancelled, Progress};

/// How many unfinished candidates are carried from one round to the next.
const BEAM_WIDTH: usize = 16;
/// How many sets are returned. The caller measures each on the whole model, which is slow.
const MOST_RETURNED: usize = 12;
/// This many sets that open every request are returned however many others there are.
const FEWEST_WIDE_RETURNED: usize = 3;
/// A computed group can take several memberships, on top of the edits for each gate.
const MOST_EXTRA_EDITS: usize = 2;
/// When submitting, a field's gate can take both a grant and a licence.
const MOST_EDITS_PER_GATE: usize = 2;

/// Some edits, and where they leave the subject.
struct Candidate {
    edits: Vec<Edit>,
    edited: Model,
    obstacles: Obstacles,
    privilege: Privilege,
}

/// Which sets a search leaves out. Each limit includes those before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SearchLimit {
    None,
    /// Those that make the subject an administrator or subadministrator.
    NoAdmin,
    /// Those that show the subject every request of the form.
    NotEveryRequest,
}

/// The sets that are worth measuring. Those that do not open every request get a search of their
/// own, so that shorter or more numerous ones that do cannot crowd them out.
pub(super) fn sets_to_measure(
    model: &Model,
    target: &FixTarget,
    progress: &Progress,
) -> Result<Vec<Vec<Edit>>, Cancelled> {
    let goal = target.goal;
    if goal.sees_every_request(model) {
        return edit_sets(model, target, SearchLimit::NoAdmin, progress);
    }

    let on_some_request = goal.on_request_naming_subject(model);
    let narrow_target = FixTarget {
        goal: on_some_request.as_ref().unwrap_or(goal),
        purpose: target.purpose.clone(),
        ..*target
    };
    let mut sets = edit_sets(
        model,
        &narrow_target,
        SearchLimit::NotEveryRequest,
        progress,
    )?;

    let mut wide = edit_sets(model, target, SearchLimit::NoAdmin, progress)?;
    wide.retain(|edits| {
        edit::applied(model, edits).is_ok_and(|edited| goal.sees_every_request(&edited))
    });
    wide.truncate(FEWEST_WIDE_RETURNED.max(MOST_RETURNED - sets.len()));
    sets.extend(wide);
    Ok(sets)
}

/// Sets of edits that reach `target`, the shortest first. None has an edit to spare.
pub(super) fn edit_sets(
    model: &Model,
    target: &FixTarget,
    limit: SearchLimit,
    progress: &Progress,
) -> Result<Vec<Vec<Edit>>, Cancelled> {
    let Some(start) = Candidate::evaluate(model, target, Vec::new()) else {
        return Ok(Vec::new());
    };
    if start.obstacles.count == 0 {
        return Ok(Vec::new());
    }
    let privilege = start.privilege.clone();
    let mut most_edits = MOST_EDITS_PER_GATE * start.obstacles.count + MOST_EXTRA_EDITS;
    let mut edits_so_far = 0;
    let mut beam = vec![start];
    let mut found: Vec<Vec<Edit>> = Vec::new();

    while !beam.is_empty() && edits_so_far < most_edits {
        let mut longer = Vec::new();
        for candidate in beam.drain(..) {
            progress.check()?;
            longer.extend(candidate.with_each_remedy(model, target));
        }
        edits_so_far += 1;
        if limit != SearchLimit::None {
            longer.retain(|candidate| !candidate.privilege.exceeds(&privilege));
        }
        if limit == SearchLimit::NotEveryRequest {
            longer.retain(|candidate| !target.goal.sees_every_request(&candidate.edited));
        }
        longer
            .sort_by_key(|candidate| (candidate.obstacles.count, mixes_grantees(&candidate.edits)));

        for candidate in longer {
            if candidate.obstacles.count > 0 {
                // The same edits can be reached in several orders.
                if beam.len() < BEAM_WIDTH
                    && !beam
                        .iter()
                        .any(|other| contains_all(&candidate.edits, &other.edits))
                {
                    beam.push(candidate);
                }
            } else if !contains_any_of(&candidate.edits, &found)
                && needs_every_edit(model, target, &candidate.edits)
            {
                found.push(candidate.edits);
            }
        }

        // A set with one edit more than the shortest can still be the narrower way in. A grant
        // to Public is nearly always short, and says nothing about how long a better fix is.
        if let Some(shortest) = found.iter().find(|edits| !grants_to_public(edits)) {
            most_edits = shortest.len() + 1;
        }
    }
    found.sort_by_key(|edits| grants_to_public(edits));
    found.truncate(MOST_RETURNED);
    Ok(found)
}

impl Candidate {
    /// Returns `None` if the edits are refused, or if no edit could reach the target.
    fn evaluate(model: &Model, target: &FixTarget, edits: Vec<Edit>) -> Option<Self> {
        let edited = edit::applied(model, &edits).ok()?;
        let candidate = target.goal.ask(&edited, |explainer| {
            let obstacles = explainer.obstacles(target.row, target.need)?;
            let privilege = Privilege::of(explainer.access.population());
            Some(Self {
                edits,
                edited: edited.clone(),
                obstacles,
                privilege,
            })
        });
        candidate.flatten()
    }

    /// The candidates that add one remedy to this one.
    fn with_each_remedy(self, model: &Model, target: &FixTarget) -> Vec<Self> {
        let mut longer = Vec::new();
        for remedy in self.obstacles.remedies {
            if !self.edits.contains(&remedy) {
                let mut edits = self.edits.clone();
                edits.push(remedy);
                longer.extend(Self::evaluate(model, target, edits));
            }
        }
        longer
    }
}

/// Whether `edits` has all the edits of one of `sets`.
fn contains_any_of(edits: &[Edit], sets: &[Vec<Edit>]) -> bool {
    sets.iter().any(|set| contains_all(edits, set))
}

fn contains_all(edits: &[Edit], others: &[Edit]) -> bool {
    others.iter().all(|edit| edits.contains(edit))
}

pub(super) fn grants_to_public(edits: &[Edit]) -> bool {
    edits
        .iter()
        .any(|edit| edit.grantee() == Some(Grantee::PUBLIC))
}

fn needs_every_edit(model: &Model, target: &FixTarget, edits: &[Edit]) -> bool {
    for position in 0..edits.len() {
        let mut fewer = edits.to_vec();
        fewer.remove(position);
        if let Some(candidate) = Candidate::evaluate(model, target, fewer)
            && candidate.obstacles.count == 0
        {
            return false;
        }
    }
    true
}

/// Grants to several different groups are harder to keep track of than grants to one.
fn mixes_grantees(edits: &[Edit]) -> bool {
    let grantees: Vec<_> = edits.iter().filter_map(Edit::grantee).collect();
    grantees.iter().any(|grantee| *grantee != grantees[0])
}

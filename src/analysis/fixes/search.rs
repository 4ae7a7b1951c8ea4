//! A beam search for sets of edits. Each round opens one more of the gates that stop the subject.

use super::goal::FixTarget;
use super::privilege::Privilege;
use crate::access::explain::Obstacles;
use crate::edit::{self, Edit};
use crate::model::Model;
use crate::support::progress::{Cancelled, Progress};

/// How many unfinished candidates are carried from one round to the next.
const BEAM_WIDTH: usize = 16;
/// How many sets are returned. The caller measures each on the whole model, which is slow.
const MOST_RETURNED: usize = 12;
/// When submitting, a field's gate can take both a grant and a licence.
const MOST_EDITS_PER_GATE: usize = 2;

/// Some edits, and where they leave the subject.
struct Candidate {
    edits: Vec<Edit>,
    obstacles: Obstacles,
    privilege: Privilege,
}

/// Sets of edits that reach `target`, the shortest first. None has an edit to spare, and none makes
/// the subject an administrator or subadministrator.
pub(super) fn edit_sets(
    model: &Model,
    target: &FixTarget,
    progress: &Progress,
) -> Result<Vec<Vec<Edit>>, Cancelled> {
    let Some(start) = Candidate::evaluate(model, target, Vec::new()) else {
        return Ok(Vec::new());
    };
    let privilege = start.privilege.clone();
    let mut most_edits = MOST_EDITS_PER_GATE * start.obstacles.count;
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
        longer.retain(|candidate| !candidate.privilege.exceeds(&privilege));
        longer
            .sort_by_key(|candidate| (candidate.obstacles.count, mixes_grantees(&candidate.edits)));

        for candidate in longer {
            if candidate.obstacles.count > 0 {
                beam.push(candidate);
            } else if !contains_any_of(&candidate.edits, &found)
                && needs_every_edit(model, target, &candidate.edits)
            {
                found.push(candidate.edits);
            }
        }
        beam.truncate(BEAM_WIDTH);

        // A set with one edit more than the shortest can still be the narrower way in.
        if let Some(shortest) = found.first() {
            most_edits = shortest.len() + 1;
        }
    }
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
    sets.iter()
        .any(|set| set.iter().all(|edit| edits.contains(edit)))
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

//! A beam search for sets of edits, which opens one blocking gate at a time.

use super::FixGoal;
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{Certainty, FormAccess};
use crate::edit::{self, Edit};
use crate::model::{Level, Model};
use crate::support::progress::{Cancelled, Progress};

/// Partial fixes that are carried from one round of the search to the next.
const BEAM: usize = 16;
/// Fixes whose effect on the whole model is then worked out.
const MEASURED: usize = 12;

pub(super) struct Search<'a> {
    pub(super) model: &'a Model,
    pub(super) wish: &'a FixGoal,
    pub(super) need: Level,
    pub(super) goal: String,
}

/// Where a set of edits leaves the subject.
struct Standing {
    /// How many gates still stop them.
    obstacles: usize,
    /// Edits that get them through the first of those.
    remedies: Vec<Edit>,
    /// On how many forms they have an administrator's access. A fix never adds to that.
    administered: usize,
}

impl Search<'_> {
    pub(super) fn run(&self, progress: &Progress) -> Result<Vec<Vec<Edit>>, Cancelled> {
        let Some(start) = self.standing(&[]).filter(|start| start.obstacles > 0) else {
            return Ok(Vec::new());
        };
        let administered = start.administered;
        // A field's gate can take two edits when submitting: a grant and a licence.
        let mut most_edits = 2 * start.obstacles;
        let (mut partial, mut whole) = (vec![(Vec::new(), start)], Vec::<Vec<Edit>>::new());
        while partial
            .first()
            .is_some_and(|(edits, _)| edits.len() < most_edits)
        {
            let mut longer = Vec::new();
            for (edits, standing) in &partial {
                progress.check()?;
                for remedy in standing
                    .remedies
                    .iter()
                    .filter(|remedy| !edits.contains(*remedy))
                {
                    let edits = [edits.as_slice(), std::slice::from_ref(remedy)].concat();
                    let next = self
                        .standing(&edits)
                        .filter(|next| next.administered <= administered);
                    longer.extend(next.map(|next| (edits, next)));
                }
            }
            longer.sort_by_key(|(edits, standing)| (standing.obstacles, is_mixed(edits)));
            partial =
                longer.split_off(longer.partition_point(|(_, standing)| standing.obstacles == 0));
            partial.truncate(BEAM);
            for (edits, _) in longer {
                let is_known = whole
                    .iter()
                    .any(|known| known.iter().all(|edit| edits.contains(edit)));
                if !is_known && self.needs_every_one(&edits) {
                    whole.push(edits);
                }
            }
            // One edit more than the fewest can still be the narrower way in.
            most_edits = whole.first().map_or(most_edits, |fewest| fewest.len() + 1);
        }
        whole.truncate(MEASURED);
        Ok(whole)
    }

    fn needs_every_one(&self, edits: &[Edit]) -> bool {
        let without = |at: usize| [&edits[..at], &edits[at + 1..]].concat();
        (0..edits.len()).all(|at| {
            self.standing(&without(at))
                .is_none_or(|standing| standing.obstacles > 0)
        })
    }

    /// `None` if the edits are refused or cannot lead anywhere.
    fn standing(&self, edits: &[Edit]) -> Option<Standing> {
        let model = edit::applied(self.model, edits).ok()?;
        self.wish.ask(&model, |explainer| {
            let access = explainer.access;
            let obstacles = explainer.obstacles(self.wish.row, self.need)?;
            let forms =
                explainer.model().forms.iter().filter(|form| {
                    form.name == self.wish.form || !form.subadministrators.is_empty()
                });
            Some(Standing {
                obstacles: obstacles.count,
                remedies: obstacles.remedies,
                administered: forms
                    .filter(|form| {
                        FormAccess::any_request(access.population(), form)
                            .admins()
                            .of(ONLY_SUBJECT)
                            > Certainty::Never
                    })
                    .count(),
            })
        })?
    }
}

/// Grants to several different groups are harder to keep track of than grants to one.
fn is_mixed(edits: &[Edit]) -> bool {
    let mut grantees = edits.iter().filter_map(Edit::grantee);
    grantees
        .next()
        .is_some_and(|first| grantees.any(|other| other != first))
}

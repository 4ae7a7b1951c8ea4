//! Who has something on a request in one model, and not on that same request in another.
//!
//! A subject lacks access on a request when some gate stops them there. So for each gate of the
//! model that is behind, this takes the request that is best for the subject while that gate still
//! stops them, and asks whether the model that is ahead lets them through on it.
//!
//! For example, Request ID is granted to Submitter behind, and to Submitter and Assignee ahead. The
//! gate behind stops a user on a request that somebody else submitted. If that request is assigned
//! to the user, the gate ahead lets them through, so they have more requests.

use crate::access::{
    Answers, ConditionalGate, RequestSet, RowLevelGroup, SubjectBounds, SubjectSet,
};
use crate::model::Grant;

/// How to take whatever rests on something that is not loaded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unknowns {
    Deny,
    Allow,
}

/// The subjects whom a request can name in the model that is ahead, but not in the other.
pub(super) struct FurtherMatches {
    pub(super) on_request: SubjectBounds,
    pub(super) on_source_row: SubjectBounds,
}

impl FurtherMatches {
    pub(super) fn is_empty(&self) -> bool {
        self.on_request == SubjectBounds::NOBODY && self.on_source_row == SubjectBounds::NOBODY
    }

    pub(super) fn is_known(&self) -> bool {
        self.on_request.on_some == self.on_request.possibly
            && self.on_source_row.on_some == self.on_source_row.possibly
    }
}

/// One level, and one way of taking the unknowns.
#[derive(Clone, Copy)]
pub(super) struct RequestQuestion {
    pub(super) level: Grant,
    pub(super) unknowns: Unknowns,
}

impl RequestQuestion {
    /// The subjects who have the level on at least some request.
    pub(super) fn having(self, answers: &Answers) -> &SubjectSet {
        match self.level {
            Grant::View => self.among(&answers.view),
            Grant::Change => self.among(&answers.change),
        }
    }

    fn among(self, bounds: &SubjectBounds) -> &SubjectSet {
        match self.unknowns {
            Unknowns::Deny => &bounds.on_some,
            Unknowns::Allow => &bounds.possibly,
        }
    }

    /// Those of `candidates` who have the level on a request of `ahead` that is not one of `behind`.
    pub(super) fn on_more_requests(
        self,
        candidates: &SubjectSet,
        ahead: &RequestSet,
        behind: &RequestSet,
        further: &FurtherMatches,
    ) -> SubjectSet {
        let candidates = candidates.clone().and(self.having(&ahead.answers));
        let mut found = candidates.clone().without(self.having(&behind.answers));

        for stopping in &behind.gates {
            let mut passing = candidates
                .clone()
                .without(self.having(&stopping.without_group));
            for gate in &ahead.gates {
                if passing.is_empty() {
                    break;
                }
                passing = self.passing_while_stopped(passing, gate, stopping, further);
            }
            found.add(&passing);
        }
        found
    }

    /// Those of `subjects` who get through `gate` on some request on which `stopping` stops them.
    fn passing_while_stopped(
        self,
        subjects: SubjectSet,
        gate: &ConditionalGate,
        stopping: &ConditionalGate,
        further: &FurtherMatches,
    ) -> SubjectSet {
        let mut stuck = subjects.clone().without(self.having(&gate.without_group));
        for (group, allowed) in &gate.with_group {
            // A request that puts the subject in this group shows no difference if the group opens
            // the stopping gate too. It does if it can put them in the group on one side only.
            let opens_both = self.having(stopping.with(*group)).clone();
            let opens_both = opens_both.without(self.named_on_one_side(*group, further));
            stuck = stuck.without(&self.having(allowed).clone().without(&opens_both));
        }
        subjects.without(&stuck)
    }

    fn named_on_one_side(self, group: RowLevelGroup, further: &FurtherMatches) -> &SubjectSet {
        let (group, further) = match group {
            RowLevelGroup::OnRequest(group) => (group, &further.on_request),
            RowLevelGroup::OnSourceRow(group) => (group, &further.on_source_row),
        };
        // Submitter and Assignee go by login, which is the same on both sides.
        match group.driving_field() {
            Some(field) if !field.holds_one_login() => self.among(further),
            _ => &SubjectSet::Nobody,
        }
    }
}

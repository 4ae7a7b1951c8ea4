//! The unit of work of a comparison: forms that are evaluated for the same subjects.

use super::matches::in_further_groups;
use super::scope::{DiffScope, FormPair};
use crate::access::{Population, Subject, SubjectBounds};

/// Some forms, and the subjects whose answers on them may have changed.
pub(super) struct DiffBatch<'a> {
    pub(super) forms: Vec<FormPair<'a>>,
    pub(super) subjects: PairedSubjects,
}

/// The same subjects as each side has them.
///
/// A position means the same subject in both lists, so that the sets of subjects that the two sides
/// give can be compared directly.
pub(super) struct PairedSubjects {
    pub(super) old: Vec<Subject>,
    pub(super) new: Vec<Subject>,
}

/// [`PairedSubjects`], ready to be evaluated.
pub(super) struct PairedPopulations<'a> {
    pub(super) old: Population<'a>,
    pub(super) new: Population<'a>,
    /// The subjects who are in some group in the new model that they are not in in the old.
    pub(super) joined_a_group: SubjectBounds,
    pub(super) left_a_group: SubjectBounds,
}

impl PairedSubjects {
    /// Looks up each of `users` on both sides. A side that lacks one gets a subject without access.
    pub(super) fn users(scope: DiffScope, users: &[Subject]) -> Self {
        Self {
            old: users.iter().map(|user| user.as_in(scope.old)).collect(),
            new: users.iter().map(|user| user.as_in(scope.new)).collect(),
        }
    }

    /// Whichever side has a group or role, both get a stand-in for it.
    pub(super) fn stand_ins(scope: DiffScope, form: FormPair) -> Self {
        let stand_ins = scope.stand_ins(form);
        Self {
            old: stand_ins.clone(),
            new: stand_ins,
        }
    }

    pub(super) fn populations<'a>(&'a self, scope: DiffScope<'a>) -> PairedPopulations<'a> {
        let (old, new) = rayon::join(
            || Population::new(scope.old, &self.old),
            || Population::new(scope.new, &self.new),
        );
        let (joined_a_group, left_a_group) = rayon::join(
            || in_further_groups(&new, &old),
            || in_further_groups(&old, &new),
        );
        PairedPopulations {
            old,
            new,
            joined_a_group,
            left_a_group,
        }
    }
}

//! A condition's value for every subject: true, false or undecided.

use super::subject_bounds::SubjectBounds;
use super::subject_set::SubjectSet;

/// Every subject is in at least one of the two sets. For those in both, it is undecided.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Truth {
    pub(crate) may_hold: SubjectSet,
    pub(crate) may_fail: SubjectSet,
}

impl Truth {
    pub(crate) const TRUE: Self = Self {
        may_hold: SubjectSet::Everybody,
        may_fail: SubjectSet::Nobody,
    };
    pub(crate) const FALSE: Self = Self {
        may_hold: SubjectSet::Nobody,
        may_fail: SubjectSet::Everybody,
    };
    pub(crate) const UNDECIDED: Self = Self {
        may_hold: SubjectSet::Everybody,
        may_fail: SubjectSet::Everybody,
    };

    /// The same for everybody. `None` is undecided.
    pub(crate) fn for_all(value: Option<bool>) -> Self {
        match value {
            Some(true) => Self::TRUE,
            Some(false) => Self::FALSE,
            None => Self::UNDECIDED,
        }
    }

    /// Whatever depends on the request, or is unknown, is undecided.
    pub(crate) fn of_bounds(bounds: &SubjectBounds) -> Self {
        Self {
            may_hold: bounds.possibly.clone(),
            may_fail: SubjectSet::Everybody.without(&bounds.always),
        }
    }

    pub(crate) fn and(self, other: &Self) -> Self {
        Self {
            may_hold: self.may_hold.and(&other.may_hold),
            may_fail: self.may_fail.or(&other.may_fail),
        }
    }

    pub(crate) fn or(self, other: &Self) -> Self {
        Self {
            may_hold: self.may_hold.or(&other.may_hold),
            may_fail: self.may_fail.and(&other.may_fail),
        }
    }

    pub(crate) fn not(self) -> Self {
        Self {
            may_hold: self.may_fail,
            may_fail: self.may_hold,
        }
    }

    /// The same, but undecided for all who are not among `subjects`.
    pub(crate) fn known_only_for(self, subjects: &SubjectSet) -> Self {
        let others = SubjectSet::Everybody.without(subjects);
        Self {
            may_hold: self.may_hold.or(&others),
            may_fail: self.may_fail.or(&others),
        }
    }

    /// The subjects for whom it is true, and not just undecided.
    pub(crate) fn surely(&self) -> SubjectSet {
        SubjectSet::Everybody.without(&self.may_fail)
    }

    /// The value for the subject at this position in the population. `None` is undecided.
    pub(crate) fn of(&self, subject: usize) -> Option<bool> {
        let may_hold = self.may_hold.contains(subject);
        if may_hold && self.may_fail.contains(subject) {
            return None;
        }
        Some(may_hold)
    }
}

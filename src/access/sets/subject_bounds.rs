//! The subjects of whom something is true, where that can depend on the request or be unknown.

use super::certainty::Certainty;
use super::subject_set::SubjectSet;

/// Every subject's [`Certainty`] of one thing. Each set contains the one before it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SubjectBounds {
    /// It is true of these on every request.
    pub(crate) always: SubjectSet,
    /// It is known to be true of these on at least some request.
    pub(crate) on_some: SubjectSet,
    /// It may be true of these, depending on what is not loaded.
    pub(crate) possibly: SubjectSet,
}

impl SubjectBounds {
    pub(crate) const NOBODY: Self = Self {
        always: SubjectSet::Nobody,
        on_some: SubjectSet::Nobody,
        possibly: SubjectSet::Nobody,
    };
    pub(crate) const EVERYBODY: Self = Self {
        always: SubjectSet::Everybody,
        on_some: SubjectSet::Everybody,
        possibly: SubjectSet::Everybody,
    };
    /// Nobody on every request, but anybody on a request that names them.
    pub(crate) const ANYBODY_ON_SOME: Self = Self {
        always: SubjectSet::Nobody,
        on_some: SubjectSet::Everybody,
        possibly: SubjectSet::Everybody,
    };

    /// It is true of `subjects` on every request, and of nobody else.
    pub(crate) fn surely(subjects: &SubjectSet) -> Self {
        Self {
            always: subjects.clone(),
            on_some: subjects.clone(),
            possibly: subjects.clone(),
        }
    }

    /// It is unknown for `subjects`, and false for everybody else.
    pub(crate) fn perhaps(subjects: &SubjectSet) -> Self {
        Self {
            possibly: subjects.clone(),
            ..Self::NOBODY
        }
    }

    pub(crate) fn or(self, other: &Self) -> Self {
        self.combine(other, SubjectSet::or)
    }

    pub(crate) fn and(self, other: &Self) -> Self {
        self.combine(other, SubjectSet::and)
    }

    /// The subjects for whom it rests on something that is not loaded.
    pub(crate) fn unknown(&self) -> SubjectSet {
        self.possibly.clone().without(&self.on_some)
    }

    /// For each of the three sets, the subjects who are in it here but not in `other`. Unlike any
    /// other bounds, these sets need not contain one another.
    pub(crate) fn beyond(&self, other: &Self) -> Self {
        self.clone().combine(other, SubjectSet::without)
    }

    /// The opposite of something that does not depend on the request.
    pub(crate) fn not(&self) -> Self {
        let mut opposite = Self::surely(&SubjectSet::Everybody.without(&self.possibly));
        if !self.always.is_same(&self.possibly) {
            opposite.possibly = SubjectSet::Everybody.without(&self.always);
        }
        opposite
    }

    /// The certainty for the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Certainty {
        if self.always.contains(subject) {
            Certainty::Always
        } else if self.on_some.contains(subject) {
            Certainty::OnSomeRequests
        } else if self.possibly.contains(subject) {
            Certainty::Unknown
        } else {
            Certainty::Never
        }
    }

    /// A quick test for equality, as in [`SubjectSet::is_same`].
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.always.is_same(&other.always)
            && self.on_some.is_same(&other.on_some)
            && self.possibly.is_same(&other.possibly)
    }

    /// Applies `operation` to each of the three sets.
    ///
    /// The three are usually one shared set, and then the work is done only once. The repeats are
    /// dropped first, because a set that is no longer shared can be changed in place.
    fn combine(
        mut self,
        other: &Self,
        operation: fn(SubjectSet, &SubjectSet) -> SubjectSet,
    ) -> Self {
        let on_some_repeats =
            self.on_some.is_same(&self.always) && other.on_some.is_same(&other.always);
        let possibly_repeats =
            self.possibly.is_same(&self.on_some) && other.possibly.is_same(&other.on_some);
        if on_some_repeats {
            self.on_some = SubjectSet::Nobody;
        }
        if possibly_repeats {
            self.possibly = SubjectSet::Nobody;
        }

        let always = operation(self.always, &other.always);
        let on_some = if on_some_repeats {
            always.clone()
        } else {
            operation(self.on_some, &other.on_some)
        };
        let possibly = if possibly_repeats {
            on_some.clone()
        } else {
            operation(self.possibly, &other.possibly)
        };
        Self {
            always,
            on_some,
            possibly,
        }
    }
}

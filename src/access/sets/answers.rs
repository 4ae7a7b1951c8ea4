//! The access of a whole population to one thing.

use super::answer::Answer;
use super::subject_bounds::SubjectBounds;
use super::subject_set::SubjectSet;
use crate::model::Level;

/// Every subject's [`Answer`]. Whoever can change can also view.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Answers {
    pub(crate) view: SubjectBounds,
    pub(crate) change: SubjectBounds,
}

impl Answers {
    pub(crate) const NONE: Self = Self {
        view: SubjectBounds::NOBODY,
        change: SubjectBounds::NOBODY,
    };
    pub(crate) const CHANGE: Self = Self {
        view: SubjectBounds::EVERYBODY,
        change: SubjectBounds::EVERYBODY,
    };

    /// `level` for `subjects`, and nothing for the rest.
    pub(crate) fn granted(level: Level, subjects: &SubjectBounds) -> Self {
        match level {
            Level::None => Self::NONE,
            Level::View => Self {
                view: subjects.clone(),
                change: SubjectBounds::NOBODY,
            },
            Level::Change => Self {
                view: subjects.clone(),
                change: subjects.clone(),
            },
        }
    }

    /// What a gate allows that `subjects` pass without limit, and that stops the rest.
    pub(crate) fn open_to(subjects: &SubjectBounds) -> Self {
        Self::granted(Level::Change, subjects)
    }

    pub(crate) fn highest(self, other: &Self) -> Self {
        self.combine(other, SubjectBounds::or)
    }

    pub(crate) fn lowest(self, other: &Self) -> Self {
        self.combine(other, SubjectBounds::and)
    }

    /// The subjects who have `level` or more.
    pub(crate) fn at_least(&self, level: Level) -> SubjectBounds {
        match level {
            Level::None => SubjectBounds::EVERYBODY,
            Level::View => self.view.clone(),
            Level::Change => self.change.clone(),
        }
    }

    /// The answer for the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Answer {
        Answer {
            access: level_of(subject, &self.view.always, &self.change.always),
            on_some: level_of(subject, &self.view.on_some, &self.change.on_some),
            up_to: level_of(subject, &self.view.possibly, &self.change.possibly),
        }
    }

    /// The subjects whose answer here [exceeds](Answer::exceeds) their answer in `other`.
    pub(crate) fn exceeding(&self, other: &Self) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        for lead in [
            self.view.beyond(&other.view),
            self.change.beyond(&other.change),
        ] {
            subjects = subjects
                .or(&lead.always)
                .or(&lead.on_some)
                .or(&lead.possibly);
        }
        subjects
    }

    /// The subjects whose answer rests on something that is not loaded, at either level.
    pub(crate) fn unknown(&self) -> SubjectSet {
        self.view.unknown().or(&self.change.unknown())
    }

    /// Whether nobody's answer depends on the request or is unknown.
    pub(crate) fn is_certain(&self) -> bool {
        self.view.always == self.view.possibly && self.change.always == self.change.possibly
    }

    /// Applies `operation` to those who view and to those who change. Where both are the same
    /// subjects, the work is done once, and in place if nothing else shares the sets.
    fn combine(
        self,
        other: &Self,
        operation: fn(SubjectBounds, &SubjectBounds) -> SubjectBounds,
    ) -> Self {
        if self.change.is_same(&self.view) && other.change.is_same(&other.view) {
            drop(self.change);
            let view = operation(self.view, &other.view);
            let change = view.clone();
            return Self { view, change };
        }
        Self {
            view: operation(self.view, &other.view),
            change: operation(self.change, &other.change),
        }
    }
}

fn level_of(subject: usize, viewers: &SubjectSet, changers: &SubjectSet) -> Level {
    if changers.contains(subject) {
        Level::Change
    } else if viewers.contains(subject) {
        Level::View
    } else {
        Level::None
    }
}

//! Answers that may depend on the request or on data that is not loaded, for one subject and for many.

use super::SubjectSet;
use crate::model::Level;
use crate::support::word::words;

words! {
    /// How surely something holds.
    Certainty, "verdict" {
        Never = "no" "no",
        /// It rests on something that no source describes.
        Unknown = "unknown" "unknown",
        OnSomeRequests = "conditional" "on some requests",
        Always = "yes" "yes",
    }
}

/// One subject's access. `access <= on_some <= up_to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Answer {
    /// Holds on every request.
    pub(crate) access: Level,
    /// Is known to hold on some request.
    pub(crate) on_some: Level,
    /// May hold on some request, if what is unknown turns out to allow it.
    pub(crate) up_to: Level,
}

impl Answer {
    pub(crate) const NONE: Self = Self::exactly(Level::None);

    pub(crate) const fn exactly(level: Level) -> Self {
        Self {
            access: level,
            on_some: level,
            up_to: level,
        }
    }

    /// `level` as surely as `certainty` says, and otherwise none.
    pub(crate) fn verdict(certainty: Certainty, level: Level) -> Self {
        let from = |least| {
            if certainty >= least {
                level
            } else {
                Level::None
            }
        };
        Self {
            access: from(Certainty::Always),
            on_some: from(Certainty::OnSomeRequests),
            up_to: from(Certainty::Unknown),
        }
    }

    pub(crate) fn reaches(self, level: Level) -> Certainty {
        Certainty::first_of(
            self.access >= level,
            self.on_some >= level,
            self.up_to >= level,
        )
    }

    /// Whether this gives more than `other`, on every request or on some.
    pub(crate) fn exceeds(self, other: Self) -> bool {
        self.access > other.access || self.up_to > other.up_to
    }

    pub(crate) fn lowest(self, other: Self) -> Self {
        Self {
            access: self.access.min(other.access),
            on_some: self.on_some.min(other.on_some),
            up_to: self.up_to.min(other.up_to),
        }
    }
}

impl Certainty {
    fn first_of(always: bool, on_some: bool, possibly: bool) -> Self {
        match (always, on_some, possibly) {
            (true, _, _) => Self::Always,
            (_, true, _) => Self::OnSomeRequests,
            (_, _, true) => Self::Unknown,
            _ => Self::Never,
        }
    }
}

/// The subjects of whom something is true. Each set contains the one before it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SubjectBounds {
    pub(crate) always: SubjectSet,
    pub(crate) on_some: SubjectSet,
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
    pub(crate) const ANYBODY_ON_SOME: Self = Self {
        always: SubjectSet::Nobody,
        on_some: SubjectSet::Everybody,
        possibly: SubjectSet::Everybody,
    };

    pub(crate) fn surely(crowd: &SubjectSet) -> Self {
        Self {
            always: crowd.clone(),
            on_some: crowd.clone(),
            possibly: crowd.clone(),
        }
    }

    pub(crate) fn perhaps(crowd: &SubjectSet) -> Self {
        Self {
            possibly: crowd.clone(),
            ..Self::NOBODY
        }
    }

    pub(crate) fn or(self, other: &Self) -> Self {
        self.combine(other, SubjectSet::or)
    }

    pub(crate) fn and(self, other: &Self) -> Self {
        self.combine(other, SubjectSet::and)
    }

    /// The opposite of something that does not depend on the request.
    pub(crate) fn not(&self) -> Self {
        let surely_not = SubjectSet::Everybody.without(&self.possibly);
        if self.always.is_same(&self.possibly) {
            return Self::surely(&surely_not);
        }
        Self {
            possibly: SubjectSet::Everybody.without(&self.always),
            ..Self::surely(&surely_not)
        }
    }

    /// The three sets are usually one. Then the work is done once, and in place where possible.
    fn combine(self, other: &Self, operation: fn(SubjectSet, &SubjectSet) -> SubjectSet) -> Self {
        let Self {
            always,
            on_some,
            possibly,
        } = self;
        let possibly = (!(possibly.is_same(&on_some) && other.possibly.is_same(&other.on_some)))
            .then_some(possibly);
        let on_some = (!(on_some.is_same(&always) && other.on_some.is_same(&other.always)))
            .then_some(on_some);
        let always = operation(always, &other.always);
        let on_some = on_some.map_or_else(|| always.clone(), |own| operation(own, &other.on_some));
        let possibly =
            possibly.map_or_else(|| on_some.clone(), |own| operation(own, &other.possibly));
        Self {
            always,
            on_some,
            possibly,
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        self.always.is_same(&other.always)
            && self.on_some.is_same(&other.on_some)
            && self.possibly.is_same(&other.possibly)
    }

    pub(crate) fn of(&self, subject: usize) -> Certainty {
        let has = |crowd: &SubjectSet| crowd.contains(subject);
        Certainty::first_of(has(&self.always), has(&self.on_some), has(&self.possibly))
    }
}

/// Every subject's [`Answer`]. Whoever can change can view.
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

    /// `level` for `holders`, and none for the rest.
    pub(crate) fn granted(level: Level, holders: &SubjectBounds) -> Self {
        let from = |least| {
            if level >= least {
                holders.clone()
            } else {
                SubjectBounds::NOBODY
            }
        };
        Self {
            view: from(Level::View),
            change: from(Level::Change),
        }
    }

    /// A gate that `holders` pass without limit and that stops the rest.
    pub(crate) fn open_to(holders: &SubjectBounds) -> Self {
        Self::granted(Level::Change, holders)
    }

    pub(crate) fn highest(self, other: &Self) -> Self {
        self.combine(other, SubjectBounds::or)
    }

    pub(crate) fn lowest(self, other: &Self) -> Self {
        self.combine(other, SubjectBounds::and)
    }

    fn combine(
        self,
        other: &Self,
        operation: fn(SubjectBounds, &SubjectBounds) -> SubjectBounds,
    ) -> Self {
        let Self { view, change } = self;
        let change =
            (!(change.is_same(&view) && other.change.is_same(&other.view))).then_some(change);
        let view = operation(view, &other.view);
        let change = change.map_or_else(|| view.clone(), |own| operation(own, &other.change));
        Self { view, change }
    }

    pub(crate) fn at_least(&self, level: Level) -> SubjectBounds {
        match level {
            Level::None => SubjectBounds::EVERYBODY,
            Level::View => self.view.clone(),
            Level::Change => self.change.clone(),
        }
    }

    pub(crate) fn of(&self, subject: usize) -> Answer {
        let level = |view: &SubjectSet, change: &SubjectSet| match (
            view.contains(subject),
            change.contains(subject),
        ) {
            (_, true) => Level::Change,
            (true, false) => Level::View,
            (false, false) => Level::None,
        };
        Answer {
            access: level(&self.view.always, &self.change.always),
            on_some: level(&self.view.on_some, &self.change.on_some),
            up_to: level(&self.view.possibly, &self.change.possibly),
        }
    }

    /// The four sets that make up `access` and `up_to`.
    pub(crate) fn bounds(&self) -> [&SubjectSet; 4] {
        [
            &self.view.always,
            &self.change.always,
            &self.view.possibly,
            &self.change.possibly,
        ]
    }

    /// For each of [`Self::bounds`], who is in it here but not in `other`.
    pub(crate) fn above(&self, other: &Self) -> [SubjectSet; 4] {
        let (own, theirs) = (self.bounds(), other.bounds());
        std::array::from_fn(|at| own[at].clone().without(theirs[at]))
    }
}

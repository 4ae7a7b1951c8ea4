//! One subject's access, which can depend on the request or on data that is not loaded.

use super::certainty::Certainty;
use crate::model::Level;

/// One subject's access, where `access <= on_some <= up_to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Answer {
    /// The level that holds on every request.
    pub(crate) access: Level,
    /// The level that is known to hold on at least some request.
    pub(crate) on_some: Level,
    /// The level that may hold on some request, if what is unknown turns out to allow it.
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

    /// How surely the subject has at least `level`.
    pub(crate) fn reaches(self, level: Level) -> Certainty {
        if self.access >= level {
            Certainty::Always
        } else if self.on_some >= level {
            Certainty::OnSomeRequests
        } else if self.up_to >= level {
            Certainty::Unknown
        } else {
            Certainty::Never
        }
    }

    /// Whether the best case rests on something that is not loaded.
    pub(crate) fn is_unknown(self) -> bool {
        self.on_some < self.up_to
    }

    /// Whether this gives more than `other`, on every request or on some. Access that was unknown
    /// and is now known counts as more.
    pub(crate) fn exceeds(self, other: Self) -> bool {
        self.access > other.access || self.on_some > other.on_some || self.up_to > other.up_to
    }

    pub(crate) fn lowest(self, other: Self) -> Self {
        Self {
            access: self.access.min(other.access),
            on_some: self.on_some.min(other.on_some),
            up_to: self.up_to.min(other.up_to),
        }
    }
}

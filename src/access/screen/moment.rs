//! When workflow runs. That decides how much of the request its conditions can know.

use crate::access::scenario::Operation;
use crate::model::Trigger;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Moment {
    /// The window is opening, and shows no request yet.
    Opening,
    /// An existing request has just been put on the screen.
    Display,
    /// The user has done something, and may have typed anything before.
    Later,
    /// The server runs its filters on a save.
    Filter,
    /// A link is about to set a flag field. Flags are not known here, so none rests on another.
    SettingFlag,
}

impl Moment {
    pub(crate) fn of(trigger: Trigger) -> Self {
        match trigger {
            Trigger::WindowOpen | Trigger::SetDefault | Trigger::WindowLoaded => Self::Opening,
            Trigger::Display => Self::Display,
            _ => Self::Later,
        }
    }

    /// Whether the values of a chosen request are those that conditions see.
    pub(super) fn sees_request(self) -> bool {
        matches!(self, Self::Display | Self::Filter)
    }
}

/// The triggers that fire as the form opens, in turn (order assumed).
pub(crate) fn opening_triggers(operation: Operation) -> [Trigger; 3] {
    match operation {
        Operation::Existing => [Trigger::WindowOpen, Trigger::WindowLoaded, Trigger::Display],
        Operation::Submit => [
            Trigger::WindowOpen,
            Trigger::SetDefault,
            Trigger::WindowLoaded,
        ],
    }
}

/// The trigger that fires on a save.
pub(crate) fn save_trigger(operation: Operation) -> Trigger {
    match operation {
        Operation::Existing => Trigger::Modify,
        Operation::Submit => Trigger::Submit,
    }
}

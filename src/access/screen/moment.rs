//! When workflow runs. That decides how much of the request its conditions can know.

use crate::access::scenario::Operation;
use crate::model::{Execution, Trigger};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Moment {
    /// A trigger of opening or of saving has come to the links with this execution order.
    Link { trigger: Trigger, order: u32 },
    /// The user has done something, and may have typed anything before.
    Later,
    /// On a save, the server has come to the filters with this execution order.
    Filter { order: u32 },
    /// A link is about to set a flag field. Flags are not known here, so none rests on another.
    SettingFlag,
}

impl Moment {
    pub(crate) fn of_link(execution: &Execution, trigger: Trigger) -> Self {
        if is_later(trigger) && !matches!(trigger, Trigger::Modify | Trigger::Submit) {
            return Self::Later;
        }
        Self::Link {
            trigger,
            order: execution.order,
        }
    }

    pub(crate) fn of_filter(execution: &Execution) -> Self {
        Self::Filter {
            order: execution.order,
        }
    }

    pub(super) fn is_in_filter(self) -> bool {
        matches!(self, Self::Filter { .. })
    }

    /// Whether the values of a chosen request are those that conditions see.
    pub(super) fn sees_request(self) -> bool {
        matches!(
            self,
            Self::Link {
                trigger: Trigger::Display,
                ..
            } | Self::Filter { .. }
        )
    }

    /// Whether a trigger has fired `link` by now. Links of one order count as having run, and so
    /// does any link once the user has acted.
    pub(super) fn comes_after_link(self, link: &Execution, operation: Operation) -> bool {
        let [first, second, third] = opening_triggers(operation);
        for trigger in [first, second, third, save_trigger(operation)] {
            if let Self::Link {
                trigger: now,
                order,
            } = self
                && now == trigger
            {
                return link.fires_on(trigger) && link.order <= order;
            }
            if link.fires_on(trigger) {
                return true;
            }
        }
        self == Self::Later && link.triggers.iter().copied().any(is_later)
    }

    pub(super) fn comes_after_filter(self, filter: &Execution, operation: Operation) -> bool {
        let Self::Filter { order } = self else {
            return false;
        };
        filter.fires_on(save_trigger(operation)) && filter.order <= order
    }
}

/// Whether `trigger` takes more than opening the form, for any operation.
pub(crate) fn is_later(trigger: Trigger) -> bool {
    !matches!(
        trigger,
        Trigger::WindowOpen | Trigger::SetDefault | Trigger::WindowLoaded | Trigger::Display
    )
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

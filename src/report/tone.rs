//! What each colour stands for, in every format and in the explorer.

use crate::access::Cell;
use crate::access::explain::Outcome;
use crate::analysis::audit::Severity;

/// The meaning of a colour. A colour only repeats what the words say, so nothing is lost without
/// it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Strong,
    Muted,
    /// Change access, a gate that is passed, or a gain.
    Good,
    /// View access, or something that is merely worth knowing.
    Calm,
    /// Access that is limited or depends on the request, or a warning.
    Caution,
    /// A gate that blocks, a loss, or an error.
    Bad,
    /// A field that is blank, or an answer that is unknown.
    Odd,
}

impl From<Cell> for Tone {
    fn from(cell: Cell) -> Self {
        match cell {
            Cell::Change | Cell::Submit => Self::Good,
            Cell::View | Cell::Visible | Cell::Hidden => Self::Calm,
            Cell::None => Self::Muted,
            Cell::ChangeOnSome
            | Cell::ViewOnSome
            | Cell::ViewAndChangeOnSome
            | Cell::OpensOnSome
            | Cell::SubmitOnSome => Self::Caution,
            Cell::Blank | Cell::Unknown => Self::Odd,
            Cell::SubmitBlocked => Self::Bad,
        }
    }
}

impl From<Outcome> for Tone {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Passed => Self::Good,
            Outcome::Limited | Outcome::Conditional => Self::Caution,
            Outcome::Blocked => Self::Bad,
            Outcome::Unknown => Self::Odd,
            Outcome::Skipped => Self::Muted,
        }
    }
}

impl From<Severity> for Tone {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Info => Self::Calm,
            Severity::Warning => Self::Caution,
            Severity::Error => Self::Bad,
        }
    }
}

//! What a colour says. It only ever repeats the words.

use crate::access::Cell;
use crate::access::explain::Outcome;
use crate::analysis::audit::Severity;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Strong,
    Muted,
    /// Change, passed, gained.
    Good,
    /// View, and what is merely worth knowing.
    Calm,
    /// Depends on the request, or is limited.
    Caution,
    Bad,
    /// Blank or unknown.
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

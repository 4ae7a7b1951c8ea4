//! What the user can ask for, whichever key, click or menu asks for it.

/// A move of the cursor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Up,
    Down,
    Left,
    Right,
    First,
    Last,
    Leftmost,
    Rightmost,
    PageUp,
    PageDown,
    PageLeft,
    PageRight,
}

impl Motion {
    /// The row that this leads to from `row`. It can be past the last, so the caller limits it.
    pub(crate) fn row_from(self, row: usize, page_height: usize) -> usize {
        match self {
            Self::Up => row.saturating_sub(1),
            Self::Down => row + 1,
            Self::PageUp => row.saturating_sub(page_height.max(1)),
            Self::PageDown => row + page_height.max(1),
            Self::First => 0,
            Self::Last => usize::MAX,
            _ => row,
        }
    }

    /// The same for a column.
    pub(crate) fn column_from(self, column: usize, page_width: usize) -> usize {
        match self {
            Self::Left => column.saturating_sub(1),
            Self::Right => column + 1,
            Self::PageLeft => column.saturating_sub(page_width.max(1)),
            Self::PageRight => column + page_width.max(1),
            Self::Leftmost => 0,
            Self::Rightmost => usize::MAX,
            _ => column,
        }
    }

    pub(crate) fn is_sideways(self) -> bool {
        matches!(
            self,
            Self::Left
                | Self::Right
                | Self::Leftmost
                | Self::Rightmost
                | Self::PageLeft
                | Self::PageRight
        )
    }
}

/// Something that a key does. The table in `keys.rs` describes each one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Move(Motion),
    Deeper,
    Back,
    SwitchPane,
    Find,
    PickForm,
    /// Goes to the whole server.
    Overview,
    Fold,
    FoldAll,
    /// Lists the fields that are never shown on the view, or folds them away again.
    ToggleNeverShown,
    Transpose,
    /// Draws each cell as a symbol, or as a word again.
    ToggleCompact,
    SwitchSubjects,
    Filter,
    OnlyDiffering,
    MergeAlike,
    PickRequest,
    SwitchOperation,
    NextView,
    NextPerspective,
    /// Opens the form as the user sees it, or closes that again.
    Sketch,
    /// In a sketch, draws the fields that the user lacks, or leaves them out again.
    ToggleMissing,
    /// Opens the grid of the form's requests against users, or closes that again.
    RequestGrid,
    SubjectPage,
    WhoPage,
    Compare,
    Workflow,
    Audit,
    /// Opens the list of all users.
    UsersPage,
    Feed,
    SourcesPage,
    Edit,
    /// Tries the fix that the Why pane lists at this position, counted from 0.
    TryFix(usize),
    /// Steps through the fixes that give access, and those that take it away.
    NextFixAim,
    Undo,
    Redo,
    EditsPage,
    /// Asks what is to become of the parked edits. The page of edits leads here, and no key.
    DecideParked,
    Save,
    Export,
    Copy,
    Help,
    Suspend,
    Quit,
}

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

//! The choice between cells that hold a word and cells that hold a symbol.

/// How much room a cell takes. The choice is the whole explorer's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum CellSize {
    #[default]
    Normal,
    Compact,
}

impl CellSize {
    pub(crate) fn toggled(self) -> Self {
        match self {
            Self::Normal => Self::Compact,
            Self::Compact => Self::Normal,
        }
    }
}

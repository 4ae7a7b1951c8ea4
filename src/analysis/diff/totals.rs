//! Counting what a change touches.

use std::ops::AddAssign;

/// The counts over any number of forms. A cell is one subject's answer for one field, in the grid of
/// the chosen operation on the default view.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ImpactTotals {
    pub(crate) cells_gained: usize,
    pub(crate) cells_lost: usize,
    /// The fields on which somebody's cell gains.
    pub(crate) fields_gained: usize,
    /// Each gain of one subject on one object, in every aspect. The cells are among them.
    pub(crate) gains: usize,
    pub(crate) losses: usize,
    /// The fields with a cell that is unknown on both sides, where a change would not show.
    pub(super) fields_unknown: usize,
    /// The same for forms, links and guides.
    pub(super) others_unknown: usize,
    /// The same for web services.
    pub(super) services_unknown: usize,
    /// The columns on unchanged forms in which somebody now sees more.
    pub(super) columns_filled: usize,
    /// The columns on unchanged forms in which somebody now sees less.
    pub(super) columns_emptied: usize,
}

impl AddAssign for ImpactTotals {
    fn add_assign(&mut self, other: Self) {
        let Self {
            cells_gained,
            cells_lost,
            fields_gained,
            gains,
            losses,
            fields_unknown,
            others_unknown,
            services_unknown,
            columns_filled,
            columns_emptied,
        } = other;
        self.cells_gained += cells_gained;
        self.cells_lost += cells_lost;
        self.fields_gained += fields_gained;
        self.gains += gains;
        self.losses += losses;
        self.fields_unknown += fields_unknown;
        self.others_unknown += others_unknown;
        self.services_unknown += services_unknown;
        self.columns_filled += columns_filled;
        self.columns_emptied += columns_emptied;
    }
}

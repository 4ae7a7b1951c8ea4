//! Counting the cells, fields and columns that a change touches.

use std::ops::AddAssign;

use super::gain_or_loss::GainsAndLosses;

/// The counts over any number of fields. A cell is one subject's answer for one field.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ImpactTotals {
    pub(crate) cells_gained: usize,
    pub(crate) cells_lost: usize,
    /// The fields on which somebody gains.
    pub(crate) fields_gained: usize,
    /// The columns on unchanged forms in which somebody now sees more.
    pub(super) columns_filled: usize,
    /// The columns on unchanged forms in which somebody now sees less.
    pub(super) columns_emptied: usize,
}

impl ImpactTotals {
    /// Counts a changed field, in a population of `size` subjects.
    pub(super) fn add_field(&mut self, changed: &GainsAndLosses, size: usize) {
        self.cells_gained += changed.gainers.count(size);
        self.cells_lost += changed.losers.count(size);
        if !changed.gainers.is_empty() {
            self.fields_gained += 1;
        }
    }

    /// Notes that a changed field is a column on a form that is itself unchanged.
    pub(super) fn add_column(&mut self, changed: &GainsAndLosses) {
        if !changed.gainers.is_empty() {
            self.columns_filled += 1;
        }
        if !changed.losers.is_empty() {
            self.columns_emptied += 1;
        }
    }
}

impl AddAssign for ImpactTotals {
    fn add_assign(&mut self, other: Self) {
        let Self {
            cells_gained,
            cells_lost,
            fields_gained,
            columns_filled,
            columns_emptied,
        } = other;
        self.cells_gained += cells_gained;
        self.cells_lost += cells_lost;
        self.fields_gained += fields_gained;
        self.columns_filled += columns_filled;
        self.columns_emptied += columns_emptied;
    }
}

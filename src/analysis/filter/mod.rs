//! Which rows and columns of a form's grid remain under filters that look at the answers.

#[cfg(test)]
mod tests;

use crate::access::{Cell, Cells, FormAccess, SubjectSet};
use crate::model::{Field, FieldId};
use crate::support::progress::{Cancelled, Progress};
use crate::support::{Map, Set};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CellFilter {
    /// Keeps the rows and columns that have this cell somewhere.
    pub(crate) cell: Option<Cell>,
    /// Keeps the rows in which not all columns are alike.
    pub(crate) only_differing: bool,
    /// Makes one column of subjects that are alike in every remaining row.
    pub(crate) fold_alike: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sifted {
    pub(crate) fields: Set<FieldId>,
    /// For each column, the positions of the subjects that it stands for.
    pub(crate) columns: Vec<Vec<usize>>,
}

impl CellFilter {
    pub(crate) fn sift<'a>(
        self,
        access: &FormAccess<'a>,
        fields: &[&'a Field],
        progress: &Progress,
    ) -> Result<Sifted, Cancelled> {
        let size = access.population().size();
        progress.start(fields.len() as u64 * 2);
        let mut rows: Vec<(FieldId, Cells)> = Vec::new();
        let mut kept = if self.cell.is_some() {
            SubjectSet::Nobody
        } else {
            SubjectSet::Everybody
        };
        for field in fields {
            progress.advance(1)?;
            let cells = access.field_cells(field);
            let having = self
                .cell
                .map_or(SubjectSet::Everybody, |cell| cells.having(cell));
            if !having.is_empty() {
                kept.add(&having);
                rows.push((field.id, cells));
            }
        }
        if self.only_differing {
            let first = kept.members(size).next();
            rows.retain(|(_, cells)| {
                first.is_some_and(|first| {
                    !kept
                        .clone()
                        .without(&cells.having(cells.of(first)))
                        .is_empty()
                })
            });
        }
        let mut classes = Classes::new(&kept, size);
        if self.fold_alike {
            let form = access.form_cells();
            for cells in std::iter::once(&form).chain(rows.iter().map(|(_, cells)| cells)) {
                progress.advance(1)?;
                cells
                    .distinctions()
                    .into_iter()
                    .for_each(|crowd| classes.split_by(crowd));
            }
        }
        let columns = if self.fold_alike {
            classes.into_columns(&kept)
        } else {
            kept.members(size).map(|at| vec![at]).collect()
        };
        Ok(Sifted {
            fields: rows.into_iter().map(|(id, _)| id).collect(),
            columns,
        })
    }
}

/// Subjects in classes that are split again and again.
struct Classes {
    class_of: Vec<usize>,
    sizes: Vec<usize>,
    /// For each class, how many of it the crowd at hand has, and then the class that those move to.
    scratch: Vec<usize>,
    /// Those who still share a class. The rest cost no more work.
    undecided: SubjectSet,
    splits_since_sweep: usize,
}

impl Classes {
    fn new(kept: &SubjectSet, size: usize) -> Self {
        let sizes = vec![kept.count(size)];
        Self {
            class_of: vec![0; size],
            sizes,
            scratch: vec![0],
            undecided: kept.clone(),
            splits_since_sweep: 0,
        }
    }

    fn split_by(&mut self, crowd: SubjectSet) {
        let size = self.class_of.len();
        let inside = crowd.and(&self.undecided);
        // Either side of the cut will do, so the smaller one moves.
        let moving = if inside.count(size) * 2 > self.undecided.count(size) {
            self.undecided.clone().without(&inside)
        } else {
            inside
        };
        let mut touched = Vec::new();
        for subject in moving.members(size) {
            let class = self.class_of[subject];
            touched.extend((self.scratch[class] == 0).then_some(class));
            self.scratch[class] += 1;
        }
        let before = self.sizes.len();
        for &class in &touched {
            let leaving = std::mem::replace(&mut self.scratch[class], class);
            if leaving < self.sizes[class] {
                self.scratch[class] = self.sizes.len();
                self.sizes[class] -= leaving;
                self.sizes.push(leaving);
                self.scratch.push(0);
            }
        }
        if self.sizes.len() > before {
            moving
                .members(size)
                .for_each(|subject| self.class_of[subject] = self.scratch[self.class_of[subject]]);
        }
        touched
            .into_iter()
            .for_each(|class| self.scratch[class] = 0);
        self.splits_since_sweep += self.sizes.len() - before;
        if self.splits_since_sweep * 16 > self.undecided.count(size) {
            let sharing = self
                .undecided
                .members(size)
                .filter(|&subject| self.sizes[self.class_of[subject]] > 1);
            (self.undecided, self.splits_since_sweep) = (SubjectSet::of(size, sharing), 0);
        }
    }

    fn into_columns(self, kept: &SubjectSet) -> Vec<Vec<usize>> {
        let (mut columns, mut positions) = (Vec::<Vec<usize>>::new(), Map::default());
        for subject in kept.members(self.class_of.len()) {
            let position = *positions
                .entry(self.class_of[subject])
                .or_insert(columns.len());
            columns.resize_with(columns.len().max(position + 1), Vec::new);
            columns[position].push(subject);
        }
        columns
    }
}

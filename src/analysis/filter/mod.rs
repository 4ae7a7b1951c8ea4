//! Which rows and columns of a form's grid remain under the filters that look at the answers.

mod partition;
#[cfg(test)]
mod tests;

use partition::SubjectPartition;

use crate::access::{Cell, Cells, FormAccess, SubjectSet};
use crate::model::{Field, FieldId};
use crate::support::Set;
use crate::support::progress::{Cancelled, Progress};

/// The filters that need a grid's cells. They apply in the order of these members.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CellFilter {
    /// Keeps the rows and the columns that have this cell somewhere.
    pub(crate) cell: Option<Cell>,
    /// Keeps the rows in which not all columns are alike.
    pub(crate) only_differing: bool,
    /// Makes one column of the subjects that are alike in every remaining row.
    pub(crate) fold_alike: bool,
}

/// The rows and columns that a [`CellFilter`] leaves.
#[derive(Clone, Debug, Default)]
pub(crate) struct FilteredGrid {
    pub(crate) fields: Set<FieldId>,
    /// For each column, the positions of the subjects that it stands for.
    pub(crate) columns: Vec<Vec<usize>>,
}

/// A field with its cell for every subject.
struct EvaluatedField {
    id: FieldId,
    cells: Cells,
}

impl CellFilter {
    /// Filters the grid that has `fields` as its rows, and the subjects of `access` as its columns.
    pub(crate) fn apply<'a>(
        self,
        access: &FormAccess<'a>,
        fields: &[&'a Field],
        progress: &Progress,
    ) -> Result<FilteredGrid, Cancelled> {
        // Each field is one step when it is evaluated, and another when columns are folded.
        progress.start(fields.len() as u64 * 2);
        let size = access.population().size();

        let mut rows = Vec::new();
        let mut subjects = match self.cell {
            Some(_) => SubjectSet::Nobody,
            None => SubjectSet::Everybody,
        };
        for field in fields {
            progress.advance(1)?;
            let cells = access.field_cells(field);
            if let Some(wanted) = self.cell {
                let having = cells.having(wanted);
                if having.is_empty() {
                    continue;
                }
                subjects.add(&having);
            }
            rows.push(EvaluatedField {
                id: field.id,
                cells,
            });
        }

        if self.only_differing {
            rows.retain(|row| differs_among(&row.cells, &subjects, size));
        }

        let columns = if self.fold_alike {
            fold_columns(access, &rows, subjects, progress)?
        } else {
            subjects
                .members(size)
                .map(|subject| vec![subject])
                .collect()
        };
        Ok(FilteredGrid {
            fields: rows.iter().map(|row| row.id).collect(),
            columns,
        })
    }
}

/// Whether `subjects`, in a population of `size`, do not all have the same cell.
fn differs_among(cells: &Cells, subjects: &SubjectSet, size: usize) -> bool {
    let Some(first) = subjects.members(size).next() else {
        return false;
    };
    let like_first = cells.having(cells.of(first));
    !subjects.clone().without(&like_first).is_empty()
}

/// Groups the subjects who have the same cells in all of `rows`, and in the form's own row.
fn fold_columns(
    access: &FormAccess,
    rows: &[EvaluatedField],
    subjects: SubjectSet,
    progress: &Progress,
) -> Result<Vec<Vec<usize>>, Cancelled> {
    let mut partition = SubjectPartition::new(subjects, access.population().size());

    progress.advance(1)?;
    split_by_cells(&mut partition, &access.form_cells());
    for row in rows {
        progress.advance(1)?;
        split_by_cells(&mut partition, &row.cells);
    }
    Ok(partition.into_classes())
}

fn split_by_cells(partition: &mut SubjectPartition, cells: &Cells) {
    for distinction in cells.distinctions() {
        partition.split_by(distinction);
    }
}

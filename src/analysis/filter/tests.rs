//! The filters, held against a grid that is filled in cell by cell.

use std::cell::Cell as Counter;

use proptest::prelude::*;

use super::{CellFilter, FilteredGrid};
use crate::access::{Cell, FormAccess, Population, Subject};
use crate::model::{Field, GridRow};
use crate::support::Set;
use crate::support::progress::Progress;
use crate::testing::{any_model, seeded};

fn filtered(access: &FormAccess, filter: CellFilter) -> FilteredGrid {
    let fields: Vec<&Field> = access.fields().collect();
    filter.apply(access, &fields, &Progress::default()).unwrap()
}

/// Every subject's cell in `row`.
fn cells_in_row(access: &FormAccess, row: GridRow) -> Vec<Cell> {
    let cells = access.cells(row);
    let subjects = 0..access.population().size();
    subjects.map(|subject| cells.of(subject)).collect()
}

/// For each subject, the cells of the form's own row and of all its fields.
fn all_columns(access: &FormAccess) -> Vec<Vec<Cell>> {
    let mut rows = vec![GridRow::Form];
    rows.extend(access.fields().map(|field| GridRow::Field(field.id)));

    let mut columns = vec![Vec::new(); access.population().size()];
    for row in rows {
        for (column, cell) in columns.iter_mut().zip(cells_in_row(access, row)) {
            column.push(cell);
        }
    }
    columns
}

#[test]
fn folded_columns_are_identical_and_kept_rows_differ() {
    let filter = CellFilter {
        cell: None,
        only_differing: true,
        fold_alike: true,
    };
    let folded_away = Counter::new(0);

    proptest!(seeded(60), |(model in any_model())| {
        let subjects = Subject::users(&model);
        let population = Population::new(&model, &subjects);
        let access = FormAccess::any_request(&population, &model.forms.shared()[0]);
        let grid = filtered(&access, filter);

        for field in access.fields() {
            let cells = cells_in_row(&access, GridRow::Field(field.id));
            let differs = cells.iter().any(|cell| *cell != cells[0]);
            prop_assert_eq!(grid.fields.contains(&field.id), differs);
        }

        let columns = all_columns(&access);
        for members in &grid.columns {
            for &member in members {
                prop_assert_eq!(&columns[member], &columns[members[0]]);
            }
        }
        let distinct: Set<_> = columns.iter().collect();
        prop_assert_eq!(grid.columns.len(), distinct.len());
        prop_assert_eq!(grid.columns.concat().len(), subjects.len());

        folded_away.set(folded_away.get() + subjects.len() - grid.columns.len());
    });
    assert!(folded_away.get() > 0, "no case had two subjects alike");
}

#[test]
fn a_cell_keeps_exactly_the_rows_and_columns_that_have_it() {
    let filter = CellFilter {
        cell: Some(Cell::View),
        ..CellFilter::default()
    };
    let rows_kept = Counter::new(0);

    proptest!(seeded(15), |(model in any_model())| {
        let subjects = Subject::users(&model);
        let population = Population::new(&model, &subjects);
        let access = FormAccess::any_request(&population, &model.forms.shared()[0]);
        let grid = filtered(&access, filter);

        for field in access.fields() {
            let has_it = cells_in_row(&access, GridRow::Field(field.id)).contains(&Cell::View);
            prop_assert_eq!(grid.fields.contains(&field.id), has_it);
        }
        for (subject, column) in all_columns(&access).iter().enumerate() {
            prop_assert_eq!(grid.columns.contains(&vec![subject]), column.contains(&Cell::View));
        }

        rows_kept.set(rows_kept.get() + grid.fields.len());
    });
    assert!(rows_kept.get() > 0, "no case had the cell");
}

//! The cells of a sheet whose value may not be the one that its author saw.

use std::io::{Read, Seek};

use calamine::{DataRef, Xlsx};

use super::errors::damaged;
use crate::source::notes::ReadError;
use crate::support::text;

/// Excel keeps 15 digits of a number, so from here on it has rounded.
const ROUNDED_FROM: f64 = 1e15;

/// A warning names this many cells, and counts the rest.
const MOST_NAMED: usize = 3;

/// Some cells of one kind: the first few by name, and a count of them all.
#[derive(Default)]
struct CellList {
    first: Vec<String>,
    count: usize,
}

impl CellList {
    fn add(&mut self, (row, column): (u32, u32)) {
        self.count += 1;
        if self.first.len() < MOST_NAMED {
            self.first.push(cell_name(row, column));
        }
    }

    fn warning(&self, what: &str) -> Option<String> {
        if self.count == 0 {
            return None;
        }
        let cells = text::some_of(&self.first, self.count, MOST_NAMED);
        Some(format!("{cells}: {what}"))
    }
}

/// A warning for each kind of suspect cell on `sheet`.
pub(super) fn warnings(
    workbook: &mut Xlsx<impl Read + Seek>,
    sheet: &str,
) -> Result<Vec<String>, ReadError> {
    let mut uncalculated = CellList::default();
    let mut zeros = CellList::default();
    let mut errors = CellList::default();
    let mut rounded = CellList::default();
    let mut formulas = 0;

    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let is_formula = cell.formula.is_some();
        formulas += usize::from(is_formula);
        match cell.value {
            DataRef::Empty if is_formula => uncalculated.add(cell.pos),
            DataRef::Float(0.0) | DataRef::Int(0) if is_formula => zeros.add(cell.pos),
            DataRef::Float(number) if number.abs() >= ROUNDED_FROM => rounded.add(cell.pos),
            DataRef::Error(_) => errors.add(cell.pos),
            _ => {}
        }
    }
    // Some libraries save 0 for every formula, and leave the calculating to Excel.
    if zeros.count < formulas {
        zeros = CellList::default();
    }

    let advice = "open the workbook in a spreadsheet program, and save it";
    let warnings = [
        uncalculated.warning(&format!(
            "a formula has no saved value, and is taken to be empty; {advice}"
        )),
        zeros.warning(&format!(
            "every formula's saved value is 0, so they may never have been calculated; {advice}"
        )),
        errors.warning("a formula has failed, and its error, such as #N/A, is taken for text"),
        rounded.warning("a number has more than 15 digits, so Excel has rounded it"),
    ];
    Ok(warnings.into_iter().flatten().collect())
}

/// As in `C2`. Both `row` and `column` are counted from 0.
fn cell_name(row: u32, column: u32) -> String {
    let mut letters = String::new();
    let mut rest = u64::from(column) + 1;
    while rest > 0 {
        rest -= 1;
        letters.insert(0, char::from(b'A' + (rest % 26) as u8));
        rest /= 26;
    }
    format!("{letters}{}", u64::from(row) + 1)
}

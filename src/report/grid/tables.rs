//! The grid as HTML and as Excel: a matrix of fields against subjects for each form.
//!
//! Both check the size of every form before they write anything, so that a refusal leaves no half
//! of a report behind.

use std::io::Write;

use super::forms::{GridForms, MatrixRow, MatrixTopic};
use super::verdict;
use crate::access::Subject;
use crate::report::about::About;
use crate::report::error::Result;
use crate::report::formats::table::{TableLayout, TableValue, TableWriter};
use crate::report::formats::{excel, html};
use crate::report::tone::Tone;
use crate::support::progress::Progress;
use crate::support::word::Word;

/// The columns that come before those of the subjects.
const FIELD_HEADERS: [&str; 3] = ["Field", "ID", "Kind"];

/// How many columns of subjects fit across a printed page.
const PRINTED_SUBJECTS: usize = 12;

/// Writes a page on which each form's subjects are spread over tables narrow enough to print.
pub(super) fn write_html(out: &mut dyn Write, forms: &GridForms, about: &About) -> Result {
    let mut cells = 0;
    for grid in forms.grids {
        cells += grid.max_rows() * forms.subjects.of(grid.form).len();
        html::check_size(cells)?;
    }

    html::write(out, &with_verdict(about, forms)?, |tables| {
        forms.evaluate(|grid, access| {
            let matrix = MatrixTables {
                title: &grid.title(),
                form_row_kind: TableValue::Empty,
                rows: grid.matrix_rows(access),
                subjects: access.population().subjects,
                subjects_per_table: PRINTED_SUBJECTS,
            };
            matrix.write(tables, forms.progress)
        })
    })
}

/// Writes a workbook with one sheet for each form.
pub(super) fn write_excel(
    out: &mut (dyn Write + Send),
    forms: &GridForms,
    about: &About,
) -> Result {
    for grid in forms.grids {
        let columns = FIELD_HEADERS.len() + forms.subjects.of(grid.form).len();
        excel::check_size(&grid.form.name, grid.max_rows(), columns)?;
    }

    excel::write(out, &with_verdict(about, forms)?, |tables| {
        forms.evaluate(|grid, access| {
            let subjects = access.population().subjects;
            let title = grid.title();
            let matrix = MatrixTables {
                title: &grid.form.name,
                // The name of a sheet may be cut short, so the form's row has it in full, with
                // the operation and the view that the sheet is about.
                form_row_kind: TableValue::text(title.as_str()),
                rows: grid.matrix_rows(access),
                subjects,
                subjects_per_table: subjects.len().max(1),
            };
            matrix.write(tables, forms.progress)
        })
    })
}

fn with_verdict<'a>(about: &About<'a>, forms: &GridForms) -> Result<About<'a>> {
    Ok(About {
        verdict: verdict::sentences(forms)?,
        ..about.clone()
    })
}

/// The matrix of one form, and how it is laid out in tables.
struct MatrixTables<'a> {
    title: &'a str,
    /// What the form's own row has in the column where a field has its kind.
    form_row_kind: TableValue<'a>,
    rows: Vec<MatrixRow<'a>>,
    subjects: &'a [Subject],
    subjects_per_table: usize,
}

impl MatrixTables<'_> {
    fn write(&self, tables: &mut dyn TableWriter, progress: &Progress) -> Result {
        for (table, subjects) in self.subjects.chunks(self.subjects_per_table).enumerate() {
            let mut headers = FIELD_HEADERS.to_vec();
            headers.extend(subjects.iter().map(Subject::label));
            tables.begin(&TableLayout {
                title: &self.title_of(table),
                headers: &headers,
                frozen_columns: 1,
                expected_rows: self.rows.len(),
            })?;

            let first_subject = table * self.subjects_per_table;
            let mut values = Vec::with_capacity(headers.len());
            for row in &self.rows {
                // A field counts as progress once, however many tables it is in.
                if table == 0 {
                    progress.advance(1)?;
                } else {
                    progress.check()?;
                }

                values.clear();
                values.extend(self.field_columns(row));
                for position in first_subject..first_subject + subjects.len() {
                    values.push(row.cells.of(position).into());
                }
                tables.row(&values)?;
            }
        }
        Ok(())
    }

    /// Where the subjects are spread over several tables, each says which part it is.
    fn title_of(&self, table: usize) -> String {
        let tables = self.subjects.len().div_ceil(self.subjects_per_table);
        if tables == 1 {
            return self.title.to_owned();
        }
        format!("{} (part {} of {tables})", self.title, table + 1)
    }

    /// The values of `row` under [`FIELD_HEADERS`].
    fn field_columns<'r>(&'r self, row: &'r MatrixRow) -> [TableValue<'r>; 3] {
        let name = TableValue::Nested {
            name: row.name().into(),
            depth: row.depth,
        };
        match row.topic {
            MatrixTopic::Form => [name, TableValue::Empty, self.form_row_kind.clone()],
            MatrixTopic::Field(field) => {
                let kind = TableValue::Word(field.kind.label(), Tone::Muted);
                [name, field.id.into(), kind]
            }
        }
    }
}

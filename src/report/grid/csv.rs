//! The grid as CSV: with a row for each cell, or as one matrix.

use std::io::Write;

use super::forms::{GridForms, GridSubjects};
use crate::access::{Answer, Subject};
use crate::model::{Field, Form};
use crate::report::error::Result;
use crate::report::formats::csv::{self, CsvWriter};
use crate::report::formats::table::TableValue;
use crate::support::word::Word;
use crate::support::{Map, OrderedSet};

/// Writes a row for each field and subject.
///
/// A form can have a hundred million cells. So the text that repeats is encoded only once, and the
/// rows of a field are written in one piece.
pub(super) fn write_row_per_cell(out: &mut dyn Write, forms: &GridForms) -> Result {
    writeln!(out, "form,field_id,field,user,access,up_to")?;

    forms.evaluate(|grid, access| {
        let subjects = access.population().subjects;
        let encoded_subjects: Vec<_> = subjects.iter().map(encode_subject).collect();

        let mut lines = Vec::new();
        for field in grid.shown_fields(access) {
            forms.progress.advance(1)?;
            let encoded_field = csv::encode(&field_columns(grid.form, field));
            let answers = access.answers(field);

            lines.clear();
            for (position, subject) in encoded_subjects.iter().enumerate() {
                append_line(&mut lines, &encoded_field, subject, answers.of(position));
            }
            out.write_all(&lines)?;
        }
        Ok(())
    })
}

fn encode_subject(subject: &Subject) -> Vec<u8> {
    csv::encode(&[TableValue::text(subject.label())])
}

/// Appends the row of one cell. `field` and `subject` are encoded already.
#[inline]
fn append_line(lines: &mut Vec<u8>, field: &[u8], subject: &[u8], answer: Answer) {
    lines.extend_from_slice(field);
    lines.push(b',');
    lines.extend_from_slice(subject);
    lines.push(b',');
    lines.extend_from_slice(answer.access.word().as_bytes());
    lines.push(b',');
    lines.extend_from_slice(answer.up_to.word().as_bytes());
    lines.push(b'\n');
}

/// Writes a row for each field, with a column for each subject.
///
/// One header serves all forms, so a stand-in that a form does not have gets empty cells there.
pub(super) fn write_matrix(out: &mut dyn Write, forms: &GridForms) -> Result {
    let labels = all_labels(forms);
    let mut headers = vec!["form", "field_id", "field"];
    headers.extend(labels.iter().map(String::as_str));
    let mut csv = CsvWriter::begin(out, &headers)?;

    forms.evaluate(|grid, access| {
        let positions = positions_among(access.population().subjects, &labels);

        let mut row = Vec::with_capacity(headers.len());
        for field in grid.shown_fields(access) {
            forms.progress.advance(1)?;
            let cells = access.field_cells(field);

            row.clear();
            row.extend(field_columns(grid.form, field));
            for position in &positions {
                row.push(match position {
                    Some(position) => cells.of(*position).into(),
                    None => TableValue::Empty,
                });
            }
            csv.row(&row)?;
        }
        Ok(())
    })
}

/// The label of every subject that any of the forms has.
fn all_labels(forms: &GridForms) -> OrderedSet<String> {
    let mut labels = OrderedSet::default();
    for grid in forms.grids {
        for subject in forms.subjects.of(grid.form).iter() {
            labels.insert(subject.label().to_owned());
        }
        if let GridSubjects::Same(_) = forms.subjects {
            // The other forms would only repeat them.
            break;
        }
    }
    labels
}

/// For each label, the position of the subject that has it, if there is one.
fn positions_among(subjects: &[Subject], labels: &OrderedSet<String>) -> Vec<Option<usize>> {
    let by_label: Map<&str, usize> = subjects.iter().map(Subject::label).zip(0..).collect();
    labels
        .iter()
        .map(|label| by_label.get(label.as_str()).copied())
        .collect()
}

/// The columns with which every row starts.
fn field_columns<'a>(form: &'a Form, field: &'a Field) -> [TableValue<'a>; 3] {
    [
        TableValue::text(form.name.as_str()),
        field.id.into(),
        TableValue::text(field.name.as_str()),
    ]
}

//! The grid as plain text: a matrix for each form, and a legend of the words that they use.

use std::io;
use std::ops::Range;

use super::forms::{GridForms, MatrixRow, MatrixTopic};
use crate::access::{Cell, Perspective, Subject};
use crate::model::FieldKind;
use crate::report::error::Result;
use crate::report::formats::text::{TextWriter, shown_width, widest};
use crate::report::not_modelled::Caveat;
use crate::report::tone::Tone;
use crate::support::Set;

/// The width of the longest word that a field's cell can hold.
const CELL_WIDTH: usize = "Change?".len();
/// What stands before each subject's column.
const GAP: &str = "  ";

/// These words need no legend.
const SELF_EXPLANATORY: [Cell; 4] = [Cell::Change, Cell::View, Cell::Visible, Cell::Submit];

pub(super) fn write(writer: &mut TextWriter, forms: &GridForms) -> Result {
    let mut used_cells = Set::default();
    forms.evaluate(|grid, access| {
        writer.title(&grid.title())?;
        let rows = grid.matrix_rows(access);
        let matrix = TextMatrix::new(&rows, access.population().subjects);
        matrix.write(writer, &mut used_cells)?;

        forms.progress.advance(grid.form.fields().len() as u64)?;
        Ok(())
    })?;

    write_legend(writer, &used_cells, forms.perspective)?;
    writer.cautions(forms.gaps)?;
    writer.cautions(forms.screen_gaps)?;
    Ok(writer.not_modelled(Caveat::Both.seen_from(forms.perspective))?)
}

fn write_legend(
    writer: &mut TextWriter,
    used_cells: &Set<Cell>,
    perspective: Perspective,
) -> io::Result<()> {
    let indent = CELL_WIDTH + GAP.len();
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        if used_cells.contains(&cell) && !SELF_EXPLANATORY.contains(&cell) {
            let word = writer.style.padded(cell.into(), cell.word(), indent);
            writer.beside(&word, indent, Tone::Muted, cell.meaning_in(perspective))?;
        }
    }
    Ok(())
}

/// The matrix of one form, with its columns measured.
struct TextMatrix<'a> {
    rows: &'a [MatrixRow<'a>],
    subjects: &'a [Subject],
    /// The first column of each row.
    labels: Vec<String>,
    /// The second column of each row.
    ids: Vec<String>,
    label_width: usize,
    id_width: usize,
    subject_widths: Vec<usize>,
}

impl<'a> TextMatrix<'a> {
    fn new(rows: &'a [MatrixRow<'a>], subjects: &'a [Subject]) -> Self {
        let labels: Vec<_> = rows.iter().map(row_label).collect();
        let ids: Vec<_> = rows.iter().map(row_id).collect();
        let subject_widths = subjects
            .iter()
            .map(|subject| shown_width(subject.label()).max(CELL_WIDTH))
            .collect();

        Self {
            rows,
            subjects,
            label_width: widest(labels.iter().map(String::as_str)),
            id_width: widest(ids.iter().map(String::as_str)).max("ID".len()),
            subject_widths,
            labels,
            ids,
        }
    }

    /// Writes the matrix, and adds the cells in it to `used_cells`. On a terminal, the subjects
    /// that do not fit go into further blocks below.
    fn write(&self, writer: &mut TextWriter, used_cells: &mut Set<Cell>) -> io::Result<()> {
        let style = writer.style.indented(self.label_width + 1 + self.id_width);
        let room = style.width.unwrap_or(usize::MAX);

        let mut first = 0;
        while first < self.subjects.len() {
            let block = first..first + self.subjects_that_fit(first, room);
            self.write_header(writer, &block)?;
            self.write_rows(writer, &block, used_cells)?;
            writer.blank_line()?;
            first = block.end;
        }
        Ok(())
    }

    /// How many subjects from `first` on fit in `room` columns. One is shown even if it does not
    /// fit.
    fn subjects_that_fit(&self, first: usize, room: usize) -> usize {
        let mut count = 0;
        let mut used = 0;
        for width in &self.subject_widths[first..] {
            used += GAP.len() + width;
            if used > room {
                break;
            }
            count += 1;
        }
        count.max(1)
    }

    fn write_header(&self, writer: &mut TextWriter, block: &Range<usize>) -> io::Result<()> {
        let style = writer.style;
        let heading = style.padded(Tone::Muted, "Field", self.label_width);
        write!(writer.out, "{heading} {:>1$}", "ID", self.id_width)?;

        for position in block.clone() {
            let label = self.subjects[position].label();
            let heading = style.padded(Tone::Strong, label, self.padding(position, block));
            write!(writer.out, "{GAP}{heading}")?;
        }
        writeln!(writer.out)
    }

    fn write_rows(
        &self,
        writer: &mut TextWriter,
        block: &Range<usize>,
        used_cells: &mut Set<Cell>,
    ) -> io::Result<()> {
        let style = writer.style;
        for (index, row) in self.rows.iter().enumerate() {
            let label = style.padded(Tone::Plain, &self.labels[index], self.label_width);
            write!(writer.out, "{label} {:>1$}", self.ids[index], self.id_width)?;

            for position in block.clone() {
                let cell = row.cells.of(position);
                used_cells.insert(cell);
                let word = style.padded(cell.into(), cell.word(), self.padding(position, block));
                write!(writer.out, "{GAP}{word}")?;
            }
            writeln!(writer.out)?;
        }
        Ok(())
    }

    /// The width to pad a subject's column to. The last is not padded, so no line ends in spaces.
    fn padding(&self, position: usize, block: &Range<usize>) -> usize {
        if position + 1 == block.end {
            0
        } else {
            self.subject_widths[position]
        }
    }
}

/// The row's name, indented, and followed by its kind unless it is a plain data field.
fn row_label(row: &MatrixRow) -> String {
    let mut label = "  ".repeat(row.depth) + row.name();
    if let MatrixTopic::Field(field) = row.topic
        && field.kind != FieldKind::Data
    {
        label.push_str(&format!(" [{}]", field.kind));
    }
    label
}

fn row_id(row: &MatrixRow) -> String {
    match row.topic {
        MatrixTopic::Form => String::new(),
        MatrixTopic::Field(field) => field.id.to_string(),
    }
}

//! The grid as plain text, with a legend of the cell words that it uses.

use std::io::Write;

use super::{Grid, Row};
use crate::access::{Cell, Subject};
use crate::model::FieldKind;
use crate::report::formats::text::widest;
use crate::report::{Output, Result, TextStyle, Tone};
use crate::support::Set;

impl Grid<'_> {
    pub(super) fn text(
        &self,
        Output {
            out,
            screen,
            progress,
            ..
        }: Output,
    ) -> Result {
        let mut used = Set::default();
        self.each_sheet(progress, |sheet, access| {
            screen.paragraph(out, Tone::Strong, &sheet.title())?;
            text_matrix(
                out,
                screen,
                &sheet.rows(access),
                access.population().subjects,
                &mut used,
            )?;
            Ok(progress.advance(sheet.form.fields().len() as u64)?)
        })?;
        let is_plain = |cell: &Cell| {
            matches!(
                cell,
                Cell::Change | Cell::View | Cell::Visible | Cell::Submit
            )
        };
        for cell in Cell::OF_FIELDS
            .into_iter()
            .chain(Cell::OF_FORMS)
            .filter(|cell| used.contains(cell) && !is_plain(cell))
        {
            screen.beside(
                out,
                &screen.padded(cell.into(), cell.word(), 9),
                9,
                Tone::Muted,
                cell.meaning(),
            )?;
        }
        Ok(screen.foot(out)?)
    }
}

/// On a terminal, subjects that do not fit go into further blocks below.
fn text_matrix(
    out: &mut dyn Write,
    screen: TextStyle,
    rows: &[Row],
    subjects: &[Subject],
    used: &mut Set<Cell>,
) -> Result {
    const CELL: usize = "Change?".len();
    let label = |row: &Row| {
        let kind = row
            .field
            .map(|field| field.kind)
            .filter(|&kind| kind != FieldKind::Data);
        format!(
            "{}{}{}",
            "  ".repeat(row.depth),
            row.name(),
            kind.map_or(String::new(), |kind| format!(" [{kind}]"))
        )
    };
    let labels: Vec<_> = rows.iter().map(label).collect();
    let ids: Vec<_> = rows
        .iter()
        .map(|row| {
            row.field
                .map_or(String::new(), |field| field.id.to_string())
        })
        .collect();
    let name_width = widest(labels.iter().map(String::as_str));
    let id_width = widest(ids.iter().map(String::as_str)).max(2);
    let widths: Vec<_> = subjects
        .iter()
        .map(|subject| widest([subject.label()]).max(CELL))
        .collect();
    let room = screen.width.map_or(usize::MAX, |width| {
        width.saturating_sub(name_width + id_width + 1)
    });
    let mut first = 0;
    while first < subjects.len() {
        let mut taken = 0;
        let fits = |width: &&usize| (taken += **width + 2, taken <= room).1;
        let block = first..first + widths[first..].iter().take_while(fits).count().max(1);
        let padding = |at: usize| if at + 1 == block.end { 0 } else { widths[at] };
        write!(
            out,
            "{} {:>id_width$}",
            screen.padded(Tone::Muted, "Field", name_width),
            "ID"
        )?;
        block.clone().try_for_each(|at| {
            write!(
                out,
                "  {}",
                screen.padded(Tone::Strong, subjects[at].label(), padding(at))
            )
        })?;
        for ((row, label), id) in rows.iter().zip(&labels).zip(&ids) {
            write!(
                out,
                "\n{} {id:>id_width$}",
                screen.padded(Tone::Plain, label, name_width)
            )?;
            for at in block.clone() {
                let cell = row.cells.of(at);
                used.insert(cell);
                write!(
                    out,
                    "  {}",
                    screen.padded(cell.into(), cell.word(), padding(at))
                )?;
            }
        }
        writeln!(out, "\n")?;
        first = block.end;
    }
    Ok(())
}

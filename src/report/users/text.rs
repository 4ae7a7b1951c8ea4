//! The list of users as text: a line of numbers for each, with their lists under it.

use std::fmt::Display;
use std::io;

use super::summary::UserReview;
use crate::analysis::extent::Tally;
use crate::analysis::users::{AccountStatus, UserRow};
use crate::report::formats::text::{TextWriter, shown_width};
use crate::report::not_modelled::Caveat;
use crate::report::tone::Tone;
use crate::support::text;
use crate::support::word::Word;

const HEADERS: [&str; 7] = [
    "User", "Status", "Licence", "Forms", "View", "Change", "Name",
];
/// The columns that hold numbers, which are aligned to the right.
const NUMBER_COLUMNS: [usize; 3] = [3, 4, 5];
/// Where the lists under a row begin, after their labels.
const LIST_INDENT: usize = 15;

type RowCells = [String; HEADERS.len()];

pub(super) fn write(review: &UserReview, writer: &mut TextWriter) -> io::Result<()> {
    for (position, sentence) in review.verdict().iter().enumerate() {
        let tone = if position == 0 {
            Tone::Strong
        } else {
            Tone::Plain
        };
        writer.paragraph(tone, sentence)?;
    }
    writer.blank_line()?;

    let rows = &review.list.rows;
    let cells: Vec<RowCells> = rows.iter().map(|row| cells_of(review, row)).collect();
    let mut widths = HEADERS.map(str::len);
    for row_cells in &cells {
        for (width, cell) in widths.iter_mut().zip(row_cells) {
            *width = shown_width(cell).max(*width);
        }
    }

    write_cells(writer, &HEADERS.map(str::to_owned), &widths, Tone::Muted)?;
    for (row, row_cells) in rows.iter().zip(&cells) {
        write_cells(writer, row_cells, &widths, Tone::Strong)?;
        let privileges = row.privileges.iter().map(|privilege| privilege.word());
        write_list(writer, "privilege", Tone::Bad, privileges)?;
        write_list(writer, "groups", Tone::Plain, &row.groups)?;
        write_list(writer, "roles", Tone::Plain, &row.roles)?;
        write_list(writer, "flags", Tone::Caution, &row.flags)?;
        write_list(writer, "change", Tone::Odd, describe_changes(row))?;
    }

    writer.blank_line()?;
    writer.paragraph(Tone::Plain, &review.counting())?;
    for entry in review.flag_meanings() {
        writer.bullet(
            "-",
            Tone::Muted,
            &format!("{}: {}", entry.term, entry.meaning),
        )?;
    }
    writer.not_modelled(Caveat::ByApi)
}

fn cells_of(review: &UserReview, row: &UserRow) -> RowCells {
    let extent = row.extent;
    let mut counts =
        [extent.forms, extent.fields_viewed, extent.fields_changed].map(count_with_doubt);
    if review.list.forms == 0 || row.status == AccountStatus::Absent {
        counts = Default::default();
    }
    let [forms, viewed, changed] = counts;
    [
        row.login().to_owned(),
        row.status.to_string(),
        row.license.map_or("", Word::label).to_owned(),
        forms,
        viewed,
        changed,
        row.name.as_deref().unwrap_or_default().to_owned(),
    ]
}

/// A count, or the range that it lies in if some answers are unknown.
pub(crate) fn count_with_doubt(tally: Tally) -> String {
    let known = text::number(tally.on_some);
    match tally.unknown() {
        0 => known,
        _ => format!("{known} to {}", text::number(tally.possibly)),
    }
}

/// What has changed for the user, and then by how much each of their counts has.
pub(crate) fn describe_changes(row: &UserRow) -> Vec<String> {
    let mut changes: Vec<String> = row.changes.iter().map(ToString::to_string).collect();
    let Some(before) = row.extent_before else {
        return changes;
    };
    for (label, old, new) in [
        ("forms", before.forms, row.extent.forms),
        ("view", before.fields_viewed, row.extent.fields_viewed),
        ("change", before.fields_changed, row.extent.fields_changed),
    ] {
        let difference = new.on_some as i64 - old.on_some as i64;
        if difference != 0 {
            changes.push(format!("{label} {difference:+}"));
        }
    }
    changes
}

fn write_cells(
    writer: &mut TextWriter,
    cells: &RowCells,
    widths: &[usize],
    tone: Tone,
) -> io::Result<()> {
    let mut line = String::new();
    for (column, cell) in cells.iter().enumerate() {
        let padding = " ".repeat(widths[column] - shown_width(cell));
        if NUMBER_COLUMNS.contains(&column) {
            line += &format!("{padding}{cell}  ");
        } else {
            line += &format!("{cell}{padding}  ");
        }
    }
    writeln!(writer.out, "{}", writer.style.paint(tone, line.trim_end()))
}

/// Writes nothing for an empty list.
fn write_list(
    writer: &mut TextWriter,
    label: &str,
    tone: Tone,
    items: impl IntoIterator<Item = impl Display>,
) -> io::Result<()> {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() {
        return Ok(());
    }
    let lead = writer
        .style
        .padded(Tone::Muted, &format!("    {label}"), LIST_INDENT);
    writer.beside(&lead, LIST_INDENT, tone, &items.join("; "))
}

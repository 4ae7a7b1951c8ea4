//! A diff as HTML and as Excel: a summary, and then every change.

use std::io::Write;

use crate::access::{Answer, Cell};
use crate::analysis::diff::{Comparison, DiffSummary, GainOrLoss, ServiceChange};
use crate::model::Name;
use crate::report::about::{About, LegendTerm};
use crate::report::error::Result;
use crate::report::formats::table::{TableLayout, TableValue, TableWriter};
use crate::report::formats::{excel, html};
use crate::report::name_lists::{self, NameLists};
use crate::report::tone::Tone;
use crate::support::progress::Progress;
use crate::support::text;
use crate::support::word::Word;

/// How many subjects the sentence on another change names. The next column has them all.
const NAMED_IN_SENTENCE: usize = 4;

/// The number of columns in a form's table of changed cells.
const CELL_TABLE_COLUMNS: usize = 6;

const GAINED: TableValue = TableValue::Word("gained", Tone::Good);
const LOST: TableValue = TableValue::Word("lost", Tone::Bad);
const GAINED_AND_LOST: TableValue = TableValue::Word("gained and lost", Tone::Caution);

pub(super) fn write_html(
    out: &mut dyn Write,
    comparison: Comparison,
    change: &DiffSummary,
    about: &About,
    progress: &Progress,
) -> Result {
    html::check_size(changed_cells(change) * CELL_TABLE_COLUMNS)?;
    html::write(out, &with_verdict(about, change), |tables| {
        fill(tables, comparison, change, progress)
    })
}

pub(super) fn write_excel(
    out: &mut (dyn Write + Send),
    comparison: Comparison,
    change: &DiffSummary,
    about: &About,
    progress: &Progress,
) -> Result {
    excel::write(out, &with_verdict(about, change), |tables| {
        fill(tables, comparison, change, progress)
    })
}

fn with_verdict<'a>(about: &About<'a>, change: &DiffSummary) -> About<'a> {
    let mut verdict = vec![format!("{}.", text::capitalize(&change.effect))];
    if change.has_any_gain {
        verdict.push(
            "Somebody gains access, or may, in some operation, view, client or web service."
                .to_owned(),
        );
    }
    if !change.causes.is_empty() {
        let causes = text::count(change.causes.len(), "difference");
        verdict.push(format!("The summary lists {causes} in the definitions."));
    }

    let legend = vec![
        LegendTerm::new("gained", "more access than before").in_tone(Tone::Good),
        LegendTerm::new("lost", "less access than before").in_tone(Tone::Bad),
        LegendTerm::new(
            "gained and lost",
            "more on some requests, and less on others",
        )
        .in_tone(Tone::Caution),
        LegendTerm::new(
            "and … more",
            "the tables after the summary have every user and field",
        ),
    ];
    About {
        verdict,
        legend,
        ..about.clone()
    }
}

fn fill(
    tables: &mut dyn TableWriter,
    comparison: Comparison,
    change: &DiffSummary,
    progress: &Progress,
) -> Result {
    let mut lists = NameLists::default();
    write_summary_table(tables, change)?;
    write_other_changes_table(tables, comparison, &mut lists, progress)?;
    write_services_table(tables, &change.impact.services, &mut lists)?;
    write_cell_tables(tables, comparison, change, progress)?;
    lists.write(tables)
}

fn changed_cells(change: &DiffSummary) -> usize {
    let totals = change.impact.totals;
    totals.cells_gained + totals.cells_lost
}

/// Writes what the text says, as a table: the effect, its causes, and each form's gains and losses.
fn write_summary_table(tables: &mut dyn TableWriter, change: &DiffSummary) -> Result {
    tables.begin(&TableLayout {
        title: "Summary",
        headers: &["What", "Form", "Detail"],
        frozen_columns: 0,
        expected_rows: change.causes.len(),
    })?;

    tables.row(&[
        TableValue::Word("effect", Tone::Strong),
        TableValue::Empty,
        TableValue::text(text::capitalize(&change.effect)),
    ])?;
    for cause in &change.causes {
        tables.row(&[
            TableValue::Word("cause", Tone::Plain),
            TableValue::Empty,
            TableValue::text(cause),
        ])?;
    }
    for impact in &change.impact.forms {
        for line in &impact.lines {
            tables.row(&[
                if line.is_gain { GAINED } else { LOST },
                TableValue::text(impact.form.as_str()),
                TableValue::text(&line.words),
            ])?;
        }
        if impact.has_more {
            tables.row(&[
                TableValue::Word("more", Tone::Plain),
                TableValue::text(impact.form.as_str()),
                TableValue::text("The tables that follow have further changes on this form."),
            ])?;
        }
    }
    for service in &change.impact.services {
        tables.row(&[
            kind_value(service.kind),
            TableValue::Empty,
            TableValue::text(service.sentence(NAMED_IN_SENTENCE)),
        ])?;
    }
    Ok(())
}

/// Writes the gains and losses that no changed cell shows. Without any, there is no table.
fn write_other_changes_table(
    tables: &mut dyn TableWriter,
    comparison: Comparison,
    lists: &mut NameLists,
    progress: &Progress,
) -> Result {
    let mut has_begun = false;
    comparison.each_other_change(progress, |change| {
        if !has_begun {
            has_begun = true;
            tables.begin(&TableLayout {
                title: "Other changes",
                headers: &["Change", "Form", "Detail", "Who"],
                frozen_columns: 0,
                expected_rows: comparison.new.forms.len(),
            })?;
        }
        tables.row(&[
            kind_value(change.kind),
            TableValue::text(change.form.as_str()),
            TableValue::text(change.sentence(NAMED_IN_SENTENCE)),
            who_value(&change.subjects, lists),
        ])
    })
}

/// Writes who can newly call a web service, and who no longer can. Without any, there is no table.
fn write_services_table(
    tables: &mut dyn TableWriter,
    changes: &[ServiceChange],
    lists: &mut NameLists,
) -> Result {
    if changes.is_empty() {
        return Ok(());
    }
    tables.begin(&TableLayout {
        title: "Web services",
        headers: &["Change", "Web service", "Detail", "Who"],
        frozen_columns: 0,
        expected_rows: changes.len(),
    })?;
    for change in changes {
        tables.row(&[
            kind_value(change.kind),
            TableValue::text(change.service.as_str()),
            TableValue::text(change.sentence(NAMED_IN_SENTENCE)),
            who_value(&change.labels(), lists),
        ])?;
    }
    Ok(())
}

fn kind_value(kind: GainOrLoss) -> TableValue<'static> {
    let tone = if kind.is_gain() {
        Tone::Good
    } else {
        Tone::Bad
    };
    TableValue::Word(kind.label(), tone)
}

fn who_value(labels: &[&str], lists: &mut NameLists) -> TableValue<'static> {
    if lists.has_room_for(labels.len()) {
        TableValue::text(lists.add(labels))
    } else {
        TableValue::text(name_lists::not_listed(labels.len()))
    }
}

/// Writes a table for each form, with a row for each of its cells that changed.
fn write_cell_tables(
    tables: &mut dyn TableWriter,
    comparison: Comparison,
    change: &DiffSummary,
    progress: &Progress,
) -> Result {
    let subject_header = text::capitalize(comparison.by.label());
    let headers: [&str; CELL_TABLE_COLUMNS] =
        ["Field", "ID", &subject_header, "Before", "After", "Change"];
    // The average will do: only a handful of sheets can be large enough to be kept out of memory.
    let expected_rows = changed_cells(change) / comparison.new.forms.len().max(1);

    let mut current_form = Name::default();
    comparison.each_cell(progress, |cell| {
        if current_form != *cell.form {
            current_form = cell.form.clone();
            tables.begin(&TableLayout {
                title: cell.form,
                headers: &headers,
                frozen_columns: 1,
                expected_rows,
            })?;
        }
        tables.row(&[
            TableValue::text(cell.field.name.as_str()),
            cell.field.id.into(),
            TableValue::text(cell.subject),
            Cell::of(cell.old).into(),
            Cell::of(cell.new).into(),
            direction_value(cell.old, cell.new),
        ])
    })
}

/// An answer can gain and lose at once: it gives more on some requests, and less on others.
fn direction_value(old: Answer, new: Answer) -> TableValue<'static> {
    if !new.exceeds(old) {
        LOST
    } else if old.exceeds(new) {
        GAINED_AND_LOST
    } else {
        GAINED
    }
}

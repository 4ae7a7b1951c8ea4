//! Who gained and lost what between two models.

use serde::Serialize;

use super::formats::html;
use super::formats::table::{TableLayout, TableValue, TableWriter};
use super::{About, Format, NOT_MODELLED, Output, ReportError, Result, Tone};
use crate::access::Cell;
use crate::analysis::diff::{CellChange, Change, Comparison};
use crate::model::{FieldId, Level, Name};
use crate::support::json::Object;
use crate::support::progress::Progress;
use crate::support::text;
use crate::support::word::Word;

/// Causes and forms that text shows, unless all are asked for.
const SHOWN: usize = 25;

pub(crate) fn write(
    comparison: Comparison,
    change: &Change,
    show_all: bool,
    output: Output,
    about: &About,
) -> Result {
    let (progress, totals) = (output.progress, change.impact.totals);
    match output.format {
        Format::Text => text(change, if show_all { usize::MAX } else { SHOWN }, output),
        Format::Json => json(comparison, change, output),
        Format::Csv => output.tables(about, |tables| {
            let headers = [
                "form",
                "field_id",
                "field",
                "user",
                "old_access",
                "old_up_to",
                "new_access",
                "new_up_to",
            ];
            tables.begin(&TableLayout {
                title: "",
                headers: &headers,
                frozen_columns: 0,
                expected_rows: 0,
            })?;
            comparison.each_cell(
                progress,
                |CellChange {
                     form,
                     field,
                     subject,
                     old,
                     new,
                 }| {
                    let start = [
                        TableValue::text(&**form),
                        TableValue::Number(field.id.0.into()),
                        TableValue::text(&*field.name),
                        TableValue::text(subject),
                    ];
                    let levels = [old.access, old.up_to, new.access, new.up_to]
                        .map(|level| TableValue::Word(level.word(), Tone::Plain));
                    tables.row(&[start, levels].concat())
                },
            )
        }),
        Format::Html | Format::Excel => {
            if output.format == Format::Html {
                html::check_size((totals.cells_gained + totals.cells_lost) * 6)?;
            }
            output.tables(about, |tables| {
                summary(change, tables)?;
                cells(
                    comparison,
                    totals.cells_gained + totals.cells_lost,
                    tables,
                    progress,
                )
            })
        }
    }
}

fn summary(change: &Change, tables: &mut dyn TableWriter) -> Result {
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
    change.causes.iter().try_for_each(|cause| {
        tables.row(&[
            TableValue::Word("cause", Tone::Plain),
            TableValue::Empty,
            TableValue::text(cause),
        ])
    })?;
    for form in &change.impact.forms {
        for (is_gain, line) in &form.lines {
            tables.row(&[
                direction(*is_gain, !is_gain),
                TableValue::text(&*form.form),
                TableValue::text(line),
            ])?;
        }
    }
    Ok(())
}

fn direction(gains: bool, loses: bool) -> TableValue<'static> {
    match (gains, loses) {
        (true, false) => TableValue::Word("gained", Tone::Good),
        (false, _) => TableValue::Word("lost", Tone::Bad),
        (true, true) => TableValue::Word("gained and lost", Tone::Caution),
    }
}

fn cells(
    comparison: Comparison,
    total: usize,
    tables: &mut dyn TableWriter,
    progress: &Progress,
) -> Result {
    let mut current = Name::default();
    // Only a handful of sheets can be large enough to be kept out of memory.
    let rows = total / comparison.new.forms.len().max(1);
    comparison.each_cell(
        progress,
        |CellChange {
             form,
             field,
             subject,
             old,
             new,
         }| {
            if std::mem::replace(&mut current, form.clone()) != *form {
                let headers = [
                    "Field",
                    "ID",
                    &text::capitalize(comparison.by.label()),
                    "Before",
                    "After",
                    "Change",
                ];
                tables.begin(&TableLayout {
                    title: form,
                    headers: &headers,
                    frozen_columns: 1,
                    expected_rows: rows,
                })?;
            }
            let start = [
                TableValue::text(&*field.name),
                TableValue::Number(field.id.0.into()),
                TableValue::text(subject),
            ];
            let shift = [
                Cell::of(old).into(),
                Cell::of(new).into(),
                direction(new.exceeds(old), old.exceeds(new)),
            ];
            tables.row(&[start, shift].concat())
        },
    )
}

fn json(comparison: Comparison, change: &Change, output: Output) -> Result {
    #[derive(Serialize)]
    struct Record<'a> {
        form: &'a str,
        field_id: FieldId,
        field: &'a str,
        user: &'a str,
        old_access: Level,
        old_up_to: Level,
        new_access: Level,
        new_up_to: Level,
    }
    let totals = change.impact.totals;
    let head = serde_json::json!({ "summary": change.effect, "cells_gained": totals.cells_gained, "cells_lost": totals.cells_lost });
    let mut top = Object::open(output.out, &head)?;
    top.list("causes", &change.causes)?;
    top.begin_list("changes")?;
    comparison.each_cell::<ReportError>(
        output.progress,
        |CellChange {
             form,
             field,
             subject,
             old,
             new,
         }| {
            Ok(top.item(&Record {
                form,
                field_id: field.id,
                field: &field.name,
                user: subject,
                old_access: old.access,
                old_up_to: old.up_to,
                new_access: new.access,
                new_up_to: new.up_to,
            })?)
        },
    )?;
    top.end_list()?;
    top.list("not_modelled", NOT_MODELLED)?;
    Ok(top.close()?)
}

fn text(change: &Change, shown: usize, Output { out, screen, .. }: Output) -> Result {
    screen.paragraph(
        out,
        Tone::Strong,
        &format!("{}.", text::capitalize(&change.effect)),
    )?;
    let more = |total: usize, noun: &str| {
        format!(
            "and {}; --all lists them",
            text::count(total - shown, &format!("more {noun}"))
        )
    };
    if !change.causes.is_empty() {
        screen.heading(out, "Causes")?;
    }
    change
        .causes
        .iter()
        .take(shown)
        .try_for_each(|cause| screen.bullet(out, "*", Tone::Muted, cause))?;
    if change.causes.len() > shown {
        screen.bullet(out, "*", Tone::Muted, &more(change.causes.len(), "cause"))?;
    }
    for form in change.impact.forms.iter().take(shown) {
        screen.heading(
            out,
            &format!("{}: {}", form.form, text::count(form.fields, "field")),
        )?;
        for (is_gain, line) in &form.lines {
            let (mark, tone) = if *is_gain {
                ("+", Tone::Good)
            } else {
                ("-", Tone::Bad)
            };
            screen.bullet(out, mark, tone, line)?;
        }
        if form.has_more {
            screen.bullet(
                out,
                "*",
                Tone::Muted,
                "and more; --format csv lists every cell",
            )?;
        }
    }
    if change.impact.forms.len() > shown {
        screen.heading(out, &more(change.impact.forms.len(), "form"))?;
    }
    Ok(screen.foot(out)?)
}

//! The report of `diff`: who gained and lost what between two models, and why.
//!
//! Text, CSV and JSON are written here, and HTML and Excel in [`tables`].

mod tables;

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::about::About;
use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::{close_with_not_modelled, list_gaps, list_screen_gaps};
use super::formats::table::TableValue;
use super::formats::text::TextWriter;
use super::not_modelled::{self, Caveat};
use super::output::{ListLength, Output, OutputFormat};
use super::tone::Tone;
use crate::access::{Cell, ObjectDoubt, Perspective};
use crate::analysis::diff::{
    Aspect, CellChange, Comparison, DiffSummary, FormImpact, GainOrLoss, ObjectChange,
    ServiceChange,
};
use crate::model::{FieldId, Level, Name};
use crate::support::json::JsonObjectWriter;
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::support::{Set, text};

/// How many causes, forms and lines on web services the text shows unless all are asked for.
const SHOWN_IN_TEXT: usize = 25;

/// How many subjects a line on a web service names.
const NAMED_IN_LINE: usize = 4;

const CSV_HEADERS: [&str; 10] = [
    "form",
    "field_id",
    "field",
    "user",
    "old_access",
    "old_up_to",
    "new_access",
    "new_up_to",
    "old_cell",
    "new_cell",
];

/// What a comparison of the screen could not consider, on either side.
pub(crate) fn screen_gaps(comparison: Comparison) -> Vec<String> {
    let perspective = comparison.perspective;
    if perspective != Perspective::Screen {
        return Vec::new();
    }

    let new_forms = comparison.new_forms();
    let old_forms = new_forms
        .iter()
        .filter_map(|form| comparison.old.forms.get(&form.name));
    let in_old = not_modelled::screen_gaps(perspective, comparison.old, old_forms);
    let in_new = not_modelled::screen_gaps(perspective, comparison.new, new_forms);
    by_side(&in_old, &in_new)
}

/// What the sources lack, and what is in doubt about the compared objects, on either side.
fn gaps(comparison: Comparison) -> Vec<String> {
    let in_old = not_modelled::gap_sentences(comparison.old, &[]);
    let in_new = not_modelled::gap_sentences(comparison.new, &[]);
    let mut gaps = by_side(&in_old, &in_new);
    gaps.extend(doubts_by_side(comparison));
    gaps
}

/// Doubts are sorted by side before they are cut short, so that none is put on the wrong side.
fn doubts_by_side(comparison: Comparison) -> Vec<String> {
    let in_old = comparison.object_doubts(comparison.old);
    let mut only_new = comparison.object_doubts(comparison.new);

    let in_new: Set<ObjectDoubt> = only_new.iter().copied().collect();
    let (shared, only_old): (Vec<_>, Vec<_>) =
        in_old.into_iter().partition(|doubt| in_new.contains(doubt));
    let in_both: Set<ObjectDoubt> = shared.iter().copied().collect();
    only_new.retain(|doubt| !in_both.contains(doubt));

    let mut sentences = Vec::new();
    for (side, doubts) in [
        ("", shared),
        ("Old sources: ", only_old),
        ("New sources: ", only_new),
    ] {
        for doubt in ObjectDoubt::briefly(&doubts) {
            sentences.push(format!("{side}{doubt}"));
        }
    }
    sentences
}

/// The sentences of both sides. One that only a single side has says which.
fn by_side(in_old: &[String], in_new: &[String]) -> Vec<String> {
    let mut gaps = Vec::new();
    for gap in in_old {
        if in_new.contains(gap) {
            gaps.push(gap.clone());
        } else {
            gaps.push(format!("Old sources: {gap}"));
        }
    }
    for gap in in_new {
        if !in_old.contains(gap) {
            gaps.push(format!("New sources: {gap}"));
        }
    }
    gaps
}

/// Writes `change`, which is what `comparison` found.
///
/// The changed cells can be too many to keep, so the formats that list them compare again and
/// stream them.
pub(crate) fn write(
    comparison: Comparison,
    change: &DiffSummary,
    length: ListLength,
    output: Output,
    about: &About,
) -> Result {
    let about = &about.seen_from(comparison.perspective, screen_gaps(comparison));
    let progress = output.progress;
    match output.format {
        OutputFormat::Text => {
            let limit = if length == ListLength::Whole {
                usize::MAX
            } else {
                SHOWN_IN_TEXT
            };
            let mut writer = TextWriter::new(output.out, output.style);
            write_text(&mut writer, change, limit)?;
            writer.cautions(&gaps(comparison))?;
            writer.cautions(&about.screen_gaps)?;
            Ok(writer.not_modelled(Caveat::Both.seen_from(about.perspective))?)
        }
        OutputFormat::Csv => write_csv(output.out, comparison, progress),
        OutputFormat::Json => write_json(output.out, comparison, change, progress),
        OutputFormat::Html => tables::write_html(output.out, comparison, change, about, progress),
        OutputFormat::Excel => tables::write_excel(output.out, comparison, change, about, progress),
    }
}

/// Writes at most `limit` each of causes, forms and lines on web services.
fn write_text(writer: &mut TextWriter, change: &DiffSummary, limit: usize) -> io::Result<()> {
    writer.title(&format!("{}.", text::capitalize(&change.effect)))?;

    let causes = &change.causes;
    if !causes.is_empty() {
        writer.heading("Causes")?;
    }
    for cause in causes.iter().take(limit) {
        writer.bullet("*", Tone::Muted, cause)?;
    }
    if causes.len() > limit {
        writer.bullet("*", Tone::Muted, &and_more(causes.len() - limit, "cause"))?;
    }

    let forms = &change.impact.forms;
    for form in forms.iter().take(limit) {
        write_form_impact(writer, form)?;
    }
    if forms.len() > limit {
        writer.heading(&and_more(forms.len() - limit, "form"))?;
    }
    write_services(writer, &change.impact.services, limit)
}

fn write_services(
    writer: &mut TextWriter,
    changes: &[ServiceChange],
    limit: usize,
) -> io::Result<()> {
    if !changes.is_empty() {
        writer.heading("Web services")?;
    }
    for change in changes.iter().take(limit) {
        let sentence = change.sentence(NAMED_IN_LINE);
        if change.kind.is_gain() {
            writer.bullet("+", Tone::Good, &sentence)?;
        } else {
            writer.bullet("-", Tone::Bad, &sentence)?;
        }
    }
    if changes.len() > limit {
        writer.bullet("*", Tone::Muted, &and_more(changes.len() - limit, "change"))?;
    }
    Ok(())
}

fn and_more(hidden: usize, noun: &str) -> String {
    let more = text::count(hidden, &format!("more {noun}"));
    format!("and {more}; --all lists them")
}

fn write_form_impact(writer: &mut TextWriter, impact: &FormImpact) -> io::Result<()> {
    if impact.fields == 0 {
        writer.heading(&impact.form)?;
    } else {
        let fields = text::count(impact.fields, "field");
        writer.heading(&format!("{}: {fields}", impact.form))?;
    }

    for line in &impact.lines {
        if line.is_gain {
            writer.bullet("+", Tone::Good, &line.words)?;
        } else {
            writer.bullet("-", Tone::Bad, &line.words)?;
        }
    }
    if impact.has_more {
        writer.bullet(
            "*",
            Tone::Muted,
            "and more; --format json lists every change",
        )?;
    }
    Ok(())
}

fn write_csv(out: &mut dyn Write, comparison: Comparison, progress: &Progress) -> Result {
    let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
    comparison.each_cell(progress, |cell| {
        csv.row(&[
            TableValue::text(cell.form.as_str()),
            cell.field.id.into(),
            TableValue::text(cell.field.name.as_str()),
            TableValue::text(cell.subject),
            level_value(cell.old.access),
            level_value(cell.old.up_to),
            level_value(cell.new.access),
            level_value(cell.new.up_to),
            Cell::of(cell.old).into(),
            Cell::of(cell.new).into(),
        ])?;
        Ok(())
    })
}

fn level_value(level: Level) -> TableValue<'static> {
    TableValue::Word(level.word(), Tone::Plain)
}

/// An item of `changes` in the JSON.
#[derive(Serialize)]
struct CellChangeJson<'a> {
    form: &'a str,
    field_id: FieldId,
    field: &'a str,
    user: &'a str,
    old_access: Level,
    old_up_to: Level,
    new_access: Level,
    new_up_to: Level,
    old_cell: &'static str,
    new_cell: &'static str,
}

impl<'a> CellChangeJson<'a> {
    fn of(cell: CellChange<'a>) -> Self {
        let CellChange {
            form,
            field,
            subject,
            old,
            new,
        } = cell;
        Self {
            form,
            field_id: field.id,
            field: &field.name,
            user: subject,
            old_access: old.access,
            old_up_to: old.up_to,
            new_access: new.access,
            new_up_to: new.up_to,
            old_cell: Cell::of(old).word(),
            new_cell: Cell::of(new).word(),
        }
    }
}

/// An item of `other_changes` in the JSON.
#[derive(Serialize)]
struct OtherChangeJson<'a> {
    /// A web service has none.
    form: Option<&'a Name>,
    aspect: Aspect,
    view: Option<&'a Name>,
    field_id: Option<FieldId>,
    object: &'a str,
    change: GainOrLoss,
    users: &'a [&'a str],
}

impl<'a> OtherChangeJson<'a> {
    fn of(change: &'a ObjectChange<'a>) -> Self {
        let ObjectChange {
            form,
            object,
            kind,
            subjects,
        } = change;
        Self {
            form: Some(form),
            aspect: object.aspect,
            view: object.view,
            field_id: object.field,
            object: object.name,
            change: *kind,
            users: subjects,
        }
    }

    fn of_service(change: &'a ServiceChange, users: &'a [&'a str]) -> Self {
        Self {
            form: None,
            aspect: Aspect::WebService,
            view: None,
            field_id: None,
            object: &change.service,
            change: change.kind,
            users,
        }
    }
}

fn write_json(
    out: &mut dyn Write,
    comparison: Comparison,
    change: &DiffSummary,
    progress: &Progress,
) -> Result {
    let totals = change.impact.totals;
    let summary = json!({
        "summary": change.effect,
        "cells_gained": totals.cells_gained,
        "cells_lost": totals.cells_lost,
        "gain": change.impact.has_gain_in_operation(),
        "any_gain": change.has_any_gain,
        "perspective": comparison.perspective,
    });
    let mut report = JsonObjectWriter::open(out, &summary)?;
    report.list("causes", &change.causes)?;

    report.begin_list("changes")?;
    comparison.each_cell(progress, |cell| -> Result {
        Ok(report.item(&CellChangeJson::of(cell))?)
    })?;
    report.end_list()?;

    report.begin_list("other_changes")?;
    comparison.each_other_change(progress, |change| -> Result {
        Ok(report.item(&OtherChangeJson::of(&change))?)
    })?;
    for service in &change.impact.services {
        report.item(&OtherChangeJson::of_service(service, &service.labels()))?;
    }
    report.end_list()?;

    list_gaps(&mut report, &gaps(comparison))?;
    list_screen_gaps(&mut report, &screen_gaps(comparison))?;
    Ok(close_with_not_modelled(report)?)
}

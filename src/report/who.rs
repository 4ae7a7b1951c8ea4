//! A field's stored list, and who ends up with what.

use serde_json::json;

use super::formats::csv;
use super::formats::table::{TableLayout, TableValue};
use super::formats::text::widest;
use super::{Format, Output, Result, Tone};
use crate::access::{Cell, FormAccess};
use crate::analysis::who::{Holder, Who};
use crate::model::{Field, Level};
use crate::support::json::Object;
use crate::support::text;
use crate::support::word::Word;

/// With `need`, lists only those who have it on every request.
pub(crate) fn write<'a>(
    access: &FormAccess<'a>,
    field: &'a Field,
    who: &Who,
    need: Option<Level>,
    output: Output,
) -> Result {
    let Output {
        out,
        screen,
        format,
        ..
    } = output;
    let (form, population) = (&access.form().name, access.population());
    let (holders, others): (Vec<Holder>, _) = who
        .holders()
        .into_iter()
        .partition(|it| need.is_none_or(|need| it.answer.access >= need));
    let label = |holder: &Holder| population.subjects[holder.subject].label();
    match format {
        Format::Csv => csv::write(out, |tables| {
            let headers = [
                "form", "field_id", "field", "user", "access", "up_to", "through",
            ];
            tables.begin(&TableLayout {
                title: "",
                headers: &headers,
                frozen_columns: 0,
                expected_rows: 0,
            })?;
            holders.iter().try_for_each(|it| {
                let (id, through) = (field.id.to_string(), it.through.join("; "));
                tables.row(
                    &[
                        form,
                        &id[..],
                        &field.name,
                        label(it),
                        it.answer.access.word(),
                        it.answer.up_to.word(),
                        &through,
                    ]
                    .map(TableValue::text),
                )
            })
        }),
        Format::Json => {
            let mut top = Object::open(
                out,
                &json!({ "form": form, "field_id": field.id, "field": field.name }),
            )?;
            let entries = who
                .entries
                .iter()
                .map(|it| json!({ "id": it.grantee.number(), "name": it.name, "level": it.grant }));
            top.list("permissions", entries)?;
            let record = |it: &Holder| json!({ "user": label(it), "access": it.answer.access, "up_to": it.answer.up_to, "through": it.through });
            top.list("users", holders.iter().map(record))?;
            Ok(top.close()?)
        }
        _ => {
            screen.paragraph(
                out,
                Tone::Strong,
                &format!(
                    "{} ({}) on {form}: {}",
                    field.name,
                    field.id,
                    access.operation()
                ),
            )?;
            screen.heading(
                out,
                if who.entries.is_empty() {
                    "The stored list is empty"
                } else {
                    "Stored list"
                },
            )?;
            let names = widest(who.entries.iter().map(|entry| entry.name.as_str()));
            for entry in &who.entries {
                writeln!(
                    out,
                    "  {}  {}",
                    screen.padded(Tone::Plain, &entry.name, names),
                    entry.grant
                )?;
            }
            let with = need.map_or("access".to_owned(), |need| {
                format!("{need} on every request")
            });
            let kind = population
                .subjects
                .first()
                .map_or("user", |subject| subject.kind().label());
            screen.heading(
                out,
                &format!("{} with {with}", text::count(holders.len(), kind)),
            )?;
            let names = widest(holders.iter().map(label));
            for holder in &holders {
                let cell = Cell::of(holder.answer);
                let lead = format!(
                    "  {}  {}  ",
                    screen.padded(Tone::Plain, label(holder), names),
                    screen.padded(cell.into(), cell.word(), 7)
                );
                screen.beside(
                    out,
                    &lead,
                    names + 13,
                    Tone::Muted,
                    &holder.through.join(", "),
                )?;
            }
            let perhaps: Vec<_> = others
                .iter()
                .filter(|it| Some(it.answer.up_to) >= need)
                .map(label)
                .collect();
            if !perhaps.is_empty() {
                screen.heading(out, "On some requests only, or unknown")?;
                screen.bullet(out, "?", Tone::Caution, &text::some(&perhaps, 12))?;
            }
            let stopped = who.stopped();
            if need.is_none() && !stopped.is_empty() {
                screen.heading(out, "On the list, but stopped by another gate")?;
                screen.bullet(
                    out,
                    "-",
                    Tone::Bad,
                    &text::some_of(
                        population.labels(&stopped),
                        stopped.count(population.size()),
                        12,
                    ),
                )?;
            }
            Ok(())
        }
    }
}

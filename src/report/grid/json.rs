//! The grid as JSON, streamed with an item for each cell.

use std::io::Write;

use serde::Serialize;
use serde_json::json;

use super::forms::{FormGrid, GridForms};
use crate::model::{FieldId, Level};
use crate::report::error::Result;
use crate::report::formats::json::{close_with_not_modelled, list_gaps, list_screen_gaps};
use crate::support::json::JsonObjectWriter;

/// An item of `cells`.
#[derive(Serialize)]
struct CellJson<'a> {
    form: &'a str,
    field_id: FieldId,
    field: &'a str,
    user: &'a str,
    access: Level,
    up_to: Level,
    /// The word that the matrix shows.
    cell: &'static str,
}

pub(super) fn write(out: &mut dyn Write, forms: &GridForms) -> Result {
    // Every form of a report is asked about the same operation.
    let operation = forms.grids.first().map(|grid| grid.scenario.operation);
    let question = json!({ "op": operation.unwrap_or_default(), "perspective": forms.perspective });
    let mut report = JsonObjectWriter::open(out, &question)?;

    report.list("scope", forms.grids.iter().map(FormGrid::title))?;
    report.begin_list("cells")?;
    forms.evaluate(|grid, access| {
        for field in grid.shown_fields(access) {
            forms.progress.advance(1)?;
            let cells = access.field_cells(field);

            for (position, subject) in access.population().subjects.iter().enumerate() {
                let answer = cells.answers.of(position);
                report.item(&CellJson {
                    form: &grid.form.name,
                    field_id: field.id,
                    field: &field.name,
                    user: subject.label(),
                    access: answer.access,
                    up_to: answer.up_to,
                    cell: cells.of(position).word(),
                })?;
            }
        }
        Ok(())
    })?;
    report.end_list()?;

    list_gaps(&mut report, forms.gaps)?;
    list_screen_gaps(&mut report, forms.screen_gaps)?;
    Ok(close_with_not_modelled(report)?)
}

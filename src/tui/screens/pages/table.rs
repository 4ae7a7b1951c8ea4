//! A table's four levels for one subject, and what that leaves them with.

use super::containers::outer_levels;
use super::{Context, PageKind, briefly, caption, row_of};
use crate::access::explain::{Check, Explainer, GateName, Outcome};
use crate::access::{Certainty, ColumnSource};
use crate::model::{Field, FieldId, GridRow, Level};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, strong, toned};

/// One column as the subject has it.
struct Column<'a> {
    field: &'a Field,
    source: ColumnSource<'a>,
    checks: Vec<Check>,
    /// Whether the column itself is granted, and whether its values can be read.
    permitted: Certainty,
    readable: Certainty,
}

impl Column<'_> {
    fn check(&self, gate: GateName) -> Option<&Check> {
        self.checks
            .iter()
            .find(|check| check.gate == gate && check.allows.is_some())
    }
}

pub(crate) fn build<'a>(
    context: Context,
    explainer: Explainer<'_, 'a>,
    id: FieldId,
    page: &mut Page,
) {
    let (form, who) = (explainer.form(), explainer.subject().label());
    let Some(table) = form.field(id) else { return };
    let shown = explainer.answer(table).reaches(Level::View);
    let column = |field: &'a Field| {
        let checks = explainer.row(GridRow::Field(field.id)).checks;
        let is_source = |check: &&Check| {
            matches!(
                check.gate,
                GateName::SourceForm | GateName::SourceRequestId | GateName::SourceField
            )
        };
        let readable = checks
            .iter()
            .filter(is_source)
            .filter_map(|check| check.allows)
            .map(|it| it.reaches(Level::View))
            .min();
        let source = ColumnSource::of(explainer.model(), form, field);
        Column {
            field,
            source,
            permitted: explainer.permits(field),
            readable: readable.unwrap_or(Certainty::Always),
            checks,
        }
    };
    let columns: Vec<_> = form
        .children(id, explainer.access.view())
        .map(column)
        .collect();

    outer_levels(explainer, table, page);
    let own = briefly(&explainer.field_check(table));
    page.cells([muted("1 Table"), plain(&table.name), own])
        .about(row_of(table))
        .opens(Target::Page(PageKind::Who(Some(id))));
    source_form(context, explainer, table, &columns, page);
    page.cells([
        muted("2 Column"),
        muted("4 Source field"),
        muted(format!("{who} sees")),
        Rich::default(),
    ]);
    page.end_head();
    for column in &columns {
        let own = column
            .check(GateName::Field)
            .map_or(Rich::default(), |check| leveled(check, &column.field.name));
        let source = column.source.field(form);
        let local = if matches!(column.source, ColumnSource::Local(_)) {
            " (this form)"
        } else {
            ""
        };
        let name = source.map_or("unknown".to_owned(), |(_, field)| {
            format!("{}{local}", field.name)
        });
        let of_source = column
            .check(GateName::SourceField)
            .map_or(Rich::default(), |check| leveled(check, &name));
        let row = page
            .cells([own, of_source, outcome(shown, column), Rich::default()])
            .about(row_of(column.field));
        row.opens(source.map_or(
            Target::Page(PageKind::Who(Some(column.field.id))),
            |(on, field)| Target::Cell(context.selection.on_form(&on.name), Some(field.id)),
        ));
    }
    page.begin_foot();
    preview(explainer, shown, &columns, page);
}

fn leveled(check: &Check, name: &str) -> Rich {
    let outcome = check.outcome_for(Level::View);
    let is_telling = matches!(outcome, Outcome::Blocked | Outcome::Conditional);
    outcome_symbol(outcome).and(Tone::Plain, name).and(
        Tone::Muted,
        if is_telling {
            format!("  {}", check.brief)
        } else {
            String::new()
        },
    )
}

fn source_form<'a>(
    context: Context,
    explainer: Explainer<'_, 'a>,
    table: &'a Field,
    columns: &[Column],
    page: &mut Page,
) {
    let source = match ColumnSource::form_of(explainer.model(), table) {
        Ok(source) => source,
        Err(_) => {
            let check = explainer.source_form_check(table);
            let name = table.source_form().map_or(muted("unknown"), plain);
            page.cells([
                muted("3 Source form"),
                name,
                outcome_symbol(check.outcome_for(Level::View)).and(Tone::Plain, check.detail),
            ]);
            return;
        }
    };
    let selection = context.selection.on_form(&source.name);
    let check = explainer.source_form_check(table);
    page.cells([muted("3 Source form"), plain(&source.name), briefly(&check)])
        .opens(Target::Cell(selection.clone(), None));
    let known = columns
        .iter()
        .filter(|column| matches!(column.source, ColumnSource::Form(_, Ok(_))));
    if let Some(rows) = known
        .filter_map(|column| column.check(GateName::SourceRequestId))
        .next()
    {
        let name = source
            .field(FieldId::REQUEST_ID)
            .map_or("Request ID", |field| &field.name);
        page.cells([muted("  its rows"), plain(name), briefly(rows)])
            .opens(Target::Cell(selection, Some(FieldId::REQUEST_ID)));
    }
}

fn outcome(table: Certainty, column: &Column) -> Rich {
    match (table.min(column.permitted), column.readable) {
        _ if table == Certainty::Never => muted("no table"),
        (Certainty::Never, _) => muted("no column"),
        (_, Certainty::Never) => toned(Tone::Odd, "blank cells"),
        (Certainty::Unknown, _) | (_, Certainty::Unknown) => toned(Tone::Odd, "unknown"),
        (Certainty::OnSomeRequests, _) => toned(Tone::Caution, "depends on request"),
        (_, Certainty::OnSomeRequests) => toned(Tone::Caution, "values in some rows"),
        (Certainty::Always, Certainty::Always) => toned(Tone::Good, "values"),
    }
}

fn preview(explainer: Explainer, shown: Certainty, columns: &[Column], page: &mut Page) {
    let who = explainer.subject().label();
    let permitted: Vec<_> = columns
        .iter()
        .filter(|column| column.permitted > Certainty::Never)
        .collect();
    let best = permitted.iter().map(|column| column.readable).max();
    let has = |certainty| permitted.iter().any(|column| column.readable == certainty);
    let verdict = match (shown, best) {
        (Certainty::Never, _) => toned(Tone::Bad, "the table is not shown at all"),
        _ if explainer.access.has_stray_columns() && columns.is_empty() => {
            toned(Tone::Odd, "unknown: no source says which columns it has")
        }
        (_, None) => toned(Tone::Odd, "a blank table, as no column is permitted"),
        (_, Some(Certainty::Never)) => toned(
            Tone::Odd,
            "headings only; rows are not shown, as no cell is accessible",
        ),
        (_, Some(Certainty::Unknown)) => toned(Tone::Odd, "unknown, as the source is not loaded"),
        (_, Some(Certainty::OnSomeRequests)) => {
            toned(Tone::Caution, "some rows; the other rows are not shown")
        }
        _ if has(Certainty::Never) => toned(Tone::Caution, "every row, with blank cells"),
        _ if has(Certainty::Unknown) => toned(Tone::Odd, "rows, but some cells are unknown"),
        _ if has(Certainty::OnSomeRequests) => {
            toned(Tone::Caution, "every row; some cells depend on the row")
        }
        _ => toned(Tone::Good, "every row"),
    };
    let when = if matches!(shown, Certainty::OnSomeRequests | Certainty::Unknown) {
        ", where the table is shown"
    } else {
        ""
    };
    page.gap();
    page.prose(strong(format!("As {who} sees it{when}: ")).then(verdict));
    if shown == Certainty::Never || permitted.is_empty() {
        return;
    }
    let width = |column: &Column| text::width(&text::safe(caption(column.field))).clamp(5, 14);
    let line = |cell: &dyn Fn(&Column) -> Rich| {
        permitted.iter().fold(muted("  │"), |line, column| {
            line.and(Tone::Plain, " ")
                .then(cell(column).fitted(width(column)))
                .and(Tone::Muted, " │")
        })
    };
    page.picture(line(&|column| plain(caption(column.field))));
    if best > Some(Certainty::Never) {
        page.picture(line(&|column| match column.readable {
            Certainty::Never => Rich::default(),
            Certainty::Unknown => toned(Tone::Odd, "?".repeat(width(column))),
            Certainty::OnSomeRequests => toned(Tone::Caution, "░".repeat(width(column) - 1) + "?"),
            Certainty::Always => plain("░".repeat(width(column))),
        }));
    }
}

//! A table's four levels for one subject, and what that leaves them with.

use super::context::report_if_gone;
use super::levels::{self, brief_outcome, caption, topic_of, view_symbol};
use crate::access::explain::{Check, Explainer, GateName, Outcome};
use crate::access::gates;
use crate::access::{Certainty, ColumnSource, Perspective};
use crate::model::{Field, FieldId, Form, GridRow, Level, sort_by_stated_order};
use crate::report::Tone;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::Selection;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// One column of a table, as the subject has it.
struct ColumnAccess<'a> {
    field: &'a Field,
    caption: &'a str,
    source: ColumnSource<'a>,
    checks: Vec<Check>,
    /// Whether the column itself is granted and, on the screen, not hidden.
    permitted: Certainty,
    /// Whether its values can be read from their source.
    readable: Certainty,
}

impl<'a> ColumnAccess<'a> {
    fn new(explainer: Explainer<'_, 'a>, field: &'a Field) -> Self {
        let checks = explainer.row(GridRow::Field(field.id)).checks;
        let mut permitted = explainer.permits(field);
        let mut readable = Certainty::Always;
        for check in &checks {
            if check.gate == gates::display::NAME
                && let Some(allowed) = check.allows
            {
                permitted = permitted.min(allowed.reaches(Level::View));
            }

            let is_about_source = matches!(
                check.gate,
                gates::source_form::NAME
                    | gates::source_request_id::NAME
                    | gates::source_field::NAME
            );
            if is_about_source && let Some(allowed) = check.allows {
                readable = readable.min(allowed.reaches(Level::View));
            }
        }

        Self {
            field,
            caption: caption(field, explainer.access.view()),
            source: ColumnSource::of(explainer.model(), explainer.form(), field),
            checks,
            permitted,
            readable,
        }
    }

    /// The check of `gate`, if that applies to this column.
    fn check(&self, gate: GateName) -> Option<&Check> {
        let mut checks = self.checks.iter();
        checks.find(|check| check.gate == gate && check.allows.is_some())
    }

    /// Whether the view or an active link keeps the column off the screen.
    fn is_hidden(&self) -> bool {
        let display = self.check(gates::display::NAME);
        display.is_some_and(|check| check.outcome_for(Level::View) == Outcome::Blocked)
    }

    /// `name`, with whether `gate` lets the subject through and, where it may not, why.
    fn gate_cell(&self, gate: GateName, name: &str) -> Rich {
        let Some(check) = self.check(gate) else {
            return Rich::default();
        };
        let mut cell = view_symbol(check).and(Tone::Plain, name);
        let outcome = check.outcome_for(Level::View);
        if matches!(outcome, Outcome::Blocked | Outcome::Conditional) {
            cell.push(Tone::Muted, format!("  {}", check.brief));
        }
        cell
    }

    /// What the subject gets of this column, given whether they see the table.
    fn result(&self, table_shown: Certainty, perspective: Perspective) -> Rich {
        if table_shown == Certainty::Never {
            return muted("no table");
        }
        let column_shown = table_shown.min(self.permitted);
        match (column_shown, self.readable) {
            (Certainty::Never, _) if self.is_hidden() => muted("no column: hidden"),
            (Certainty::Never, _) => muted("no column"),
            (_, Certainty::Never) => toned(Tone::Odd, "blank cells"),
            (Certainty::Unknown | Certainty::OnSomeRequests, _)
                if perspective == Perspective::Screen =>
            {
                toned(Tone::Caution, "may be shown")
            }
            (Certainty::Unknown, _) | (_, Certainty::Unknown) => toned(Tone::Odd, "unknown"),
            (Certainty::OnSomeRequests, _) => toned(Tone::Caution, "depends on request"),
            (_, Certainty::OnSomeRequests) => toned(Tone::Caution, "values in some rows"),
            (Certainty::Always, Certainty::Always) => toned(Tone::Good, "values"),
        }
    }

    fn preview_width(&self) -> usize {
        self.preview_heading().width().clamp(5, 14)
    }

    fn preview_heading(&self) -> Rich {
        match self.permitted {
            Certainty::Always => plain(self.caption),
            _ => toned(Tone::Caution, format!("{}?", self.caption)),
        }
    }

    fn preview_value(&self) -> Rich {
        let width = self.preview_width();
        match self.readable {
            Certainty::Never => Rich::default(),
            Certainty::Unknown => toned(Tone::Odd, "?".repeat(width)),
            Certainty::OnSomeRequests => toned(Tone::Caution, "░".repeat(width - 1) + "?"),
            Certainty::Always => plain("░".repeat(width)),
        }
    }
}

pub(super) fn build(
    page: &mut PageContent,
    explainer: Explainer,
    selection: &Selection,
    id: FieldId,
) {
    if report_if_gone(page, explainer.subject()) {
        return;
    }
    let form = explainer.form();
    let Some(table) = form.field(id) else {
        return;
    };
    let view = explainer.access.view();
    let mut fields: Vec<_> = form.children(id, view).collect();
    sort_by_stated_order(&mut fields, view);
    let mut columns = Vec::new();
    for &field in &fields {
        columns.push(ColumnAccess::new(explainer, field));
    }
    let table_page = TablePage {
        explainer,
        selection,
        table,
        shown: levels::sees(explainer, table),
        columns,
    };

    levels::add_outer_levels(page, explainer, table);
    table_page.add_table(page);
    table_page.add_source_form(page);
    page.cells([
        muted("2 Column"),
        muted("4 Source field"),
        muted(format!("{} sees", explainer.subject().label())),
        Rich::default(),
    ]);
    page.end_head();

    for column in &table_page.columns {
        table_page.add_column(page, column);
    }
    page.begin_foot();
    if levels::is_by_api(explainer) {
        page.gap();
        page.prose(muted("An API client is shown no table. Enter on a column leads to the field that it would read."));
        return;
    }

    table_page.add_preview(page);
    fields.push(table);
    levels::note_if_cut_down(page, explainer, &fields);
}

/// A table, as the subject has it.
struct TablePage<'e, 'a> {
    explainer: Explainer<'e, 'a>,
    selection: &'e Selection,
    table: &'a Field,
    /// Whether the subject sees the table itself.
    shown: Certainty,
    columns: Vec<ColumnAccess<'a>>,
}

impl TablePage<'_, '_> {
    fn add_table(&self, page: &mut PageContent) {
        let own = brief_outcome(&self.explainer.field_check(self.table));
        page.cells([muted("1 Table"), plain(&self.table.name), own])
            .about(topic_of(self.table))
            .opens(who_page(self.table));
    }

    fn add_source_form(&self, page: &mut PageContent) {
        let level = muted("3 Source form");
        let check = self.explainer.source_form_check(self.table);
        let Ok(source) = ColumnSource::form_of(self.explainer.model(), self.table) else {
            let name = self.table.source_form().map_or(muted("unknown"), plain);
            let reason = view_symbol(&check).and(Tone::Plain, &check.detail);
            page.cells([level, name, reason]);
            return;
        };
        page.cells([level, plain(&source.name), brief_outcome(&check)])
            .opens(self.cell_on(source, GridRow::Form));

        if let Some(check) = self.source_rows_check() {
            let request_id = source.field(FieldId::REQUEST_ID);
            let name = request_id.map_or("Request ID", |field| &field.name);
            page.cells([muted("  its rows"), plain(name), brief_outcome(check)])
                .opens(self.cell_on(source, GridRow::Field(FieldId::REQUEST_ID)));
        }
    }

    /// Which requests of the source form the subject sees. Any column with a known source tells.
    fn source_rows_check(&self) -> Option<&Check> {
        for column in &self.columns {
            if matches!(column.source, ColumnSource::Form(_, Ok(_)))
                && let Some(check) = column.check(gates::source_request_id::NAME)
            {
                return Some(check);
            }
        }
        None
    }

    fn add_column(&self, page: &mut PageContent, column: &ColumnAccess) {
        let mut source_name = "unknown".to_owned();
        let mut target = who_page(column.field);
        if let Ok((source_form, source)) = column.source.field(self.explainer.form()) {
            source_name = source.name.to_string();
            if matches!(column.source, ColumnSource::Local(_)) {
                source_name.push_str(" (this form)");
            }
            target = self.cell_on(source_form, GridRow::Field(source.id));
        }

        let result = match self.explainer.access.perspective() {
            Perspective::Api => self.explainer.cell(GridRow::Field(column.field.id)).into(),
            perspective => column.result(self.shown, perspective),
        };
        page.cells([
            column.gate_cell(gates::field::NAME, &column.field.name),
            column.gate_cell(gates::source_field::NAME, &source_name),
            result,
            Rich::default(),
        ])
        .about(topic_of(column.field))
        .opens(target);
    }

    /// Says in words what the table looks like to the subject, and draws it.
    fn add_preview(&self, page: &mut PageContent) {
        let mut permitted: Vec<_> = self.columns.iter().collect();
        permitted.retain(|column| column.permitted > Certainty::Never);

        let who = self.explainer.subject().label();
        let condition = match self.shown {
            Certainty::OnSomeRequests | Certainty::Unknown => ", where the table is shown",
            Certainty::Never | Certainty::Always => "",
        };
        page.gap();
        page.prose(strong(format!("As {who} sees it{condition}: ")).then(self.summary(&permitted)));
        if self.shown == Certainty::Never || permitted.is_empty() {
            return;
        }

        page.picture(preview_line(&permitted, ColumnAccess::preview_heading));
        let mut columns = permitted.iter();
        if columns.any(|column| column.readable > Certainty::Never) {
            page.picture(preview_line(&permitted, ColumnAccess::preview_value));
        }
    }

    /// The most readable column decides which rows are shown, and the least how full they are.
    fn summary(&self, permitted: &[&ColumnAccess]) -> Rich {
        if self.shown == Certainty::Never {
            return toned(Tone::Bad, "the table is not shown at all");
        }
        if self.columns.is_empty() && self.explainer.access.has_stray_columns() {
            return toned(Tone::Odd, "unknown: no source says which columns it has");
        }
        let readable = permitted.iter().map(|column| column.readable);
        let (Some(best), Some(worst)) = (readable.clone().max(), readable.min()) else {
            let words = match self.explainer.access.perspective() {
                Perspective::Screen => "a blank table, as no column is both permitted and shown",
                Perspective::Permissions | Perspective::Api => {
                    "a blank table, as no column is permitted"
                }
            };
            return toned(Tone::Odd, words);
        };

        match best {
            Certainty::Never => toned(
                Tone::Odd,
                "headings only; rows are not shown, as no cell is accessible",
            ),
            Certainty::Unknown => toned(Tone::Odd, "unknown, as the source is not loaded"),
            Certainty::OnSomeRequests => {
                toned(Tone::Caution, "some rows; the other rows are not shown")
            }
            Certainty::Always => match worst {
                Certainty::Never => toned(Tone::Caution, "every row, with blank cells"),
                Certainty::Unknown => toned(Tone::Odd, "rows, but some cells are unknown"),
                Certainty::OnSomeRequests => {
                    toned(Tone::Caution, "every row; some cells depend on the row")
                }
                Certainty::Always => toned(Tone::Good, "every row"),
            },
        }
    }

    /// The way to the subject's cell on `form`.
    fn cell_on(&self, form: &Form, row: GridRow) -> NavTarget {
        NavTarget::Cell(self.selection.on_form(&form.name), row)
    }
}

fn who_page(field: &Field) -> NavTarget {
    NavTarget::Page(PageKind::Who(GridRow::Field(field.id)))
}

/// One line of the drawn table, with `content` in each column.
fn preview_line<'a>(columns: &[&ColumnAccess<'a>], content: fn(&ColumnAccess<'a>) -> Rich) -> Rich {
    let mut line = muted("  │");
    for column in columns {
        line.push(Tone::Plain, " ");
        line.append(content(column).fitted(column.preview_width()));
        line.push(Tone::Muted, " │");
    }
    line
}

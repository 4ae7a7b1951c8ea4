//! Drawing the whole server. Nothing is evaluated here: a cell that no job has brought yet is dots.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::cell::{ANY_FORM_OPENS, toned_number};
use super::rows::{OverviewRow, OverviewRowKey};
use super::state::{CellState, OverviewScreen};
use super::viewport::{OPENERS_WIDTH, OverviewViewport, VisibleColumn};
use crate::access::{Cell, SubjectKind};
use crate::model::Model;
use crate::report::Tone;
use crate::support::text;
use crate::tui::layout;
use crate::tui::screens::grid::viewport::CellPosition;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::narrow_names;
use crate::tui::widgets::rich::{Rich, cell_symbol, muted, plain, spaces, strong, toned};

const COUNTING: &str = "..";

/// A line of the legend: each sign with its meaning, the most needed first.
type LegendLine = &'static [(&'static str, &'static str)];

const LEGEND: &[LegendLine] = &[&[
    ("12/5", "can view/change"),
    ("?", "some requests"),
    ("*", "maybe more"),
    ("-", "closed"),
    (COUNTING, "counting"),
    ("no numbers", "stores nothing"),
    ("n/a", "role of another application"),
]];

const COMPACT_LEGEND: &[LegendLine] = &[
    &[
        ("Form: O", "Visible"),
        ("H", "Hidden"),
        (ANY_FORM_OPENS, "a form opens"),
        ("o", "may open"),
        ("-", "closed"),
        ("U", "unknown"),
        (COUNTING, "counting"),
        ("/", "role of another application"),
    ],
    &[
        ("Best field: C", "change"),
        ("V", "view"),
        ("+", "may change"),
        ("c ?", "on some"),
        ("-", "none"),
        ("U", "unknown"),
        ("no letter", "stores nothing"),
    ],
];

/// The whole server, with the model that it is of.
pub(crate) struct OverviewPane<'a> {
    pub(crate) overview: &'a OverviewScreen,
    pub(crate) model: &'a Model,
    pub(crate) is_active: bool,
}

impl OverviewPane<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas, pane: Rect) {
        let border = PaneBorder {
            title: self.title(),
            foot: self.foot(),
            is_active: self.is_active,
        };
        canvas.pane(pane, border);

        let area = layout::inside(pane);
        let viewport = self.overview.viewport();
        let table_lines = usize::from(area.height).saturating_sub(viewport.legend_lines);
        for y in 0..table_lines {
            canvas.put(area, viewport.rule_x, y, &muted("│"));
        }
        self.draw_headings(canvas, area, &viewport);
        for (row, y) in viewport.rows.clone().zip(viewport.heading_lines..) {
            let line = canvas.span(area, 0, y, usize::MAX);
            self.draw_row(canvas, line, row, &viewport);
        }

        let legend = if self.overview.is_compact() {
            COMPACT_LEGEND
        } else {
            LEGEND
        };
        for (line, y) in legend.iter().zip(table_lines..) {
            let room = usize::from(area.width.saturating_sub(1));
            canvas.put(area, 1, y, &legend_line(line, room));
        }
    }

    /// As in `existing requests · stored fields · any client · 6 forms`.
    fn title(&self) -> Rich {
        let fetched = self.model.forms.len();
        let unfetched = self.overview.rows.unfetched_count;
        let all = text::count(fetched + unfetched, "form");
        let slice = strong("existing requests · stored fields · any client");
        if unfetched == 0 {
            return slice.and(Tone::Muted, format!(" · {all}"));
        }
        let share = format!(" · {} of {all} fetched", text::number(fetched));
        slice.and(Tone::Caution, share)
    }

    /// As in `row 3/8 · john · user 1/16`. The name is here in full, since a heading may cut it.
    fn foot(&self) -> Rich {
        let overview = self.overview;
        let Some(subject) = overview.subjects.get(overview.cursor.column) else {
            return Rich::default();
        };
        let mut name = plain(subject.label());
        if let Some(application) = subject.role_application() {
            name.push(Tone::Muted, format!(" of {application}"));
        }

        let row = overview.cursor.row + 1;
        let column = overview.cursor.column + 1;
        let rows = overview.rows.items.len();
        let columns = overview.subjects.len();
        let kind = match subject.kind() {
            SubjectKind::Users => "user",
            SubjectKind::Groups => "group or role",
        };
        muted(format!(" row {row}/{rows} · "))
            .then(name)
            .and(Tone::Muted, format!(" · {kind} {column}/{columns} "))
    }

    fn draw_headings(&self, canvas: &mut Canvas, area: Rect, viewport: &OverviewViewport) {
        let last_line = viewport.heading_lines - 1;
        let corner = muted("Form").clipped(viewport.label_width.saturating_sub(1));
        canvas.put(area, 1, last_line, &corner);
        if viewport.rule_x > viewport.label_width {
            canvas.put(area, viewport.label_width, last_line, &muted("Open to"));
        }

        for (visible, lines) in viewport.columns.iter().zip(self.headings(viewport)) {
            let mut emphasis = Modifier::BOLD;
            if visible.column == self.overview.cursor.column {
                emphasis |= Modifier::UNDERLINED;
            }
            for (y, line) in lines.iter().enumerate() {
                let span = canvas.span(area, visible.x + 1, y, line.width());
                canvas.put(span, 0, 0, line);
                canvas.emphasize(span, emphasis);
            }
        }
    }

    /// The lines of each name that is on screen.
    fn headings(&self, viewport: &OverviewViewport) -> Vec<Vec<Rich>> {
        let mut names = Vec::new();
        let mut on_one_line = Vec::new();
        for visible in &viewport.columns {
            let name = self.overview.subjects[visible.column].label();
            names.push(name);
            on_one_line.push(vec![plain(name).clipped(visible.width.saturating_sub(2))]);
        }
        if self.overview.is_compact() {
            let slot_width = viewport.columns.first().map_or(0, |visible| visible.width);
            return narrow_names::headings(&names, slot_width, viewport.heading_lines);
        }
        on_one_line
    }

    fn draw_row(&self, canvas: &mut Canvas, line: Rect, row: usize, viewport: &OverviewViewport) {
        let overview = self.overview;
        let item = &overview.rows.items[row];
        let label = self.label(item, viewport.label_width.saturating_sub(1));
        canvas.put(line, 1, 0, &label);
        if viewport.rule_x > viewport.label_width && overview.rows.is_fetched(item) {
            let openers = match overview.openers(item) {
                Some(openers) => toned_number(openers, Tone::Plain),
                None => muted(COUNTING),
            };
            let indent = (OPENERS_WIDTH - 1).saturating_sub(openers.width());
            canvas.put(line, viewport.label_width + indent, 0, &openers);
        }

        for visible in &viewport.columns {
            canvas.put(line, visible.x + 1, 0, &self.cell(row, visible));
        }
        if row == overview.cursor.row {
            let span = canvas.span(line, 0, 0, viewport.label_width);
            canvas.emphasize(span, Modifier::BOLD);
            self.draw_cursor(canvas, line, viewport);
        }
    }

    /// The brackets of a compact cell take the blanks around it, and a mark stands for the second.
    fn draw_cursor(&self, canvas: &mut Canvas, line: Rect, viewport: &OverviewViewport) {
        let cursor = self.overview.cursor;
        let mut columns = viewport.columns.iter();
        let Some(visible) = columns.find(|visible| visible.column == cursor.column) else {
            return;
        };
        let width = visible.width + usize::from(self.overview.is_compact());
        let span = canvas.span(line, visible.x, 0, width);
        canvas.put(span, width - 1, 0, &plain("]"));
        canvas.put(span, 0, 0, &plain("[").then(self.cell(cursor.row, visible)));
        canvas.highlight(span, 0);
    }

    fn label(&self, row: &OverviewRow, room: usize) -> Rich {
        let rows = &self.overview.rows;
        match &row.key {
            OverviewRowKey::Form(name) => spaces(2).then(shortened(name, room.saturating_sub(2))),
            OverviewRowKey::Heading(heading) => {
                let symbol = if rows.is_folded(heading) {
                    "▸ "
                } else {
                    "▾ "
                };
                let count = rows.section_of(row).count_suffix();
                let name = strong(heading.label()).clipped(room.saturating_sub(2 + count.len()));
                muted(symbol).then(name).and(Tone::Muted, count)
            }
        }
        .clipped(room)
    }

    fn cell(&self, row: usize, visible: &VisibleColumn) -> Rich {
        let column = visible.column;
        let Some(state) = self.overview.cell(CellPosition { row, column }) else {
            return Rich::default();
        };
        if self.overview.is_compact() {
            return compact_cell(&state);
        }
        let words = match state {
            CellState::Counted(cell) => cell.words(),
            CellState::Counting => muted(COUNTING),
            CellState::Unfetched => toned(Tone::Odd, "Unknown"),
            CellState::ForeignRole => muted("n/a"),
        };
        words.clipped(visible.width.saturating_sub(2))
    }
}

fn compact_cell(state: &CellState) -> Rich {
    match state {
        CellState::Counted(cell) => cell.letters().then(cell.change.mark()),
        CellState::Counting => muted(COUNTING),
        CellState::Unfetched => cell_symbol(Cell::Unknown),
        CellState::ForeignRole => muted("/"),
    }
}

/// The names of an application's forms often start alike, so a long one loses its middle.
fn shortened(name: &str, room: usize) -> Rich {
    let name = text::safe(name);
    if text::width(&name) <= room {
        return plain(name);
    }
    let start = text::prefix(&name, room / 4);
    let end_room = room.saturating_sub(text::width(start) + 1);
    let mut ends = name.char_indices().map(|(at, _)| &name[at..]);
    let end = ends.find(|end| text::width(end) <= end_room);
    plain(format!("{start}…{}", end.unwrap_or_default()))
}

/// Those signs of `line` that fit in `room` with their whole meaning.
fn legend_line(line: LegendLine, room: usize) -> Rich {
    let mut legend = Rich::default();
    for (sign, meaning) in line {
        let entry = plain(sign).and(Tone::Muted, format!(" {meaning}"));
        if legend.width() + entry.width() > room {
            break;
        }
        legend = legend.then(entry).then(spaces(2));
    }
    legend
}

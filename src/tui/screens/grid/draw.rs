//! Drawing the grid.

use ratatui::layout::Rect;

use super::cells::{VisibleCells, VisibleQuestion};
use super::columns::SubjectColumn;
use super::count_painter::CountPainter;
use super::field_names::FieldNames;
use super::painter::GridPainter;
use super::rows::{Folding, TreeRow, tag};
use super::state::GridScreen;
use super::viewport::{Orientation, Viewport};
use super::{count_words, legend};
use crate::access::SubjectKind;
use crate::model::{Form, Model, ViewIndex};
use crate::report::Tone;
use crate::session::marks::Marks;
use crate::support::text;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::cell_size::CellSize;
use crate::tui::widgets::rich::{Rich, cut_down_mark, muted, plain, spaces, strong, toned};
use crate::tui::widgets::{narrow_names, scenario};

const FORM_ROW_NAME: &str = "(form)";

/// A grid, with what its cells are evaluated in.
pub(crate) struct GridPane<'a> {
    pub(crate) grid: &'a GridScreen,
    pub(crate) model: &'a Model,
    pub(crate) marks: Option<&'a Marks>,
    pub(crate) is_active: bool,
}

impl GridPane<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas, pane: Rect) {
        let grid = self.grid;
        let area = layout::inside(pane);
        let viewport = grid.viewport(self.model, area);
        let cells = VisibleCells::new(&self.question(&viewport), self.model, self.marks);

        let border = PaneBorder {
            title: title(grid, self.form()),
            foot: foot(grid, &cells, usize::from(layout::padded(pane).width)),
            is_active: self.is_active,
        };
        canvas.pane(pane, border);

        let painter = GridPainter {
            area,
            viewport: &viewport,
            cursor: grid.orientation.turn(grid.cursor),
        };
        painter.labels(canvas, |line, room| self.label(line, room));
        self.draw_slots(canvas, &painter, &cells);
        let count_painter = CountPainter {
            grid,
            area,
            viewport: &viewport,
        };
        count_painter.draw(canvas, grid.geometry(self.model, area).count_place());

        let notes = self.notes(&cells, usize::from(layout::padded(pane).width));
        for (y, note) in viewport.notes.clone().zip(&notes) {
            canvas.put(area, 1, y, note);
        }

        let has_no_fields = grid.rows.items.len() == 1;
        if grid.filters.is_active() && (grid.columns.items.is_empty() || has_no_fields) {
            let below_headings = if viewport.slots.is_empty() { 0 } else { 2 };
            let y = viewport.heading_height + below_headings;
            let notice = toned(Tone::Caution, "Nothing matches; esc clears the filters.");
            let x = viewport.label_width + 2;
            canvas.put(area, x, y, &notice.fitted(area.width.into()));
        }
    }

    fn draw_slots(&self, canvas: &mut Canvas, painter: &GridPainter, cells: &VisibleCells) {
        let orientation = self.grid.orientation;
        let size = self.grid.cell_size;
        match size {
            CellSize::Normal => {
                painter.headings(canvas, &self.corner(), |slot, room| {
                    self.heading(slot, room)
                });
                painter.cells(canvas, |at| cells.words(orientation.turn_back(at), size));
            }
            CellSize::Compact => {
                let headings = self.narrow_headings(painter.viewport);
                painter.narrow_headings(canvas, &self.corner(), &headings);
                painter.symbols(canvas, |at| cells.words(orientation.turn_back(at), size));
            }
        }
    }

    /// The cursor's counts in words. Below compact cells, the name that its heading may have cut
    /// comes first, and the legend follows.
    fn notes(&self, cells: &VisibleCells, width: usize) -> Vec<Rich> {
        let grid = self.grid;
        let Some(column) = grid.columns.items.get(grid.cursor.column) else {
            return Vec::new();
        };
        let count = grid.count_of(grid.cursor.row);
        let counts = count_words::in_words(count, grid.selection.perspective);
        let field = self.familiar_name(grid.cursor.row);
        let field_room = match grid.orientation {
            Orientation::FieldsDown => width / 5,
            Orientation::SubjectsDown => width / 2,
        };
        let summary = plain(field)
            .clipped(field_room)
            .and(Tone::Muted, ": ")
            .then(counts);
        if grid.cell_size == CellSize::Normal {
            return vec![summary.clipped(width)];
        }

        let subject = strong(grid.selection.subject.label()).and(Tone::Calm, column.count_suffix());
        let mut notes = vec![subject.and(Tone::Muted, " · ").then(summary).clipped(width)];
        notes.extend(legend::lines(cells, width));
        notes
    }

    /// The lines above each compact slot on screen. The last line of a shared column has its count.
    fn narrow_headings(&self, viewport: &Viewport) -> Vec<Vec<Rich>> {
        let height = viewport.heading_height;
        let slot_width = viewport.slots.first().map_or(0, |visible| visible.width);
        let slots = viewport.slots.iter().map(|visible| visible.slot);
        if self.grid.orientation == Orientation::SubjectsDown {
            let names: Vec<_> = slots.map(|row| self.familiar_name(row)).collect();
            return narrow_names::headings(&names, slot_width, height);
        }

        let columns: Vec<_> = slots.map(|slot| &self.grid.columns.items[slot]).collect();
        let names: Vec<_> = columns
            .iter()
            .map(|column| column.subject.label())
            .collect();
        if columns.iter().all(|column| column.alike.is_empty()) {
            return narrow_names::headings(&names, slot_width, height);
        }

        let mut headings = narrow_names::headings(&names, slot_width, height - 1);
        for (lines, column) in headings.iter_mut().zip(columns) {
            lines.resize(height - 1, Rich::default());
            lines.push(narrow_member_count(column));
        }
        headings
    }

    /// What users call the row at this position.
    fn familiar_name(&self, row: usize) -> String {
        match self.grid.rows.items[row].key.field(self.form()) {
            Some(field) => FieldNames::new(field, self.view()).familiar().to_owned(),
            None => FORM_ROW_NAME.to_owned(),
        }
    }

    fn form(&self) -> &Form {
        self.grid.selection.form_in(self.model)
    }

    fn view(&self) -> ViewIndex {
        self.grid.selection.view_in(self.form())
    }

    /// What stands above the labels.
    fn corner(&self) -> String {
        match self.grid.orientation {
            Orientation::FieldsDown => "Field".to_owned(),
            Orientation::SubjectsDown => {
                text::capitalize(&self.grid.selection.subject.kind().to_string())
            }
        }
    }

    fn heading(&self, slot: usize, room: usize) -> Rich {
        let grid = self.grid;
        match grid.orientation {
            Orientation::FieldsDown => subject_name(&grid.columns.items[slot], room),
            Orientation::SubjectsDown => {
                field_heading(grid.rows.items[slot], self.form(), self.view(), room)
            }
        }
    }

    fn label(&self, line: usize, room: usize) -> Rich {
        let grid = self.grid;
        match grid.orientation {
            Orientation::FieldsDown => {
                field_label(grid.rows.items[line], self.form(), self.view(), room)
            }
            Orientation::SubjectsDown => subject_name(&grid.columns.items[line], room),
        }
    }

    fn question(&self, viewport: &Viewport) -> VisibleQuestion<'_> {
        let grid = self.grid;
        let lines: Vec<_> = viewport.lines.clone().collect();
        let slots: Vec<_> = viewport.slots.iter().map(|visible| visible.slot).collect();
        let (rows, columns) = match grid.orientation {
            Orientation::FieldsDown => (lines, slots),
            Orientation::SubjectsDown => (slots, lines),
        };

        let rows = rows.into_iter().map(|row| grid.rows.items[row].key);
        let subjects = columns
            .into_iter()
            .map(|column| &grid.columns.items[column].subject);
        VisibleQuestion {
            selection: &grid.selection,
            form: self.form(),
            rows: rows.collect(),
            subjects: subjects.collect(),
        }
    }
}

/// As in `existing requests · 8 of 14 users · 31 fields`.
fn title(grid: &GridScreen, form: &Form) -> Rich {
    let kind = grid.selection.subject.kind();
    let shown = grid.columns.member_count;
    let mut subjects = share(shown, grid.subject_count, &kind.to_string());
    if kind == SubjectKind::Groups {
        subjects.push_str(" and roles");
    }
    let fields = share(grid.rows.items.len() - 1, form.fields().len(), "field");

    scenario::describe(&grid.selection.scenario(form), form)
        .and(Tone::Muted, format!(" · {subjects} · {fields}"))
}

/// `14 users`, or `8 of 14 users`.
fn share(shown: usize, all: usize, noun: &str) -> String {
    if shown == all {
        return text::count(all, noun);
    }
    format!("{} of {}", text::number(shown), text::count(all, noun))
}

/// What is folded, what the mark means if there is room for that, and where the cursor is.
fn foot(grid: &GridScreen, cells: &VisibleCells, room: usize) -> Rich {
    let mut foot = folded_notice(grid);
    let position = cursor_position(grid);
    let legend = plain(" ")
        .then(cut_down_mark())
        .and(Tone::Muted, " less on screen ·");
    // Compact cells have a legend of their own.
    let needs_legend = cells.has_cut_down() && grid.cell_size == CellSize::Normal;
    if needs_legend && foot.width() + legend.width() + position.width() <= room {
        foot.append(legend);
    }
    foot.then(position)
}

/// Says that the rows are not the whole form.
fn folded_notice(grid: &GridScreen) -> Rich {
    let count = grid.rows.folded_never_shown_count;
    if count == 0 {
        return Rich::default();
    }
    let count = text::count(count, "field");
    toned(Tone::Caution, format!(" {count} folded")).and(Tone::Muted, " (. shows) ·")
}

/// As in `field 3/30 · user 1/16`. The form's own row is field 0.
fn cursor_position(grid: &GridScreen) -> Rich {
    let field = grid.cursor.row;
    let fields = grid.rows.items.len() - 1;
    let kind = grid.selection.subject.kind();
    let columns = grid.columns.items.len();
    let column = (grid.cursor.column + 1).min(columns);
    muted(format!(
        " field {field}/{fields} · {kind} {column}/{columns} "
    ))
}

/// The count of a shared column is never what gets cut.
fn subject_name(column: &SubjectColumn, room: usize) -> Rich {
    let count = column.count_suffix();
    plain(column.subject.label())
        .clipped(room.saturating_sub(text::width(&count)))
        .and(Tone::Calm, count)
}

/// The count of a shared column in three characters. Part of a number would pass for the whole.
fn narrow_member_count(column: &SubjectColumn) -> Rich {
    match column.alike.len() + 1 {
        1 => Rich::default(),
        count @ ..100 => toned(Tone::Calm, format!("×{count}")),
        _ => toned(Tone::Calm, "×…"),
    }
}

fn fold_symbol(row: TreeRow) -> Rich {
    muted(match row.folding {
        Folding::Leaf => "",
        Folding::Open => "▾ ",
        Folding::Folded => "▸ ",
    })
}

/// What stands above a field's cells when the grid is transposed.
fn field_heading(row: TreeRow, form: &Form, view: ViewIndex, room: usize) -> Rich {
    let Some(field) = row.key.field(form) else {
        return strong(FORM_ROW_NAME);
    };
    let symbol = fold_symbol(row);
    let room = room.saturating_sub(symbol.width());
    symbol.then(FieldNames::new(field, view).heading(room))
}

/// The names in their place in the tree, and the tag at the far end if that costs them nothing.
fn field_label(row: TreeRow, form: &Form, view: ViewIndex, room: usize) -> Rich {
    let Some(field) = row.key.field(form) else {
        return strong(FORM_ROW_NAME);
    };
    let indent = (2 * row.depth).min(room / 2);
    let lead = spaces(indent).then(fold_symbol(row));
    let caption = FieldNames::new(field, view);

    let tag = tag(field);
    let has_room_for_tag = lead.width() + caption.width() + 1 + tag.len() <= room;
    let caption_room = room.saturating_sub(lead.width());
    let names = lead.then(caption.fitted(caption_room));
    if has_room_for_tag {
        names.fitted(room - tag.len()).and(Tone::Muted, tag)
    } else {
        names
    }
}

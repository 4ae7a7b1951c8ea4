//! Drawing the grid.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::cells::{VisibleCells, VisibleQuestion};
use super::columns::SubjectColumn;
use super::field_names::FieldNames;
use super::rows::{Folding, TreeRow, tag};
use super::state::GridScreen;
use super::viewport::{Orientation, TurnedPosition, Viewport};
use crate::access::SubjectKind;
use crate::model::{Form, Model, ViewIndex};
use crate::report::Tone;
use crate::session::marks::Marks;
use crate::support::text;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, cut_down_mark, muted, plain, spaces, strong, toned};
use crate::tui::widgets::scenario;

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

        self.draw_headings(canvas, area, &viewport);
        self.draw_labels(canvas, area, &viewport);
        self.draw_cells(canvas, area, &viewport, &cells);

        let has_no_fields = grid.rows.items.len() == 1;
        if grid.filters.is_active() && (grid.columns.items.is_empty() || has_no_fields) {
            let y = if viewport.slots.is_empty() { 1 } else { 3 };
            let notice = toned(Tone::Caution, "Nothing matches; esc clears the filters.");
            canvas.put(area, viewport.label_width + 2, y, &notice);
        }
    }

    fn form(&self) -> &Form {
        self.grid.selection.form_in(self.model)
    }

    fn view(&self) -> ViewIndex {
        self.grid.selection.view_in(self.form())
    }

    fn cursor(&self) -> TurnedPosition {
        self.grid.orientation.turn(self.grid.cursor)
    }

    fn draw_headings(&self, canvas: &mut Canvas, area: Rect, viewport: &Viewport) {
        let grid = self.grid;
        let corner = match grid.orientation {
            Orientation::FieldsDown => "Field".to_owned(),
            Orientation::SubjectsDown => {
                text::capitalize(&grid.selection.subject.kind().to_string())
            }
        };
        canvas.put(area, 1, 0, &muted(corner));

        for visible in &viewport.slots {
            let room = visible.width - 1;
            let heading = match grid.orientation {
                Orientation::FieldsDown => subject_name(&grid.columns.items[visible.slot], room),
                Orientation::SubjectsDown => field_heading(
                    grid.rows.items[visible.slot],
                    self.form(),
                    self.view(),
                    room,
                ),
            };
            canvas.put(area, visible.x + 1, 0, &heading.clipped(room));

            let mut emphasis = Modifier::BOLD;
            if visible.slot == self.cursor().slot {
                emphasis |= Modifier::UNDERLINED;
            }
            let span = canvas.span(area, visible.x + 1, 0, room.saturating_sub(1));
            canvas.emphasize(span, emphasis);
        }
    }

    /// The name of each line, and the rule between the names and the cells.
    fn draw_labels(&self, canvas: &mut Canvas, area: Rect, viewport: &Viewport) {
        let grid = self.grid;
        let rule = muted("│");
        for y in 0..area.height.into() {
            canvas.put(area, viewport.label_width, y, &rule);
        }

        let form = self.form();
        let room = viewport.label_width.saturating_sub(2);
        for (line, y) in viewport.lines.clone().zip(1..) {
            let label = match grid.orientation {
                Orientation::FieldsDown => {
                    field_label(grid.rows.items[line], form, self.view(), room)
                }
                Orientation::SubjectsDown => subject_name(&grid.columns.items[line], room),
            };
            canvas.put(area, 1, y, &label.clipped(room));

            if line == self.cursor().line {
                let span = canvas.span(area, 0, y, viewport.label_width);
                canvas.emphasize(span, Modifier::BOLD);
            }
        }
    }

    fn draw_cells(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        viewport: &Viewport,
        cells: &VisibleCells,
    ) {
        let cursor = self.cursor();

        for (down, line) in viewport.lines.clone().enumerate() {
            for (across, visible) in viewport.slots.iter().enumerate() {
                let words = cells.words(self.grid.orientation.turn_back(TurnedPosition {
                    line: down,
                    slot: across,
                }));
                if line == cursor.line && visible.slot == cursor.slot {
                    // With both marks, the bracket takes the blank that the next slot starts with.
                    let width = visible.width.max(words.width() + 2);
                    let span = canvas.span(area, visible.x, down + 1, width);
                    let inside = words.fitted(width - 2);
                    canvas.put(span, 0, 0, &plain("[").then(inside).then(plain("]")));
                    canvas.highlight(span, 0);
                } else {
                    canvas.put(area, visible.x + 1, down + 1, &words);
                }
            }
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
    if cells.has_cut_down() && foot.width() + legend.width() + position.width() <= room {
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

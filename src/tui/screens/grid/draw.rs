//! The grid. Only the cells on screen are evaluated, so a frame costs the same for any size of model.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use crate::access::{Answer, Cell, Cells, FormAccess, Population, Subject, SubjectKind};
use crate::model::{Form, Model};
use crate::report::Tone;
use crate::support::text;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::layout;
use crate::tui::screens::grid::state::{Grid, Row, tag};
use crate::tui::widgets::chrome;
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// The cells of some rows and columns in one model. A row is `None` where the model lacks it.
struct Evaluated(Vec<Option<Cells>>);

impl Evaluated {
    fn new(model: &Model, grid: &Grid, rows: &[usize], columns: &[usize]) -> Self {
        let subjects: Vec<Subject> = columns
            .iter()
            .map(|&at| grid.columns[at].subject.as_in(model))
            .collect();
        let population = Population::new(model, &subjects);
        let access = model
            .forms
            .get(&grid.selection.form)
            .map(|form| FormAccess::new(&population, form, &grid.selection.scenario));
        let row = |&at: &usize| {
            let access = access.as_ref()?;
            match grid.rows[at].field {
                Some(id) => Some(access.field_cells(access.form().field(id)?)),
                None => Some(access.form_cells()),
            }
        };
        Self(rows.iter().map(row).collect())
    }

    fn get(&self, row: usize, column: usize) -> (Cell, Answer) {
        self.0[row]
            .as_ref()
            .map_or((Cell::None, Answer::NONE), |cells| {
                (cells.of(column), cells.answers.of(column))
            })
    }
}

fn change_mark((old_cell, old): (Cell, Answer), (new_cell, new): (Cell, Answer)) -> Rich {
    let is_lesser = |cell| matches!(cell, Cell::Blank | Cell::Hidden | Cell::None);
    let (gains, loses) = match (new.exceeds(old), old.exceeds(new)) {
        (false, false) => (
            is_lesser(old_cell) && !is_lesser(new_cell),
            is_lesser(new_cell) && !is_lesser(old_cell),
        ),
        by_level => by_level,
    };
    match (gains, loses) {
        (true, true) => toned(Tone::Caution, "◆"),
        (true, false) => toned(Tone::Good, "▲"),
        (false, true) => toned(Tone::Bad, "▼"),
        (false, false) => Rich::default(),
    }
}

pub(crate) fn draw(app: &App, grid: &Grid, pane: Rect, canvas: &mut Canvas) {
    let (form, area) = (app.form(), layout::inside(pane));
    let window = grid.window(form, area);
    canvas.pane(pane, title(grid, form), position(grid), !app.why.is_focused);

    let (rows, columns): (Vec<usize>, Vec<usize>) = grid.turned((
        window.lines.clone().collect(),
        window.slots.iter().map(|slot| slot.0).collect(),
    ));
    let evaluate = |model: &Model| Evaluated::new(model, grid, &rows, &columns);
    let now = evaluate(app.model());
    let marked = app.marks.as_ref().map(|marks| {
        (
            evaluate(&marks.before),
            marks.after.as_deref().map(evaluate),
        )
    });
    let (cursor_line, cursor_slot) = grid.turned((grid.row, grid.column));

    let corner = if grid.transposed {
        text::capitalize(&grid.selection.subject.kind().to_string())
    } else {
        "Field".to_owned()
    };
    canvas.put(area, 1, 0, &muted(corner));
    for &(slot, x, width) in &window.slots {
        let header = if grid.transposed {
            field_name(form, grid.rows[slot])
        } else {
            subject_name(grid, slot, width - 1)
        };
        canvas.put(area, x + 1, 0, &header.clipped(width - 1));
        let emphasis = if slot == cursor_slot {
            Modifier::BOLD | Modifier::UNDERLINED
        } else {
            Modifier::BOLD
        };
        canvas.emphasize(area, (x + 1, 0), width.saturating_sub(2), emphasis);
    }
    (0..area.height.into()).for_each(|y| canvas.put(area, window.label_width, y, &muted("│")));
    for (y, line) in window.lines.clone().enumerate() {
        let room = window.label_width.saturating_sub(2);
        let label = if grid.transposed {
            subject_name(grid, line, room)
        } else {
            field_label(form, grid.rows[line], room)
        };
        canvas.put(area, 1, y + 1, &label.clipped(room));
        if line == cursor_line {
            canvas.emphasize(area, (0, y + 1), window.label_width, Modifier::BOLD);
        }
        for (across, &(slot, x, width)) in window.slots.iter().enumerate() {
            let (row, column) = grid.turned((y, across));
            let mark = marked.as_ref().map(|(before, after)| {
                change_mark(
                    before.get(row, column),
                    after.as_ref().unwrap_or(&now).get(row, column),
                )
            });
            let word = Rich::from(now.get(row, column).0).then(mark.unwrap_or_default());
            if (line, slot) == (cursor_line, cursor_slot) {
                let cursor = canvas.spot(area, x, y + 1, width);
                canvas.put(
                    cursor,
                    0,
                    0,
                    &plain("[")
                        .then(word.fitted(width.saturating_sub(2)))
                        .then(plain("]")),
                );
                canvas.select(cursor, 0);
            } else {
                canvas.put(area, x + 1, y + 1, &word);
            }
        }
    }
    if grid.is_filtered() && (grid.columns.is_empty() || grid.rows.len() == 1) {
        let y = if window.slots.is_empty() { 1 } else { 3 };
        canvas.put(
            area,
            window.label_width + 2,
            y,
            &toned(Tone::Caution, "Nothing matches; esc clears the filters."),
        );
    }
}

fn title(grid: &Grid, form: &Form) -> Rich {
    let of = |shown: usize, all: usize, noun: &str| match shown == all {
        true => text::count(all, noun),
        false => format!("{} of {}", text::number(shown), text::count(all, noun)),
    };
    let subjects = if grid.is_filtered() {
        grid.columns
            .iter()
            .map(|column| 1 + column.alike.len())
            .sum()
    } else {
        grid.subjects
    };
    let mut subjects = of(
        subjects,
        grid.subjects,
        &grid.selection.subject.kind().to_string(),
    );
    if grid.selection.subject.kind() == SubjectKind::Groups {
        subjects += " and roles";
    }
    let scenario = chrome::scenario(form, &grid.selection.scenario);
    scenario.and(
        Tone::Muted,
        format!(
            " · {subjects} · {}",
            of(grid.rows.len() - 1, form.fields().len(), "field")
        ),
    )
}

fn position(grid: &Grid) -> Rich {
    let (row, rows, column, columns) = (
        grid.row,
        grid.rows.len() - 1,
        (grid.column + 1).min(grid.columns.len()),
        grid.columns.len(),
    );
    muted(format!(
        " field {row}/{rows} · {} {column}/{columns} ",
        grid.selection.subject.kind()
    ))
}

/// The count of a merged column is never what gets cut.
fn subject_name(grid: &Grid, column: usize, room: usize) -> Rich {
    let (column, count) = (&grid.columns[column], grid.columns[column].count());
    plain(column.subject.label())
        .clipped(room.saturating_sub(text::width(&count)))
        .and(Tone::Calm, count)
}

fn field_name(form: &Form, row: Row) -> Rich {
    let fold = row
        .folded
        .map_or("", |folded| if folded { "▸ " } else { "▾ " });
    row.field
        .and_then(|id| form.field(id))
        .map_or(strong("(form)"), |field| {
            muted(fold).and(Tone::Plain, &field.name)
        })
}

/// The name in its place in the tree, and the ID or kind at the far end if that costs the name nothing.
fn field_label(form: &Form, row: Row, room: usize) -> Rich {
    let name = plain(" ".repeat((2 * row.depth).min(room / 2))).then(field_name(form, row));
    let tag = row
        .field
        .and_then(|id| form.field(id))
        .map(tag)
        .filter(|tag| name.width() + 1 + tag.len() <= room);
    match tag {
        Some(tag) => name.fitted(room - tag.len()).and(Tone::Muted, tag),
        None => name,
    }
}

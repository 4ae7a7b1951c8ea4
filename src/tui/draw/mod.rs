//! From the state to a frame. Nothing here changes the state.

pub(crate) use chrome::banners;
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Widget};

use super::app::{App, Screen};
use super::dialogs::draw as dialog;
use super::layout;
use super::screens::grid::draw as grid;
use super::screens::page::view::{PageView, Topic};
use super::widgets::rich::{Rich, muted, plain, strong, toned};
use super::widgets::why::Why;
use super::widgets::{ascii, chrome};
use crate::access::{Cell, explain};
use crate::model::GridRow;
use crate::report::Tone;

pub(crate) fn draw(app: &App, frame: &mut Frame) {
    let areas = app.areas();
    let mut canvas = Canvas {
        buffer: frame.buffer_mut(),
        color: app.options.color,
    };
    chrome::header(app, areas.header, &mut canvas);
    canvas.lines(areas.banners, banners(app));
    match app.screen() {
        Screen::Grid(grid) => grid::draw(app, grid, areas.main, &mut canvas),
        Screen::Page(sheet) => page(app, sheet, areas.main, &mut canvas),
    }
    why(app, areas.why, &mut canvas);
    chrome::footer(app, areas.footer, &mut canvas);
    let cursor = app
        .dialogs
        .last()
        .and_then(|open| dialog::draw(app, open, &mut canvas));
    chrome::message(app, areas.footer, &mut canvas);
    if app.options.ascii {
        ascii::replace_symbols(canvas.buffer);
    }
    if let Some(cursor) = cursor.filter(|&cursor| frame.area().contains(cursor)) {
        frame.set_cursor_position(cursor);
    }
}

pub(crate) struct Canvas<'a> {
    pub(crate) buffer: &'a mut Buffer,
    color: bool,
}

impl Canvas<'_> {
    /// Only the terminal's own palette is used, and never a background, so any theme stays readable.
    /// Without colour none is set at all: crossterm would turn it into a reset, which drops the cursor's reverse.
    pub(crate) fn style(&self, tone: Tone) -> Style {
        let color = match tone {
            Tone::Plain => return Style::new(),
            Tone::Strong => return Style::new().bold(),
            Tone::Muted => return Style::new().dim(),
            Tone::Good => Color::Green,
            Tone::Calm => Color::Cyan,
            Tone::Caution => Color::Yellow,
            Tone::Bad => Color::Red,
            Tone::Odd => Color::Magenta,
        };
        if self.color {
            Style::new().fg(color)
        } else {
            Style::new()
        }
    }

    pub(crate) fn styled(&self, rich: &Rich) -> Line<'static> {
        rich.runs()
            .iter()
            .map(|run| Span::styled(run.text.clone(), self.style(run.tone)))
            .collect()
    }

    /// Draws on line `y` of `area`, from its column `x`. What falls outside is dropped.
    pub(crate) fn put(&mut self, area: Rect, x: usize, y: usize, rich: &Rich) {
        let spot = self.spot(area, x, y, usize::MAX);
        if !spot.is_empty() {
            let line = self.styled(rich);
            self.buffer.set_line(spot.x, spot.y, &line, spot.width);
        }
    }

    pub(crate) fn spot(&self, area: Rect, x: usize, y: usize, width: usize) -> Rect {
        let narrow = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
        let (x, y) = (
            area.x.saturating_add(narrow(x)),
            area.y.saturating_add(narrow(y)),
        );
        Rect::new(x, y, narrow(width), 1)
            .intersection(area)
            .intersection(self.buffer.area)
    }

    pub(crate) fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Rich>) {
        lines
            .into_iter()
            .take(area.height.into())
            .enumerate()
            .for_each(|(y, line)| self.put(area, 0, y, &line));
    }

    pub(crate) fn emphasize(
        &mut self,
        area: Rect,
        (x, y): (usize, usize),
        width: usize,
        modifier: Modifier,
    ) {
        self.buffer.set_style(
            self.spot(area, x, y, width),
            Style::new()
                .add_modifier(modifier)
                .remove_modifier(Modifier::DIM),
        );
    }

    /// A selected line is one even bar, whatever colours its words had.
    pub(crate) fn select(&mut self, area: Rect, y: usize) {
        self.buffer.set_style(
            self.spot(area, 0, y, usize::MAX),
            Style::new().fg(Color::Reset).reversed().not_dim(),
        );
    }

    pub(crate) fn pane(&mut self, area: Rect, title: Rich, foot: Rich, is_active: bool) {
        let area = area.intersection(self.buffer.area);
        let room = usize::from(area.width.saturating_sub(4));
        let title = self.styled(&plain(" ").then(title.clipped(room)).then(plain(" ")));
        let foot = self.styled(&foot.clipped(room)).right_aligned();
        let border = if is_active {
            Style::new()
        } else {
            Style::new().dim()
        };
        Clear.render(area, self.buffer);
        Block::bordered()
            .border_style(border)
            .title(title)
            .title_bottom(foot)
            .render(area, self.buffer);
    }
}

fn page(app: &App, sheet: &PageView, pane: Rect, canvas: &mut Canvas) {
    let (area, bar) = (layout::padded(pane), layout::inside(pane));
    let height = usize::from(area.height);
    let mut title = strong(sheet.place.crumb(app.model(), &sheet.selection));
    if sheet.place.is_personal() && sheet.place.has_why() {
        title = title
            .and(Tone::Muted, " · as ")
            .and(Tone::Strong, sheet.selection.subject.label());
    }
    if sheet.place.has_why() {
        title = title.then(chrome::unusual_scenario(
            app.form(),
            &sheet.selection.scenario,
        ));
    }
    canvas.pane(pane, title, sheet.overflow(height), !app.why.is_focused);
    if sheet.is_empty() {
        canvas.put(area, 0, 0, &muted("Working… esc cancels."));
    }
    let mut was_selected = false;
    for (y, (_, line, is_selected)) in sheet.visible(height).enumerate() {
        canvas.put(area, 0, y, line);
        if is_selected {
            canvas.put(bar, 0, y, &plain(if was_selected { " " } else { "›" }));
            canvas.select(bar, y);
        }
        was_selected = is_selected;
    }
}

pub(crate) fn why_text(app: &App) -> Option<Why<'_>> {
    Some(Why {
        explanation: app.why.explanation.as_ref()?,
        fixes: app.why.fixes.as_deref(),
        can_try_fixes: !app.options.read_only,
        before: earlier_cell(app),
    })
}

/// What the cell under the cursor was, if it is marked.
fn earlier_cell(app: &App) -> Option<Rich> {
    let marks = app.marks.as_ref()?;
    let (Some(Topic::Row(field)), selection) = app.focus() else {
        return None;
    };
    let cell = |model: &crate::model::Model| {
        let form = model
            .forms
            .get(&selection.form)
            .filter(|form| field.is_none_or(|id| form.field(id).is_some()));
        form.map_or(Cell::None, |form| {
            explain::with_explainer(
                model,
                form,
                &selection.scenario,
                &selection.subject.as_in(model),
                |it| it.cell(GridRow::field_or_form(field)),
            )
        })
    };
    let (before, after) = (
        cell(&marks.before),
        cell(marks.after.as_ref().unwrap_or(app.model())),
    );
    let word = |cell: Cell| {
        toned(
            cell.into(),
            if cell == Cell::None {
                "no access"
            } else {
                cell.word()
            },
        )
    };
    (before != after).then(|| muted(format!("Before {}: ", marks.since)).then(word(before)))
}

fn why(app: &App, pane: Rect, canvas: &mut Canvas) {
    if pane.is_empty() {
        return;
    }
    let area = layout::padded(pane);
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let (lines, foot) = match why_text(app) {
        None => (Vec::new(), String::new()),
        Some(why) if app.why.is_focused => {
            let lines: Vec<_> = why.whole(width).into_iter().skip(app.why.top).collect();
            let below = lines.len().saturating_sub(height);
            (
                lines,
                if below > 0 {
                    format!(" ↓ {below} more ")
                } else {
                    String::new()
                },
            )
        }
        Some(why) => {
            let (lines, is_abridged) = why.fitted(width, height);
            (
                lines,
                if is_abridged {
                    " tab: in full ".to_owned()
                } else {
                    String::new()
                },
            )
        }
    };
    canvas.pane(pane, strong("Why"), muted(foot), app.why.is_focused);
    canvas.lines(area, lines);
}

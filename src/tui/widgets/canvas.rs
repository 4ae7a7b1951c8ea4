//! Putting toned text and panes into a frame's buffer. What falls outside its area is dropped.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Widget};

use super::rich::{Rich, plain};
use crate::report::{Palette, Tone};
use crate::tui::layout;

/// The border of a pane, and the words on it.
pub(crate) struct PaneBorder {
    pub(crate) title: Rich,
    /// This stands at the bottom right.
    pub(crate) foot: Rich,
    /// The pane that takes the keys has a brighter border.
    pub(crate) is_active: bool,
}

/// A frame that is being drawn. An `x` or a `y` counts from the corner of the area given with it.
pub(crate) struct Canvas<'a> {
    pub(crate) buffer: &'a mut Buffer,
    pub(crate) palette: Palette,
}

impl Canvas<'_> {
    pub(crate) fn style(&self, tone: Tone) -> Style {
        // Without colour none is set at all. crossterm would turn it into a full reset, which
        // drops the reverse of the cursor.
        match (self.color(tone), tone) {
            (Some(color), _) => Style::new().fg(color),
            (None, Tone::Strong) => Style::new().bold(),
            (None, Tone::Muted) => Style::new().dim(),
            (None, _) => Style::new(),
        }
    }

    fn color(&self, tone: Tone) -> Option<Color> {
        Some(match self.palette.color(tone)? {
            anstyle::Color::Ansi(basic) => Color::Indexed(basic as u8),
            anstyle::Color::Ansi256(fixed) => Color::Indexed(fixed.0),
            anstyle::Color::Rgb(rgb) => Color::Rgb(rgb.0, rgb.1, rgb.2),
        })
    }

    /// Draws `text` on line `y` of `area`, from its column `x`.
    pub(crate) fn put(&mut self, area: Rect, x: usize, y: usize, text: &Rich) {
        let span = self.span(area, x, y, usize::MAX);
        if !span.is_empty() {
            let line = self.styled(text);
            self.buffer.set_line(span.x, span.y, &line, span.width);
        }
    }

    /// Draws as many of `lines` as fit, from the top of `area`.
    pub(crate) fn put_lines(&mut self, area: Rect, lines: &[Rich]) {
        for (y, line) in lines.iter().take(area.height.into()).enumerate() {
            self.put(area, 0, y, line);
        }
    }

    /// The part of one line of `area` that starts at `x` and is at most `width` wide.
    pub(crate) fn span(&self, area: Rect, x: usize, y: usize, width: usize) -> Rect {
        let x = area.x.saturating_add(saturating_u16(x));
        let y = area.y.saturating_add(saturating_u16(y));
        Rect::new(x, y, saturating_u16(width), 1)
            .intersection(area)
            .intersection(self.buffer.area)
    }

    /// Adds `modifier` to what has been drawn in `span`, which is then no longer muted.
    pub(crate) fn emphasize(&mut self, span: Rect, modifier: Modifier) {
        let style = Style::new().add_modifier(modifier).not_dim();
        self.buffer.set_style(span, style);

        let muted = self.color(Tone::Muted);
        for position in span.intersection(self.buffer.area).positions() {
            let cell = &mut self.buffer[position];
            if Some(cell.fg) == muted {
                cell.fg = Color::Reset;
            }
        }
    }

    /// Turns line `y` of `area` into one even bar, whatever colours its words had.
    pub(crate) fn highlight(&mut self, area: Rect, y: usize) {
        let span = self.span(area, 0, y, usize::MAX);
        let style = Style::new().fg(Color::Reset).reversed().not_dim();
        self.buffer.set_style(span, style);
    }

    /// Shows line `y` inside `pane` as selected, with `pointer` in its margin.
    pub(crate) fn select_line(&mut self, pane: Rect, y: usize, pointer: &str) {
        let inside = layout::inside(pane);
        self.put(inside, 0, y, &plain(pointer));
        self.highlight(inside, y);
    }

    pub(crate) fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.buffer.area), self.buffer);
    }

    /// Draws an empty pane.
    pub(crate) fn pane(&mut self, area: Rect, border: PaneBorder) {
        let area = area.intersection(self.buffer.area);
        let room = usize::from(area.width.saturating_sub(4));
        let title = plain(" ").then(border.title.clipped(room)).then(plain(" "));
        let foot = border.foot.clipped(room);
        let tone = if border.is_active {
            Tone::Plain
        } else {
            Tone::Muted
        };

        self.clear(area);
        Block::bordered()
            .border_style(self.style(tone))
            .title(self.styled(&title))
            .title_bottom(self.styled(&foot).right_aligned())
            .render(area, self.buffer);
    }

    fn styled<'t>(&self, text: &'t Rich) -> Line<'t> {
        let runs = text.runs().iter();
        runs.map(|run| Span::styled(run.text.as_str(), self.style(run.tone)))
            .collect()
    }
}

fn saturating_u16(number: usize) -> u16 {
    u16::try_from(number).unwrap_or(u16::MAX)
}

//! Drawing a sketch in its pane. Only the parts in sight are painted.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::field_text::InputContent;
use super::looks::FieldLook;
use super::notes::Admission;
use super::paint::{PartPainter, SketchSymbols};
use super::place::{PartShape, PlacedPart};
use super::state::SketchScreen;
use super::widths::GUTTER;
use crate::access::{Operation, Presence, Scenario};
use crate::model::{Form, Model};
use crate::report::Tone;
use crate::support::text;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// That of ` · `.
const SEPARATOR_WIDTH: usize = 3;
/// Less than this of `view NAME` would tell nothing.
const SHORTEST_VIEW: usize = 14;

/// A sketch, with the model that it is of.
pub(crate) struct SketchPane<'a> {
    pub(crate) sketch: &'a SketchScreen,
    pub(crate) model: &'a Model,
    pub(crate) symbols: SketchSymbols,
    pub(crate) is_active: bool,
}

impl SketchPane<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas, pane: Rect) {
        let form = self.sketch.selection.form_in(self.model);
        let scenario = self.sketch.scenario(form);
        let inside = layout::inside(pane);
        let room = self.sketch.lines_for_form(inside.height);

        let foot = self.foot(room);
        let legend_room = usize::from(inside.width).saturating_sub(foot.width() + 1);
        let border = PaneBorder {
            title: self.title(form, &scenario, layout::padded(pane).width.into()),
            foot,
            is_active: self.is_active,
        };
        canvas.pane(pane, border);
        if self.sketch.obstacle().is_some() {
            self.draw_obstacle(canvas, layout::padded(pane), &scenario);
            return;
        }

        let area = Rect {
            height: room as u16,
            ..inside
        };
        for part in &self.sketch.in_sight {
            self.draw_part(canvas, area, part, form, &scenario);
        }
        self.draw_cursor(canvas, area);
        let width = usize::from(inside.width).saturating_sub(GUTTER);
        for (line, note) in self.sketch.notes(&scenario).into_iter().enumerate() {
            let note = muted("Note: ").then(note).clipped(width);
            canvas.put(inside, GUTTER, room + line, &note);
        }
        if pane.height > 1 {
            canvas.put(
                pane,
                1,
                usize::from(pane.height - 1),
                &self.legend(legend_room),
            );
        }
    }

    /// As in `Order · view Desk · as clerk · request 1`. The view is named only where there are
    /// others, and in a narrow pane it gives way first.
    fn title(&self, form: &Form, scenario: &Scenario, room: usize) -> Rich {
        let mut asked = muted("as ")
            .and(Tone::Strong, self.sketch.selection.subject.label())
            .and(Tone::Muted, " · ");
        match &scenario.request {
            Some(request) => asked.push(Tone::Caution, format!("request {}", request.id)),
            None if scenario.operation == Operation::Submit => {
                asked.push(Tone::Caution, "new request");
            }
            None if self.sketch.admission == Admission::SomeRequests => {
                asked.push(Tone::Caution, "a request they can see")
            }
            None => asked.push(Tone::Plain, "any request"),
        }

        let spare = room.saturating_sub(asked.width() + SEPARATOR_WIDTH);
        let mut title = strong(&form.name).clipped(spare);
        let view_room = spare.saturating_sub(title.width() + SEPARATOR_WIDTH);
        if form.views.len() > 1
            && let Some(name) = form.views.get(scenario.view.0)
        {
            let view = muted(format!("view {name}"));
            if view.width().min(SHORTEST_VIEW) <= view_room {
                title.push(Tone::Muted, " · ");
                title.append(view.clipped(view_room));
            }
        }
        if title.width() > 0 {
            title.push(Tone::Muted, " · ");
        }
        title.then(asked)
    }

    /// Counts the fields that the subject lacks, and says where there is more to scroll to.
    fn foot(&self, room: usize) -> Rich {
        let mut foot = Rich::default();
        if self.sketch.obstacle().is_some() {
            return foot;
        }
        let absent = self.sketch.lacking_count.unwrap_or(0);
        if absent > 0 {
            foot.push(
                Tone::Plain,
                format!(" {} not shown ", text::count(absent, "field")),
            );
        }
        let has_more_above = self.sketch.top > 0;
        let has_more_below = self.sketch.top + room < self.sketch.drawn_height;
        if absent == 0 && (has_more_above || has_more_below) {
            foot.push(Tone::Plain, " ");
        }
        if has_more_above {
            foot.push(Tone::Strong, "↑");
        }
        if has_more_below {
            foot.push(Tone::Strong, "↓");
        }
        if has_more_above || has_more_below {
            foot.push(Tone::Plain, " ");
        }
        foot
    }

    /// As many of the symbols as fit. The marks of missing fields come first where any is drawn.
    fn legend(&self, room: usize) -> Rich {
        let mut entries = Vec::new();
        if self.draws(Presence::Missing) {
            entries.push(toned(Tone::Bad, self.symbols.missing).and(Tone::Muted, " missing"));
        }
        if self.draws(Presence::Later) {
            entries.push(toned(Tone::Calm, "+").and(Tone::Muted, " later"));
        }
        entries.push(toned(Tone::Good, "[ ]").and(Tone::Muted, " can type"));
        entries.push(muted(self.symbols.read_only.repeat(3) + " read-only"));
        entries.push(toned(Tone::Caution, "?").and(Tone::Muted, " may"));
        let mut parts = self.sketch.in_sight.iter();
        if parts.any(|part| {
            self.sketch.outline.fields[part.index]
                .label
                .starts_with('{')
        }) {
            entries.push(muted("{ } no label"));
        }

        let mut legend = Rich::default();
        for entry in entries {
            if legend.width() + entry.width() + 2 > room {
                break;
            }
            legend.append(plain(" ").then(entry).then(plain(" ")));
        }
        legend
    }

    fn draws(&self, presence: Presence) -> bool {
        let parts = self.sketch.in_sight.iter();
        let mut looks = parts.filter_map(|part| self.sketch.looks.get(part.index));
        looks.any(|look| look.presence == presence)
    }

    fn draw_obstacle(&self, canvas: &mut Canvas, area: Rect, scenario: &Scenario) {
        let width = usize::from(area.width);
        let mut advice = String::from("m draws what is missing.");
        if self.sketch.admission == Admission::NoRequest {
            advice.push_str(" n shows the form for a new request.");
        }
        let mut lines = Vec::new();
        for note in self.sketch.notes(scenario) {
            lines.extend(note.wrapped(width));
        }
        lines.extend(muted(advice).wrapped(width));

        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        for (y, line) in lines.iter().enumerate() {
            canvas.put(area, width.saturating_sub(line.width()) / 2, top + y, line);
        }
    }

    fn draw_part(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        part: &PlacedPart,
        form: &Form,
        scenario: &Scenario,
    ) {
        let top = self.sketch.top;
        let in_sight = part.y.max(top)..(part.y + part.height).min(top + usize::from(area.height));
        let Some(look) = self.sketch.looks.get(part.index) else {
            return;
        };

        let field = &self.sketch.outline.fields[part.index];
        let content = match form.field(field.id) {
            Some(field) => InputContent::of(field, scenario.view, scenario.request.as_ref()),
            None => InputContent::default(),
        };
        let painter = PartPainter {
            part,
            field,
            look,
            content,
            symbols: self.symbols,
        };
        for y in in_sight {
            canvas.put(area, part.x, y - top, &painter.line(y - part.y));
        }
    }

    /// Whether a pointer in the first column of `part` would touch the button or box before it.
    fn follows_closely(&self, part: &PlacedPart) -> bool {
        self.sketch.in_sight.iter().any(|other| {
            matches!(other.shape, PartShape::Button | PartShape::Input(_))
                && other.y == part.y
                && other.x + other.width == part.x
        })
    }

    /// A pointer in the gutter, and the label as one even bar.
    fn draw_cursor(&self, canvas: &mut Canvas, area: Rect) {
        let Some(part) = self.sketch.cursor_part() else {
            return;
        };
        let Some(y) = part.y.checked_sub(self.sketch.top) else {
            return;
        };
        let label_width = self.sketch.outline.fields[part.index].label_width;
        let room = part.width.saturating_sub(GUTTER);
        let width = match part.shape {
            PartShape::Input(column_width) => label_width.min(column_width),
            PartShape::Button => room,
            PartShape::ClosedTab => label_width.min(room.saturating_sub(1)),
            _ => label_width.min(room),
        };

        let look = self.sketch.looks.get(part.index);
        let is_marked = look.is_some_and(FieldLook::is_marked);
        let is_open_tab = part.shape == PartShape::OpenTab;
        let steps_in = is_open_tab || (!is_marked && self.follows_closely(part));
        canvas.put(area, part.x + usize::from(steps_in), y, &strong("›"));

        let label_x = part.x + GUTTER + usize::from(is_open_tab && is_marked);
        let bar = canvas.span(area, label_x, y, width);
        let style = Style::new().fg(Color::Reset).reversed().not_dim();
        canvas.buffer.set_style(bar, style);
    }
}

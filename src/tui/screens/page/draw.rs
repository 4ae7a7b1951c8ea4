//! Drawing a page.

use ratatui::layout::Rect;

use super::view::PageView;
use crate::access::Scenario;
use crate::model::Model;
use crate::report::Tone;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, strong};
use crate::tui::widgets::scenario;

/// A page, with the model that names what it is about.
pub(crate) struct PagePane<'a> {
    pub(crate) page: &'a PageView,
    pub(crate) model: &'a Model,
    pub(crate) is_active: bool,
}

impl PagePane<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas, pane: Rect) {
        let area = layout::padded(pane);
        let height = usize::from(area.height);
        let border = PaneBorder {
            title: self.title(),
            foot: self.hidden_lines(height),
            is_active: self.is_active,
        };
        canvas.pane(pane, border);
        if self.page.is_waiting() {
            canvas.put(area, 0, 0, &muted("Working… esc cancels."));
        }

        // Only the first line of the selected row gets the pointer.
        let mut pointer = "›";
        for (y, line) in self.page.visible_lines(height).into_iter().enumerate() {
            canvas.put(area, 0, y, &line.text);
            if self.page.is_selected(line) {
                canvas.select_line(pane, y, pointer);
                pointer = " ";
            }
        }
    }

    fn title(&self) -> Rich {
        let PageView {
            kind, selection, ..
        } = self.page;
        let mut title = strong(kind.title(self.model, selection));
        if !kind.has_why() {
            return title;
        }

        if kind.is_personal() {
            title.push(Tone::Muted, " · as ");
            title.push(Tone::Strong, selection.subject.label());
        }
        // The usual question, about any existing request, goes without saying.
        let form = selection.form_in(self.model);
        let asked = selection.scenario(form);
        if asked != Scenario::default() {
            title.push(Tone::Muted, " · ");
            title.append(scenario::describe(&asked, form));
        }
        title
    }

    /// Counts the lines that are out of sight.
    fn hidden_lines(&self, height: usize) -> Rich {
        let above = self.page.lines_above();
        let below = self.page.lines_below(height);

        let mut words = Rich::default();
        if above > 0 {
            words.push(Tone::Muted, format!(" ↑ {above} more "));
        }
        if below > 0 {
            words.push(Tone::Muted, format!(" ↓ {below} more "));
        }
        words
    }
}

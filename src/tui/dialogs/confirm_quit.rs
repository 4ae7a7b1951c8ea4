//! The question before quitting with unsaved edits.

use ratatui::layout::Rect;

use crate::report::Tone;
use crate::session::undo::EditHistory;
use crate::support::text;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, strong, toned};

const MOST_STEPS_LISTED: usize = 8;

pub(super) fn draw(canvas: &mut Canvas, screen: Rect, history: &EditHistory) {
    let unsaved: Vec<_> = history.pending().map(|held| &held.step).collect();
    let mut lines = Vec::new();
    for step in unsaved.iter().take(MOST_STEPS_LISTED) {
        let line = muted("· ").and(Tone::Plain, &step.description);
        lines.push(line.clipped(layout::dialog_text_width(screen)));
    }
    lines.push(Rich::default());
    lines.push(
        toned(Tone::Calm, "s")
            .and(Tone::Plain, " save and quit   ")
            .and(Tone::Calm, "d")
            .and(Tone::Plain, " discard and quit   ")
            .and(Tone::Calm, "esc")
            .and(Tone::Plain, " stay"),
    );

    let edits = text::count(unsaved.len(), "unsaved edit");
    let border = PaneBorder {
        title: strong(format!("Quit with {edits}?")),
        foot: Rich::default(),
        is_active: true,
    };
    let pane = layout::dialog(screen, lines.len());
    canvas.pane(pane, border);
    canvas.put_lines(layout::padded(pane), &lines);
}

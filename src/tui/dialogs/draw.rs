//! Pickers, prompts and the question about quitting.

use ratatui::layout::{Position, Rect};
use tui_input::Input;

use crate::report::Tone;
use crate::support::text;
use crate::tui::app::{App, Dialog};
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::prompt::Prompt;
use crate::tui::draw::Canvas;
use crate::tui::layout;
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// Returns where the text cursor goes.
pub(crate) fn draw(app: &App, dialog: &Dialog, canvas: &mut Canvas) -> Option<Position> {
    let width = layout::dialog_text_width(app.area);
    match dialog {
        Dialog::Picker(open) => Some(picker(open, layout::dialog(app.area, open.lines()), canvas)),
        Dialog::Prompt(open) => Some(prompt(open, app.area, width, canvas)),
        Dialog::ConfirmQuit => {
            let steps = app.history.steps();
            let mut lines: Vec<_> = steps
                .iter()
                .take(8)
                .map(|step| {
                    muted("· ")
                        .and(Tone::Plain, &step.description)
                        .clipped(width)
                })
                .collect();
            let choice = |key, deed| toned(Tone::Calm, key).and(Tone::Plain, deed);
            lines.extend([
                Rich::default(),
                choice("s", " save and quit   ")
                    .then(choice("d", " discard and quit   "))
                    .then(choice("esc", " stay")),
            ]);
            let pane = layout::dialog(app.area, lines.len());
            canvas.pane(
                pane,
                strong(format!(
                    "Quit with {}?",
                    text::count(steps.len(), "unsaved edit")
                )),
                Rich::default(),
                true,
            );
            canvas.lines(layout::padded(pane), lines);
            None
        }
    }
}

/// Draws `lead` and the part of `input` that holds its cursor.
fn input_line(area: Rect, y: usize, lead: Rich, input: &Input, canvas: &mut Canvas) -> Position {
    let scroll = input.visual_scroll(usize::from(area.width).saturating_sub(lead.width() + 1));
    let x = lead.width() + input.visual_cursor().saturating_sub(scroll);
    canvas.put(
        area,
        0,
        y,
        &lead.and(
            Tone::Plain,
            &input.value()[text::prefix(input.value(), scroll).len()..],
        ),
    );
    canvas.spot(area, x, y, 1).as_position()
}

fn picker(picker: &Picker, pane: Rect, canvas: &mut Canvas) -> Position {
    let (area, bar) = (layout::padded(pane), layout::inside(pane));
    let count = format!(
        " {} of {} ",
        text::number(picker.matches.total),
        text::number(picker.searchable.items.len())
    );
    canvas.pane(pane, strong(&picker.title), muted(count), true);
    if picker.matches.best.is_empty() {
        canvas.put(area, 0, 1, &muted("Nothing matches."));
    }
    let (query, width) = (picker.query(), usize::from(area.width));
    let shown = picker
        .matches
        .best
        .iter()
        .enumerate()
        .skip(picker.top)
        .take(area.height.saturating_sub(1).into());
    for ((position, &item), y) in shown.zip(1..) {
        let item = picker.searchable.items.item(item);
        let label = text::safe(&item.label);
        let detail = muted(&item.detail)
            .clipped(width.saturating_sub(text::width(&label) + 2).max(width / 3));
        let room = width.saturating_sub(detail.width() + 1);
        canvas.put(
            area,
            0,
            y,
            &plain(&label)
                .fitted(room)
                .and(Tone::Plain, " ")
                .then(detail),
        );
        if position == picker.cursor {
            canvas.put(bar, 0, y, &plain("›"));
            canvas.select(bar, y);
        }
        let matched = query.highlights(&label);
        for (_, (at, c)) in label
            .char_indices()
            .enumerate()
            .filter(|(position, _)| matched.contains(position))
        {
            let (x, letter) = (
                text::width(&label[..at]),
                text::width(&label[at..at + c.len_utf8()]),
            );
            let spot = canvas.spot(area, x, y, if x + letter < room { letter } else { 0 });
            let color = if position == picker.cursor {
                Tone::Plain
            } else {
                Tone::Calm
            };
            canvas
                .buffer
                .set_style(spot, canvas.style(color).bold().underlined());
        }
    }
    input_line(area, 0, toned(Tone::Calm, "> "), &picker.input, canvas)
}

fn prompt(prompt: &Prompt, screen: Rect, width: usize, canvas: &mut Canvas) -> Position {
    let complaint = prompt
        .complaint
        .iter()
        .flat_map(|complaint| toned(Tone::Bad, complaint).wrapped(width));
    let below: Vec<_> = complaint
        .chain(muted(&prompt.advice).wrapped(width))
        .collect();
    let pane = layout::dialog(screen, prompt.lines.len() + 1 + below.len());
    canvas.pane(pane, strong(&prompt.title), Rich::default(), true);
    let area = layout::padded(pane);
    let first = (prompt.current + 1).saturating_sub(area.height.into());
    below
        .iter()
        .zip(prompt.lines.len() + 1 - first..)
        .for_each(|(line, y)| canvas.put(area, 0, y, line));
    let labels = prompt
        .lines
        .iter()
        .map(|(label, _)| text::width(label))
        .max()
        .unwrap_or(0)
        .min(width / 2);
    let mut cursor = area.as_position();
    for (position, (label, input)) in prompt.lines.iter().enumerate().skip(first) {
        let lead = plain(label)
            .fitted(labels)
            .and(Tone::Calm, if labels > 0 { " > " } else { "> " });
        let at = input_line(area, position - first, lead, input, canvas);
        cursor = if position == prompt.current {
            at
        } else {
            cursor
        };
    }
    cursor
}

//! One line of text that is being typed: its keys, and how it is drawn.

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use tui_input::{Input, InputRequest};

use crate::report::Tone;
use crate::support::text;
use crate::tui::keys::KeyPress;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::rich::Rich;

/// Edits `input` as a shell would. Returns whether its text changed.
pub(super) fn press(input: &mut Input, key: KeyPress) -> bool {
    use KeyPress::{Control, Plain};

    let request = match key {
        Plain(KeyCode::Char(typed)) if !text::is_unsafe(typed) => InputRequest::InsertChar(typed),
        Plain(KeyCode::Backspace) | Control('h') => InputRequest::DeletePrevChar,
        Plain(KeyCode::Delete) | Control('d') => InputRequest::DeleteNextChar,
        Plain(KeyCode::Left) | Control('b') => InputRequest::GoToPrevChar,
        Plain(KeyCode::Right) | Control('f') => InputRequest::GoToNextChar,
        Plain(KeyCode::Home) | Control('a') => InputRequest::GoToStart,
        Plain(KeyCode::End) | Control('e') => InputRequest::GoToEnd,
        Control('w') => InputRequest::DeletePrevWord,
        Control('u') => InputRequest::DeleteLine,
        Control('k') => InputRequest::DeleteTillEnd,
        _ => return false,
    };
    input.handle(request).is_some_and(|changed| changed.value)
}

/// Draws `lead` and the part of `input` that holds its cursor, on line `y` of `area`. Returns where
/// that cursor is.
pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    y: usize,
    lead: Rich,
    input: &Input,
) -> Position {
    let room = usize::from(area.width).saturating_sub(lead.width() + 1);
    let scroll = input.visual_scroll(room);
    let cursor_x = lead.width() + input.visual_cursor().saturating_sub(scroll);

    let hidden = text::prefix(input.value(), scroll);
    let shown = &input.value()[hidden.len()..];
    canvas.put(area, 0, y, &lead.and(Tone::Plain, shown));
    canvas.span(area, cursor_x, y, 1).as_position()
}

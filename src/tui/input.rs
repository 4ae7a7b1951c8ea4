//! The terminal's events, reduced to those that the explorer reacts to.

use crossterm::event::{
    Event, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::action::Motion;
use super::keys::KeyPress;

/// Something that the user did.
pub(crate) enum UserInput {
    Key(KeyPress),
    /// A key that means nothing anywhere. Like any other, it clears the message.
    OtherKey,
    Paste(String),
    Click(Position),
    /// One notch of the wheel, with the pointer at this position.
    Wheel(Position, Motion),
    Resize(Rect),
}

impl UserInput {
    pub(crate) fn of(event: Event) -> Option<Self> {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => None,
            Event::Key(key) => Some(KeyPress::of(key).map_or(Self::OtherKey, Self::Key)),
            Event::Paste(text) => Some(Self::Paste(text)),
            Event::Mouse(mouse) => Self::of_mouse(mouse),
            Event::Resize(width, height) => Some(Self::Resize(Rect::new(0, 0, width, height))),
            Event::FocusGained | Event::FocusLost => None,
        }
    }

    pub(crate) fn dismisses_message(&self) -> bool {
        matches!(self, Self::Key(_) | Self::OtherKey | Self::Click(_))
    }

    fn of_mouse(event: MouseEvent) -> Option<Self> {
        let at = Position::new(event.column, event.row);
        let has_shift = event.modifiers.contains(KeyModifiers::SHIFT);
        let motion = match event.kind {
            MouseEventKind::Down(MouseButton::Left) => return Some(Self::Click(at)),
            MouseEventKind::ScrollUp if has_shift => Motion::Left,
            MouseEventKind::ScrollDown if has_shift => Motion::Right,
            MouseEventKind::ScrollUp => Motion::Up,
            MouseEventKind::ScrollDown => Motion::Down,
            MouseEventKind::ScrollLeft => Motion::Left,
            MouseEventKind::ScrollRight => Motion::Right,
            _ => return None,
        };
        Some(Self::Wheel(at, motion))
    }
}

/// How far one notch of the wheel moves the cursor of a pane.
pub(crate) fn steps_per_notch(motion: Motion) -> usize {
    if motion.is_sideways() { 1 } else { 3 }
}

/// Moving the mouse changes nothing, so it need not wake the explorer or draw a frame.
pub(crate) fn is_noise(event: &Event) -> bool {
    let Event::Mouse(mouse) = event else {
        return false;
    };
    matches!(
        mouse.kind,
        MouseEventKind::Moved | MouseEventKind::Drag(_) | MouseEventKind::Up(_)
    )
}

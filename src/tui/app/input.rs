//! From keys and the mouse to actions.

use crossterm::event::{
    Event, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::{App, Screen, form_of};
use crate::tui::action::{Action, Motion};
use crate::tui::keys::KeyPress;
use crate::tui::layout;

const LINES_PER_WHEEL_STEP: usize = 3;

impl App {
    pub(super) fn input(&mut self, event: Event) {
        match event {
            Event::Key(event) if event.kind != KeyEventKind::Release => {
                self.message = None;
                match KeyPress::of(event) {
                    Some(key) if !self.dialogs.is_empty() => self.dialog_key(key),
                    key => key
                        .and_then(KeyPress::action)
                        .into_iter()
                        .for_each(|action| self.act(action)),
                }
            }
            // Pasted text is only ever typed into a dialog, never taken as commands.
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(event) => self.mouse(event),
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
            _ => {}
        }
    }

    fn mouse(&mut self, event: MouseEvent) {
        let at = Position::new(event.column, event.row);
        let is_sideways = event.modifiers.contains(KeyModifiers::SHIFT);
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::ScrollUp if !is_sideways => {
                self.wheel(at, Motion::Up, LINES_PER_WHEEL_STEP)
            }
            MouseEventKind::ScrollDown if !is_sideways => {
                self.wheel(at, Motion::Down, LINES_PER_WHEEL_STEP)
            }
            MouseEventKind::ScrollUp | MouseEventKind::ScrollLeft => {
                self.wheel(at, Motion::Left, 1)
            }
            MouseEventKind::ScrollDown | MouseEventKind::ScrollRight => {
                self.wheel(at, Motion::Right, 1)
            }
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, motion: Motion, steps: usize) {
        if !self.dialogs.is_empty() {
            return self.dialog_wheel(motion);
        }
        self.why.is_focused = self.areas().why.contains(at);
        (0..steps).for_each(|_| self.act(Action::Move(motion)));
    }

    fn click(&mut self, at: Position) {
        self.message = None;
        if !self.dialogs.is_empty() {
            return self.dialog_click(at);
        }
        let (areas, model) = (self.areas(), self.model().clone());
        let area = layout::inside(areas.main);
        self.why.is_focused = areas.why.contains(at);
        if !area.contains(at) {
            return;
        }
        let again = match self.screen_mut() {
            Screen::Page(sheet) => sheet
                .click(usize::from(at.y - area.y), area.height.into())
                .then_some(Action::Deeper),
            Screen::Grid(grid) => {
                let was = (grid.row, grid.column);
                let is_cell = grid.click(at, form_of(&model, &grid.selection), area);
                let is_on_container = !is_cell
                    && at.y > area.y
                    && !grid.transposed
                    && grid.rows[grid.row].folded.is_some();
                let opens = is_cell && was == (grid.row, grid.column);
                opens
                    .then_some(Action::Deeper)
                    .or(is_on_container.then_some(Action::Fold))
            }
        };
        again.into_iter().for_each(|action| self.act(action));
    }
}

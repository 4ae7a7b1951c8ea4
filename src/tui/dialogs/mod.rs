//! What opens over the panes and takes the keys.
//!
//! - [`picker`]: a list to choose from by typing, filled with [`items`] by one of the [`menus`]
//! - [`choice`]: what choosing an item asks for
//! - [`prompt`]: lines to type in, such as those of a [`typed_request`]
//! - [`confirm_quit`]: the question about unsaved edits

pub(crate) mod choice;
mod confirm_quit;
pub(crate) mod items;
pub(crate) mod menus;
mod picker;
pub(crate) mod prompt;
mod text_input;
pub(crate) mod typed_request;

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};

use self::choice::{Choice, MenuKind};
use self::items::PickerMatches;
use self::menus::find::Finder;
use self::picker::{Picker, PickerOrigin};
use self::prompt::Prompt;
use super::action::{Action, Motion};
use super::input::UserInput;
use super::jobs::{Jobs, Task};
use super::keys::KeyPress;
use super::navigator::Navigator;
use super::widgets::canvas::Canvas;
use super::widgets::footer::{FooterHints, KeyHint};
use crate::model::Name;
use crate::session::Session;
use crate::session::undo::EditHistory;
use crate::source::Loaded;

/// No more characters of a paste are typed than this.
const LONGEST_PASTE: usize = 1_000;

/// One dialog.
enum Dialog {
    Picker(Picker),
    Prompt(Prompt),
    ConfirmQuit,
}

/// What a key or a click in a dialog comes to.
pub(crate) enum DialogOutcome {
    /// Nothing that concerns anyone but the dialog.
    Pending,
    /// The dialog was closed without an answer.
    Dismissed,
    Chosen(Choice),
    Answered(Prompt),
    SaveAndQuit,
    DiscardAndQuit,
}

/// The open dialogs. A menu that leads to another stays open under it, for esc.
#[derive(Default)]
pub(crate) struct Dialogs {
    /// Only the last is shown.
    stack: Vec<Dialog>,
    /// This is kept from one find to the next, since its index takes a while to build.
    finder: Option<Finder>,
}

impl Dialogs {
    pub(crate) fn is_open(&self) -> bool {
        !self.stack.is_empty()
    }

    #[cfg(test)]
    pub(crate) fn open_prompt(&self) -> Option<&Prompt> {
        match self.stack.last()? {
            Dialog::Prompt(prompt) => Some(prompt),
            Dialog::Picker(_) | Dialog::ConfirmQuit => None,
        }
    }

    pub(crate) fn pick(&mut self, picker: Picker) {
        self.stack.push(Dialog::Picker(picker));
    }

    pub(crate) fn ask(&mut self, prompt: Prompt) {
        self.stack.push(Dialog::Prompt(prompt));
    }

    pub(crate) fn confirm_quit(&mut self) {
        self.stack.push(Dialog::ConfirmQuit);
    }

    /// Opens find. Among equal matches, the fields of `open_form` win.
    pub(crate) fn open_find(&mut self, loaded: &Arc<Loaded>, open_form: &Name, jobs: &mut Jobs) {
        let finder = self.finder.get_or_insert_with(|| Finder::new(loaded));
        let mut picker = finder.picker(open_form);
        picker.search(jobs);
        self.pick(picker);
    }

    /// Fills the open menus and find from the sources as they are now. A menu whose topic is gone
    /// closes, with all that was opened from it.
    pub(crate) fn follow_reload(
        &mut self,
        session: &Session,
        navigator: &Navigator,
        jobs: &mut Jobs,
    ) {
        self.finder = None;
        jobs.cancel(Task::Search);

        let count = self.stack.len();
        for position in 0..count {
            let Dialog::Picker(picker) = &mut self.stack[position] else {
                continue;
            };
            let fresh = match &picker.origin {
                PickerOrigin::Fixed => continue,
                PickerOrigin::Find => {
                    let finder = self.finder.insert(Finder::new(session.loaded()));
                    Some(finder.picker(&navigator.selection().form))
                }
                // If the cursor's row is gone, the menu must not turn to the next one unnoticed.
                PickerOrigin::Menu(kind @ MenuKind::EditAtCursor) => {
                    menus::build(kind, session, navigator).filter(|menu| menu.title == picker.title)
                }
                PickerOrigin::Menu(kind) => menus::build(kind, session, navigator),
            };
            let Some(fresh) = fresh else {
                self.stack.truncate(position);
                return;
            };

            picker.replace_items(fresh);
            // The result of a job goes to the dialog on top.
            if position + 1 == count {
                picker.search(jobs);
            } else {
                picker.search_at_once();
            }
        }
    }

    /// `screen` is the whole terminal.
    pub(crate) fn handle(
        &mut self,
        input: UserInput,
        screen: Rect,
        jobs: &mut Jobs,
    ) -> DialogOutcome {
        match input {
            UserInput::Key(key) => return self.press(key, jobs),
            UserInput::Click(at) => return self.click(at, screen, jobs),
            UserInput::Paste(text) => self.paste(&text, jobs),
            UserInput::Wheel(_, motion) => self.scroll(motion),
            UserInput::OtherKey | UserInput::Resize(_) => {}
        }
        DialogOutcome::Pending
    }

    /// Takes the result of a search. An Enter that was pressed meanwhile counts now.
    pub(crate) fn show_matches(&mut self, matches: PickerMatches, jobs: &Jobs) -> DialogOutcome {
        let Some(Dialog::Picker(picker)) = self.stack.last_mut() else {
            return DialogOutcome::Pending;
        };
        picker.show_matches(matches);
        if picker.is_waiting_to_choose() {
            return self.choose(jobs);
        }
        DialogOutcome::Pending
    }

    pub(crate) fn fit(&mut self, screen: Rect) {
        if let Some(Dialog::Picker(picker)) = self.stack.last_mut() {
            picker.keep_cursor_visible(screen);
        }
    }

    /// The keys of the dialog that is open, if one is.
    pub(crate) fn hints(&self) -> Option<FooterHints> {
        let keys: &[_] = match self.stack.last()? {
            Dialog::Picker(_) => &[
                ("type", "to narrow"),
                ("↑↓", "move"),
                ("enter", "choose"),
                ("esc", "back"),
            ],
            Dialog::Prompt(prompt) if prompt.is_on_last_line() => {
                &[("enter", "accept"), ("ctrl-u", "clear"), ("esc", "back")]
            }
            Dialog::Prompt(_) => &[("enter", "next line"), ("esc", "back")],
            Dialog::ConfirmQuit => &[
                ("s", "save and quit"),
                ("d", "discard and quit"),
                ("esc", "stay"),
            ],
        };
        let hints = keys.iter().map(|&(key, label)| KeyHint::new(key, label));
        Some(FooterHints {
            ranked: hints.collect(),
            pinned: Vec::new(),
        })
    }

    /// Draws the dialog that is open, if one is. Returns where the text cursor goes.
    pub(crate) fn draw(
        &self,
        canvas: &mut Canvas,
        screen: Rect,
        history: &EditHistory,
    ) -> Option<Position> {
        match self.stack.last()? {
            Dialog::Picker(picker) => Some(picker.draw(canvas, screen)),
            Dialog::Prompt(prompt) => Some(prompt.draw(canvas, screen)),
            Dialog::ConfirmQuit => {
                confirm_quit::draw(canvas, screen, history);
                None
            }
        }
    }

    fn press(&mut self, key: KeyPress, jobs: &mut Jobs) -> DialogOutcome {
        let Some(dialog) = self.stack.last_mut() else {
            return DialogOutcome::Pending;
        };
        match (dialog, key) {
            (_, KeyPress::Control('z')) => DialogOutcome::Chosen(Choice::Run(Action::Suspend)),
            (_, KeyPress::Plain(KeyCode::Esc)) => self.dismiss(jobs),
            (Dialog::ConfirmQuit, _) => self.answer_quit(key, jobs),
            (_, KeyPress::Control('c')) => {
                self.stack.clear();
                DialogOutcome::Chosen(Choice::Run(Action::Quit))
            }
            (Dialog::Picker(_), KeyPress::Plain(KeyCode::Enter)) => self.choose(jobs),
            (Dialog::Picker(picker), _) => {
                picker.press(key, jobs);
                DialogOutcome::Pending
            }
            (Dialog::Prompt(prompt), KeyPress::Plain(KeyCode::Enter)) if prompt.is_complete() => {
                let answered = prompt.clone();
                self.stack.clear();
                DialogOutcome::Answered(answered)
            }
            (Dialog::Prompt(prompt), _) => {
                prompt.press(key);
                DialogOutcome::Pending
            }
        }
    }

    fn answer_quit(&mut self, key: KeyPress, jobs: &mut Jobs) -> DialogOutcome {
        match key {
            KeyPress::Plain(KeyCode::Char('d' | 'y')) | KeyPress::Control('c') => {
                DialogOutcome::DiscardAndQuit
            }
            KeyPress::Plain(KeyCode::Char('s')) => {
                self.stack.clear();
                DialogOutcome::SaveAndQuit
            }
            KeyPress::Plain(KeyCode::Char('n')) => self.dismiss(jobs),
            _ => DialogOutcome::Pending,
        }
    }

    /// Pasted text is only ever typed. It cannot answer the question about quitting.
    fn paste(&mut self, text: &str, jobs: &mut Jobs) {
        let text = text.trim_end_matches(['\r', '\n']);
        let characters = text.chars().take(LONGEST_PASTE);
        match self.stack.last_mut() {
            Some(Dialog::Picker(picker)) => picker.paste(characters, jobs),
            Some(Dialog::Prompt(prompt)) => {
                for character in characters {
                    prompt.press(KeyPress::Plain(KeyCode::Char(character)));
                }
            }
            Some(Dialog::ConfirmQuit) | None => {}
        }
    }

    fn scroll(&mut self, motion: Motion) {
        if let Some(Dialog::Picker(picker)) = self.stack.last_mut() {
            picker.move_cursor(motion);
        }
    }

    /// A click on an item chooses it, and one outside a picker closes that.
    fn click(&mut self, at: Position, screen: Rect, jobs: &mut Jobs) -> DialogOutcome {
        let Some(Dialog::Picker(picker)) = self.stack.last_mut() else {
            return DialogOutcome::Pending;
        };
        if picker.select_at(at, screen) {
            self.choose(jobs)
        } else if picker.pane(screen).contains(at) {
            DialogOutcome::Pending
        } else {
            self.dismiss(jobs)
        }
    }

    fn choose(&mut self, jobs: &Jobs) -> DialogOutcome {
        if let Some(Dialog::Picker(picker)) = self.stack.last_mut()
            && let Some(choice) = picker.choose(jobs)
        {
            if !choice.opens_dialog() {
                self.stack.clear();
            }
            return DialogOutcome::Chosen(choice);
        }
        DialogOutcome::Pending
    }

    fn dismiss(&mut self, jobs: &mut Jobs) -> DialogOutcome {
        self.stack.pop();
        jobs.cancel(Task::Search);
        DialogOutcome::Dismissed
    }
}

//! A dialog with one or more lines to type in.

use crossterm::event::KeyCode;
use tui_input::{Input, InputRequest};

use super::menus::Export;
use crate::model::{FieldId, Name};
use crate::tui::keys::KeyPress;

#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    SubjectFilter,
    FieldFilter,
    /// The fields that the lines give values for.
    Request(Vec<FieldId>),
    CustomState(Name),
    SaveAs,
    /// With the path that the user has agreed to replace.
    Export(Export, Option<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Prompt {
    pub(crate) purpose: Purpose,
    pub(crate) title: String,
    pub(crate) advice: String,
    pub(crate) lines: Vec<(String, Input)>,
    pub(crate) current: usize,
    pub(crate) complaint: Option<String>,
    /// The text is only a suggestion, which the first typed character replaces.
    pub(crate) is_suggestion: bool,
}

impl Prompt {
    pub(crate) fn new(
        purpose: Purpose,
        title: &str,
        advice: &str,
        lines: impl IntoIterator<Item = (String, String)>,
    ) -> Self {
        let lines = lines
            .into_iter()
            .map(|(label, value)| (label, Input::new(value)))
            .collect();
        Self {
            purpose,
            title: title.to_owned(),
            advice: advice.to_owned(),
            lines,
            current: 0,
            complaint: None,
            is_suggestion: false,
        }
    }

    pub(crate) fn single(purpose: Purpose, title: &str, advice: &str, suggestion: &str) -> Self {
        Self {
            is_suggestion: !suggestion.is_empty(),
            ..Self::new(
                purpose,
                title,
                advice,
                [(String::new(), suggestion.to_owned())],
            )
        }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|(_, input)| input.value().trim())
    }

    /// Says whether the key accepts the dialog: Enter does so on the last line.
    pub(crate) fn press(&mut self, key: KeyPress) -> bool {
        let last = self.lines.len() - 1;
        match key {
            KeyPress::Plain(KeyCode::Enter) if self.current == last => return true,
            KeyPress::Plain(KeyCode::Enter | KeyCode::Down | KeyCode::Tab) => {
                self.current = (self.current + 1) % (last + 1)
            }
            KeyPress::Plain(KeyCode::Up | KeyCode::BackTab) => {
                self.current = (self.current + last) % (last + 1)
            }
            _ => {
                let input = &mut self.lines[self.current].1;
                if std::mem::take(&mut self.is_suggestion)
                    && matches!(key, KeyPress::Plain(KeyCode::Char(_)))
                {
                    input.reset();
                }
                type_into(input, key);
            }
        }
        false
    }
}

/// Says whether the text changed.
pub(crate) fn type_into(input: &mut Input, key: KeyPress) -> bool {
    let request = match key {
        KeyPress::Plain(KeyCode::Char(c)) if !crate::support::text::is_unsafe(c) => {
            InputRequest::InsertChar(c)
        }
        KeyPress::Plain(KeyCode::Backspace) | KeyPress::Control('h') => {
            InputRequest::DeletePrevChar
        }
        KeyPress::Plain(KeyCode::Delete) | KeyPress::Control('d') => InputRequest::DeleteNextChar,
        KeyPress::Plain(KeyCode::Left) | KeyPress::Control('b') => InputRequest::GoToPrevChar,
        KeyPress::Plain(KeyCode::Right) | KeyPress::Control('f') => InputRequest::GoToNextChar,
        KeyPress::Plain(KeyCode::Home) | KeyPress::Control('a') => InputRequest::GoToStart,
        KeyPress::Plain(KeyCode::End) | KeyPress::Control('e') => InputRequest::GoToEnd,
        KeyPress::Control('w') => InputRequest::DeletePrevWord,
        KeyPress::Control('u') => InputRequest::DeleteLine,
        KeyPress::Control('k') => InputRequest::DeleteTillEnd,
        _ => return false,
    };
    input.handle(request).is_some_and(|changed| changed.value)
}

//! A dialog with one or more lines to type in.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use tui_input::Input;

use super::text_input;
use crate::model::{FieldId, Name};
use crate::report::Tone;
use crate::support::text;
use crate::tui::export::writer::ExportKind;
use crate::tui::keys::KeyPress;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// What the answer to a prompt is for.
#[derive(Clone, Debug)]
pub(crate) enum PromptPurpose {
    SubjectFilter,
    FieldFilter,
    /// A request's values. There is a line for each of these fields.
    Request(Vec<FieldId>),
    /// The name of a state for this application.
    CustomState(Name),
    SaveAs {
        /// The file that the user has been told is among the sources. Giving it again insists.
        warned_about: Option<String>,
    },
    Export {
        kind: ExportKind,
        /// The file that the user has been told exists. Giving this name again replaces it.
        warned_about: Option<String>,
    },
}

impl PromptPurpose {
    fn accepts_empty_answer(&self) -> bool {
        match self {
            Self::SubjectFilter | Self::FieldFilter | Self::Request(_) => true,
            Self::CustomState(_) | Self::SaveAs { .. } | Self::Export { .. } => false,
        }
    }
}

/// One line to type in.
#[derive(Clone, Debug)]
pub(super) struct PromptLine {
    label: String,
    input: Input,
}

impl PromptLine {
    pub(super) fn new(label: String, value: &str) -> Self {
        Self {
            label,
            input: Input::new(value.to_owned()),
        }
    }
}

/// A question, with what has been typed so far.
#[derive(Clone, Debug)]
pub(crate) struct Prompt {
    pub(crate) purpose: PromptPurpose,
    title: String,
    /// This stands below the lines.
    pub(crate) advice: String,
    /// Why the last answer would not do.
    complaint: Option<String>,
    lines: Vec<PromptLine>,
    /// The position of the line that is being typed in.
    current: usize,
    /// The text is only a suggestion, which the first typed character replaces.
    is_suggestion: bool,
}

impl Prompt {
    pub(super) fn new(
        purpose: PromptPurpose,
        title: &str,
        advice: &str,
        lines: Vec<PromptLine>,
    ) -> Self {
        Self {
            purpose,
            title: title.to_owned(),
            advice: advice.to_owned(),
            complaint: None,
            lines,
            current: 0,
            is_suggestion: false,
        }
    }

    /// A prompt with one line, which holds `suggestion` at first.
    pub(crate) fn single(
        purpose: PromptPurpose,
        title: &str,
        advice: &str,
        suggestion: &str,
    ) -> Self {
        let line = PromptLine::new(String::new(), suggestion);
        Self {
            is_suggestion: !suggestion.is_empty(),
            ..Self::new(purpose, title, advice, vec![line])
        }
    }

    /// The same question again, with the reason why its answer would not do.
    pub(crate) fn with_complaint(mut self, complaint: String) -> Self {
        self.complaint = Some(complaint);
        self.is_suggestion = true;
        self
    }

    pub(super) fn answers(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|line| line.input.value().trim())
    }

    /// What the first line says.
    pub(crate) fn answer(&self) -> &str {
        self.answers().next().unwrap_or_default()
    }

    /// The answer as a file's path. No shell stands between, so `~` is expanded here.
    pub(crate) fn path(&self) -> PathBuf {
        let path = Path::new(self.answer());
        if let Ok(inside_home) = path.strip_prefix("~")
            && let Some(home) = std::env::home_dir()
        {
            return home.join(inside_home);
        }
        path.to_owned()
    }

    pub(super) fn is_on_last_line(&self) -> bool {
        self.current + 1 >= self.lines.len()
    }

    /// Whether Enter accepts the prompt, instead of going on to the next line.
    pub(super) fn is_complete(&self) -> bool {
        self.is_on_last_line() && (self.purpose.accepts_empty_answer() || !self.answer().is_empty())
    }

    pub(super) fn press(&mut self, key: KeyPress) {
        let count = self.lines.len();
        match key {
            KeyPress::Plain(KeyCode::Enter | KeyCode::Down | KeyCode::Tab) => {
                self.current = (self.current + 1) % count;
            }
            KeyPress::Plain(KeyCode::Up | KeyCode::BackTab) => {
                self.current = (self.current + count - 1) % count;
            }
            _ => {
                let input = &mut self.lines[self.current].input;
                if self.is_suggestion && matches!(key, KeyPress::Plain(KeyCode::Char(_))) {
                    input.reset();
                }
                self.is_suggestion = false;
                text_input::press(input, key);
            }
        }
    }

    /// Returns where the text cursor goes.
    pub(super) fn draw(&self, canvas: &mut Canvas, screen: Rect) -> Position {
        let width = layout::dialog_text_width(screen);
        let mut notes = Vec::new();
        if let Some(complaint) = &self.complaint {
            notes.extend(toned(Tone::Bad, complaint).wrapped(width));
        }
        notes.extend(muted(&self.advice).wrapped(width));

        let pane = layout::dialog(screen, self.lines.len() + 1 + notes.len());
        let border = PaneBorder {
            title: strong(&self.title),
            foot: Rich::default(),
            is_active: true,
        };
        canvas.pane(pane, border);

        // In a low pane, the lines scroll to keep the current one in sight.
        let area = layout::padded(pane);
        let first = (self.current + 1).saturating_sub(area.height.into());
        let notes_top = self.lines.len() + 1 - first;
        for (offset, note) in notes.iter().enumerate() {
            canvas.put(area, 0, notes_top + offset, note);
        }

        let labels = self.lines.iter().map(|line| text::width(&line.label));
        let label_width = labels.max().unwrap_or(0).min(width / 2);
        let arrow = if label_width > 0 { " > " } else { "> " };
        let mut cursor = area.as_position();
        for (position, line) in self.lines.iter().enumerate().skip(first) {
            let label = plain(&line.label).fitted(label_width);
            let lead = label.and(Tone::Calm, arrow);
            let end = text_input::draw(canvas, area, position - first, lead, &line.input);
            if position == self.current {
                cursor = end;
            }
        }
        cursor
    }
}

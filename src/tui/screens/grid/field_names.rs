//! What a field is called in the grid: the label that users know, and its database name.

use crate::model::{Field, ViewIndex};
use crate::report::Tone;
use crate::support::text;
use crate::tui::widgets::rich::{Rich, plain};

const SEPARATOR: &str = " · ";
/// Less of a name than this would tell nothing.
const SHORTEST_NAME: usize = 4;

/// A field's names on one view.
pub(super) struct FieldNames<'a> {
    /// This is `None` where the label would only repeat the name.
    label: Option<String>,
    name: &'a str,
}

impl<'a> FieldNames<'a> {
    pub(super) fn new(field: &'a Field, view: ViewIndex) -> Self {
        let label = field.label_on(view).map(|label| on_one_line(label));
        Self {
            label: label.filter(|label| adds_to(label, &field.name)),
            name: &field.name,
        }
    }

    /// The width that shows both names in full.
    pub(super) fn width(&self) -> usize {
        let name_width = text::width(self.name);
        match &self.label {
            Some(label) => text::width(label) + text::width(SEPARATOR) + name_width,
            None => name_width,
        }
    }

    /// The one name that users know.
    pub(super) fn familiar(&self) -> &str {
        self.label.as_deref().unwrap_or(self.name)
    }

    /// Both names, in at most `room` columns. Where they do not fit, the label gets the most.
    pub(super) fn fitted(&self, room: usize) -> Rich {
        let Some(label) = &self.label else {
            return plain(self.name).clipped(room);
        };
        let shared_room = room.saturating_sub(text::width(SEPARATOR));
        if self.width() > room && shared_room / 3 < SHORTEST_NAME {
            return plain(label).clipped(room);
        }

        let name_room = text::width(self.name).min(shared_room / 3);
        plain(label)
            .clipped(shared_room - name_room)
            .and(Tone::Muted, SEPARATOR)
            .and(Tone::Muted, self.name)
            .clipped(room)
    }

    /// Both names if they fit in `room`, and otherwise the one that users know.
    pub(super) fn heading(&self, room: usize) -> Rich {
        match &self.label {
            Some(label) if self.width() > room => plain(label).clipped(room),
            _ => self.fitted(room),
        }
    }
}

/// The text of a button or trim can have line breaks, and padding that lines it up.
fn on_one_line(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Labels often end in a colon, or in the marks of a required or searchable field.
fn adds_to(label: &str, name: &str) -> bool {
    let bare = label.trim_end_matches([':', '*', '+', ' ']);
    !label.is_empty() && label != name && bare != name
}

//! The notes in which a load says what a model lacks.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use crate::source::notes::{Note, NoteKind};
use crate::support::text;

pub(super) fn missing(text: impl Into<String>) -> Note {
    Note::general(NoteKind::Missing, text.into())
}

pub(super) fn warning(text: String) -> Note {
    Note::general(NoteKind::Warning, text)
}

/// A note names this many items, and counts the rest.
const MOST_NAMED: usize = 3;

/// Items that are shown as the first few and a count of the rest.
pub(super) struct ShortList(Vec<String>);

impl ShortList {
    /// `note`, whose text shows this list, with the whole of it for the reports that have room.
    pub(super) fn kept_in(self, mut note: Note) -> Note {
        // One item more than the limit is named instead of counted.
        if self.0.len() > MOST_NAMED + 1 {
            note.whole_list = self.0;
        }
        note
    }
}

impl Display for ShortList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::some(&self.0, MOST_NAMED))
    }
}

/// `items` in order and without repeats. `None` if there are no items.
pub(super) fn short_list<T: Display + Ord>(
    items: impl IntoIterator<Item = T>,
) -> Option<ShortList> {
    let items: BTreeSet<T> = items.into_iter().collect();
    if items.is_empty() {
        return None;
    }
    Some(ShortList(items.iter().map(T::to_string).collect()))
}

//! The notes in which a load says what a model lacks.

use std::collections::BTreeSet;
use std::fmt::Display;

use crate::source::notes::{Note, NoteKind};
use crate::support::text;

pub(super) fn missing(text: impl Into<String>) -> Note {
    Note::general(NoteKind::Missing, text.into())
}

pub(super) fn warning(text: String) -> Note {
    Note::general(NoteKind::Warning, text)
}

/// The first few of `items` in order and without repeats, and a count of the rest. `None` if there
/// are no items.
pub(super) fn short_list<T: Display + Ord>(items: impl IntoIterator<Item = T>) -> Option<String> {
    let items: BTreeSet<T> = items.into_iter().collect();
    if items.is_empty() {
        return None;
    }
    Some(text::some_of(&items, items.len(), 3))
}

//! What can come many times in one export, and is worth one line in all.

use std::collections::BTreeMap;

use crate::model::Name;
use crate::support::{Set, text};

const MOST_NAMED: usize = 3;

/// What a reader of definitions counts as it goes.
#[derive(Clone, Debug, Default)]
pub(in crate::source) struct ExportTally {
    /// The export has a form of the classic kind, which is the kind that filters run on.
    pub(in crate::source) has_forms: bool,
    /// The export has a filter, even if none was worth keeping.
    pub(in crate::source) has_filters: bool,
    /// The forms that have fields, but neither a view nor a display instance.
    pub(in crate::source) forms_without_layout: Set<Name>,
    /// The first value that had a text of the wrong length, as in "the Run If of Approve".
    first_mended: Option<String>,
    mended_lines: Vec<usize>,
    /// The objects that hold permissions and are not read, by what their kind is called.
    unread_kinds: BTreeMap<String, UnreadObjects>,
}

#[derive(Clone, Debug)]
struct UnreadObjects {
    first_line: usize,
    names: Vec<Name>,
}

/// A sentence, and the first line that it is about.
pub(in crate::source) struct TalliedNote {
    pub(in crate::source) line: usize,
    pub(in crate::source) text: String,
}

impl ExportTally {
    /// Counts a value that was read whole once a wrong length in it was mended.
    pub(in crate::source) fn add_mended(&mut self, line: usize, value: String) {
        self.first_mended.get_or_insert(value);
        self.mended_lines.push(line);
    }

    /// Counts an object that holds permissions, but is of a `kind` that is not read.
    pub(in crate::source) fn add_unread(&mut self, line: usize, kind: String, name: Option<Name>) {
        let objects = self.unread_kinds.entry(kind).or_insert(UnreadObjects {
            first_line: line,
            names: Vec::new(),
        });
        let name = name.unwrap_or_else(|| format!("line {line}").into());
        objects.names.push(name);
    }

    pub(in crate::source) fn mended_note(&self) -> Option<TalliedNote> {
        let value = self.first_mended.as_ref()?;
        let (&line, others) = self.mended_lines.split_first()?;

        let mut text =
            format!("{value} has a text of the wrong length, which is read up to its backslash");
        if !others.is_empty() {
            text += &format!(
                "; the same goes for {} {}",
                text::agree(others.len(), "line", "lines"),
                text::some(others, MOST_NAMED)
            );
        }
        Some(TalliedNote { line, text })
    }

    /// One note for each kind of object that is not read.
    pub(in crate::source) fn unread_notes(&self) -> Vec<TalliedNote> {
        let mut notes = Vec::new();
        for (kind, UnreadObjects { first_line, names }) in &self.unread_kinds {
            let names = text::some(names, MOST_NAMED);
            notes.push(TalliedNote {
                line: *first_line,
                text: format!(
                    "{kind} have permissions that are not read ({names}), \
                     so no answer or diff covers who can use them"
                ),
            });
        }
        notes
    }
}

//! Names for sheets that Excel allows, whatever the titles of their tables are.

use crate::support::{Set, text};

pub(super) const ABOUT_SHEET: &str = "About";

/// This sheet carries on the cells that are too long.
pub(super) const CONTINUED_SHEET: &str = "Long cells, continued";

/// Excel keeps this name for itself.
const HISTORY_SHEET: &str = "History";

/// This is Excel's own limit, counted in UTF-16 code units.
const MAX_LENGTH: usize = 31;
const FORBIDDEN: [char; 10] = [
    '[', ']', ':', '*', '?', '/', '\\', '\'', '\u{fffe}', '\u{ffff}',
];

/// The names of a workbook's sheets.
pub(super) struct SheetNames {
    /// These are in lower case, since Excel ignores the case of a name.
    taken: Set<String>,
}

impl SheetNames {
    pub(super) fn new() -> Self {
        Self {
            taken: Set::from_iter(
                [ABOUT_SHEET, CONTINUED_SHEET, HISTORY_SHEET].map(str::to_lowercase),
            ),
        }
    }

    /// Takes a name for the sheet of `title` that no other sheet has.
    ///
    /// Form names are often too long and differ only at the end, so the end is what is kept.
    pub(super) fn take(&mut self, title: &str) -> String {
        let mut allowed = text::safe(title).replace(FORBIDDEN, "-");
        if allowed.trim().is_empty() {
            allowed = "Sheet".to_owned();
        }

        let mut suffix = String::new();
        let mut attempt = 1;
        loop {
            let kept = end_that_fits(&allowed, MAX_LENGTH - suffix.len());
            let name = format!("{kept}{suffix}");
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
            attempt += 1;
            suffix = format!(" {attempt}");
        }
    }
}

/// The longest end of `name` that has at most `room` UTF-16 code units.
fn end_that_fits(name: &str, room: usize) -> &str {
    let mut used = 0;
    for (offset, character) in name.char_indices().rev() {
        used += character.len_utf16();
        if used > room {
            return &name[offset + character.len_utf8()..];
        }
    }
    name
}

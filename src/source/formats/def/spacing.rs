//! Spaces that a `.def` picks up when it is copied from a terminal, a mail or a web page.

use memchr::memmem;

use crate::source::io::lines::NumberedLine;

/// As UTF-8.
const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// How many spaces have been added at the end of each line of a block.
///
/// A value's own spaces count, so they cannot simply be trimmed. But an export has none after
/// `begin`'s kind, and so that line shows how many were added.
#[derive(Clone, Copy)]
pub(super) struct LinePadding(usize);

impl LinePadding {
    pub(super) fn of(begin_line: &[u8]) -> Self {
        let spaces = begin_line
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_whitespace());
        Self(spaces.count())
    }

    #[inline]
    pub(super) fn remove_from(self, mut line: NumberedLine<'_>) -> NumberedLine<'_> {
        let last_bytes = line.bytes.iter().rev().take(self.0);
        let spaces = last_bytes
            .take_while(|byte| byte.is_ascii_whitespace())
            .count();
        line.bytes = &line.bytes[..line.bytes.len() - spaces];
        line
    }
}

/// No key has a no-break space. If `key` does, those in all of its `line` were plain spaces, and
/// this returns the line as it was.
#[inline]
pub(super) fn restored(key: &[u8], line: &[u8]) -> Option<Vec<u8>> {
    if key.is_ascii() {
        return None;
    }
    memmem::find(key, NO_BREAK_SPACE)?;

    let mut restored = Vec::with_capacity(line.len());
    let mut start = 0;
    for position in memmem::find_iter(line, NO_BREAK_SPACE) {
        restored.extend_from_slice(&line[start..position]);
        restored.push(b' ');
        start = position + NO_BREAK_SPACE.len();
    }
    restored.extend_from_slice(&line[start..]);
    Some(restored)
}

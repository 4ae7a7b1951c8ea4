//! Passing over Innovation Studio's blocks other than record definitions: views, rules, processes
//! and the like. They hold scripts and documents, whose lines can look like those of a `.def`.

use std::io::Read;

use super::{block, key};
use crate::source::io::lines::LineReader;
use crate::source::notes::ReadError;

/// Why a file, or the part of it that holds such blocks, is skipped.
pub(super) const NOT_READ: &str =
    "of Innovation Studio's definitions, only those of records are read";

/// The kinds whose names do not end in "definition".
const OTHER_KINDS: [&[u8]; 4] = [b"named list", b"association", b"web api", b"document"];

/// A `begin` line of one of these kinds is never taken for text inside a block that is skipped.
const KINDS_NOT_TO_MISS: [&[u8]; 8] = [
    b"record definition",
    b"schema",
    b"schema data",
    b"container",
    b"active link",
    b"filter",
    b"char menu",
    b"lock block",
];

/// Whether `begin <kind>` starts such a block.
pub(super) fn has_kind(kind: &[u8]) -> bool {
    kind.ends_with(b" definition") || OTHER_KINDS.contains(&kind)
}

/// Consumes the block whose `begin` line has just been read.
pub(super) fn skip(lines: &mut LineReader<impl Read>) -> Result<(), ReadError> {
    let start = lines.number();
    while let Some(line) = lines.next_line()? {
        let text = line.bytes.trim_ascii_end();
        if text == b"end" {
            return Ok(());
        }
        if let Some(kind) = text.strip_prefix(b"begin ")
            && KINDS_NOT_TO_MISS.contains(&kind)
        {
            return Err(block::cut_off(start, line.number));
        }
    }
    Err(block::cut_off(start, lines.number()))
}

/// Whether a `line` after such a block can be more of its text, as it is if that text has a line
/// `end`. A name belongs to a block that has lost its `begin`, and a header to the next export.
pub(super) fn may_be_leftover(line: &[u8]) -> bool {
    !matches!(key::split_line(line), Some((b"name" | b"char-set", _)))
}

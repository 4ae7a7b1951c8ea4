//! Gathering the lines of one `begin` … `end` block, with long values joined.
//!
//! A block has keys of its own, and clauses such as `field {` … `}` that have theirs. Clauses do
//! not nest.

use std::collections::TryReserveError;
use std::io::Read;
use std::ops::Range;

use super::key::{self, DefKey};
use super::spacing::{self, LinePadding};
use crate::source::io::limits;
use crate::source::io::lines::{LineReader, NumberedLine};
use crate::source::notes::ReadError;

/// What a clause describes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ClauseKind {
    Field,
    View,
    Reference,
    Action,
    ElseAction,
    Other,
}

/// A clause of a block. Its values run up to the first value of the next clause.
#[derive(Debug)]
struct DefClause {
    kind: ClauseKind,
    line: usize,
    /// A position in [`DefBlock::clause_values`].
    first_value: usize,
}

/// The value of a key, however many lines it took.
#[derive(Debug)]
pub(super) struct DefValue {
    pub(super) key: DefKey,
    line: usize,
    /// A range of [`DefBlock::bytes`].
    bytes: Range<usize>,
}

/// The values of one block, not yet decoded.
#[derive(Debug, Default)]
pub(super) struct DefBlock {
    /// All values, end to end. One buffer for the block spares an allocation for each value.
    bytes: Vec<u8>,
    own_values: Vec<DefValue>,
    clause_values: Vec<DefValue>,
    clauses: Vec<DefClause>,
    /// The last clause has not been closed yet.
    is_in_clause: bool,
    /// The line before this one belongs to the last value, so this one may go on with it.
    may_continue: bool,
}

impl DefBlock {
    /// Reads the block whose `begin` line has just been read.
    pub(super) fn read(
        lines: &mut LineReader<impl Read>,
        padding: LinePadding,
    ) -> Result<Self, ReadError> {
        let mut block = Self {
            bytes: Vec::with_capacity(512),
            own_values: Vec::with_capacity(8),
            ..Self::default()
        };
        for_each_line(lines, |line| block.add_line(padding.remove_from(line)))?;
        block.refuse_open_clause(lines.number())?;
        Ok(block)
    }

    /// The values that are in no clause.
    pub(super) fn own_values(&self) -> &[DefValue] {
        &self.own_values
    }

    /// The line and the values of each clause of this kind.
    pub(super) fn clauses(&self, kind: ClauseKind) -> impl Iterator<Item = (usize, &[DefValue])> {
        (0..self.clauses.len())
            .filter(move |&position| self.clauses[position].kind == kind)
            .map(|position| (self.clauses[position].line, self.values_of_clause(position)))
    }

    fn values_of_clause(&self, position: usize) -> &[DefValue] {
        let start = self.clauses[position].first_value;
        match self.clauses.get(position + 1) {
            Some(next) => &self.clause_values[start..next.first_value],
            None => &self.clause_values[start..],
        }
    }

    /// The bytes of one of this block's values, with the line on which it starts.
    #[inline]
    pub(super) fn content_of(&self, value: &DefValue) -> NumberedLine<'_> {
        NumberedLine {
            number: value.line,
            bytes: &self.bytes[value.bytes.clone()],
        }
    }

    /// Roughly how much memory the block takes.
    #[inline]
    pub(super) fn size(&self) -> usize {
        let items = self.own_values.len() + self.clause_values.len() + self.clauses.len();
        self.bytes.len() + items * size_of::<DefValue>()
    }

    fn add_line(&mut self, line: NumberedLine) -> Result<(), ReadError> {
        let NumberedLine { number, bytes } = line;
        self.reserve_for(bytes)
            .map_err(|_| ReadError::at(number, limits::out_of_memory("a block")))?;

        if key::is_keyless(bytes) {
            self.add_keyless_line(number, bytes)?;
        } else if let Some((key, value)) = key::split_line(bytes) {
            if let Some(key) = DefKey::parse(key) {
                self.add_value(number, key, value)?;
            } else if let Some(bytes) = &spacing::restored(key, bytes) {
                self.add_line(NumberedLine { number, bytes })?;
            } else {
                self.may_continue = false;
            }
        } else if let Some(bytes) = &spacing::restored(bytes, bytes) {
            self.add_line(NumberedLine { number, bytes })?;
        } else {
            self.add_line_without_colon(number, bytes.trim_ascii())?;
        }

        if self.size() > limits::OBJECT_BYTES {
            let cause = limits::exceeded("a block", limits::OBJECT_BYTES);
            return Err(ReadError::at(number, cause));
        }
        Ok(())
    }

    /// Makes room for whatever `line` can add.
    #[inline]
    fn reserve_for(&mut self, line: &[u8]) -> Result<(), TryReserveError> {
        self.bytes.try_reserve(line.len() + 1)?;
        self.current_values().try_reserve(1)?;
        // Most blocks are small and have no clause, so this spares them an allocation.
        if self.clauses.is_empty() {
            return Ok(());
        }
        self.clauses.try_reserve(1)
    }

    /// The line break before such a line counts as a byte of the value.
    fn add_keyless_line(&mut self, number: usize, line: &[u8]) -> Result<(), ReadError> {
        if !self.may_continue {
            return Ok(());
        }
        self.bytes.push(b'\n');
        self.extend_last_value(number, line)
    }

    fn add_value(&mut self, number: usize, key: DefKey, value: &[u8]) -> Result<(), ReadError> {
        if let Some(rest) = self.continuation(key, value) {
            return self.extend_last_value(number, rest);
        }

        let start = self.bytes.len();
        self.current_values().push(DefValue {
            key,
            line: number,
            bytes: start..start,
        });
        self.may_continue = true;
        self.extend_last_value(number, value)
    }

    /// A long value repeats its key on every line, and each key has its own rule for telling that
    /// from a new value. If `value` goes on with the last one, this returns what to append.
    fn continuation<'v>(&mut self, key: DefKey, value: &'v [u8]) -> Option<&'v [u8]> {
        if !self.may_continue {
            return None;
        }
        let last = self.current_values().last()?;
        if last.key != key {
            return None;
        }
        let range = last.bytes.clone();
        let so_far = &self.bytes[range];

        match key {
            // Adjacent lines are simply joined.
            DefKey::Properties
            | DefKey::DisplayProperties
            | DefKey::Default
            | DefKey::LinkRunIf
            | DefKey::FilterRunIf
            | DefKey::MessageText
            | DefKey::Command
            | DefKey::Encrypted
            | DefKey::OpenOutput
            | DefKey::ServiceOutput
            | DefKey::CallOutput => Some(value),
            // A line that is continued ends in an ampersand, which is no part of the value.
            DefKey::DisplayInstance if so_far.ends_with(b"&") => {
                self.bytes.pop();
                Some(value)
            }
            // Every line of one assignment starts with the same index and a backslash.
            DefKey::SetField => {
                let (index, rest) = value.split_at(memchr::memchr(b'\\', value)? + 1);
                so_far.starts_with(index).then_some(rest)
            }
            _ => None,
        }
    }

    fn extend_last_value(&mut self, number: usize, more: &[u8]) -> Result<(), ReadError> {
        self.bytes.extend_from_slice(more);
        let end = self.bytes.len();
        let Some(last) = self.current_values().last_mut() else {
            return Ok(());
        };

        last.bytes.end = end;
        if last.bytes.len() > limits::LINE_BYTES {
            let cause = limits::exceeded("a value", limits::LINE_BYTES);
            return Err(ReadError::at(number, cause));
        }
        Ok(())
    }

    fn current_values(&mut self) -> &mut Vec<DefValue> {
        if self.is_in_clause {
            &mut self.clause_values
        } else {
            &mut self.own_values
        }
    }

    fn add_line_without_colon(&mut self, number: usize, line: &[u8]) -> Result<(), ReadError> {
        if let Some(name) = line.strip_suffix(b"{") {
            self.open_clause(number, name.trim_ascii_end())
        } else if line == b"}" {
            self.close_clause(number)
        } else if line.starts_with(b"permission") {
            // Any other damaged line can be passed over, but a lost grant would change answers.
            Err(ReadError::at(number, "this permission line has no colon"))
        } else {
            Ok(())
        }
    }

    fn open_clause(&mut self, line: usize, name: &[u8]) -> Result<(), ReadError> {
        self.refuse_open_clause(line)?;

        let kind = match name {
            b"field" => ClauseKind::Field,
            b"vui" => ClauseKind::View,
            b"reference" => ClauseKind::Reference,
            b"action" => ClauseKind::Action,
            b"else" => ClauseKind::ElseAction,
            _ => ClauseKind::Other,
        };
        self.clauses.push(DefClause {
            kind,
            line,
            first_value: self.clause_values.len(),
        });
        self.is_in_clause = true;
        self.may_continue = false;
        Ok(())
    }

    fn close_clause(&mut self, line: usize) -> Result<(), ReadError> {
        if !self.is_in_clause {
            return Err(ReadError::at(line, "this \"}\" closes no clause"));
        }
        self.is_in_clause = false;
        self.may_continue = false;
        Ok(())
    }

    fn refuse_open_clause(&self, line: usize) -> Result<(), ReadError> {
        if self.is_in_clause
            && let Some(open) = self.clauses.last()
        {
            let cause = format!("the clause that opens on line {} has no \"}}\"", open.line);
            return Err(ReadError::at(line, cause));
        }
        Ok(())
    }
}

/// Calls `take` with each line of the block that has just begun, and consumes its `end`.
pub(super) fn for_each_line(
    lines: &mut LineReader<impl Read>,
    mut take: impl FnMut(NumberedLine) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let start = lines.number();
    while let Some(line) = lines.next_line()? {
        // Nearly every line starts with a space, so the first byte settles it quickly.
        match line.bytes.first() {
            Some(b'e') if line.bytes.trim_ascii_end() == b"end" => return Ok(()),
            Some(b'b') if line.bytes.starts_with(b"begin ") => {
                return Err(cut_off(start, line.number));
            }
            _ => take(line)?,
        }
    }
    Err(cut_off(start, lines.number()))
}

/// The error for a block that begins on line `start` and is still open on line `last`.
pub(super) fn cut_off(start: usize, last: usize) -> ReadError {
    let cause = format!("the file is cut off: the block that begins on line {start} has no end");
    ReadError::at(last, cause)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_has;

    #[test]
    fn every_kind_of_line_that_is_kept_counts_towards_the_limit() {
        for text in ["field {", "name : x", "permission :"] {
            let mut nearly_full = DefBlock {
                bytes: vec![0; limits::OBJECT_BYTES],
                ..DefBlock::default()
            };
            nearly_full.bytes.pop();
            let line = NumberedLine {
                number: 7,
                bytes: text.as_bytes(),
            };

            let error = nearly_full.add_line(line).unwrap_err();
            assert_has(&error.in_source(text).to_string(), "limit of 512 MiB");
        }
    }
}

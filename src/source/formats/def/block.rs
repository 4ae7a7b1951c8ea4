//! The lines of one `begin` … `end` block, with long values joined.

use std::io::Read;
use std::ops::Range;

use super::packed;
use crate::model::{Grantee, Name};
use crate::source::ParsedSource;
use crate::source::charset::Charset;
use crate::source::document::{Layer, OverlayMode};
use crate::source::document::{Pairs, Reference};
use crate::source::export::{Properties, tag};
use crate::source::io::lines::{LineReader, NumberedLine};
use crate::source::limits;
use crate::source::notes::ReadError;

macro_rules! keys {
    ($($key:ident = $spelling:literal,)+) => {
        /// The keys that bear on permissions. All others are dropped as they are read.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Key { $($key,)+ }

        impl Key {
            fn parse(key: &[u8]) -> Option<Self> {
                match key { $($spelling => Some(Self::$key),)+ _ => None }
            }

            fn spelling(self) -> std::borrow::Cow<'static, str> {
                String::from_utf8_lossy(match self { $(Self::$key => $spelling,)+ })
            }
        }
    };
}

keys! {
    AddPermission = b"add-permission",
    ColumnField = b"colfield-datafield",
    ColumnSource = b"colfield-datasrc",
    ColumnTable = b"colfield-parent",
    Control = b"actlink-control",
    CreateMode = b"create-mode",
    DataType = b"datatype",
    Default = b"default",
    DefaultView = b"default-vui",
    DisplayInstance = b"display-instance",
    Enable = b"enable",
    FieldCount = b"num-fields",
    Focus = b"actlink-focus",
    FormName = b"schema-name",
    FormType = b"schema-type",
    Id = b"id",
    Name = b"name",
    Object = b"object",
    Option = b"option",
    Permission = b"permission",
    Properties = b"object-prop",
    SetField = b"set-field",
    Subadministrators = b"schema-admin",
    TableForm = b"tablefield-schema",
    TableServer = b"tablefield-server",
    Type = b"type",
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ClauseKind {
    Field,
    View,
    Reference,
    /// `action`, `else`, and any that we do not know.
    Other,
}

#[derive(Debug)]
struct Entry {
    key: Key,
    line: usize,
    value: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    bytes: Vec<u8>,
    own: Vec<Entry>,
    in_clauses: Vec<Entry>,
    /// Each clause's kind, its line, and the position of its first entry.
    clauses: Vec<(ClauseKind, usize, usize)>,
    is_in_clause: bool,
    /// The line before this one belongs to the last entry.
    may_continue: bool,
}

pub(super) fn cut_off(start: usize, last: usize) -> ReadError {
    ReadError::at(
        last,
        format!("the file is cut off: the block that begins on line {start} has no end"),
    )
}

/// Feeds `take` each line of the block that has just begun, and consumes its `end`.
pub(super) fn each_line<R: Read>(
    lines: &mut LineReader<R>,
    mut take: impl FnMut(usize, &[u8]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let start = lines.number();
    while let Some(NumberedLine {
        number,
        bytes: line,
    }) = lines.next_line()?
    {
        match line.first() {
            Some(b'e') if line.trim_ascii_end() == b"end" => return Ok(()),
            Some(b'b') if line.starts_with(b"begin ") => return Err(cut_off(start, number)),
            _ => take(number, line)?,
        }
    }
    Err(cut_off(start, lines.number()))
}

/// The value starts two bytes after the colon, and its spaces count.
#[inline]
pub(super) fn key_and_value(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    let value = &line[colon + 1..];
    Some((
        line[..colon].trim_ascii(),
        value.strip_prefix(b" ").unwrap_or(value),
    ))
}

impl Block {
    pub(super) fn read<R: Read>(lines: &mut LineReader<R>) -> Result<Self, ReadError> {
        let mut block = Self {
            bytes: Vec::with_capacity(512),
            own: Vec::with_capacity(8),
            ..Self::default()
        };
        each_line(lines, |number, line| block.take(number, line))?;
        block.refuse_open_clause(lines.number())?;
        Ok(block)
    }

    /// The block's own keys. It begins on `line`.
    pub(super) fn section<'a>(&'a self, line: usize, charset: &'a Charset) -> Section<'a> {
        Section {
            block: self,
            entries: &self.own,
            charset,
            line,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.bytes.len()
            + (self.own.len() + self.in_clauses.len() + self.clauses.len()) * size_of::<Entry>()
    }

    fn refuse_open_clause(&self, line: usize) -> Result<(), ReadError> {
        match self.clauses.last().filter(|_| self.is_in_clause) {
            Some((_, start, _)) => Err(ReadError::at(
                line,
                format!("the clause that opens on line {start} has no \"}}\""),
            )),
            None => Ok(()),
        }
    }

    fn take(&mut self, number: usize, line: &[u8]) -> Result<(), ReadError> {
        self.keep(number, line)?;
        if self.size() > limits::OBJECT_BYTES {
            return Err(ReadError::at(
                number,
                limits::exceeded("a block", limits::OBJECT_BYTES),
            ));
        }
        Ok(())
    }

    fn keep(&mut self, number: usize, line: &[u8]) -> Result<(), ReadError> {
        // Such a line has no key: it goes on with the one before, and the break counts as a byte.
        if line.first() == Some(&1) {
            if self.may_continue {
                self.bytes.push(b'\n');
                self.extend(number, line)?;
            }
            return Ok(());
        }
        let Some((key, value)) = key_and_value(line) else {
            return self.take_brace(number, line.trim_ascii());
        };
        let Some(key) = Key::parse(key) else {
            self.may_continue = false;
            return Ok(());
        };
        let value = self.continuation(key, value).unwrap_or_else(|| {
            let entry = Entry {
                key,
                line: number,
                value: self.bytes.len()..self.bytes.len(),
            };
            self.entries().push(entry);
            value
        });
        self.may_continue = true;
        self.extend(number, value)
    }

    fn take_brace(&mut self, number: usize, line: &[u8]) -> Result<(), ReadError> {
        if let Some(name) = line.strip_suffix(b"{") {
            self.refuse_open_clause(number)?;
            let kind = match name.trim_ascii_end() {
                b"field" => ClauseKind::Field,
                b"vui" => ClauseKind::View,
                b"reference" => ClauseKind::Reference,
                _ => ClauseKind::Other,
            };
            self.clauses.push((kind, number, self.in_clauses.len()));
            (self.is_in_clause, self.may_continue) = (true, false);
        } else if line == b"}" {
            if !self.is_in_clause {
                return Err(ReadError::at(number, "this \"}\" closes no clause"));
            }
            (self.is_in_clause, self.may_continue) = (false, false);
        } else if line.starts_with(b"permission") {
            return Err(ReadError::at(number, "this permission line has no colon"));
        }
        Ok(())
    }

    fn entries(&mut self) -> &mut Vec<Entry> {
        if self.is_in_clause {
            &mut self.in_clauses
        } else {
            &mut self.own
        }
    }

    /// What of `value` belongs to the entry before it, by the rule of its key.
    fn continuation<'v>(&mut self, key: Key, value: &'v [u8]) -> Option<&'v [u8]> {
        let may_continue = self.may_continue;
        let last = self
            .entries()
            .last()
            .filter(|last| may_continue && last.key == key)?
            .value
            .clone();
        match key {
            Key::Properties | Key::Default => Some(value),
            Key::DisplayInstance if self.bytes[last.clone()].ends_with(b"&") => {
                self.bytes.pop();
                Some(value)
            }
            Key::SetField => {
                let (index, rest) = value.split_at(memchr::memchr(b'\\', value)? + 1);
                self.bytes[last].starts_with(index).then_some(rest)
            }
            _ => None,
        }
    }

    fn extend(&mut self, number: usize, value: &[u8]) -> Result<(), ReadError> {
        self.bytes.extend_from_slice(value);
        let end = self.bytes.len();
        let Some(last) = self.entries().last_mut() else {
            return Ok(());
        };
        last.value.end = end;
        if last.value.len() > limits::LINE_BYTES {
            return Err(ReadError::at(
                number,
                limits::exceeded("a value", limits::LINE_BYTES),
            ));
        }
        Ok(())
    }
}

/// A block's own keys, or those of one of its clauses.
#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    block: &'a Block,
    entries: &'a [Entry],
    pub(super) charset: &'a Charset,
    pub(super) line: usize,
}

impl<'a> Section<'a> {
    pub(super) fn clauses(self, wanted: ClauseKind) -> impl Iterator<Item = Self> {
        let Block {
            clauses,
            in_clauses,
            ..
        } = self.block;
        clauses
            .iter()
            .enumerate()
            .filter(move |(_, clause)| clause.0 == wanted)
            .map(move |(at, &(_, line, first))| {
                let end = clauses.get(at + 1).map_or(in_clauses.len(), |next| next.2);
                Self {
                    entries: &in_clauses[first..end],
                    line,
                    ..self
                }
            })
    }

    /// Each value of `key`, with its line.
    pub(super) fn all(self, key: Key) -> impl Iterator<Item = (usize, &'a [u8])> {
        let entries = self.entries.iter().filter(move |entry| entry.key == key);
        entries.map(|entry| (entry.line, &self.block.bytes[entry.value.clone()]))
    }

    pub(super) fn text(self, key: Key) -> Option<Name> {
        self.all(key)
            .next()
            .map(|(_, value)| self.charset.name(value))
    }

    pub(super) fn number(self, key: Key) -> Result<Option<u32>, ReadError> {
        let parse = |(line, value): (usize, &[u8])| {
            let number =
                packed::number(value.trim_ascii()).and_then(|number| u32::try_from(number).ok());
            number.ok_or_else(|| self.bad_value(line, key, value, "a number"))
        };
        self.all(key)
            .find(|(_, value)| !value.trim_ascii().is_empty())
            .map(parse)
            .transpose()
    }

    pub(super) fn required<T>(
        self,
        what: &str,
        key: Key,
        value: Option<T>,
    ) -> Result<T, ReadError> {
        value.ok_or_else(|| {
            ReadError::at(
                self.line,
                format!("this {what} has no \"{}\"", key.spelling()),
            )
        })
    }

    pub(super) fn name(self, what: &str) -> Result<Name, ReadError> {
        self.required(
            what,
            Key::Name,
            self.text(Key::Name).filter(|name| !name.is_empty()),
        )
    }

    fn bad_value(self, line: usize, key: Key, value: &[u8], expected: &str) -> ReadError {
        let value = self.charset.decode(&value[..value.len().min(60)]);
        ReadError::at(
            line,
            format!("{} is \"{value}\", which is not {expected}", key.spelling()),
        )
    }

    /// The key that holds the permission list of an object in `layer`.
    pub(super) fn permission_key(layer: Layer) -> Key {
        if layer == Layer::Overlay(OverlayMode::Extends) {
            Key::AddPermission
        } else {
            Key::Permission
        }
    }

    /// Lines of `<group or role>\<level>`. Level 0 is no entry.
    pub(super) fn permissions<L>(
        self,
        layer: Layer,
        level: fn(u32) -> Option<L>,
    ) -> Result<Pairs<Reference, L>, ReadError> {
        let key = Self::permission_key(layer);
        let mut list = Vec::new();
        for (line, value) in self
            .all(key)
            .filter(|(_, value)| !value.trim_ascii().is_empty())
        {
            let mut tokens = value
                .trim_ascii()
                .split(|&byte| byte == b'\\')
                .filter(|token| !token.is_empty());
            let bad = || {
                self.bad_value(
                    line,
                    key,
                    value,
                    "a group or role ID, a backslash, and 1 or 2",
                )
            };
            while let Some(id) = tokens.next() {
                let code = tokens
                    .next()
                    .and_then(|code| u32::try_from(packed::number(code)?).ok())
                    .ok_or_else(bad)?;
                if code != 0 {
                    list.push((reference(id).ok_or_else(bad)?, level(code).ok_or_else(bad)?));
                }
            }
        }
        Ok(Pairs(list))
    }

    /// Lines of IDs, one or several to a line.
    pub(super) fn references(self, key: Key) -> Result<Vec<Reference>, ReadError> {
        let mut list = Vec::new();
        for (line, value) in self.all(key) {
            for id in value
                .split(|byte| byte.is_ascii_whitespace() || *byte == b';')
                .filter(|id| !id.is_empty())
            {
                list.push(reference(id).ok_or_else(|| {
                    self.bad_value(line, key, value, "a list of group or role IDs")
                })?);
            }
        }
        Ok(list)
    }

    /// A damaged list costs a warning and whatever follows the damage, which the flag reports.
    pub(super) fn properties(self, of: &str, part: &mut ParsedSource) -> (Properties, bool) {
        let Some((line, value)) = self.all(Key::Properties).next() else {
            return (Properties::default(), false);
        };
        let (properties, damage) = packed::properties(value, self.charset, tag::OF_OBJECTS);
        if let Some(damage) = &damage {
            part.warn(
                Some(line),
                format!("the properties of {of} are damaged: {damage}"),
            );
        }
        (properties, damage.is_some())
    }
}

fn reference(id: &[u8]) -> Option<Reference> {
    Grantee::from_number(packed::number(id.trim_ascii())?).map(Reference::Id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_that_is_kept_counts_towards_the_limit() {
        for line in ["field {", "name : x", "permission :"] {
            let mut full = Block {
                bytes: vec![0; limits::OBJECT_BYTES],
                ..Block::default()
            };
            full.bytes.pop();
            let fault = full.take(7, line.as_bytes()).unwrap_err();
            assert!(
                format!("{fault:?}").contains("limit of 512 MiB"),
                "{line}: {fault:?}"
            );
        }
    }
}

//! `.arx` data exports.
//!
//! ```text
//! CHAR-SET windows-1252
//! SCHEMA "Group"
//! FIELDS "Group ID" "Group Name" "Group Type"
//! FLD-ID 106 105 107
//! DTYPES INTEGER CHAR ENUM
//! DATA 400001 "Viewers" 1
//! ```
//!
//! Each `SCHEMA` line starts a new table. An error never quotes a row, which may hold a password.

use std::borrow::Cow;

use super::head::FileHead;
use super::rows::{DataColumn, RowReader};
use crate::model::{FieldId, Name};
use crate::source::document::ParsedSource;
use crate::source::io::charset::Charset;
use crate::source::io::input::{SourceInput, without_byte_order_mark};
use crate::source::io::lines::{LineReader, NumberedLine};
use crate::source::notes::ReadError;

pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("CHAR-SET ") || head.first_line_starts_with("SCHEMA \"")
}

pub(super) fn read(input: &mut SourceInput, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let (bytes, charset) = input.stream();
    let mut lines = LineReader::new(bytes);

    let mut table = ArxTable::default();
    while let Some(NumberedLine { number, bytes }) = lines.next_line()? {
        let line = charset.decode(without_byte_order_mark(bytes));
        table
            .read_line(number, line.trim_start(), charset, parsed)
            .map_err(|cause| ReadError::at(number, cause))?;
    }

    if let Some(line) = table.schema_without_ids {
        let cause = "the file is cut off: this SCHEMA has no FLD-ID line";
        return Err(ReadError::at(line, cause));
    }
    Ok(())
}

/// What the lines so far have said about the current table.
#[derive(Default)]
struct ArxTable {
    form: Name,
    field_names: Vec<Name>,
    field_ids: Vec<FieldId>,
    /// The number of the `SCHEMA` line, until its `FLD-ID` line has come.
    schema_without_ids: Option<usize>,
    /// The number of the `FLD-ID` line.
    header_line: Option<usize>,
    /// This is made when the first row comes.
    reader: Option<RowReader>,
}

impl ArxTable {
    fn read_line(
        &mut self,
        number: usize,
        line: &str,
        charset: &Charset,
        parsed: &mut ParsedSource,
    ) -> Result<(), String> {
        if line.starts_with('#') {
            return Ok(());
        }
        let (keyword, rest) = line
            .split_once([' ', '\t'])
            .unwrap_or((line.trim_end(), ""));

        match keyword {
            // Byte 1A is the mark that old Windows tools put at the end of a file.
            "" | "\x1a" | "DTYPES" => {}
            "CHAR-SET" => charset.declare(rest.as_bytes())?,
            "SCHEMA" => {
                *self = Self {
                    form: tokens(rest)?.first().map(Name::new).unwrap_or_default(),
                    schema_without_ids: Some(number),
                    ..Self::default()
                };
            }
            "FIELDS" => self.field_names = tokens(rest)?.into_iter().map(Name::from).collect(),
            "FLD-ID" => {
                self.header_line = Some(number);
                self.read_field_ids(rest)?;
            }
            "DATA" => self.read_row(number, rest, parsed)?,
            _ => {
                let keywords = "CHAR-SET, SCHEMA, FIELDS, FLD-ID, DTYPES and DATA";
                return Err(format!("this line starts with none of {keywords}"));
            }
        }
        Ok(())
    }

    fn read_field_ids(&mut self, text: &str) -> Result<(), String> {
        self.field_ids.clear();
        for token in tokens(text)? {
            let Ok(id) = token.parse() else {
                return Err("FLD-ID holds something that is no field ID".into());
            };
            self.field_ids.push(FieldId(id));
        }
        self.schema_without_ids = None;
        self.reader = None;

        let ids = self.field_ids.len();
        let names = self.field_names.len();
        if names != 0 && names != ids {
            return Err(format!("FLD-ID has {ids} IDs but FIELDS has {names} names"));
        }
        Ok(())
    }

    fn read_row(
        &mut self,
        line: usize,
        text: &str,
        parsed: &mut ParsedSource,
    ) -> Result<(), String> {
        let expected = self.field_ids.len();
        if expected == 0 {
            return Err("DATA comes before any FLD-ID line".into());
        }
        let values = tokens(text)?;
        let found = values.len();
        if found != expected {
            let mut cause = format!("this row has {found} values but FLD-ID has {expected}");
            if found < expected {
                cause.push_str(": the row is cut off");
            }
            return Err(cause);
        }

        let reader = match &self.reader {
            Some(reader) => reader,
            None => {
                let reader = RowReader::new(&self.form, &self.columns(), self.header_line, parsed)?;
                self.reader.insert(reader)
            }
        };
        reader.read_row(Some(line), parsed, |column| Cow::Borrowed(&*values[column]))
    }

    /// Without a `FIELDS` line, a column is called by its ID.
    fn columns(&self) -> Vec<DataColumn> {
        let mut columns = Vec::new();
        for (position, &id) in self.field_ids.iter().enumerate() {
            let name = match self.field_names.get(position) {
                Some(name) => name.clone(),
                None => id.to_string().into(),
            };
            columns.push(DataColumn { id: Some(id), name });
        }
        columns
    }
}

/// The values of a line. They are separated by spaces, and text is in double quotes.
fn tokens(line: &str) -> Result<Vec<Cow<'_, str>>, String> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_ascii_start();
    while !rest.is_empty() {
        let (token, after) = match rest.strip_prefix('"') {
            Some(inside) => {
                split_quoted(inside).ok_or("a quoted value is never closed: the row is cut off")?
            }
            None => split_bare(rest),
        };
        tokens.push(token);
        rest = after.trim_ascii_start();
    }
    Ok(tokens)
}

/// The text up to the next space, and what follows it.
fn split_bare(text: &str) -> (Cow<'_, str>, &str) {
    let space = text.find(|c: char| c.is_ascii_whitespace());
    let (token, after) = text.split_at(space.unwrap_or(text.len()));
    (Cow::Borrowed(token), after)
}

/// The text up to the closing quote, and what follows that. Text is copied only if it has escapes.
fn split_quoted(inside: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut unescaped = String::new();
    let mut rest = inside;
    loop {
        let (plain, special) = rest.split_at(rest.find(['"', '\\'])?);
        if let Some(after) = special.strip_prefix('"') {
            let token = if unescaped.is_empty() {
                Cow::Borrowed(plain)
            } else {
                Cow::Owned(unescaped + plain)
            };
            return Some((token, after));
        }

        unescaped.push_str(plain);
        let mut after_backslash = special[1..].chars();
        match after_backslash.next()? {
            'n' => unescaped.push('\n'),
            escaped @ ('"' | '\\') => unescaped.push(escaped),
            other => unescaped.extend(['\\', other]),
        }
        rest = after_backslash.as_str();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_are_bare_or_quoted_with_escapes() {
        let found = tokens(r#" 7  "say \"hi\"\n" "" "CORP\\amy" -3 "#).unwrap();
        assert_eq!(found, ["7", "say \"hi\"\n", "", r"CORP\amy", "-3"]);
    }
}

//! `.arx` data exports. Errors never quote a row, which may hold a password.

use std::borrow::Cow;

use super::head::FileHead;
use crate::model::{FieldId, Name};
use crate::source::ParsedSource;
use crate::source::charset::Charset;
use crate::source::io::input::SourceInput;
use crate::source::io::input::without_byte_order_mark;
use crate::source::io::lines::{LineReader, NumberedLine};

use crate::source::notes::ReadError;
use crate::source::rows::{DataColumn, RowReader};

#[derive(Default)]
struct Header {
    form: Name,
    names: Vec<Name>,
    ids: Vec<FieldId>,
    /// Where the `SCHEMA` line is, until its `FLD-ID` has come.
    unfinished: Option<usize>,
    table: Option<RowReader>,
}

pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("CHAR-SET ") || head.first_line_starts_with("SCHEMA \"")
}

pub(super) fn read(input: &mut SourceInput, part: &mut ParsedSource) -> Result<(), ReadError> {
    let (reader, charset) = input.stream();
    let mut lines = LineReader::new(reader);
    let mut header = Header::default();
    while let Some(NumberedLine {
        number,
        bytes: line,
    }) = lines.next_line()?
    {
        let line = charset.decode(without_byte_order_mark(line));
        let line = line.trim_start();
        let (keyword, rest) = line
            .split_once([' ', '\t'])
            .unwrap_or((line.trim_end(), ""));
        header
            .take(keyword, rest, number, charset, part)
            .map_err(|cause| ReadError::at(number, cause))?;
    }
    match header.unfinished {
        Some(line) => Err(ReadError::at(
            line,
            "the file is cut off: this SCHEMA has no FLD-ID line",
        )),
        None => Ok(()),
    }
}

impl Header {
    fn take(
        &mut self,
        keyword: &str,
        rest: &str,
        line: usize,
        charset: &Charset,
        part: &mut ParsedSource,
    ) -> Result<(), String> {
        match keyword {
            "" | "\x1a" | "DTYPES" => {}
            _ if keyword.starts_with('#') => {}
            "CHAR-SET" => charset.declare(rest.as_bytes())?,
            "SCHEMA" => {
                let form = tokens(rest)?.first().map(Name::new).unwrap_or_default();
                *self = Self {
                    form,
                    unfinished: Some(line),
                    ..Self::default()
                };
            }
            "FIELDS" => self.names = tokens(rest)?.into_iter().map(Name::from).collect(),
            "FLD-ID" => {
                let ids = tokens(rest)?.into_iter().map(|id| id.parse().map(FieldId));
                self.ids = ids
                    .collect::<Result<_, _>>()
                    .map_err(|_| "FLD-ID holds something that is no field ID")?;
                (self.unfinished, self.table) = (None, None);
                if !self.names.is_empty() && self.names.len() != self.ids.len() {
                    return Err(format!(
                        "FLD-ID has {} IDs but FIELDS has {} names",
                        self.ids.len(),
                        self.names.len()
                    ));
                }
            }
            "DATA" => self.row(rest, line, part)?,
            _ => {
                return Err(
                    "this line starts with none of CHAR-SET, SCHEMA, FIELDS, FLD-ID, DTYPES and DATA".into(),
                );
            }
        }
        Ok(())
    }

    fn row(&mut self, row: &str, line: usize, part: &mut ParsedSource) -> Result<(), String> {
        if self.ids.is_empty() {
            return Err("DATA comes before any FLD-ID line".into());
        }
        let values = tokens(row)?;
        if values.len() != self.ids.len() {
            let hint = if values.len() < self.ids.len() {
                ": the row is cut off"
            } else {
                ""
            };
            return Err(format!(
                "this row has {} values but FLD-ID has {}{hint}",
                values.len(),
                self.ids.len()
            ));
        }
        let table = match &mut self.table {
            Some(table) => table,
            None => {
                let name = |at: usize, id: FieldId| {
                    self.names
                        .get(at)
                        .cloned()
                        .unwrap_or_else(|| id.to_string().into())
                };
                let columns: Vec<_> = self
                    .ids
                    .iter()
                    .enumerate()
                    .map(|(at, &id)| DataColumn {
                        id: Some(id),
                        name: name(at, id),
                    })
                    .collect();
                self.table
                    .insert(RowReader::new(&self.form, &columns, Some(line), part)?)
            }
        };
        table.read_row(
            |column| Cow::Borrowed(values[column].as_ref()),
            Some(line),
            part,
        )
    }
}

fn tokens(line: &str) -> Result<Vec<Cow<'_, str>>, String> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_ascii_start();
    while !rest.is_empty() {
        let (token, after) = match rest.strip_prefix('"') {
            Some(inside) => {
                quoted(inside).ok_or("a quoted value is never closed: the row is cut off")?
            }
            None => {
                let (bare, after) = rest.split_at(
                    rest.find(|c: char| c.is_ascii_whitespace())
                        .unwrap_or(rest.len()),
                );
                (Cow::Borrowed(bare), after)
            }
        };
        tokens.push(token);
        rest = after.trim_ascii_start();
    }
    Ok(tokens)
}

/// The text up to the closing quote, and what follows that.
fn quoted(inside: &str) -> Option<(Cow<'_, str>, &str)> {
    let (mut text, mut rest) = (String::new(), inside);
    loop {
        let (plain, after) = rest.split_at(rest.find(['"', '\\'])?);
        let mut chars = after.chars();
        if chars.next() == Some('"') {
            let token = if text.is_empty() {
                Cow::Borrowed(plain)
            } else {
                Cow::Owned(text + plain)
            };
            return Some((token, chars.as_str()));
        }
        text.push_str(plain);
        match chars.next()? {
            'n' => text.push('\n'),
            escaped @ ('"' | '\\') => text.push(escaped),
            other => text.extend(['\\', other]),
        }
        rest = chars.as_str();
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

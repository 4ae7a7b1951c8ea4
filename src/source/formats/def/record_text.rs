//! Gathering the JSON of a `begin record definition` block from its `definition` lines.

use std::io::Read;

use serde::de::DeserializeOwned;

use super::{block, key};
use crate::model::Name;
use crate::source::io::charset::Charset;
use crate::source::io::limits;
use crate::source::io::lines::{LineReader, NumberedLine};
use crate::source::notes::ReadError;

/// The lines of one record definition, not yet decoded.
#[derive(Default)]
pub(super) struct RecordText {
    name: Vec<u8>,
    /// The `definition` lines with nothing between them. JSON needs no line break, so this is right
    /// even where a line was cut inside a string, an escape or a character.
    json: Vec<u8>,
    starts: Vec<JsonLineStart>,
    /// The first line after the start of the JSON that is no part of it.
    interruption: Option<usize>,
}

/// Where a line of the file starts in the JSON.
struct JsonLineStart {
    line: usize,
    offset: usize,
}

impl RecordText {
    /// Reads the block whose `begin` line has just been read.
    pub(super) fn read(lines: &mut LineReader<impl Read>) -> Result<Self, ReadError> {
        let mut text = Self::default();
        block::for_each_line(lines, |line| text.add_line(line))?;
        Ok(text)
    }

    /// Roughly how much memory the block takes.
    pub(super) fn size(&self) -> usize {
        self.name.len() + self.json.len() + self.starts.len() * size_of::<JsonLineStart>()
    }

    /// The block's own `name`, which is empty if it has none.
    pub(super) fn name(&self, charset: &Charset) -> Name {
        charset.name(self.name.trim_ascii())
    }

    fn add_line(&mut self, line: NumberedLine) -> Result<(), ReadError> {
        let NumberedLine { number, bytes } = line;
        if key::is_keyless(bytes) && !self.json.is_empty() {
            return self.add_json(number, bytes);
        }
        if bytes.trim_ascii().is_empty() {
            return Ok(());
        }

        match key::split_line(bytes) {
            Some((b"definition", value)) => return self.add_json(number, value),
            Some((b"name", value)) => self.name = value.to_vec(),
            _ => {}
        }
        if !self.json.is_empty() {
            self.interruption.get_or_insert(number);
        }
        Ok(())
    }

    fn add_json(&mut self, line: usize, value: &[u8]) -> Result<(), ReadError> {
        // The JSON may well parse without such a line, and then lack a grant.
        if let Some(interruption) = self.interruption {
            let cause = "a record definition is damaged: this line is in the middle of its JSON, \
                         but its key is not \"definition\"";
            return Err(ReadError::at(interruption, cause));
        }
        if value.is_empty() {
            return Ok(());
        }

        let offset = self.json.len();
        self.starts.push(JsonLineStart { line, offset });
        // Byte 1 stands for a line break. JSON allows no control character in a string.
        self.json.extend(value.iter().map(|&byte| byte.max(b' ')));

        if self.size() > limits::LINE_BYTES {
            let cause = limits::exceeded("a record definition", limits::LINE_BYTES);
            return Err(ReadError::at(line, cause));
        }
        Ok(())
    }

    /// Parses the JSON of the block, which begins on line `start`.
    pub(super) fn parse<T: DeserializeOwned>(
        &self,
        start: usize,
        charset: &Charset,
    ) -> Result<T, ReadError> {
        let text = charset.decode(&self.json);
        // Serde would also fill a struct from a list.
        if !text.trim_start().starts_with('{') {
            return Err(self.damaged(start, "it holds no JSON object", charset));
        }

        serde_json::from_str(&text).map_err(|error| {
            // The JSON is a single line, so the error's column counts its bytes.
            let line = self.line_at(error.column(), &text, charset);
            self.damaged(line.unwrap_or(start), &cause_of(&error), charset)
        })
    }

    /// The line of the file that holds the last of the first `length` bytes of the `decoded` JSON.
    fn line_at(&self, length: usize, decoded: &str, charset: &Charset) -> Option<usize> {
        let is_unchanged = decoded.as_bytes() == self.json;
        let begun = self.starts.partition_point(|start| {
            if is_unchanged {
                start.offset < length
            } else {
                charset.decode(&self.json[..start.offset]).len() < length
            }
        });
        Some(self.starts[..begun].last()?.line)
    }

    fn damaged(&self, line: usize, cause: &str, charset: &Charset) -> ReadError {
        let name = self.name(charset);
        if name.is_empty() {
            return ReadError::at(line, format!("a record definition is damaged: {cause}"));
        }
        let cause = format!("the record definition {name} is damaged: {cause}");
        ReadError::at(line, cause)
    }
}

/// What is wrong, without serde's place, which is not one in the file.
fn cause_of(error: &serde_json::Error) -> String {
    if error.is_eof() {
        return "its JSON is cut off".to_owned();
    }
    let message = error.to_string();
    match message.rsplit_once(" at line ") {
        Some((cause, _)) => cause.to_owned(),
        None => message,
    }
}
